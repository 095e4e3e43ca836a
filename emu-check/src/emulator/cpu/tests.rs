use std::io::Write;
use std::path::Path;

use proptest::prelude::*;
use serde::Deserialize;
use wtasm_chip::{Mode, OPCODES};

use super::*;

/// 64 KB of RAM that logs every cycle.
struct LoggedRam {
    bytes: Vec<u8>,
    cycles: Vec<(u16, u8, String)>,
}

impl LoggedRam {
    fn new(content: &[(u16, u8)]) -> Self {
        let mut bytes = vec![0; 0x1_0000];
        content.iter().for_each(|&(address, value)| bytes[usize::from(address)] = value);
        Self { bytes, cycles: Vec::new() }
    }

    fn log(&self) -> String {
        let cycles = self
            .cycles
            .iter()
            .map(|(address, value, kind)| format!("{}{address:04X}={value:02X}", &kind[..1]));
        cycles.collect::<Vec<_>>().join(" ")
    }
}

impl Bus for LoggedRam {
    fn fetch_opcode(&mut self, address: u16) -> Option<u8> {
        Some(self.fetch_operand(address))
    }

    fn fetch_operand(&mut self, address: u16) -> u8 {
        self.cycles.push((address, self.bytes[usize::from(address)], "read".into()));
        self.bytes[usize::from(address)]
    }

    fn idle(&mut self, address: u16) {
        self.read(address);
    }

    fn read(&mut self, address: u16) -> Byte {
        self.fetch_operand(address).into()
    }

    fn dummy_read(&mut self, address: u16) {
        self.read(address);
    }

    fn write(&mut self, address: u16, value: Byte) {
        self.cycles.push((address, value.value(), "write".into()));
        self.bytes[usize::from(address)] = value.value();
    }

    fn dummy_write(&mut self, address: u16, value: Byte) {
        self.write(address, value);
    }

    fn push(&mut self, pointer: u8, value: Byte) {
        self.write(0x100 | u16::from(pointer), value);
    }

    fn pull(&mut self, pointer: u8) -> Byte {
        self.read(0x100 | u16::from(pointer))
    }

    fn acknowledge(&mut self, vector: Vector, _: u8) -> u16 {
        0xFFFA + 2 * vector as u16
    }

    fn depend(&mut self, value: Byte, _: Purpose) {
        panic!("{value:?} is unknown");
    }

    fn notice(&mut self, _: Notice) {}
}

#[derive(Debug, Default, PartialEq, Deserialize)]
struct State {
    pc: u16,
    s: u8,
    a: u8,
    x: u8,
    y: u8,
    p: u8,
    ram: Vec<(u16, u8)>,
}

impl State {
    fn load(&self) -> (Cpu, LoggedRam) {
        let mut ram = LoggedRam::new(&self.ram);
        let mut cpu = Cpu::reset(&mut ram);
        (cpu.pc, cpu.s, cpu.a, cpu.x, cpu.y) = (self.pc, self.s, self.a.into(), self.x.into(), self.y.into());
        cpu.set_status(self.p.into());
        ram.cycles.clear();
        (cpu, ram)
    }

    fn step(&self) -> (Cpu, LoggedRam) {
        let (mut cpu, mut ram) = self.load();
        cpu.step(&mut ram).unwrap();
        (cpu, ram)
    }
}

#[derive(Deserialize)]
struct Case {
    name: String,
    initial: State,
    r#final: State,
    cycles: Vec<(u16, u8, String)>,
}

/// The vectors are Thomas Harte's, from <https://github.com/SingleStepTests/65x02>.
#[test]
fn every_public_vector_passes_on_every_bus_cycle() {
    let Some(root) = std::env::var_os("WTASM_TEST_DATA") else {
        writeln!(std::io::stderr(), "skipped the CPU vectors: WTASM_TEST_DATA is not set").ok();
        return;
    };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(root).join("cpu6502");
    let mut count = 0;
    for opcode in OPCODES {
        let text = std::fs::read(folder.join(format!("{:02x}.json", opcode.byte))).unwrap();
        for case in serde_json::from_slice::<Vec<Case>>(&text).unwrap() {
            let (cpu, bus) = case.initial.step();
            let [a, x, y, p] = [cpu.a, cpu.x, cpu.y, cpu.status()].map(Byte::value);
            let ram = case.r#final.ram.iter().map(|&(at, _)| (at, bus.bytes[usize::from(at)])).collect();
            assert_eq!(State { pc: cpu.pc, s: cpu.s, a, x, y, p, ram }, case.r#final, "{}", case.name);
            assert_eq!(bus.cycles, case.cycles, "{}", case.name);
            count += 1;
        }
    }
    assert_eq!(count, 19_900);
}

#[test]
fn every_opcode_takes_the_cycles_of_the_table() {
    for opcode in OPCODES {
        let cycles = |index, p| {
            let ram = vec![(0x0200, opcode.byte), (0x0201, 0x80), (0x0080, 0x80)];
            State { pc: 0x0200, x: index, y: index, p, ram, ..State::default() }.step().1.cycles.len() as u8
        };
        let mut seen = [cycles(0, 0x00), cycles(0xFF, 0xFF)];
        if opcode.mode == Mode::Relative {
            seen.sort();
        }
        assert_eq!(seen, [opcode.cycles, opcode.worst_cycles()], "{opcode:?}");
    }
}

#[test]
fn decimal_mode_adds_and_subtracts_every_pair_of_numbers() {
    let bcd = |number: i32| Byte::from((number.rem_euclid(100) / 10 * 16 + number.rem_euclid(10)) as u8);
    for (a, b, carry) in (0..20_000).map(|case| (case % 100, case / 100 % 100, case / 10_000)) {
        let sum = alu::add_decimal(bcd(a), bcd(b), bcd(carry));
        assert_eq!((sum.result, sum.carry), (bcd(a + b + carry), (a + b + carry > 99).into()));
        let difference = alu::subtract_decimal(bcd(a), bcd(b), bcd(carry));
        assert_eq!(
            (difference.result, difference.carry),
            (bcd(a - b + carry - 1), (a - b + carry > 0).into())
        );
    }
}

#[test]
fn reset_and_interrupts_take_their_seven_cycles() {
    let ram =
        vec![(0xFFFA, 0x11), (0xFFFB, 0xC1), (0xFFFC, 0x22), (0xFFFD, 0xC2), (0xFFFE, 0x33), (0xFFFF, 0xC3)];
    let mut bus = LoggedRam::new(&ram);
    let cpu = Cpu::reset(&mut bus);
    assert_eq!(bus.log(), "r0000=00 r0000=00 r0102=00 r0101=00 r0100=00 rFFFC=22 rFFFD=C2");
    assert_eq!((cpu.pc, cpu.s, cpu.masked), (0xC222, 0xFF, true));

    for (vector, fetch) in [(Vector::Int0, "rFFFA=11 rFFFB=C1"), (Vector::Int1, "rFFFE=33 rFFFF=C3")] {
        let (mut cpu, mut bus) =
            State { pc: 0x1234, s: 0x9F, p: 0x09, ram: ram.clone(), ..State::default() }.load();
        cpu.interrupt(&mut bus, vector);
        assert_eq!(bus.log(), format!("r1234=00 r1234=00 w019F=12 w019E=34 w019D=29 {fetch}"));
        assert_eq!(cpu.status().value(), 0x2D, "I is set, and D stays");
    }
}

fn results(a: Byte, b: Byte, carry: Byte) -> Vec<Byte> {
    let mut all = vec![alu::and(a, b), alu::or(a, b), alu::xor(a, b), alu::offset(a, 1), alu::offset(a, -1)];
    all.extend(<[Byte; 2]>::from(alu::rotate_left(a, carry)));
    all.extend(<[Byte; 2]>::from(alu::rotate_right(a, carry)));
    let (negative, zero, no_borrow) = alu::compare(a, b);
    all.extend([negative.bit(7), zero.is_zero(), no_borrow]);
    for sum in [alu::add, alu::add_decimal, alu::subtract_decimal].map(|operation| operation(a, b, carry)) {
        all.extend([sum.result, sum.negative.bit(7), sum.zero.is_zero(), sum.carry, sum.overflow]);
    }
    all
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn no_unknown_input_bit_can_change_a_known_result_bit(values: [u8; 3], masks: [[u8; 2]; 3], flips: [u8; 3]) {
        let widths = [0xFF, 0xFF, 1];
        let unknown = [0, 1, 2].map(|i| masks[i][0] & masks[i][1] & widths[i]);
        let [a, b, c] = [0, 1, 2].map(|i| Byte::new(values[i] & widths[i], unknown[i], Origin::A));
        let [d, e, f] = [0, 1, 2].map(|i| Byte::from(values[i] & widths[i] ^ flips[i] & unknown[i]));
        for (vague, exact) in results(a, b, c).into_iter().zip(results(d, e, f)) {
            prop_assert_eq!((vague.value() ^ exact.value()) & !vague.unknown(), 0);
        }
    }
}
