//! Small pieces of text that every format shares.

/// Users' text cannot move the cursor or forge a line.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// `20,000`
pub(crate) fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

pub(crate) fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// Double quotes mean the same in sh, cmd and PowerShell, so they are used wherever they are safe.
pub(crate) fn command(words: impl IntoIterator<Item = String>) -> String {
    let quote = |word: String| match word {
        _ if word.chars().all(|c| c.is_alphanumeric() || "-_./=:".contains(c)) => word,
        // cmd has no single quotes, and a network path starts with two backslashes.
        _ if cfg!(windows) => format!("\"{}\"", word.replace('"', "\\\"")),
        _ if !word.contains(['"', '$', '`', '!']) && !word.contains("\\\\") && !word.ends_with('\\') => {
            format!("\"{word}\"")
        }
        _ => format!("'{}'", word.replace('\'', "'\\''")),
    };
    printable(&words.into_iter().map(quote).collect::<Vec<_>>().join(" "))
}
