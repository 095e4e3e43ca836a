//! `wt6804.inc`, under both assemblers, against the datasheet's numbers.

use crate::support::{Run, Sandbox, assert_fresh, has_peer, repository};

#[test]
fn wt6804_inc_is_fresh() {
    assert_fresh("include/wt6804.inc", &wtasm_chip::wt6804::include_file());
}

/// Each assembler's run, and the bytes that it made.
fn assemble(lines: &str) -> Vec<(Run, Vec<u8>)> {
    let sandbox = Sandbox::new();
    sandbox.write("main.s", format!(".include \"wt6804.inc\"\n.include \"wt6804.inc\"\n{lines}\n"));
    sandbox.write("plain.cfg", "MEMORY { M: start = $1000, size = $1000; } SEGMENTS { CODE: load = M; }");
    let made = |run, name| (run, std::fs::read(sandbox.path(name)).unwrap_or_default());
    let mut results = vec![made(sandbox.wtasm("build main.s --config plain.cfg -o ours.bin"), "ours.bin")];
    if has_peer("ca65") {
        let mut run = sandbox.run("ca65", &["-I", repository().join("include").to_str().unwrap(), "main.s"]);
        if run.status == Some(0) {
            run = sandbox.tool("ld65", "-C plain.cfg main.o -o theirs.bin");
        }
        results.push(made(run, "theirs.bin"));
    }
    results
}

#[track_caller]
fn assert_gives(lines: &str, expected: &[u8]) {
    for (run, bytes) in assemble(lines) {
        assert_eq!(run.succeeds().stderr, "");
        assert_eq!(bytes, expected, "{run}");
    }
}

#[test]
fn registers_and_bits_have_the_datasheet_s_values() {
    assert_gives(
        ".byte OSD_ADDRESS, OSD_ROW_REGISTERS, OSD_CONTROL, OSD_CONTROL::ENOSD | OSD_CONTROL::RAMCLR
         .byte OSD_ROW_ATTRIBUTES + 2, OSD_COLUMN_RUN + 3, OSD_ATTRIBUTE::BG_B | OSD_YELLOW
         .byte OSD_W4_START, OSD_W4_START::W4EN, OSD_W2_END::W2_R, OSD_OUTPUT::DEFAULT, OSD_EFFECTS::BKS1
         .byte OSD_SHADOW_WIDTH::WSW31, OSD_ROW_RESET, OSD_TEST_MODE::TEST3",
        &[0x7A, 0x8F, 17, 0x82, 0xA2, 0x43, 0x16, 10, 0x04, 0x04, 0xFC, 0x08, 0x20, 0x90, 0x08],
    );
}

#[test]
fn the_macros_compute_the_frame_registers() {
    // 774 dots at 31.469 kHz are 24.4 MHz, 780 at 48.363 are 37.7, and 1530 at 63.981 are 97.9.
    assert_gives(
        "osd_frame_bytes 31469, 774\nosd_frame_bytes 48363, 779\nosd_frame_bytes 63981, 1530
         osd_frame VGA, 31469, 500 + 10\n.byte VGA::HRES, VGA::VCO, >VGA::DOTS
         osd_height_byte 18\nosd_height_byte 35\nosd_height_byte 36\nosd_height_byte 71",
        &[0x40, 0xFD, 0, 0x40, 0xFE, 1, 0x7F, 0xFF, 0, 42, 1, 1, 0x00, 0x11, 0x40, 0x71],
    );
}

#[test]
fn the_macros_refuse_what_the_chip_can_t_do() {
    for (line, cause) in [
        ("osd_frame_bytes 31469, 408", "below 13 MHz"),
        ("osd_frame_bytes 68677, 1530", "above 104 MHz"),
        ("osd_frame_bytes 31469, 1600", "6 to 1530 dots"),
        ("osd_height_byte 72", "18 to 71"),
    ] {
        assemble(line).iter().for_each(|(run, _)| _ = run.exits(1).says(cause));
    }
}
