use proptest::prelude::*;
use wtasm_chip::video::{Frequency, VideoMode};

use super::*;
use crate::testing::{mutated, seeded};

thread_local!(static CHIP: Chip = Chip::built_in("wt6014").unwrap());

fn parse(text: impl Into<Vec<u8>>) -> Outcome<ModeTable> {
    let mut sources = Sources::new();
    let file = sources.add("modes.toml", text);
    CHIP.with(|chip| ModeTable::parse(&sources, file, chip))
}

fn custom(name: &str, khz: f64, hz: f64) -> String {
    format!("[[mode]]\nname = '{name}'\nh = '{khz} kHz'\nv = '{hz} Hz'\n")
}

fn overlap(one: &Mode, other: &Mode) -> bool {
    let meets = |(a, b): (&Window, Window)| a.min <= b.max && b.min <= a.max;
    one.accepts(other.polarities) && one.windows.iter().zip(other.windows).all(meets)
}

#[test]
fn the_19_modes_fit_one_table_with_their_full_tolerance() {
    for bits in [8, 10] {
        let outcome = parse(format!("bits = {bits}\nmodes = ['wt8043']"));
        assert_eq!(outcome.diagnostics, []);
        let table = outcome.value.unwrap();
        assert_eq!(table.modes.len(), 19);
        for name in table.names() {
            let nominal = VideoMode::find(name).unwrap().signal;
            let scaled = |by: f64| {
                let [h, v] = [nominal.h, nominal.v].map(|rate| Frequency::from_hz(rate.hz() * by));
                Signal { h, v, ..nominal }
            };
            assert!(table.covers(&scaled(0.99), true) && table.covers(&scaled(1.01), true), "{name}");
            assert!(!table.covers(&scaled(0.2), true), "{name}");
        }
    }
}

#[test]
fn a_window_holds_the_count_of_the_datasheet_and_its_neighbours() {
    // 37500 / 122.07 = 307.2, and 31250 / 75 = 416.7.
    let table = parse("bits = 10\ntolerance_percent = 0\nmodes = ['640x480@75']").value.unwrap();
    assert_eq!(table.modes[0].windows, [Window { min: 306, max: 308 }, Window { min: 416, max: 418 }]);
}

#[test]
fn an_entry_refines_the_listed_mode_of_its_name() {
    let text = "modes = ['640x480@60', '800x600@60']\ndefaults.presets = { DA1 = 5 }\n\
        wt8043 = { port = ['F33K', '-', '640x480'] }\n[[mode]]\nname = '640X480@60Hz'\npresets = { DA1 = 6 }";
    let table = parse(text).value.unwrap();
    assert_eq!(Vec::from_iter(table.names()), ["640x480@60", "800x600@60"]);
    assert_eq!(table.columns.presets[0].0.values, [6, 5]);
    let (levels, mask) = &table.columns.ports[0];
    assert_eq!((&levels.values[..], *mask), (&[0b001, 0b100][..], 0b101));
}

#[test]
fn faults_are_named() {
    let vga = "[[mode]]\nname = '640x480@60'\n";
    let near = custom("a", 60.0, 60.0) + &custom("b", 60.4, 60.0);
    let cases = [
        ("modes = ['640x400@70', '720x400@70']".into(), "mode-ambiguous", "`720x400@70` from `640x400@70`"),
        (format!("modes = ['640x350@70']\n{}", custom("a", 31.5, 70.0)), "mode-ambiguous", "a `polarity`"),
        (custom("a", 60.0, 60.0) + &custom("b", 60.48, 60.0), "mode-ambiguous", "set `bits = 10`"),
        (format!("bits = 10\n{near}"), "mode-tolerance-cut", "`b` and `a` are too close"),
        (custom("a", 125.0, 60.0), "mode-unmeasurable", "to 124.878 kHz"),
        (custom("a", 31.0, 30.0), "mode-unmeasurable", "V from 30.55 Hz"),
        (custom("a", 0.0, 0.0), "mode-unmeasurable", "`a`"),
        (format!("{vga}presets.DA3 = 0"), "pwm-zero", "`DA3` of `640x480@60`"),
        (format!("{vga}presets.DA14 = 1"), "unknown-key", "for no PWM"),
        (
            format!("pwm.size = 'DA1'\n{vga}presets = {{ size = 1, DA1 = 2 }}"),
            "invalid-value",
            "both for DA1",
        ),
        (
            format!("modes = ['800x600@60']\n{vga}bytes.caps = 1"),
            "invalid-value",
            "`800x600@60` has no `caps`",
        ),
        (format!("{vga}bytes.h_min = 1"), "invalid-value", "which every table has"),
        (custom("count", 31.0, 60.0), "invalid-value", "`MODE_COUNT`"),
        (custom("Écran", 31.0, 60.0), "invalid-value", "can't become a symbol"),
        (format!("{vga}h = 31.5"), "invalid-value", "with its unit"),
        ("modes = ['800x600@70']".into(), "invalid-value", "`800x600@72`"),
        (format!("modes = [{}]", "'wt8043',".repeat(7)), "limit-exceeded", "128"),
        (
            "modes = ['1280x720@60']\nwt8043.port = ['F45K']".into(),
            "mode-pins-ambiguous",
            "threshold of F45K",
        ),
        (
            "modes = ['640x480@72', '640x480@75']\nwt8043.port = ['640x480']".into(),
            "mode-pins-ambiguous",
            "same levels",
        ),
    ];
    for (text, code, expected) in cases {
        let found = parse(text.as_str()).diagnostics;
        let says = |found: &Diagnostic| {
            format!("{} {}", found.message, found.help.as_ref().unwrap()).contains(expected)
        };
        assert!(found.len() == 1 && found[0].code.name() == code && says(&found[0]), "{text}\n{found:?}");
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_reading_matches_two_modes_and_each_mode_matches_its_own(
        rates in prop::collection::vec((31.0..40.0, 56.0..76.0), 2..7),
        percent in 0.0..12.0,
        bits in prop::sample::select(&[8, 10][..]),
    ) {
        let modes = rates.iter().enumerate().map(|(index, &(khz, hz))| custom(&index.to_string(), khz, hz));
        let outcome = parse(format!("bits = {bits}\ntolerance_percent = {percent:.2}\n{}", String::from_iter(modes)));
        let Some(table) = outcome.value else {
            prop_assert!(outcome.diagnostics.iter().any(|found| found.code == codes::MODE_AMBIGUOUS));
            return Ok(());
        };
        for (index, mode) in table.modes.iter().enumerate() {
            prop_assert!(table.modes[..index].iter().all(|other| !overlap(mode, other)));
            for (window, core) in mode.windows.into_iter().zip(mode.cores) {
                prop_assert!(window.min <= core.min && core.max <= window.max);
                prop_assert_eq!(table.precision.widen(window), window);
            }
        }
    }

    #[test]
    fn a_damaged_file_builds_or_is_refused(text in mutated(format!(
        "tolerance_percent = 1.5\nmodes = [\"wt8043\"]\nwt8043.port = [\"F33K\"]\ndefaults.presets.DA1 = 9\n\
         bits = 8\npwm.size = 'DA2'\ndefaults.presets.size = 1\ndefaults.bytes.s = 0\n{}polarity = '+?'\nbytes.s = 3\n",
        custom("a", 90.5, 99.0),
    ))) {
        let outcome = parse(text);
        match outcome.value {
            Some(table) => prop_assert!(!table.assembly().source.contains(|c: char| c.is_control() && c != '\n')),
            None => prop_assert!(outcome.diagnostics.iter().any(Diagnostic::is_error)),
        }
    }
}
