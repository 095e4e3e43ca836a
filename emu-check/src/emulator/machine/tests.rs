//! Random firmware: no image makes the machine panic or hang, and its short cuts change nothing.

use fastrand::Rng;
use wtasm_chip::{Chip, Mode, OPCODES};
use wtasm_diag::{Level, Levels, Sources};
use wtasm_obj::Rom;

use super::*;
use crate::emulator::{Int0Reading, Wiring};

fn cases(usual: u64) -> u64 {
    std::env::var("WTASM_FUZZ_CASES").map_or(usual, |count| count.parse().unwrap())
}

/// A few instructions of the kinds that firmware waits and works with.
fn fragment(rng: &mut Rng) -> Vec<u8> {
    let (register, variable, value) = (rng.u8(0x0D..=0x20), rng.u8(0x80..0x84), rng.u8(..));
    let flag = 1 << rng.u8(..8);
    match rng.u8(..14) {
        // lda #value, sta register
        0..=3 => vec![0xA9, value, 0x85, register],
        // The same for a short time on the timer.
        4 => vec![0xA9, value % 8, 0x85, 0x1B],
        // lda register, sta variable
        5 | 6 => vec![0xA5, register, 0x85, variable],
        // sta WDT, lda register, and #flag, beq back
        7 => vec![0x85, 0x1C, 0xA5, register, 0x29, flag, 0xF0, 0xF8],
        // lda variable, cmp variable, beq back: only a handler ends it
        8 => vec![0xA5, variable, 0xC5, variable, 0xF0, 0xFC],
        // ldx #value, dex, bne back
        9 => vec![0xA2, value, 0xCA, 0xD0, 0xFD],
        // inc variable
        10 => vec![0xE6, variable],
        // Start the timer, then lda TIMER, cmp #2, bcs back: its count changes with no event
        11 => vec![0xA9, value % 8, 0x85, 0x1B, 0xA5, 0x1B, 0xC9, 0x02, 0xB0, 0xFA],
        // Enable VSO, then bit PA_DATA, bvs back: so does a pin with a wave
        12 => vec![0xA9, 0x40, 0x85, 0x10, 0x24, 0x11, 0x70, 0xFC],
        // cli or sei
        _ => vec![if rng.u8(..4) == 0 { 0x78 } else { 0x58 }],
    }
}

/// Start-up, a main loop and two handlers, each of random fragments.
fn firmware(rng: &mut Rng, chip: &Chip) -> Rom {
    let mut code = |most| (0..rng.usize(..=most)).flat_map(|_| fragment(rng)).collect::<Vec<_>>();
    let mut rom = Rom::blank(chip);
    let mut put = |address, parts: &[&[u8]]| {
        let bytes = parts.concat();
        rom.slice_mut(Address(address), bytes.len()).unwrap().copy_from_slice(&bytes);
    };
    let is_waiting = |code: &[u8]| code.contains(&0xF0);
    let mut brisk = |most| std::iter::repeat_with(|| code(most)).find(|code| !is_waiting(code)).unwrap();
    put(0xF000, &[&[0xD8, 0xA2, chip.memory.stack_top(), 0x9A], &brisk(10), &[0x58, 0x4C, 0x00, 0xF1]]);
    // Each handler clears its causes, and gives A back.
    put(0xF200, &[&[0x48], &brisk(2), &[0x85, 0x18, 0xA9, 0x01, 0x85, 0x19, 0x68, 0x40]]);
    put(0xF300, &[&[0x48, 0xA5, 0x1A, 0xA5, 0x1B, 0xA5, 0x16], &brisk(3), &[0x68, 0x40]]);
    put(0xF100, &[&code(3), &[0x4C, 0x00, 0xF1]]);
    put(0xFFFA, &[&[0x00, 0xF2, 0x00, 0xF0, 0x00, 0xF3]]);
    rom
}

/// Documented instructions with operands that tend to hit something, or else noise.
fn image(rng: &mut Rng, chip: &Chip) -> Rom {
    let (size, is_noise) = (chip.memory.rom.size(), rng.u8(..8) == 0);
    let mut bytes = Vec::new();
    while bytes.len() < size {
        let opcode = OPCODES[rng.usize(..OPCODES.len())];
        let low = if rng.bool() && opcode.mode != Mode::Relative { rng.u8(..=0x20) } else { rng.u8(..) };
        let instruction = [opcode.byte, low, [0, 1, 0xF0, 0xFF, rng.u8(..)][rng.usize(..5)]];
        bytes.extend(if is_noise { &instruction[1..] } else { &instruction[..opcode.size().into()] });
    }
    bytes.truncate(size);
    bytes[size - 3] = chip.memory.rom.first.page();
    bytes[size - 4] = 0;
    Rom::new(chip, bytes).unwrap()
}

/// Runs with every rule a warning, so that the run goes on. Gives all that can be seen of it, and its length.
fn outcome(
    chip: &Chip,
    rom: &Rom,
    seed: u64,
    time: Cycles,
    run: fn(&mut Machine<'_>, Cycles),
) -> (String, Cycles) {
    let (mut wiring, mut levels, sources) = (Wiring::standard(chip), Levels::default(), Sources::new());
    wiring.set_int0(Int0Reading::ALL[(seed / 2 % 2) as usize]);
    wtasm_diag::codes::ALL.iter().for_each(|&code| levels.set(code, Level::Warn));
    let bench = Bench::new(chip, rom, &wiring, &sources, &levels);
    let mut machine = Machine::new(&bench);
    machine.change_hardware(|hardware, _| hardware.plug_and_play = true);
    run(&mut machine, time);
    let (hardware, now) = (machine.hardware(), machine.now);
    let pins: Vec<_> = hardware.pinout.all().iter().map(|pin| hardware.pin(pin)).collect();
    let counts = (machine.handler_reports(), machine.watchdog_resets, hardware.longest_watchdog_gap(now));
    let memory = (machine.cpu, machine.system.memory.ram(), hardware.mcu.latches);
    (format!("{now} {counts:?} {:?} {:?} {pins:?} {memory:?}", machine.diagnostics, machine.answers), now)
}

fn assert_short_cuts_change_nothing(make: fn(&mut Rng, &Chip) -> Rom, usual_cases: u64) -> Cycles {
    let (chips, mut total) = (Vec::from_iter(Chip::all_built_in()), Cycles(0));
    for seed in 0..cases(usual_cases) {
        let (chip, mut rng) = (&chips[seed as usize % chips.len()], Rng::with_seed(seed));
        // One in eight outlasts the watchdog.
        let (rom, time) =
            (make(&mut rng, chip), Cycles(rng.u64(..400_000) + u64::from(rng.u8(..8) == 0) * 2_100_000));
        let quick = outcome(chip, &rom, seed, time, |machine, time| _ = machine.run_until(time));
        let exact = outcome(chip, &rom, seed, time, |machine, time| _ = machine.step_until(time, |_| ()));
        assert_eq!(quick, exact, "seed {seed}");
        total += exact.1;
    }
    total
}

#[test]
fn skipping_idle_loops_equals_running_every_instruction() {
    let total = assert_short_cuts_change_nothing(firmware, 150);
    assert!(total > Cycles(cases(150) * 100_000), "the firmware ends too early to show anything: {total}");
}

#[test]
fn any_image_runs_to_its_time_or_halts() {
    assert_short_cuts_change_nothing(image, 300);
}
