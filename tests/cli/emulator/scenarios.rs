//! `wtasm test`: failures, reports, and scenarios that are wrong.

use std::fs;

use super::project;
use crate::support::{Run, Sandbox, WTASM, has_peer};

/// The test firmware with no scenarios.
fn bare() -> Sandbox {
    let sandbox = project("wt6016");
    fs::remove_dir_all(sandbox.path("tests")).unwrap();
    sandbox
}

/// Runs one scenario whose steps stand on line 3, after the firmware has started.
fn play(sandbox: &Sandbox, steps: &str) -> Run {
    sandbox
        .write("tests/a.toml", format!("setup = [{{ reach = \"idle\" }}]\nsteps = [\n{steps}\n]\n"))
        .wtasm("test")
}

#[test]
fn a_failure_shows_expected_actual_time_and_line() {
    let sandbox = bare();
    let text = r#"[[scenario]]
name = "bright enough"
each.level = [128, 200]
steps = [
  { wait = "20ms" },
  { expect.pwm.brightness = "{level}", within = "5ms" },
]

[[scenario]]
name = "greets"
steps = [{ reach = "idle" }, { call = "greet", expect.osd = "HELLO" }]

[[scenario]]
name = "dims"
steps = [{ reach = "idle" }, { call = "write_DA0", a = 0, expect.pwm.DA0 = 0 }]
"#;
    let run = sandbox.write("tests/a.toml", text).wtasm("test");
    insta::assert_snapshot!(format!("{}{}", run.exits(1).stdout, run.stderr));
}

#[test]
fn every_kind_of_expectation_can_fail() {
    let serve = r#"{ call = "serve_ddc" }, { set.var.reply = "6E 88 02 00 10 00 00 64 00 32 F2" },"#;
    let cases = [
        (r#"{ expect.pwm.DA0 = { max = 9 } }"#, "to be at most 9, but it is 128"),
        (r#"{ expect.pin.PA0 = "low" }"#, "to be low, but it is high"),
        (r#"{ expect.pin.PB1 = "+31.469 kHz" }"#, "is -31.469 kHz"),
        (r#"{ expect.pin.PB1 = "31 kHz" }"#, "is -31.469 kHz"),
        (r#"{ expect.var.never_set = { min = 0 } }"#, "it is not set"),
        (r#"{ expect.var.int1_control = "00 00" }"#, "is [00 ??]"),
        (r#"{ expect.osd = "HI" }"#, "the OSD is off"),
        (r#"{ expect.eeprom.bytes = "00" }"#, "the EEPROM has [FF]"),
        (r#"{ expect.any = [{ int0 = 1 }, { int1 = 1 }] }"#, "INT0 is 0 and the count of INT1 is 0"),
        (r#"{ expect.not.int0 = 0 }"#, "INT0 not to be 0"),
        (r#"{ call = "serve_ddc" }, { expect.var.edid_index = { max = 2 }, for = "1s" }"#, "it is 3"),
        (r#"{ reach = "greet", within = "3ms" }"#, "to reach `greet`"),
        (r#"{ call = "forever", expect.a = 0 }"#, "to return within 1 s"),
        (r#"{ power = "off" }, { call = "add", expect.a = 0 }"#, "the chip is off"),
        (r#"{ call = "mask", expect.cycles = 13 }"#, "it is 14"),
        (r#"{ edid = "ddc2b" }"#, "the host gets none over DDC2B"),
        (r#"{ i2c = 0x50, ending = "nack" }"#, "expected no acknowledge"),
        (r#"{ i2c = 0x50, reply = "00", background = true }"#, "the reply [00], but it is [FF]"),
        (r#"SERVE { ddc_ci = "get", code = 0x10, value = 51 }"#, "the value to be 51, but it is 50"),
        (r#"SERVE { ddc_ci = "get", code = 0x10, supported = false }"#, "not to be supported"),
        (r#"SERVE { ddc_ci = "get", code = 0x12 }"#, "doesn't answer the get"),
        (r#"SERVE { set.var."reply+9" = 0 }, { ddc_ci = "get", code = 0x10 }"#, "a wrong checksum"),
        (r#"SERVE { ddc_ci = "capabilities" }"#, "a fragment of the capabilities"),
        (
            r#"SERVE { set.var.reply = "6E 83 E3 00 00 5E" }, { ddc_ci = "capabilities", contains = "vcp" }"#,
            "contain",
        ),
    ];
    let sandbox = bare();
    for (steps, words) in cases {
        play(&sandbox, &steps.replace("SERVE", serve))
            .exits(1)
            .says("0 passed, 1 failed")
            .says(words)
            .says("a.toml:3:");
    }
}

#[test]
fn a_step_before_start_up_is_told_to_wait() {
    let sandbox = bare();
    for (step, remedy) in [
        (r#"{ edid = "ddc2b" }"#, "`wait` for start-up first"),
        (r#"{ call = "add", expect.a = 0 }"#, "`reach` the main loop"),
    ] {
        sandbox.write("tests/a.toml", format!("steps = [{step}]")).wtasm("test").exits(1).says(remedy);
    }
}

#[test]
fn a_wrong_scenario_is_an_error_at_its_line() {
    let cases = [
        (r#"{ wiat = "1s" }"#, "unknown-key", "did you mean `wait`?"),
        (r#"{ wait = 5 }"#, "invalid-value", "expected a time"),
        (r#"{ wait = "61min" }"#, "limit-exceeded", "3600 s"),
        (r#"{ wait = "1s", press = "UP" }"#, "invalid-value", "both `wait` and `press`"),
        (r#"{ press = "MENUE" }"#, "invalid-value", "did you mean `MENU`?"),
        (r#"{ set.pin.PC3 = "low" }"#, "pin-conflict", "the key `MENU`"),
        (r#"{ set.var.greeting = "01" }"#, "invalid-value", "is in ROM"),
        (r#"{ expect = {} }"#, "invalid-value", "empty"),
        (r#"{ expect.osd = "" }"#, "invalid-value", "empty"),
        (r#"{ expect.var.wrod = 1 }"#, "invalid-value", "did you mean `word`?"),
        (r#"{ expect.var.word = 65536 }"#, "invalid-value", "from 0 to 65535"),
        (r#"{ expect.var.reply = 1 }"#, "invalid-value", "has 16 bytes"),
        (r#"{ expect.pin.PE0 = "low" }"#, "invalid-value", "no pin `PE0`"),
        (r#"{ expect.a = 1, within = "1s" }"#, "invalid-value", "at one moment"),
        (r#"{ expect.eeprom = { at = 511, bytes = "01 02" } }"#, "invalid-value", "room for 1"),
        (r#"{ expect.screenshot = "../main.s" }"#, "invalid-value", ".png"),
        (r#"{ ddc = 0xA0 }"#, "invalid-value", "7-bit"),
        (r#"{ ddc = 0x50, write = "0G" }"#, "invalid-value", "in hex"),
        (r#"{ each.time = ["1s"], steps = [{ wait = "{tmie}" }] }"#, "invalid-value", "did you mean `time`?"),
        (r#"{ each.n = { from = 2, to = 1 }, steps = [] }"#, "invalid-value", "never gets to its end"),
        (r#"{ each.n = { from = 0, to = 10000 }, steps = [] }"#, "limit-exceeded", "10001 cases"),
        (r#"{ repeat = 99999, steps = [{ repeat = 99999, steps = [] }] }"#, "limit-exceeded", "unrolls"),
    ];
    let sandbox = bare();
    for (steps, code, words) in cases {
        let run = play(&sandbox, steps);
        assert!(run.fails_with(code).says(words).says("a.toml:3:").stdout.is_empty(), "{run}");
    }
}

#[test]
fn testing_nothing_is_an_error() {
    let sandbox = bare();
    sandbox.wtasm("test").fails_with("scenario-empty");
    sandbox.write("tests/a.toml", "# Soon.").wtasm("test").fails_with("scenario-empty");
    play(&sandbox, r#"{ wait = "1s" }, { call = "mask" }, { ddc = 0x50, ending = "any" }"#)
        .fails_with("scenario-empty");
    play(&sandbox, "{ expect.int0 = 0 }").succeeds();
    sandbox.wtasm("test --filter other").fails_with("scenario-empty");
}

#[test]
fn a_failure_says_under_which_reading_of_int0_it_comes() {
    let sandbox = bare();
    play(&sandbox, r#"{ call = "mask" }, { call = "serve_ddc" }, { expect.int0 = 1, within = "1ms" }"#)
        .succeeds();
    sandbox.wtasm("test --int0 both").exits(1).says("1 passed, 1 failed").says("in `a [INT0 masked]`");
    play(&sandbox, "{ expect.int0 = 1 }").exits(1);
    let run = sandbox.wtasm("test --int0 both");
    assert_eq!(run.says("2 failed").says("[INT0 either way]").stderr.matches("error[").count(), 1);
}

#[test]
fn each_eeprom_has_its_size_its_pages_and_its_write_time() {
    let sandbox = bare();
    let manifest = sandbox.text("wtasm.toml");
    for (part, blocks, page) in [("24C02", 1, 8), ("24C04", 2, 16), ("24C08", 4, 16), ("24C16", 8, 16)] {
        let (last, start) = (0x50 + blocks - 1, blocks * 256 - page);
        let steps = format!(
            "{{ i2c = {last}, write = 'FF 01 02' }}, {{ expect.eeprom = {{ at = {start}, bytes = '02' }} }},
             {{ wait = '1.7ms' }}, {{ i2c = {last}, ending = 'nack' }}, {{ wait = '0.3ms' }}, {{ i2c = {last} }},
             {{ i2c = {}, ending = 'nack' }}",
            last + 1
        );
        sandbox.write(
            "wtasm.toml",
            manifest.replace("\"24C04\"", &format!("{{ part = '{part}', write_time = '2ms' }}")),
        );
        play(&sandbox, &steps).succeeds();
    }
}

#[test]
fn a_filter_or_a_path_picks_scenarios() {
    let sandbox = project("wt6016");
    sandbox.wtasm("test tests/adc.toml").succeeds().says("4 passed");
    sandbox.wtasm("test --filter LADDER --int0 both").succeeds().says("6 passed");
    let records = sandbox.wtasm("test --filter keys --message-format json").succeeds().records("scenario");
    assert_eq!(records.iter().map(|run| &run["case"]).next_back().unwrap(), "keys = [DOWN, UP], level = 4");
}

#[test]
fn a_screenshot_is_blessed_and_then_compared() {
    let (sandbox, steps) =
        (bare(), r#"{ call = "greet" }, { expect.screenshot = "hi.png", within = "20ms" }"#);
    play(&sandbox, steps).fails_with("there is no such file");
    assert!(!sandbox.path("tests/hi.png").exists());
    sandbox.wtasm("test --bless").succeeds();
    assert_eq!(sandbox.read("tests/hi.png"), sandbox.read("build/tests/hi.png"));
    sandbox.wtasm("test").succeeds();
    sandbox.write("i2c.inc", sandbox.text("i2c.inc").replace("\"HI\"", "\"HO\""));
    sandbox.wtasm("test").fails_with("to look like `tests/hi.png`");
    assert_ne!(sandbox.read("tests/hi.png"), sandbox.read("build/tests/hi.png"));
    sandbox.wtasm("test --bless").succeeds();
    sandbox.wtasm("test").succeeds();
}

/// Lines 2-4, 7 and 8 run in both cases, 5 in one, and 9 in none.
const BRANCHES: &str = ".export reset, int0, int1
reset: lda PA_DATA
       lsr a
       bcs idle
       inc DA0
; Waits.
idle:  sta WDT
       jmp idle
int0:  rti
int1 = int0
       .byte 1
";

#[test]
fn coverage_counts_the_lines_with_instructions() {
    let (sandbox, source) = (Sandbox::new(), "odd\nend_of_record.s");
    let scenario = "each.level = ['low', 'high']\nsteps = [{ set.pin.PA0 = '{level}' }, { expect.int0 = 0, for = '1ms' }]";
    sandbox.write("main.s", BRANCHES).write(source, BRANCHES).write("tests/a.toml", scenario);
    let run = sandbox.wtasm("test main.s --chip wt6014 --coverage lcov.info --min-coverage 85");
    run.succeeds().says("coverage: 85.7% (6 of 7 lines)").says("main.s: never ran 9\n");
    let lcov =
        "TN:\nSF:main.s\nDA:2,2\nDA:3,2\nDA:4,2\nDA:5,1\nDA:7,2\nDA:8,2\nDA:9,0\nLF:7\nLH:6\nend_of_record\n";
    assert_eq!(sandbox.text("lcov.info"), lcov);
    sandbox.wtasm("test main.s --chip wt6014 --min-coverage 86").fails_with("coverage-low");
    if cfg!(unix) {
        sandbox.run(WTASM, &["test", source, "--chip", "wt6014", "--coverage", "lcov.info"]).succeeds();
        assert_eq!(sandbox.text("lcov.info"), lcov.replace("main.s", "odd\u{FFFD}end_of_record.s"));
    }
}

#[test]
fn names_stay_text_in_junit_xml() {
    let sandbox = bare();
    let text = "name = \"<a> & \\\"b\\\"\\n\\u0001]]>\"\neach.on = [false, true]\nsteps = [{ expect.osd = '{on}' }] # </failure>";
    sandbox.write("tests/x&'y.toml", text).wtasm("test --junit junit.xml").exits(1);
    let xml = sandbox.text("junit.xml");
    assert!(xml.contains(r#"<testsuite name="tests/x&amp;'y.toml" tests="2" failures="1""#), "{xml}");
    if has_peer("python3") {
        let script = "import xml.etree.ElementTree as x\nfor case in x.parse('junit.xml').iter('testcase'):\n  \
            print(ascii(case.get('name')), [failure.get('type') for failure in case])";
        let cases = "'<a> & \"b\"\\n\\ufffd]]> [on = false]' []\n'<a> & \"b\"\\n\\ufffd]]> [on = true]' ['scenario-failed']\n";
        assert_eq!(sandbox.run("python3", &["-c", script]).succeeds().stdout, cases);
    }
}

#[test]
fn there_is_no_count_of_cycles_before_the_first_step() {
    let sandbox = bare();
    sandbox.write("tests/early.toml", "steps = [{ expect.cycles = { max = 5 } }]");
    sandbox.wtasm("test").fails_with("scenario-failed");
}

#[test]
fn a_scenario_is_read_however_it_was_saved() {
    let (sandbox, text) = (bare(), "# Grüße\nsteps = [\n  { expect.pwm.DA0 = 128 },\n]");
    let utf16 = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = text.chars().map(|character| character as u8).collect();
    let texts = [format!("\u{FEFF}{text}"), text.replace('\n', "\r\n") + "\x1A", text.replace('\n', "\r")];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, latin]) {
        sandbox.write("tests/é a.TOML", bytes).wtasm("test").succeeds().says("1 passed");
    }
}
