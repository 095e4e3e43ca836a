//! The decoder and the stream player, built by cc65 and run on sim65.

use serde_json::Value;
use wtasm_chip::wt6804::I2C_ADDRESS;
use wtasm_emu_check::wt6804::Wt6804;
use wtasm_romtool::osd::font::built_in;

use super::example;
use crate::support::{Sandbox, has_peer, repository};

/// `emit` prints A as two letters, so that any byte survives as text; `separate` prints a space.
const HARNESS: &str = "
        .export _main
        .import _putchar
emit:   pha
        lsr a
        lsr a
        lsr a
        lsr a
        jsr digit
        pla
        and #15
digit:  ora #$40
print:  ldx #0
        jmp _putchar
separate:
        lda #' '
        bne print
";

/// Prints each string of each language, and fails if the end of one doesn't last.
const PRINT_ALL: &str = "
        .include \"osd_text.inc\"
        .include \"osd_strings.inc\"
        .data
id:     .word 0
language: .byte 0
        .code
_main:  lda id
        ldy id + 1
        ldx language
        jsr osd_string_open
:       jsr osd_string_next
        bcs :+
        jsr emit
        jmp :-
:       jsr osd_string_next
        bcc fail
        jsr separate
        inc language
        lda language
        cmp #OSD_LANGUAGE_COUNT
        bne _main
        lda #0
        sta language
        inc id
        bne :+
        inc id + 1
:       lda id
        cmp #<OSD_STRING_COUNT
        bne _main
        lda id + 1
        eor #>OSD_STRING_COUNT
        bne _main
        rts
fail:   lda #1
        rts
";

/// The driver, on a bus that prints each transfer.
const PLAYER: &str = "
__I2C_INC__ = 1
        .include \"declarations.inc\"
i2c_stop:
        stx saved
        jsr separate
        ldx saved
        rts
i2c_start:
i2c_write:
        stx saved
        jsr emit
        ldx saved
        rts
saved:  .res 1
        .include \"osd_play.inc\"
";

/// Builds `main` with the generated sources, and gives the runs of bytes that it prints.
fn simulate(sandbox: &Sandbox, main: &str, modules: &[&str]) -> Vec<Vec<u8>> {
    sandbox.write("main.s", format!("{HARNESS}{main}"));
    let include = repository().join("include");
    // With a target, ca65 would translate the text to that machine's character set.
    for module in ["main.s"].iter().chain(modules) {
        assert_eq!(sandbox.run("ca65", &["-I", include.to_str().unwrap(), module]).succeeds().stderr, "");
    }
    let objects = modules.join(" ").replace(".s", ".o");
    let link = sandbox.tool("ld65", &format!("-t sim6502 -o program main.o {objects} sim6502.lib"));
    assert_eq!(link.succeeds().stderr, "");
    let run = sandbox.tool("sim65", "-x 100000000 program");
    let bytes = |run: &str| run.as_bytes().chunks(2).map(|pair| pair[0] << 4 | pair[1] & 15).collect();
    run.succeeds().stdout.split_terminator(' ').map(bytes).collect()
}

fn pack(sandbox: &Sandbox, arguments: &str) -> Value {
    let run =
        sandbox.wtasm(&format!("osd strings strings.csv -o osd_text.s --message-format json {arguments}"));
    run.succeeds().records("osd-strings").remove(0)
}

/// Writes a table of phrases in three languages, and gives its texts.
fn write_phrases(sandbox: &Sandbox, count: usize) -> Vec<String> {
    let words = ["size", "Bild", "position", "aaaaaaa", "é", "H", "\\", "7;"];
    let mut random = fastrand::Rng::with_seed(count as u64);
    let mut phrase =
        || Vec::from_iter((0..random.usize(1..4)).map(|_| words[random.usize(..words.len())])).join(" ");
    let texts: Vec<String> = (0..3 * count).map(|_| phrase()).collect();
    let rows: String =
        texts.chunks(3).enumerate().map(|(id, row)| format!("S{id},{}\n", row.join(","))).collect();
    sandbox.write("strings.csv", format!("id,en,de,fr\n{rows}"));
    texts
}

/// What an assembled file takes in a segment.
fn size_of(sandbox: &Sandbox, source: &str, segment: &str) -> u64 {
    sandbox.write("sized.s", source);
    sandbox.run("ca65", &["-I", repository().join("include").to_str().unwrap(), "sized.s"]).succeeds();
    let listing = sandbox.tool("od65", "--dump-segsize sized.o");
    let line =
        listing.succeeds().stdout.lines().find_map(|line| line.trim().strip_prefix(&format!("{segment}:")));
    line.unwrap().trim().parse().unwrap()
}

#[test]
fn the_decoder_reads_every_string_of_every_kind_of_table() {
    if !has_peer("sim65") {
        return;
    }
    // Past 128 strings the pointers cross a page, and past 256 the ID has two bytes.
    for (count, compress) in [(3, false), (40, true), (256, false), (256, true), (257, false), (400, true)] {
        let sandbox = Sandbox::new();
        let texts = write_phrases(&sandbox, count);
        assert_eq!(pack(&sandbox, if compress { "--compress" } else { "" })["compressed"], compress);
        let codes = |text: &String| text.chars().map(|c| if c == 'é' { 0xC9 } else { c as u8 }).collect();
        assert_eq!(
            simulate(&sandbox, PRINT_ALL, &["osd_text.s"]),
            texts.iter().map(codes).collect::<Vec<Vec<u8>>>()
        );
    }
}

#[test]
fn code_0_can_be_a_character() {
    if !has_peer("sim65") {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox
        .write("charmap.toml", example("osd-fonts.md", "charmap.toml"))
        .write("strings.csv", "id,en\nA,0 a★");
    pack(&sandbox, "--charmap charmap.toml");
    assert_eq!(simulate(&sandbox, PRINT_ALL, &["osd_text.s"]), [[0x01, 0x00, 0x0B, 0xF0]]);
}

#[test]
fn the_counted_sizes_are_the_assembled_ones() {
    if !has_peer("od65") {
        return;
    }
    const DECODER: &str = ".include \"osd_text.inc\"\n.include \"osd_strings.inc\"\n";
    for (count, plain_decoder) in [(40, 41), (257, 45)] {
        let sandbox = Sandbox::new();
        write_phrases(&sandbox, count);
        for (flag, most_ram) in [("", 2), ("--compress", 7)] {
            let counted = pack(&sandbox, flag);
            assert_eq!(counted["bytes"], size_of(&sandbox, &sandbox.text("osd_text.s"), "RODATA"));
            assert_eq!(counted["decoder_bytes"], size_of(&sandbox, DECODER, "CODE") - plain_decoder);
            assert!((2..=most_ram).contains(&size_of(&sandbox, DECODER, "ZEROPAGE")));
        }
    }
}

#[test]
fn no_text_breaks_out_of_the_source() {
    if !has_peer("sim65") {
        return;
    }
    let texts = [
        "\"",
        "\\",
        "\" ; \\",
        "\", 0 .error \"x",
        "a\n.error \"out\"",
        "\r",
        "wtasm: allow(runaway)",
        "\u{1A}",
        "'",
        "",
    ];
    let escaped = |text: &str| text.chars().map(|c| format!("\\u{:04X}", u32::from(c))).collect::<String>();
    let language = escaped("x\n.error \"out\"");
    let rows = texts
        .iter()
        .enumerate()
        .map(|(id, text)| format!("[[string]]\nid = 'S{id}'\n\"{language}\" = \"{}\"\n", escaped(text)));
    let ascii = escaped(&('\u{1}'..='~').collect::<String>());
    let sandbox = Sandbox::new();
    sandbox.write("strings.toml", format!("languages = [\"{language}\"]\n{}", rows.collect::<String>()));
    sandbox.write("charmap.toml", format!("[characters]\n\"{ascii}\" = 1"));
    sandbox.wtasm("osd strings strings.toml --charmap charmap.toml -o osd_text.s").succeeds();
    sandbox.wtasm("osd font --charmap charmap.toml -o font.inc -o glyphs.s").succeeds();
    assert!(!sandbox.text("osd_text.s").contains("wtasm: allow"));
    let main = format!(".linecont +\n.include \"font.inc\"\n.include \"osd_text.s\"\n{PRINT_ALL}");
    assert_eq!(simulate(&sandbox, &main, &["glyphs.s"]), texts.map(str::as_bytes));
}

#[test]
fn the_player_draws_what_the_preview_shows() {
    if !has_peer("sim65") {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("strings.csv", example("osd-strings.md", "strings.csv"));
    sandbox.write("screens.toml", example("osd-screens.md", "screens.toml"));
    // The simulator's memory map has no segment for locals.
    sandbox.write(
        "declarations.inc",
        include_str!("../../../include/drivers.inc").replace("LOCALS", "ZEROPAGE"),
    );
    sandbox.wtasm("osd font -o osd_font.inc").succeeds();
    pack(&sandbox, "");
    sandbox.wtasm("osd screens screens.toml --strings strings.csv -o osd_screens.s").succeeds();
    let cases = [("fr", &["no_signal", "menu", "contrast_chosen"][..]), ("en", &["menu", "no_signal"])];
    for (language, screens) in cases {
        let streams = ["osd_frame_setup".into()]
            .into_iter()
            .chain(screens.iter().map(|name| format!("osd_screen_{name}")));
        let calls: String =
            streams.map(|stream| format!("lda #<{stream}\nldx #>{stream}\njsr osd_play\n")).collect();
        let main = format!(
            "{PLAYER}_main: lda #LANG_{}\nsta osd_language\n{calls}lda #0\nrts\n",
            language.to_uppercase()
        );
        let mut chip = Wt6804::new();
        chip.set_video(Some(31_469.0), Some(525));
        for transfer in simulate(&sandbox, &main, &["osd_text.s", "osd_screens.s"]) {
            assert_eq!(transfer[0], I2C_ADDRESS << 1);
            super::send(&mut chip, &transfer[1..]);
        }
        let choice = format!("--screen {} --language {language}", screens[screens.len() - 1]);
        sandbox
            .wtasm(&format!("osd preview screens.toml --strings strings.csv {choice} -o one.png"))
            .succeeds();
        assert_eq!(chip.render(&built_in(), 30).matches_png(&sandbox.read("one.png")), Some(true));
    }
}
