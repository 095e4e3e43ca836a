//! The static bounds against the emulator, on generated programs with both interrupts running.

use std::fmt::Write;

use super::{codes, summary};
use crate::support::{Sandbox, fuzz_cases};

const CYCLES_PER_DDC1_BYTE: u64 = 1440;
const ROUTINES: usize = 6;
/// How many kinds of statement there are without a block inside, and with one.
const SIMPLE: usize = 12;
const NESTED: usize = 7;

struct Generator {
    random: fastrand::Rng,
    source: String,
    labels: usize,
    tables: String,
}

impl Generator {
    fn program(seed: u64) -> String {
        let random = fastrand::Rng::with_seed(seed);
        let mut this = Self { random, source: String::new(), labels: 0, tables: String::new() };
        this.emit(".export reset, int0, int1 / .zeropage / noise: .res 1 / array: .res 8 / .code");
        this.emit("reset: ldx #CHIP::STACK_TOP / txs / cld / clc / clv / lda #0 / tay / ldx #8 / : sta noise,x / dex / bpl :-");
        this.emit("lda #1 / sta TIMER / lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D / sta INT_CTRL / cli");
        this.emit("main: sta WDT / inc noise");
        this.block(0, 3);
        this.emit("jmp main");
        let handlers = [
            ("int1", 2, "lda TIMER / lda #1 / sta TIMER"),
            ("int0", 4, "sta DDC_DATA / lda #$A1 / sta DDC_CTRL"),
        ];
        for (name, first_callee, clear) in handlers {
            this.emit(&format!("{name}: pha / txa / pha / tya / pha / lda noise / adc #37 / sta noise"));
            this.block(first_callee, 2);
            this.emit(&format!("{clear} / pla / tay / pla / tax / pla / rti"));
        }
        for routine in 0..ROUTINES {
            this.emit(&format!("routine{routine}:"));
            this.block(routine + 1, 2);
            this.end(routine + 1);
        }
        this.source + &this.tables + "bytes: .res 256, 7\n"
    }

    fn emit(&mut self, statements: &str) {
        statements.split(" / ").for_each(|statement| writeln!(self.source, " {statement}").unwrap());
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    /// Calls only routines from `first` on, so that none is recursive.
    fn block(&mut self, first: usize, nesting: usize) {
        for _ in 0..self.random.usize(1..=3) {
            match self.random.usize(if nesting == 0 { 0..SIMPLE } else { 0..SIMPLE + NESTED }) {
                choice @ 0..SIMPLE => self.simple(choice, first),
                choice => self.nested(choice - SIMPLE, first, nesting - 1),
            }
        }
    }

    fn simple(&mut self, choice: usize, first: usize) {
        let (label, count) = (self.label(), self.random.u8(1..6));
        let text = match choice {
            0 | 1 | 5 if first < ROUTINES => format!("jsr routine{}", self.random.usize(first..ROUTINES)),
            2 => format!("ldy #{count} / {label}: dey / bne {label}"),
            3 => format!("lda noise / and #{count} / tax / {label}: lda array,x / dex / bpl {label}"),
            4 => format!(
                "ldx #{count} / {label}: pha / dex / bne {label} / ldx #{count} / : pla / dex / bne :-"
            ),
            6 => format!("lda noise / and #{count} / sec / {label}: sbc #2 / bcs {label}"),
            7 => format!("lda noise / and #15 / {label}: lsr a / bne {label}"),
            8 => format!("lda noise / and #3 / tax / {label}: inx / cpx #{} / bne {label}", count + 4),
            9 => format!("bit noise / bmi {label} / lda #1 / .byte $2C / {label}: lda #2 / sta DA0"),
            10 => {
                format!("ldx noise / cpx #{count} / bne :+ / pha / : iny / cpx #{count} / bne :+ / pla / :")
            }
            _ => "ldy noise / lda bytes,y / eor noise / rol a / sta array".into(),
        };
        self.emit(&text);
    }

    fn nested(&mut self, choice: usize, first: usize, nesting: usize) {
        let (label, mask, count) = (self.label(), 1 << self.random.u8(..8), self.random.u8(1..4));
        let (before, after) = match choice {
            0 => ("pha".into(), "pla".into()),
            1 => ("php / sei".into(), "plp".into()),
            2 => (
                format!("lda #{count} / {label}: pha"),
                format!("pla / sec / sbc #1 / beq :+ / jmp {label} / :"),
            ),
            3 => (
                format!("ldx #{count} / {label}: txa / pha"),
                format!("pla / tax / dex / beq :+ / jmp {label} / :"),
            ),
            4 => (format!("jsr {label} / jmp {label}_end / {label}:"), format!("rts / {label}_end:")),
            _ => (format!("lda noise / and #{mask} / bne :+ / jmp {label} / :"), format!("{label}:")),
        };
        self.emit(&before);
        self.block(first, nesting);
        self.emit(&after);
    }

    /// A return, a tail call, a jump table or a fall into the next routine.
    fn end(&mut self, next: usize) {
        let table = self.label();
        match self.random.usize(..5) {
            0 if next < ROUTINES => {}
            1 if next < ROUTINES => self.emit(&format!("jmp routine{}", ROUTINES - 1)),
            2 if next < ROUTINES => {
                self.emit(&format!(
                    "lda noise / and #2 / tax / lda {table}+1,x / pha / lda {table},x / pha / rts"
                ));
                writeln!(self.tables, "{table}: .word routine{next}-1, routine{}-1", ROUTINES - 1).unwrap();
            }
            _ => self.emit("rts"),
        }
    }
}

#[test]
fn no_run_passes_the_static_bounds() {
    let programs = fuzz_cases(24);
    // The programs serve noise over DDC, at whatever pace their handlers allow.
    let flags = "--allow ddc-underrun,ddc-stall,edid-invalid,watchdog-reset --message-format json";
    let (mut exact_times, mut stacks, mut seen_bytes, mut bound_bytes) = (0, 0, 0, 0);
    for seed in 0..programs {
        let (source, chip) = (Generator::program(seed), ["wt6014", "wt6016"][seed as usize % 2]);
        let sandbox = Sandbox::new();
        let check = sandbox.write("main.s", &source).wtasm(&format!("check main.s --chip {chip} {flags}"));
        assert!(codes(&check).is_empty(), "seed {seed}: {check}\n{source}");
        let bounds = summary(&check);
        let run = sandbox.wtasm(&format!("run main.s --chip {chip} --time 200ms {flags}"));
        let seen = &run.succeeds().records("run")[0];
        let figures =
            |bound: &serde_json::Value, seen: &serde_json::Value| match (bound.as_u64(), seen.as_u64()) {
                (Some(bound), Some(seen)) if 0 < seen && seen <= bound => (bound, seen),
                _ => panic!("seed {seed}: {seen} is not within {bound}\n{source}"),
            };
        // The bound counts one re-entry of INT0, which holds only for a handler that keeps up with the host.
        if seen["interrupts"]["int0"]["longest_run"].as_u64().unwrap() < CYCLES_PER_DDC1_BYTE {
            let (bound, deepest) = figures(&bounds["stack"]["bound"], &seen["deepest_stack"]);
            (stacks, bound_bytes, seen_bytes) = (stacks + 1, bound_bytes + bound, seen_bytes + deepest);
        }
        for vector in ["int0", "int1"] {
            let (bound, longest) =
                figures(&bounds["handlers"][vector]["cycles"], &seen["interrupts"][vector]["longest_run"]);
            exact_times += u64::from(bound == longest);
        }
    }
    assert!(stacks * 4 >= programs * 3, "only {stacks} stacks were compared");
    // A bound that is always far too high would pass all of the above.
    assert!(exact_times >= programs / 4, "only {exact_times} handler times were reached");
    assert!(seen_bytes * 2 >= bound_bytes, "runs used {seen_bytes} of {bound_bytes} bytes");
}
