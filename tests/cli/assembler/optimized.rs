//! Optimized and plain builds of seeded programs do the same on the emulator.

use fastrand::Rng;
use serde_json::Value;

use crate::support::{Sandbox, fuzz_cases};

const ROUTINES: usize = 9;
const PWMS: usize = 8;

/// Routines call only later ones, and fold all that they compute into `sums`, which the PWMs show at the end.
fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut text = format!(
        ".export reset, int0, int1 = int0\n.bss\nsums: .res {PWMS}\n.code\n\
         .proc reset\n cld\n ldx #<CHIP::STACK_TOP\n txs\n lda #{}\n ldx #{PWMS}-1\n\
         : sta sums,x\n dex\n bpl :-\n sta late\n clc\n jsr routine0\n jsr routine1\n ldx #{PWMS}-1\n\
         : lda sums,x\n ora #1\n sta DA0,x\n dex\n bpl :-\n: sta WDT\n jmp :-\n.endproc\nint0: rti\n",
        rng.u8(..)
    );
    for number in 0..ROUTINES {
        text += &format!(
            ".proc routine{number}\n.segment \"LOCALS\"\nown: .res {}\n.code\n sta own\n",
            rng.u8(1..4)
        );
        for _ in 0..rng.usize(1..7) {
            text += &statement(&mut rng, number);
        }
        text += &format!(" eor own\n sta sums+{}\n", rng.usize(..PWMS));
        text += &match rng.usize(..4) {
            0 if number + 1 < ROUTINES => String::new(),
            1 if number + 1 < ROUTINES => format!(" jmp routine{}\n", rng.usize(number + 1..ROUTINES)),
            _ => " rts\n".into(),
        };
        text += &format!(
            ".endproc\n.rodata\n.proc table{number}\n.byte {}, {}\n.endproc\n.code\n",
            rng.u8(..),
            rng.u8(..)
        );
    }
    text + ".zeropage\nlate: .res 1\n"
}

fn statement(rng: &mut Rng, routine: usize) -> String {
    let (sum, table) = (rng.usize(..PWMS), rng.usize(..ROUTINES));
    let callee = rng.usize(routine + 1..=ROUTINES);
    match rng.usize(..11) {
        0 | 1 if callee < ROUTINES && rng.bool() => format!(" jsr routine{callee}\n"),
        2 if callee < ROUTINES => format!(
            " tay\n lda #>(:+ -1)\n pha\n lda #<(:+ -1)\n pha\n lda #>(routine{callee}-1)\n pha\n\
             lda #<(routine{callee}-1)\n pha\n tya\n rts\n:\n"
        ),
        3 => format!(" ldx #{}\n adc table{table},x\n", rng.u8(..2)),
        4 => format!(" ldx #{sum}\n adc sums,x\n sta sums,x\n"),
        5 => " bcc *+5\n inc late\n adc late\n".into(),
        6 => format!(" bmi :+\n{}:\n", " adc late\n".repeat(rng.usize(1..40))),
        7 => " bcs *+4\n adc #3\n".into(),
        8 => " adc own\n sta own\n".into(),
        9 => format!(" adc table{table}+1\n rol late\n"),
        _ => format!(" adc sums+{sum}\n sta sums+{sum}\n"),
    }
}

/// The PWM levels, and the bytes of ROM and of RAM.
fn outcome(sandbox: &Sandbox, flags: &str) -> (Value, u64, u64) {
    let flags = format!("main.s {flags} --allow warnings --message-format json");
    let built = sandbox
        .wtasm(&format!("build {flags} --no-check -o out.elf"))
        .succeeds()
        .records("summary")
        .remove(0);
    let run =
        sandbox.wtasm("run out.elf --time 200ms --message-format json").succeeds().records("run").remove(0);
    assert!(run["pwm"].is_object() || run["pwm"].is_array(), "{run}");
    (run["pwm"].clone(), built["rom"]["used"].as_u64().unwrap(), built["ram"]["used"].as_u64().unwrap())
}

#[test]
fn optimized_programs_do_the_same_in_less_room() {
    let sandbox = Sandbox::new();
    let (mut rom_saved, mut ram_saved, mut results) = (0, 0, std::collections::HashSet::new());
    let seeds = fuzz_cases(40);
    for seed in 0..seeds {
        let (program, chip) = (program(seed), ["--chip wt6014", "--chip wt6016"][seed as usize % 2]);
        sandbox.write("main.s", &program);
        let (plain, optimized) = (outcome(&sandbox, chip), outcome(&sandbox, &format!("{chip} --optimize")));
        assert_eq!(plain.0, optimized.0, "seed {seed}\n{program}");
        (rom_saved, ram_saved) = (rom_saved + plain.1 - optimized.1, ram_saved + plain.2 - optimized.2);
        results.insert(plain.0.to_string());
    }
    assert!(rom_saved > 0 && ram_saved > 0 && results.len() as u64 > seeds / 2);
}
