//! Assets named in a manifest.

use super::{EDID, MODES, example, with_edid};
use crate::support::{Sandbox, has_peer};

const MAIN: &str = r#"
        .export int0, reset, int1
        .segment "CODE"
reset:  cld
        lda #129                ; 640x480@60
        sta v_count
        lda #64
        sta h_count
        lda #0
        sta status
        jsr select_mode
@idle:  sta $1C                 ; WDT
        jmp @idle
int0:
int1:   rti
"#;

/// A firmware made of the manual's examples.
fn project(manifest: &str, more_source: &str) -> Sandbox {
    let sandbox = with_edid();
    let routine = example(include_str!("../../../docs/modes.md"), "asm");
    let head = "name = 'demo'\nchip = 'wt6014'\nsources = ['main.s']";
    sandbox.write("wtasm.toml", format!("{head}\nmodes.file = 'modes.toml'\n{manifest}"));
    sandbox.write("modes.toml", *MODES).write("main.s", format!("{routine}{MAIN}{more_source}"));
    sandbox
}

fn holds(rom: &[u8], part: &[u8]) -> bool {
    rom.windows(part.len()).any(|window| window == part)
}

#[test]
fn the_edid_is_placed_in_rom_under_its_symbol() {
    for file in ["edid.toml", "edid.bin"] {
        let pointer = ".include \"edid.inc\"\n.byte \"AT\"\n.word edid, EDID_SIZE\n";
        let sandbox = project(&format!("edid.file = '{file}'"), pointer);
        sandbox.wtasm("build --no-check --deny warnings").succeeds();
        let (rom, edid) = (sandbox.read("build/demo.bin"), sandbox.read("edid.bin"));
        let address = 0xF000 + rom.windows(128).position(|window| window == edid).unwrap() as u16;
        assert!(holds(&rom, &[b"AT", &address.to_le_bytes()[..], &[128, 0]].concat()));
    }
}

#[test]
fn optimize_drops_unused_arrays_but_keeps_the_edid() {
    let sandbox = project("optimize = true\nedid.file = 'edid.toml'", "");
    sandbox.write("modes.toml", MODES.replace("s_caps = 0", "s_caps = 0, unused = 0xA7"));
    sandbox.wtasm("build --no-check --deny warnings").succeeds();
    let rom = sandbox.read("build/demo.bin");
    assert!(
        holds(&rom, &sandbox.read("edid.bin")) && holds(&rom, &[0, 0, 1, 3, 3]) && !holds(&rom, &[0xA7; 5])
    );
}

#[test]
fn ca65_makes_the_same_bytes_of_the_generated_files() {
    if !has_peer("ca65") {
        return;
    }
    let sandbox = project("", "");
    sandbox.wtasm("edid build edid.toml -o edid.s").succeeds();
    sandbox.wtasm("modes build modes.toml -o modes.s").succeeds();
    sandbox.write(
        "rom.cfg",
        "MEMORY { ZP: start = $80, size = $80; ROM: start = $F000, size = $1000, file = %O; }\n\
        SEGMENTS { ZEROPAGE: load = ZP, type = zp; CODE: load = ROM; RODATA: load = ROM; }",
    );
    for name in ["main.s", "edid.s", "modes.s"] {
        assert_eq!(sandbox.tool("ca65", name).succeeds().stderr, "");
    }
    sandbox.tool("ld65", "-C rom.cfg main.o edid.o modes.o -o peer.bin").succeeds();
    sandbox.wtasm("build main.s edid.s modes.s --config rom.cfg -o ours.bin --deny warnings").succeeds();
    assert_eq!(sandbox.read("ours.bin"), sandbox.read("peer.bin"));
}

#[test]
fn one_build_reports_the_faults_of_every_asset() {
    let sandbox = project("edid.file = 'edid.toml'", "");
    sandbox.write("modes.toml", MODES.replace("800x600@75", "800x600@72"));
    sandbox.wtasm("build --no-check").succeeds().says("mode-missing");
    sandbox
        .write("edid.toml", format!("checksum = 0\n{}", *EDID))
        .write("modes.toml", MODES.replace("140", "0"));
    sandbox.wtasm("build --no-check").fails_with("edid-invalid").says("edid.toml:1").says("pwm-zero");
}

#[test]
fn the_checksum_is_stored_by_build_and_verified_by_check() {
    let page = include_str!("../../../docs/images.md");
    for place in [example(page, "asm"), ".export rom_checksum\nrom_checksum = $FFF8"] {
        let sandbox =
            project(&format!("optimize = true\nedid.file = 'edid.toml'\n{}", example(page, "toml")), place);
        sandbox.wtasm("build --deny warnings").succeeds();
        for name in ["build/demo.elf", "build/demo.hex", "build/demo.bin"] {
            sandbox.wtasm(&format!("check {name} --deny warnings")).succeeds();
        }
        sandbox.wtasm("image build/demo.elf -o from-elf.bin").succeeds();
        assert!(sandbox.read("from-elf.bin") == sandbox.read("build/demo.bin"));
        sandbox.wtasm("edid replace build/demo.bin edid.toml --serial 7 -o build/demo.hex").succeeds();
        sandbox.wtasm("check build/demo.hex").fails_with("checksum-mismatch");
    }
}

#[test]
fn the_checksum_overwrites_nothing() {
    let manifest = "checksum = { algorithm = 'sum16', symbol = 'sum' }";
    for place in [
        "",
        "sum: .res 1\nnext: .byte 1",
        "sum: nop\n nop",
        ".export sum\nsum = $F000",
        ".export sum\nsum = $FFFC",
        ".bss\nsum: .res 2",
    ] {
        project(manifest, place).wtasm("build --no-check").fails_with("checksum-place").says("wtasm.toml:5");
    }
}
