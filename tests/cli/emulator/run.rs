//! `wtasm run`, the boot, and wiring that is wrong.

use super::{CHIPS, demo, project};
use crate::support::Sandbox;

/// A sandbox whose `main.s` has this code as `main`.
fn with_main(code: &str) -> Sandbox {
    let sandbox = Sandbox::copy_of("tests/emulator/firmware");
    sandbox.write("main.s", format!("main:\n{code}\n.include \"start.inc\"\n"));
    sandbox.write("wtasm.toml", "chip = \"wt6016\"\nsources = [\"main.s\"]\n");
    sandbox
}

#[test]
fn the_report_says_what_the_firmware_did() {
    insta::assert_snapshot!(
        demo("wt6016").wtasm("run --time 1s").succeeds().stdout.split_once(" ran ").unwrap().1
    );
}

#[test]
fn the_host_is_served_the_packed_edid_both_ways() {
    for chip in CHIPS {
        let sandbox = demo(chip);
        sandbox.wtasm("edid build edid.toml -o edid.bin").succeeds();
        let packed: String = sandbox.read("edid.bin").iter().map(|byte| format!("{byte:02x}")).collect();
        let report = &sandbox.wtasm("run --message-format json").succeeds().records("run")[0];
        assert_eq!([&report["edid"]["ddc1"], &report["edid"]["ddc2b"]], [&packed; 2]);
        assert_eq!(report["osd"][2], "   HI");
    }
}

#[test]
fn runs_are_deterministic() {
    let sandbox = demo("wt6014");
    let outputs = ["a", "b"].map(|name| {
        let run = sandbox.wtasm(&format!("run --time 0.2s --vcd {name}.vcd --screenshot {name}.png"));
        (
            run.succeeds().stdout.clone(),
            sandbox.read(&format!("{name}.vcd")),
            sandbox.read(&format!("{name}.png")),
        )
    });
    assert!(outputs[0] == outputs[1]);
    let vcd = sandbox.text("a.vcd");
    for signal in ["ddc_scl", "ddc_sda", "i2c_scl", "i2c_sda", "hsync", "vsync", "pa0", "pc7", "da0", "da13"]
    {
        assert!(vcd.contains(&format!(" {signal} $end")), "{signal}");
    }
}

/// The length of a signal's last whole pulse, and its last period, in microseconds.
fn last_pulse(vcd: &str, signal: &str) -> [f64; 2] {
    let declaration = vcd.lines().find(|line| line.ends_with(&format!(" {signal} $end"))).unwrap();
    let code = declaration.split(' ').nth(3).unwrap();
    let (mut now, mut edges) = (0.0, Vec::new());
    for line in vcd.lines().filter(|line| !line.is_empty()) {
        match line.split_at(1) {
            ("#", steps) => now = steps.parse::<f64>().unwrap() / 10.0,
            (level, found) if found == code => edges.push((level, now)),
            _ => {}
        }
    }
    let [rise, fall, next] = edges.windows(3).rfind(|edges| edges[0].0 == "1").unwrap() else {
        unreachable!()
    };
    [fall.1 - rise.1, next.1 - rise.1]
}

#[test]
fn the_recorded_syncs_have_the_timing_of_the_datasheet_and_of_the_mode() {
    let sandbox = with_main("lda #$03\nsta SYNC_CTRL\nlda #$06\nsta SYNC_TEST\nlda #$C0\nsta PA_FUNC\nrts");
    sandbox.wtasm("run --time 40ms --video 800x600@60 --vcd pins.vcd").succeeds();
    // Free-running at 64 kHz: 2 us, and 4 lines of 1,024. The mode: 128 dots of 1,056, and 4 lines of 628.
    let timings = [
        ("pa7", [2.0, 15.625]),
        ("pa6", [62.5, 16_000.0]),
        ("hsync", [3.2, 26.4]),
        ("vsync", [105.6, 16_579.2]),
    ];
    for (signal, expected) in timings {
        let found = last_pulse(&sandbox.text("pins.vcd"), signal);
        assert!((0..2).all(|index| (found[index] - expected[index]).abs() < 0.15), "{signal}: {found:?}");
    }
}

#[test]
fn a_trace_has_names_and_shows_what_is_unknown() {
    let run = with_main("lda #5\nsta DA1\nrts").wtasm("run --trace --time 34cycles");
    insta::assert_snapshot!(run.succeeds().stdout.lines().take(8).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_fault_has_its_line_its_time_and_its_call_chain() {
    let sandbox = with_main("jsr inner\nrts\ninner: ldx $90\nlda DA0,x\nrts");
    insta::assert_snapshot!(sandbox.wtasm("run").exits(1).stderr);
}

#[test]
fn a_fault_in_an_image_has_its_address_and_instruction() {
    let sandbox = with_main("lda #0\nsta DA3\nrts");
    sandbox.wtasm("build --no-check -o rom.bin").succeeds();
    sandbox.wtasm("run rom.bin").fails_with("pwm-zero").says("the instruction at $C002 is `sta DA3`");
}

/// An image declares no variables, so the stack is at fault only once a pushed byte is taken for one.
#[test]
fn a_stack_overflow_is_found_in_an_image_too() {
    for (variable, status) in [("$FD", 1), ("$FC", 0)] {
        let sandbox = with_main(&format!("lda #1\nsta {variable}\npha\npla\nlda {variable}\nrts"));
        sandbox.wtasm("build main.s --chip wt6014 --no-check -o rom.bin").succeeds();
        let run = sandbox.wtasm("run rom.bin");
        assert_eq!(run.exits(status).stderr.contains("stack-overflow"), status == 1, "{run}");
    }
}

#[test]
fn the_boot_fails_the_build_unless_the_rule_is_allowed() {
    let sandbox = with_main("lda $90\nsta DA0\nrts");
    sandbox.wtasm("build").fails_with("uninit-read").says("main.s:2");
    assert!(!sandbox.path("build").exists());
    sandbox.wtasm("build --allow uninit-read").succeeds();
    with_main("jmp main").wtasm("check").fails_with("watchdog-reset").says("524.288 ms after the reset");
}

#[test]
fn the_boot_tries_both_readings_of_int0_if_the_board_says_so() {
    let sandbox = with_main("jmp serve_ddc\n.include \"ddc.inc\"");
    let manifest = sandbox.text("wtasm.toml") + "edid.file = \"edid.toml\"\n";
    sandbox.write("wtasm.toml", &manifest).wtasm("check").succeeds().says("served by DDC1 and DDC2B");
    sandbox.wtasm("run --int0 masked").fails_with("ddc-underrun");
    sandbox.write("wtasm.toml", manifest + "board.int0 = \"both\"\n");
    sandbox.wtasm("check").fails_with("ddc-underrun").says("only with INT0 masked");
}

#[test]
fn firmware_that_hangs_or_storms_ends_at_the_time_limit_with_a_report() {
    let storm = "lda #INT_CTRL::IEN_T\nsta INT_CTRL\nsta TIMER\ncli\nrts";
    for code in ["jmp main", storm, "brk\nnop\njmp main"] {
        let run = with_main(code).wtasm("run --allow watchdog-reset,interrupt-not-cleared");
        run.succeeds().says("for 2 s").says("reset the chip 3 times");
    }
}

#[test]
fn an_error_is_reported_after_any_number_of_warnings() {
    let sandbox = with_main("lda #0\n.repeat 60\nsta DA0\n.endrepeat\nsta $7F\nrts");
    sandbox.wtasm("run --warn pwm-zero").fails_with("unmapped-access");
}

#[test]
fn a_run_is_limited() {
    let sandbox = with_main("rts");
    sandbox.wtasm("run --time 60min").succeeds();
    sandbox.wtasm("run --time 61min").fails_with("limit-exceeded");
    sandbox.wtasm("run --time 99999999999999999999999s").fails_with("limit-exceeded");
    sandbox.wtasm("run --time 11s --trace").fails_with("limit-exceeded");
    sandbox.wtasm("run --time 2").exits(2).says("\"2s\"");
    sandbox.wtasm("run --video 640x480@61").exits(1).says("640x480@60");
}

#[test]
fn wrong_wiring_is_an_error_at_its_line() {
    let cases = [
        ("keys.BACK = \"PC3\"", "pin-conflict", "PC3 has two drivers"),
        ("pins.PC4 = \"low\"", "pin-conflict", "the WT8043's F33K"),
        ("keys.BACK = \"PB6\"", "invalid-value", "there is no pin `PB6`"),
        ("keys.BACK = { adc = \"PC0\", level = 3 }", "invalid-value", "PC0 has no A/D converter"),
        ("labels.size = \"DA14\"", "invalid-value", "there is no PWM `DA14`"),
        ("video = { h = \"31 kHz\" }", "invalid-value", "`v` is missing"),
        ("video = { h = \"0 Hz\", v = \"60 Hz\" }", "invalid-value", "from \"1 Hz\""),
        ("int0 = true", "invalid-value", "found `true`"),
        ("vidoe = \"none\"", "unknown-key", "did you mean `video`?"),
    ];
    let sandbox = project("wt6014");
    let manifest = sandbox.text("wtasm.toml");
    let labels: String = (0..256).map(|number| format!("labels.n{number} = \"PA0\"\n")).collect();
    sandbox.write("wtasm.toml", format!("{manifest}{labels}")).wtasm("run").fails_with("limit-exceeded");
    for (line, code, words) in cases {
        let run = sandbox.write("wtasm.toml", format!("{manifest}{line}\n")).wtasm("run");
        run.fails_with(code).says(words).says(&format!("wtasm.toml:{}:", manifest.lines().count() + 1));
    }
    sandbox
        .write("wtasm.toml", manifest.replace("i2c =", "#"))
        .wtasm("run")
        .exits(1)
        .says("has no I2C master");
}
