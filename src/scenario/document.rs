//! A scenario's TOML as a tree that remembers where each value stands, with `extends` merged in.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::input::{InputError, Place, Source, decode, read_bytes};

/// The scenario format that this version writes, and the newest that it reads.
pub(crate) const FORMAT: u32 = 1;

const LARGEST_FILE_MB: u64 = 2;
const MOST_KEYS_IN_A_TABLE: usize = 1000;
const LONGEST_CHAIN: usize = 16;
/// Merging these key by key would make a cycle or a grid that nobody wrote.
const REPLACED_WHOLE: [&str; 2] = ["cycle", "sweep"];

#[derive(Debug, Clone)]
pub(crate) struct Node {
    pub data: Data,
    pub place: Place,
}

#[derive(Debug, Clone)]
pub(crate) enum Data {
    Text(String),
    Number(f64),
    Flag(bool),
    List(Vec<Node>),
    Table(Vec<Entry>),
}

#[derive(Debug, Clone)]
pub(crate) struct Entry {
    pub key: String,
    pub key_place: Place,
    pub node: Node,
}

impl Node {
    /// Reads a file and those that it extends. `files` gains their paths.
    pub fn load(path: &Path, files: &mut Vec<PathBuf>) -> Result<Self, InputError> {
        let text = decode(read_bytes(path, LARGEST_FILE_MB)?);
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if files.contains(&identity) {
            return Err(InputError::new(format!("{} extends itself, in a loop", path.display()))
                .fix("remove one `extends` line, so that the chain ends in a file that stands alone"));
        }
        files.push(identity);
        Self::parse(Source { path: path.to_owned(), text }, files)
    }

    pub fn parse(source: Source, files: &mut Vec<PathBuf>) -> Result<Self, InputError> {
        if source.text.len() as u64 > LARGEST_FILE_MB * 1_000_000 {
            return Err(InputError::new(format!("the scenario is larger than the limit of {LARGEST_FILE_MB} MB")));
        }
        let source = Arc::new(source);
        let (table, mut errors) = DeTable::parse_recoverable(&source.text);
        // The rest of a line is no longer understood.
        let start = |error: &toml::de::Error| error.span().map_or(0, |span| span.start);
        errors.sort_by_key(start);
        errors.dedup_by(|next, last| source.text.get(start(last)..start(next)).is_none_or(|text| !text.contains('\n')));
        InputError::of_all(errors.iter().map(|error| syntax_error(&source, error)))?;
        let data = table_data(table.get_ref(), &|span| Place::Span(source.clone(), span))?;
        let mut root = Self { data, place: Place::named(source.path.display()) };
        root.take("format").as_ref().map_or(Ok(()), check_format)?;
        let Some(extends) = root.take("extends") else { return Ok(root) };
        let base = match &extends.data {
            _ if files.len() >= LONGEST_CHAIN => {
                Err(InputError::new(format!("the chain is longer than the limit of {LONGEST_CHAIN} files"))
                    .fix("merge some of them"))
            }
            Data::Text(name) => Self::load(&relative_to(&extends.place, name), files),
            _ => Err(InputError::new("this is not a file name").fix("write extends = \"base.toml\"")),
        };
        let mut base =
            base.map_err(|error| if error.has_place() { error } else { error.at(&extends.place).for_key("extends") })?;
        base.merge(root, true);
        Ok(base)
    }

    /// A value from the command line: TOML if it looks like a list, a table or a string, else bare text.
    pub fn argument(text: &str, place: &Place) -> Result<Self, InputError> {
        let text = text.trim();
        if !looks_like_toml(text) {
            return Ok(Self { data: Data::Text(text.to_owned()), place: place.clone() });
        }
        let value = DeValue::parse(text).map_err(|error| {
            InputError::new(format!("this is not a TOML value: {}", error.message()))
                .at(place)
                .fix("quote each quantity in a list or a table, as in [\"20 degC\", 0.4]")
        })?;
        convert(&value, &|_| place.clone())
    }

    /// Removes a key from a table.
    pub fn take(&mut self, key: &str) -> Option<Self> {
        let Data::Table(entries) = &mut self.data else { return None };
        entries.iter().position(|entry| entry.key == key).map(|i| entries.remove(i).node)
    }

    fn merge(&mut self, newer: Self, top: bool) {
        self.place = newer.place;
        match (&mut self.data, newer.data) {
            (Data::Table(entries), Data::Table(newer)) => {
                for entry in newer {
                    match entries.iter_mut().find(|old| old.key == entry.key) {
                        Some(old) if top && REPLACED_WHOLE.contains(&entry.key.as_str()) => {
                            let replaced = std::mem::replace(old, entry);
                            old.node.note_lost_start(&replaced.node);
                        }
                        Some(old) => old.node.merge(entry.node, false),
                        None => entries.push(entry),
                    }
                }
            }
            (data, newer) => *data = newer,
        }
    }

    /// A cycle that replaces one with a hot start is cooler than its author may think.
    fn note_lost_start(&mut self, replaced: &Self) {
        let has = |node: &Self, key: &str| matches!(&node.data, Data::Table(entries) if entries.iter().any(|entry| entry.key == key));
        let lost = has(replaced, "start_temperature")
            && !["start_temperature", "procedure", "note"].iter().any(|key| has(self, key));
        if let (true, Data::Table(entries)) = (lost, &mut self.data) {
            let note = "[cycle] replaces that of the extended file whole, so its start_temperature was not used.";
            let node = Self { data: Data::Text(note.into()), place: self.place.clone() };
            entries.push(Entry { key: "note".into(), key_place: self.place.clone(), node });
        }
    }

    /// As it would be typed after `--set KEY=`.
    pub fn text(&self) -> String {
        match &self.data {
            Data::Text(text) => text.clone(),
            _ => self.to_string(),
        }
    }
}

/// As TOML, on one line.
impl std::fmt::Display for Node {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.data {
            Data::Text(text) => f.write_str(&quoted(text)),
            Data::Number(number) => write!(f, "{}", crate::units::plain(*number, 17)),
            Data::Flag(flag) => write!(f, "{flag}"),
            Data::List(nodes) => write!(f, "[{}]", nodes.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")),
            Data::Table(entries) => {
                let pairs: Vec<_> =
                    entries.iter().map(|entry| format!("{} = {}", toml_key(&entry.key), entry.node)).collect();
                write!(f, "{{ {} }}", pairs.join(", "))
            }
        }
    }
}

pub(super) fn looks_like_toml(argument: &str) -> bool {
    argument.trim_start().starts_with(['[', '{', '"', '\''])
}

/// A JSON string is also a TOML one, but for the delete character.
pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

pub(super) fn toml_key(key: &str) -> String {
    let bare = !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    if bare { key.to_owned() } else { quoted(key) }
}

/// A path is relative to the file that names it, and may use either slash.
pub(super) fn relative_to(place: &Place, name: &str) -> PathBuf {
    let name = if cfg!(windows) { name.to_owned() } else { name.replace('\\', "/") };
    match place {
        Place::Span(source, _) => source.path.parent().unwrap_or(Path::new("")).join(name),
        Place::Named(_) => name.into(),
    }
}

fn check_format(node: &Node) -> Result<(), InputError> {
    let error = match node.text().parse::<u32>() {
        Ok(1..=FORMAT) => return Ok(()),
        Ok(newer) if newer > FORMAT => {
            InputError::new(format!("this file is in format {newer}, and this brakesim reads up to format {FORMAT}"))
                .fix("update brakesim")
        }
        _ => InputError::new(format!("{node} is not a format version")).fix(format!("write format = {FORMAT}")),
    };
    Err(error.at(&node.place).for_key("format"))
}

type Locate<'a> = &'a dyn Fn(std::ops::Range<usize>) -> Place;

fn table_data(table: &DeTable<'_>, locate: Locate<'_>) -> Result<Data, InputError> {
    if let Some((key, _)) = table.iter().nth(MOST_KEYS_IN_A_TABLE) {
        let cause = format!("this table has more keys than the limit of {MOST_KEYS_IN_A_TABLE}");
        return Err(InputError::new(cause).at(&locate(key.span())).fix("check that this is a scenario file"));
    }
    let mut pairs: Vec<_> = table.iter().collect();
    pairs.sort_by_key(|(key, _)| key.span().start);
    let entry = |(key, value): (&Spanned<std::borrow::Cow<'_, str>>, &Spanned<DeValue<'_>>)| {
        Ok(Entry { key: key.get_ref().to_string(), key_place: locate(key.span()), node: convert(value, locate)? })
    };
    pairs.into_iter().map(entry).collect::<Result<_, _>>().map(Data::Table)
}

fn convert(value: &Spanned<DeValue<'_>>, locate: Locate<'_>) -> Result<Node, InputError> {
    let data = match value.get_ref() {
        DeValue::String(text) => Data::Text(text.to_string()),
        DeValue::Integer(integer) => Data::Number(
            i128::from_str_radix(integer.as_str(), integer.radix()).map_or(f64::INFINITY, |number| number as f64),
        ),
        DeValue::Float(float) => Data::Number(float.as_str().parse().unwrap_or(f64::NAN)),
        DeValue::Boolean(flag) => Data::Flag(*flag),
        DeValue::Datetime(date) => Data::Text(date.to_string()),
        DeValue::Array(items) => Data::List(items.iter().map(|item| convert(item, locate)).collect::<Result<_, _>>()?),
        DeValue::Table(table) => table_data(table, locate)?,
    };
    Ok(Node { data, place: locate(value.span()) })
}

fn syntax_error(source: &Arc<Source>, error: &toml::de::Error) -> InputError {
    let span = error.span().unwrap_or(0..0);
    let line_start = source.text.get(..span.start).and_then(|before| before.rfind('\n')).map_or(0, |i| i + 1);
    let line = source.text[line_start..].lines().next().unwrap_or("");
    let decimal_comma =
        line.as_bytes().windows(3).any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
    let fix = match error.message() {
        message if message.contains("duplicate") => "keep one of the two",
        message if message.contains("recurs") => "nest lists and tables less deeply",
        _ if line.contains(['“', '”', '„', '‘', '’']) => "use straight quotes (\") in place of curly ones",
        _ if line.contains('\u{a0}') => "replace the no-break space on this line with an ordinary one",
        _ if line.contains('\\') => "write a path with forward slashes, or inside single quotes",
        _ if decimal_comma => "write a plain number with a decimal point, as in 0.63",
        _ => "write each line as key = value, with a quantity in quotes: mass = \"1500 kg\"",
    };
    InputError::new(format!("this is not valid TOML: {}", error.message()))
        .at(&Place::Span(source.clone(), span))
        .fix(fix)
}
