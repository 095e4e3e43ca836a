//! String tables in TOML: a list of languages, and a `[[string]]` for each row.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::{Spanned, Value};
use wtasm_diag::codes::{INVALID_VALUE, UNKNOWN_KEY};
use wtasm_diag::{Diagnostic, FileId, Sources, did_you_mean, parse_toml};

use super::table::{Field, MOST_LANGUAGES, Row, Sheet, invalid, too_many};
use crate::osd::excerpt;

type Keys = BTreeMap<Spanned<String>, Spanned<Value>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    /// TOML's keys have no order, and the first language is the fallback.
    languages: Spanned<Vec<Spanned<String>>>,
    #[serde(default)]
    string: Vec<Spanned<Keys>>,
}

pub(super) fn read(sources: &Sources, file: FileId) -> Result<Sheet, Diagnostic> {
    let parsed: File = parse_toml(sources, file)?;
    let field = |name: &Spanned<String>| Field::new(name.get_ref(), file.span(name.span()), None);
    let languages: Vec<Field> = parsed.languages.get_ref().iter().map(field).collect();
    if languages.is_empty() {
        return Err(invalid("no language is listed")
            .at(file.span(parsed.languages.span()))
            .help("write `languages = [\"en\"]`"));
    }
    if let Some(extra) = languages.get(MOST_LANGUAGES) {
        return Err(too_many(MOST_LANGUAGES, "languages", extra));
    }
    let rows = parsed.string.iter().map(|keys| read_row(keys, &languages, file)).collect::<Result<_, _>>()?;
    Ok(Sheet { languages, rows })
}

fn read_row(keys: &Spanned<Keys>, languages: &[Field], file: FileId) -> Result<Row, Diagnostic> {
    let (mut id, mut width, mut texts) = (None, None, Vec::new());
    for (key, value) in keys.get_ref() {
        let (key, place) = (Field::new(key.get_ref(), file.span(key.span()), None), file.span(value.span()));
        let field = match value.get_ref() {
            Value::String(text) => Field::new(text, place, None),
            other if key.text == "width" => Field::new(&other.to_string(), place, None),
            _ => {
                return Err(Diagnostic::new(INVALID_VALUE, "this is not text")
                    .at(place)
                    .help("put it in \"quotes\""));
            }
        };
        match (key.text.as_str(), languages.iter().position(|language| language.text == key.text)) {
            ("id", _) => id = Some(field),
            ("width", _) => width = Some(field),
            (_, Some(language)) => texts.push((language, field)),
            (unknown, None) => {
                let known = languages.iter().map(|language| language.text.as_str()).chain(["id", "width"]);
                return Err(Diagnostic::new(UNKNOWN_KEY, format!("unknown key `{}`", excerpt(unknown)))
                    .at(key.location)
                    .help(
                        did_you_mean(unknown, known)
                            .unwrap_or_else(|| "if it is a language, list it in `languages`".into()),
                    ));
            }
        }
    }
    let id = id.ok_or_else(|| {
        invalid("this string has no ID").at(file.span(keys.span())).help("add `id = \"NAME\"`")
    })?;
    Ok(Row { id, width, texts })
}
