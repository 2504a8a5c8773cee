//! A sweep of samples: the probability of failing, percentiles and Sobol indices.

use std::io;

use serde_json::{Map, json};

use super::{Analysis, Part, Row, Sheet, number};
use crate::report::chart::{histogram_chart, sobol_chart};
use crate::report::terminal::{counted, grouped, paragraph, table, warning};
use crate::scenario::{Method, Sampling};
use crate::study::{Outcome, Scatter, SobolSums, wilson_interval};
use crate::units::Dimension::{Temperature, TemperatureRise};
use crate::units::{kelvin, plain, rounded};

const PERCENTILES: [u64; 5] = [1, 5, 50, 95, 99];

pub(super) struct Tolerance {
    sampling: Sampling,
    failed: u64,
    /// Those of them whose linings are under their limits.
    failed_cool: u64,
    incomplete: u64,
    unsolved: u64,
    peaks: Scatter,
    /// Of the hottest lining, with its column.
    judged: (Scatter, usize),
    margins: Scatter,
    /// The columns of each axle's peak and margin.
    axles: Vec<[usize; 2]>,
    /// The lowest and the highest of any axle in any sample.
    limits: [f64; 2],
    /// The peaks of the present sample's cases.
    group: Vec<f64>,
    sums: SobolSums,
}

impl Tolerance {
    pub fn new(sheet: &Sheet<'_>) -> io::Result<Option<Self>> {
        let Some(sampling) = sheet.sweep.cases.sampling else { return Ok(None) };
        let columns = |axle: &String| {
            Ok([
                sheet.column(&format!("{axle}_judged"), Temperature)?,
                sheet.column(&format!("{axle}_margin"), TemperatureRise)?,
            ])
        };
        Ok(Some(Self {
            sampling,
            failed: 0,
            failed_cool: 0,
            incomplete: 0,
            unsolved: 0,
            judged: (Scatter::default(), sheet.column("judged", Temperature)?),
            peaks: Scatter::default(),
            margins: Scatter::default(),
            axles: sheet.sweep.axle_names.iter().map(columns).collect::<io::Result<_>>()?,
            limits: [f64::INFINITY, f64::NEG_INFINITY],
            group: Vec::new(),
            sums: SobolSums::default(),
        }))
    }

    /// Returns the sentence that states it.
    fn probability(&self, analysis: &mut Analysis) -> String {
        let Sampling { method, samples, seed, .. } = self.sampling;
        let bad = self.failed + self.incomplete + self.unsolved;
        let (share, interval) = (bad as f64 / samples as f64, wilson_interval(bad, samples));
        let json = json!({
            "sampling": method.as_str(), "seed": seed, "samples": samples, "failed": self.failed, "unsolved": self.unsolved,
            "incomplete": self.incomplete, "probability_of_failing": share, "interval_95": interval,
        });
        analysis.json.insert("tolerance".into(), json);
        let [share, low, high] = [share, interval[0], interval[1]].map(|share| plain(100.0 * share, 3));
        let mut headline =
            format!("The probability of failing is {share} % (95 % confidence interval: {low} to {high} %).");
        if self.failed_cool > 0 {
            let count = counted(self.failed_cool, "sample");
            headline += &format!(" It includes {count} under the temperature limit; see the reason column.");
        }
        if self.incomplete > 0 {
            headline += &format!(" It includes {} whose verdict is incomplete.", counted(self.incomplete, "sample"));
        }
        let (name, caveat) = match method {
            Method::MonteCarlo => ("Monte Carlo", ""),
            Method::Sobol => ("Sobol", " These samples are spread more evenly than that, so it is usually too wide."),
            Method::LatinHypercube => {
                ("Latin hypercube", " These samples are spread more evenly than that, so it is usually too wide.")
            }
        };
        analysis.text += &format!("\n{}", paragraph(&headline));
        analysis.text += &paragraph(&format!(
            "That is {} of {} {name} samples, with seed {seed}. The interval allows for sampling alone, not for error in the model or the distributions, and assumes independent samples.{caveat}",
            grouped(bad),
            grouped(samples)
        ));
        if self.unsolved > 0 {
            analysis.text += &warning(&format!(
                "No result for {}: counted as failing, and left out of the percentiles and the chart. If draws fall outside a key's range, use a log-normal or a uniform distribution.",
                counted(self.unsolved, "sample")
            ));
        }
        headline
    }

    fn percentiles(&self, sheet: &Sheet<'_>, analysis: &mut Analysis) {
        let mut rows = vec![("Percentile".to_owned(), PERCENTILES.map(|percent| percent.to_string()).to_vec())];
        for (label, key, scatter, dimension, zero) in [
            ("Peak lining temperature", "peak_lining_c", &self.peaks, Temperature, kelvin(0.0)),
            ("Hottest lining, as judged", "judged_c", &self.judged.0, Temperature, kelvin(0.0)),
            ("Margin to the limit", "margin_k", &self.margins, TemperatureRise, 0.0),
        ] {
            let (values, unit) = (PERCENTILES.map(|percent| scatter.percentile(percent)), sheet.units.unit(dimension));
            let cells = values.map(|value| value.map_or("-".into(), |value| format!("{value:.1}")));
            rows.push((format!("{label} ({})", sheet.units.symbol(dimension)), cells.to_vec()));
            let si = values.map(|value| json!(value.map(|value| rounded(unit.to_si(value) - zero, 7))));
            let json: Map<_, _> = PERCENTILES.iter().map(|percent| format!("p{percent}")).zip(si).collect();
            analysis.json["tolerance"][key] = json.into();
        }
        analysis.text += &table(&rows);
    }

    fn indices(&self, sheet: &Sheet<'_>, analysis: &mut Analysis) -> io::Result<()> {
        let lost = self.sampling.samples - self.sums.samples;
        let keys = sheet.sweep.cases.axes.iter().filter(|axis| axis.is_random()).map(|axis| axis.key.as_str());
        let mut indices: Vec<_> = keys.zip(self.sums.indices().unwrap_or_default()).collect();
        indices.sort_by(|a, b| b.1.total.total_cmp(&a.1.total));
        let json: Map<_, _> = indices.iter().map(|(key, index)| ((*key).to_owned(), json!(index))).collect();
        analysis.json.insert("sobol_indices".into(), json!({ "samples": self.sums.samples, "keys": json }));
        if indices.is_empty() {
            analysis.text +=
                &warning("There are no Sobol indices: the peak does not vary among the samples with results.");
            return Ok(());
        }
        let mut rows = vec![(
            "Share of the peak's variance (Sobol indices)".to_owned(),
            vec!["alone".into(), "with interactions".into()],
        )];
        rows.extend(indices.iter().map(|(key, index)| {
            (
                (*key).to_owned(),
                [index.first_order, index.total].map(|share| format!("{} %", (100.0 * share).round() + 0.0)).to_vec(),
            )
        }));
        analysis.text += &table(&rows);
        let per_sample = self.sampling.cases_per_sample();
        analysis.text += &paragraph(&format!(
            "These estimates take {per_sample} cases for each sample; the probability uses the first of them."
        ));
        if lost > 0 {
            analysis.text += &warning(&format!(
                "The indices leave out {} in which a case has no result, and so are biased.",
                counted(lost, "sample")
            ));
        }
        analysis.add_chart("sweep-sobol", sobol_chart(sheet.name, &indices));
        Ok(())
    }
}

impl Part for Tolerance {
    fn add(&mut self, row: &Row<'_>) {
        let per_sample = self.sampling.cases_per_sample();
        if row.case.is_multiple_of(per_sample) {
            self.group.clear();
            match row.result {
                None => self.unsolved += 1,
                Some((peak, margin)) => {
                    self.failed += u64::from(row.outcome == Outcome::Fail);
                    self.failed_cool += u64::from(row.outcome == Outcome::Fail && margin > 0.0);
                    self.incomplete += u64::from(row.outcome == Outcome::Incomplete);
                    self.judged.0.add(number(row.cells, self.judged.1).unwrap_or(peak));
                    self.peaks.add(peak);
                    self.margins.add(margin);
                }
            }
            for limit in self
                .axles
                .iter()
                .filter_map(|[peak, margin]| Some(number(row.cells, *peak)? + number(row.cells, *margin)?))
            {
                self.limits = [self.limits[0].min(limit), self.limits[1].max(limit)];
            }
        }
        self.group.extend(row.result.map(|(peak, _)| peak));
        if self.group.len() as u64 == per_sample {
            self.sums.add(&self.group);
        }
    }

    fn report(&self, sheet: &Sheet<'_>, analysis: &mut Analysis) -> io::Result<()> {
        let headline = self.probability(analysis);
        self.percentiles(sheet, analysis);
        let [lowest, highest] = self.limits;
        let limit = ((highest - lowest).abs() < 0.01).then_some(lowest);
        let scatter = if limit.is_some() { &self.judged.0 } else { &self.margins };
        let unsolved = if self.unsolved > 0 {
            format!(", {} of them without a result", grouped(self.unsolved))
        } else {
            String::new()
        };
        let subtitle = format!("{}{unsolved}. {headline}", counted(self.sampling.samples, "sample"));
        analysis.add_chart("sweep", histogram_chart(sheet.name, subtitle, scatter, limit, sheet.units));
        if self.sampling.sobol_indices { self.indices(sheet, analysis) } else { Ok(()) }
    }
}
