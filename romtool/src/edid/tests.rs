use std::path::Path;

use proptest::prelude::*;
use wtasm_chip::video::VideoMode;
use wtasm_chip::video::edid::{HEADER, checksum};
use wtasm_diag::{Diagnostic, Outcome, Sources};

use super::*;
use crate::hex;
use crate::testing::{mutated, seeded};

/// The least that builds; the tests add descriptors and tables to it.
const BASE: &str = r#"version = "1.4"
product = { manufacturer = "WTS", code = 1, year = 2001 }
display = { size_cm = [32, 24], srgb = true }
"#;
const TIMING: &str = "[[descriptor]]\ntype = \"timing\"\nmode = \"640x480@60\"\n";

fn build(text: impl Into<Vec<u8>>) -> Outcome<Edid> {
    let mut sources = Sources::new();
    let file = sources.add("edid.toml", text);
    Edid::from_toml(&sources, file)
}

#[track_caller]
fn built(text: &str) -> Edid {
    let outcome = build(text);
    outcome.value.unwrap_or_else(|| panic!("{text}\n{:?}", outcome.diagnostics))
}

fn first_descriptor(keys: &str) -> String {
    hex::join(&built(&format!("{BASE}[[descriptor]]\n{keys}")).bytes[54..72], " ")
}

fn words(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|found| format!("{}; {}", found.message, found.help.as_ref().unwrap())).collect()
}

#[test]
fn a_timing_is_the_same_by_name_modeline_and_numbers() {
    // 8514/A, whose V numbers are those of one field.
    let expected = "8A 11 00 F0 40 80 18 10 08 B0 04 00 40 F0 10 00 00 9E";
    for keys in [
        "mode = '1024x768@87i'",
        "modeline = 'Modeline \"1024x768i\" 44.9 1024 1032 1208 1264 768 768 776 817 +HSync +VSync Interlace'",
        "pixel_clock_mhz = 44.9\nh_active = 1024\nh_blanking = 240\nh_front_porch = 8\nh_sync_width = 176\n\
         v_active = 384\nv_blanking = 24\nv_front_porch = 0\nv_sync_width = 4\ninterlaced = true\n\
         h_polarity = '+'\nv_polarity = '+'",
    ] {
        assert_eq!(first_descriptor(&format!("type = 'timing'\n{keys}")), expected);
    }
}

#[test]
fn every_built_in_timing_that_fits_comes_back_as_it_went_in() {
    for mode in VideoMode::all().iter().filter(|mode| mode.width < 4096) {
        let Some(raster) = mode.raster else { continue };
        let edid = built(&format!("{BASE}{}", TIMING.replace("640x480@60", mode.name)));
        let back = edid.descriptors().next().unwrap().raster().unwrap();
        assert_eq!((back.h, back.v, back.interlaced), (raster.h, raster.v, raster.interlaced));
        assert!((back.pixel_clock.hz() - raster.pixel_clock.hz()).abs() <= 5001.0, "{}", mode.name);
    }
}

#[test]
fn rare_descriptors_have_the_standard_s_bytes() {
    let cases = [
        (
            "type = 'range-limits'\nv_hz = [48, 360]\nh_khz = [300, 510]\nmax_clock_mhz = 101",
            "00 00 00 FD 0E 30 69 2D FF 0B 01 0A 20 20 20 20 20 20",
        ),
        (
            "type = 'white-points'\nfirst = { index = 1, white = [0.3127, 0.329], gamma = 2.2 }",
            "00 00 00 FB 00 01 01 50 54 78 00 00 00 00 00 0A 20 20",
        ),
        (
            "type = 'cvt-codes'\nfirst = { lines = 768, aspect_ratio = '16:9', preferred_hz = 60, rates = [60, 75] }",
            "00 00 00 F8 00 01 7F 14 2C 00 00 00 00 00 00 00 00 00",
        ),
        (
            "type = 'standard-timings'\nmodes = ['1280x800@60', 'unused', '800x600@85']",
            "00 00 00 FA 00 81 00 01 01 45 59 01 01 01 01 01 01 0A",
        ),
        ("type = 'text'\ntext = '1234567890123'", "00 00 00 FE 00 31 32 33 34 35 36 37 38 39 30 31 32 33"),
    ];
    for (keys, expected) in cases {
        assert_eq!(first_descriptor(keys), expected);
    }
}

#[test]
fn what_cannot_be_encoded_is_refused_with_a_remedy() {
    let descriptor = |keys: &str| format!("{BASE}[[descriptor]]\n{keys}");
    let cases = [
        (BASE.replace("2001", "1989"), "`year` can't be 1989; give a whole number from 1990 to 2245"),
        (BASE.replace("2001", "2001.5"), "`year` can't be 2001.5"),
        (BASE.replace("2001", "99999999999999999999"), "`year` can't be"),
        (BASE.replace("year", "yaer"), "unknown key `yaer`; did you mean `year`?"),
        (BASE.replace("year = 2001", "year = 2001, model_year = 2001"), "sets the same bytes"),
        (BASE.replace(", srgb = true", ""), "add them under [chromaticity]"),
        (format!("{BASE}gamma = 2.2"), "move it under [display]"),
        (format!("{BASE}timings = 3"), "`timings` is not a table"),
        (format!("{BASE}input.bit_depth = 8"), "unknown key `bit_depth`; with this version and type"),
        (format!("{BASE}timings.established = ['800x600@85']"), "no bit for `800x600@85`"),
        (format!("{BASE}timings.standard = ['800x600@56']"), "make `800x600@56` a detailed timing"),
        (format!("{BASE}timings.standard = ['2560x1600@60']"), "make `2560x1600@60` a detailed timing"),
        (format!("{BASE}reserved = {{ 0x08 = '01' }}"), "another key sets those bits of byte 0x08"),
        (format!("{BASE}[[extension]]\ndata = '02 03'"), "it has 2 bytes"),
        (format!("{BASE}{}", TIMING.repeat(5)), "room for only 4 descriptors"),
        (descriptor("text = 'a'"), "the key `type` is missing"),
        (descriptor("type = 'name'\ntext = '12345678901234'"), "it has 14 characters: shorten it to 13"),
        (descriptor("type = 'timing'"), "or a `mode` or `modeline`"),
        (descriptor("type = 'timing'\nmode = '4096x2160@60rb'"), "`h_active` can't be 4096"),
        (descriptor("type = 'timing'\nmodeline = '25 640 656 752 800 480 490 492 525'"), "one of `+hsync`"),
        (descriptor("type = 'other'\ntag = 0xFC"), "would take this `other` descriptor for `name`"),
    ];
    for (text, expected) in cases {
        let said = words(&build(text.as_str()).diagnostics);
        assert!(said.len() == 1 && said[0].contains(expected), "{text}\n{said:?}");
    }
}

#[test]
fn nonconformity_is_found_and_its_near_miss_is_not() {
    let sound = format!(
        "{BASE}timings.standard = ['1024x768@100']\n{TIMING}[[descriptor]]\ntype = 'range-limits'\n\
         v_hz = [60, 100]\nh_khz = [31, 81]\nmax_clock_mhz = 120\n[[descriptor]]\ntype = 'name'\ntext = 'A'"
    );
    assert_eq!(built(&sound).nonconformities(), []);
    let cases = [
        ("81]", "80]", "lists 1024x768@100, whose 81.4 kHz is outside its 31-80 kHz"),
        ("[60,", "[61,", "lists 640x480@60, whose 59.95 Hz is outside"),
        ("= 120", "= 110", "113.309 MHz is above its 110 MHz"),
        ("[31, 81]", "[81, 31]", "a range that is empty"),
        ("\"1.4\"", "\"1.5\"", "no EDID version 1.5"),
        ("WTS", "W_S", "not three letters"),
        ("code = 1", "code = 1, week = 55", "no week 55"),
        ("srgb = true", "srgb = true, gamma = 2.8", "gamma is not 2.2"),
        ("@60\"", "@60\"\nsize_mm = [330, 240]", "330 x 240 mm on a display of 32 x 24 cm"),
        ("@60\"", "@60\"\nsize_mm = [31, 23]", "31 x 23 mm on a display of 32 x 24 cm"),
        ("@60\"", "@60\"\nh_blanking = 100", "no timing that a host can send"),
        ("= 120", "= 120\nformula = 'default-gtf'", "fixed frequencies"),
        ("'A'", "'É'", "printable ASCII"),
        ("'A'", "'A'\nreserved = { 0x11 = '00' }", "wrong padding"),
    ];
    for (from, to, expected) in cases {
        let said = words(&built(&sound.replace(from, to)).nonconformities());
        assert!(said.len() == 1 && said[0].contains(expected), "{to}: {said:?}");
    }
}

#[test]
fn a_serial_goes_where_the_edid_has_one() {
    let with_serial = |text: String, serial| {
        let mut edid = built(&text);
        edid.set_serial(serial).map(|()| {
            assert_eq!(edid.faults(), []);
            let text = edid.descriptor(Kind::Serial).map(|descriptor| descriptor.bytes[5..8].to_vec());
            (layout::SERIAL_NUMBER.read(&edid.bytes), text)
        })
    };
    let labelled = format!("{BASE}[[descriptor]]\ntype = 'serial'\ntext = 'none'");
    assert_eq!(with_serial(BASE.into(), "42"), Ok((42, None)));
    assert_eq!(with_serial(BASE.into(), "A7"), Ok((0, Some(b"A7\n".into()))));
    assert_eq!(with_serial(labelled.clone(), "42"), Ok((0, Some(b"42\n".into()))));
    let both = labelled.replace("code = 1", "code = 1, serial_number = 9");
    assert_eq!(with_serial(both, "42"), Ok((42, Some(b"42\n".into()))));
    assert!(with_serial(labelled, "12345678901234").is_err());
    assert!(with_serial(format!("{BASE}{}", TIMING.repeat(4)), "A7").is_err());
}

/// Any bytes, with versions and descriptor tags steered to those that have fields.
fn any_edid() -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![4 => any::<u8>(), 1 => prop::sample::select(&[0, 1, 2, 4, b'\n', b' ', 0xFF][..])];
    let tags = prop::array::uniform4(prop::option::weighted(0.8, 0xF6..=0xFF_u8));
    (prop::collection::vec(byte, 128..400), 0..6_u8, tags).prop_map(|(mut bytes, revision, tags)| {
        bytes[layout::REVISION] = revision;
        for (offset, tag) in DESCRIPTORS.into_iter().zip(tags) {
            tag.inspect(|&tag| bytes[offset..offset + 4].copy_from_slice(&[0, 0, 0, tag]));
        }
        if revision % 2 == 0 {
            bytes[..8].copy_from_slice(&HEADER);
            bytes[127] = checksum(&bytes);
        }
        bytes
    })
}

fn descriptions() -> impl Strategy<Value = Vec<u8>> {
    let by_hand = format!(
        "{BASE}timings.standard = ['800x600@85']\n{TIMING}[[descriptor]]\ntype = 'timing'\n\
         modeline = '44.9 1024 1032 1208 1264 768 768 776 817 +hsync +vsync interlace'\n"
    );
    let decoded = |bytes| Edid::new(bytes, Sources::new().name_only("a").into()).unwrap().to_toml();
    prop_oneof![mutated(by_hand), any_edid().prop_flat_map(move |bytes| mutated(decoded(bytes)))]
}

fn dumps() -> impl Strategy<Value = Vec<u8>> {
    let bytes = built(BASE).bytes;
    let rows = |row: fn(usize, &[u8]) -> String| {
        String::from_iter(bytes.chunks(16).enumerate().map(|(index, bytes)| row(index * 16, bytes)))
    };
    prop_oneof![
        mutated(rows(|_, row| format!("(II) intel(0): \t{}\n", hex::join(row, "")))),
        mutated(rows(|offset, row| format!("{offset:08x}  {}  |..|\n*\n", hex::join(row, " "))) + "00000080"),
        mutated(format!("\"EDID\"=hex:{}00", rows(|_, row| hex::join(row, ",") + ",\\\n"))),
        mutated(format!(
            "a[] = {{ /* é */ {} }};",
            rows(|_, row| format!("0x{}, // é\n", hex::join(row, ", 0x")))
        )),
        mutated(rows(|offset, row| format!("{offset:02x}: {}    ....\n", hex::join(row, " ")))),
        mutated(rows(|_, row| format!("  .byte ${} ; row\n", hex::join(row, ", $")))),
        mutated(format!("HKR,EDID_OVERRIDE,\"0\",0x01,0x{}\n", hex::join(&bytes, ",0x"))),
        mutated(bytes),
        prop::collection::vec(any::<u8>(), 0..600),
    ]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_bytes_make_the_round_trip(bytes in any_edid()) {
        let edid = Edid::new(bytes.clone(), Sources::new().name_only("a").into()).unwrap();
        prop_assert_eq!(built(&edid.to_toml()).bytes, bytes);
        prop_assert!(!edid.to_string().contains(|c: char| c.is_control() && c != '\n'));
        prop_assert!(!edid.assembly().source.contains(|c: char| c.is_control() && c != '\n'));
        prop_assert!(edid.faults().iter().chain(&edid.nonconformities()).all(|found| found.help.is_some()));
    }

    #[test]
    fn a_damaged_description_builds_or_is_refused(text in descriptions()) {
        let outcome = build(text);
        prop_assert_eq!(outcome.value.is_some(), outcome.diagnostics.is_empty());
        prop_assert!(outcome.diagnostics.iter().all(|error| error.location.is_some() && error.help.is_some()));
        if let Some(edid) = outcome.value {
            prop_assert!(edid.faults().iter().chain(&edid.nonconformities()).all(|found| found.help.is_some()));
            prop_assert_eq!(built(&edid.to_toml()).bytes, edid.bytes);
        }
    }

    #[test]
    fn replacing_changes_nothing_but_the_edid(image in mutated([&[7; 200], &*built(BASE).bytes, &[7; 200]].concat())) {
        let mut new = built(&format!("{BASE}{TIMING}"));
        new.set_serial("A1").unwrap();
        match new.replace_in(Path::new("rom.bin"), image.clone(), None, &mut Sources::new()) {
            Ok((patched, _)) => {
                let mut restored = patched.clone();
                for start in (0..image.len()).filter(|&start| patched[start..].starts_with(&new.bytes)) {
                    restored[start..][..128].copy_from_slice(&image[start..][..128]);
                }
                prop_assert!(patched != image && restored == image);
            }
            Err(error) => prop_assert!(error.location.is_some() && error.help.is_some()),
        }
    }

    #[test]
    fn a_damaged_dump_is_read_or_refused(file in dumps()) {
        match Edid::read(Path::new("dump"), file, None, &mut Sources::new()) {
            Ok(edid) => prop_assert_eq!(built(&edid.to_toml()).bytes, edid.bytes),
            Err(error) => prop_assert!(error.location.is_some() && error.help.is_some()),
        }
    }
}
