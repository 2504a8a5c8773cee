//! Several scenarios' lining temperatures, overlaid.

use super::lining::{Degrees, limit_pen};
use super::run::time_unit;
use crate::render::chart::Pen;
use crate::render::chart::{Axis, Figure, Panel, Rule, Series};
use crate::report::headline::word;
use crate::study::compare::{Candidate, aligned};
use crate::units::UnitSystem;

/// With more axle names than this, one panel shows each scenario's axle of least margin.
const MOST_PANELS: usize = 4;

pub(crate) fn compare_chart(candidates: &[Candidate], units: UnitSystem) -> Figure {
    let degrees = Degrees::new(units);
    let (seconds, symbol) = time_unit(candidates.iter().map(|each| each.run.summary.duration_s).fold(0.0, f64::max));
    let names = |each: &Candidate| each.run.summary.axles.iter().map(|axle| axle.name.clone()).zip(0..).collect();
    let mut groups: Vec<(String, Vec<Option<usize>>)> = aligned(candidates.iter().map(names).collect());
    if groups.len() > MOST_PANELS {
        let worst = |each: &Candidate| {
            let summary = &each.run.summary;
            summary.axles.iter().position(|axle| summary.critical_axle().is_some_and(|worst| worst.name == axle.name))
        };
        groups = vec![("Least-margin".into(), candidates.iter().map(worst).collect())];
    }
    let height = if groups.len() == 1 { 560.0 } else { 340.0 };
    let panel = |(name, axles): &(String, Vec<Option<usize>>)| {
        let time = Axis::new("Time", symbol).including([0.0]);
        let (mut panel, mut limits) = (Panel::new(time, degrees.axis(&format!("{name} lining")), height), Vec::new());
        for (i, (each, axle)) in candidates.iter().zip(axles).enumerate() {
            let Some(axle) = *axle else { continue };
            let summary = &each.run.summary.axles[axle];
            let points = each.run.samples.iter().filter_map(|sample| {
                Some((sample.time_s / seconds, degrees.number(sample.axles.get(axle)?.judged_c())))
            });
            let label = format!("{}: {}, peak {}", each.letter, each.file, degrees.text(summary.judged_c));
            panel.series.push(Series::line(label, Pen::nth(i), points));
            limits.push((each.letter, summary.limit_c, i));
        }
        add_limits(&mut panel, &limits, degrees);
        panel
    };
    let verdicts: Vec<_> =
        candidates.iter().map(|each| format!("{}: {}.", each.letter, word(&each.run.summary))).collect();
    Figure {
        title: "The hottest lining surfaces compared".into(),
        subtitle: verdicts.join(" "),
        panels: groups.iter().map(panel).collect(),
        shared_x: true,
    }
}

/// A rule for each different limit, named after the scenarios that have it unless all do.
fn add_limits(panel: &mut Panel, limits: &[(char, f64, usize)], degrees: Degrees) {
    let mut limits = limits.to_vec();
    limits.sort_by(|a, b| a.1.total_cmp(&b.1));
    for group in limits.chunk_by(|a, b| (a.1 - b.1).abs() < 1e-6) {
        let ((_, limit, i), shared) = (group[0], group.len() == limits.len());
        let letters: Vec<_> = group.iter().map(|(letter, ..)| letter.to_string()).collect();
        let whose = if shared { "Limit".into() } else { format!("{} limit", letters.join(", ")) };
        let (label, pen) =
            (format!("{whose} {}", degrees.text(limit)), limit_pen((!shared && group.len() == 1).then_some(i)));
        panel.horizontal_rules.push(Rule { label, at: degrees.number(limit), pen });
    }
}
