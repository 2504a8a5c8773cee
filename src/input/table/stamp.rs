//! One date, clock time or span of time, however it is written.

mod calendar;

use calendar::date;

pub(super) const HOUR: f64 = 3600.0;
pub(super) const DAY: f64 = 86_400.0;
const LONGEST_STAMP: usize = 100;
/// Hours ahead of UTC. Only a change of zone within a log matters, so IST is Ireland's, which changes.
const ZONES: [(f64, &str); 18] = [
    (-10.0, "hst"),
    (-9.0, "akst"),
    (-8.0, "pst akdt"),
    (-7.0, "mst pdt"),
    (-6.0, "cst mdt"),
    (-5.0, "est cdt"),
    (-4.0, "ast edt"),
    (-3.0, "adt brt art"),
    (0.0, "ut utc gmt wet wez"),
    (1.0, "cet mez met west wesz bst ist wat"),
    (2.0, "cest mesz mest eet oez sast cat idt"),
    (3.0, "eest oesz msk trt eat"),
    (8.0, "awst hkt sgt pht myt"),
    (9.0, "jst kst"),
    (10.0, "aest"),
    (11.0, "aedt"),
    (12.0, "nzst"),
    (13.0, "nzdt"),
];
/// The halves of the day, by the hour at which they begin.
const HALVES: [(f64, &[&str]); 2] =
    [(0.0, &["a.m.", "a. m.", "am", "午前", "上午", "오전"]), (12.0, &["p.m.", "p. m.", "pm", "午後", "下午", "오후"])];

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
        if cell.len() > LONGEST_STAMP || !cell.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let span = |seconds| Self { date: None, clock: Some(Clock::Known(seconds, f64::INFINITY)) };
        if let Some(rest) = cell.strip_prefix("PT").or_else(|| cell.strip_prefix('P').filter(|it| it.contains("DT"))) {
            return iso_duration(rest).map(span);
        }
        let mut text = cell.to_lowercase();
        if !text.is_ascii() {
            text = text.replace(['\u{a0}', '\u{202f}'], " ");
        }
        let text = with_colons(&text).unwrap_or(text);
        let Some(colon) = text.find(':') else { return Some(Self { date: Some(date(&text)?), clock: None }) };
        let (before, rest) = text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let (digits, after) = rest.split_at(rest.find(|c: char| !is_clock_mark(c)).unwrap_or(rest.len()));
        let (mut before, mut after, mut half) = (before.trim_end(), after.trim_start(), None);
        for (hour, mark) in HALVES.iter().flat_map(|(hour, marks)| marks.iter().map(move |mark| (*hour, *mark))) {
            if let Some(rest) = after.strip_prefix(mark).filter(|rest| !rest.starts_with(char::is_alphabetic)) {
                (after, half) = (rest, Some(hour));
            } else if let Some(rest) = before.strip_suffix(mark).filter(|_| !mark.is_ascii()) {
                (before, half) = (rest, Some(hour));
            }
        }
        let digits = if after.is_empty() { digits } else { digits.trim_end_matches(',') };
        if let Some(days) = days(before).filter(|_| after.is_empty() && digits.matches(':').count() == 2) {
            let Clock::Known(seconds, _) = clock(digits, false, None)? else { return None };
            return Some(span(days * DAY + seconds));
        }
        // JavaScript and Java end with the zone's full name. Java and ctime have the year after the time.
        let (mut day, mut zone) = (before.to_owned(), None);
        for word in after.split(['(', '[']).next()?.split_whitespace().filter(|word| !["uhr", "h"].contains(word)) {
            match zone_hours(word) {
                // In "+0100 CET" the number holds, and in "UTC +01:00".
                Some(hours) if zone.is_none() || word.starts_with(['+', '-']) => zone = Some(hours),
                Some(_) => {}
                None if !before.is_empty() && word.len() <= 5 && word.bytes().all(|b| b.is_ascii_lowercase()) => {
                    // A zone that is not listed. Those of summer time end in DT.
                    zone = zone.or(word.ends_with(['t', 'b']).then_some(f64::from(word.ends_with("dt"))));
                    zone?;
                }
                None => day.extend([" ", word]),
            }
        }
        let day = day.trim().trim_end_matches([',', '_', '-', ' ']);
        let date = if day.is_empty() && before.is_empty() { None } else { Some(date(day)?) };
        let clock = match clock(digits, date.is_none() && half.is_none() && zone.is_none(), half)? {
            Clock::Known(seconds, period) => Clock::Known(seconds - zone.unwrap_or(0.0) * HOUR, period),
            two_parts => two_parts,
        };
        Some(Self { date, clock: Some(clock) })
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

fn is_clock_mark(c: char) -> bool {
    c.is_ascii_digit() || matches!(c, ':' | '.' | ',')
}

/// Rewrites a stamp whose first colon is not that of its clock.
fn with_colons(text: &str) -> Option<String> {
    let fits = |text: &str, shape: &str| {
        let is_like = |(byte, mark): (u8, u8)| if mark == b'0' { byte.is_ascii_digit() } else { byte == mark };
        text.len() >= shape.len() && text.bytes().zip(shape.bytes()).all(is_like)
    };
    if let Some(rest) =
        text.get(9..).filter(|_| ["00000000t", "00000000_", "00000000 "].iter().any(|it| fits(text, it)))
    {
        let day = format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..8]);
        return match fits(rest, "000000") {
            true => Some(format!("{day} {}:{}:{}", &rest[..2], &rest[2..4], &rest[4..])),
            false => fits(rest, "00:00").then(|| format!("{day} {rest}")),
        };
    } else if fits(text, "0000:00:00 ") {
        return Some(text.replacen(':', "-", 2));
    } else if text.get(6..).is_some_and(|rest| fits(rest, "/0000:00:")) {
        return Some(text.replacen(':', " ", 1));
    } else if text.contains(':') {
        return None;
    } else if text.contains(['秒', '초']) {
        return Some(text.replace(['時', '时', '시', '分', '분'], ":").replace(": ", ":").replace(['秒', '초'], ""));
    }
    let (day, time) = text.rsplit_once([' ', '_'])?;
    let is_clock = ["00.00.00", "0.00.00", "00-00-00"].iter().any(|shape| fits(time, shape));
    (is_clock && date(day).is_some()).then(|| format!("{day} {}", time.replacen(['.', '-'], ":", 2)))
}

/// The days before a span's clock: pandas' `0 days`, Python's `1 day,` and .NET's `1.`.
fn days(text: &str) -> Option<f64> {
    let text = text.trim_end_matches([',', '+', ' ']);
    let count = ["days", "day", "d", "."].iter().find_map(|word| text.strip_suffix(word))?;
    count.trim_end().parse::<i32>().ok().map(f64::from)
}

/// What follows the `P` of `P0DT1H5M9.5S`.
fn iso_duration(text: &str) -> Option<f64> {
    let part = |part: &str| {
        let sizes = [('D', DAY), ('H', HOUR), ('M', 60.0), ('S', 1.0)];
        let (count, size) = sizes.iter().find_map(|(mark, size)| Some((part.strip_suffix(*mark)?, size)))?;
        Some(count.trim_start_matches('T').parse::<f64>().ok()? * size)
    };
    text.split_inclusive(['D', 'H', 'M', 'S']).map(part).sum::<Option<f64>>().filter(|sum| sum.is_finite())
}

/// `is_bare` if nothing around the digits shows that they begin with the hour.
fn clock(digits: &str, is_bare: bool, half: Option<f64>) -> Option<Clock> {
    // Some loggers put a third colon before the milliseconds.
    let milliseconds =
        digits.rsplit_once(':').filter(|(whole, last)| last.len() == 3 && whole.matches(':').count() == 2);
    let (whole, fraction) = digits.split_once(['.', ',']).or(milliseconds).unwrap_or((digits, ""));
    let has_fraction = !fraction.is_empty();
    let fraction = if has_fraction { format!("0.{fraction}").parse().ok()? } else { 0.0 };
    let mut parts = whole.split(':').map(|part| part.parse::<u32>().ok().map(f64::from));
    let sixtieth = |part: Option<f64>| part.filter(|part| *part <= 60.0);
    let (first, second) = (parts.next()??, sixtieth(parts.next()?)?);
    let third = match parts.next() {
        Some(third) => sixtieth(third)?,
        None if has_fraction => return is_bare.then_some(Clock::Known(first * 60.0 + second + fraction, HOUR)),
        None if is_bare => return Some(Clock::TwoParts(first * 60.0 + second)),
        None => 0.0,
    };
    let hours = half.map_or(first, |half| first % 12.0 + half);
    parts.next().is_none().then_some(Clock::Known(hours * HOUR + second * 60.0 + third + fraction, DAY))
}

/// The offset of `z`, `cest`, `gmt+1`, `+01:00` or `-0530`.
fn zone_hours(zone: &str) -> Option<f64> {
    let Some(at) = zone.find(['+', '-']) else {
        let is_named = |names: &str| names.split(' ').any(|name| name == zone);
        return if zone == "z" { Some(0.0) } else { ZONES.iter().find(|(_, names)| is_named(names)).map(|it| it.0) };
    };
    let (sign, digits) = (if zone[at..].starts_with('+') { 1.0 } else { -1.0 }, &zone[at + 1..]);
    let (hours, minutes) = digits.split_once(':').or(digits.split_at_checked(2)).unwrap_or((digits, ""));
    let minutes: u8 = if minutes.is_empty() { 0 } else { minutes.parse().ok()? };
    let hours = f64::from(hours.parse::<u8>().ok()?) + f64::from(minutes) / 60.0;
    ["", "utc", "gmt"].contains(&&zone[..at]).then_some(sign * hours)
}
