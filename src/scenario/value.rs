//! What a key may hold, and the reading of one value.

use super::document::{Data, Node, quoted};
use crate::input::{InputError, nearest};
use crate::units::{Curve, Dimension, Quantity, plain};

const MOST_CURVE_POINTS: usize = 1000;
const UNTIL_SETTLED: &str = "until-settled";

/// One key of the scenario format.
#[derive(Debug)]
pub(crate) struct Key {
    pub name: &'static str,
    pub doc: &'static str,
    pub kind: Kind,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Kind {
    /// A quantity of any of these dimensions, or one of these words.
    Quantity(&'static [Dimension], Range, &'static [&'static str]),
    Count(Range),
    /// One value, or a list of pairs whose first is of any of the dimensions `over`.
    Curve {
        over: &'static [Dimension],
        of: Dimension,
        range: Range,
    },
    Choice(&'static [&'static str]),
    Flag,
    Text,
    Path,
    /// The name of a preset, or a path.
    Material,
    Table(fn() -> &'static [Key]),
    /// Tables under names that the user chooses.
    Named(fn() -> &'static [Key]),
    List(fn() -> &'static [Key]),
}

/// The possible values, in SI. The bounds are far outside real use, and keep the arithmetic finite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Range(pub f64, pub f64);

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    Number(f64, Dimension),
    /// With the dimension that it runs over, unless it is one value.
    Curve(Curve, Option<Dimension>),
    Word(&'static str),
    Text(String),
}

impl Kind {
    pub fn read(&self, node: &Node) -> Result<Value, InputError> {
        let value = match (*self, &node.data) {
            (Self::Curve { over, of, range }, Data::List(points)) => read_curve(points, over, of, range),
            (_, Data::List(_) | Data::Table(_)) => Err(InputError::new("this takes one value, not a list or a table")
                .fix(format!("write {}; values to try go under [sweep]", self.example()))),
            (Self::Quantity(_, _, words), Data::Text(text)) if word_of(text, words).is_some() => {
                choose(text, words.iter().copied()).map(Value::Word)
            }
            (Self::Count(Range::LAPS), Data::Text(text)) if text.trim_start().starts_with(char::is_alphabetic) => {
                let fix = format!("write a whole number, or \"{UNTIL_SETTLED}\"");
                choose(text, [UNTIL_SETTLED]).map(Value::Word).map_err(|error| error.fix(fix))
            }
            (Self::Choice(words), _) => choose(&node.text(), words.iter().copied()).map(Value::Word),
            (Self::Flag, _) => choose(&node.text(), ["true", "false"]).map(Value::Word),
            (Self::Text | Self::Path | Self::Material, _) => Ok(Value::Text(node.text())),
            _ => self.quantity(node).and_then(|quantity| self.value_of(&quantity)),
        };
        value.map_err(|error| error.at(&node.place))
    }

    /// Whether this value of the key is a path. No preset has a dot or a slash in its name.
    pub fn names_file(&self, text: &str) -> bool {
        matches!(self, Self::Path) || matches!(self, Self::Material) && text.contains(['.', '/', '\\'])
    }

    /// The dimensions of a key that can hold one number.
    pub fn dimensions(&self) -> &[Dimension] {
        match self {
            Self::Quantity(dimensions, ..) => dimensions,
            Self::Curve { of, .. } => std::slice::from_ref(of),
            Self::Count(_) => &[Dimension::Ratio],
            _ => &[],
        }
    }

    pub fn quantity(&self, node: &Node) -> Result<Quantity, InputError> {
        match self.dimensions() {
            [] => Err(InputError::new("this key does not hold a number").at(&node.place).fix("give a list of values")),
            dimensions => read_quantity(node, dimensions),
        }
    }

    /// A quantity that is within the key's range.
    pub fn checked(&self, node: &Node) -> Result<Quantity, InputError> {
        let quantity = self.quantity(node)?;
        self.value_of(&quantity).map(|_| quantity).map_err(|error| error.at(&node.place))
    }

    pub fn value_of(&self, quantity: &Quantity) -> Result<Value, InputError> {
        match *self {
            Self::Count(_) if quantity.si().fract() != 0.0 => {
                Err(InputError::new(format!("{quantity} is not a whole number")).fix("round it"))
            }
            Self::Curve { range, .. } => Ok(Value::Curve(Curve::constant(range.check(quantity)?), None)),
            Self::Quantity(_, range, _) | Self::Count(range) => {
                Ok(Value::Number(range.check(quantity)?, quantity.dimension))
            }
            _ => Ok(Value::Text(quantity.to_string())),
        }
    }

    /// A value as TOML.
    pub fn example(&self) -> String {
        match (self, self.dimensions().first()) {
            (Self::Count(_), _) => "2".into(),
            (Self::Flag, _) => "true".into(),
            (_, Some(Dimension::Ratio)) => Dimension::Ratio.example().into(),
            (_, Some(dimension)) => quoted(dimension.example()),
            (Self::Choice(words), _) => words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" or "),
            _ => "\"…\"".into(),
        }
    }

    /// A value that brakesim chose, as TOML.
    pub fn write(&self, value: &Value) -> String {
        let number = |si: f64, dimension: Dimension| match dimension {
            Dimension::Ratio => plain(si, 12),
            _ => quoted(&Quantity::stored(si, dimension).to_string()),
        };
        let of = self.dimensions().first().copied().unwrap_or(Dimension::Ratio);
        match value {
            Value::Number(si, dimension) => number(*si, *dimension),
            Value::Curve(curve, Some(over)) if curve.points().len() > 1 => {
                let pairs: Vec<_> =
                    curve.points().map(|(x, y)| format!("[{}, {}]", number(x, *over), number(y, of))).collect();
                format!("[{}]", pairs.join(", "))
            }
            Value::Curve(curve, _) => number(curve.at(0.0), of),
            Value::Word(word) => quoted(word),
            Value::Text(text) => quoted(text),
        }
    }
}

impl Range {
    /// A count in this range may also be left to the run, as `"until-settled"`.
    pub const LAPS: Self = Self(1.0, 1e6);

    fn check(self, quantity: &Quantity) -> Result<f64, InputError> {
        let (Self(least, most), si) = (self, quantity.si());
        if (least..=most).contains(&si) {
            return Ok(si);
        }
        let shown =
            |si: f64| Quantity { number: crate::units::rounded(quantity.unit.number_of(si), 7), ..quantity.clone() };
        let (cause, fix) = match quantity.number {
            number if number <= 0.0 && si < least && least > 0.0 && quantity.dimension != Dimension::Temperature => {
                ("is impossible", "give a value above zero".to_owned())
            }
            _ if si < least => ("is too small", format!("give at least {}", shown(least))),
            _ => ("is too large", format!("give at most {}", shown(most))),
        };
        Err(InputError::new(format!("{quantity} {cause}")).fix(fix))
    }
}

fn read_quantity(node: &Node, dimensions: &[Dimension]) -> Result<Quantity, InputError> {
    Quantity::parse(&node.text(), dimensions).map_err(|error| error.at(&node.place))
}

fn read_curve(points: &[Node], over: &[Dimension], of: Dimension, range: Range) -> Result<Value, InputError> {
    let example =
        || format!("write pairs such as [[\"{}\", \"{}\"], …], or one value", over[0].example(), of.example());
    if points.is_empty() || points.len() > MOST_CURVE_POINTS {
        return Err(InputError::new(format!("a curve has from 1 to {MOST_CURVE_POINTS} points")).fix(example()));
    }
    let mut pairs: Vec<(f64, f64)> = Vec::new();
    let mut dimension = None;
    for point in points {
        let (x_node, y_node) = match &point.data {
            Data::List(pair) if pair.len() == 2 => (&pair[0], &pair[1]),
            _ => return Err(InputError::new("this point of the curve is not a pair").at(&point.place).fix(example())),
        };
        let x = read_quantity(x_node, dimension.as_ref().map_or(over, std::slice::from_ref))?;
        let si = Range(0.0, 1e12).check(&x).map_err(|error| error.at(&x_node.place))?;
        if pairs.last().is_some_and(|(before, _)| si <= before + 1e-9) {
            let error = InputError::new(format!("{x} is not above the point before it"));
            return Err(error.at(&x_node.place).fix("list the points in rising order, each once"));
        }
        dimension = Some(x.dimension);
        pairs.push((si, range.check(&read_quantity(y_node, &[of])?).map_err(|error| error.at(&y_node.place))?));
    }
    Ok(Value::Curve(Curve::new(pairs), dimension))
}

/// Names match in any letter case, with spaces or underscores for hyphens, and in US spelling.
fn word_of<'a>(text: &str, words: &[&'a str]) -> Option<&'a str> {
    words.iter().copied().find(|word| *word == text).or_else(|| {
        let text = text.trim().to_lowercase().replace([' ', '_'], "-");
        let spellings = [("gray", "grey"), ("molded", "moulded"), ("aluminum", "aluminium"), ("disk", "disc")];
        let text = spellings.iter().fold(text, |text, (us, british)| text.replace(us, british));
        words.iter().copied().find(|word| *word == text)
    })
}

pub(super) fn choose<'a>(text: &str, words: impl IntoIterator<Item = &'a str>) -> Result<&'a str, InputError> {
    let words: Vec<_> = words.into_iter().collect();
    word_of(text, &words).ok_or_else(|| {
        let near =
            nearest(text, words.iter().copied()).map_or(String::new(), |word| format!("did you mean \"{word}\"? "));
        InputError::new(format!("{} is not known", quoted(text))).fix(format!("{near}choose from {}", words.join(", ")))
    })
}
