//! `wtasm modes`, and its generated source on another toolchain.

use super::{EDID, MODES, with_edid};
use crate::support::{Sandbox, has_peer};

#[test]
fn the_generated_files_are_readable() {
    let sandbox = with_edid();
    sandbox
        .write("modes.toml", *MODES)
        .wtasm("modes build modes.toml --edid edid.bin -o modes.s --deny warnings")
        .succeeds();
    insta::assert_snapshot!(sandbox.text("modes.s") + "\n" + &sandbox.text("modes.inc"));
}

#[test]
fn a_mode_that_only_the_edid_has_is_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("edid.toml", *EDID).write("modes.toml", MODES.replace("800x600@75", "800x600@72"));
    let run = sandbox.wtasm("modes build modes.toml --edid edid.toml -o modes.s --message-format short");
    run.succeeds().says("edid.toml:23").says("mode-missing").says("800x600@75");
    assert_eq!(run.stderr.lines().count(), 1, "{run}");
}

#[test]
fn the_list_shows_counts_and_pins() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!(sandbox.wtasm("modes list --wt8043").succeeds().stdout);
    sandbox.wtasm("modes list 1280x720").succeeds().says("F45K?");
    sandbox.wtasm("modes list 1024x786@60").fails_with("invalid-value").says("1024x768@60");
}

#[test]
fn the_list_has_every_dmt_mode_that_the_counter_can_measure() {
    if !has_peer("edid-decode") {
        return;
    }
    let sandbox = Sandbox::new();
    let ours = sandbox.wtasm("modes list --message-format json").succeeds().records("mode");
    for line in sandbox.tool("edid-decode", "--list-dmts").succeeds().stdout.lines() {
        let words = Vec::from_iter(line.split_whitespace());
        let id = u8::from_str_radix(&words[1][2..4], 16).unwrap();
        let [hz, khz] = [words[3], words[6]].map(|word| word.parse::<f64>().unwrap());
        let mode = ours.iter().find(|mode| mode["dmt_id"] == id);
        assert_eq!(mode.is_some(), khz < 124.8, "{line}");
        let is_near = |key: &str, rate: f64, error| {
            mode.is_none_or(|mode| (mode[key].as_f64().unwrap() - rate).abs() <= error)
        };
        assert!(is_near("v_hz", hz, 1e-5) && is_near("h_hz", khz * 1e3, 0.51), "{line}");
    }
}

/// The kHz, Hz and SYNC_STAT polarity bits of the WT8043's modes, in the order of its datasheet.
#[rustfmt::skip]
const SIGNALS: [(f64, f64, u8); 19] = [
    (24.8, 56.4, 0x00), (31.469, 70.09, 0x20), (31.469, 70.09, 0x10), (31.469, 59.94, 0x00),
    (35.0, 66.67, 0x00), (38.6, 72.0, 0x10), (37.861, 85.08, 0x20), (37.861, 85.08, 0x10),
    (37.861, 72.81, 0x00), (37.5, 75.0, 0x00), (35.156, 56.25, 0x30), (37.879, 60.32, 0x30),
    (48.077, 72.19, 0x30), (46.875, 75.0, 0x30), (35.522, 86.96, 0x30), (48.363, 60.0, 0x00),
    (56.476, 70.07, 0x00), (60.023, 75.03, 0x30), (63.981, 60.02, 0x30),
];

/// A program that exits with 0 if `find_mode` gives the right index for every reading near every signal.
fn matching_program(low_bits_dropped: u32) -> String {
    let mut source = String::from(
        "  .include \"modes.inc\"\n  .include \"edid.inc\"\n  .export _main\n  .bss\nhs: .res 2\nvs: .res 2\nstat: .res 1\n  .code\n\
         find: find_mode hs, vs, stat\n  rts\n\
         wrong: lda #1\n  rts\n\
         .macro expect hc, vc, bits, index\n  lda #<hc\n  sta hs\n  lda #>hc\n  sta hs+1\n  lda #<vc\n  sta vs\n  lda #>vc\n  sta vs+1\n\
           lda #bits\n  sta stat\n  jsr find\n  cpx #index\n  beq *+5\n  jmp wrong\n.endmacro\n\
         _main: lda edid + EDID_SIZE - 2\n  bne wrong\n",
    );
    let strangers = [(31.469, 70.09, 0x30), (53.674, 85.06, 0x30), (31.469, 63.0, 0x00), (33.0, 59.94, 0x00)];
    for (index, (khz, hz, polarity)) in (0..).zip(SIGNALS).chain(strangers.map(|signal| (0xFF, signal))) {
        for (h_off, v_off) in [(-1, -1), (-1, 1), (1, -1), (1, 1)] {
            let [h, v] = [(khz * 1e3 / 122.07, h_off), (31250.0 / hz, v_off)]
                .map(|(count, off)| (count.round() as i32 + off) >> low_bits_dropped);
            source += &format!("  expect {h}, {v}, {}, {index}\n", polarity | 0x83);
        }
    }
    source + "  lda #0\n  rts\n"
}

#[test]
fn ca65_builds_a_matcher_that_finds_each_of_the_19_modes() {
    if !has_peer("cl65") || !has_peer("sim65") {
        return;
    }
    let sandbox = with_edid();
    sandbox.wtasm("edid build edid.toml -o edid.s").succeeds();
    for bits in [8, 10] {
        sandbox.write("modes.toml", format!("bits = {bits}\nmodes = ['wt8043']\ndefaults.presets.DA1 = 7"));
        sandbox
            .write("main.s", matching_program(10 - bits))
            .wtasm("modes build modes.toml -o modes.s")
            .succeeds();
        assert_eq!(sandbox.tool("cl65", "-t sim6502 main.s modes.s edid.s -o main").succeeds().stderr, "");
        sandbox.tool("sim65", "main").succeeds();
    }
}
