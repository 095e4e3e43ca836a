//! The MAX7456's `.mcm` files: a title line, then 64 lines of eight binary digits for each glyph.

use wtasm_chip::wt6804::{CELL_WIDTH, Font, Glyph};
use wtasm_diag::{Diagnostic, FileId};

use super::invalid;

const LINES_PER_GLYPH: usize = 64;
const DOTS_PER_LINE: usize = 4;
/// The other values are black, which the WT6804 adds by itself as a border, and transparent.
const WHITE: &str = "10";

pub(super) fn read(text: &str, file: FileId) -> Result<Font, Diagnostic> {
    let mut lines = Vec::new();
    for (number, line) in (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()).skip(1)
    {
        let fault = |message| invalid(message).at(file.line(number));
        if line.len() != 8 || line.bytes().any(|digit| !matches!(digit, b'0' | b'1')) {
            return Err(fault("this line is not eight binary digits").help("export the font again as .mcm"));
        }
        if lines.len() == 256 * LINES_PER_GLYPH {
            return Err(fault("a 257th glyph starts here, and the WT6804 has 256")
                .help("export one page of the font"));
        }
        lines.push(line);
    }
    if lines.is_empty() || !lines.len().is_multiple_of(LINES_PER_GLYPH) {
        return Err(invalid(format!("the file ends inside glyph {}", lines.len() / LINES_PER_GLYPH))
            .at(file)
            .help(format!("each glyph has {LINES_PER_GLYPH} lines; export the font again")));
    }
    let mut font = Font::default();
    for (code, lines) in (0..=u8::MAX).zip(lines.chunks(LINES_PER_GLYPH)) {
        let is_white = |dot: usize| lines[dot / DOTS_PER_LINE][dot % DOTS_PER_LINE * 2..].starts_with(WHITE);
        font.set_glyph(code, Glyph::from_fn(|x, y| is_white(y * CELL_WIDTH + x)));
    }
    Ok(font)
}
