//! gettext PO files, one for each language.

use std::path::PathBuf;

use wtasm_diag::codes::TEXT_ENCODING;
use wtasm_diag::{Diagnostic, Encoding, FileId, Location, Sources};

use super::table::{Field, Row, Sheet, add_text, find_code_page, invalid};
use crate::source;

pub(super) struct Catalogue {
    language: Field,
    /// The language of the `msgid`s, if they are text.
    original: Field,
    messages: Vec<Message>,
}

#[derive(Default)]
struct Message {
    context: Option<Field>,
    id: Option<Field>,
    translation: Option<Field>,
    width: Option<Field>,
    is_fuzzy: bool,
}

pub(super) fn read(sources: &mut Sources, path: PathBuf, bytes: Vec<u8>) -> Result<Catalogue, Diagnostic> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(8192)]);
    let charset = head.split_once("charset=").and_then(|(_, rest)| rest.split(['\\', '"']).next());
    let code_page = charset.and_then(|label| find_code_page(label).ok());
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let is_template = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pot"));
    let file = add_text(sources, path, bytes, code_page)?;
    if sources.file(file).encoding() == Encoding::Legacy {
        refuse_guess(sources.file(file).text(), file)?;
    }
    let is_header = |message: &Message| {
        message.context.is_none() && message.id.as_ref().is_some_and(|id| id.text.is_empty())
    };
    let (headers, messages): (Vec<_>, Vec<_>) =
        parse(sources.file(file).text(), file)?.into_iter().partition(is_header);
    let header = |key: &str, default: &str| {
        let lines =
            headers.iter().flat_map(|header| &header.translation).flat_map(|field| field.text.lines());
        let value =
            lines.filter_map(|line| Some(line.strip_prefix(key)?.trim())).find(|value| !value.is_empty());
        Field::new(value.unwrap_or(default), file, None)
    };
    let original = header("X-Source-Language:", "en");
    Ok(Catalogue {
        language: header("Language:", if is_template { &original.text } else { &stem }),
        original,
        messages,
    })
}

/// An unnamed code page is harmless in comments only.
fn refuse_guess(text: &str, file: FileId) -> Result<(), Diagnostic> {
    let is_guess = |line: &str| !line.is_ascii() && !line.trim_start().starts_with('#');
    let Some((number, _)) = (1..).zip(text.lines()).find(|(_, line)| is_guess(line)) else { return Ok(()) };
    Err(Diagnostic::new(TEXT_ENCODING, "this text is in a code page that the file's header doesn't name")
        .at(file.line(number))
        .help("save the file as UTF-8"))
}

/// A `msgid` is the text in the first language, unless all of them look like keys.
pub(super) fn into_sheets(catalogues: Vec<Catalogue>) -> Vec<Sheet> {
    let messages = || catalogues.iter().flat_map(|catalogue| &catalogue.messages);
    let ids_are_keys =
        messages().all(|message| message.context.is_none() && message.id.as_ref().is_some_and(is_key));
    let languages: Vec<String> =
        catalogues.iter().map(|catalogue| source::symbol(&catalogue.language.text)).collect();
    let into_sheet = |Catalogue { language, original, messages }| {
        let original_symbol = source::symbol(&original.text);
        let is_original = source::symbol(&language.text) == original_symbol;
        // A file in the original language may reword its `msgid`s, and then has the last word.
        let gives_original = !ids_are_keys && (is_original || !languages.contains(&original_symbol));
        let languages = if ids_are_keys || is_original { vec![language] } else { vec![original, language] };
        let row = |message| into_row(message, languages.len() - 1, gives_original);
        Sheet { rows: messages.into_iter().filter_map(row).collect(), languages }
    };
    catalogues.into_iter().map(into_sheet).collect()
}

fn is_key(id: &Field) -> bool {
    let has = |test: fn(&u8) -> bool| id.text.as_bytes().iter().any(test);
    let is_one_word = !has(|byte| !byte.is_ascii_alphanumeric() && !b"_.-".contains(byte));
    let has_both_cases = has(u8::is_ascii_lowercase) && has(u8::is_ascii_uppercase);
    is_one_word && !has_both_cases
}

fn into_row(message: Message, language: usize, gives_original: bool) -> Option<Row> {
    let original = message.id?;
    let id = message.context.unwrap_or_else(|| {
        let symbol = source::symbol(&original.text);
        Field { text: if symbol.is_empty() { original.text.clone() } else { symbol }, ..original.clone() }
    });
    let translation = message.translation.filter(|text| !text.text.is_empty() && !message.is_fuzzy);
    let original = (gives_original && (language > 0 || translation.is_none())).then_some((0, original));
    Some(Row {
        id,
        width: message.width,
        texts: original.into_iter().chain(translation.map(|text| (language, text))).collect(),
    })
}

/// ```text
/// message = comment* ["msgctxt" string+] "msgid" string+ "msgstr" string+
/// ```
fn parse(text: &str, file: FileId) -> Result<Vec<Message>, Diagnostic> {
    let mut lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()).peekable();
    let (mut messages, mut message) = (Vec::new(), Message::default());
    while let Some((number, line)) = lines.next() {
        let place = file.line(number);
        if line.starts_with('#') {
            message.read_comment(line, place);
            continue;
        }
        let (keyword, first) = line.split_at(line.find('"').unwrap_or(line.len()));
        let slot = match (keyword.trim_end(), &message.context, &message.id) {
            ("msgctxt", None, None) => &mut message.context,
            ("msgid", _, None) => &mut message.id,
            ("msgstr", _, Some(_)) => &mut message.translation,
            ("msgid_plural", ..) => {
                return Err(invalid("firmware can't choose among plural forms")
                    .at(place)
                    .help("make each form a message of its own"));
            }
            (.., None) => return Err(malformed("`msgid` is expected here", place)),
            _ => return Err(malformed("`msgstr` is expected here", place)),
        };
        let mut value = unquote(first, place)?;
        while let Some((number, more)) = lines.next_if(|(_, line)| line.starts_with('"')) {
            value += &unquote(more, file.line(number))?;
        }
        *slot = Some(Field::new(&value, place, None));
        if message.translation.is_some() {
            messages.push(std::mem::take(&mut message));
        }
    }
    match message.id.or(message.context) {
        Some(unfinished) => Err(malformed("this message has no `msgstr`", unfinished.location)),
        None => Ok(messages),
    }
}

impl Message {
    /// `max-length` is the flag that Weblate checks too.
    fn read_comment(&mut self, line: &str, place: Location) {
        if line.starts_with("#~") {
            *self = Self { id: self.id.take(), context: self.context.take(), ..Self::default() };
        }
        for flag in line.strip_prefix("#,").unwrap_or_default().split(',').map(str::trim) {
            self.is_fuzzy |= flag == "fuzzy";
            if let Some(width) = flag.strip_prefix("max-length:") {
                self.width = Some(Field::new(width.trim(), place, None));
            }
        }
    }
}

fn unquote(quoted: &str, place: Location) -> Result<String, Diagnostic> {
    let unclosed = || malformed("a text in \"quotes\" is expected here, and nothing after it", place);
    let mut characters = quoted.strip_prefix('"').ok_or_else(unclosed)?.chars();
    let mut text = String::new();
    loop {
        text.push(match characters.next().ok_or_else(unclosed)? {
            '"' if characters.as_str().is_empty() => return Ok(text),
            '"' => return Err(unclosed()),
            '\\' => match characters.next() {
                Some(plain @ ('"' | '\\' | '\'')) => plain,
                Some('n') => '\n',
                Some('r') => '\r',
                Some('t') => '\t',
                _ => {
                    return Err(malformed(
                        "only `\\\"`, `\\\\`, `\\n`, `\\r` and `\\t` are known escapes",
                        place,
                    ));
                }
            },
            character => character,
        });
    }
}

fn malformed(message: &str, place: Location) -> Diagnostic {
    invalid(message).at(place).help("correct the file; `msgfmt --check` finds the same faults")
}
