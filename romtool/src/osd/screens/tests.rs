use std::sync::LazyLock;

use proptest::prelude::*;
use wtasm_chip::wt6804::{Font, GlyphCode};
use wtasm_diag::{Diagnostic, Sources};

use super::{Layout, Screens};
use crate::osd::font::built_in;
use crate::osd::strings::{Strings, Table, TableFile};
use crate::testing::{mutated, seeded};

static FONT: LazyLock<Font> = LazyLock::new(|| {
    let mut font = built_in();
    font.map('★', GlyphCode::MultiColour(0xF0));
    font.map('☆', GlyphCode::Plain(0xF0));
    font
});

static STRINGS: LazyLock<Strings> = LazyLock::new(|| {
    let file = TableFile { path: "a.csv".into(), bytes: b"id,en,de\nEXIT,Exit,Verlassen".into() };
    let table = Table::read(&mut Sources::new(), vec![file], None).value.unwrap();
    Strings::build(&table, &FONT, false).value.unwrap()
});

fn build(toml: impl Into<Vec<u8>>) -> Result<Screens, Diagnostic> {
    let mut sources = Sources::new();
    let file = sources.add("screens.toml", toml);
    let mut outcome = Screens::build(&Layout::parse(&sources, file)?, &FONT, Some(&STRINGS));
    outcome.value.ok_or_else(|| outcome.diagnostics.remove(0))
}

/// What is sent up to the last screen in German, in hex, with `|` between transfers.
fn sent(toml: &str) -> String {
    let screens = build(toml).unwrap();
    let transfers = screens.transfers(screens.screens().last().unwrap(), Some(&STRINGS), 1);
    let hex = |bytes: &Vec<u8>| bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ");
    transfers.iter().map(hex).collect::<Vec<_>>().join(" | ")
}

const SCREEN: &str = "[[screen]]\nname = 'a'\n";
const CLEAR: &str = "8F 11 06 11 00";

#[test]
fn single_cells_go_in_formats_a_and_b_and_runs_in_c() {
    let text = |list: &str| sent(&format!("{SCREEN}text = [{list}]"));
    assert_eq!(
        text(
            "{ row = 1, column = 2, text = 'A', colour = 'red' }, { row = 1, column = 9, text = 'B', blink = true, background = 'blue' }"
        ),
        format!("{CLEAR} 81 02 41 09 42 A1 02 04 09 1F 8F 11 80"),
    );
    assert_eq!(
        text("{ row = 0, column = 1, text = 'ABCD' }"),
        format!("{CLEAR} 80 41 41 42 43 44 | A0 41 07 07 07 07 | 8F 11 80"),
    );
}

#[test]
fn a_string_is_aligned_in_each_language_and_doubled_in_a_wide_row() {
    let wide = sent(&format!(
        "{SCREEN}text = [{{ row = 2, column = 2, id = 'exit', width = 11, align = 'right', double_width = true }}]"
    ));
    assert!(wide.starts_with(&format!("{CLEAR} 82 1E 01 A2 42 07")), "{wide}");
    assert!(
        wide.ends_with("| 82 46 56 56 65 65 72 72 6C 6C 61 61 73 73 73 73 65 65 6E 6E | 8F 11 80"),
        "{wide}"
    );
}

#[test]
fn keys_become_the_datasheet_s_bits() {
    let frame = "[frame]\nh = '48.363 kHz'\ndots = 780\nv_polarity = '-'\n";
    let keys = "x = 105\ny = 42\ncharacter_height = 37\nrow_spacing = 3\nedge = 'shadow'\nedge_colour = 'blue'\n\
                shadow_colour = 'green'\ntranslucent = true\nfade = 'vertical'\nfade_rows = 3\nblink_frames = 40\n\
                window = [{ number = 4, rows = [1, 2], columns = [3, 4], colour = 'cyan', shadow = [4, 8] }]";
    assert_eq!(
        sent(&format!("{frame}{SCREEN}{keys}")),
        format!(
            "8F 0F 40 12 FA 17 01 | {CLEAR} 49 12 1D 23 0A 0A 41 | 8F 10 03 13 21 15 40 16 C0 17 A5 11 F1"
        ),
    );
}

#[test]
fn a_screen_undoes_what_another_changes_and_no_more() {
    let first = "[[screen]]\nname = 'big'\ny = 42\ntext = [{ row = 3, column = 0, text = '★', double_height = true }]\n";
    assert_eq!(sent(&format!("{first}{SCREEN}")), format!("{CLEAR} 0C 04 14 01 83 1E 00 8F 11 80"));
}

#[test]
fn a_screen_over_another_writes_only_its_own_cells() {
    let base = format!("{SCREEN}window = [{{ rows = [0, 0], columns = [0, 0], colour = 'red' }}]\n");
    let over = "[[screen]]\nname = 'b'\nover = 'a'\nwindow = [{ rows = [1, 1], columns = [0, 0], colour = 'blue' }]\n\
                text = [{ row = 0, column = 0, text = 'A', width = 2 }]";
    assert_eq!(
        sent(&format!("{base}{over}")),
        sent(&base) + " | 8F 03 11 04 04 05 01 80 00 41 01 20 A0 00 07 01 07"
    );
}

#[test]
fn faults_name_the_language_that_doesn_t_fit() {
    let window = "{ rows = [0, 1], columns = [0, 1], colour = 'red' },";
    let frame = "\n[frame]\nmode = '640x480@60'\ndots = 480";
    for (keys, code, cause) in [
        (
            "text = [{ row = 0, column = 22, id = 'EXIT' }]",
            "osd-overrun",
            "`EXIT` in `de` (`Verlassen`) reaches column 30",
        ),
        (
            "text = [{ row = 0, column = 14, id = 'EXIT', double_width = true }]",
            "osd-overrun",
            "reaches column 31",
        ),
        ("text = [{ row = 0, column = 0, id = 'EXIT', width = 8 }]", "osd-overrun", "has 9 characters"),
        ("text = [{ row = 15, column = 0, text = 'a' }]", "osd-overrun", "no row 15"),
        (
            "text = [{ row = 0, column = 8, text = 'a' }, { row = 0, column = 0, id = 'EXIT' }]",
            "osd-overlap",
            "in `de` (`Verlassen`) reaches column 8",
        ),
        (
            "text = [{ row = 0, column = 0, text = 'a' }, { row = 0, column = 4, text = 'b', double_height = true }]",
            "osd-overlap",
            "two sizes",
        ),
        (
            "text = [{ row = 0, column = 1, text = 'a', double_width = true }]",
            "invalid-value",
            "even columns",
        ),
        ("text = [{ row = 0, column = 0, id = 'EXT' }]", "osd-unknown-id", "no string `EXT`"),
        ("text = [{ row = 0, column = 0, text = '✓' }]", "osd-missing-glyph", "U+2713"),
        (
            "text = [{ row = 0, column = 0, text = '★' }, { row = 1, column = 0, text = '☆' }]",
            "osd-missing-glyph",
            "multi-colour",
        ),
        ("text = [{ row = 0, column = 0 }]", "invalid-value", "takes no room"),
        (
            "text = [{ row = 0, column = 0, text = 'a', background = 'black' }]",
            "invalid-value",
            "no black background",
        ),
        ("text = [{ row = 0, column = 0, text = 'a', colour = 'pink' }]", "invalid-value", "`pink`"),
        (&format!("window = [{}]", window.repeat(5)), "osd-overrun", "4 windows"),
        ("window = [{ rows = [0, 15], columns = [0, 1], colour = 'red' }]", "osd-overrun", "row 15"),
        (
            "window = [{ rows = [0, 1], columns = [2, 1], colour = 'red' }]",
            "invalid-value",
            "comes after its last",
        ),
        ("x = 45", "invalid-value", "can't be set"),
        ("over = 'a'", "osd-unknown-id", "no whole screen"),
        ("[[screen]]\nname = 'A'", "osd-duplicate-id", "two screens"),
        (
            "[[screen]]\nname = 'b'\nover = 'a'\nx = 99\ntext = [{ row = 0, column = 0, width = 1 }]",
            "invalid-value",
            "from the one below",
        ),
        ("[[screen]]\nname = 'b'\nover = 'a'", "invalid-value", "draws nothing"),
        ("[frame]\nh = '31.469 kHz'\ndots = 408", "osd-pll-range", "12.839 MHz"),
        ("[frame]\nh = '80 kHz'\ndots = 1302", "osd-pll-range", "104.16 MHz"),
        ("[frame]\nh = '121 kHz'\ndots = 510", "osd-pll-range", "up to 120 kHz"),
        (&format!("text = [{{ row = 0, column = 28, text = 'a' }}]{frame}"), "osd-overrun", "dot 483"),
        (
            &format!("character_height = 34\ntext = [{{ row = 14, column = 0, text = 'a' }}]{frame}"),
            "osd-overrun",
            "line 528",
        ),
    ] {
        let fault = build(format!("{SCREEN}{keys}")).map(drop).unwrap_err();
        assert!(fault.code.name() == code && fault.message.contains(cause), "{keys}: {fault:?}");
    }
    let by_constant = build(format!("{SCREEN}text = [{{ row = 0, column = 0, id = 'STR_EXIT' }}]"));
    assert_eq!(by_constant.map(drop).unwrap_err().help.unwrap(), "did you mean `EXIT`?");
    let just_fitting =
        "text = [{ row = 14, column = 21, id = 'EXIT' }, { row = 14, column = 12, id = 'EXIT' }]";
    assert!(build(format!("{SCREEN}{just_fitting}")).is_ok());
}

const EVERY_KEY: &str = "[frame]\nmode='640x480@60'\ndots=774\n[[screen]]\nname='a'\nx=99\ny=10\nrow_spacing=1\ncharacter_height=20\n\
    window=[{number=2,rows=[1,2],columns=[3,4],colour='red',shadow=[2,4]}]\n\
    text=[{row=1,column=2,id='EXIT',width=9,align='centre',double_width=true},{row=2,column=2,text='é',name='n'}]\n\
    [[screen]]\nname='b'\nover='a'\ntext=[{row=3,column=4,width=5}]";

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_layout_is_built_or_refused_with_a_place(bytes in prop_oneof![
        8 => mutated(EVERY_KEY),
        1 => prop::collection::vec(any::<u8>(), 0..60),
    ]) {
        match build(bytes) {
            Ok(screens) => {
                prop_assert!(screens.screens().iter().all(|screen| !screens.transfers(screen, Some(&STRINGS), 1).is_empty()));
                prop_assert!(screens.assembly().source.is_ascii());
            }
            Err(fault) => prop_assert!(fault.location.is_some() && fault.help.is_some(), "{:?}", fault),
        }
    }
}
