//! Dates, in numbers or with the month's name.
//!
//! The calendar is `jiff`'s. Its parsers are not used: they need each layout listed, and know only English.

use std::collections::HashMap;
use std::sync::LazyLock;

use jiff::civil::Date;

/// Day zero. Near the present, so that fractions of a second keep their digits.
const ORIGIN: Date = jiff::civil::date(2010, 1, 1);
/// English, German, French, Spanish, Italian, Dutch, Portuguese, the Scandinavian languages, Polish and Russian.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio januari janeiro stycznia styczeń января январь",
    "february februar février fevrier febrero febbraio februari fevereiro lutego luty февраля февраль",
    "march märz maerz mrz mär mars marzo maart mrt março marts marca marzec марта",
    "april avril abril aprile kwietnia kwiecień апреля апрель",
    "may mai mayo maggio mei maio maja мая май",
    "june juni juin junio giugno junho czerwca czerwiec июня июнь",
    "july juli juillet julio luglio julho lipca lipiec июля июль",
    "august août aout agosto augustus augusti sierpnia sierpień августа",
    "september septembre septiembre settembre setembro setiembre września wrzesień сентября сентябрь",
    "october oktober octobre octubre ottobre outubro października октября октябрь",
    "november novembre noviembre novembro listopada ноября ноябрь",
    "december dezember décembre decembre diciembre dicembre dezembro desember grudnia grudzień декабря декабрь",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday \
    montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag \
    lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles miercoles jueves viernes sábado sabado \
    domingo lunedì martedì mercoledì giovedì venerdì sabato domenica \
    maandag dinsdag woensdag donderdag vrijdag zaterdag zondag segunda terça quarta quinta sexta feira \
    måndag mandag tisdag tirsdag onsdag torsdag fredag lördag lørdag söndag søndag \
    poniedziałek wtorek środa czwartek piątek pt sobota niedziela пн вт ср чт пт сб вс";
/// What stands between the parts of a date, or between a date and its time.
const LINKS: &str = "t at of st nd rd th um den der le à er de del a la las alle ore il om às kl klo r г";
/// Chinese, Japanese and Korean marks for the year, the month, the day and the day of the week.
const MARKS: &str = "年月日火水木金土曜星期周週一二三四五六天년월일화수목금토요";

/// Each name and its abbreviations, with its month from 1. Other words of a date have 0.
static WORDS: LazyLock<HashMap<&str, i8>> = LazyLock::new(|| {
    let starts = |names: &'static str, shortest: usize| {
        let ends = |name: &'static str| name.char_indices().map(move |(at, c)| &name[..at + c.len_utf8()]);
        names.split(' ').flat_map(move |name| ends(name).skip(shortest - 1))
    };
    let others = starts(WEEKDAYS, 2).chain(LINKS.split(' ')).map(|word| (word, 0));
    let months = MONTHS.into_iter().zip(1..).flat_map(|(names, month)| starts(names, 3).map(move |word| (word, month)));
    // The French "jui" could be June or July.
    others.chain(months).filter(|(word, _)| *word != "jui").collect()
});

/// Days since a fixed day, read with the day first and with the month first. `text` is in lower case.
pub(super) fn date(text: &str) -> Option<[Option<i32>; 2]> {
    if !text.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || "-/.,_:()".contains(c)) {
        return None;
    }
    let (mut month, mut has_words) = (None, false);
    for word in text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()) {
        let found = WORDS.get(word).copied().or_else(|| word.chars().all(|c| MARKS.contains(c)).then_some(0))?;
        // "mar" is also a Tuesday, which comes before the month.
        (month, has_words) = (Some(found).filter(|found| *found > 0).or(month), true);
    }
    let mut numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
    let days = |year: &str, month: Option<i8>, day: &str| {
        let year = year.parse::<i16>().ok().filter(|_| matches!(year.len(), 2 | 4))?;
        Some((Date::new(year, month?, day.parse().ok()?).ok()?.duration_since(ORIGIN).as_hours() / 24) as i32)
    };
    let readings = match [(); 4].map(|()| numbers.next()) {
        [Some(year), Some(day), None, _] if year.len() == 4 => [days(year, month, day); 2],
        [Some(day), Some(year), None, _] => [days(year, month, day); 2],
        // "1 2 2020" and "1,2,20" are three numbers, and Korea's "2020. 2. 1." is a date.
        [Some(a), Some(b), Some(c), None] if has_words || is_joined(text) => match a.len() {
            4 => [days(a, b.parse().ok(), c); 2],
            _ => [days(c, b.parse().ok(), a), days(c, a.parse().ok(), b)],
        },
        _ => return None,
    };
    (readings != [None; 2]).then_some(readings)
}

/// Whether the marks of a date, and only those, stand between the numbers.
fn is_joined(text: &str) -> bool {
    let mut joints = text.split(|c: char| c.is_ascii_digit()).filter(|joint| !joint.is_empty());
    text.starts_with(|c: char| c.is_ascii_digit()) && joints.all(|joint| matches!(joint, "-" | "/" | "." | ". " | "_"))
}
