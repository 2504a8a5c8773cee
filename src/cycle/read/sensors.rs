//! What kind of speed a name stands for, and a vehicle's speed from its wheels'.

use super::columns::Series;
use super::names::mentions;

/// In the order in which they are trusted as the vehicle's speed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sensor {
    Vehicle,
    Ground,
    Corrected,
    Plain,
    Satellite,
    /// Worked out from other channels.
    Derived,
    /// Of the driven wheels, which spin.
    Drive,
    Wheel,
    /// Asked for, and perhaps not driven.
    Demand,
    /// A component, or the speed of something else.
    Other,
}

/// The first that a name mentions holds, so "vehicle speed (GPS)" is a satellite's.
const WORDS: [(Sensor, &str); 11] = [
    (
        Sensor::Other,
        "north east down y z vy vz veln vele veld lead leader preceding trailer dig pump turbo input output",
    ),
    (Sensor::Demand, "set setpoint target cruise desired demand demanded command commanded cmd request requested req"),
    (Sensor::Demand, "soll sollgeschwindigkeit consigne cible objetivo advised recommended scheduled"),
    (Sensor::Satellite, "gps gnss gpsspeed sog over"),
    (Sensor::Derived, "calc calculated derived estimated filtered smoothed displayed indicated speedometer"),
    (Sensor::Wheel, "fl fr rl rr lf rf lr vl vr hl hr front rear left right"),
    (Sensor::Vehicle, "vehicle veh vehiclespeed vss obd ego actual ist istgeschwindigkeit fahrzeuggeschwindigkeit"),
    (Sensor::Wheel, "wheel wheels whl wheelspeed wss rad radgeschwindigkeit roue rueda"),
    (Sensor::Ground, "ground groundspeed"),
    (Sensor::Corrected, "corr corrected"),
    (Sensor::Drive, "drive driven"),
];

impl Sensor {
    pub fn of(name: &str) -> Self {
        // Units are no clue: the "hr" of "km hr" is no rear wheel.
        let name = name.replace("km hr", "").replace("km_hr", "");
        WORDS.iter().find(|(_, words)| mentions(&name, words)).map_or(Self::Plain, |(sensor, _)| *sensor)
    }
}

/// The second fastest of three or more wheels, or the faster of two: braked wheels slip and lock, so slow ones
/// understate the speed, and one alone may spin or stick. None if the wheels are seldom read together.
pub(super) fn of_wheels(wheels: &[Series]) -> Option<Series> {
    let first = wheels.first()?;
    let speed = |row: usize| {
        let (mut fastest, mut second) = (f64::MIN, f64::MIN);
        for wheel in wheels {
            let speed = wheel.values[row]?;
            (fastest, second) = (fastest.max(speed), second.max(fastest.min(speed)));
        }
        Some(if wheels.len() > 2 { second } else { fastest })
    };
    let speeds = Series { column: first.column, values: (0..first.values.len()).map(speed).collect() };
    wheels.iter().all(|wheel| speeds.readings() * 10 >= wheel.readings() * 9).then_some(speeds)
}
