//! Seeded scenarios, from a bicycle's discs to a mining truck's drums.

use std::fmt::Write;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use tempfile::NamedTempFile;

/// A kind of quantity: its SI unit, a US one, and how many of the first make the second (NIST SP 811).
type Units = (&'static str, &'static str, f64);
const MASS: Units = ("kg", "lb", 0.453_592_37);
const LENGTH: Units = ("m", "in", 0.0254);
const DISTANCE: Units = ("m", "mi", 1609.344);
const AREA: Units = ("m^2", "ft^2", 0.092_903_04);
const SPEED: Units = ("m/s", "mph", 0.447_04);
const ACCELERATION: Units = ("m/s^2", "ft/s^2", 0.3048);
const FORCE: Units = ("N", "lbf", 4.448_221_615_260_5);
const POWER: Units = ("W", "hp", 745.699_871_582_270_2);
const ENERGY: Units = ("J", "Btu", 1_055.055_852_62);
const TIME: Units = ("s", "min", 60.0);
const DENSITY: Units = ("kg/m^3", "lb/ft^3", 16.018_463_373_960_14);
const SPECIFIC_HEAT: Units = ("J/(kg*K)", "Btu/(lb*degF)", 4186.8);
const CONDUCTIVITY: Units = ("W/(m*K)", "Btu/(h*ft*degF)", 1.730_734_666_371_391);
const HEAT_TRANSFER: Units = ("W/(m^2*K)", "Btu/(h*ft^2*degF)", 5.678_263_341_113_488);

/// Each kind after the first adds a chance of an engine, its braking, altitude, a battery and a trailer.
#[derive(Clone, Copy, PartialEq)]
pub enum Duty {
    PlainSteps,
    Steps,
    Trace,
    Route,
}

pub struct Random {
    rng: TestRng,
    /// For the rarer features, so that drawing them leaves the rest of a seed as it is.
    spare: TestRng,
    us: bool,
    pub air_c: f64,
    pub toml: String,
    duty: Duty,
    /// A speed that the engine is sure to reach.
    reachable: f64,
    /// The file that `toml` names, and its length.
    pub road: Option<(NamedTempFile, f64)>,
}

macro_rules! put {
    ($self:ident, $($format:tt)*) => {{
        let line = format!($($format)*);
        writeln!($self.toml, "{line}").unwrap();
    }};
}

impl Random {
    /// The same seed gives the same vehicle in either system of units.
    pub fn scenario(seed: u64, us: bool) -> Self {
        Self::on(Duty::PlainSteps, seed, us)
    }

    fn new(duty: Duty, seed: u64, us: bool) -> Self {
        let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
        let spare = TestRng::from_seed(RngAlgorithm::ChaCha, &(!seed).to_le_bytes().repeat(4));
        Self { rng, spare, us, air_c: 0.0, toml: String::new(), duty, reachable: f64::INFINITY, road: None }
    }

    pub fn on(duty: Duty, seed: u64, us: bool) -> Self {
        let mut random = Self::new(duty, seed, us);
        random.vehicle();
        random
    }

    /// A flywheel or a hoist, with one brake.
    pub fn machine(seed: u64) -> Self {
        let mut random = Self::new(Duty::PlainSteps, seed, false);
        let (load, top) = (random.spread(100.0, 30_000.0), random.between(30.0, 150.0));
        random.air_c = random.between(-30.0, 45.0);
        put!(random, "model.thermal = \"{}\"", if random.chance(0.2) { "lumped" } else { "layered" });
        put!(random, "environment.temperature = {}", random.degrees(random.air_c));
        put!(random, "machine.inertia = '{} kg*m^2'", 0.04 * load);
        random.rarely(0.3, |random| {
            let point = |part: f64| format!("['{} rad/s', '{} N*m']", part * top, random.between(0.0, 1.0) * load);
            let points = [0.1, 0.5, 0.8].map(point).join(", ");
            put!(random, "machine.{}_torque = [{points}]", if random.chance(0.5) { "driving" } else { "resisting" });
        });
        random.brake(load, false);
        put!(random, "[cycle]\nstart_speed = '{top} rad/s'\nrepeat = {}\nsteps = [", random.spread(1.0, 30.0).floor());
        let to = if random.chance(0.6) { 0.0 } else { top * random.between(0.1, 0.9) };
        put!(random, "{{ brake_to = '{to} rad/s', deceleration = '{} rad/s^2' }},", random.spread(2.0, 2000.0));
        put!(random, "{{ hold = {} }},", random.any(1.0, 300.0, TIME));
        put!(random, "{{ accelerate_to = 'start', acceleration = '{} rad/s^2' }},\n]", random.spread(2.0, 100.0));
        random
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.rng.random_range(low..high)
    }

    fn spread(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }

    /// Now and then, draws something from the spare numbers.
    fn rarely(&mut self, probability: f64, draw: impl FnOnce(&mut Self)) {
        std::mem::swap(&mut self.rng, &mut self.spare);
        if self.chance(probability) {
            draw(self);
        }
        std::mem::swap(&mut self.rng, &mut self.spare);
    }

    fn quantity(&self, value: f64, (si, us, factor): Units) -> String {
        if self.us { format!("\"{} {us}\"", value / factor) } else { format!("\"{value} {si}\"") }
    }

    fn any(&mut self, low: f64, high: f64, units: Units) -> String {
        let value = self.spread(low, high);
        self.quantity(value, units)
    }

    fn degrees(&self, celsius: f64) -> String {
        if self.us { format!("\"{} degF\"", celsius * 1.8 + 32.0) } else { format!("\"{celsius} degC\"") }
    }

    fn vehicle(&mut self) {
        let (mass, axles) = (self.spread(100.0, 100_000.0), self.between(1.0, 3.5) as usize);
        let wheel = 0.3 * (mass / 1500.0).powf(0.15);
        self.air_c = self.between(-30.0, 45.0);
        put!(self, "model.thermal = \"{}\"", if self.chance(0.2) { "lumped" } else { "layered" });
        put!(self, "[vehicle]\nmass = {}\nwheel_radius = {}", self.quantity(mass, MASS), self.quantity(wheel, LENGTH));
        put!(self, "drag_area = {}\nrolling_resistance = {}", self.any(0.2, 3.0, AREA), self.between(0.0, 0.02));
        if self.chance(0.3) {
            put!(self, "retarder_power = {}", self.any(0.5 * mass, 20.0 * mass, POWER));
        }
        if self.chance(0.4) {
            put!(self, "brake_response_time = {}", self.any(0.02, 0.8, TIME));
        }
        let loads = self.chance(0.3);
        if loads {
            put!(self, "wheelbase = {}\ncg_height = {}", self.any(2.0, 5.0, LENGTH), self.any(0.3, 1.2, LENGTH));
        }
        self.rarely(0.15, |random| {
            put!(random, "downforce_area = {}", random.any(0.1, (0.01 * mass).min(10.0), AREA));
            if loads {
                put!(random, "downforce_balance = {}", random.between(0.2, 0.7));
            }
        });
        if self.duty != Duty::PlainSteps {
            self.drivetrain(mass, wheel);
        }
        put!(self, "[environment]\ntemperature = {}\nadhesion = {}", self.degrees(self.air_c), self.between(0.4, 1.5));
        if self.duty != Duty::PlainSteps {
            put!(self, "altitude = {}", self.any(1.0, 5000.0, DISTANCE));
        }
        let pedal = self.chance(0.5);
        if pedal {
            let boost = self.spread(1.0, 6.0) * (mass / 1500.0).powf(0.8);
            put!(self, "[pedal]\nratio = 4\nboost = {boost}\nmaster_diameter = {}", self.quantity(0.022, LENGTH));
            self.rarely(if axles > 1 { 0.3 } else { 0.0 }, |random| {
                if random.chance(0.5) {
                    put!(random, "balance = {}", random.between(0.4, 0.7));
                    put!(random, "rear_master_diameter = {}", random.any(0.014, 0.022, LENGTH));
                } else {
                    put!(random, "[lever]\nratio = {}\nmax_force = {}", 5.0 * boost, random.any(150.0, 400.0, FORCE));
                    put!(random, "master_diameter = {}", random.any(0.012, 0.02, LENGTH));
                }
            });
        }
        for axle in 0..axles {
            put!(self, "[axles.a{axle}]");
            if !pedal {
                put!(self, "share = {}", self.between(0.2, 1.0));
            }
            if loads {
                put!(self, "load = {}", self.between(0.3, 0.7));
            }
            self.brake(mass / axles as f64, pedal);
        }
        self.rarely(if self.duty == Duty::PlainSteps { 0.0 } else { 0.3 }, |random| random.trailer(mass));
        put!(self, "[limits]\nlining_temperature = {}", {
            let limit = self.between(100.0, 400.0);
            self.degrees(limit)
        });
        if matches!(self.duty, Duty::Trace | Duty::Route) { self.road() } else { self.cycle(pedal) }
    }

    fn trailer(&mut self, towing: f64) {
        let mass = towing * self.between(0.2, 1.0);
        put!(self, "[trailer]\nmass = {}", self.quantity(mass, MASS));
        if self.chance(0.8) {
            put!(self, "gain = {}\nthreshold = {}", self.spread(2.0, 10.0), self.between(0.02, 0.04));
            put!(self, "[axles.towed]\non_trailer = true");
            self.brake(mass, false);
        }
    }

    fn drivetrain(&mut self, mass: f64, wheel: f64) {
        if self.chance(0.6) {
            let power = self.spread(3.0 * mass, 200.0 * mass);
            put!(self, "max_power = {}", self.quantity(power, POWER));
            // Half of the power each for the greatest drag and the greatest rolling resistance.
            self.reachable = 0.95 * (power / 4.4).cbrt().min(power / (0.4 * mass));
        }
        if self.chance(0.5) {
            let (low, high) = (self.any(1.0, 8.0, SPEED), self.any(10.0, 40.0, SPEED));
            put!(self, "engine_braking = [[{low}, '0 W'], [{high}, {}]]", self.any(mass, 30.0 * mass, POWER));
        }
        if self.chance(0.6) {
            put!(self, "[regeneration]\nmax_power = {}", self.any(2.0 * mass, 60.0 * mass, POWER));
            put!(self, "low_speed = {}", self.any(0.5, 8.0, SPEED));
            self.rarely(0.4, |random| {
                put!(random, "axle = '{}'", if random.chance(0.5) { "first" } else { "last" });
                put!(random, "strategy = '{}'", if random.chance(0.5) { "keep-balance" } else { "motor-first" });
            });
            if self.chance(0.7) {
                put!(self, "max_torque = '{} N*m'", self.spread(0.3, 4.0) * mass * wheel);
            }
            if self.chance(0.7) {
                put!(self, "capacity = {}", self.any(50.0 * mass, 5000.0 * mass, ENERGY));
                put!(self, "start_charge = {}", self.between(0.0, 1.5).min(1.0));
            }
        }
    }

    /// A file of speed and grade, with halts, and with rows from a second to a minute apart.
    fn road(&mut self) {
        let (top, steepest) = (self.between(8.0, 40.0), self.spread(1.0, 14.0));
        let (mut time, mut length, mut speed, mut grade) = (0.0, 0.0, self.between(1.0, top), 0.0);
        let mut rows = format!("time (s),speed (m/s),grade (%)\n0,{speed},0\n");
        for _ in 0..self.spread(2.0, 30.0) as u32 {
            let step = self.spread(1.0, 60.0).round();
            let aim = if self.chance(0.3) { speed } else { self.between(-0.3 * top, top).max(0.0) };
            let next = aim.clamp(speed - 3.0 * step, speed + 2.0 * step);
            if self.chance(0.4) {
                grade = self.between(-steepest, steepest);
            }
            (time, length, speed) = (time + step, length + step * (speed + next) / 2.0, next);
            writeln!(rows, "{time},{speed},{grade}").unwrap();
        }
        let (file, laps) = (NamedTempFile::with_suffix(".csv").unwrap(), self.spread(1.0, 4.0).floor());
        std::fs::write(&file, rows).unwrap();
        put!(
            self,
            "[cycle]\ntrace = {}\ngrade_unit = '%'\nlongest_gap = '1 h'\nrepeat = {laps}",
            toml::Value::from(file.path().to_str().unwrap())
        );
        self.road = Some((file, laps * length));
        if self.duty == Duty::Route {
            put!(self, "speed = {}\nreverse = {}", self.any(0.5 * top, 2.0 * top, SPEED), self.chance(0.3));
            put!(self, "acceleration = {}", self.any(0.3, 5.0, ACCELERATION));
            put!(self, "deceleration = {}", self.any(0.3, 8.0, ACCELERATION));
            if self.chance(0.4) {
                put!(self, "snub = {}", self.any(1.0, 6.0, SPEED));
            }
        }
    }

    fn brake(&mut self, load: f64, pedal: bool) {
        let diameter = 0.26 * (load / 750.0).powf(0.33) * self.between(0.8, 1.2);
        let swept = if self.chance(0.5) {
            let width = diameter * self.between(0.12, 0.4);
            let arrangement = if self.chance(0.5) { "leading-trailing" } else { "twin-leading" };
            put!(self, "brake.kind = \"drum\"\nbrake.arrangement = \"{arrangement}\"");
            put!(
                self,
                "brake.diameter = {}\nbrake.width = {}",
                self.quantity(diameter, LENGTH),
                self.quantity(width, LENGTH)
            );
            3.0 * diameter * width
        } else {
            put!(self, "brake.kind = \"disc\"\nbrake.pad_angle = \"{} deg\"", self.spread(30.0, 360.0));
            put!(self, "brake.outer_diameter = {}", self.quantity(diameter, LENGTH));
            put!(self, "brake.inner_diameter = {}", self.quantity(0.6 * diameter, LENGTH));
            diameter * diameter
        };
        if pedal {
            put!(self, "brake.piston_diameter = {}", self.any(0.025, 0.055, LENGTH));
            if self.chance(0.3) {
                put!(self, "brake.push_out_pressure = \"{} bar\"", self.between(0.5, 5.0));
                put!(
                    self,
                    "brake.valve_knee = \"{} bar\"\nbrake.valve_slope = {}",
                    self.between(10.0, 60.0),
                    self.between(0.2, 0.9)
                );
            }
        }
        let (mass, density) = (self.spread(0.003 * load, 0.03 * load), self.spread(2700.0, 7900.0));
        let lining = self.spread(0.002, 0.03);
        put!(self, "rotor.mass = {}\nrotor.density = {}", self.quantity(mass, MASS), self.quantity(density, DENSITY));
        put!(self, "lining.thickness = {}", self.quantity(lining, LENGTH));
        self.property("rotor.specific_heat", [400.0, 900.0], SPECIFIC_HEAT, [1.0, 1.35]);
        self.property("rotor.conductivity", [15.0, 170.0], CONDUCTIVITY, [0.7, 1.1]);
        self.property("lining.specific_heat", [600.0, 1500.0], SPECIFIC_HEAT, [0.9, 1.35]);
        self.property("lining.conductivity", [0.3, 30.0], CONDUCTIVITY, [0.7, 1.3]);
        self.parts(mass, mass / (density * swept), lining);
        put!(self, "lining.contact_conductance = {}", self.any(200.0, 50_000.0, HEAT_TRANSFER));
        put!(self, "lining.gap_conductance = {}", self.any(10.0, 1000.0, HEAT_TRANSFER));
        put!(self, "lining.back_coefficient = {}", self.any(5.0, 500.0, HEAT_TRANSFER));
        let (knee, fade) = (self.between(100.0, 350.0), self.between(60.0, 300.0));
        let [cold, warm, hot] = [20.0, knee, knee + fade].map(|celsius| self.degrees(celsius));
        let friction = [self.between(0.25, 0.45), self.between(0.3, 0.5), self.between(0.12, 0.35)];
        put!(
            self,
            "lining.friction = [[{cold}, {}], [{warm}, {}], [{hot}, {}]]",
            friction[0],
            friction[1],
            friction[2]
        );
        put!(self, "lining.wear_rate = [[{cold}, \"25 mm3/MJ\"], [{warm}, \"45 mm3/MJ\"], [{hot}, \"400 mm3/MJ\"]]");
        put!(
            self,
            "cooling.area = {}\ncooling.emissivity = {}",
            self.any(swept, 8.0 * swept, AREA),
            self.between(0.0, 1.0)
        );
    }

    /// One value or, as often, a curve that changes by one of `factors` from each point to the next.
    fn property(&mut self, key: &str, [low, high]: [f64; 2], units: Units, factors: [f64; 2]) {
        let (mut celsius, mut value, mut points) = (20.0, self.spread(low, high), Vec::new());
        for _ in 0..if self.chance(0.5) { 1 } else { self.between(2.0, 5.0) as u32 } {
            points.push(format!("[{}, {}]", self.degrees(celsius), self.quantity(value, units)));
            (celsius, value) = (celsius + self.between(100.0, 300.0), value * self.between(factors[0], factors[1]));
        }
        put!(self, "{key} = [{}]", points.join(", "));
    }

    /// A hub, a caliper and a thermocouple, each as often as not, and now and then a brake's vices.
    fn parts(&mut self, mass: f64, mut wall: f64, lining: f64) {
        if self.chance(0.5) {
            wall *= self.between(0.4, 0.9);
            put!(self, "rotor.wall_thickness = {}", self.quantity(wall, LENGTH));
            put!(self, "rotor.hub_conductance = '{} W/K'", self.spread(0.1 * mass, 30.0 * mass));
        }
        if self.chance(0.5) && self.toml.contains("layered") {
            put!(self, "caliper.mass = {}", self.any(0.05 * mass, mass, MASS));
            if self.chance(0.3) {
                put!(self, "caliper.fluid = 'dot4'");
            }
        }
        if self.chance(0.5) {
            let (place, thickness) = if self.chance(0.6) { ("lining", lining) } else { ("rotor", wall) };
            let lag = if self.chance(0.3) { String::new() } else { format!(", lag = '{} s'", self.spread(0.05, 10.0)) };
            let depth = self.any(0.02 * thickness, 0.9 * thickness, LENGTH);
            put!(self, "thermocouple = {{ place = '{place}', depth = {depth}{lag} }}");
        }
        if self.chance(0.1) {
            put!(self, "lining.pressure_factor = [['0.5 MPa', 1.1], ['5 MPa', 0.8]]");
            put!(self, "lining.speed_factor = [['1 m/s', 1.1], ['20 m/s', 0.9]]");
        }
        if self.chance(0.1) && self.duty == Duty::PlainSteps {
            put!(self, "brake.drag_torque = '{} N*m'", self.spread(0.02 * mass, 0.5 * mass));
        }
    }

    fn cycle(&mut self, pedal: bool) {
        let top = self.between(8.0, 45.0).min(self.reachable);
        let start = self.air_c + if self.chance(0.5) { 0.01 } else { self.between(0.0, 250.0) };
        put!(self, "[cycle]\nstart_speed = {}\nstart_temperature = {}", self.quantity(top, SPEED), self.degrees(start));
        put!(self, "repeat = {}", self.spread(1.0, 12.0).floor());
        if self.chance(0.4) {
            put!(self, "period = {}", self.any(20.0, 200.0, TIME));
        }
        put!(self, "steps = [");
        if self.chance(0.35) {
            put!(
                self,
                "{{ hold = {}, grade = \"{} %\" }},",
                self.any(100.0, 3000.0, DISTANCE),
                self.between(-12.0, -1.0)
            );
        }
        let to = if self.chance(0.6) { 0.0 } else { top * self.between(0.1, 0.9) };
        let how = match pedal && self.chance(0.5) {
            true => format!("pedal_force = {}", self.any(80.0, 600.0, FORCE)),
            false => format!("deceleration = {}", self.any(0.4, 12.0, ACCELERATION)),
        };
        let grade = if self.chance(0.3) { self.between(-10.0, 10.0) } else { 0.0 };
        put!(self, "{{ brake_to = {}, {how}, grade = \"{grade} %\" }},", self.quantity(to, SPEED));
        if self.chance(0.5) {
            put!(self, "{{ hold = {}, grade = \"{grade} %\" }},", self.any(1.0, 300.0, TIME));
        }
        put!(self, "{{ accelerate_to = \"start\", acceleration = {} }},\n]", self.any(0.5, 5.0, ACCELERATION));
    }
}
