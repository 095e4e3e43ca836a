//! The four forms that a diagnostic is printed in.

mod human;

use serde_json::{Map, Value, json};

use crate::{Diagnostic, Location, Sources};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// With source excerpts.
    #[default]
    Human,
    /// `file:line:column: severity[code]: message`.
    Short,
    /// One object on one line.
    Json,
    /// A GitHub Actions workflow command.
    Github,
}

pub struct Renderer {
    format: Format,
    colour: bool,
    shown: human::ShownFiles,
}

impl Renderer {
    pub fn new(format: Format, colour: bool) -> Self {
        Self { format, colour, shown: human::ShownFiles::new() }
    }

    /// The diagnostic's text, ending in a newline.
    pub fn render(&mut self, diagnostic: &Diagnostic, sources: &Sources) -> String {
        match self.format {
            Format::Human => human::render(diagnostic, sources, &mut self.shown, self.colour),
            Format::Short => short(diagnostic, sources),
            Format::Json => format!("{}\n", json_object(diagnostic, sources)),
            Format::Github => github(diagnostic, sources),
        }
    }
}

fn short(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let Diagnostic { code, severity, message, .. } = diagnostic;
    let place = diagnostic.location.map(|location| place(location, sources) + ": ").unwrap_or_default();
    let help = diagnostic.help.as_ref().map(|help| format!(" (help: {help})")).unwrap_or_default();
    printable(&format!("{place}{}[{code}]: {message}{help}", severity.name()).replace('\n', " ")) + "\n"
}

fn json_object(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let add_place = |object: &mut Map<String, Value>, location: Location| {
        object.insert("file".into(), json!(sources.file(location.file()).path().to_string_lossy()));
        if let Some(position) = sources.position(location) {
            object.insert("line".into(), json!(position.line));
            object.insert("column".into(), json!(position.column));
        }
    };
    let mut object = Map::new();
    object.insert("type".into(), json!("diagnostic"));
    object.insert("severity".into(), json!(diagnostic.severity.name()));
    object.insert("code".into(), json!(diagnostic.code.name()));
    object.insert("message".into(), json!(diagnostic.message));
    if let Some(location) = diagnostic.location {
        add_place(&mut object, location);
    }
    if let Some(address) = diagnostic.address {
        object.insert("address".into(), json!(address));
    }
    let labels = diagnostic.labels.iter().map(|label| {
        let mut object = Map::from_iter([("message".into(), json!(label.message))]);
        add_place(&mut object, label.location);
        Value::Object(object)
    });
    object.insert("labels".into(), labels.collect());
    object.insert("notes".into(), json!(diagnostic.notes));
    if let Some(help) = &diagnostic.help {
        object.insert("help".into(), json!(help));
    }
    Value::Object(object)
}

fn github(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let escape_data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let mut properties = String::new();
    if let Some(location) = diagnostic.location {
        let path = sources.file(location.file()).path().to_string_lossy();
        properties = format!("file={},", escape_data(&path).replace(':', "%3A").replace(',', "%2C"));
        if let Some(position) = sources.position(location) {
            properties += &format!("line={},col={},", position.line, position.column);
        }
    }
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(
        diagnostic.labels.iter().map(|it| format!("{}: {}", place(it.location, sources), it.message)),
    );
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    let body = escape_data(&lines.join("\n"));
    format!("::{} {properties}title={}::{body}\n", diagnostic.severity.name(), diagnostic.code)
}

fn place(location: Location, sources: &Sources) -> String {
    let path = sources.file(location.file()).path().display();
    sources
        .position(location)
        .map_or_else(|| path.to_string(), |at| format!("{path}:{}:{}", at.line, at.column))
}

/// Keeps a file's control characters from steering the terminal. ASCII ones keep their length.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "?")
}
