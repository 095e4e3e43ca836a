//! Writes a layout as source, in the syntax that wtasm and ca65 share.

use std::collections::BTreeMap;
use std::fmt::Write;

use wtasm_chip::{Address, Mode, Opcode, Register};

use super::layout::{Item, Layout, Reference};
use super::{bit_names, operand};
use crate::analysis::image::Instruction;

const BYTES_PER_LINE: usize = 8;
/// So many equal bytes are written as one `.res`.
const SHORTEST_RUN: usize = 16;
/// So many printable bytes are written as a string.
const SHORTEST_TEXT: usize = 6;
const LONGEST_TEXT: usize = 32;

pub(super) fn write(layout: &Layout<'_>) -> String {
    let mut listing = Listing { layout, body: String::new(), registers: BTreeMap::new() };
    let mut index = 0;
    while index < layout.items.len() {
        index += listing.statement(index);
    }
    listing.preamble() + &listing.body
}

struct Listing<'a> {
    layout: &'a Layout<'a>,
    body: String,
    /// Those that are used, and whether their bits are.
    registers: BTreeMap<(Address, &'a str), (&'a Register, bool)>,
}

impl<'a> Listing<'a> {
    fn preamble(&self) -> String {
        let (chip, layout) = (self.layout.image.chip, self.layout);
        let (start, size) = (chip.memory.rom.first, chip.memory.rom.size());
        let mut out = format!(
            "; {} ROM image, disassembled by wtasm. Either of these builds it again:\n\
             ;   wtasm build rom.s --chip {} --no-check -o rom.bin\n\
             ;   ca65 rom.s && ld65 -t none -o rom.bin rom.o\n\
             ; It is {size} bytes long. What no vector leads to is shown as data.\n\n",
            chip.title().escape_debug(),
            chip.name.escape_debug()
        );
        for (register, _) in self.registers.values() {
            writeln!(out, "{:<15} = ${:02X}", register.name, register.address.0).ok();
        }
        for (register, _) in self.registers.values().filter(|(_, uses_bits)| *uses_bits) {
            writeln!(out, "\n.scope {}", register.name).ok();
            let sides = chip.registers().iter().filter(|side| side.name == register.name);
            for (name, mask) in sides.flat_map(Register::named_bits).collect::<BTreeMap<_, _>>() {
                writeln!(out, "        {name:<9} = ${mask:02X}").ok();
            }
            out += ".endscope\n";
        }
        out += "\n";
        for (address, name) in layout.labels.range(..start) {
            writeln!(out, "{name:<15} = ${:02X}", address.0).ok();
        }
        out + &format!("\n        .org {start}\n")
    }

    /// Writes the statement that starts with this item, and says how many items it took.
    fn statement(&mut self, index: usize) -> usize {
        let (at, item) = self.layout.items[index];
        self.introduce(at);
        let (text, count) = match item {
            Item::Instruction(instruction) => (self.instruction(index, instruction), 1),
            Item::Skip(outer) => {
                let text = format!(".byte ${:02X}", outer.opcode.byte);
                writeln!(
                    self.body,
                    "        {text:<39} ; {:04X}  {}, to skip what follows",
                    at.0, outer.opcode.mnemonic
                )
                .ok();
                return 1;
            }
            Item::Word(to) => (format!(".word {}", self.reference(to)), 1),
            Item::Low(to) => (format!(".byte <({})", self.reference(to)), 1),
            Item::High(to) => (format!(".byte >({})", self.reference(to)), 1),
            Item::Byte => data(self.bytes_from(index)),
        };
        writeln!(self.body, "        {text:<39} ; {:04X}", at.0).ok();
        count
    }

    fn introduce(&mut self, at: Address) {
        let heading = self.layout.headings.get(&at);
        if heading.is_some() || self.layout.major.contains(&at) {
            self.body += "\n";
        }
        heading.map(|heading| writeln!(self.body, "; {heading}"));
        self.layout.labels.get(&at).map(|label| writeln!(self.body, "{label}:"));
    }

    fn instruction(&mut self, index: usize, instruction: Instruction) -> String {
        let text = if let Some((register, bits)) = bit_names::spell(self.layout, index) {
            self.uses(register, true);
            bits
        } else if let Some(register) = operand::register(self.layout.image.chip, instruction) {
            self.uses(register, false);
            register.name.clone()
        } else {
            let label =
                operand::is_address(instruction).then(|| self.layout.name(Address(instruction.operand)));
            label.flatten().unwrap_or_else(|| operand::number(instruction))
        };
        let Opcode { mnemonic, mode, .. } = instruction.opcode;
        let has_short_form =
            mode.zero_page_form().is_some_and(|short: Mode| Opcode::encode(mnemonic, short).is_some());
        let keep_long = if has_short_form && instruction.operand < 0x100 { "a:" } else { "" };
        operand::spell(instruction, &format!("{keep_long}{text}"))
    }

    fn uses(&mut self, register: &'a Register, bits: bool) {
        self.registers.entry((register.address, &register.name)).or_insert((register, false)).1 |= bits;
    }

    fn reference(&self, Reference { target, less }: Reference) -> String {
        let name = self.layout.name(target).unwrap_or_else(|| target.to_string());
        if less == 0 { name } else { format!("{name}-{less}") }
    }

    /// The plain bytes up to the next thing that needs a line of its own.
    fn bytes_from(&self, index: usize) -> &'a [u8] {
        let layout = self.layout;
        let start = layout.items[index].0;
        let after = |marks: &BTreeMap<Address, String>| {
            marks.range(start..).map(|(at, _)| usize::from(at.0 - start.0)).find(|&distance| distance > 0)
        };
        let limit = [after(&layout.labels), after(&layout.headings)]
            .into_iter()
            .flatten()
            .min()
            .unwrap_or(usize::MAX);
        let first = layout.image.rom.get(start);
        let plain =
            layout.items[index..].iter().take(limit).take_while(|(_, item)| matches!(item, Item::Byte));
        let run = plain.clone().take_while(|(at, _)| layout.image.rom.get(*at) == first).count();
        let size = run.max(plain.take(LONGEST_TEXT + SHORTEST_RUN).count());
        layout.image.rom.slice(start, size).unwrap_or_default()
    }
}

/// One statement for the first of these bytes, and how many it holds.
fn data(bytes: &[u8]) -> (String, usize) {
    let run = |bytes: &[u8]| bytes.iter().take_while(|&byte| Some(byte) == bytes.first()).count();
    let text = |bytes: &[u8]| {
        let is_plain = |byte: &&u8| byte.is_ascii_alphanumeric() || b" .,:!?+-/()%=".contains(byte);
        bytes.iter().take(LONGEST_TEXT).take_while(is_plain).count()
    };
    if run(bytes) >= SHORTEST_RUN {
        return (format!(".res {}, ${:02X}", run(bytes), bytes[0]), run(bytes));
    } else if text(bytes) >= SHORTEST_TEXT {
        return (format!(".byte \"{}\"", String::from_utf8_lossy(&bytes[..text(bytes)])), text(bytes));
    }
    let most = bytes.len().min(BYTES_PER_LINE);
    let count =
        (1..most).find(|&at| run(&bytes[at..]) >= SHORTEST_RUN || text(&bytes[at..]) >= SHORTEST_TEXT);
    let numbers: Vec<_> = bytes[..count.unwrap_or(most)].iter().map(|byte| format!("${byte:02X}")).collect();
    (format!(".byte {}", numbers.join(",")), numbers.len())
}
