//! The keys of the duty.

use super::declare::*;

const SPEEDS: Range = Range(0.0, 20_000.0);
const SPEED: Kind = Kind::Quantity(&[Speed, AngularSpeed], SPEEDS, &[]);
const RATE: Kind = Kind::Quantity(&[Acceleration, AngularAcceleration], Range(1e-4, 1e6), &["max"]);
const DRIVING: Kind = quantity(&[Acceleration], 0.01, 50.0);
const SNUB: Kind = quantity(&[Speed], 0.1, 100.0);
const LIMIT: Kind = quantity(&[Distance, Acceleration, Force, Pressure, Power, Ratio], -1e9, 1e9);
const REPEAT: Kind = Kind::Count(Range::LAPS);
const PERIOD: Kind = quantity(&[Time, Frequency, Distance], 1e-8, 1e8);
const GRADE: Kind = quantity(&[Grade], -2.0, 2.0);

table!(CycleKeys {
    /// What a sweep over whole cycles calls this one.
    name: Slot = Kind::Text,
    /// Default: at rest. A trace always starts at its own first speed. An aircraft's `procedure` needs it.
    start_speed: Slot = SPEED,
    /// Of rotors and linings. Default: the air's.
    start_temperature: Slot = TEMPERATURE,
    /// How many times the steps or the trace are driven, or [`"until-settled"`](duty.md#until-settled). Default: 1.
    repeat: Slot = REPEAT,
    /// From the start of one repeat to the next: a time, a distance, or a rate such as `40/h`. The rest of it is spent holding speed on the cycle's `grade`.
    period: Slot = PERIOD,
    /// For steps without their own, and for a trace or a route that is level; uphill is positive. Default: level.
    grade: Slot = GRADE,
    /// A standard test, in place of `steps`. `brakesim list` names them.
    procedure: Slot = Kind::Text,
    /// Makes the steps a standard test of this name, which is judged by [its own rules](procedures.md).
    test: Slot = Kind::Text,
    /// A remark that is shown with every result.
    note: Slot = Kind::Text,
    /// A [file](formats.md) of speed over time, or a route, in place of `steps`.
    trace: Slot = Kind::Path,
    /// The sheet of a workbook: a name, or a number from 1. Default: the only one with a table.
    sheet: Slot = Kind::Text,
    /// The trace's speed column: a name, or a number from 1.
    speed_column: Slot = Kind::Text,
    /// The unit of that column, where the file gives none.
    speed_unit: Slot = Kind::Text,
    /// The trace's time column, or `none` to read it over distance.
    time_column: Slot = Kind::Text,
    /// The unit of that column, or `hhmmss` for a clock that is written as one number.
    time_unit: Slot = Kind::Text,
    /// The trace's grade column, or `none`.
    grade_column: Slot = Kind::Text,
    /// The unit of that column.
    grade_unit: Slot = Kind::Text,
    /// The distance column. Giving it reads the file over distance.
    distance_column: Slot = Kind::Text,
    /// The unit of that column.
    distance_unit: Slot = Kind::Text,
    /// The elevation column, or `none`.
    elevation_column: Slot = Kind::Text,
    /// The unit of that column.
    elevation_unit: Slot = Kind::Text,
    /// The standard deviation of the noise to filter out of the speed; zero for no filter, which also keeps a held speed's steps. Default: measured.
    speed_noise: Slot = quantity(&[Speed], 0.0, 5.0),
    /// The same for the elevation. Default: measured.
    elevation_noise: Slot = quantity(&[Distance], 0.0, 100.0),
    /// A longer time between rows is a parked vehicle. Default: 30 s in a log, and [longer](duty.md#gaps) in a sparse one.
    longest_gap: Slot = quantity(&[Time], 1.0, 1e9),
    /// The unit of the axles' `pressure_column`, where the file gives none.
    pressure_unit: Slot = Kind::Text,
    /// Logged pressures up to this count as zero, and higher ones in full. Default: [measured](duty.md#logged-pressures).
    pressure_dead_band: Slot = quantity(&[Pressure], 0.0, 1e7),
    /// The trace's column of the brake switch. While it is off, whatever slows the vehicle is not friction.
    brake_switch_column: Slot = Kind::Text,
    /// Makes a switch of any column, such as a pedal's position: it is on above this number, as the column writes it.
    brake_switch_threshold: Slot = quantity(&[Ratio], -1e9, 1e9),
    /// The trace's column of the motor's torque, or of its force or power at the wheels. It brakes before friction does.
    motor_column: Slot = Kind::Text,
    /// The unit of that column.
    motor_unit: Slot = Kind::Text,
    /// The motor's turns for one of the wheels. Required for a torque.
    motor_gear_ratio: Slot = quantity(&[Ratio], 0.01, 1000.0),
    /// The sign of that column while the motor brakes. Default: negative.
    motor_regenerates: Slot = Kind::Choice(&["negative", "positive"]),
    /// On a route: the driver's speed, or a cap on the file's. It turns a trace into a route. Default:
    /// the file's speeds, or 60 km/h.
    speed: Slot = quantity(&[Speed], 0.1, 400.0),
    /// Drives a route from its end to its start. It turns a trace into a route. Default: false.
    reverse: Slot = Kind::Flag,
    /// On a route: how the driver gains speed, power allowing. Default: 1 m/s² (illustrative).
    acceleration: Slot = DRIVING,
    /// On a route: how the driver slows. Default: 1.5 m/s² (illustrative).
    deceleration: Slot = DRIVING,
    /// On a route with coordinates: the sideways acceleration that the driver accepts. Default: bends are ignored.
    cornering: Slot = DRIVING,
    /// On a route's descents: brakes by this much speed and rolls free in turn. Default: steady braking.
    snub: Slot = SNUB,
    /// Each is a `brake_to`, an `accelerate_to`, a `hold`, a `cool_to`, or a block with `steps` of its own.
    steps: List<StepKeys> = Kind::List(StepKeys::keys),
    /// What named steps must achieve. Each counts in the verdict.
    criteria: List<CriterionKeys> = Kind::List(CriterionKeys::keys),
});

table!(StepKeys {
    /// Brakes to this speed, or to a percentage of the present one. It takes a rate (the next two keys),
    /// an effort (the four after), or a rate with that effort as its cap. A `[spring]` brake needs neither.
    brake_to: Slot = Kind::Quantity(&[Speed, AngularSpeed, Ratio], SPEEDS, &[]),
    /// The vehicle's total, with drag and grade; `max` is as hard as pedal and tyres allow.
    deceleration: Slot = RATE,
    /// How long the change of speed is to take, in place of `deceleration` or `acceleration`.
    time: Slot = quantity(&[Time], 1e-3, 1e6),
    /// A fixed force on the pedal or lever.
    pedal_force: Slot = quantity(&[Force], 1e-3, 1e7),
    /// A fixed hydraulic or air pressure.
    line_pressure: Slot = quantity(&[Pressure], 1.0, 1e9),
    /// A fixed effort, given as the torque of all brakes together with cold linings.
    torque: Slot = quantity(&[Torque], 1e-4, 1e9),
    /// The mean effort of the first step of this name.
    effort_of: Slot = Kind::Text,
    /// Brakes this axle alone: its name, `first` or `last`.
    axle: Slot = Kind::Text,
    /// Names a stop or a hold, for `effort_of` and for criteria.
    name: Slot = Kind::Text,
    /// Accelerates to this speed, or to the cycle's `start` speed.
    accelerate_to: Slot = Kind::Quantity(&[Speed, AngularSpeed], SPEEDS, &["start"]),
    /// The vehicle's total; `max` is at full power.
    acceleration: Slot = RATE,
    /// Caps `accelerate_to` at this part of the vehicle's top speed.
    of_top_speed: Slot = quantity(&[Ratio], 0.01, 1.0),
    /// A vehicle that cannot reach `accelerate_to` stays this far under its top speed.
    under_top_speed: Slot = quantity(&[Speed], 0.0, 100.0),
    /// The speed of such a vehicle is rounded down to a multiple of this.
    in_multiples_of: Slot = quantity(&[Speed], 0.1, 100.0),
    /// Holds the speed for a time, a distance or a number of `rev`, braking if the grade calls for it.
    hold: Slot = quantity(&[Time, Distance, Angle], 0.0, 1e8),
    /// In a `hold` over a distance: brakes by this much speed, at `deceleration`, and rolls free in turn.
    snub: Slot = SNUB,
    /// Holds the speed until every brake's thermocouple, or else its lining's surface, is down to this temperature.
    cool_to: Slot = TEMPERATURE,
    /// Uphill is positive. Default: that of the block around the step.
    grade: Slot = GRADE,
    /// Whether the engine, retarder or motor brakes too, or `only` they do, without limit. Default:
    /// off at a fixed or full effort, only while a machine accelerates, and otherwise on.
    auxiliary: Slot = Kind::Choice(&["on", "off", "only"]),
    /// How many times a block is driven. Default: 1.
    repeat: Slot = REPEAT,
    /// From the start of one repeat of a block to the next. The rest of it is spent holding speed on the block's `grade`.
    period: Slot = PERIOD,
    /// The name of a criterion. The block is left out if the steps so far meet it.
    unless: Slot = Kind::Text,
    /// Labels the charts, from this step until the next that has a phase.
    phase: Slot = Kind::Text,
    /// The steps of a block.
    steps: List<StepKeys> = Kind::List(StepKeys::keys),
});

impl StepKeys {
    /// The keys that belong to some kinds of step only.
    pub fn details(&self) -> [&Slot; 17] {
        let Self { deceleration, time, pedal_force, line_pressure, torque, effort_of, axle, name, .. } = self;
        let Self { acceleration, of_top_speed, under_top_speed, in_multiples_of, .. } = self;
        let Self { snub, auxiliary, repeat, period, unless, .. } = self;
        [
            deceleration,
            time,
            pedal_force,
            line_pressure,
            torque,
            effort_of,
            axle,
            name,
            acceleration,
            of_top_speed,
            under_top_speed,
            in_multiples_of,
            snub,
            auxiliary,
            repeat,
            period,
            unless,
        ]
    }
}

table!(CriterionKeys {
    /// As results show it. Required.
    name: Slot = Kind::Text,
    /// Where the rule comes from.
    paragraph: Slot = Kind::Text,
    /// The name of the steps that are judged, or several names separated by commas. Required.
    step: Slot = Kind::Text,
    /// Which of them must meet it. Default: every.
    which: Slot = Kind::Choice(&["every", "best", "first", "last"]),
    /// The name of an earlier criterion. If any of the steps meet its limit, only they are judged.
    among: Slot = Kind::Text,
    /// The deceleration is the mean fully developed one; the held one is the step's own rate, unless pedal or
    /// tyres limited it. Force and pressure are the peak; power is the mean in the hardest-worked brake. Required.
    measure: Slot =
        Kind::Choice(&["distance", "deceleration", "held-deceleration", "pedal-force", "line-pressure", "power"]),
    /// The greatest value allowed. With `of`: a percentage of that step's value, or an amount above it.
    at_most: Slot = LIMIT,
    /// The least value allowed, in the same way.
    at_least: Slot = LIMIT,
    /// A second limit, written in the same way. The easier of the two counts.
    or: Slot = LIMIT,
    /// The name of the step that the limit is relative to; the mean, if several have it.
    of: Slot = Kind::Text,
    /// Adds v·t to a limit on distance, for the stop's starting speed v.
    reaction_time: Slot = quantity(&[Time], -10.0, 10.0),
    /// Adds v²/(2a) to a limit on distance.
    mean_deceleration: Slot = DRIVING,
});
