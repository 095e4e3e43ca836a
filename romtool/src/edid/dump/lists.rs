//! Bytes that a language lists with commas: Windows .reg and .inf files, and C arrays.

use wtasm_chip::video::edid::HEADER;
use wtasm_diag::{Diagnostic, FileId};

use super::{Run, word_bytes};

pub(super) fn scan(text: &str, file: FileId) -> Result<Vec<Run>, Diagnostic> {
    let mut runs = Vec::new();
    for (line, statement) in statements(text) {
        if let Some(list) = registry_value(&statement) {
            let byte = |item: &str| u8::from_str_radix(item.trim_start_matches("0x"), 16).ok();
            runs.extend(collect(list.split(',').map(|item| (line, item)), byte, file)?);
        }
    }
    if !text.contains('{') {
        return Ok(runs);
    }
    let mut line = 1;
    for piece in without_c_comments(text).split('{') {
        if let Some((list, _)) = piece.split_once('}') {
            let items = (line..)
                .zip(list.lines())
                .flat_map(|(line, text)| text.split(',').map(move |item| (line, item)));
            runs.extend(collect(items, c_number, file)?);
        }
        line += piece.matches('\n').count() as u32;
    }
    Ok(runs)
}

/// A list's bytes. An item that is no byte is an error in an EDID, and makes any other list irrelevant.
fn collect<'a>(
    items: impl Iterator<Item = (u32, &'a str)>,
    byte: impl Fn(&str) -> Option<u8>,
    file: FileId,
) -> Result<Option<Run>, Diagnostic> {
    let mut run = Run::default();
    for (line, item) in items {
        let item = item.trim_matches(|c: char| c.is_whitespace() || c == '\\');
        match byte(item) {
            Some(byte) => run.bytes.push(byte),
            None if item.is_empty() => continue,
            None if run.bytes.starts_with(&HEADER) => return Err(run.breaks_at(file.line(line))),
            None => return Ok(None),
        }
        if run.bytes.len() == 1 {
            run.line = line;
        }
    }
    Ok(Some(run).filter(|run| run.bytes.len() >= HEADER.len()))
}

/// The statements of a Windows file in lower case, without comments, each with its first line.
fn statements(text: &str) -> impl Iterator<Item = (u32, String)> {
    let mut lines = (1..).zip(text.lines().map(|line| line.split(';').next().unwrap_or_default().trim()));
    std::iter::from_fn(move || {
        let (first, start) = lines.next()?;
        let mut statement = start.to_ascii_lowercase();
        while statement.ends_with('\\') {
            statement.pop();
            statement += &lines.next().map(|(_, more)| more.to_ascii_lowercase()).unwrap_or_default();
        }
        Some((first, statement))
    })
}

fn registry_value(statement: &str) -> Option<&str> {
    if statement.starts_with("hk") {
        // An .inf line is root, key, name and type flag, and only then the bytes.
        return statement.splitn(5, ',').nth(4);
    }
    let value = statement.split_once('=')?.1.trim_start();
    value.strip_prefix("hex:").or_else(|| value.strip_prefix("hex(3):"))
}

fn c_number(item: &str) -> Option<u8> {
    let digits = item.trim_end_matches(['u', 'U']);
    match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => word_bytes(digits)?.pop(),
        [b'0', _, ..] => u8::from_str_radix(digits, 8).ok(),
        _ => digits.parse().ok(),
    }
}

/// The text with its lines where they were.
fn without_c_comments(text: &str) -> String {
    let (mut out, mut rest) = (String::new(), text);
    while let Some(slash) = rest.find('/') {
        let (before, from) = rest.split_at(slash);
        let size = match from.as_bytes().get(1) {
            Some(b'/') => from.find('\n').unwrap_or(from.len()),
            Some(b'*') => from[2..].find("*/").map_or(from.len(), |end| end + 4),
            _ => 1,
        };
        out += before;
        out.extend(if size == 1 { from[..1].matches('/') } else { from[..size].matches('\n') });
        rest = &from[size..];
    }
    out + rest
}
