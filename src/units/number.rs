//! Numbers in text.

use super::QuantityError;

/// Splits `"1 900,5 kg"` into its number and the rest.
pub(super) fn split_number(text: &str) -> Result<(f64, &str), QuantityError> {
    let text = text.trim();
    let mut digits = String::new();
    let mut end = 0;
    for (i, c) in text.char_indices() {
        let rest = &text[i + c.len_utf8()..];
        let digits_next = |rest: &str| rest.chars().take_while(char::is_ascii_digit).count();
        let signed = digits.is_empty() || digits.ends_with('e');
        match c {
            '0'..='9' | '.' => digits.push(c),
            ',' if digits_next(rest) > 0 => digits.push(c),
            '-' | '−' | '–' if signed => digits.push('-'),
            '+' if signed => {}
            'e' | 'E' if digits_next(rest.trim_start_matches(['-', '+'])) > 0 => digits.push('e'),
            ' ' | '_' | '\'' | '’' | '\u{a0}' | '\u{202f}' | '\u{2009}' if digits_next(rest) == 3 => {}
            _ => break,
        }
        end = i + c.len_utf8();
    }
    match without_commas(&digits)?.parse::<f64>() {
        Ok(number) if number.is_finite() => Ok((number, text[end..].trim())),
        _ => Err(QuantityError { cause: format!("\"{text}\" does not begin with a number"), fix: None }),
    }
}

/// A comma is a decimal mark or groups thousands; where it could be either, neither is guessed.
fn without_commas(digits: &str) -> Result<String, QuantityError> {
    let Some((whole, rest)) = digits.split_once(',') else { return Ok(digits.to_owned()) };
    let grouped = |text: &str, mark: char| text.split(mark).skip(1).all(|group| group.len() == 3);
    if whole.contains('.') && grouped(whole, '.') {
        return Ok(format!("{}.{rest}", whole.replace('.', "")));
    }
    if rest.contains([',', '.']) {
        let integer = digits.split('.').next().unwrap_or(digits);
        return Ok(if grouped(integer, ',') { digits.replace(',', "") } else { digits.to_owned() });
    }
    let leading = whole.trim_start_matches('-');
    if rest.len() == 3 && (1..=3).contains(&leading.len()) && !leading.starts_with('0') {
        let cause = format!("the comma in {digits} could group thousands or mark decimals");
        return Err(QuantityError { cause, fix: Some(format!("write {whole}{rest} or {whole}.{rest}")) });
    }
    Ok(format!("{whole}.{rest}"))
}

/// `value` rounded to `figures` significant figures.
pub(crate) fn rounded(value: f64, figures: usize) -> f64 {
    // Adding zero turns −0 into 0.
    format!("{value:.*e}", figures.saturating_sub(1)).parse().unwrap_or(value) + 0.0
}

/// `value` to `figures` significant figures, with no exponent and no trailing zeros.
pub(crate) fn plain(value: f64, figures: usize) -> String {
    let value = rounded(value, figures);
    if value != 0.0 && !(1e-15..1e15).contains(&value.abs()) { format!("{value:e}") } else { value.to_string() }
}
