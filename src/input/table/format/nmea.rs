//! NMEA 0183 sentences from a satellite receiver: a row for each time, from RMC, GGA and VTG.

use nmea::sentences::rmc::RmcStatusOfFix;
use nmea::sentences::{FixType, parse_gga, parse_rmc, parse_vtg};
use nmea::{NmeaSentence, SentenceType};

use super::points::{ELEVATION, LATITUDE, LONGITUDE, NONE, Points, SPEED, TIME, is_position, note};
use crate::input::InputError;
use crate::input::table::Table;

/// m/s.
const KNOT: f64 = 1852.0 / 3600.0;
const DAY: f64 = 86_400.0;

/// What one or more sentences say of one moment.
#[derive(Default)]
struct Fix {
    line: usize,
    /// Seconds of the day.
    clock: Option<f64>,
    day: Option<i64>,
    position: Option<(f64, f64)>,
    knots: Option<f32>,
    elevation: Option<f32>,
    is_void: bool,
}

pub(super) fn is_nmea(text: &str) -> bool {
    text.lines().take(500).filter_map(sentence).any(|(sentence, _)| sentence.message_id != SentenceType::VTG)
}

/// A line's sentence, if it is of a kind that is read, and whether any checksum holds. Loggers may put their own
/// text around it, or leave the checksum off, which the crate's own splitter refuses.
fn sentence(line: &str) -> Option<(NmeaSentence<'_>, bool)> {
    let (_, rest) = line.rsplit_once('$')?;
    let (body, sum) = rest.split_once('*').map_or((rest.trim_end(), None), |(body, sum)| (body, Some(sum)));
    let message_id = match body.get(2..6).filter(|_| !body.starts_with('P'))? {
        "RMC," => SentenceType::RMC,
        "GGA," => SentenceType::GGA,
        "VTG," => SentenceType::VTG,
        _ => return None,
    };
    let checksum = body.bytes().fold(0, |sum, byte| sum ^ byte);
    let holds = sum.is_none_or(|sum| sum.get(..2).and_then(|sum| u8::from_str_radix(sum, 16).ok()) == Some(checksum));
    Some((NmeaSentence { talker_id: &body[..2], message_id, data: &body[6..], checksum }, holds && body.is_ascii()))
}

fn fix(line: usize, sentence: NmeaSentence<'_>) -> Option<Fix> {
    let mut fix = Fix { line, ..Fix::default() };
    let time = match sentence.message_id {
        SentenceType::RMC => {
            let rmc = parse_rmc(sentence).ok()?;
            fix.day = rmc.fix_date.map(|date| date.signed_duration_since(Default::default()).num_days());
            (fix.position, fix.knots) = (rmc.lat.zip(rmc.lon), rmc.speed_over_ground);
            fix.is_void = rmc.status_of_fix == RmcStatusOfFix::Invalid;
            rmc.fix_time
        }
        SentenceType::GGA => {
            let gga = parse_gga(sentence).ok()?;
            (fix.position, fix.elevation) = (gga.latitude.zip(gga.longitude), gga.altitude);
            fix.is_void = gga.fix_type.is_none_or(|kind| kind == FixType::Invalid);
            gga.fix_time
        }
        _ => return Some(Fix { knots: parse_vtg(sentence).ok()?.speed_over_ground, ..fix }),
    };
    fix.clock = time.map(|time| time.signed_duration_since(Default::default()).as_seconds_f64());
    // A receiver that has not found the time has no fix either.
    fix.is_void |= fix.clock.is_none();
    fix.position.is_none_or(|(latitude, longitude)| is_position(latitude, longitude)).then_some(fix)
}

pub(super) fn read(file: &str, text: &str) -> Result<Table, InputError> {
    let mut points = Points::new(&[TIME, LATITUDE, LONGITUDE, SPEED, ELEVATION]);
    let (mut damaged, mut void, mut open) = (Vec::new(), Vec::new(), Fix::default());
    // Only RMC has the date. Between dates, a clock that falls by half a day has passed midnight.
    let (mut first_day, mut days, mut before) = (None, 0, 0.0);
    let mut close = |fix: Fix| {
        let Some(clock) = fix.clock.filter(|_| !fix.is_void) else {
            void.extend(fix.is_void.then_some(fix.line));
            return Ok(());
        };
        days += i64::from(std::mem::replace(&mut before, clock) - clock > DAY / 2.0);
        days = fix.day.map_or(days, |day| day - *first_day.get_or_insert(day - days));
        let (latitude, longitude) = fix.position.unwrap_or((NONE, NONE));
        let [knots, elevation] = [fix.knots, fix.elevation].map(|value| value.map_or(NONE, f64::from));
        points.push(fix.line, &[days as f64 * DAY + clock, latitude, longitude, knots * KNOT, elevation])
    };
    for (line, (sentence, holds)) in (1..).zip(text.lines()).filter_map(|(line, text)| Some((line, sentence(text)?))) {
        let is_timed = sentence.message_id != SentenceType::VTG;
        match holds.then(|| fix(line, sentence)).flatten() {
            None => damaged.push(line),
            Some(next) if is_timed && (next.clock != open.clock || open.line == 0) => {
                close(std::mem::replace(&mut open, next))?;
            }
            Some(more) => {
                (open.day, open.position) = (open.day.or(more.day), open.position.or(more.position));
                open.knots = if is_timed { more.knots.or(open.knots) } else { open.knots.or(more.knots) };
                open.elevation = open.elevation.or(more.elevation);
                open.is_void |= more.is_void;
            }
        }
    }
    close(open)?;
    if points.is_empty() {
        return Err(InputError::new("no RMC or GGA sentence has a fix and a sound checksum")
            .fix("give a log that was made with a view of the sky, as the receiver wrote it"));
    }
    points.notes.extend(note(&damaged, "the sentence is damaged, and was left out"));
    points.notes.extend(note(&void, "the receiver had no fix, so the time was left out"));
    points.log(file)
}
