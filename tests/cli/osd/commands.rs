//! The commands and the manifest, on the manual's examples.

use serde_json::json;

use super::example;
use crate::support::{Sandbox, has_peer};

fn examples() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["strings.csv", "strings.toml", "de.po"] {
        sandbox.write(name, example("osd-strings.md", name));
    }
    sandbox.write("screens.toml", example("osd-screens.md", "screens.toml"));
    sandbox.write("charmap.toml", example("osd-fonts.md", "charmap.toml"));
    sandbox
}

/// A project whose ROM starts with the bytes of `lines`.
fn project(osd: &str, lines: &str) -> Sandbox {
    let sandbox = examples();
    sandbox
        .write("wtasm.toml", format!("name = 'rom'\nchip = 'wt6014'\nsources = ['main.s']\n[osd]\n{osd}\n"));
    sandbox.write("main.s", lines);
    sandbox
}

#[test]
fn the_manual_s_tables_are_read() {
    let sandbox = examples();
    sandbox
        .wtasm("osd strings strings.csv --compress -o text.s")
        .succeeds()
        .says("4 strings in en, de, fr")
        .says("would not pay");
    assert!(
        sandbox.text("text.inc").contains("STR_CONTRAST = 2")
            && sandbox.text("text.s").contains("\"Luminosit\", $C9")
    );
    sandbox.wtasm("osd strings strings.toml").succeeds().says("2 strings in en, de, fr");
    sandbox.wtasm("osd strings de.po").succeeds().says("1 string in en, de");
}

#[test]
fn a_failed_run_leaves_the_earlier_output_and_no_input_is_overwritten() {
    let sandbox = examples();
    sandbox.write("text.s", "earlier").write("bad.csv", "id,en\nA,✓");
    sandbox.wtasm("osd strings bad.csv -o text.s").fails_with("osd-missing-glyph").says("bad.csv:2:3");
    sandbox.wtasm("osd strings strings.csv --encoding klingon -o text.s").fails_with("invalid-value");
    assert_eq!(sandbox.text("text.s"), "earlier");
    sandbox.wtasm("osd font --charmap charmap.toml -o charmap.toml").fails_with("output-is-input");
    sandbox.wtasm("osd font -o font.gif").exits(2).says(".bin, .s");
}

#[test]
fn a_font_goes_through_its_sheet_and_its_source_to_the_same_bytes() {
    let sandbox = examples();
    sandbox
        .wtasm("osd font --charmap charmap.toml --sheet font.png -o map.toml -o first.bin -o proof.png")
        .succeeds();
    sandbox.wtasm("osd font font.png --charmap map.toml -o second.bin -o glyphs.s").succeeds();
    assert_eq!(
        (sandbox.read("first.bin").len(), sandbox.read("second.bin")),
        (256 * 27 + 81, sandbox.read("first.bin"))
    );
    sandbox.wtasm("osd font font.png").succeeds().says("ASCII is taken");
    if has_peer("ca65") {
        sandbox.tool("ca65", "glyphs.s").succeeds();
        sandbox.tool("ld65", "-t none glyphs.o -o third.bin").succeeds();
        assert_eq!(sandbox.read("third.bin"), sandbox.read("first.bin"));
    }
}

#[test]
fn a_subset_has_the_strings_characters_and_the_kept_ones() {
    let sandbox = Sandbox::new();
    sandbox.write("strings.csv", "id,en,ru\nYES,yes,да");
    sandbox.wtasm("osd strings strings.csv").fails_with("osd-missing-glyph");
    sandbox.wtasm("osd font --subset strings.csv --keep 01 -o map.toml -o glyphs.bin").succeeds();
    assert_eq!(sandbox.read("glyphs.bin").len(), 27 * "\0 01esyад".chars().count());
    sandbox.wtasm("osd strings strings.csv --charmap map.toml -o text.s").succeeds();
    assert!(sandbox.text("text.s").contains("$08, $07, OSD_STRING_END"));
    sandbox.wtasm("osd font --subset strings.csv --keep ✓").fails_with("osd-missing-glyph");
}

#[test]
fn a_preview_has_each_screen_in_each_language() {
    let sandbox = project("strings = 'strings.csv'\nscreens = 'screens.toml'", "");
    let shown =
        sandbox.wtasm("osd preview -o all.png --message-format json").succeeds().records("osd-preview");
    assert_eq!(shown.len(), 9);
    assert_eq!((&shown[2]["screen"], &shown[2]["language"]), (&json!("menu"), &json!("fr")));
    let rows = &shown[2]["rows"].as_array().unwrap()[..4];
    assert_eq!(rows, ["     Image", "", " Luminosité   ├░░░░░░░░░░░░┤", " Contraste"]);
    assert_eq!(shown[7]["rows"][0], "Kein Signal");

    sandbox.wtasm("osd preview screens.toml --screen no_signal --language de -o on.png").succeeds();
    sandbox.wtasm("osd preview . --screen no_signal --language de --frame 40 -o off.png").succeeds();
    let size =
        png::Decoder::new(std::io::Cursor::new(sandbox.read("on.png"))).read_header_info().unwrap().size();
    assert_eq!(size, (510, 525));
    assert_ne!(sandbox.read("on.png"), sandbox.read("off.png"));
    sandbox.wtasm("osd preview --screen mneu -o one.png").exits(2).says("did you mean `menu`");
}

#[test]
fn a_build_links_the_tables_and_offers_their_constants() {
    let includes =
        ["osd_font", "osd_text", "osd_screens"].map(|name| format!(".include \"{name}.inc\"\n")).concat();
    let main = format!(
        "{includes}.byte STR_CONTRAST, LANG_FR, GLYPH_BAR_4, SCREEN_MENU::BAR_COLUMN\n.word osd_screen_contrast_chosen\n"
    );
    let sandbox = project("strings = ['strings.csv']\nscreens = 'screens.toml'", &main);
    sandbox.wtasm("build --no-check").succeeds();
    let rom = sandbox.read("build/rom.bin");
    assert_eq!(rom[..4], [2, 2, 5, 14]);

    let listing = example("osd-screens.md", "contrast_chosen");
    let digits = listing.lines().flat_map(|line| line.split(';').next().unwrap().split_whitespace());
    let stream: Vec<u8> = digits.map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect();
    assert_eq!(rom[usize::from(u16::from_le_bytes([rom[4], rom[5]]) - 0xF000)..][..stream.len()], stream);
}

#[test]
fn a_project_s_character_map_serves_text_in_its_source() {
    let sandbox = project(
        "charmap = 'charmap.toml'",
        ".include \"osd_font.inc\"\nosd_charmap\n.byte \"A 1z\", GLYPH_U00E9\n",
    );
    sandbox.wtasm("build --no-check").succeeds();
    assert_eq!(sandbox.read("build/rom.bin")[..5], [0x0B, 0x00, 0x02, 0x24, 0x25]);
}

#[test]
fn the_manifest_s_faults_point_at_its_lines() {
    for (osd, code) in [
        ("strings = 'absent.csv'", "file-unreadable"),
        ("string = 'strings.csv'", "unknown-key"),
        ("strings = 3", "invalid-value"),
        ("encoding = 'klingon'\nstrings = 'strings.csv'", "invalid-value"),
        ("keep = '✓'\nsubset = true", "osd-missing-glyph"),
    ] {
        project(osd, "").wtasm("build --no-check").fails_with(code).says("wtasm.toml:5:");
    }
}
