//! `wtasm check` as a repository's CI uses it: summary, formats, budgets and levels.

use serde_json::json;

use super::fuzz::random_image;
use super::{codes, summary};
use crate::support::{Sandbox, has_peer};

/// 35 bytes with the vectors, 2 of variables, and a stack of 2 + 3 + 1.
const SOUND: &str = "        .export reset, int0, int1
        .zeropage
ticks:  .res 2
        .code
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #INT_CTRL::IEN_X
        sta INT_CTRL
        cli
@loop:  jsr work
        jmp @loop
work:   lda #$40
        sta DA0
        sta WDT
        rts
int1:   pha
        lda INT_STAT
        sta ticks
        pla
        rti
int0:   rti
";

fn project(source: &str, manifest: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let manifest = format!("name = \"demo\"\nchip = \"wt6014\"\nsources = [\"main.s\"]\n{manifest}");
    sandbox.write("main.s", source).write("wtasm.toml", manifest);
    sandbox
}

#[test]
fn ends_with_a_summary() {
    let run = project(SOUND, "").wtasm("check");
    assert_eq!(run.succeeds().stderr, "");
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn gives_the_figures_as_json_even_when_it_fails() {
    let run = project(SOUND, "").wtasm("check --max-rom 34 --message-format json");
    let figures = summary(run.fails_with("budget-exceeded"));
    assert_eq!(figures["passed"], false);
    assert_eq!(figures["rom"], json!({ "used": 35, "free": 4061, "size": 4096, "estimated": false }));
    assert_eq!(figures["ram"]["used"], 2);
    assert_eq!((&figures["stack"]["bound"], &figures["stack"]["room"]), (&json!(6), &json!(126)));
    assert_eq!(figures["handlers"]["int1"], json!({ "enabled": true, "cycles": 7 + 3 + 3 + 3 + 4 + 6 }));
    assert_eq!(figures["vectors"]["reset"], 0xF000);
    assert_eq!(figures["boot"]["passed"], true);
}

#[test]
fn each_budget_holds_at_its_figure_and_fails_one_below() {
    for (key, used) in [("rom", 35), ("ram", 2), ("stack", 6), ("int0_cycles", 13), ("int1_cycles", 26)] {
        let flag = format!("--max-{}", key.replace('_', "-"));
        let sandbox = project(SOUND, &format!("[budgets]\n{key} = {}\n", used - 1));
        sandbox.wtasm("build --message-format short").fails_with("wtasm.toml:5:").says("1 over the budget");
        assert!(!sandbox.path("build/demo.bin").exists());
        sandbox.wtasm(&format!("check {flag} {used}")).succeeds();
    }
    project(SOUND, "").wtasm("check --max-rom lots").exits(2).says("0xE00");
}

#[test]
fn what_has_no_bound_fails_its_budget() {
    let sandbox =
        project(&SOUND.replace("int0:   rti", "int0:   bit PA_DATA\n        bpl int0\n        rti"), "");
    sandbox.wtasm("check --max-int0-cycles 100000").fails_with("budget-exceeded").says("no end is known");
    let sandbox =
        project(&SOUND.replace("        rts", "        bit PA_DATA\n bmi :+\n jsr work\n: rts"), "");
    sandbox.wtasm("check").succeeds().says("stack-unbounded").says("no known bound");
    sandbox.wtasm("check --max-stack 100").fails_with("budget-exceeded");
    sandbox.wtasm("check --deny warnings").fails_with("stack-unbounded");
}

#[test]
fn an_overflow_shows_the_worst_chain() {
    let source = SOUND.replace(".res 2", ".res 117").replace("IEN_X", "IEN_X | INT_CTRL::IEN_D");
    let source = source.replace("int0:   rti", "int0:   sta DDC_DATA\n        rti");
    // It serves no EDID.
    insta::assert_snapshot!(project(&source, "").wtasm("check --allow edid-invalid").exits(1).stderr);
}

#[test]
fn a_fault_that_the_boot_also_meets_is_reported_once() {
    let faults = [
        ("pwm-zero", "lda #$40", "lda #0"),
        ("illegal-opcode", "lda #$40", ".byte $1A"),
        ("runaway", "lda #$40", "jmp $4000"),
        ("unmapped-access", "lda #$40", "ldx $40\n lda #1"),
        ("stack-overflow", ".res 2", ".res 127"),
    ];
    for (code, sound, faulty) in faults {
        let sandbox = project(&SOUND.replace(sound, faulty), "");
        let run = sandbox.wtasm("check --message-format json");
        assert_eq!(codes(run.exits(1)), [code], "{run}");
        assert_eq!(summary(&run)["boot"]["passed"], false, "{run}");
    }
}

#[test]
fn speaks_in_lines_for_an_elf_and_in_addresses_for_an_image() {
    let sandbox = project(&SOUND.replace("lda #$40", "lda #0"), "");
    sandbox.wtasm("build --no-check").succeeds().says("not checked");
    for input in [".", "build/demo.elf"] {
        let run = sandbox.wtasm(&format!("check {input} --message-format github"));
        run.fails_with("::error file=main.s,line=13,").says("title=pwm-zero::`sta DA0` writes $00");
    }
    for input in ["build/demo.bin", "build/demo.hex"] {
        sandbox.wtasm(&format!("check {input}")).fails_with("`sta DA0` at $F010").says("called from $F008");
    }
}

#[test]
fn a_comment_allows_a_fault_on_its_line() {
    let source = SOUND.replace("lda #$40", "lda #0").replace("sta DA0", "sta DA0 ; wtasm: allow(pwm-zero)");
    assert_eq!(project(&source, "").wtasm("check").succeeds().stderr, "");
}

#[test]
fn judges_the_vectors_of_an_image() {
    let sandbox = project(SOUND, "");
    sandbox.wtasm("build -o rom.bin").succeeds();
    let faults = [
        (0xFFFF_u16, "vector-missing"),
        (0xC000, "vector-range"),
        (0xF800, "vector-range"),
        (0xFFFB, "vector-range"),
        (0x0080, "vector-range"),
    ];
    for ((target, code), offset) in faults.into_iter().cycle().zip([0xFFA, 0xFFC, 0xFFE].repeat(5)) {
        let mut image = sandbox.read("rom.bin");
        image[offset..offset + 2].copy_from_slice(&target.to_le_bytes());
        let run = sandbox.write("bad.bin", image).wtasm("check bad.bin --message-format json");
        assert_eq!(codes(run.exits(1)), [code], "{run}");
        assert_eq!(run.records("diagnostic")[0]["address"], 0xF000 + offset);
    }
}

#[test]
fn any_bytes_get_a_verdict() {
    for seed in 0..24 {
        let run =
            Sandbox::new().write("rom.bin", random_image(seed)).wtasm("check rom.bin --message-format json");
        assert_eq!(summary(run.exits(1))["passed"], false, "seed {seed}");
    }
}

#[test]
fn compiled_c_passes_with_a_bound() {
    if !["cc65", "ca65", "ld65"].into_iter().all(has_peer) {
        return;
    }
    for flags in ["", "-Oirs -Cl"] {
        let sandbox = Sandbox::copy_of("tests/cli/checker/compiled");
        let build = || {
            sandbox.tool("cc65", &format!("-t none {flags} main.c")).succeeds();
            sandbox.tool("ca65", "main.s").succeeds();
            sandbox.tool("ca65", "start.s").succeeds();
            sandbox.tool("ld65", "-C rom.cfg -o rom.bin start.o main.o none.lib").succeeds();
            sandbox.wtasm("check rom.bin --message-format json")
        };
        let run = build();
        assert!(codes(run.succeeds()).is_empty() && summary(&run)["stack"]["bound"].is_u64(), "{run}");
        sandbox.write("main.c", sandbox.text("main.c").replace("VOLUME = 1;", "VOLUME = 0;"));
        assert_eq!(codes(&build()), ["pwm-zero"]);
    }
}
