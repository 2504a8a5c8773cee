//! Results folders: nothing of the user's is harmed.
