//! Downforce, balance bars, trailers and the other things that a vehicle or a machine may have.
