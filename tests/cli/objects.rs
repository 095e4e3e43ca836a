//! Objects, archives and programs as files, read by us and by binutils.

use crate::support::{Sandbox, has_peer};

const MAIN: &str = "\
        .export reset, int0, int1
        .import table, helper
        .importzp pointer
reset:  lda #<table
        ldx #>(table+2)
        sta pointer
        ldy #pointer
        jsr helper
        bne int1
        .dword table-1
        .byte <(table/helper)
int0:
int1:   rti
";
const TABLE: &str = ".export table\n.exportzp pointer\n.zeropage\npointer: .res 2\n.rodata\ntable: .byte 7\n";
const HELPER: &str = ".export helper\nhelper: rts\n";

fn assembled() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, text) in [("main.s", MAIN), ("table.s", TABLE), ("helper.s", HELPER)] {
        sandbox.write(name, text).wtasm(&format!("asm {name}")).succeeds();
    }
    sandbox
}

/// The words of each line that `readelf` prints, which must come with no warning.
fn readelf(sandbox: &Sandbox, arguments: &str) -> Vec<Vec<String>> {
    let run = sandbox.tool("readelf", &format!("--wide {arguments}"));
    assert_eq!(run.succeeds().stderr, "");
    run.stdout.lines().map(|line| line.split_whitespace().map(String::from).collect()).collect()
}

#[test]
fn readelf_sees_llvm_mos_machine_flags_and_relocations() {
    if !has_peer("readelf") {
        return;
    }
    let sandbox = assembled();
    let lines = readelf(&sandbox, "-a main.o");
    let has = |words: &str| lines.iter().any(|line| line.join(" ") == words);
    assert!(has("Class: ELF32") && has("Machine: <unknown>: 0x1966") && has("Flags: 0x3"));
    let relocations = lines.iter().filter(|line| line.get(2).is_some_and(|word| word == "unrecognized:"));
    let relocations: Vec<_> =
        relocations.map(|line| format!("{} {}", line[3], line[5..].join(" "))).collect();
    let expected = [
        "4 table + 0",
        "5 table + 2",
        "2 pointer + 0",
        "1 pointer + 0",
        "3 helper + 0",
        "6 int1 + 0",
        "d table - 1",
    ];
    assert_eq!(relocations, expected);
    let details = readelf(&sandbox, "--section-details table.o");
    assert!(details.iter().any(|line| line.first().is_some_and(|word| word == "[10000003]:")));
}

#[test]
fn readelf_reads_a_programs_symbols_and_lines() {
    if !has_peer("readelf") {
        return;
    }
    let sandbox = assembled();
    sandbox.wtasm("link main.o helper.o table.o --chip wt6014 -o out.elf").succeeds();
    let lines = readelf(&sandbox, "-a --debug-dump out.elf");
    assert!(lines.iter().any(|line| line.join(" ") == "Entry point address: 0xf000"));
    assert!(
        lines
            .iter()
            .any(|line| line.ends_with(&["helper".into()]) && line[1..4] == ["0000f013", "1", "FUNC"])
    );
    let table = readelf(&sandbox, "--debug-dump=decodedline out.elf");
    for row in [
        ["main.s", "4", "0xf000"],
        ["main.s", "8", "0xf008"],
        ["helper.s", "2", "0xf013"],
        ["table.s", "6", "0xf014"],
    ] {
        assert!(table.iter().any(|line| line.starts_with(&row.map(String::from))), "{row:?} in {table:?}");
    }
}

#[test]
fn an_archive_gives_only_the_members_that_are_needed() {
    if !(has_peer("ar") && has_peer("ar65")) {
        return;
    }
    let sandbox = assembled();
    sandbox
        .write("a_member_with_a_long_name.s", ".export spare\nspare: .res 9\n")
        .wtasm("asm a_member_with_a_long_name.s")
        .succeeds();
    sandbox.write("link.cfg", include_str!("../assembler/link.cfg"));
    sandbox.tool("ar", "rcs lib.a table.o a_member_with_a_long_name.o helper.o").succeeds();
    sandbox.wtasm("link main.o lib.a --config link.cfg -o ours.bin").succeeds();
    sandbox.wtasm("build main.s lib.a --config link.cfg -o built.bin").succeeds();

    sandbox.shell("for file in *.s; do ca65 $file || exit; done").succeeds();
    sandbox.tool("ar65", "r lib.lib table.o a_member_with_a_long_name.o helper.o").succeeds();
    sandbox.tool("ld65", "-C link.cfg -o theirs.bin main.o lib.lib").succeeds();
    assert_eq!(sandbox.read("ours.bin"), sandbox.read("theirs.bin"));
    assert_eq!(sandbox.read("built.bin"), sandbox.read("theirs.bin"));
    sandbox.wtasm("link main.o --config link.cfg -o ours.bin").fails_with("object-invalid").says("wtasm asm");
}

#[test]
fn an_object_of_format_version_1_still_links() {
    let sandbox = Sandbox::new();
    sandbox
        .write("old.o", include_bytes!("objects/version1.o"))
        .write("old.s", include_str!("objects/version1.s"));
    sandbox.wtasm("link old.o --chip wt6014 -D SHIFT=3 -o old.bin").succeeds();
    let rom = sandbox.read("old.bin");
    let code = [
        0xA9, 0x40, 0x85, 0x80, 0xA9, 0x06, 0xA2, 0xF1, 0xD0, 0x06, 0xAD, 0x80, 0x00, 0x6C, 0x00, 0xF1, 0x40,
        0xEE,
    ];
    assert_eq!((&rom[..18], &rom[0x100..0x104]), (&code[..], &[0x00, 0xF0, 0xF0, 0xFF][..]));
}

#[test]
fn a_program_of_format_version_1_still_opens() {
    let sandbox = Sandbox::new();
    sandbox.write("old.elf", include_bytes!("objects/version1.elf"));
    let sizes = sandbox.wtasm("size old.elf --message-format json").succeeds().records("size").remove(0);
    assert_eq!((&sizes["symbols"][0]["name"], &sizes["symbols"][0]["rom"]), (&"reset".into(), &16.into()));
    assert_eq!(sizes["files"][0]["name"], "version1.s");
}

#[test]
fn a_damaged_or_misused_file_is_named() {
    let sandbox = assembled();
    let object = sandbox.read("main.o");
    let record = object.windows(7).position(|bytes| bytes == b"\x06main.s").unwrap();
    let with = |at: usize, byte: u8| [&object[..at], &[byte], &object[at + 1..]].concat();
    for (bytes, cause) in [
        (object[..200].to_vec(), "is damaged"),
        (with(record + 1, b'M'), "has been changed"),
        (with(record - 6, 9), "format version 9"),
        (with(18, 0x3E), "another CPU"),
    ] {
        sandbox
            .write("bad.o", bytes)
            .wtasm("link bad.o --chip wt6014 -o out.bin")
            .fails_with("object-invalid")
            .says(cause);
    }
    sandbox.wtasm("check main.o").fails_with("object-invalid").says("wtasm link");
    sandbox.wtasm("asm helper.s --chip wt6016").succeeds();
    sandbox.wtasm("link main.o helper.o table.o --chip wt6014 -o out.bin").fails_with("object-mismatch");
}

#[test]
fn another_toolchains_program_is_taken_as_an_image() {
    let sandbox = Sandbox::copy_of("samples/minimal");
    sandbox.wtasm("build").succeeds();
    let mut program = sandbox.read("build/minimal.elf");
    let name = program.windows(7).rposition(|bytes| bytes == b".wtasm\0").unwrap();
    program[name + 1] = b'x';
    sandbox.write("foreign.elf", program).wtasm("image foreign.elf -o foreign.bin").succeeds();
    assert!(sandbox.read("foreign.bin") == sandbox.read("build/minimal.bin"));
    sandbox.wtasm("size foreign.elf").fails_with("symbols-missing");
}
