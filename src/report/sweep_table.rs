//! The rows of `sweep.csv`.

use super::columns::{Column, Figure, heading, per_axle};
use super::csv::{BYTE_ORDER_MARK, Rows};
use crate::scenario::{Axis, Error};
use crate::simulate::{AxleSummary, Summary};
use crate::study::{Case, Mark, Sweep};
use crate::units::Dimension::*;
use crate::units::{Unit, UnitSystem, kelvin};

pub(crate) struct SweepTable<'a> {
    sweep: &'a Sweep,
    /// For each swept key: its column's name and, if its values are numbers, their unit.
    keys: Vec<(String, Option<Unit>)>,
    figures: Vec<Column<'static, Summary>>,
    units: UnitSystem,
}

/// A column, as a workbook shows it.
pub(super) struct Field {
    pub heading: String,
    pub holds: Holds,
    /// The column whose negative margin puts this one over the limit.
    pub margin: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    /// A swept number.
    Key,
    Verdict,
    Peak,
    LeastMargin,
    Number,
    Text,
}

/// Consecutive cases, with their rows and marks.
#[derive(Default)]
pub(crate) struct Block {
    pub(super) cases: u32,
    pub(super) marks: Vec<u8>,
    pub(super) rows: Rows,
}

impl<'a> SweepTable<'a> {
    pub fn new(sweep: &'a Sweep, units: UnitSystem) -> Self {
        let key = |axis: &Axis| match axis.dimension() {
            Some(dimension) => (units.column(&axis.key, dimension), Some(units.unit(dimension))),
            None => (axis.key.clone(), None),
        };
        let column = |stem, dimension, read: fn(&Summary) -> f64| {
            Column::new(stem, dimension, units, move |_, row| Some(read(row)))
        };
        let of_axle: [Figure<AxleSummary>; _] = [
            ("peak_lining", Temperature, |axle| Some(kelvin(axle.peak_lining_c))),
            ("judged", Temperature, |axle| Some(kelvin(axle.judged_c))),
            ("peak_leading_shoe", Temperature, |axle| axle.leading_shoe.map(|shoe| kelvin(shoe.peak_lining_c))),
            ("margin", TemperatureRise, |axle| Some(axle.margin_k)),
            ("time_above_limit", Time, |axle| Some(axle.time_above_limit_s)),
            ("peak_rotor", Temperature, |axle| Some(kelvin(axle.peak_rotor_c))),
            ("peak_rotor_surface", Temperature, |axle| Some(kelvin(axle.peak_rotor_surface_c))),
            ("peak_fluid", Temperature, |axle| axle.peak_fluid_c.map(kelvin)),
            ("lowest_friction", Ratio, |axle| Some(axle.lowest_friction)),
            ("energy", Energy, |axle| Some(axle.energy_j)),
            ("wear", Length, |axle| Some(axle.wear_mm / 1e3)),
        ];
        let mut figures = vec![column("peak_lining", Temperature, |summary| kelvin(summary.peak_lining_c()))];
        figures.extend(per_axle(
            sweep.axle_names.iter().map(String::as_str),
            units,
            |summary: &Summary| &summary.axles,
            &of_axle,
        ));
        figures.extend([
            column("judged", Temperature, |summary| kelvin(summary.judged_c())),
            column("margin", TemperatureRise, Summary::margin_k),
            column("longest_stop", Distance, |summary| summary.longest_stop_m),
            column("duration", Time, |summary| summary.duration_s),
            column("shortfall", Ratio, |summary| {
                summary.shortfalls.iter().fold(0.0, |most, each| each.fraction.max(most))
            }),
        ]);
        Self { sweep, keys: sweep.cases.axes.iter().map(key).collect(), figures, units }
    }

    /// In the order of [`Self::header`].
    pub(super) fn fields(&self) -> Vec<Field> {
        let field = |heading: &str, holds| Field { heading: heading.into(), holds, margin: None };
        let mut fields = vec![field("case", Holds::Number)];
        fields.extend(self.sweep.cases.axes.iter().map(|axis| match axis.dimension() {
            Some(dimension) => field(&heading(&axis.key, dimension, self.units), Holds::Key),
            None => field(&axis.key, Holds::Text),
        }));
        fields.push(field("verdict", Holds::Verdict));
        let (first, margin) = (fields.len(), self.units.column("margin", TemperatureRise));
        let least = self.figures.iter().position(|column| column.name == margin);
        for (i, column) in self.figures.iter().enumerate() {
            let (holds, margin) = match column.of_axle {
                _ if Some(i + 1) == least => (Holds::Peak, least),
                _ if Some(i) == least => (Holds::LeastMargin, least),
                Some((axle, "judged" | "margin" | "time_above_limit")) => {
                    (Holds::Number, self.figures.iter().position(|other| other.of_axle == Some((axle, "margin"))))
                }
                _ => (Holds::Number, None),
            };
            fields.push(Field { margin: margin.map(|margin| first + margin), ..field(&column.heading, holds) });
        }
        fields.extend(["warnings", "reason"].map(|name| field(name, Holds::Text)));
        fields
    }

    pub(super) fn header(&self) -> Vec<u8> {
        let mut rows = Rows::default();
        let (keys, figures) =
            (self.keys.iter().map(|(name, _)| name.as_str()), self.figures.iter().map(|column| column.name.as_str()));
        ["case"]
            .into_iter()
            .chain(keys)
            .chain(["verdict"])
            .chain(figures)
            .chain(["warnings", "reason"])
            .for_each(|name| rows.text(name));
        rows.end_row();
        let header = rows.into_bytes();
        let mut texts = self.sweep.cases.axes.iter().filter(|axis| axis.dimension().is_none());
        let ascii = header.is_ascii() && texts.all(|axis| (0..axis.len()).all(|i| axis.label(i).is_ascii()));
        if ascii { header } else { [BYTE_ORDER_MARK, &header].concat() }
    }

    /// What each thread uses to add cases to a block.
    pub fn gatherer(&self) -> impl FnMut(&mut Block, Case) {
        let (mut indices, mut shown) = (Vec::new(), vec![(usize::MAX, None); self.keys.len()]);
        move |block, case| {
            let rows = &mut block.rows;
            rows.number(Some(case.number as f64), 11);
            self.sweep.cases.indices(case.number, &mut indices);
            for (((axis, (_, unit)), &index), shown) in
                self.sweep.cases.axes.iter().zip(&self.keys).zip(&indices).zip(&mut shown)
            {
                let Some(unit) = unit else {
                    rows.text(&axis.label(index));
                    continue;
                };
                if shown.0 != index {
                    *shown = (index, axis.quantity(index).map(|quantity| unit.number_of(quantity.si())));
                }
                rows.number(shown.1, 10);
            }
            self.result_cells(rows, &case.result);
            rows.end_row();
            Mark::write(case.result.as_ref().ok(), &mut block.marks);
            block.cases += 1;
        }
    }

    fn result_cells(&self, rows: &mut Rows, result: &Result<Summary, Error>) {
        rows.text(match result {
            Ok(summary) => summary.verdict.as_str(),
            Err(Error::Input(_)) => "invalid",
            Err(Error::Solve(_)) => "unfinished",
        });
        for column in &self.figures {
            rows.number(result.as_ref().ok().and_then(|summary| column.value(0, summary)), column.figures);
        }
        let mut warnings: Vec<_> =
            result.iter().flat_map(|summary| &summary.warnings).map(|warning| warning.kind.as_str()).collect();
        warnings.dedup();
        rows.text(&warnings.join(" "));
        match result {
            Ok(summary) => rows.text(summary.reason.as_deref().unwrap_or("")),
            Err(error) => rows.text(&error.reason().replace('°', "deg")),
        }
    }
}
