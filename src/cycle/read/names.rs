//! What a column's heading says: its quantity and its unit.

use crate::units::{Dimension, Unit};

/// A quantity that a trace has a column for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Role {
    Time,
    Speed,
    Grade,
    Distance,
    Elevation,
}

const TIME: &str = "time timestamp datetime elapsed zeit uhrzeit zeitstempel messzeit fahrzeit temps heure horodatage \
    tiempo hora epoch unix unixtime utc hhmmss tijd ora tid";
const SPEED: &str = "speed velocity vel spd vss vehiclespeed groundspeed gpsspeed geschwindigkeit geschw tempo \
    fahrzeuggeschwindigkeit fahrgeschwindigkeit sollgeschwindigkeit istgeschwindigkeit vitesse velocidad";
const GRADE: &str = "grade gradient grad slope incline inclination roadgrade steigung neigung langsneigung \
    steigungswinkel fahrbahnsteigung pente declivite inclinaison pendiente inclinacion";
const ELEVATION: &str = "elevation altitude ele elev alt hohe hoehe seehohe altitud elevacion altura";
const DISTANCE: &str = "distance dist odometer chainage station strecke weg distanz entfernung wegstrecke distancia";
pub(super) const DURATION: &str = "duration dauer duree duracion";
pub(super) const START: &str =
    "start initial from begin anfang von startgeschwindigkeit anfangsgeschwindigkeit debut initiale inicial";
pub(super) const END: &str = "end final to ende bis endgeschwindigkeit fin finale";
pub(super) const STOP: &str = "stop dwell wait halt standzeit haltezeit arret parada";
pub(super) const TARGET: &str = "target limit soll sollgeschwindigkeit tempolimit cible consigne limite objetivo";
/// Words of a column that may hold hills in a form that is not read.
pub(super) const HILLS: &str = "height climb ascent descent hill pitch rise gefalle denivele desnivel";
const NOT_LENGTH: &str = "precision accuracy error dop delta gain loss change rate empty remaining";
const NOT_TIME: &str =
    "lap sector split delta step duration zone remaining runde dauer stop dwell wait standzeit haltezeit";
const NOT_SPEED: &str = "engine motor moteur rpm fan wind air shaft turbine angular yaw vertical lateral limit max \
    maximum min minimum avg average mean accuracy precision error tolerance start end vent viento \
    accel acceleration decel deceleration difference diff delta deviation differenz slip relative rel vert gyro";
const NOT_GRADE: &str = "temp temperature lateral cross";

/// Other spellings of units, as lower-case words.
const SPELLINGS: &[(Role, &[&str], &str)] = &[
    (Role::Speed, &["km h", "km hr", "km/std", "km/u", "kmhr"], "km/h"),
    (Role::Speed, &["m s", "ms", "m sec", "m/sek", "m/seg"], "m/s"),
    (Role::Speed, &["ft s"], "ft/s"),
    (Role::Speed, &["mi h"], "mph"),
    (Role::Speed, &["kn"], "knot"),
    (Role::Time, &["sek", "sekunde", "sekunden", "seconde", "secondes", "seg", "segundo", "segundos"], "s"),
    (Role::Time, &["millis", "millisekunden", "millisecondes", "milisegundos"], "ms"),
    (Role::Time, &["minuten", "minutos"], "min"),
    (Role::Time, &["std", "stunden", "heures", "horas"], "h"),
    (Role::Time, &["us", "µs", "μs", "microseconds"], "s*um/m"),
    (Role::Time, &["ns", "nanoseconds"], "ms*um/m"),
    (Role::Grade, &["prozent", "pourcent", "porcentaje", "perc"], "%"),
    (Role::Distance, &["metern", "metros"], "m"),
    (Role::Elevation, &["metern", "metros", "masl", "m asl"], "m"),
    (Role::Grade, &["promille"], "‰"),
    (Role::Grade, &["degres", "grados"], "deg"),
    (Role::Grade, &["fraction", "ratio", "rise/run", "rise over run"], "m/m"),
];

impl Role {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Time => "time",
            Self::Speed => "speed",
            Self::Grade => "grade",
            Self::Distance => "distance",
            Self::Elevation => "elevation",
        }
    }

    pub fn usual_units(self) -> &'static str {
        match self {
            Self::Time => r#""s", "ms", "min" or "h""#,
            Self::Speed => r#""km/h", "mph" or "m/s""#,
            Self::Grade => r#""%", "fraction" or "deg""#,
            Self::Distance => r#""m", "km" or "mi""#,
            Self::Elevation => r#""m" or "ft""#,
        }
    }

    /// Whether the name has a word for this quantity, or is its symbol.
    pub fn is_named(self, name: &str) -> bool {
        let (list, symbol) = match self {
            Self::Time => (TIME, "t"),
            Self::Speed => (SPEED, "v"),
            Self::Grade => (GRADE, ""),
            Self::Distance => (DISTANCE, "s"),
            Self::Elevation => (ELEVATION, "z"),
        };
        let words = words(&outside_brackets(name));
        // "T (°C)" and "V_batt" are something else.
        // A bare "s" or "z" could be anything.
        let is_bare = name.len() <= 3 && matches!(self, Self::Time | Self::Speed);
        let is_symbol = words.first().is_some_and(|word| word == symbol) && (is_bare || self.unit_in(name).is_some());
        // The German "in Grad" is a unit.
        let in_degrees = words.windows(2).position(|pair| pair == ["in", "grad"]);
        is_symbol || has_word(&words[..in_degrees.unwrap_or(words.len())], list)
    }

    /// Whether the name is of something other than the vehicle's own: a lap time, an engine speed.
    pub fn is_ruled_out(self, name: &str) -> bool {
        let words = words(name);
        match self {
            Self::Time => has_word(&words, NOT_TIME) || has_word(&words, SPEED),
            Self::Speed => has_word(&words, NOT_SPEED),
            Self::Grade => has_word(&words, NOT_GRADE),
            Self::Distance | Self::Elevation => has_word(&words, NOT_LENGTH) || has_word(&words, SPEED),
        }
    }

    /// The unit that the whole of `text` names.
    pub fn unit(self, text: &str) -> Option<Unit> {
        let text = text.trim().trim_matches(['(', ')', '[', ']', '<', '>', '.']).to_lowercase();
        let spelled = SPELLINGS.iter().find(|(role, spellings, _)| *role == self && spellings.contains(&text.as_str()));
        let dimension = match self {
            Self::Time => Dimension::Time,
            // Some write "m/h" for miles per hour.
            Self::Speed if text == "m/h" => return None,
            Self::Speed => Dimension::Speed,
            Self::Grade => Dimension::Grade,
            // "Distance in" lacks its unit.
            Self::Distance | Self::Elevation if text == "in" => return None,
            Self::Distance | Self::Elevation => Dimension::Distance,
        };
        Unit::parse(spelled.map_or(&text, |(.., unit)| unit), dimension)
    }

    /// The unit in a name: in brackets, or else in its words, the last and longest first.
    pub fn unit_in(self, name: &str) -> Option<Unit> {
        let mut bare = words(&outside_brackets(name));
        // "Time of day" is not in days.
        if let Some(of) = bare.windows(2).position(|pair| pair == ["of", "day"]) {
            bare.drain(of..of + 2);
        }
        let is_factor = |word: &String| word.trim_matches('x').starts_with("10") || word == "0";
        if bare.iter().any(is_factor) {
            return None;
        }
        let mut bracketed = name.split(['(', '[', '{']).skip(1).filter_map(|rest| rest.split([')', ']', '}']).next());
        let in_words = || {
            let mut runs = (1..=bare.len()).rev().flat_map(|end| (end.saturating_sub(3)..end).map(move |i| i..end));
            runs.find_map(|run| self.unit(&bare[run].join(" ")))
        };
        bracketed.find_map(|text| self.unit(text.trim_start_matches("in "))).or_else(in_words)
    }
}

/// Whether a cell is a name that a trace's header may have. A bare unit is not.
pub(super) fn is_name(cell: &str) -> bool {
    let has_unit = |role: Role| role.unit_in(cell).is_some() && role.unit(cell).is_none();
    let is_unit = Role::Speed.unit(cell).is_some();
    [Role::Time, Role::Speed, Role::Grade, Role::Distance, Role::Elevation].iter().any(|role| role.is_named(cell))
        || (!is_unit && (has_unit(Role::Time) || has_unit(Role::Speed)))
}

pub(super) fn mentions(name: &str, list: &str) -> bool {
    has_word(&words(name), list)
}

/// Whether the name has words, and none but those of the list.
pub(super) fn only_mentions(name: &str, list: &str) -> bool {
    let words = words(name);
    !words.is_empty() && words.chunks(1).all(|word| has_word(word, list))
}

fn has_word(words: &[String], list: &str) -> bool {
    list.split(' ').any(|known| words.iter().any(|word| word.split('/').next() == Some(known)))
}

fn outside_brackets(name: &str) -> String {
    let mut inside = false;
    let blank = |c: char| {
        let hidden = inside || "([{".contains(c);
        inside = hidden && !")]}".contains(c);
        if hidden { ' ' } else { c }
    };
    name.chars().map(blank).collect()
}

/// Lower-case words without accents, cut at punctuation and at the humps of camel case.
fn words(name: &str) -> Vec<String> {
    const LONGEST_NAME: usize = 120;
    let mut spaced = String::new();
    let mut previous = ' ';
    for c in name.chars().take(LONGEST_NAME).filter(|c| !('\u{300}'..='\u{36f}').contains(c)) {
        let word_length = spaced.rsplit([' ', '/']).next().map_or(0, str::len);
        // The slash of "time/s" parts a name from its unit; that of "km/h" does not.
        let ends_name = c == '/'
            && (matches!(spaced.as_str(), "t" | "v") || word_length > 3)
            && Unit::parse(spaced.rsplit(' ').next().unwrap_or(""), Dimension::Length).is_none();
        if (c.is_uppercase() && previous.is_lowercase()) || "%‰°".contains(c) {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase().map(|c| match c {
            'ä' | 'á' => 'a',
            'é' | 'è' => 'e',
            'ö' | 'ó' => 'o',
            _ if !ends_name && (c.is_alphanumeric() || "/%‰°^-".contains(c) && (c != '-' || previous == '^')) => c,
            _ => ' ',
        }));
        previous = c;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}
