//! Progress on standard error: a bar on a terminal, and otherwise an occasional line for the log.

use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

use super::console;

/// The wait between lines doubles from the first to the longest.
const FIRST_WAIT: Duration = Duration::from_secs(2);
const LONGEST_WAIT: Duration = Duration::from_secs(300);

fn bar(cases: u64, noun: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(&format!("{{wide_bar}} {{human_pos}} of {{human_len}} {noun}, {{eta}} left"));
    ProgressBar::new(cases)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}

pub(super) struct Progress {
    bar: ProgressBar,
    noun: &'static str,
    cases: u64,
    done_before: u64,
    start: Instant,
    next_line: Duration,
}

impl Progress {
    pub fn of_cases(cases: u64, done_before: u64) -> Self {
        let bar = bar(cases, "cases").with_position(done_before);
        bar.reset_eta();
        Self { bar, noun: "cases", cases, done_before, start: Instant::now(), next_line: FIRST_WAIT }
    }

    pub fn of_changes(changes: u64) -> Self {
        let (noun, next_line) = ("design changes tried", FIRST_WAIT / 8);
        Self { bar: bar(changes, noun), noun, cases: changes, done_before: 0, start: Instant::now(), next_line }
    }

    pub fn reach(&mut self, done: u64) {
        self.bar.set_position(done);
        let elapsed = self.start.elapsed();
        if elapsed >= self.next_line && self.bar.is_hidden() {
            self.next_line = elapsed + elapsed.min(LONGEST_WAIT);
            let share_left = (self.cases - done) as f64 / (done - self.done_before) as f64;
            let left = Duration::try_from_secs_f64(elapsed.as_secs_f64() * share_left).unwrap_or_default();
            let (done, cases) = (HumanCount(done), HumanCount(self.cases));
            console::note(&format!("{done} of {cases} {}, {} left", self.noun, HumanDuration(left)));
        }
    }
}
