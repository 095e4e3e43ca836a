//! Draws a frame from back to front: video, windows 4 to 1, then the cells.

use std::ops::Range;

use wtasm_chip::wt6804::register::{
    BG_RGB, BKS, BLANK, BLINK, BO, BOC, BSEN, CFONT, CH, CH_RGB, CS_RGB, DCH, DCW, DISH, DISV, ENOSD, FBKGC,
    FVC, GO, GOC, HS, RO, ROC, RSP, SHADW, VS, WINDOWS, WS_RGB, Window,
};
use wtasm_chip::wt6804::{
    CELL_HEIGHT, CELL_WIDTH, COLUMNS, Cell, CharacterHeight, Colour, ColourGlyph, Font, GlyphCode, Plane,
    ROWS, Scale,
};

use super::memory::Memory;
use super::picture::{Picture, Pixel};

/// The datasheet's limit on VFLB.
const MOST_LINES: u32 = 2047;

#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub frame: u64,
    /// Frames since a fade began.
    pub fading_for: Option<u64>,
}

pub(super) fn render(memory: &Memory, font: &Font, moment: Moment, lines: Option<u32>) -> Picture {
    let grid = Grid::new(memory);
    let width = usize::from(memory.dots_per_line().dots());
    let height = lines.map_or(grid.top(ROWS) + grid.top(0), |lines| lines.clamp(1, MOST_LINES) as usize);
    let video = if memory.is_set(BLANK) { Pixel::solid(Colour::BLACK) } else { Pixel::VIDEO };
    let (rows, columns) = shown_extent(memory, moment);
    let mut painter =
        Painter { memory, font, grid, rows, columns, picture: Picture::filled(width, height, video) };
    for window in WINDOWS.iter().rev().filter(|window| memory.is_set(window.enable)) {
        painter.window(window);
    }
    let blink_is_on = (moment.frame / u64::from(Scale::BLINK.amount(memory.field(BKS)))).is_multiple_of(2);
    for row in 0..rows {
        painter.row(row, blink_is_on);
    }
    painter.force_pins();
    painter.picture
}

/// How many rows and columns are shown. A fade grows from the top left corner, and shrinks back to it.
fn shown_extent(memory: &Memory, moment: Moment) -> (u8, u8) {
    let is_on = memory.is_set(ENOSD);
    let Some(frames) = moment.fading_for.filter(|_| !(memory.is_set(DISH) && memory.is_set(DISV))) else {
        return if is_on { (ROWS, COLUMNS) } else { (0, 0) };
    };
    let extent = |all: u8, speed: u16, is_disabled: bool| {
        let done = frames.saturating_mul(speed.into()).min(all.into()) as u8;
        match (is_disabled, is_on) {
            (true, _) => all,
            (false, true) => done,
            (false, false) => all - done,
        }
    };
    let speed = Scale::FADE.amount(memory.field(FVC));
    (extent(ROWS, speed, memory.is_set(DISV)), extent(COLUMNS, 1, memory.is_set(DISH)))
}

/// Where rows and columns fall on the screen.
struct Grid {
    left: usize,
    /// Of each row, and last the line below them all.
    tops: Vec<usize>,
    glyph_lines: Vec<usize>,
}

impl Grid {
    fn new(memory: &Memory) -> Self {
        let glyph_lines: Vec<usize> = CharacterHeight(memory.field(CH)).glyph_lines().collect();
        let mut tops = vec![usize::from(Scale::TOP.amount(memory.field(VS)))];
        for row in 0..ROWS {
            let height = glyph_lines.len() << DCH.of(memory.read(Cell::row_size(row)));
            tops.push(tops[usize::from(row)] + height + usize::from(memory.field(RSP)));
        }
        Self { left: Scale::LEFT.amount(memory.field(HS)).into(), tops, glyph_lines }
    }

    fn left(&self, column: u8) -> usize {
        self.left + usize::from(column) * CELL_WIDTH
    }

    fn top(&self, row: u8) -> usize {
        self.tops[usize::from(row)]
    }
}

struct Painter<'a> {
    memory: &'a Memory,
    font: &'a Font,
    grid: Grid,
    rows: u8,
    columns: u8,
    picture: Picture,
}

impl Painter<'_> {
    fn window(&mut self, window: &Window) {
        let memory = self.memory;
        let [top, bottom] = window.rows.map(|field| memory.field(field));
        let [left, right] = window.columns.map(|field| memory.field(field));
        let (rows, columns) = (top..(bottom + 1).min(self.rows), left..(right + 1).min(self.columns));
        if rows.is_empty() || columns.is_empty() {
            return;
        }
        let dots = self.grid.left(columns.start)..self.grid.left(columns.end);
        let lines = self.grid.top(rows.start)..self.grid.top(rows.end);
        // Under FBKGC the video is not cut off behind a window, so the two add up.
        let paint =
            if memory.is_set(FBKGC) && !memory.is_set(BLANK) { Pixel::over_video } else { Pixel::solid };
        if memory.is_set(window.shadow) {
            let [across, down] =
                window.shadow_size.map(|field| Scale::WINDOW_SHADOW.amount(memory.field(field)));
            self.picture.fill(shifted(&dots, across), shifted(&lines, down), paint(memory.colour(WS_RGB)));
        }
        self.picture.fill(dots, lines, paint(memory.colour(window.colour)));
    }

    fn row(&mut self, row: u8, blink_is_on: bool) {
        let size = self.memory.read(Cell::row_size(row));
        let (wide, tall) = (DCW.of(size), DCH.of(size));
        for column in (0..self.columns).step_by(1 << wide) {
            let Some(face) = Face::new(self.memory, self.font, row, column, blink_is_on) else { continue };
            let (left, top) = (self.grid.left(column), self.grid.top(row));
            let width = self.grid.left(self.columns.min(column + (1 << wide))) - left;
            for y in 0..self.grid.glyph_lines.len() << tall {
                for x in 0..width {
                    if let Some(colour) = face.0[self.grid.glyph_lines[y >> tall]][x >> wide] {
                        self.picture.set(left + x, top + y, Pixel::solid(colour));
                    }
                }
            }
        }
    }

    /// A colour pin that is made a general output has its level all through the frame.
    fn force_pins(&mut self) {
        let bits = |fields: [_; 3]| Colour::from_rgb(fields.map(|field| self.memory.is_set(field)));
        let (forced, levels) = (bits([ROC, GOC, BOC]), bits([RO, GO, BO]));
        self.picture.force_channels(forced, levels);
    }
}

fn shifted(range: &Range<usize>, by: u16) -> Range<usize> {
    range.start + usize::from(by)..range.end + usize::from(by)
}

/// The colour of each dot of a cell that hides what is behind it.
struct Face([[Option<Colour>; CELL_WIDTH]; CELL_HEIGHT]);

impl Face {
    /// Nothing for a cell that shows nothing, as most do.
    fn new(memory: &Memory, font: &Font, row: u8, column: u8, blink_is_on: bool) -> Option<Self> {
        let read = |plane| memory.read(Cell { plane, row, column });
        let attribute = read(Plane::Attribute);
        let code = GlyphCode::shown(read(Plane::Character), memory.is_set(CFONT));
        let background =
            Some(Colour::from_bits(BG_RGB.of(attribute))).filter(|&colour| colour != Colour::BLACK);
        let mut face = Self([[background; CELL_WIDTH]; CELL_HEIGHT]);
        match code {
            _ if font.is_blank(code) || (BLINK.of(attribute) != 0 && !blink_is_on) => {
                return background.map(|_| face);
            }
            GlyphCode::MultiColour(code) => face.paint_colours(&font.colour_glyph(code)),
            GlyphCode::Plain(code) => {
                let lines = font.glyph(code).lines();
                if memory.is_set(BSEN) {
                    face.paint(edge(lines, memory.is_set(SHADW)), memory.colour(CS_RGB));
                }
                face.paint(lines, Colour::from_bits(CH_RGB.of(attribute)));
            }
        }
        Some(face)
    }

    fn paint(&mut self, lines: [u16; CELL_HEIGHT], colour: Colour) {
        for (dots, line) in self.0.iter_mut().zip(lines) {
            for (bit, dot) in dots.iter_mut().rev().enumerate() {
                if line >> bit & 1 != 0 {
                    *dot = Some(colour);
                }
            }
        }
    }

    fn paint_colours(&mut self, glyph: &ColourGlyph) {
        for (y, dots) in self.0.iter_mut().enumerate() {
            for (x, dot) in dots.iter_mut().enumerate() {
                *dot = Some(glyph.dot(x, y)).filter(|&colour| colour != Colour::BLACK).or(*dot);
            }
        }
    }
}

/// A glyph grown by a dot on all sides, or for a shadow only to the right and downward.
fn edge(lines: [u16; CELL_HEIGHT], is_shadow: bool) -> [u16; CELL_HEIGHT] {
    let wider = lines.map(|line| line | line >> 1 | if is_shadow { 0 } else { line << 1 });
    std::array::from_fn(|y| {
        let below = wider.get(y + 1).filter(|_| !is_shadow).unwrap_or(&0);
        wider[y.saturating_sub(1)] | wider[y] | below
    })
}
