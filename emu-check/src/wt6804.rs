//! The WT6804: its bus protocol, its memory and its picture.
//!
//! ```text
//! HFLB, VFLB --> set_video, set_frame
//! SCL, SDA   --> start, write, stop        ROUT, GOUT, BOUT, FBKG --> render
//! ```

mod clock;
mod memory;
mod picture;
mod protocol;
mod render;
#[cfg(test)]
mod tests;

use wtasm_chip::wt6804::register::{self, CFONT, DCW, ENOSD, FADE};
use wtasm_chip::wt6804::{COLUMNS, Cell, Font, GlyphCode, Plane, ROWS};
use wtasm_diag::{Diagnostic, codes};

use clock::Clocks;
use memory::Memory;
pub use picture::Picture;
use protocol::{Transfer, Write};

/// The chip, as its I2C slave sees it: a byte at a time.
#[derive(Clone, Debug, Default)]
pub struct Wt6804 {
    memory: Memory,
    transfer: Transfer,
    clocks: Clocks,
    lines_per_frame: Option<u32>,
    frame: u64,
    /// The frame in which ENOSD last changed, if FADE was set.
    fading_since: Option<u64>,
    /// The transfer under way has set ENOSD, so its end must find the PLL set up.
    switched_on: bool,
}

/// Something that the datasheet forbids.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    pub cause: String,
    pub remedy: String,
}

impl Violation {
    fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { cause: cause.into(), remedy: remedy.into() }
    }
}

impl From<Violation> for Diagnostic {
    fn from(violation: Violation) -> Self {
        Self::new(codes::OSD_PROTOCOL, violation.cause).help(violation.remedy)
    }
}

impl Wt6804 {
    /// A chip that has just been powered.
    pub fn new() -> Self {
        Self::default()
    }

    /// Power-on reset. What it was told about its inputs stays.
    pub fn reset(&mut self) {
        let Self { clocks, lines_per_frame, frame, .. } = *self;
        *self = Self { clocks, lines_per_frame, frame, ..Self::default() };
    }

    /// The timing on HFLB and VFLB. Without an H frequency, the rules that depend on it are not checked.
    pub fn set_video(&mut self, h_hz: Option<f64>, lines_per_frame: Option<u32>) {
        self.clocks.set_h(h_hz, self.frame);
        self.lines_per_frame = lines_per_frame;
    }

    /// The rate at which the next bytes are clocked.
    pub fn set_scl_hz(&mut self, scl_hz: f64) {
        self.clocks.scl_hz = Some(scl_hz);
    }

    /// The number of the frame in which the next bytes or the next video arrive; a fade starts from there.
    pub fn set_frame(&mut self, frame: u64) {
        self.frame = frame;
    }

    /// START, then the chip's address with this direction bit.
    pub fn start(&mut self, read: bool) -> Result<(), Violation> {
        let ended = self.stop();
        if read {
            return Err(Violation::new(
                "the firmware reads from the WT6804, which can only be written",
                "address it with $7A, and keep a copy of what you need to read back",
            ));
        }
        self.transfer = Transfer::Row;
        ended
    }

    /// A byte after the address. The chip acknowledges every one.
    pub fn write(&mut self, byte: u8) -> Result<(), Violation> {
        if let Some(write) = self.transfer.accept(byte)? {
            self.store(write)?;
        }
        self.clocks.check_scl()
    }

    /// STOP. It does nothing unless the chip was addressed.
    pub fn stop(&mut self) -> Result<(), Violation> {
        let switched_on = std::mem::take(&mut self.switched_on);
        std::mem::take(&mut self.transfer).finish()?;
        if switched_on && self.is_on() { self.clocks.check_pll(&self.memory, self.frame) } else { Ok(()) }
    }

    /// Whether ENOSD is set.
    pub fn is_on(&self) -> bool {
        self.memory.is_set(ENOSD)
    }

    /// The level of the general-purpose pin, unless it floats.
    pub fn pout(&self) -> Option<bool> {
        self.memory.is_set(register::POC).then(|| self.memory.is_set(register::PO))
    }

    /// The text of the 15 rows, without trailing spaces, whatever the phase of blinking and fading.
    /// They are empty while the display is off. A glyph that stands for no character is `\u{FFFD}`.
    pub fn text(&self, font: &Font) -> Vec<String> {
        (0..ROWS).map(|row| if self.is_on() { self.row_text(row, font) } else { String::new() }).collect()
    }

    /// One frame, with a pixel for each dot of each line. The video behind the display is grey.
    pub fn render(&self, font: &Font, frame: u64) -> Picture {
        let fading_for = self.fading_since.map(|since| frame.saturating_sub(since));
        render::render(&self.memory, font, render::Moment { frame, fading_for }, self.lines_per_frame)
    }

    /// What the picture depends on that has had no value since reset, if there is any such thing.
    pub fn undefined_in_picture(&self) -> Option<String> {
        self.is_on().then(|| self.memory.undefined_in_use()).flatten()
    }

    fn row_text(&self, row: u8, font: &Font) -> String {
        let step = 1 + usize::from(DCW.of(self.memory.read(Cell::row_size(row))));
        let character = |column| {
            let byte = self.memory.read(Cell { plane: Plane::Character, row, column });
            let code = GlyphCode::shown(byte, self.memory.is_set(CFONT));
            font.character_of(code).unwrap_or(if font.is_blank(code) { ' ' } else { '\u{FFFD}' })
        };
        (0..COLUMNS).step_by(step).map(character).collect::<String>().trim_end().to_owned()
    }

    fn store(&mut self, write: Write) -> Result<(), Violation> {
        if write.cell == Cell::RESET {
            self.memory = Memory::default();
            self.fading_since = None;
            return Ok(());
        }
        let was_on = self.is_on();
        self.memory.write(write)?;
        if write.cell == Cell::register(ENOSD.column) {
            self.switched_on = self.is_on();
            if !self.is_on() {
                self.clocks.begin_screen(self.frame);
            }
            if !self.memory.is_set(FADE) {
                self.fading_since = None;
            } else if self.is_on() != was_on {
                self.fading_since = Some(self.frame);
            }
        }
        let is_ram = write.cell.row < ROWS && write.cell.column < COLUMNS;
        if is_ram { self.clocks.check_ram_write(&self.memory) } else { Ok(()) }
    }
}
