//! TOML values that remember where they stand, for the board's wiring and for scenarios, whose values
//! take several forms and whose errors must point at the very one.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use toml::Spanned;
use wtasm_chip::{Chip, Cycles};
use wtasm_diag::{Diagnostic, FileId, Location, codes, did_you_mean};

use super::time::ChipTime;

pub(crate) type Result<T> = std::result::Result<T, Diagnostic>;

/// Keys are looked up one by one.
const MOST_KEYS: usize = 256;

#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    pub span: Range<usize>,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Flag(bool),
    Integer(i64),
    Float(f64),
    Text(String),
    List(Vec<Node>),
    /// The keys are text.
    Table(Vec<(Node, Node)>),
}

impl Default for Value {
    fn default() -> Self {
        Self::Table(Vec::new())
    }
}

/// As it is shown in the name of a case: like TOML, with no quotes.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(flag) => flag.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Float(number) => number.fmt(f),
            Self::Text(text) => f.write_str(text),
            Self::List(nodes) => {
                write!(
                    f,
                    "[{}]",
                    nodes.iter().map(|node| node.value.to_string()).collect::<Vec<_>>().join(", ")
                )
            }
            Self::Table(entries) => {
                let entries = entries.iter().map(|(key, node)| format!("{} = {}", key.value, node.value));
                write!(f, "{{ {} }}", entries.collect::<Vec<_>>().join(", "))
            }
        }
    }
}

/// A node in its file.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub node: &'a Node,
    pub file: FileId,
}

impl<'a> Item<'a> {
    pub fn location(self) -> Location {
        self.file.span(self.node.span.clone()).into()
    }

    pub fn invalid(self, cause: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        Diagnostic::new(codes::INVALID_VALUE, cause).at(self.location()).help(remedy)
    }

    /// The error for a value of the wrong type.
    pub fn is_not(self, wanted: &str) -> Diagnostic {
        let found = match &self.node.value {
            Value::Flag(flag) => format!("`{flag}`"),
            Value::Integer(number) => format!("`{number}`"),
            Value::Float(number) => format!("`{number}`"),
            Value::Text(text) => format!("\"{text}\""),
            Value::List(_) => "a list".into(),
            Value::Table(_) => "a table".into(),
        };
        self.invalid(format!("expected {wanted}, found {found}"), "correct the value")
    }

    pub fn text(self) -> Result<&'a str> {
        if let Value::Text(text) = &self.node.value { Ok(text) } else { Err(self.is_not("text in quotes")) }
    }

    pub fn flag(self) -> Result<bool> {
        if let Value::Flag(flag) = self.node.value { Ok(flag) } else { Err(self.is_not("`true` or `false`")) }
    }

    pub fn integer(self, range: RangeInclusive<i64>) -> Result<i64> {
        match self.node.value {
            Value::Integer(number) if range.contains(&number) => Ok(number),
            _ => Err(self.is_not(&format!("a whole number from {} to {}", range.start(), range.end()))),
        }
    }

    pub fn time(self, chip: &Chip) -> Result<Cycles> {
        let time = self.text().ok().and_then(|text| text.parse::<ChipTime>().ok());
        let time =
            time.ok_or_else(|| self.is_not("a time such as \"2s\", \"20ms\", \"50us\" or \"400 cycles\""))?;
        time.within_limit(chip).map_err(|error| error.at(self.location()))
    }

    /// The items of a list; any other value is a list of one.
    pub fn items(self) -> impl ExactSizeIterator<Item = Self> {
        let nodes = if let Value::List(nodes) = &self.node.value {
            nodes.as_slice()
        } else {
            std::slice::from_ref(self.node)
        };
        nodes.iter().map(move |node| Self { node, ..self })
    }

    pub fn some_items(self) -> Result<impl Iterator<Item = Self>> {
        if self.items().len() == 0 { Err(self.empty()) } else { Ok(self.items()) }
    }

    pub fn some_entries(self) -> Result<impl Iterator<Item = (Self, Self)>> {
        if self.entries()?.next().is_none() { Err(self.empty()) } else { self.entries() }
    }

    pub fn empty(self) -> Diagnostic {
        self.invalid("this is empty, so it says nothing", "fill it in, or remove it")
    }

    pub fn is_table(self) -> bool {
        matches!(self.node.value, Value::Table(_))
    }

    pub fn entries(self) -> Result<impl Iterator<Item = (Self, Self)>> {
        let Value::Table(entries) = &self.node.value else {
            return Err(self.is_not("a table in { braces }"));
        };
        if entries.len() > MOST_KEYS {
            let cause = format!("this table has {} keys, and the limit is {MOST_KEYS}", entries.len());
            return Err(Diagnostic::new(codes::LIMIT_EXCEEDED, cause)
                .at(self.location())
                .help("leave some out"));
        }
        Ok(entries.iter().map(move |(key, node)| (Self { node: key, ..self }, Self { node, ..self })))
    }

    /// Checks that this is a table with no keys but these.
    pub fn table(self, keys: &[&str]) -> Result<Self> {
        for (key, _) in self.entries()? {
            let name = key.text()?;
            if !keys.contains(&name) {
                let unknown = Diagnostic::new(codes::UNKNOWN_KEY, format!("unknown key `{name}`"));
                return Err(unknown.at(key.location()).help(suggest(name, keys.iter().copied())));
            }
        }
        Ok(self)
    }

    pub fn get(self, name: &str) -> Option<Self> {
        self.entries().ok()?.find(|(key, _)| key.text() == Ok(name)).map(|(_, value)| value)
    }

    pub fn require(self, name: &str) -> Result<Self> {
        self.get(name).ok_or_else(|| {
            self.invalid(format!("the key `{name}` is missing"), format!("add `{name} = ...`"))
        })
    }

    /// Reads a key's value, if the key is there.
    pub fn optional<T>(self, name: &str, read: impl FnOnce(Self) -> Result<T>) -> Result<Option<T>> {
        self.get(name).map(read).transpose()
    }

    /// The choice that this text names, in any letter case.
    pub fn choose<T: Clone>(self, what: &str, choices: &[(impl AsRef<str>, T)]) -> Result<T> {
        let typed = self.text()?;
        let exact = choices.iter().find(|(name, _)| name.as_ref() == typed);
        let found =
            exact.or_else(|| choices.iter().find(|(name, _)| name.as_ref().eq_ignore_ascii_case(typed)));
        found.map(|(_, choice)| choice.clone()).ok_or_else(|| {
            self.invalid(
                format!("there is no {what} `{typed}`"),
                suggest(typed, choices.iter().map(|(name, _)| name.as_ref())),
            )
        })
    }
}

pub(crate) fn suggest<'a>(typed: &str, known: impl Iterator<Item = &'a str> + Clone) -> String {
    did_you_mean(typed, known.clone()).unwrap_or_else(|| match known.collect::<Vec<_>>().as_slice() {
        [] => "there is none at all: see the chip, and [board] in wtasm.toml".into(),
        names => format!("use one of `{}`", names.join("`, `")),
    })
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let value = Spanned::<Value>::deserialize(deserializer)?;
        Ok(Self { span: value.span(), value: value.into_inner() })
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, a number of at most 63 bits, a list or a table")
    }

    fn visit_bool<E: de::Error>(self, flag: bool) -> std::result::Result<Value, E> {
        Ok(Value::Flag(flag))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> std::result::Result<Value, E> {
        Ok(Value::Integer(number))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> std::result::Result<Value, E> {
        Ok(Value::Float(number))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Value, E> {
        Ok(Value::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> std::result::Result<Value, A::Error> {
        std::iter::from_fn(|| list.next_element().transpose())
            .collect::<std::result::Result<_, _>>()
            .map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> std::result::Result<Value, A::Error> {
        std::iter::from_fn(|| table.next_entry().transpose())
            .collect::<std::result::Result<_, _>>()
            .map(Value::Table)
    }
}
