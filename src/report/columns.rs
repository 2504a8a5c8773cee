//! The columns of a run's tables, whatever the file format.

use crate::simulate::{AxleSample, AxleStop, Run, Sample, Stop};
use crate::units::Dimension::{self, *};
use crate::units::{UnitSystem, kelvin};

type Read<'a, T> = Box<dyn Fn(usize, &T) -> Option<f64> + Send + Sync + 'a>;

pub(super) struct Column<'a, T> {
    /// With its unit.
    pub name: String,
    /// The same for people: `peak lining (°C)`.
    pub heading: String,
    /// For a brake's figure: its axle, and its stem without the axle's name.
    pub of_axle: Option<(usize, &'static str)>,
    pub figures: u32,
    read: Read<'a, T>,
}

impl<'a, T> Column<'a, T> {
    /// `read` gives the SI value from a row's number and content.
    pub fn new(
        stem: &str,
        dimension: Dimension,
        units: UnitSystem,
        read: impl Fn(usize, &T) -> Option<f64> + Send + Sync + 'a,
    ) -> Self {
        let unit = units.unit(dimension);
        Self {
            name: units.column(stem, dimension),
            heading: heading(stem, dimension, units),
            of_axle: None,
            figures: 7,
            read: Box::new(move |i, row| read(i, row).map(|si| unit.number_of(si))),
        }
    }

    pub fn value(&self, index: usize, row: &T) -> Option<f64> {
        (self.read)(index, row)
    }
}

pub(super) fn heading(stem: &str, dimension: Dimension, units: UnitSystem) -> String {
    // A dotted key keeps its spelling.
    let words = if stem.contains('.') { stem.to_owned() } else { stem.replace('_', " ") };
    match units.symbol(dimension) {
        "" => words,
        symbol => format!("{words} ({symbol})"),
    }
}

/// A figure of one brake: the stem of its column's name, and its SI value.
pub(super) type Figure<T> = (&'static str, Dimension, fn(&T) -> Option<f64>);

/// For each axle in turn, a column for each figure.
pub(super) fn per_axle<'a, 'n, T: 'a, A: 'a>(
    names: impl IntoIterator<Item = &'n str>,
    units: UnitSystem,
    axles: fn(&T) -> &[A],
    figures: &[Figure<A>],
) -> Vec<Column<'a, T>> {
    let mut columns = Vec::new();
    for (i, name) in names.into_iter().enumerate() {
        for &(stem, dimension, read) in figures {
            let column = Column::new(&format!("{name}_{stem}"), dimension, units, move |_, row| {
                axles(row).get(i).and_then(read)
            });
            columns.push(Column { of_axle: Some((i, stem)), ..column });
        }
    }
    columns
}

fn axle_names(run: &Run) -> impl Iterator<Item = &str> {
    run.summary.axles.iter().map(|axle| axle.name.as_str())
}

type Motion<T> = (&'static str, Dimension, fn(&T) -> f64);

/// A vehicle moves in metres, a bare shaft in turns, and a hoist or a dynamometer in both.
fn motion<T: 'static>(run: &Run, units: UnitSystem, figures: &[Motion<T>]) -> Vec<Column<'static, T>> {
    let mut columns = Vec::new();
    for &(stem, dimension, read) in figures {
        columns.extend(run.summary.travels.then(|| Column::new(stem, dimension, units, move |_, row| Some(read(row)))));
        columns.extend(
            run.summary
                .shaft_radius_m
                .map(|radius| Column::new(stem, dimension.of_shaft(), units, move |_, row| Some(read(row) / radius))),
        );
    }
    columns
}

pub(super) fn timeseries(run: &Run, units: UnitSystem) -> Vec<Column<'static, Sample>> {
    let column = |stem, dimension, read: fn(&Sample) -> Option<f64>| {
        Column::new(stem, dimension, units, move |_, row| read(row))
    };
    let mut columns = vec![Column { figures: 11, ..column("time", Time, |sample| Some(sample.time_s)) }];
    columns.extend(motion::<Sample>(
        run,
        units,
        &[
            ("distance", Distance, |sample| sample.distance_m),
            ("speed", Speed, |sample| sample.speed_m_s),
            ("deceleration", Acceleration, |sample| sample.deceleration_m_s2),
        ],
    ));
    columns.push(column("pedal_force", Force, |sample| sample.pedal_force_n));
    columns.push(column("line_pressure", Pressure, |sample| sample.line_pressure_pa));
    let figures: [Figure<AxleSample>; _] = [
        ("torque", Torque, |brake| Some(brake.torque_nm)),
        ("power", Power, |brake| Some(brake.power_w)),
        ("energy", Energy, |brake| Some(brake.energy_j)),
        ("friction", Ratio, |brake| Some(brake.friction)),
        ("lining_surface", Temperature, |brake| Some(kelvin(brake.lining_surface_c))),
        ("lining_mean", Temperature, |brake| Some(kelvin(brake.lining_mean_c))),
        ("rotor_surface", Temperature, |brake| Some(kelvin(brake.rotor_surface_c))),
        ("rotor_mean", Temperature, |brake| Some(kelvin(brake.rotor_mean_c))),
        ("leading_shoe", Temperature, |brake| brake.leading_shoe_c.map(kelvin)),
    ];
    columns.extend(per_axle(axle_names(run), units, |sample: &Sample| &sample.axles, &figures));
    let parts: [Figure<AxleSample>; _] = [
        ("thermocouple", Temperature, |brake| brake.thermocouple_c.map(kelvin)),
        ("hub", Temperature, |brake| brake.hub_c.map(kelvin)),
        ("caliper", Temperature, |brake| brake.caliper_c.map(kelvin)),
        ("fluid", Temperature, |brake| brake.fluid_c.map(kelvin)),
    ];
    let present =
        |column: &Column<'_, Sample>| run.samples.first().is_some_and(|first| column.value(0, first).is_some());
    columns
        .extend(per_axle(axle_names(run), units, |sample: &Sample| &sample.axles, &parts).into_iter().filter(present));
    columns.extend(run.is_hilly().then(|| column("grade", Grade, |sample| Some(sample.grade))));
    columns
}

pub(super) fn stops(run: &Run, units: UnitSystem) -> Vec<Column<'static, Stop>> {
    let column =
        |stem, dimension, read: fn(&Stop) -> Option<f64>| Column::new(stem, dimension, units, move |_, row| read(row));
    let mut columns = vec![
        Column { figures: 11, ..Column::new("stop", Ratio, units, |index, _| Some((index + 1) as f64)) },
        Column { figures: 11, ..column("start", Time, |stop| Some(stop.start_s)) },
        column("duration", Time, |stop| Some(stop.duration_s)),
    ];
    columns.extend(motion::<Stop>(
        run,
        units,
        &[
            ("distance", Distance, |stop| stop.distance_m),
            ("start_speed", Speed, |stop| stop.start_speed_m_s),
            ("end_speed", Speed, |stop| stop.end_speed_m_s),
            ("mean_deceleration", Acceleration, |stop| (stop.start_speed_m_s - stop.end_speed_m_s) / stop.duration_s),
        ],
    ));
    columns.push(column("peak_pedal_force", Force, |stop| stop.peak_pedal_force_n));
    columns.push(column("peak_line_pressure", Pressure, |stop| stop.peak_line_pressure_pa));
    let figures: [Figure<AxleStop>; _] = [
        ("start_lining", Temperature, |brake| Some(kelvin(brake.start_lining_c))),
        ("peak_lining", Temperature, |brake| Some(kelvin(brake.peak_lining_c))),
        ("peak_rotor", Temperature, |brake| Some(kelvin(brake.peak_rotor_c))),
        ("lowest_friction", Ratio, |brake| Some(brake.lowest_friction)),
        ("energy", Energy, |brake| Some(brake.energy_j)),
        ("wear", Length, |brake| Some(brake.wear_mm / 1e3)),
    ];
    columns.extend(per_axle(axle_names(run), units, |stop: &Stop| &stop.axles, &figures));
    let judged: Figure<AxleStop> = ("judged", Temperature, |brake| Some(kelvin(brake.judged_c)));
    columns.extend(per_axle(axle_names(run), units, |stop: &Stop| &stop.axles, &[judged]));
    columns
}
