//! One date or clock time, however it is written.
//!
//! The calendar is `jiff`'s. Its parsers are not used: they need each layout listed, and refuse hours past 23.

use jiff::civil::Date;

pub(super) const HOUR: f64 = 3600.0;
pub(super) const DAY: f64 = 86_400.0;
const LONGEST_STAMP: usize = 48;
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/// Day zero. Near the present, so that fractions of a second keep their digits.
const ORIGIN: Date = jiff::civil::date(2010, 1, 1);

/// A date, a clock time or both.
pub(super) struct Stamp {
    /// Days since a fixed day, read with the day first and with the month first.
    pub date: Option<[Option<i32>; 2]>,
    pub clock: Option<Clock>,
}

#[derive(Clone, Copy)]
pub(super) enum Clock {
    /// Seconds, and the period at which the clock starts again.
    Known(f64, f64),
    /// `12:30` as a count of its smaller unit.
    TwoParts(f64),
}

impl Stamp {
    pub fn parse(cell: &str) -> Option<Self> {
        if cell.len() > LONGEST_STAMP {
            return None;
        }
        let Some(colon) = cell.find(':') else { return Some(Self { date: Some(date(cell)?), clock: None }) };
        let (day, time) = cell.split_at(cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let date = if day.is_empty() { None } else { Some(date(day.trim_end_matches([' ', 'T', ',', '_']))?) };
        Some(Self { date, clock: Some(clock(time, date.is_some())?) })
    }
}

/// Seconds since a fixed day, for a date and a time such as `2024-03-01T13:05:09Z`.
pub(super) fn instant(text: &str) -> Option<f64> {
    match Stamp::parse(text)? {
        Stamp { date: Some([Some(day), _]), clock: Some(Clock::Known(seconds, _)) } => {
            Some(f64::from(day) * DAY + seconds)
        }
        _ => None,
    }
}

fn date(text: &str) -> Option<[Option<i32>; 2]> {
    let mut parts = text.split(['-', '/', '.', ' ']).map(|part| part.trim_end_matches(',')).filter(|p| !p.is_empty());
    let (a, b, c) = (parts.next()?, parts.next()?, parts.next()?);
    let named = |part: &str| MONTHS.iter().position(|name| part.get(..3).is_some_and(|p| p.eq_ignore_ascii_case(name)));
    let days = |year: &str, month: &str, day: &str| {
        let month = named(month).map(|index| index as i8 + 1).or_else(|| month.parse().ok())?;
        let year = year.parse::<i16>().ok().filter(|_| matches!(year.len(), 2 | 4))?;
        Some((Date::new(year, month, day.parse().ok()?).ok()?.duration_since(ORIGIN).as_hours() / 24) as i32)
    };
    let readings = if a.len() == 4 && named(a).is_none() { [days(a, b, c); 2] } else { [days(c, b, a), days(c, a, b)] };
    let spaced_numbers = text.contains(' ') && !text.contains(char::is_alphabetic);
    (parts.next().is_none() && !spaced_numbers && readings != [None; 2]).then_some(readings)
}

fn clock(text: &str, dated: bool) -> Option<Clock> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len());
    let (digits, suffix) = (&text[..end], text[end..].trim().to_ascii_lowercase());
    let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
    let has_fraction = !fraction.is_empty();
    let fraction = if has_fraction { format!("0.{fraction}").parse().ok()? } else { 0.0 };
    let mut parts = whole.split(':').map(|part| part.parse::<u32>().ok().map(f64::from));
    let sixtieth = |part: Option<f64>| part.filter(|part| *part <= 60.0);
    let (first, second) = (parts.next()??, sixtieth(parts.next()?)?);
    let third = match parts.next() {
        Some(third) => sixtieth(third)?,
        None if has_fraction && !dated && suffix.is_empty() => {
            return Some(Clock::Known(first * 60.0 + second + fraction, HOUR));
        }
        None if has_fraction => return None,
        None if !dated && suffix.is_empty() => return Some(Clock::TwoParts(first * 60.0 + second)),
        None => 0.0,
    };
    let hours = match suffix.as_str() {
        "am" | "a.m." => first % 12.0,
        "pm" | "p.m." => first % 12.0 + 12.0,
        zone => first - zone_hours(zone)?,
    };
    parts.next().is_none().then_some(Clock::Known(hours * HOUR + second * 60.0 + third + fraction, DAY))
}

/// The offset of `z`, `utc`, `+01:00` or `-0530`.
fn zone_hours(zone: &str) -> Option<f64> {
    let zone = zone.trim_start_matches("utc").trim_start_matches("gmt");
    if matches!(zone, "" | "z") {
        return Some(0.0);
    }
    let (sign, digits) =
        zone.strip_prefix('+').map(|rest| (1.0, rest)).or(zone.strip_prefix('-').map(|r| (-1.0, r)))?;
    let (hours, minutes) = digits.split_once(':').or(digits.split_at_checked(2)).unwrap_or((digits, ""));
    let minutes: u8 = if minutes.is_empty() { 0 } else { minutes.parse().ok()? };
    Some(sign * (f64::from(hours.parse::<u8>().ok()?) + f64::from(minutes) / 60.0))
}
