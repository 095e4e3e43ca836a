//! `wtasm image`, beside srec_cat.

use super::patterned;
use crate::support::{Sandbox, has_peer};

#[test]
fn srec_cat_reads_ours_and_we_read_its() {
    if !has_peer("srec_cat") {
        return;
    }
    let sandbox = Sandbox::new();
    for (size, start) in [(0x1000, "0xF000"), (0x4000, "0xC000")] {
        let mut rom = patterned(size);
        rom[0x100..0x900].fill(0xFF);
        sandbox.write("rom.bin", &rom);
        for (name, format) in [("rom.hex", "-intel"), ("rom.srec", "-motorola")] {
            for (flag, offset) in [("", start), ("--from-zero", "0")] {
                sandbox.wtasm(&format!("image rom.bin -o {name} {flag}")).succeeds();
                let peer = sandbox
                    .tool("srec_cat", &format!("{name} {format} -offset -{offset} -o peer.bin -binary"));
                assert_eq!(peer.succeeds().stderr, "");
                assert!(sandbox.read("peer.bin") == rom, "{name} {flag}");
            }
            let placed = format!("-offset {start}");
            let ways = [
                placed.clone(),
                String::new(),
                format!("{placed} -unfill 0xFF 4"),
                format!("{placed} -fill 0xFF 0 0x10000"),
            ];
            for (way, width) in ways.iter().zip([2, 3, 4, 4]) {
                let options = format!("{format} -address-length={width} -execution-start-address=0");
                sandbox.tool("srec_cat", &format!("rom.bin -binary {way} -o {name} {options}")).succeeds();
                sandbox.wtasm(&format!("image {name} -o back.bin --deny warnings")).succeeds();
                assert!(sandbox.read("back.bin") == rom, "{name} {way}");
            }
        }
    }
}

#[test]
fn a_bad_image_is_an_error_and_leaves_the_output() {
    let sandbox = Sandbox::new();
    sandbox.write("out.bin", "earlier").write("short.bin", patterned(4095)).write("rom.bin", patterned(4096));
    sandbox.write("bad.hex", ":02F00000A90164\n:02FFFC0000F014\n:00000001FF\n");
    sandbox.wtasm("image short.bin -o out.bin").fails_with("image-size").says("4095 bytes");
    sandbox.wtasm("image rom.bin --chip wt6016 -o out.bin").fails_with("image-size").says("--chip wt6014");
    sandbox.wtasm("image bad.hex -o out.bin").fails_with("image-invalid").says("bad.hex:2");
    sandbox.wtasm("image rom.bin -o rom.bin").fails_with("output-is-input");
    assert_eq!(sandbox.text("out.bin"), "earlier");
}

#[test]
fn checksums_agree_with_srec_cat() {
    if !has_peer("srec_cat") {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("rom.bin", patterned(4096));
    for (kind, size, filter) in [
        ("sum8", 1, "-checksum-positive-little-endian 0 1 1"),
        ("sum16", 2, "-checksum-positive-little-endian 0 2 1"),
        ("crc16", 2, "-crc16-little-endian 0 -broken"),
    ] {
        sandbox.wtasm(&format!("image rom.bin --checksum {kind}@0xF000 -o ours.bin")).succeeds();
        sandbox
            .tool("srec_cat", &format!("rom.bin -binary -exclude 0 {size} {filter} -o peer.bin -binary"))
            .succeeds();
        assert!(sandbox.read("ours.bin") == sandbox.read("peer.bin"), "{kind}");
    }
}
