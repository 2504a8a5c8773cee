//! A row for each case: `sweep.csv`, and the workbook's sheet. With duties, `sweep-designs.csv` has one for each design.

use std::io::{BufWriter, Write};

use crate::folder::{OutputError, Staging};
use crate::render::chart::Pen;
use crate::render::text::grouped;
use crate::render::{Block, Column, Document, Media, Outputs, Plot, Sheet};
use crate::report::inputs::key_column;
use crate::study::sweep::store::{Store, StoreError};
use crate::study::sweep::{Overview, Record};
use crate::study::{Outcome, Sweep};
use crate::units::{Dimension, UnitSystem};

pub(super) const NAME: &str = "sweep.csv";
pub(super) const DESIGNS: &str = "sweep-designs.csv";

pub(crate) fn columns(sweep: &Sweep, units: UnitSystem) -> Vec<Column<'_, Record>> {
    let mut columns = vec![Column::new("case", |record: &Record| Some(record.case as f64)).figures(11)];
    let design = Column::new("design", |record: &Record| Some((record.case / sweep.cases.duties) as f64)).figures(11);
    columns.extend((sweep.cases.duties > 1).then_some(design));
    columns.extend(sweep.cases.axes.iter().enumerate().map(|(i, axis)| {
        key_column(axis, units, move |record: &Record| record.indices[i], move |record| record.settings[i])
    }));
    let verdict = Column::new("verdict", |record: &Record| record.ending.as_str());
    columns.push(verdict.marked_if(|record| record.outcome() != Outcome::Pass));
    for (i, ((stem, dimension), margin)) in sweep.figures.stems.iter().zip(&sweep.figures.judged_by).enumerate() {
        let column = Column::quantity(stem, *dimension, units, move |record: &Record| record.figure(i));
        columns
            .push(column.marked_if(|record| margin.and_then(|i| record.figure(i)).is_some_and(|margin| margin < 0.0)));
    }
    columns.push(Column::new("warnings", |record: &Record| record.warnings.clone()));
    columns.push(Column::new("reason", |record: &Record| record.reason.clone()));
    columns
}

/// The one pass over the stored cases, which feeds `overview` and writes the table that is too long to hold.
pub(crate) fn read_cases(
    (sweep, stores): (&Sweep, &[Store]),
    overview: &mut Overview,
    staging: &Staging,
    outputs: &Outputs,
    units: UnitSystem,
) -> Result<(), StoreError> {
    let (columns, csv) = (columns(sweep, units), outputs.csv);
    let mut named = sweep.cases.axes.iter().filter(|axis| axis.dimension().is_none());
    let is_wide = named.any(|axis| (0..axis.len()).any(|i| !axis.label(i).is_ascii()));
    let names = [NAME, DESIGNS].into_iter().take(1 + usize::from(sweep.cases.duties > 1));
    let files = names.filter(|_| outputs.wants("csv")).map(|name| Ok((name, BufWriter::new(staging.create(name)?))));
    let mut files = files.collect::<Result<Vec<_>, OutputError>>()?;
    let (failed, wanted) = (|name, error| staging.error(name, &error).resumable(), files.len());
    let mut write = |parts: [&[u8]; 2]| {
        let mut all = files.iter_mut().zip(parts);
        all.try_for_each(|((name, file), bytes)| file.write_all(bytes).map_err(|error| failed(name, error)))
    };
    write([&csv.header(columns.iter().map(|column| column.head.name.as_str()), is_wide); 2])?;
    for store in stores {
        overview.solved_by = store.state.fingerprint.earlier_version().map(str::to_owned);
        let lines = |records: &[Record]| if wanted > 0 { csv.lines(&columns, records) } else { Vec::new() };
        store.read(sweep, lines, |records, of_cases| {
            let mut designs = Vec::new();
            for record in records {
                overview.add(sweep, record);
                let latest = overview.designs.as_ref().and_then(|designs| designs.latest.as_ref());
                designs.extend(latest.filter(|_| wanted > 1).map(|design| design.record.clone()));
            }
            write([&of_cases, &lines(&designs)])
        })?;
    }
    for (name, file) in &mut files {
        file.flush().and_then(|()| file.get_ref().sync_all()).map_err(|error| failed(name, error))?;
    }
    Ok(())
}

/// The chart has the peak against the first swept number, or else against the case.
pub(super) fn add<'a>(document: &mut Document<'a>, sweep: &'a Sweep, overview: &Overview, units: UnitSystem) {
    let records = overview.records();
    if (records.len() as u64) < sweep.case_count() {
        let [kept, all] = [records.len() as u64, sweep.case_count()].map(grouped);
        let note = format!(
            "The sheet of cases and the chart hold only {kept} of {all} cases: the best passes, and the worst. \
             sweep.csv has them all."
        );
        document.add_to(Media::BOOK, Block::Paragraph(note));
    }
    let plot = Plot {
        title: "Peak lining temperature of each case",
        x: sweep
            .cases
            .axes
            .iter()
            .find_map(|axis| Some(units.column(&axis.key, axis.dimension()?)))
            .unwrap_or_default(),
        y_label: units.heading("judged", Dimension::Temperature),
        lines: vec![(units.column("judged", Dimension::Temperature), Pen::nth(0))],
        joined: false,
    };
    document.add_to(Media::BOOK, Block::Sheet(Sheet::new(["Cases", ""], columns(sweep, units), records).plotted(plot)));
}
