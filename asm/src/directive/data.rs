//! Directives that give bytes, or room for them.

use wtasm_obj::{Content, FixupKind, Padding, UnaryOp};

use crate::assembler::Assembler;
use crate::codes;
use crate::report::{Step, bad_argument, fault};
use crate::text::token::{Kind, Token, split_commas};

impl Assembler<'_> {
    /// `.byte (string | expr) { "," (string | expr) }`
    pub(super) fn bytes(&mut self, arguments: &[Token]) -> Step {
        self.check_room(arguments.len())?;
        self.begin_row(Content::Data);
        for item in split_commas(arguments) {
            match *item {
                [Token { kind: Kind::Number(byte @ 0..=255), .. }] => self.output.push(byte as u8),
                [Token { kind: Kind::String(_), .. }] => self.text(item)?,
                _ => self.item(item, FixupKind::Byte, None)?,
            }
        }
        Ok(())
    }

    pub(super) fn asciiz(&mut self, arguments: &[Token]) -> Step {
        self.bytes(arguments)?;
        self.output.push(0);
        Ok(())
    }

    /// `expr { "," expr }`
    pub(super) fn values(&mut self, arguments: &[Token], kind: FixupKind, part: Option<UnaryOp>) -> Step {
        self.check_room(arguments.len())?;
        self.begin_row(Content::Data);
        split_commas(arguments).try_for_each(|item| self.item(item, kind, part))
    }

    fn item(&mut self, item: &[Token], kind: FixupKind, part: Option<UnaryOp>) -> Step {
        let value = self.value(item)?;
        let value = part.map_or(value, |part| self.expressions.unary(part, value));
        let value = self.forced_into_range(value, kind);
        self.emit_value(value, kind, item, false)
    }

    fn text(&mut self, item: &[Token]) -> Step {
        let text = self.only_string(item)?;
        self.check_room(text.len())?;
        let span = item[0].span;
        if let Ok(decoded) = str::from_utf8(&text)
            && let Some(character) = decoded.chars().find(|character| !character.is_ascii())
            && self
                .sources
                .file(span.file)
                .text()
                .get(span.range())
                .is_some_and(|written| !written.contains("\\x"))
        {
            let message = format!("`{character}` becomes {} bytes of UTF-8", character.len_utf8());
            let help =
                "write the code that the display expects as a number, or put the text in an OSD string table";
            self.report(fault(codes::NON_ASCII_TEXT, span, message, help));
        }
        let charmap = &self.charmap;
        self.output.extend(text.iter().map(|&byte| charmap[usize::from(byte)]));
        Ok(())
    }

    /// `.res count ["," fill]`
    pub(super) fn reserve(&mut self, arguments: &[Token]) -> Step {
        let (count, [fill]) = self.up_to(arguments)?;
        let count = self.constant_in(count, 0..=u32::MAX.into(), "a number of bytes")?;
        let fill = self.fill_value(fill)?;
        self.fill(count as usize, fill)
    }

    /// `.tag struct`
    pub(super) fn tag(&mut self, arguments: &[Token]) -> Step {
        let size = self.size_of_type(arguments)?;
        self.fill(size as usize, None)
    }

    /// `.align boundary ["," fill]`
    pub(super) fn align(&mut self, arguments: &[Token]) -> Step {
        const LARGEST: u32 = 0x1_0000;
        let (boundary, [fill]) = self.up_to(arguments)?;
        let alignment = self.constant_in(boundary, 1..=LARGEST.into(), "an alignment")? as u32;
        let fill = self.fill_value(fill)?;
        let section = self.output.section();
        let (offset, base) = (section.size(), section.origin.map_or(0, |origin| u32::from(origin.0)));
        let Some(combined) = (1..=LARGEST / section.alignment)
            .map(|times| times * section.alignment)
            .find(|it| it % alignment == 0)
        else {
            return Err(bad_argument(
                self.span_or_here(boundary),
                "no address suits all the alignments in this segment",
                "use powers of two",
            ));
        };
        let size = (base + offset).next_multiple_of(alignment) - (base + offset);
        let place = self.output.place();
        if size == 0 && self.output.labelled == Some(place) {
            // With no bytes between them, the linker couldn't tell a label before the padding from one after it.
            self.output.pin(place.section, 0..offset);
        }
        self.fill(size as usize, fill)?;
        let section = self.output.section_mut();
        section.alignment = combined;
        section.paddings.push(Padding { offset, size, alignment, fill });
        Ok(())
    }

    fn fill_value(&mut self, tokens: Option<&[Token]>) -> Step<Option<u8>> {
        tokens.map(|tokens| Ok(self.constant_in(tokens, 0..=255, "a fill byte")? as u8)).transpose()
    }

    /// Without a value, the linker chooses one.
    fn fill(&mut self, count: usize, value: Option<u8>) -> Step {
        self.check_room(count)?;
        self.begin_row(if value.is_some() { Content::Data } else { Content::Reserved });
        self.output.extend(std::iter::repeat_n(value.unwrap_or(0), count));
        Ok(())
    }

    /// `.charmap code "," byte`
    pub(super) fn set_charmap(&mut self, arguments: &[Token]) -> Step {
        let (code, [byte]) = self.up_to(arguments)?;
        let code = self.constant_in(code, 0..=255, "a character code")?;
        self.charmap[code as usize] = self.constant_in(byte.unwrap_or_default(), 0..=255, "a byte")? as u8;
        Ok(())
    }
}
