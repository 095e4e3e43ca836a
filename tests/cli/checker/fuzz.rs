//! Any bytes get a verdict and a disassembly. `WTASM_FUZZ_CASES` raises the number of seeds.

use fastrand::Rng;
use wtasm_chip::{Chip, Mnemonic, Mode, OPCODES, Opcode};
use wtasm_diag::Sources;
use wtasm_emu_check::analysis::analyze;
use wtasm_emu_check::disasm::disassemble;
use wtasm_obj::elf::{self, Contents};
use wtasm_obj::{Program, Rom};

use crate::support::{Sandbox, fuzz_cases};

/// Random bytes end at the first illegal opcode, so most images are random programs.
pub fn random_image(seed: u64) -> Vec<u8> {
    let mut random = Rng::with_seed(seed);
    let size = [4096, 16384][seed as usize / 4 % 2];
    let first_page = (0x100 - size / 0x100) as u8;
    let mut image: Vec<u8> = match seed % 4 {
        0 => (0..size).map(|_| random.u8(..)).collect(),
        1 => (0..size).map(|_| OPCODES[random.usize(..OPCODES.len())].byte).collect(),
        _ => return tangled_program(&mut random, size),
    };
    for at in 2..size {
        if matches!(image[at - 2], 0x20 | 0x4C) || (at > size - 6 && at % 2 == 1) {
            image[at] |= first_page;
        }
    }
    image
}

/// Whole instructions that jump only to each other, in a mix of their own for each seed.
fn tangled_program(random: &mut Rng, size: usize) -> Vec<u8> {
    let mut mix = Vec::new();
    for &opcode in OPCODES.iter().filter(|opcode| opcode.mnemonic != Mnemonic::Brk) {
        let is_common = random.u8(..8) == 0;
        mix.extend(std::iter::repeat_n(
            opcode,
            if is_common { random.usize(..40) } else { random.usize(..2) },
        ));
    }
    let (mut program, mut next): (Vec<(u16, Opcode)>, _) = (Vec::new(), 0x1_0000 - size);
    while next < 0xFFF0 {
        let opcode = mix[random.usize(..mix.len())];
        program.push((next as u16, opcode));
        next += usize::from(opcode.size());
    }
    let calls_go_forward = random.bool();
    let mut image = Vec::new();
    for (index, &(at, opcode)) in program.iter().enumerate() {
        let among = |random: &mut Rng, back: usize, ahead: usize| {
            program[random.usize(index.saturating_sub(back)..program.len().min(index + ahead))].0
        };
        let operand = match (opcode.mnemonic, opcode.mode) {
            (_, Mode::Relative) => among(random, 8, 16).wrapping_sub(at + 2),
            (Mnemonic::Jsr, _) if calls_go_forward => among(random, 0, 400),
            (Mnemonic::Jsr | Mnemonic::Jmp, Mode::Absolute) => among(random, 400, 400),
            (_, Mode::Immediate) => random.u16(..),
            _ if opcode.size() == 3 && random.bool() => among(random, size, size),
            _ => [0, 0x80, 0x80, 0x80][random.usize(..4)] + random.u16(..0x20),
        };
        image.push(opcode.byte);
        image.extend(&operand.to_le_bytes()[..usize::from(opcode.size()) - 1]);
    }
    image.resize(size - 6, 0x60);
    image.extend((0..3).flat_map(|_| program[random.usize(..program.len() / 4)].0.to_le_bytes()));
    image
}

fn examine(bytes: Vec<u8>, program: Option<&Program>, case: &str) {
    let chip = Chip::built_in(if bytes.len() == 4096 { "wt6014" } else { "wt6016" }).unwrap();
    let rom = Rom::new(&chip, bytes).unwrap();
    let outcome =
        std::panic::catch_unwind(|| (analyze(&chip, &rom, program), disassemble(&chip, &rom, program)));
    let (analysis, source) = outcome.unwrap_or_else(|_| panic!("{case} made it panic"));
    let stack = &analysis.stack;
    assert!(stack.bound.is_some() || !analysis.diagnostics.is_empty(), "{case} has no bound, and no reason");
    let frames: usize = stack.chain.iter().map(|frame| frame.bytes).sum();
    assert!(stack.bound.is_none_or(|bound| bound == frames), "{case} has a chain that isn't its bound");
    assert!(
        analysis.diagnostics.iter().all(|found| found.address.is_some()),
        "{case} has a fault with no place"
    );
    assert!(source.ends_with("; FFFE\n"), "the disassembly of {case} is cut short");
}

#[test]
fn random_images_get_a_verdict() {
    for seed in 0..fuzz_cases(32) {
        examine(random_image(seed), None, &format!("seed {seed}"));
    }
}

/// Damage to real firmware reaches the jump tables and the idioms that random programs never have.
#[test]
fn damaged_samples_get_a_verdict() {
    for (name, chip) in [("crt14", "wt6014"), ("crt17", "wt6016")] {
        let sandbox = Sandbox::copy_of(&format!("samples/{name}"));
        sandbox.wtasm("build --no-check -o rom.elf").succeeds();
        let read = elf::read("rom.elf".as_ref(), &sandbox.read("rom.elf"), &mut Sources::new());
        let Ok(Contents::Program(program)) = read else { panic!("{name} gave no program") };
        let sound = program.rom(&Chip::built_in(chip).unwrap());
        for seed in 0..fuzz_cases(16) {
            let (mut random, mut bytes) = (Rng::with_seed(seed), sound.bytes().to_vec());
            for _ in 0..random.usize(1..40) {
                let place = &mut bytes[random.usize(..program.rom_used())];
                *place = if random.bool() { random.u8(..) } else { *place ^ 1 << random.u8(..8) };
            }
            examine(bytes, (seed % 2 == 0).then_some(&program), &format!("{name} with seed {seed}"));
        }
    }
}
