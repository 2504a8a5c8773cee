//! The unit names that are understood.

use std::f64::consts::PI;

use super::GRAVITY;
use super::dimension::Powers;

const POUND: f64 = 0.453_592_37;
const POUND_FORCE: f64 = POUND * GRAVITY;
const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const MILE: f64 = 1609.344;
const US_GALLON: f64 = 231.0 * INCH * INCH * INCH;
const RANKINE: f64 = 5.0 / 9.0;

const RATIO: Powers = [0; 5];
const MASS: Powers = [1, 0, 0, 0, 0];
const LENGTH: Powers = [0, 1, 0, 0, 0];
const VOLUME: Powers = [0, 3, 0, 0, 0];
const FLOW: Powers = [0, 3, -1, 0, 0];
const TIME: Powers = [0, 0, 1, 0, 0];
const TEMPERATURE: Powers = [0, 0, 0, 1, 0];
const ANGLE: Powers = [0, 0, 0, 0, 1];
const SPEED: Powers = [0, 1, -1, 0, 0];
const FORCE: Powers = [1, 1, -2, 0, 0];
const ENERGY: Powers = [1, 2, -2, 0, 0];
const POWER: Powers = [1, 2, -3, 0, 0];
const PRESSURE: Powers = [1, -1, -2, 0, 0];

/// Lower-case names, size in SI, and powers. No two sizes share both a name and their powers, so
/// letter case never matters, and the key's dimension settles `lb` (mass or force) and `g`.
pub(super) const SYMBOLS: &[(&[&str], f64, Powers)] = &[
    (&["%", "percent", "pct"], 0.01, RATIO),
    (&["‰", "permille"], 0.001, RATIO),
    (&["kg", "kgs", "kilogram", "kilograms"], 1.0, MASS),
    (&["g", "gram", "grams"], 1e-3, MASS),
    (&["t", "tonne", "tonnes"], 1e3, MASS),
    (&["lb", "lbs", "lbm", "pound", "pounds"], POUND, MASS),
    (&["oz"], POUND / 16.0, MASS),
    (&["slug", "slugs"], POUND_FORCE / FOOT, MASS),
    (&["m", "metre", "metres", "meter", "meters"], 1.0, LENGTH),
    (&["mm", "millimetre", "millimetres", "millimeter", "millimeters"], 1e-3, LENGTH),
    (&["cm"], 1e-2, LENGTH),
    (&["um", "µm", "μm"], 1e-6, LENGTH),
    (&["km", "kilometre", "kilometres", "kilometer", "kilometers"], 1e3, LENGTH),
    (&["in", "inch", "inches", "\"", "″"], INCH, LENGTH),
    (&["ft", "foot", "feet"], FOOT, LENGTH),
    (&["yd", "yard", "yards"], 3.0 * FOOT, LENGTH),
    (&["mi", "mile", "miles"], MILE, LENGTH),
    (&["l", "litre", "litres", "liter", "liters"], 1e-3, VOLUME),
    (&["gal", "gallon", "gallons"], US_GALLON, VOLUME),
    (&["lpm"], 1e-3 / 60.0, FLOW),
    (&["gpm"], US_GALLON / 60.0, FLOW),
    (&["s", "sec", "secs", "second", "seconds"], 1.0, TIME),
    (&["ms", "msec", "millisecond", "milliseconds"], 1e-3, TIME),
    (&["min", "mins", "minute", "minutes"], 60.0, TIME),
    (&["h", "hr", "hrs", "hour", "hours"], 3600.0, TIME),
    (&["day", "days"], 86_400.0, TIME),
    (&["kph", "kmh", "kmph"], 1.0 / 3.6, SPEED),
    (&["mph"], MILE / 3600.0, SPEED),
    (&["mps"], 1.0, SPEED),
    (&["fps"], FOOT, SPEED),
    (&["fpm"], FOOT / 60.0, SPEED),
    (&["kt", "kts", "knot", "knots"], 1852.0 / 3600.0, SPEED),
    (&["g"], GRAVITY, [0, 1, -2, 0, 0]),
    (&["rad", "radian", "radians"], 1.0, ANGLE),
    (&["deg", "degree", "degrees", "°"], PI / 180.0, ANGLE),
    (&["rev", "revs", "turn", "turns"], 2.0 * PI, ANGLE),
    (&["rpm"], PI / 30.0, [0, 0, -1, 0, 1]),
    (&["n", "newton", "newtons"], 1.0, FORCE),
    (&["dan"], 10.0, FORCE),
    (&["kn"], 1e3, FORCE),
    (&["kgf"], GRAVITY, FORCE),
    (&["lbf", "lb", "lbs", "pound", "pounds"], POUND_FORCE, FORCE),
    (&["kip", "kips"], 1e3 * POUND_FORCE, FORCE),
    (&["j", "joule", "joules"], 1.0, ENERGY),
    (&["kj"], 1e3, ENERGY),
    (&["mj"], 1e6, ENERGY),
    (&["gj"], 1e9, ENERGY),
    (&["btu"], 1_055.055_852_62, ENERGY),
    (&["w", "watt", "watts"], 1.0, POWER),
    (&["kw"], 1e3, POWER),
    (&["mw"], 1e6, POWER),
    (&["hp", "bhp"], 550.0 * FOOT * POUND_FORCE, POWER),
    (&["ps"], 75.0 * GRAVITY, POWER),
    (&["pa"], 1.0, PRESSURE),
    (&["kpa"], 1e3, PRESSURE),
    (&["mpa"], 1e6, PRESSURE),
    (&["gpa"], 1e9, PRESSURE),
    (&["bar"], 1e5, PRESSURE),
    (&["psi"], POUND_FORCE / (INCH * INCH), PRESSURE),
    (&["ksi"], 1e3 * POUND_FORCE / (INCH * INCH), PRESSURE),
    (KELVIN, 1.0, TEMPERATURE),
    (CELSIUS, 1.0, TEMPERATURE),
    (FAHRENHEIT, RANKINE, TEMPERATURE),
    (DEGREES_RANKINE, RANKINE, TEMPERATURE),
];

const KELVIN: &[&str] = &["k", "°k", "degk", "kelvin"];
const CELSIUS: &[&str] = &["c", "°c", "degc", "℃", "celsius"];
const FAHRENHEIT: &[&str] = &["f", "°f", "degf", "℉", "fahrenheit"];
const DEGREES_RANKINE: &[&str] = &["°r", "degr", "rankine"];

/// Temperature scales: names, size of a degree, and the scale's zero in kelvin.
pub(super) const SCALES: &[(&[&str], f64, f64)] = &[
    (KELVIN, 1.0, 0.0),
    (CELSIUS, 1.0, super::ZERO_CELSIUS),
    (FAHRENHEIT, RANKINE, 459.67 * RANKINE),
    (DEGREES_RANKINE, RANKINE, 0.0),
];
