//! The passing cases that are best on two columns.

use serde_json::json;

use super::table::columns;
use crate::render::chart::{ALARM, Axis, Figure, Marker, PAPER, Panel, Pen, Point, Series, blend};
use crate::render::text::counted;
use crate::render::{Block, Cell, Document, Media, Sheet};
use crate::study::Sweep;
use crate::study::sweep::{Objective, Pareto, Record};
use crate::units::{UnitSystem, plain, rounded};

const MOST_PRINTED: usize = 10;

pub(super) fn add<'a>(document: &mut Document<'a>, sweep: &'a Sweep, pareto: &Pareto, units: UnitSystem) {
    let (goals, front) = (pareto.objectives.each_ref(), pareto.front());
    let [first, second] = goals.map(Objective::words);
    document.summary["pareto"] = json!({ "goals": [&first, &second], "count": front.len() });
    let mut sentence = match front.len() {
        0 => format!("No passing case has values for {first} and {second}, so there is no Pareto front."),
        count => format!(
            "Best for {first} and {second}: {} that no other passing case beats on both.",
            counted(count as u64, "passing case")
        ),
    };
    document.add_to(Media::PAGE, Block::Heading("Pareto front".into()));
    document.say(&sentence);
    let point = |values: &[f64; 2]| Point::from([0, 1].map(|i| units.unit(goals[i].dimension).number_of(values[i])));
    let point_of = |record: &Record| point(&goals.map(|goal| goal.value(record).unwrap_or(f64::NAN)));
    let shown = front.len().min(MOST_PRINTED);
    let is_other = |axis: &crate::scenario::Axis| !axis.is_duty && goals.iter().all(|goal| goal.stem != axis.key);
    let others = || sweep.cases.axes.iter().enumerate().filter(|(_, axis)| is_other(axis));
    let headings = goals.map(|goal| units.heading(&goal.stem, goal.dimension)).into_iter();
    let mut rows = vec![Cell::labelled("case", headings.chain(others().map(|(_, axis)| axis.key.clone())))];
    rows.extend((0..shown).map(|i| &front[i * (front.len() - 1) / (shown - 1).max(1)]).map(|record| {
        let cells = <[f64; 2]>::from(point_of(record)).map(|number| Cell::number(rounded(number, 7), plain(number, 7)));
        let values = others().map(|(i, axis)| format!("{:.40}", axis.label(record.indices[i])).into());
        Cell::labelled(record.case.to_string(), cells.into_iter().chain(values))
    }));
    (shown > 0).then(|| document.add(Block::Table(rows)));
    if shown < front.len() {
        document.say(format!("These are {shown} from along the front; sweep-pareto.csv has them all."));
    }
    if pareto.share_drawn < 1.0 {
        sentence += " Only some of the other cases are drawn.";
    }

    let [failing, passing] = pareto.drawn.each_ref().map(|values| values.iter().map(point).collect());
    let panels = vec![panel(pareto, [failing, passing, front.iter().map(point_of).collect()], units)];
    let title = format!("{}: the best passing cases", document.title);
    document.add(Block::Figure("sweep-pareto", Figure { title, subtitle: sentence, panels, shared_x: false }));
    let sheet = Sheet::new(["Pareto front", "sweep-pareto"], columns(sweep, units), front);
    document.add_to(Media::FILE, Block::Sheet(sheet));
}

fn panel(pareto: &Pareto, [failing, passing, front]: [Vec<Point>; 3], units: UnitSystem) -> Panel {
    let [x, y] = pareto.objectives.each_ref().map(|goal| {
        let axis = Axis::new(&goal.stem, units.symbol(goal.dimension));
        Axis { label: format!("{}; {} is better", axis.label, if goal.highest { "higher" } else { "lower" }), ..axis }
    });
    let all = front.iter().chain(&failing).chain(&passing).map(|point| point.0);
    let (low, high) = all.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)));
    let room = [low - 0.03 * (high - low), high + 0.03 * (high - low)].into_iter().filter(|end| end.is_finite());
    let mut panel = Panel::new(x.including(room), y, 700.0);
    let blue = Pen::nth(0).colour;
    let series = [
        Series::markers("Does not pass", Marker::Cross, blend(PAPER, ALARM, 0.45), failing),
        Series::markers("Passes", Marker::Dot, blend(PAPER, blue, 0.55), passing),
        Series {
            marker: (front.len() <= 2000).then_some(Marker::Ring),
            ..Series::line("Pareto front", Pen::nth(0), front)
        },
    ];
    panel.series.extend(series.into_iter().filter(|series| !series.points.is_empty()));
    panel
}
