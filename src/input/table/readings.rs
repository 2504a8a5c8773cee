//! The columns of a format that holds numbers rather than text. Each keeps its own rate.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::Table;
use super::grid::{Grid, MOST_LINES};
use super::layout::{Heading, Layout};
use crate::input::InputError;

pub(super) const MOST_CHANNELS: usize = 10_000;
/// Readings are put into words only when asked for, this many at a time.
const PAGE: usize = 256;

/// Decoded on demand, so that a channel which nobody reads costs nothing.
pub(super) struct Channel {
    name: String,
    /// Of the nth reading; not finite for none.
    value: Box<dyn Fn(usize) -> f64 + Send + Sync>,
}

impl Channel {
    pub fn new(name: &str, unit: &str, value: impl Fn(usize) -> f64 + Send + Sync + 'static) -> Self {
        Self { name: heading(name, unit), value: Box::new(value) }
    }

    pub fn of(name: &str, values: Vec<f64>) -> Self {
        Self::new(name, "", move |i| values.get(i).copied().unwrap_or(f64::NAN))
    }

    fn get(&self, index: usize) -> Option<f64> {
        Some((self.value)(index)).filter(|value| value.is_finite())
    }
}

/// `name (unit)`, short and safe to print.
pub(super) fn heading(name: &str, unit: &str) -> String {
    let [name, unit] = [name, unit].map(|text| format!("{:.200}", text.trim()).replace(char::is_control, " "));
    if unit.is_empty() { name } else { format!("{name} ({unit})") }
}

/// Channels that share their times, which are in seconds and never fall.
pub(super) struct Group {
    pub times: Vec<f64>,
    pub channels: Vec<Channel>,
}

struct Column {
    channel: Channel,
    /// The row of each reading, rising.
    rows: Arc<[u32]>,
    pages: OnceLock<Vec<OnceLock<Box<Grid>>>>,
}

pub(super) struct Readings {
    columns: Vec<Column>,
    /// The line of each row. A binary file has none.
    lines: Option<Vec<u32>>,
}

impl fmt::Debug for Readings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.columns.iter().map(|column| &column.channel.name)).finish()
    }
}

impl Readings {
    pub fn has_lines(&self) -> bool {
        self.lines.is_some()
    }

    pub fn line(&self, row: usize) -> usize {
        self.lines.as_ref().map_or(row + 1, |lines| lines[row] as usize)
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        let Some(Column { channel, rows, pages }) = self.columns.get(column) else { return "" };
        let found = rows.binary_search(&(row as u32)).ok();
        let Some(index) = found.filter(|&index| channel.get(index).is_some()) else { return "" };
        let pages = pages.get_or_init(|| rows.chunks(PAGE).map(|_| OnceLock::new()).collect());
        let page = pages[index / PAGE].get_or_init(|| {
            let text = |i| channel.get(i).map_or(String::new(), |it| format!("{it:?}").trim_end_matches(".0").into());
            let cells: Vec<_> = (index - index % PAGE..rows.len()).take(PAGE).map(text).collect();
            let mut page = Grid::default();
            page.push(0, false, cells.iter().map(String::as_str));
            page.into()
        });
        page.cell(0, index % PAGE)
    }

    /// A value or a gap for each of `wanted`, which are rising rows.
    pub fn values(&self, column: usize, wanted: &[u32]) -> Vec<Option<f64>> {
        let Some(Column { channel, rows, .. }) = self.columns.get(column) else { return vec![None; wanted.len()] };
        let mut index = 0;
        let value = |row: &u32| {
            index += rows[index..].iter().take_while(|own| *own < row).count();
            rows.get(index).filter(|own| *own == row).and_then(|_| channel.get(index))
        };
        wanted.iter().map(value).collect()
    }
}

pub(super) fn too_large() -> InputError {
    InputError::new(format!("the log is past the limit of {MOST_LINES} rows or {MOST_CHANNELS} channels"))
        .fix("export a shorter run, or only the channels that are needed")
}

impl Table {
    /// Of channels that have a reading or a gap in each of `rows`.
    pub(super) fn of_rows(file: &str, channels: Vec<Channel>, rows: usize, lines: Option<Vec<u32>>) -> Self {
        let all: Arc<[u32]> = (0..rows as u32).collect();
        Self::of_columns(file, channels.into_iter().map(|channel| (channel, all.clone())), rows, lines)
    }

    /// A column of time, with a row for each time of any group. Nothing is filled in between a channel's readings.
    pub(super) fn of_groups(file: &str, groups: Vec<Group>) -> Result<Self, InputError> {
        let mut all: Vec<_> = groups.iter().flat_map(|group| moments(&group.times)).collect();
        all.sort();
        all.dedup();
        if all.len() > MOST_LINES {
            return Err(too_large());
        }
        let time = Channel::of("time (s)", all.iter().map(|(microseconds, _)| *microseconds as f64 / 1e6).collect());
        let mut columns = vec![(time, (0..all.len() as u32).collect::<Arc<[u32]>>())];
        for Group { times, channels } in groups {
            let row = |moment| all.partition_point(|other| *other < moment) as u32;
            let rows: Arc<[u32]> = moments(&times).map(row).collect();
            columns.extend(channels.into_iter().map(|channel| (channel, rows.clone())));
        }
        Ok(Self::of_columns(file, columns.into_iter(), all.len(), None))
    }

    fn of_columns(
        file: &str,
        columns: impl Iterator<Item = (Channel, Arc<[u32]>)>,
        rows: usize,
        lines: Option<Vec<u32>>,
    ) -> Self {
        let columns: Vec<_> = columns.map(|(channel, rows)| Column { channel, rows, pages: OnceLock::new() }).collect();
        let headings = columns.iter().map(|column| Heading::new(&column.channel.name)).collect();
        let mut layout = Layout::plain(headings, &Grid::default(), Vec::new());
        layout.data = (0..rows as u32).collect();
        layout.filled = columns.iter().map(|it| (0..it.rows.len()).any(|i| it.channel.get(i).is_some())).collect();
        layout.value_columns.retain(|&column| layout.filled[column]);
        Self { readings: Some(Readings { columns, lines }), ..Self::new(file.to_owned(), Grid::default(), layout) }
    }
}

/// Each time in whole microseconds, and how often it came before, so that a repeated time keeps its own row.
fn moments(times: &[f64]) -> impl Iterator<Item = (i64, u32)> {
    times.iter().scan(None, |last: &mut Option<(i64, u32)>, time| {
        let now = (time * 1e6).round() as i64;
        *last = Some((now, last.filter(|(before, _)| *before == now).map_or(0, |(_, count)| count + 1)));
        *last
    })
}
