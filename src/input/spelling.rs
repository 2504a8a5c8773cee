//! Finds what a mistyped name was meant to be.
//!
//! Names are compared word by word, since one other word makes it another thing: `rotor_temperature` is no slip
//! for `lining_temperature`, however many letters they share.

use strsim::damerau_levenshtein;

fn words(name: &str) -> Vec<String> {
    let name: String = name.chars().take(64).collect::<String>().to_lowercase();
    name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// A slip of the fingers. Another number, or the "de" of "deceleration", is none.
fn is_slip(typed: &str, known: &str) -> bool {
    let digits = |word: &str| word.chars().filter(char::is_ascii_digit).collect::<String>();
    let starts_alike = typed.chars().next() == known.chars().next();
    let allowed = match typed.len().max(known.len()) {
        ..4 => 0,
        7.. if starts_alike => 2,
        _ => 1,
    };
    digits(typed) == digits(known) && damerau_levenshtein(typed, known) <= allowed
}

fn is_like(typed: &str, known: &str) -> bool {
    let shortens =
        |short: &str, long: &str| short.len() >= 3 && short.chars().all(char::is_alphabetic) && long.starts_with(short);
    is_slip(typed, known) || shortens(typed, known) || (known.len() == 3 && shortens(known, typed))
}

/// The known name of which `name` is a misspelling, an abbreviation or a reordering.
pub(crate) fn misspelt<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = words(name);
    let matches = |candidate: &&str| {
        let own = words(candidate);
        let covers = |these: &[String], test: &dyn Fn(&str) -> bool| these.iter().all(|word| test(word));
        match own.len() == typed.len() {
            true => {
                covers(&typed, &|word| own.iter().any(|own| is_like(word, own)))
                    && covers(&own, &|own| typed.iter().any(|word| is_like(word, own)))
            }
            false => typed.concat() == own.concat(),
        }
    };
    known.into_iter().filter(matches).min_by_key(|candidate| damerau_levenshtein(&typed.concat(), candidate))
}

/// The known names that have every word of `name`, and more.
pub(crate) fn fuller<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let typed = words(name);
    let has_all = |candidate: &&str| {
        let own = words(candidate);
        !typed.is_empty() && typed.iter().all(|word| own.iter().any(|own| is_like(word, own)))
    };
    known.into_iter().filter(has_all).collect()
}

/// The one known name that was likely meant.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let known: Vec<_> = known.into_iter().collect();
    misspelt(name, known.iter().copied()).or_else(|| fuller(name, known).into_iter().min_by_key(|name| name.len()))
}
