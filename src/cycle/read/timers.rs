//! Tells a log's clock from its timers, by their names and by how they run.

use crate::cycle::noise::median;

/// Words of a timer that counts only a part of the time.
pub(super) const PARTIAL: &str = "moving motion driving stationary standing stopped idle idling braking pause paused \
    bewegung bewegungszeit mouvement movimiento";
/// Words of a timer that counts from some event.
pub(super) const TIMER: &str = "trip timer since engine stint segment stage phase fahrzeit";

/// How a column of times runs.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// The rows at which it goes forward, and those at which it goes back.
    pub ticks: usize,
    setbacks: usize,
    /// It stands still for much longer than between its usual ticks.
    stalls: bool,
}

impl Pace {
    pub fn of(times: &[Option<f64>]) -> Self {
        let times: Vec<f64> = times.iter().flatten().copied().collect();
        let runs = || times.chunk_by(|a, b| a == b).map(|run| run.len() as f64);
        let count = |is: fn(&f64, &f64) -> bool| times.windows(2).filter(|pair| is(&pair[0], &pair[1])).count();
        let usual = median(runs());
        Self { ticks: count(f64::lt), setbacks: count(f64::gt), stalls: runs().any(|run| run > 2.0 * usual + 1.0) }
    }

    /// A time that is measured, such as an injector's, goes up and down.
    pub fn rises(self) -> bool {
        self.ticks > 2 * self.setbacks
    }

    pub fn is_steady(self) -> bool {
        self.setbacks == 0 && !self.stalls
    }
}
