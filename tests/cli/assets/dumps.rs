//! The forms in which people have an EDID.

use super::{extended_edid, with_edid};
use crate::support::{Sandbox, has_peer};

fn digits(bytes: &[u8], prefix: &str, separator: &str) -> String {
    Vec::from_iter(bytes.iter().map(|byte| format!("{prefix}{byte:02x}"))).join(separator)
}

fn rows(bytes: &[u8], row: impl Fn(usize, &[u8]) -> String) -> String {
    bytes.chunks(16).enumerate().map(|(index, bytes)| row(index * 16, bytes) + "\n").collect()
}

fn characters(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| if matches!(byte, b' '..=b'~') { byte as char } else { '.' }).collect()
}

fn xrandr(edid: &[u8]) -> String {
    let bytes = rows(edid, |_, row| format!("\t\t{}", digits(row, "", "")));
    format!("VGA-1 connected 1024x768+0+0 (0x48)\n\tTimestamp:  123456\n\tEDID: \n{bytes}\tnon-desktop: 0 \n")
}

fn xxd(edid: &[u8]) -> String {
    let words = |row: &[u8]| Vec::from_iter(row.chunks(2).map(|word| digits(word, "", ""))).join(" ");
    rows(edid, |offset, row| format!("{offset:08x}: {}  {}", words(row), characters(row)))
}

/// As `hexdump -C`, which folds equal rows into a `*`.
fn hexdump(edid: &[u8]) -> String {
    let mut text = String::new();
    for (index, row) in edid.chunks(16).enumerate() {
        let (left, right) = (digits(&row[..8], "", " "), digits(&row[8..], "", " "));
        if !edid[..index * 16].ends_with(row) {
            text += &format!("{:08x}  {left}  {right}  |{}|\n", index * 16, characters(row));
        } else if !text.ends_with("*\n") {
            text += "*\n";
        }
    }
    text + &format!("{:08x}\n", edid.len())
}

fn every_form(edid: &[u8]) -> Vec<(&'static str, String)> {
    let spaced = |row: &[u8]| digits(row, "", " ");
    let eeprom = [edid, &[0xFF; 128]].concat();
    let heading = "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef\n";
    let i2cdump =
        rows(&eeprom[..256], |offset, row| format!("{offset:02x}: {}    {}", spaced(row), characters(row)));
    let xorg = rows(edid, |_, row| format!("[    23.456] (II) intel(0): \t{}", digits(row, "", "")));
    let xorg = format!(
        "[    23.456] (II) intel(0): EDID (in hex):\n{xorg}[    23.457] (II) intel(0): Printing modes\n"
    );
    let array = rows(edid, |offset, row| format!("    {}, /* 0x{offset:02x} */", digits(row, "0x", ", ")));
    let reg = Vec::from_iter(edid.chunks(25).map(|row| digits(row, "", ","))).join(",\\\r\n  ");
    let inf =
        |(index, block)| format!("HKR,EDID_OVERRIDE,\"{index}\",0x01,{} ; block\n", digits(block, "0x", ","));
    let phoenix = rows(edid, |offset, row| format!("{offset:02X} | {}", spaced(row).to_uppercase()));
    let columns = spaced(&Vec::from_iter(0..16)).to_uppercase();
    vec![
        ("one-line.txt", digits(edid, "", "")),
        ("plain.hex", rows(edid, |_, row| spaced(row))),
        (
            "blocks.txt",
            edid.chunks(128)
                .map(|block| format!("Block:\n{}\n", rows(block, |_, row| spaced(row))))
                .collect(),
        ),
        ("xrandr.txt", xrandr(edid)),
        ("Xorg.0.log", xorg.repeat(2)),
        ("xxd.txt", xxd(edid)),
        ("coloured.txt", xxd(edid).replace("ff", "\x1B[1;34mff\x1B[0m")),
        ("hexdump.txt", hexdump(edid)),
        ("pasted.txt", hexdump(edid).replace(' ', "\u{A0}")),
        ("i2cdump.txt", format!("No size specified (using byte-data access)\n{heading}{i2cdump}")),
        (
            "edid.c",
            format!("// {{ 1, 2 }}\nconst unsigned char edid[0x100] = {{\n{array}}};\nint size = 0x80;\n"),
        ),
        (
            "edid.asm",
            format!("edid:\n{}", rows(edid, |_, row| format!("  .byte {} ; row", digits(row, "$", ",")))),
        ),
        (
            "edid.reg",
            format!(
                "Windows Registry Editor Version 5.00\r\n\r\n[HKEY_LOCAL_MACHINE\\A]\r\n\"EDID\"=hex:{reg}\r\n\"B\"=hex:01\r\n"
            ),
        ),
        ("old.asm", rows(edid, |_, row| format!("\tDB\t{}H", digits(row, "0", "H,")))),
        ("query.txt", format!("    EDID    REG_BINARY    {}\n", digits(edid, "", "").to_uppercase())),
        (
            "edid.inf",
            format!("[A.AddReg]\nHKR,,DPMS,,1\n{}", String::from_iter(edid.chunks(128).enumerate().map(inf))),
        ),
        ("edid.dat", format!("EDID BYTES:\n0x   {columns}\n    {}\n{phoenix}", "-".repeat(48))),
    ]
}

#[track_caller]
fn assert_holds(sandbox: &Sandbox, arguments: &str, edid: &[u8]) {
    sandbox.wtasm(&format!("edid extract {arguments} -o found.bin --deny warnings")).succeeds();
    assert_eq!(sandbox.read("found.bin"), edid, "{arguments}");
}

#[test]
fn every_form_gives_the_same_bytes() {
    let sandbox = with_edid();
    sandbox.write("long.toml", extended_edid()).wtasm("edid build long.toml -o long.bin").succeeds();
    for edid in [sandbox.read("edid.bin"), sandbox.read("long.bin")] {
        for (name, text) in every_form(&edid) {
            assert_holds(sandbox.write(name, &text), name, &edid);
            let utf16 = Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes));
            assert_holds(sandbox.write(name, utf16), name, &edid);
        }
    }
}

#[test]
fn what_the_tools_themselves_write_is_read() {
    let sandbox = with_edid();
    sandbox.write("long.toml", extended_edid()).wtasm("edid build long.toml -o long.bin").succeeds();
    for (tool, arguments) in [
        ("edid-decode", "long.bin"),
        ("edid-decode", "-o carray long.bin -"),
        ("od", "-Ax -tx1z long.bin"),
        ("od", "-Ax -tx2 long.bin"),
        ("srec_cat", "long.bin -binary -o - -intel"),
        ("srec_cat", "long.bin -binary -o - -hex-dump"),
    ] {
        if has_peer(tool) {
            sandbox.write("dump", &sandbox.tool(tool, arguments).succeeds().stdout);
            assert_holds(&sandbox, "dump", &sandbox.read("long.bin"));
        }
    }
}

#[test]
fn several_edids_are_listed_and_one_can_be_chosen() {
    let sandbox = with_edid();
    sandbox
        .write("other.toml", super::EDID.replace("Vision 17", "Other"))
        .wtasm("edid build other.toml -o other.bin")
        .succeeds();
    let (first, second) = (sandbox.read("edid.bin"), sandbox.read("other.bin"));
    for ((name, one), (_, other)) in every_form(&first).into_iter().zip(every_form(&second)) {
        sandbox.write(name, format!("{one}\n{other}"));
        sandbox
            .wtasm(&format!("edid decode {name}"))
            .fails_with("edid-ambiguous")
            .says("2: WTS 1701 \"Other\" on line");
        assert_holds(&sandbox, &format!("{name} --index 2"), &second);
    }
    sandbox.wtasm("edid decode xrandr.txt --index 3").fails_with("invalid-value");
    sandbox.write("eeprom.bin", [&first[..], &second].concat());
    sandbox
        .wtasm("edid check eeprom.bin")
        .succeeds()
        .says("edid-trailing-bytes")
        .says("\"Other\" at offset 0x80");
    assert_holds(&sandbox, "eeprom.bin --index 2", &second);
}

#[test]
fn a_damaged_dump_is_refused_at_its_line() {
    let sandbox = with_edid();
    let edid = sandbox.read("edid.bin");
    let without_line =
        Vec::from_iter(xxd(&edid).lines().filter(|line| !line.starts_with("00000030"))).join("\n");
    for (text, place) in [
        (without_line, "dump:4"),
        (xxd(&edid).replace("00000030: 0101", "00000030: XXXX"), "dump:5"),
        (xrandr(&edid).replace("c31e", "c3le"), "dump:7"),
        (format!("{{\n{}\n}}", digits(&edid, "0x", ",\n").replace("0xc3", "0xc3g")), "dump:56"),
    ] {
        sandbox.write("dump", text).wtasm("edid check dump").fails_with("edid-unreadable").says(place);
    }
}
