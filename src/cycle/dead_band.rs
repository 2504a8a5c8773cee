//! Tells a pressure sensor's offset and noise from a brake application. The thresholds are brakesim's own.

use super::TraceSample;
use super::signal::Channel;
use crate::units::plain;

/// The most that is taken for a sensor's error: in Pa, and as a part of the highest reading.
const WIDEST: [f64; 2] = [1.5e5, 0.1];
/// As a part of the highest reading: a sensor that shows any noise has rare spikes of this much.
const LEAST_NOISE: f64 = 0.01;
/// Seconds. Readings that stay above the sensor's zero for this long are an application, however light.
const LONG: f64 = 5.0;
const KEY: &str = "cycle.pressure_dead_band";

/// Sets the readings that are no application to zero. The others keep their whole value, which errs hot.
pub(super) fn clear(channel: &mut Channel, samples: &[TraceSample], given: Option<f64>, notes: &mut Vec<String>) {
    channel.points.iter_mut().for_each(|point| point.value = point.value.max(0.0));
    let [zero, noise] = given.map_or_else(|| measure(channel, samples, notes), |band| [band; 2]);
    if noise <= 0.0 {
        return;
    }
    let heat = |channel: &Channel| channel.along(samples).map(|[pressure, _, length]| pressure * length).sum::<f64>();
    let before = heat(channel);
    let (points, mut start) = (&mut channel.points, 0);
    while start < points.len() {
        let end = start + points[start..].iter().take_while(|point| point.value > zero).count();
        let lasts = points[end.min(points.len() - 1)].time - points[start.saturating_sub(1)].time;
        if end == start || (lasts < LONG && points[start..end].iter().all(|point| point.value <= noise)) {
            points[start..end.max(start + 1)].iter_mut().for_each(|point| point.value = 0.0);
        }
        start = end.max(start + 1);
    }
    let left_out = 1.0 - heat(channel) / before;
    if left_out > 0.0 {
        let which = match given {
            Some(_) => format!("readings up to {}", bar(zero)),
            None if zero > 0.0 => format!("readings up to {}, and brief ones up to {},", bar(zero), bar(noise)),
            None => format!("brief readings up to {}", bar(noise)),
        };
        notes.push(format!(
            "in {}, {which} were taken for the sensor's error, which leaves out {} % of that column's heat; {KEY} sets \
             another level, and 0 bar counts every reading",
            channel.name,
            plain(100.0 * left_out, 2)
        ));
    }
}

/// The sensor's zero and the top of its noise, from what it reads while the vehicle gains speed.
fn measure(channel: &Channel, samples: &[TraceSample], notes: &mut Vec<String>) -> [f64; 2] {
    let values = || channel.points.iter().map(|point| point.value);
    let top = values().fold(0.0, f64::max);
    let widest = WIDEST[0].min(WIDEST[1] * top);
    match channel.while_driving(samples, [0.5, 0.9]) {
        Some([usual, high]) if usual <= widest => {
            let noise = if high > usual { (3.0 * (high - usual)).max(LEAST_NOISE * top) } else { 0.0 };
            [usual, (usual + noise).max(1.5 * usual).min(widest)]
        }
        _ => {
            let lowest = values().fold(f64::INFINITY, f64::min);
            if lowest > 0.0 {
                notes.push(format!(
                    "{} never reads less than {}, so the brake is never off; if that is the sensor's zero, set {KEY}",
                    channel.name,
                    bar(lowest)
                ));
            }
            [0.0; 2]
        }
    }
}

fn bar(pressure: f64) -> String {
    format!("{} bar", plain(pressure / 1e5, 2))
}
