//! `wtasm disasm`: what it writes, and that it builds back to the same bytes.

use super::fuzz::random_image;
use crate::support::{Sandbox, has_peer};

const FIRMWARE: &str = "
        .export reset, int0, int1
        .zeropage
state:  .res 1
        .code
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
@loop:  sta WDT
        lda INT_STAT
        and #INT_STAT::TOUT
        beq @loop
        jsr step
        jmp @loop
step:   ldx a:state
        lda high,x
        pha
        lda low,x
        pha
        rts
low:    .lobytes dim-1, bright-1
high:   .hibytes dim-1, bright-1
dim:    lda #$10
        .byte $2C
bright: lda #$F0
        sta DA3
        lda title
        rts
int0:
int1:   rti
title:  .byte \"Brightness\", 0
        .byte 0, $FF, $FF, $FF, $FF, $FF, $FF, 0
        .res 10, 0
        .byte 1, 3
        .res 107, 0
        .byte 2
";

#[track_caller]
fn assert_builds_back(sandbox: &Sandbox, input: &str, image: &[u8]) {
    let chip = if image.len() == 4096 { "wt6014" } else { "wt6016" };
    sandbox.wtasm(&format!("disasm {input} -o rom.s")).succeeds();
    let run = sandbox.wtasm(&format!("build rom.s --chip {chip} --no-check -o ours.bin"));
    assert_eq!(run.succeeds().stderr, "");
    assert!(sandbox.read("ours.bin") == image, "wtasm builds other bytes from\n{}", sandbox.text("rom.s"));
    if has_peer("ca65") && has_peer("ld65") {
        sandbox.tool("ca65", "rom.s").succeeds();
        sandbox.tool("ld65", "-t none -o theirs.bin rom.o").succeeds();
        assert!(
            sandbox.read("theirs.bin") == image,
            "ca65 builds other bytes from\n{}",
            sandbox.text("rom.s")
        );
    }
}

fn built(output: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("main.s", FIRMWARE);
    sandbox.wtasm(&format!("build main.s --chip wt6014 --no-check -o {output}")).succeeds();
    sandbox
}

#[test]
fn names_registers_bits_tables_vectors_and_the_edid() {
    let sandbox = built("in.bin");
    assert_builds_back(&sandbox, "in.bin", &sandbox.read("in.bin"));
    insta::assert_snapshot!(sandbox.wtasm("disasm in.bin").succeeds().stdout);
}

#[test]
fn keeps_the_names_of_an_elf() {
    let sandbox = built("in.elf");
    sandbox.wtasm("disasm in.elf").succeeds().says("jsr step").says("ldx a:state").says("<(dim-1)");
    assert_builds_back(&sandbox, "in.elf", &built("in.bin").read("in.bin"));
}

#[test]
fn any_image_builds_back() {
    let uniform = [0x00, 0xFF, 0xEA, 0xD0, 0x4C, 0xFE].map(|byte| vec![byte; 4096]);
    // A branch at the top of memory that wraps round to the zero page.
    let mut wrapping = vec![0xEA; 4096];
    wrapping[4080..].copy_from_slice(b"\xD0\x7F\xEA\xEA\xEA\xEA\xEA\xEA\xEA\xAD\xF0\xFF\xF0\xFF\xF1\xFF");
    for image in (0..16).map(random_image).chain(uniform).chain([wrapping]) {
        let sandbox = Sandbox::new();
        sandbox.write("in.bin", &image);
        assert_builds_back(&sandbox, "in.bin", &image);
    }
}

#[test]
fn refuses_to_overwrite_its_image() {
    let sandbox = built("in.bin");
    sandbox.wtasm("disasm in.bin -o in.bin").fails_with("output-is-input");
    assert_eq!(sandbox.read("in.bin").len(), 4096);
}
