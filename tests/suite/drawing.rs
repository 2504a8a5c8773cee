//! A rotor and its cooling from its drawing.
