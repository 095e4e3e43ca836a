//! PNG sheets: cells in reading order, the 256 plain glyphs and then the 16 multi-colour ones.

use std::collections::BTreeMap;
use std::io::Cursor;

use wtasm_chip::wt6804::{CELL_HEIGHT, CELL_WIDTH, Colour, ColourGlyph, Font, Glyph};
use wtasm_diag::Diagnostic;

use super::invalid;

const PLAIN: usize = 256;
const ALL: usize = PLAIN + 16;
/// In pixels: a sheet of one row, with grid lines, is 3,537 wide.
const LONGEST_SIDE: u32 = 8192;
const MOST_PIXELS: u64 = 1 << 20;

type Rgba = [u8; 4];
type Cell = [[Rgba; CELL_WIDTH]; CELL_HEIGHT];
const TRANSPARENT: Rgba = [0; 4];

pub(super) fn read(bytes: &[u8]) -> Result<Font, Diagnostic> {
    let (width, pixels) = decode(bytes)?;
    let cells = cut(width, &pixels)?;
    let plain = &cells[..cells.len().min(PLAIN)];
    let paper = paper(plain);
    if let Some(extra) =
        cells.iter().skip(ALL).position(|cell| cell.as_flattened().iter().any(|&dot| dot != paper))
    {
        return Err(invalid(format!(
            "cell {} of the sheet is drawn in, and the WT6804 has {ALL} glyphs",
            ALL + extra + 1
        ))
        .help("keep 256 plain glyphs, then 16 multi-colour ones; draw one pixel for each dot"));
    }
    let is_ink = ink_test(plain, paper);
    let mut font = Font::default();
    for (code, cell) in (0..=u8::MAX).zip(plain) {
        font.set_glyph(code, Glyph::from_fn(|x, y| is_ink(cell[y][x])));
    }
    for (code, cell) in (0..16).zip(cells.iter().skip(PLAIN)) {
        let colour =
            |dot: Rgba| Colour::from_rgb([0, 1, 2].map(|channel| dot != paper && dot[channel] >= 128));
        let glyph = ColourGlyph::from_fn(|x, y| colour(cell[y][x]));
        if glyph != ColourGlyph::default() {
            font.set_colour_glyph(code, glyph);
        }
    }
    Ok(font)
}

fn decode(bytes: &[u8]) -> Result<(usize, Vec<Rgba>), Diagnostic> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    if width.max(height) > LONGEST_SIDE || u64::from(width) * u64::from(height) > MOST_PIXELS {
        let message = format!(
            "the picture is {width}x{height}, and a font sheet may have {MOST_PIXELS} pixels, {LONGEST_SIDE} on a side"
        );
        return Err(
            Diagnostic::new(wtasm_diag::codes::LIMIT_EXCEEDED, message).help("draw one pixel for each dot")
        );
    }
    let mut reader = decoder.read_info().map_err(damaged)?;
    // The decoder would panic.
    if reader.info().palette.as_ref().is_some_and(|palette| palette.len() % 3 != 0 || palette.len() > 3 * 256)
    {
        return Err(damaged("its palette has a wrong length"));
    }
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    let rgba = |pixel: &[u8]| match *pixel {
        [_, ..128] | [_, _, _, ..128] => TRANSPARENT,
        [grey] | [grey, _] => [grey, grey, grey, 255],
        _ => [pixel[0], pixel[1], pixel[2], 255],
    };
    Ok((
        frame.width as usize,
        samples[..frame.buffer_size()].chunks(frame.color_type.samples()).map(rgba).collect(),
    ))
}

fn damaged(cause: impl std::fmt::Display) -> Diagnostic {
    invalid(format!("the PNG file is damaged: {cause}")).help("save it again")
}

fn cut(width: usize, pixels: &[Rgba]) -> Result<Vec<Cell>, Diagnostic> {
    let height = pixels.len() / width;
    // Cells touch, or have a line of one pixel between them, and perhaps one around them all.
    let fits = |&(gap, frame): &(usize, usize)| {
        let count = |side: usize, cell: usize| {
            let span = (side + gap).checked_sub(2 * frame).filter(|&span| span > 0)?;
            span.is_multiple_of(cell + gap).then_some(span / (cell + gap))
        };
        Some((gap, frame, count(width, CELL_WIDTH)?, count(height, CELL_HEIGHT)?))
    };
    let Some((gap, frame, across, down)) = [(0, 0), (1, 1), (1, 0)].iter().find_map(fits) else {
        return Err(invalid(format!(
            "a picture of {width}x{height} is no grid of {CELL_WIDTH}x{CELL_HEIGHT} cells"
        ))
        .help("16 by 16 cells are 192x288; `wtasm osd font --sheet font.png` writes a sheet to start from"));
    };
    let cell = |index: usize| {
        let left = frame + index % across * (CELL_WIDTH + gap);
        let top = frame + index / across * (CELL_HEIGHT + gap);
        std::array::from_fn(|y| std::array::from_fn(|x| pixels[(top + y) * width + left + x]))
    };
    Ok((0..across * down).map(cell).collect())
}

/// The commonest colour, or of two that are as common, the one that the sheet starts with.
fn paper(cells: &[Cell]) -> Rgba {
    let dots = cells.as_flattened().as_flattened();
    let mut counts = BTreeMap::<Rgba, usize>::new();
    dots.iter().for_each(|&dot| *counts.entry(dot).or_default() += 1);
    counts.into_iter().max_by_key(|&(dot, count)| (count, dot == dots[0])).map_or(TRANSPARENT, |(dot, _)| dot)
}

/// Ink stands out from the paper more than half as much as anything does. Unless the paper is light, lighter
/// dots are preferred, so that a font with black outlines loses them, as it does from an `.mcm` file.
fn ink_test(cells: &[Cell], paper: Rgba) -> impl Fn(Rgba) -> bool {
    const FAINT: u8 = 64;
    let contrast = move |dot: Rgba, lighter: bool| {
        let behind = if paper == TRANSPARENT { [if lighter { 0 } else { 255 }; 4] } else { paper };
        let (high, low) = if lighter { (dot, behind) } else { (behind, dot) };
        let channels = (0..3).map(|channel| high[channel].saturating_sub(low[channel]));
        channels.max().filter(|_| dot != TRANSPARENT).unwrap_or(0)
    };
    let most = |lighter| {
        cells.as_flattened().as_flattened().iter().map(|&dot| contrast(dot, lighter)).max().unwrap_or(0)
    };
    let lighter = most(true) >= FAINT || most(true) >= most(false);
    let threshold = most(lighter) / 2;
    move |dot| contrast(dot, lighter) > threshold
}
