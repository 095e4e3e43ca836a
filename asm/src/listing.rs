//! The listing: each line with its address, bytes and cycles, and macros as they expand.

use std::fmt::Write;
use std::ops::Range;

use rustc_hash::FxHashSet;
use wtasm_chip::Opcode;
use wtasm_diag::{FileId, Sources, Span};
use wtasm_obj::{Content, Place, SectionId};

use crate::assembler::Assembler;
use crate::text::input::Line;
use crate::text::token::Kind;

#[derive(Default)]
pub struct Listing {
    lines: Vec<ListedLine>,
    /// Above 0 after `.list off`.
    pub(crate) hidden: i32,
}

pub(crate) struct ListedLine {
    source: Span,
    /// The text after substitution, for a line of a macro or a repeat.
    expansion: Option<String>,
    start: Place,
    size: u32,
    is_instruction: bool,
    /// It isn't skipped or stored, so it has an address.
    is_assembled: bool,
}

/// What became of a line's bytes.
#[non_exhaustive]
pub struct ListedBytes {
    pub address: u32,
    /// The address is an offset in a section that the linker has yet to place.
    pub is_relative: bool,
    /// Missing where the linker has yet to fill them in. A variable has none.
    pub bytes: Vec<Option<u8>>,
}

impl ListedBytes {
    pub fn new(address: u32, is_relative: bool, bytes: Vec<Option<u8>>) -> Self {
        Self { address, is_relative, bytes }
    }
}

impl Listing {
    /// `locate` says what became of a range of a section: nothing, if the linker dropped it.
    pub fn render(
        &self,
        sources: &Sources,
        locate: &dyn Fn(SectionId, Range<u32>) -> Option<ListedBytes>,
    ) -> String {
        const BYTES_IN_A_ROW: usize = 5;
        let mut out = String::new();
        let mut file: Option<FileId> = None;
        let shown = self.files_shown();
        for line in
            self.lines.iter().filter(|line| line.expansion.is_some() || shown.contains(&line.source.file))
        {
            let source = sources.file(line.source.file);
            if line.expansion.is_none() && file.replace(line.source.file) != Some(line.source.file) {
                writeln!(out, "; ---- {}", sources.stable_name(line.source.file)).ok();
            }
            let range = line.start.offset..line.start.offset + line.size;
            let located = line
                .is_assembled
                .then(|| locate(line.start.section, range))
                .flatten()
                .filter(|_| line.size > 0);
            let mut rows = located.iter().flat_map(|located| located.bytes.chunks(BYTES_IN_A_ROW));
            let start = out.len();
            match &located {
                Some(located) => push_bytes(&mut out, located, 0, rows.next().unwrap_or_default()),
                None if line.size > 0 => out += "       (dropped)",
                None => {}
            }
            if let Some(located) = located.as_ref().filter(|_| line.is_instruction) {
                pad_to(&mut out, start + 23);
                push_cycles(&mut out, &located.bytes);
            }
            match &line.expansion {
                Some(text) => {
                    pad_to(&mut out, start + 32);
                    out.extend(["+ ", text]);
                }
                None => {
                    let number = source.position(line.source.start).line;
                    let mut digits = itoa::Buffer::new();
                    let digits = digits.format(number);
                    pad_to(&mut out, (start + 32).saturating_sub(digits.len()));
                    out.extend([digits, "  ", &source.text()[line.source.range()]]);
                }
            }
            out.truncate(out.trim_end().len());
            out.push('\n');
            for ((index, row), located) in rows.enumerate().zip(located.iter().cycle()) {
                push_bytes(&mut out, located, (index + 1) * BYTES_IN_A_ROW, row);
                out.push('\n');
            }
        }
        out
    }

    /// The module's own file, and those that give bytes. The others only declare, and do so in every module.
    fn files_shown(&self) -> FxHashSet<FileId> {
        let mut file = self.lines.first().map(|line| line.source.file);
        let mut shown = FxHashSet::from_iter(file);
        for line in &self.lines {
            file = if line.expansion.is_none() { Some(line.source.file) } else { file };
            shown.extend(file.filter(|_| line.size > 0));
        }
        shown
    }
}

fn pad_to(out: &mut String, length: usize) {
    const SPACES: &str = "                                ";
    *out += &SPACES[..length.saturating_sub(out.len())];
}

fn push_bytes(out: &mut String, located: &ListedBytes, offset: usize, bytes: &[Option<u8>]) {
    write!(out, "{:04X}{}", located.address as usize + offset, if located.is_relative { 'r' } else { ' ' })
        .ok();
    out.push(' ');
    for byte in bytes {
        let digit = |value: u8| char::from(b"0123456789ABCDEF"[usize::from(value & 15)]);
        out.extend(byte.map_or([' ', 'r', 'r'], |byte| [' ', digit(byte >> 4), digit(byte)]));
    }
}

/// The least and the most cycles. A long branch is two instructions.
fn push_cycles(out: &mut String, bytes: &[Option<u8>]) {
    let opcode_at = |index: usize| Opcode::decode(bytes.get(index).copied().flatten()?);
    let Some(first) = opcode_at(0) else { return };
    let (least, most) = match opcode_at(first.size().into()) {
        Some(jump) => (first.cycles + 1, first.cycles + jump.cycles),
        None => (first.cycles, first.worst_cycles()),
    };
    if least == most { write!(out, "{least}") } else { write!(out, "{least}-{most}") }.ok();
}

impl Assembler<'_> {
    pub fn begin_listed_line(&self) -> ListedLine {
        ListedLine {
            source: self.line_source,
            expansion: self.input.is_expanding().then(String::new),
            start: self.output.place(),
            size: 0,
            is_instruction: false,
            is_assembled: self.recording.is_none() && self.conditionals.is_active(),
        }
    }

    pub fn end_listed_line(&mut self, mut listed: ListedLine, line: &Line) {
        let section = &self.output.sections[listed.start.section.0 as usize];
        listed.size = section.size() - listed.start.offset;
        listed.is_instruction = section.rows.last().is_some_and(|row| row.content == Content::Instruction);
        if let Some(text) = &mut listed.expansion {
            // Of a macro's lines, only those that show in the program.
            if listed.size == 0
                && !(listed.is_assembled && line.tokens.iter().take(2).any(|token| token.kind == Kind::Colon))
            {
                return;
            }
            *text = self.spell_expansion(line);
        }
        if self.listing.hidden <= 0 {
            self.listing.lines.push(listed);
        }
    }

    fn spell_expansion(&self, line: &Line) -> String {
        let mut text = String::from(if line.starts_in_column_0 { "" } else { "        " });
        let mut after_word = false;
        for (index, token) in line.tokens.iter().enumerate() {
            let file = self.sources.file(token.span.file).text();
            let written = file.get(token.span.range()).unwrap_or_default();
            let spelled = match token.kind {
                Kind::Name(name) | Kind::Local(name) => self.names.text(name).into(),
                Kind::Number(number) if crate::parse_number(written) != Some(number.into()) => {
                    number.to_string()
                }
                Kind::String(id) => format!(
                    "\"{}\"",
                    String::from_utf8_lossy(self.names.string(id)).replace(char::is_control, "?")
                ),
                _ => written.into(),
            };
            let had_space = file[..token.span.start as usize].ends_with([' ', '\t']);
            let is_word = spelled.starts_with(|c: char| c.is_alphanumeric() || "_.$@\"".contains(c));
            if index > 0 && ((had_space && !text.ends_with(['#', '(', '<', '>'])) || (after_word && is_word))
            {
                text.push(' ');
            }
            after_word = spelled.ends_with(|c: char| c.is_alphanumeric() || c == '_');
            text += &spelled;
        }
        text
    }
}
