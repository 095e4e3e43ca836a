//! Reads every TOML file of the toolchain, so that all of them fail in the same words.

use serde::de::DeserializeOwned;

use crate::{Diagnostic, Encoding, FileId, Location, Sources, codes, did_you_mean};

/// Parsing takes up to a hundred times a file's size in memory.
const LARGEST_FILE: usize = 8 << 20;

/// Parses a TOML file. Give `T` `#[serde(deny_unknown_fields)]`, and an unknown key gets a suggestion.
pub fn parse_toml<T: DeserializeOwned>(sources: &Sources, file: FileId) -> Result<T, Diagnostic> {
    let source = sources.file(file);
    if source.text().len() > LARGEST_FILE {
        let cause = format!("a TOML file may have {} MB", LARGEST_FILE >> 20);
        return Err(Diagnostic::new(codes::LIMIT_EXCEEDED, cause)
            .at(file)
            .help("check that this is the file you meant"));
    }
    let place =
        |error: &toml::de::Error| error.span().map_or(Location::File(file), |at| file.span(at).into());
    let document = toml::de::DeTable::parse(source.text()).map_err(|error| {
        let line = sources.line_text(place(&error)).unwrap_or_default();
        // The second byte of a Big5 or Shift-JIS character can be a backslash.
        if source.encoding() == Encoding::Legacy && !without_comment(line).is_ascii() {
            return unknown_code_page(place(&error));
        }
        let usual = || syntax_remedy(error.message(), line).into();
        Diagnostic::new(codes::TOML_SYNTAX, error.message().trim().replace('\n', ": "))
            .at(place(&error))
            .help(look_alike(line).unwrap_or_else(usual))
    })?;
    if source.encoding() == Encoding::Legacy {
        refuse_legacy_text(document.get_ref(), file, source.text())?;
    }
    T::deserialize(toml::de::Deserializer::from(document))
        .map_err(|error| reword(error.message().trim()).at(place(&error)))
}

fn syntax_remedy(message: &str, line: &str) -> &'static str {
    match message {
        _ if message.contains("duplicate key") && line.trim_start().starts_with('[') => {
            "merge the two tables; one that may be repeated has [[double brackets]] every time"
        }
        _ if message.contains("duplicate key") => "keep one of the two",
        _ if message.contains("missing comma") => "put a comma after the item before this one",
        _ if message.contains("leading zero") => "leave out the zero, or put text in quotes",
        _ if without_comment(line)
            .split_once('=')
            .is_some_and(|(_, value)| value.trim().starts_with('$')) =>
        {
            "write a hex number as 0x1F"
        }
        _ => "write `key = value`, with text in quotes; use 'single quotes' around backslashes",
    }
}

/// The remedy for a character that word processors and web pages put in place of TOML's own.
fn look_alike(line: &str) -> Option<String> {
    without_comment(line).chars().find_map(|character| {
        let (what, plain) = match character {
            '\u{A0}' | '\u{202F}' | '\u{3000}' | '\u{200B}' => ("special space", "a plain one"),
            '“' | '”' | '„' | '‘' | '’' => ("curly quote", "a straight one"),
            _ => return None,
        };
        Some(format!("replace the {what} on this line, U+{:04X}, with {plain}", u32::from(character)))
    })
}

fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or_default()
}

fn unknown_code_page(place: Location) -> Diagnostic {
    Diagnostic::new(codes::TEXT_ENCODING, "this text is in an unknown code page")
        .at(place)
        .help("save the file as UTF-8")
}

/// An unnamed code page is harmless in comments, but in a value it would be a guess.
fn refuse_legacy_text(table: &toml::de::DeTable<'_>, file: FileId, text: &str) -> Result<(), Diagnostic> {
    use toml::de::DeValue;
    let mut pending: Vec<_> = table.values().collect();
    while let Some(value) = pending.pop() {
        match value.get_ref() {
            DeValue::Table(inner) => pending.extend(inner.values()),
            DeValue::Array(items) => pending.extend(items.iter()),
            DeValue::String(_) if !text[value.span()].is_ascii() => {
                return Err(unknown_code_page(file.span(value.span()).into()));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Serde reports through strings, which quote the name found and then the names expected.
fn reword(message: &str) -> Diagnostic {
    let mut quoted = message.split('`').skip(1).step_by(2);
    let found = quoted.next().unwrap_or_default();
    let known: Vec<&str> = quoted.collect();
    let choices = || {
        did_you_mean(found, known.iter().copied()).unwrap_or_else(|| match known.as_slice() {
            [] => "remove it".into(),
            _ => format!("use one of `{}`", known.join("`, `")),
        })
    };
    if message.starts_with("unknown field") {
        Diagnostic::new(codes::UNKNOWN_KEY, format!("unknown key `{found}`")).help(choices())
    } else if message.starts_with("unknown variant") {
        Diagnostic::new(codes::INVALID_VALUE, format!("unknown value `{found}`")).help(choices())
    } else if message.starts_with("missing field") {
        Diagnostic::new(codes::INVALID_VALUE, format!("the key `{found}` is missing"))
            .help(format!("add `{found} = ...`"))
    } else if let Some((found, _)) = message.split_once(", expected struct ") {
        Diagnostic::new(codes::INVALID_VALUE, format!("{found}, expected a table"))
            .help("make this key a [heading], with its own keys on the lines below")
    } else {
        let plain = message
            .replace("invalid type: map", "invalid type: table")
            .replace("invalid type: sequence", "invalid type: list")
            .replace("expected u64", "expected a whole number, 0 or more")
            .replace("expected u8", "expected a number from 0 to 255")
            .replace("expected u16", "expected a number from 0 to 65535")
            .replace("expected u32", "expected a whole number, 0 or more")
            .replace("expected a sequence", "expected a list in [brackets]");
        Diagnostic::new(codes::INVALID_VALUE, plain).help("correct the value")
    }
}
