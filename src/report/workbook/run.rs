//! The workbook of one simulation.

use std::io::{self, Write};

use rust_xlsxwriter::{Chart, ChartLegendPosition, ChartLine, ChartLineDashType, ChartType, Workbook, XlsxError};

use super::{Cell, Sheet, most_rows, save};
use crate::report::columns::{self, Column, heading};
use crate::report::terminal::grouped;
use crate::report::{Stamp, figures, headline};
use crate::scenario::{UsedInput, UsedValue};
use crate::simulate::{Bound, Run, Summary, Verdict};
use crate::units::{Dimension, UnitSystem, kelvin};

const SERIES: &str = "Time series";
const COLOURS: [u32; 6] = [0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00];

pub(in crate::report) fn run_workbook(
    file: &mut dyn Write,
    stamp: Stamp<'_>,
    (run, inputs): (&Run, &[UsedInput]),
    units: UnitSystem,
) -> io::Result<()> {
    let (summary, axles) = (&run.summary, run.summary.axles.len());
    let mut series = columns::timeseries(run, units);
    for axle in &summary.axles {
        let limit = kelvin(axle.limit_c);
        series
            .push(Column::new(&format!("{}_limit", axle.name), Dimension::Temperature, units, move |_, _| Some(limit)));
    }
    let of_stops = columns::stops(run, units);
    let samples = kept_rows(&run.samples, most_rows(series.len()), axles, |sample, axle| sample.axles[axle].judged_c());
    let stops = kept_rows(&run.stops, most_rows(of_stops.len()), axles, |stop, axle| stop.axles[axle].judged_c);
    save(file, |book| {
        let mut sheet = summary_sheet(book, stamp, summary, units)?;
        for (name, kept, all) in [(SERIES, samples.len(), run.samples.len()), ("Stops", stops.len(), run.stops.len())] {
            if kept < all {
                let [kept, all] = [kept, all].map(|count| grouped(count as u64));
                let note = format!("Thinned to {kept} of {all} rows, keeping the hottest. The CSV has them all.");
                sheet.labelled(name, Cell::text(note))?;
            }
        }
        if !samples.is_empty() {
            sheet.sheet.insert_chart(sheet.row + 1, 0, &chart(summary, &series, samples.len() as u32, units))?;
        }
        criteria(book, summary, units)?;
        let warnings =
            summary.warnings.iter().map(|each| Ok(vec![Cell::text(each.kind.as_str()), Cell::text(&each.message)]));
        Sheet::table(book, "Warnings", &[("warning", 24.0), ("message", 160.0)], warnings)?;
        table(book, "Stops", &of_stops, (&run.stops, &stops), summary, units)?;
        table(book, SERIES, &series, (&run.samples, &samples), summary, units)?;
        let headings = [("key", 46.0), ("value", 24.0), ("unit", 16.0), ("source", 12.0)];
        Sheet::table(book, "Inputs", &headings, inputs.iter().map(|input| Ok(input_row(input, units))))
    })
}

/// Every row or, past the limit, the first of each stretch and each axle's hottest in it.
fn kept_rows<T>(rows: &[T], most: usize, axles: usize, heat: fn(&T, usize) -> f64) -> Vec<usize> {
    if rows.len() <= most {
        return (0..rows.len()).collect();
    }
    let stretch = rows.len().div_ceil((most - 1) / (axles + 1));
    let mut kept = vec![rows.len() - 1];
    for start in (0..rows.len()).step_by(stretch) {
        let hottest = |axle| {
            (start..rows.len().min(start + stretch))
                .max_by(|a, b| heat(&rows[*a], axle).total_cmp(&heat(&rows[*b], axle)))
        };
        kept.extend((0..axles).filter_map(hottest).chain([start]));
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}

fn summary_sheet<'a>(
    book: &'a mut Workbook,
    stamp: Stamp<'_>,
    summary: &Summary,
    units: UnitSystem,
) -> Result<Sheet<'a>, XlsxError> {
    let mut sheet = Sheet::new(book, "Summary", &[30.0, 16.0, 16.0, 16.0, 16.0, 16.0])?;
    let passes = summary.verdict == Verdict::Pass;
    sheet.labelled("Verdict", Cell::text(headline::word(summary)).marked_if(!passes))?;
    sheet.labelled("Why", Cell::text(headline::reason(summary, units)))?;
    sheet.labelled("Warnings", Cell::number(Some(summary.warnings.len() as f64)))?;
    sheet.stamp(stamp)?;
    sheet.row += 1;
    sheet.heading(["For one brake"].into_iter().chain(summary.axles.iter().map(|axle| axle.name.as_str())))?;
    for (stem, dimension, read) in figures::OF_AXLE {
        let cells = summary.axles.iter().map(|axle| {
            let over = match stem {
                "judged" | "margin" | "time_above_limit" => axle.margin_k < 0.0,
                "peak_lining" | "peak_leading_shoe" => read(axle) > Some(kelvin(axle.limit_c)),
                _ => false,
            };
            Cell::rounded(read(axle).map(|si| units.unit(dimension).number_of(si)), 7).marked_if(over)
        });
        if summary.axles.iter().any(|axle| read(axle).is_some()) {
            sheet.row([Cell::text(heading(stem, dimension, units))].into_iter().chain(cells))?;
        }
    }
    sheet.row += 1;
    sheet.heading(["For the cycle", " "])?;
    for (stem, dimension, si) in figures::totals(summary) {
        sheet
            .labelled(&heading(stem, dimension, units), Cell::rounded(Some(units.unit(dimension).number_of(si)), 7))?;
    }
    Ok(sheet)
}

/// The linings' limits first, then the other criteria.
fn criteria(book: &mut Workbook, summary: &Summary, units: UnitSystem) -> Result<(), XlsxError> {
    let row = |name: &str, (values, dimension): ([f64; 2], Dimension), bound, pass: bool, paragraph: &str| {
        let [value, limit] = values.map(|si| Cell::rounded(Some(units.unit(dimension).number_of(si)), 7));
        vec![
            Cell::text(name),
            Cell::text(if pass { "pass" } else { "FAIL" }).marked_if(!pass),
            value.marked_if(!pass),
            Cell::text(if bound == Bound::AtMost { "at most" } else { "at least" }),
            limit,
            Cell::text(units.symbol(dimension)),
            Cell::text(paragraph),
        ]
    };
    let linings = summary.axles.iter().map(|axle| {
        let values = ([axle.judged_c, axle.limit_c].map(kelvin), Dimension::Temperature);
        row(&format!("{} lining surface", axle.name), values, Bound::AtMost, axle.margin_k >= 0.0, "")
    });
    let others = summary
        .criteria
        .iter()
        .map(|each| row(&each.name, each.si(), each.bound, each.pass, each.paragraph.as_deref().unwrap_or("")));
    let open = summary.not_judged.iter().map(|name| vec![Cell::text(name), Cell::text("not judged").marked_if(true)]);
    let headings = [
        ("criterion", 56.0),
        ("outcome", 13.0),
        ("value", 12.0),
        ("bound", 11.0),
        ("limit", 12.0),
        ("unit", 9.0),
        ("paragraph", 30.0),
    ];
    Sheet::table(book, "Criteria", &headings, linings.chain(others).chain(open).map(Ok))
}

fn table<T>(
    book: &mut Workbook,
    name: &str,
    columns: &[Column<'_, T>],
    (rows, kept): (&[T], &[usize]),
    summary: &Summary,
    units: UnitSystem,
) -> Result<(), XlsxError> {
    let limit = |column: &Column<'_, T>| {
        let (axle, stem) = column.of_axle?;
        let limited = ["lining_surface", "leading_shoe", "start_lining", "peak_lining", "judged"].contains(&stem);
        limited.then(|| units.unit(Dimension::Temperature).number_of(kelvin(summary.axles[axle].limit_c)))
    };
    let limits: Vec<_> = columns.iter().map(limit).collect();
    let cells = |&i: &usize| {
        let cell = |(column, limit): (&Column<'_, T>, &Option<f64>)| {
            let value = column.value(i, &rows[i]);
            Cell::rounded(value, column.figures).marked_if(limit.is_some() && value > *limit)
        };
        Ok(columns.iter().zip(&limits).map(cell).collect())
    };
    let headings: Vec<_> = columns.iter().map(|column| (&column.heading, 14.0)).collect();
    Sheet::table(book, name, &headings, kept.iter().map(cells))
}

/// The last columns of `series` are the axles' limits.
fn chart<T>(summary: &Summary, series: &[Column<'_, T>], rows: u32, units: UnitSystem) -> Chart {
    let (mut chart, axles) = (Chart::new(ChartType::ScatterStraight), &summary.axles);
    let mut line = |column: usize, colour: u32, dash| {
        let column = column as u16;
        chart
            .add_series()
            .set_name((SERIES, 0, column))
            .set_categories((SERIES, 1, 0, rows, 0))
            .set_values((SERIES, 1, column, rows, column))
            .set_format(ChartLine::new().set_color(colour).set_width(1.25).set_dash_type(dash));
    };
    for (i, axle) in axles.iter().enumerate() {
        let colour = COLOURS[i % COLOURS.len()];
        let judged = if axle.leading_shoe.is_some() { "leading_shoe" } else { "lining_surface" };
        for (stem, dash) in [(judged, ChartLineDashType::Solid), ("rotor_mean", ChartLineDashType::SquareDot)] {
            series
                .iter()
                .position(|column| column.of_axle == Some((i, stem)))
                .into_iter()
                .for_each(|at| line(at, colour, dash));
        }
        let shared = axles.iter().all(|other| other.limit_c == axle.limit_c);
        if i == 0 || !shared {
            line(series.len() - axles.len() + i, if shared { 0x222222 } else { colour }, ChartLineDashType::LongDash);
        }
    }
    chart.title().set_name("Brake temperatures");
    chart.x_axis().set_name("Time (s)").set_min(0);
    chart.y_axis().set_name(&format!("Temperature ({})", units.symbol(Dimension::Temperature)));
    chart.legend().set_position(ChartLegendPosition::Bottom);
    chart.set_width(800).set_height(420);
    chart
}

fn input_row(input: &UsedInput, units: UnitSystem) -> Vec<Cell> {
    let (value, unit) = match &input.value {
        UsedValue::Number(si, of) => (Cell::rounded(Some(units.unit(*of).number_of(*si)), 10), units.symbol(*of)),
        other => (Cell::text(other.show(units, 7)), ""),
    };
    vec![Cell::text(&input.key), value, Cell::text(unit), Cell::text(if input.given { "given" } else { "default" })]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_ends_and_every_axles_peak() {
        let mut rows = vec![[20.0; 2]; 123_457];
        (rows[777][0], rows[778][1]) = (300.0, 250.0);
        let kept = kept_rows(&rows, 10_000, 2, |row, axle| row[axle]);
        assert!(kept.len() <= 10_000 && [0, 777, 778, 123_456].iter().all(|row| kept.contains(row)));
    }
}
