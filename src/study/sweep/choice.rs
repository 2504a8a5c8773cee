//! The design that a sweep ends with: the winner once it has been solved again, or else the nearest miss.

use std::time::{Duration, Instant};

use super::cases::Sweep;
use super::cross_check::CrossCheck;
use super::designs::{Design, Designs};
use crate::simulate::{Solver, Summary, Verdict};

const RUNNERS_UP: usize = 4;

#[derive(Debug, Clone)]
pub(crate) struct Choice {
    pub design: Design,
    /// Its cases that have a result: the one that governs, and then the others from the tightest.
    pub duties: Vec<(u64, Summary)>,
    /// The next designs, which pass if this one does.
    pub runners_up: Vec<Design>,
    /// None if the reference solver was not asked.
    pub check: Option<CrossCheck>,
    /// A case of each better design that passed with the fast solver alone.
    pub rejected: Vec<u64>,
}

impl Choice {
    /// `effort` is the threads and the time for the reference solver. None if every design in hand is rejected.
    pub(super) fn find(
        sweep: &Sweep,
        designs: &Designs,
        solver: Solver,
        effort: Option<(usize, Duration)>,
    ) -> Option<Self> {
        let (ranked, start, mut rejected): (Vec<_>, _, _) = (designs.ranked.iter().collect(), Instant::now(), vec![]);
        for (place, design) in ranked.iter().copied().enumerate() {
            let duties = solve(sweep, design, solver);
            let cases: Vec<_> = duties.iter().map(|(case, _)| *case).collect();
            let check = effort.filter(|_| design.is_eligible());
            let check = check.map(|(threads, time)| CrossCheck::until(sweep, &cases, threads, (start, time)));
            let missed = check.iter().flat_map(CrossCheck::compared).find(|(_, both)| both.reference != Verdict::Pass);
            if let Some((case, _)) = missed {
                rejected.push(case);
                continue;
            }
            let next = ranked[place + 1..].iter().take_while(|next| next.is_eligible() == design.is_eligible());
            let runners_up = next.take(RUNNERS_UP).copied().cloned().collect();
            return Some(Self { design: design.clone(), duties, runners_up, check, rejected });
        }
        None
    }

    /// Whether the reference solver passed every duty.
    pub fn is_confirmed(&self, solver: Solver) -> bool {
        let is_whole = |check: &CrossCheck| check.compared().count() == self.duties.len();
        self.design.is_eligible() && (solver == Solver::Reference || self.check.as_ref().is_some_and(is_whole))
    }
}

fn solve(sweep: &Sweep, design: &Design, solver: Solver) -> Vec<(u64, Summary)> {
    let (governing, count, mut builder) = (design.record.case, sweep.cases.duties, sweep.cases.builder());
    let cases = (governing - governing % count..).take(count as usize);
    let mut duties: Vec<_> =
        cases.filter_map(|case| Some((case, builder.model(case).ok()?.summary(solver).ok()?))).collect();
    let key = |(case, summary): &(u64, Summary)| (*case != governing, summary.verdict == Verdict::Pass);
    duties.sort_by(|a, b| key(a).cmp(&key(b)).then(b.1.utilisation.total_cmp(&a.1.utilisation)));
    duties
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::sweep::{Overview, Room};

    #[test]
    fn a_winner_that_the_reference_solver_fails_gives_way() {
        let mut van = crate::Scenario::parse(include_str!("../../cli/templates/van.toml")).unwrap();
        let lines =
            [("cycle.repeat", "1"), ("sweep.vehicle.mass", "['1 t', '5 t']"), ("sweep.best", "highest vehicle.mass")];
        lines.into_iter().for_each(|(key, value)| van.set(key, value).unwrap());
        let sweep = Sweep::new(&van).unwrap();
        // Both cases are recorded as passes.
        let mut overview =
            Overview::made_up(&sweep, Room { spreadsheet: 9, records: 0, glimpses: 0, reasons: 4 }, |_| 100.0);
        overview.check(&sweep, Solver::Fast, 1, Duration::from_secs(3600));
        let choice = overview.choice.unwrap();
        assert!(choice.design.record.case == 0 && choice.rejected == [1] && choice.is_confirmed(Solver::Fast));
    }
}
