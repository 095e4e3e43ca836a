//! Diagnostics with source excerpts, drawn by ariadne.

use std::collections::HashMap;
use std::ops::Range;

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind, Source};

use super::{place, printable};
use crate::{Diagnostic, FileId, Location, Severity, Sources};

/// The files that ariadne has split into lines so far.
pub(super) type ShownFiles = HashMap<FileId, Source>;

/// A longer line would fill the screen, so it is named but not shown.
const LONGEST_SHOWN_LINE: usize = 400;

pub(super) fn render(
    diagnostic: &Diagnostic,
    sources: &Sources,
    shown: &mut ShownFiles,
    colour: bool,
) -> String {
    let (tint, escape) = match diagnostic.severity {
        Severity::Error => (Color::Red, "\x1b[1;31m"),
        Severity::Warning => (Color::Yellow, "\x1b[1;33m"),
    };
    let title = format!("{}[{}]", diagnostic.severity.name(), diagnostic.code);
    let title = if colour { format!("{escape}{title}\x1b[0m") } else { title };
    let mut out = format!("{title}: {}\n", printable(&diagnostic.message));

    let (captions, others): (Vec<_>, Vec<_>) =
        diagnostic.labels.iter().partition(|label| Some(label.location) == diagnostic.location);
    if let Some(location) = diagnostic.location {
        let caption = captions.first().map_or("here", |label| &label.message);
        out += &excerpt(location, caption, sources, shown, colour.then_some(tint));
    }
    for label in others {
        out += &excerpt(label.location, &label.message, sources, shown, colour.then_some(Color::Blue));
    }
    let notes = diagnostic.notes.iter().map(|note| ("note", note));
    for (kind, text) in notes.chain(diagnostic.help.iter().map(|help| ("help", help))) {
        out += &format!("  {kind}: {}\n", printable(text).replace('\n', "\n        "));
    }
    out + "\n"
}

/// One marked line.
fn excerpt(
    location: Location,
    caption: &str,
    sources: &Sources,
    shown: &mut ShownFiles,
    tint: Option<Color>,
) -> String {
    let drawn = draw(location, caption, sources, shown, tint);
    drawn.unwrap_or_else(|| {
        let caption = if caption == "here" { String::new() } else { format!(": {caption}") };
        printable(&format!("  --> {}{caption}\n", place(location, sources)))
    })
}

fn draw(
    location: Location,
    caption: &str,
    sources: &Sources,
    shown: &mut ShownFiles,
    tint: Option<Color>,
) -> Option<String> {
    let (number, columns) = marked_columns(location, sources)?;
    let file = sources.file(location.file());
    // Ariadne must count lines as we do. The added space gives the end of the file something to mark.
    let source = shown
        .entry(location.file())
        .or_insert_with(|| Source::from(printable(file.text()).replace(['\u{2028}', '\u{2029}'], "?") + " "));
    let line_start = source.line(number - 1)?.offset();
    let marked = line_start + columns.start..line_start + columns.end;
    let name = printable(&file.path().to_string_lossy());
    let config =
        Config::default().with_color(tint.is_some()).with_index_type(IndexType::Char).with_tab_width(8);
    let label = Label::new((&name, marked.clone())).with_message(printable(caption));
    let mut drawn = Vec::new();
    Report::build(ReportKind::Error, (&name, marked))
        .with_config(config)
        .with_label(tint.into_iter().fold(label, Label::with_color))
        .finish()
        .write((&name, &*source), &mut drawn)
        .ok()?;
    // The first line is ariadne's own title.
    Some(String::from_utf8_lossy(&drawn).lines().skip(1).flat_map(|line| [line.trim_end(), "\n"]).collect())
}

/// The number of a location's line, and the characters to mark in it.
fn marked_columns(location: Location, sources: &Sources) -> Option<(usize, Range<usize>)> {
    let position = sources.position(location)?;
    let line = sources.line_text(location).filter(|line| line.len() <= LONGEST_SHOWN_LINE)?;
    let mut start = (position.column as usize).saturating_sub(1).min(line.chars().count());
    let rest: String = line.chars().skip(start).collect();
    let length = match location {
        Location::Span(span) => rest.char_indices().take_while(|&(at, _)| at < span.range().len()).count(),
        _ => {
            let statement = rest.split(';').next().unwrap_or_default();
            start += statement.chars().take_while(|c| c.is_whitespace()).count();
            statement.trim().chars().count()
        }
    };
    Some((position.line as usize, start..start + length.max(1)))
}
