//! The workbook of a sweep, made from its finished `sweep.csv`.

use std::fs::File;
use std::io::{self, Write};

use csv::{Position, Reader, StringRecord};
use rust_xlsxwriter::{Chart, ChartLegendPosition, ChartMarker, ChartMarkerType, ChartSolidFill, ChartType};

use super::{Cell, Sheet, most_rows, save};
use crate::report::csv::inert;
use crate::report::sweep_table::{Field, Holds};
use crate::report::terminal::{grouped, sweep_counts, sweep_warnings};
use crate::report::{Stamp, SweepTable, headline};
use crate::study::{Overview, Sweep};
use crate::units::UnitSystem;

const CASES: &str = "Cases";

pub(in crate::report) fn sweep_workbook(
    file: &mut dyn Write,
    stamp: Stamp<'_>,
    (table, sweep, overview): (File, &Sweep, &Overview),
    units: UnitSystem,
) -> io::Result<()> {
    let (fields, mut reader) = (SweepTable::new(sweep, units).fields(), Reader::from_reader(table));
    let kept = kept_rows(&mut reader, &fields, most_rows(fields.len()))?;
    let [passed, incomplete, unsolved, failed] = overview.map.counts();
    let (all, warnings) = (passed + incomplete + unsolved + failed, sweep_warnings(overview));
    save(file, |book| {
        let mut sheet = Sheet::new(book, "Summary", &[34.0, 16.0, 16.0, 16.0, 16.0, 16.0])?;
        sheet.labelled("Verdict", Cell::text(sweep_counts(overview)).marked_if(passed < all))?;
        for (label, count) in [
            ("Passed", passed),
            ("Failed", failed),
            ("Incomplete", incomplete),
            ("Without a result", unsolved),
            ("Warnings", warnings.len() as u64),
        ] {
            sheet.labelled(label, Cell::number(Some(count as f64)))?;
        }
        sheet.stamp(stamp)?;
        if (kept.len() as u64) < all {
            let note = format!(
                "Only the worst {} of {} cases. sweep.csv has them all.",
                grouped(kept.len() as u64),
                grouped(all)
            );
            sheet.labelled("The sheet of cases and the chart", Cell::text(note))?;
        }
        if let Some(worst) = &overview.worst {
            sheet.row += 1;
            sheet.labelled("Worst case", Cell::number(Some(worst.case as f64)))?;
            sheet.labelled(headline::word(&worst.summary), Cell::text(headline::reason(&worst.summary, units)))?;
            sheet.sheet.insert_chart(sheet.row + 1, 0, &chart(&fields, kept.len() as u32))?;
        }
        let (headings, mut record): (Vec<_>, _) =
            (fields.iter().map(|field| (&field.heading, 16.0)).collect(), StringRecord::new());
        let rows = kept.into_iter().map(|position| {
            reader.seek(position).and_then(|()| reader.read_record(&mut record)).map_err(io::Error::from)?;
            Ok(cells(&record, &fields))
        });
        Sheet::table(book, CASES, &headings, rows)?;
        Sheet::table(book, "Warnings", &[("warning", 180.0)], warnings.iter().map(|each| Ok(vec![Cell::text(each)])))
    })
}

fn column(fields: &[Field], holds: Holds) -> usize {
    fields.iter().position(|field| field.holds == holds).unwrap_or(0)
}

/// Where the worst `most` rows start, in the table's order: fails by margin, then cases that are incomplete or without a result, then passes.
fn kept_rows(reader: &mut Reader<impl io::Read>, fields: &[Field], most: usize) -> io::Result<Vec<Position>> {
    let (verdict, margin) = (column(fields, Holds::Verdict), column(fields, Holds::LeastMargin));
    let (mut record, mut kept) = (StringRecord::new(), Vec::new());
    let trim = |kept: &mut Vec<(u8, f64, Position)>| {
        kept.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        kept.truncate(most);
    };
    while reader.read_record(&mut record)? {
        let rank = match record.get(verdict) {
            Some("fail") => 0,
            Some("pass") => 2,
            _ => 1,
        };
        let margin = record.get(margin).and_then(|cell| cell.parse().ok()).unwrap_or(0.0);
        kept.extend(record.position().map(|position| (rank, margin, position.clone())));
        if kept.len() >= 4 * most {
            trim(&mut kept);
        }
    }
    trim(&mut kept);
    kept.sort_by_key(|(.., position)| position.byte());
    Ok(kept.into_iter().map(|(.., position)| position).collect())
}

fn cells(record: &StringRecord, fields: &[Field]) -> Vec<Cell> {
    let number = |column: usize| record.get(column).and_then(|cell| cell.parse::<f64>().ok());
    let cell = |(i, (text, field)): (usize, (&str, &Field))| match field.holds {
        Holds::Verdict => Cell::text(text).marked_if(text != "pass"),
        // The apostrophe that guards a CSV's cell would show here.
        Holds::Text => Cell::text(text.strip_prefix('\'').filter(|bare| inert(bare) == text).unwrap_or(text)),
        _ => Cell::number(number(i)).marked_if(field.margin.and_then(number).is_some_and(|margin| margin < 0.0)),
    };
    record.iter().zip(fields).enumerate().map(cell).collect()
}

/// The peak against the first swept number, or else against the case.
fn chart(fields: &[Field], rows: u32) -> Chart {
    let (x, y) = (column(fields, Holds::Key), column(fields, Holds::Peak));
    let mut chart = Chart::new(ChartType::Scatter);
    let mut marker = ChartMarker::new();
    marker.set_type(ChartMarkerType::Circle).set_size(4).set_format(ChartSolidFill::new().set_color(0x0072B2));
    chart
        .add_series()
        .set_name((CASES, 0, y as u16))
        .set_categories((CASES, 1, x as u16, rows, x as u16))
        .set_values((CASES, 1, y as u16, rows, y as u16))
        .set_marker(&marker);
    chart.title().set_name("Peak lining temperature of each case");
    chart.x_axis().set_name(&fields[x].heading);
    chart.y_axis().set_name(&fields[y].heading);
    chart.legend().set_position(ChartLegendPosition::Bottom);
    chart.set_width(800).set_height(420);
    chart
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn past_the_limit_the_worst_cases_are_kept_in_order() {
        let fields =
            [Holds::Verdict, Holds::LeastMargin].map(|holds| Field { heading: String::new(), holds, margin: None });
        let table = format!("verdict,margin\npass,1\nfail,40\n{}invalid,\nfail,-9\n", "pass,50\n".repeat(30));
        let kept = kept_rows(&mut Reader::from_reader(table.as_bytes()), &fields, 4).unwrap();
        assert_eq!(kept.iter().map(Position::record).collect::<Vec<_>>(), [1, 2, 33, 34]);
    }
}
