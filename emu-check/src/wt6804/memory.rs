//! Display RAM and the registers.

use wtasm_chip::wt6804::register::{
    self, ATTRIBUTE, BG_RGB, BLINK, BSEN, CS_RGB, Field, HS, RAMCLR, REGISTERS, TEST, TEST_MODE_LCD, VS,
    WINCLR, WINDOWS, WS_RGB,
};
use wtasm_chip::wt6804::{COLUMNS, Cell, Colour, DotsPerLine, Plane, ROWS};

use super::Violation;
use super::protocol::Write;

#[derive(Clone, Debug)]
pub(super) struct Memory([[[Byte; 32]; 16]; 2]);

#[derive(Clone, Copy, Debug, Default)]
struct Byte {
    value: u8,
    /// The bits that have had no value since reset.
    undefined: u8,
}

impl Default for Memory {
    /// Undefined bits get a fixed jumble, so that a picture which relies on them looks as wrong as it may be.
    fn default() -> Self {
        let mut memory = Self(Default::default());
        let attributes = ram(Plane::Attribute).map(|cell| (cell, &ATTRIBUTE));
        let registers = REGISTERS.iter().map(|register| (Cell::register(register.column), register));
        for (cell, layout) in attributes.chain(registers) {
            let jumble = (u32::from(cell.row) << 5 | u32::from(cell.column)).wrapping_mul(0x9E37_79B9) >> 24;
            let value = layout.reset | jumble as u8 & layout.undefined;
            *memory.byte_mut(cell) = Byte { value, undefined: layout.undefined };
        }
        memory
    }
}

impl Memory {
    pub fn read(&self, cell: Cell) -> u8 {
        self.byte(cell).value
    }

    pub fn field(&self, field: Field) -> u8 {
        field.of(self.read(Cell::register(field.column)))
    }

    pub fn is_set(&self, field: Field) -> bool {
        self.field(field) != 0
    }

    pub fn colour(&self, field: Field) -> Colour {
        Colour::from_bits(self.field(field))
    }

    pub fn dots_per_line(&self) -> DotsPerLine {
        DotsPerLine::from_fields(self.field(register::HR), self.field(register::HORR))
    }

    pub fn write(&mut self, write: Write) -> Result<(), Violation> {
        let Write { cell, value, .. } = write;
        if !exists(cell) {
            return if is_padding(write) { Ok(()) } else { Err(nothing_there(write)) };
        }
        *self.byte_mut(cell) = Byte { value, undefined: 0 };
        if cell == Cell::register(RAMCLR.column) {
            self.clear(value);
        }
        if cell.row == Cell::REGISTER_ROW { check_register(cell.column, value) } else { Ok(()) }
    }

    pub fn undefined_in_use(&self) -> Option<String> {
        if let Some(cell) = ram(Plane::Attribute).find(|&cell| self.byte(cell).undefined != 0) {
            return Some(format!("the background of cell ({},{})", cell.row, cell.column));
        }
        let mut used = Vec::from_iter(self.is_set(BSEN).then_some(CS_RGB));
        for window in WINDOWS.iter().filter(|window| self.is_set(window.enable)) {
            used.extend(window.rows.into_iter().chain(window.columns).chain([window.colour]));
            if self.is_set(window.shadow) {
                used.extend(window.shadow_size.into_iter().chain([WS_RGB]));
            }
        }
        let undefined = |field: &Field| self.byte(Cell::register(field.column)).undefined & field.mask != 0;
        used.into_iter()
            .find(undefined)
            .map(|field| format!("{} of register (15,{})", field.name, field.column))
    }

    /// RAMCLR leaves the characters' colours and the rows' sizes as they are.
    fn clear(&mut self, control: u8) {
        if RAMCLR.of(control) != 0 {
            ram(Plane::Character).for_each(|cell| self.clear_bits(cell, 0xFF));
            ram(Plane::Attribute).for_each(|cell| self.clear_bits(cell, BG_RGB.mask | BLINK.mask));
        }
        if WINCLR.of(control) != 0 {
            for enable in WINDOWS.map(|window| window.enable) {
                self.clear_bits(Cell::register(enable.column), enable.mask);
            }
        }
    }

    fn clear_bits(&mut self, cell: Cell, mask: u8) {
        let byte = self.byte_mut(cell);
        *byte = Byte { value: byte.value & !mask, undefined: byte.undefined & !mask };
    }

    fn byte(&self, cell: Cell) -> Byte {
        self.0[cell.plane as usize][usize::from(cell.row)][usize::from(cell.column)]
    }

    fn byte_mut(&mut self, cell: Cell) -> &mut Byte {
        &mut self.0[cell.plane as usize][usize::from(cell.row)][usize::from(cell.column)]
    }
}

fn ram(plane: Plane) -> impl Iterator<Item = Cell> {
    (0..ROWS).flat_map(move |row| (0..COLUMNS).map(move |column| Cell { plane, row, column }))
}

fn exists(cell: Cell) -> bool {
    match cell.plane {
        Plane::Character if cell.row == Cell::REGISTER_ROW => register::at(cell.column).is_some(),
        Plane::Character => cell.row < ROWS && cell.column <= Cell::ROW_SIZE_COLUMN,
        Plane::Attribute => cell.row < ROWS && cell.column < COLUMNS,
    }
}

/// A run has to cross the gaps at the end of a row and between the registers.
fn is_padding(Write { cell, value, counted }: Write) -> bool {
    counted && (cell.row < ROWS || (cell == Cell::register(cell.column) && value == 0))
}

fn nothing_there(Write { cell, value, counted }: Write) -> Violation {
    let plane = if cell.plane == Plane::Attribute { "attribute" } else { "character or register" };
    let place = format!("({},{}), where the WT6804 has no {plane}", cell.row, cell.column);
    if counted {
        Violation::new(
            format!("a run in format (c) goes on to write ${value:02X} at {place}"),
            "send STOP and START after the run: format (c) can't change to (a) or (b), so all that follows is data",
        )
    } else {
        Violation::new(
            format!("${value:02X} is written at {place}"),
            "display RAM is rows 0-14 by columns 0-29, and the registers are (15,0) to (15,25)",
        )
    }
}

fn check_register(column: u8, value: u8) -> Result<(), Violation> {
    if let Some(field) = [VS, HS].into_iter().find(|field| field.column == column && value == 0) {
        return Err(Violation::new(
            format!("0 is written to the WT6804's position {} at (15,{column})", field.name),
            "write 1 or more",
        ));
    }
    if column == TEST.column && ![0, TEST_MODE_LCD].contains(&TEST.of(value)) {
        return Err(Violation::new(
            format!("${value:02X} is written to the WT6804's test register (15,{column})"),
            "leave it at $00 for a CRT, or write $08 for an LCD",
        ));
    }
    Ok(())
}
