//! What a declaration of keys is written with.

pub(super) use crate::input::InputError;
pub(super) use crate::scenario::advice::unknown_key;
pub(super) use crate::scenario::document::Node;
pub(super) use crate::scenario::field::{Declare, Field, List, Named, Shape, Table, bind_table, table};
pub(super) use crate::scenario::slot::{Site, Slot};
pub(super) use crate::scenario::value::{Key, Kind, Range};
pub(super) use crate::units::Dimension::{self, *};
pub(super) use crate::units::kelvin;

pub(super) const TEMPERATURE: Kind = quantity(&[Temperature], kelvin(-150.0), kelvin(3000.0));
pub(super) const SIZE: Kind = quantity(&[Length], 1e-4, 100.0);
pub(super) const AREA: Kind = quantity(&[Area], 1e-7, 1e4);
pub(super) const FRACTION: Kind = quantity(&[Ratio], 0.0, 1.0);

pub(super) const fn quantity(dimensions: &'static [Dimension], least: f64, most: f64) -> Kind {
    Kind::Quantity(dimensions, Range(least, most), &[])
}
