//! Every kind of text file that wtasm reads gives the same result, however it was saved.

use crate::support::{Sandbox, WTASM};

/// Where a comment has text that isn't ASCII.
const REMARK: &str = "REMARK";

const MANIFEST: &str = "# REMARK
name = 'rom'
chip = 'chip.toml'
sources = ['main.s']
include = ['inc']
edid.file = 'edid.toml'
modes.file = 'modes.toml'

[osd]
font = 'font.bdf'
charmap = 'charmap.toml'
strings = ['strings.csv', 'more.toml', 'de.po']
screens = 'screens.toml'
";

const MAIN: &str = r#"; REMARK
        .include "level.inc"    ; REMARK
        .export int0, reset, int1
reset:  lda #LEVEL              ; REMARK
        sta $00
@idle:  sta $1C
        jmp @idle
int0:
int1:   rti
"#;

/// The last line of each matters, so that its loss would show.
const PROJECT: [(&str, &str); 15] = [
    ("wtasm.toml", MANIFEST),
    ("main.s", MAIN),
    ("inc/level.inc", "; REMARK\nLEVEL = 77\n"),
    ("chip.toml", concat!("# REMARK\n", include_str!("../../chip/parts/wt6014.toml"))),
    (
        "rom.cfg",
        "# REMARK\nMEMORY { ROM: start = $F000, size = $1000, file = %O; }\nSEGMENTS { CODE: load = ROM; }\n",
    ),
    ("tests/boot.toml", "# REMARK\nsteps = [\n  { expect.pwm.DA0 = 77, within = '1ms' },\n]\n"),
    (
        "edid.toml",
        "# REMARK\nversion = '1.1'\nproduct = { manufacturer = 'WTS', code = 1, year = 2001 }\n\
         display = { size_cm = [32, 24], srgb = true }\n[[descriptor]]\ntype = 'timing'\nmode = '640x480@60'\n",
    ),
    ("modes.toml", "# REMARK\nmodes = ['640x480@60']\ndefaults.presets.DA1 = 9\n"),
    ("charmap.toml", "# REMARK\n[characters]\nAB = 0x41\n"),
    (
        "font.bdf",
        "STARTFONT 2.1\nCOMMENT REMARK\nFONTBOUNDINGBOX 12 18 0 0\n\
         STARTCHAR A\nENCODING 65\nBBX 2 1 0 17\nBITMAP\n80\nENDCHAR\n\
         STARTCHAR B\nENCODING 66\nBBX 2 1 0 17\nBITMAP\nC0\nENDCHAR\nENDFONT\n",
    ),
    ("strings.csv", "id,comment,en,de\nONE,REMARK,A,AA\nTWO,\"two\nlines\",AB,BA\n"),
    ("more.toml", "# REMARK\nlanguages = ['en']\n[[string]]\nid = 'THREE'\nen = 'ABBA'\n"),
    ("de.po", "# REMARK\nmsgctxt \"THREE\"\nmsgid \"ABBA\"\nmsgstr \"BAAB\"\n"),
    ("screens.toml", "# REMARK\n[[screen]]\nname = 'a'\n[[screen.text]]\nrow = 1\ncolumn = 2\nid = 'TWO'\n"),
    ("rom.hex", "; REMARK\n:02F00000A90164\n:02FFFC0000F013\n:00000001FF\n"),
];

type Saver = fn(&str) -> Vec<u8>;

fn with_remark(text: &str, remark: impl AsRef<[u8]>) -> Vec<u8> {
    Vec::from_iter(text.split(REMARK).map(str::as_bytes)).join(remark.as_ref())
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.replace(REMARK, "亮度 é").encode_utf16().flat_map(bytes_of).collect()
}

/// The second bytes of the Big5 and Shift-JIS characters are `|`, `{` and, last on the line, `\`.
const WAYS: [(&str, Saver); 13] = [
    ("UTF-8 with a mark", |text| with_remark(&format!("\u{FEFF}{text}"), "亮度 é")),
    ("UTF-16LE", |text| utf16(&format!("\u{FEFF}{text}").replace('\n', "\r\n"), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes)),
    ("UTF-16 with no mark", |text| utf16(text, u16::to_le_bytes)),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("Ctrl-Z", |text| (text.replace('\n', "\r\n") + "\x1A").into()),
    ("Ctrl-Z on the last line", |text| format!("{}\x1A\x1A", text.trim_end()).into()),
    ("no last newline", |text| text.trim_end().into()),
    ("Big5", |text| with_remark(text, b"\xA5\x7C\xA6\x7B\xB3\x5C")),
    ("Shift-JIS", |text| with_remark(text, b"\x83\x7C\x96\x7B\x95\x5C")),
    ("Windows-1252", |text| with_remark(text, b"\x93caf\xE9\x94\x85\xA0\x81")),
    ("a code page after a UTF-8 mark", |text| with_remark(&format!("\u{FEFF}{text}"), b"caf\xE9")),
];

/// What the commands make of the files, once they are saved in a folder.
fn results(folder: &str, save: Saver) -> Vec<Vec<u8>> {
    let sandbox = Sandbox::new();
    let path = |name: &str| format!("{folder}/{name}");
    let write = |name: &str, text: &str| sandbox.write(&path(name), save(text));
    let run = |command: &str| {
        let arguments = command.split(' ').map(|word| word.replace('@', folder));
        let arguments = Vec::from_iter(arguments.chain(["--deny=warnings".into()]));
        sandbox.run(WTASM, &Vec::from_iter(arguments.iter().map(String::as_str))).succeeds();
    };
    for (name, text) in PROJECT {
        write(name, text);
    }
    run("build @ --no-check");
    run("test @");
    run("build @/main.s -I @/inc --config @/rom.cfg -o @/loose.bin");

    run("edid build @/edid.toml -o @/edid.bin");
    let digits = sandbox.read(&path("edid.bin")).into_iter().map(|byte| format!("0x{byte:02x},\n"));
    let digits = String::from_iter(digits);
    write("edid.c", &format!("// REMARK\nchar edid[] = {{ /* REMARK */\n{digits}}};\n"));
    write("edid.txt", &format!("# REMARK\n{digits}"));
    write("font.mcm", &format!("MAX7456\n{}", "10000110\n".repeat(64)));
    write("rom.s19", "; REMARK\nS105F000A90160\nS105FFFC00F00F\nS9030000FC\n");
    run("edid extract @/edid.c -o @/c.bin");
    run("edid extract @/edid.txt -o @/txt.bin");
    run("osd font @/font.mcm -o @/mcm.bin");
    run("image @/rom.hex -o @/hex.bin");
    run("image @/rom.s19 -o @/s19.bin");

    let outputs =
        ["build/rom.bin", "loose.bin", "edid.bin", "c.bin", "txt.bin", "hex.bin", "s19.bin", "mcm.bin"];
    outputs.iter().chain(&["build/osd_glyphs.inc"]).map(|name| sandbox.read(&path(name))).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_bytes() {
    let plain = results("plain", |text| text.into());
    let [rom, loose, edid, from_c, from_txt, hex, s19, ..] = &plain[..] else { panic!() };
    let holds = |part: &[u8]| rom.windows(part.len()).any(|window| window == part);
    assert!(loose.starts_with(&[0xA9, 77]) && holds(&loose[..6]) && holds(edid) && holds(b"BAAB\0"));
    assert!(edid == from_c && edid == from_txt && hex == s19 && hex.starts_with(&[0xA9, 0x01, 0xFF]));
    for (way, save) in WAYS {
        assert!(results(way, save) == plain, "{way}");
    }
    assert!(results("Mes écrans (été)/顯示器 #2", |text| text.into()) == plain);
}

#[test]
fn a_code_page_is_not_guessed_where_it_would_change_the_bytes() {
    let sandbox = Sandbox::new();
    for (name, text) in [
        ("a.csv", "id,en\nA,REMARK"),
        ("a.toml", "languages = ['en']\nstring = [{ id = 'A', en = 'REMARK' }]"),
        ("b.toml", "languages = ['en']\nstring = [{ id = 'A', en = \"REMARK\" }]"),
        ("a.po", "msgid \"a\"\nmsgstr \"REMARK\""),
    ] {
        sandbox.write(name, with_remark(text, b"\x95\x5C\x8E\xA6"));
        sandbox.wtasm(&format!("osd strings {name}")).fails_with("text-encoding").says(&format!("{name}:2"));
    }
}

#[test]
fn a_character_that_only_looks_right_is_named() {
    let sandbox = Sandbox::new();
    for (line, character) in [("modes =\u{A0}['wt8043']", "U+00A0"), ("modes = [“wt8043”]", "U+201C")] {
        sandbox.write("modes.toml", line);
        sandbox.wtasm("modes build modes.toml -o modes.s").fails_with("toml-syntax").says(character);
    }
}

#[test]
fn an_image_is_taken_as_programmers_save_it() {
    let sandbox = Sandbox::new();
    for size in [0x1000, 0x4000] {
        let mut rom = Vec::from_iter((0..size).map(|index| (index % 251) as u8));
        rom[0x100..0x900].fill(0xFF);
        sandbox.write("rom.bin", &rom).wtasm("image rom.bin -o rom.hex").succeeds();
        sandbox.wtasm("image rom.bin -o zero.hex --from-zero").succeeds();
        let (records, from_zero) = (sandbox.text("rom.hex"), sandbox.text("zero.hex"));
        let with_gaps = |records: &str| {
            String::from_iter(records.split_inclusive('\n').filter(|line| !line.contains(&"F".repeat(32))))
        };
        let blank = vec![0xFF; 0x1_0000 - size];
        for (name, saved) in [
            ("top.bin", [&blank[..], &rom].concat()),
            ("bottom.bin", [&rom[..], &blank].concat()),
            ("MIRRORED.ROM", rom.repeat(0x1_0000 / size)),
            ("gaps.hex", with_gaps(&records).into()),
            ("lower.hex", records.to_lowercase().into()),
            ("FROM0.TXT", with_gaps(&from_zero).into()),
            ("tape.hex", [&[0; 40], records.as_bytes(), &[0; 40]].concat()),
        ] {
            sandbox.write(name, saved).wtasm(&format!("image {name} -o back.bin --deny warnings")).succeeds();
            assert!(sandbox.read("back.bin") == rom, "{name}");
        }
    }
}
