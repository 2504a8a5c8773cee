//! Distances on the globe, and the fixes that a receiver lost. The thresholds are brakesim's own.

use super::speed::FASTEST;
use crate::cycle::noise::median;

/// Metres: the mean radius.
const EARTH: f64 = 6_371_008.8;
/// Metres: a track that comes no nearer to 0°, 0° was never there.
const FAR: f64 = 50e3;
/// Metres that a fix may be off, and m/s that a vehicle may have whatever the rest of its track shows.
const SCATTER: f64 = 30.0;
const BRISK: f64 = 60.0;
/// Without times, a jump is longer than this many usual steps, and than this many metres.
const JUMP: [f64; 2] = [20.0, 500.0];
const LONGEST_LOSS: usize = 200;

/// Radians.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Position {
    pub latitude: f64,
    pub longitude: f64,
}

impl Position {
    pub fn from_degrees((latitude, longitude): (f64, f64)) -> Self {
        Self { latitude: latitude.to_radians(), longitude: longitude.to_radians() }
    }

    /// Along a great circle, by the haversine formula.
    pub fn distance(self, to: Self) -> f64 {
        let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
        let across = self.latitude.cos() * to.latitude.cos() * haversine(to.longitude - self.longitude);
        2.0 * EARTH * (haversine(to.latitude - self.latitude) + across).sqrt().min(1.0).asin()
    }
}

/// The places, in order, of the fixes that are far off their track. Each fix may have a time.
pub(super) fn lost(fixes: &[(Position, Option<f64>)]) -> Vec<usize> {
    let null = Position::default();
    let mut others = fixes.iter().filter(|fix| fix.0 != null);
    let has_nulls = others.clone().count() > 1 && others.all(|fix| fix.0.distance(null) > FAR);
    let (mut lost, kept): (Vec<_>, Vec<_>) = (0..fixes.len()).partition(|&i| has_nulls && fixes[i].0 == null);
    lost.extend(strays(&kept.iter().map(|&i| fixes[i]).collect::<Vec<_>>()).into_iter().map(|k| kept[k]));
    lost.sort_unstable();
    lost
}

/// Those that the track jumps to and back from, and a few that it starts or ends with after a jump.
fn strays(fixes: &[(Position, Option<f64>)]) -> Vec<usize> {
    let (count, mut strays) = (fixes.len(), Vec::new());
    if count < 4 {
        return strays;
    }
    let length = |from: usize, to: usize| fixes[from].0.distance(fixes[to].0);
    let time = |from: usize, to: usize| Some(fixes[to].1? - fixes[from].1?).filter(|time| *time > 0.0);
    let steps: Vec<_> = (1..count).map(|i| length(i - 1, i)).collect();
    let step = median(steps.iter().copied().filter(|step| *step > 0.0));
    let usual = median((1..count).filter_map(|i| Some(steps[i - 1] / time(i - 1, i)?)));
    let (fastest, longest) = ((3.0 * usual).clamp(BRISK, FASTEST), (JUMP[0] * step).max(JUMP[1]));
    let jumps = |from: usize, to: usize| length(from, to) > time(from, to).map_or(longest, |it| SCATTER + fastest * it);
    let (whole, few): (f64, _) = (steps.iter().sum(), (count / 20).clamp(1, LONGEST_LOSS));
    let mut i = 1;
    while i < count {
        let (leg, is_timed) = (steps[i - 1], time(i - 1, i).is_some());
        // Without times, a long straight or a tunnel is a jump too. But a road goes on from it.
        let goes_nowhere = |from: usize, to: usize| is_timed || leg > FAR || 20.0 * length(from, to) < leg;
        let returns = |&back: &usize| {
            let closes = 3.0 * length(i - 1, back) < leg || (is_timed && !jumps(i - 1, back));
            jumps(back - 1, back) && closes
        };
        if jumps(i - 1, i) {
            let is_far = is_timed || (leg > 5.0 * longest && (leg > FAR || 2.0 * leg > whole));
            let stays = |back: &usize| goes_nowhere(i, back - 1);
            if let Some(back) = (i + 1..count.min(i + LONGEST_LOSS)).take_while(stays).find(returns) {
                strays.extend(i..back);
                i = back;
            } else if is_far && i <= few && strays.is_empty() && goes_nowhere(0, i - 1) {
                strays.extend(0..i);
            } else if is_far && count - i <= few && goes_nowhere(i, count - 1) {
                strays.extend(i..count);
                break;
            }
        }
        i += 1;
    }
    strays
}
