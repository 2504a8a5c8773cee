//! The tables of one simulation.

use crate::render::chart::{DASHED, Pen};
use crate::render::{Column, Media, Plot, Sheet};
use crate::report::limits::limit_pen;
use crate::simulate::{AxleSample, AxleStop, Bound, Criterion, Run, Sample, Stop, Summary};
use crate::units::Dimension::{self, *};
use crate::units::{UnitSystem, kelvin};

/// The stem of a column's name, and its SI value.
type Read<T> = (&'static str, Dimension, fn(&T) -> Option<f64>);

/// The columns of a lining's surface, which are marked above its limit.
const LIMITED: [&str; 5] = ["lining_surface", "leading_shoe", "start_lining", "peak_lining", "judged"];
/// A page has room for only some columns of the stops.
const OFF_PAGE: [&str; 6] = ["mean_deceleration", "start_lining", "peak_lining", "peak_rotor", "energy", "wear"];

/// Gathers the columns of a run's samples or stops.
struct Columns<'a, T> {
    summary: &'a Summary,
    rows: &'a [T],
    units: UnitSystem,
    all: Vec<Column<'a, T>>,
}

impl<'a, T> Columns<'a, T> {
    fn column(
        &self,
        name: &str,
        stem: &str,
        of: Dimension,
        read: impl Fn(&T) -> Option<f64> + Sync + 'a,
    ) -> Column<'a, T> {
        let is_off = OFF_PAGE.contains(&stem) || self.rows.first().and_then(&read).is_none();
        Column::quantity(name, of, self.units, read).only_in(if is_off {
            Media::BOOK | Media::FILE
        } else {
            Media::ALL
        })
    }

    fn plain(&mut self, figures: &[Read<T>]) {
        figures.iter().for_each(|&(stem, of, read)| self.all.push(self.column(stem, stem, of, read)));
    }

    /// A vehicle moves in metres, a bare shaft in turns, and a hoist or a dynamometer in both.
    fn motion(&mut self, figures: &[Read<T>]) {
        for &(stem, of, read) in figures {
            self.all.extend(self.summary.travels.then(|| self.column(stem, stem, of, read)));
            let turning = |radius: f64| self.column(stem, stem, of.of_shaft(), move |row| Some(read(row)? / radius));
            self.all.extend(self.summary.shaft_radius_m.map(turning));
        }
    }

    /// For each axle in turn, a column for each figure. An `optional` one is left out where a brake lacks it.
    fn per_axle<A: 'a>(&mut self, axles: fn(&T) -> &[A], optional: bool, figures: &[Read<A>]) {
        for (i, axle) in self.summary.axles.iter().enumerate() {
            for &(stem, of, read) in figures {
                let read = move |row: &T| read(axles(row).get(i)?);
                let column = self.column(&format!("{}_{stem}", axle.name), stem, of, read);
                let is_over = move |row: &T| read(row) > Some(kelvin(axle.limit_c));
                let column = if LIMITED.contains(&stem) { column.marked_if(is_over) } else { column };
                self.all.extend((!optional || self.rows.first().and_then(read).is_some()).then_some(column));
            }
        }
    }
}

pub(super) fn timeseries(run: &Run, units: UnitSystem) -> Sheet<'_> {
    let time = Column::quantity("time", Time, units, |sample: &Sample| Some(sample.time_s)).figures(11);
    let (x, summary) = (time.head.name.clone(), &run.summary);
    let mut columns = Columns { summary, rows: &run.samples, units, all: vec![time] };
    columns.motion(&[
        ("distance", Distance, |sample| Some(sample.distance_m)),
        ("speed", Speed, |sample| Some(sample.speed_m_s)),
        ("deceleration", Acceleration, |sample| Some(sample.deceleration_m_s2)),
    ]);
    columns.plain(&[
        ("pedal_force", Force, |sample| sample.pedal_force_n),
        ("line_pressure", Pressure, |sample| sample.line_pressure_pa),
    ]);
    let figures: [Read<AxleSample>; _] = [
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
    columns.per_axle(|sample| &sample.axles, false, &figures);
    let parts: [Read<AxleSample>; _] = [
        ("thermocouple", Temperature, |brake| brake.thermocouple_c.map(kelvin)),
        ("hub", Temperature, |brake| brake.hub_c.map(kelvin)),
        ("caliper", Temperature, |brake| brake.caliper_c.map(kelvin)),
        ("fluid", Temperature, |brake| brake.fluid_c.map(kelvin)),
    ];
    columns.per_axle(|sample| &sample.axles, true, &parts);
    if run.is_hilly() {
        columns.plain(&[("grade", Grade, |sample| Some(sample.grade))]);
    }

    let (mut lines, shared) = (Vec::new(), summary.axles.windows(2).all(|pair| pair[0].limit_c == pair[1].limit_c));
    for (i, axle) in summary.axles.iter().enumerate() {
        let limit = |_: &Sample| Some(kelvin(axle.limit_c));
        columns
            .all
            .push(Column::quantity(&format!("{}_limit", axle.name), Temperature, units, limit).only_in(Media::BOOK));
        let judged = if axle.leading_shoe.is_some() { "leading_shoe" } else { "lining_surface" };
        let limit = (i == 0 || !shared).then(|| ("limit", limit_pen((!shared).then_some(i))));
        let drawn =
            [(judged, Pen::nth(i)), ("rotor_mean", Pen { dash: DASHED, ..Pen::nth(i) })].into_iter().chain(limit);
        lines.extend(drawn.map(|(stem, pen)| (units.column(&format!("{}_{stem}", axle.name), Temperature), pen)));
    }
    let plot =
        Plot { title: "Brake temperatures", x, y_label: units.label("Temperature", Temperature), lines, joined: true };
    Sheet::new(["Time series", "timeseries"], columns.all, &run.samples[..]).plotted(plot)
}

pub(super) fn stops(run: &Run, units: UnitSystem) -> Sheet<'_> {
    let start = Column::quantity("start", Time, units, |stop: &Stop| Some(stop.start_s)).figures(11);
    let number = Column::by_row("stop", |row| Some((row + 1) as f64).into()).figures(11);
    let mut columns = Columns { summary: &run.summary, rows: &run.stops, units, all: vec![number, start] };
    columns.plain(&[("duration", Time, |stop| Some(stop.duration_s))]);
    columns.motion(&[
        ("distance", Distance, |stop| Some(stop.distance_m)),
        ("start_speed", Speed, |stop| Some(stop.start_speed_m_s)),
        ("end_speed", Speed, |stop| Some(stop.end_speed_m_s)),
        ("mean_deceleration", Acceleration, |stop| Some((stop.start_speed_m_s - stop.end_speed_m_s) / stop.duration_s)),
    ]);
    columns.plain(&[
        ("peak_pedal_force", Force, |stop| stop.peak_pedal_force_n),
        ("peak_line_pressure", Pressure, |stop| stop.peak_line_pressure_pa),
    ]);
    let figures: [Read<AxleStop>; _] = [
        ("start_lining", Temperature, |brake| Some(kelvin(brake.start_lining_c))),
        ("peak_lining", Temperature, |brake| Some(kelvin(brake.peak_lining_c))),
        ("peak_rotor", Temperature, |brake| Some(kelvin(brake.peak_rotor_c))),
        ("lowest_friction", Ratio, |brake| Some(brake.lowest_friction)),
        ("energy", Energy, |brake| Some(brake.energy_j)),
        ("wear", Length, |brake| Some(brake.wear_mm / 1e3)),
    ];
    columns.per_axle(|stop| &stop.axles, false, &figures);
    columns.per_axle(
        |stop| &stop.axles,
        false,
        &[("judged", Temperature, |brake: &AxleStop| Some(kelvin(brake.judged_c)))],
    );
    Sheet::new(["Stops", "stops"], columns.all, &run.stops[..])
}

/// The linings' limits first, then the other criteria, then those not judged.
pub(super) fn criteria(summary: &Summary, units: UnitSystem) -> Sheet<'static> {
    type Row = (String, Option<Criterion>);
    let linings = summary.axles.iter().map(|axle| {
        let [peak, limit] = [axle.judged_c, axle.limit_c].map(kelvin);
        let mut criterion =
            Criterion::new(format!("{} lining surface", axle.name), peak, Bound::AtMost, limit, Temperature);
        criterion.pass = axle.margin_k >= 0.0;
        criterion
    });
    let judged = linings.chain(summary.criteria.iter().cloned()).map(|each| (each.name.clone(), Some(each)));
    let rows: Vec<Row> = judged.chain(summary.not_judged.iter().map(|name| (name.clone(), None))).collect();
    let text = |name, read: fn(&Criterion, UnitSystem) -> &str, none| {
        Column::new(name, move |(_, it): &Row| it.as_ref().map_or(none, |it| read(it, units)).to_owned())
    };
    let number = |name, i: usize| {
        Column::new(name, move |(_, it): &Row| {
            it.as_ref().map(Criterion::si).map(|(si, of)| units.unit(of).number_of(si[i]))
        })
    };
    let is_missed = |(_, it): &Row| it.as_ref().is_none_or(|it| !it.pass);
    let columns = vec![
        Column::new("criterion", |(name, _): &Row| name.clone()),
        text("outcome", |it, _| if it.pass { "pass" } else { "FAIL" }, "not judged").marked_if(is_missed),
        number("value", 0).marked_if(is_missed),
        text("bound", |it, _| if it.bound == Bound::AtMost { "at most" } else { "at least" }, ""),
        number("limit", 1),
        text("unit", |it, units| units.symbol(it.si().1), ""),
        text("paragraph", |it, _| it.paragraph.as_deref().unwrap_or(""), ""),
    ];
    Sheet::new(["Criteria", ""], columns, rows)
}
