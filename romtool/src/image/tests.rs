use proptest::prelude::*;

use super::ImageFormat::{Binary, IntelHex, SRecord};
use super::*;
use crate::testing::{mutated, seeded};

fn sample(chip: &str) -> Rom {
    let chip = Chip::built_in(chip).unwrap();
    let bytes = (0..chip.memory.rom.size()).map(|index| (index % 251) as u8);
    Rom::new(&chip, bytes.collect()).unwrap()
}

fn load(name: &str, bytes: impl Into<Vec<u8>>, chip: Option<&str>) -> Outcome<(Chip, Rom)> {
    let chip = chip.map(|name| Chip::built_in(name).unwrap());
    read(Path::new(name), bytes.into(), chip.as_ref(), &mut Sources::new())
}

#[track_caller]
fn assert_reads(bytes: impl Into<Vec<u8>>, expected: &Rom) {
    let outcome = load("image", bytes, None);
    assert_eq!(outcome.diagnostics, []);
    assert!(outcome.value.unwrap().1 == *expected);
}

#[test]
fn every_way_of_saving_gives_the_same_rom() {
    for rom in [sample("wt6014"), sample("wt6016")] {
        let padding = |fill| vec![fill; 0x1_0000 - rom.bytes().len()];
        let dumps = [
            [&padding(0xFF), rom.bytes()].concat(),
            [&padding(0), rom.bytes()].concat(),
            [&[0x5A; 0x1A0], &padding(0xFF)[0x1A0..], rom.bytes()].concat(),
            [rom.bytes(), &padding(0xFF)].concat(),
            rom.bytes().repeat(0x1_0000 / rom.bytes().len()),
        ];
        for format in [Binary, IntelHex, SRecord] {
            assert_reads(write(&rom, format), &rom);
            assert_reads(write_bytes(rom.bytes(), Address(0), format), &rom);
            for dump in &dumps {
                assert_reads(write_bytes(dump, Address(0), format), &rom);
            }
        }
        for format in [IntelHex, SRecord] {
            let text = String::from_utf8(write(&rom, format)).unwrap();
            assert_reads(format!("; rev B\n\n{}\x1A", text.to_lowercase().replace('\n', " \r\n")), &rom);
            assert_reads(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), &rom);
        }
    }
}

#[test]
fn gaps_are_fill_and_the_first_address_names_the_chip() {
    let text = ":02F00000A90164\n:02FFFC0000F013\n:00000001FF\n";
    let (chip, rom) = load("a.hex", text, None).value.unwrap();
    assert_eq!((chip.name.as_str(), &rom.bytes()[..3]), ("wt6014", &[0xA9, 1, 0xFF][..]));
    let (_, rom) = load("a.hex", text, Some("wt6016")).value.unwrap();
    assert_eq!(rom.slice(Address(0xEFFF), 2), Some(&[0xFF, 0xA9][..]));
}

#[test]
fn faults_are_named() {
    let cases = [
        ("a.hex", ":02F00000A90165\n:00000001FF", "checksum is $65, but its bytes need $64"),
        ("a.hex", ":02F00000A90164\n", "cut short"),
        ("a.hex", ":03F00000A90163\n", "not as long as it says"),
        ("a.hex", ":02F00000A9O164\n", "no hex digit"),
        ("a.hex", "hello\n", "no Intel HEX record"),
        ("a.hex", ":00000001FF\n", "holds no data"),
        ("a.hex", ":00000001FF\n:02F00000A90164\n", "after the end record"),
        ("a.hex", ":02F00000A90164\n:01F00100020C\n", "puts $02 at $F001, where line 1 put $01"),
        ("a.hex", ":02FFFF00A90156\n", "at $10000"),
        ("a.hex", ":020000040001F9\n:02F00000A90164\n", "at $1F000"),
        ("a.hex", ":02800000A901D4\n:00000001FF", "covers $8000-$8001"),
        ("a.s19", "S105F000A90161\n", "checksum is $61, but its bytes need $60"),
        ("a.s19", "S105F000A90160\n", "cut short"),
        ("a.s19", "S105F000A90160\nS5030002FA\n", "counts 2 data records, but there are 1"),
        ("a.s19", "S101FE\n", "not as long as it says"),
        ("a.bin", "", "has 0 bytes, but a WT6014 has 4096 and a WT6016 has 16384"),
    ];
    for (name, text, cause) in cases {
        let outcome = load(name, text, None);
        assert!(outcome.value.is_none() && outcome.diagnostics[0].message.contains(cause), "{outcome:?}");
    }
}

#[test]
fn an_image_for_the_other_chip_is_not_cut_to_fit() {
    let rom = sample("wt6016");
    for bytes in [write(&rom, Binary), write(&rom, IntelHex), write_bytes(rom.bytes(), Address(0), SRecord)] {
        assert_eq!(load("a", bytes, Some("wt6014")).diagnostics[0].code, wtasm_diag::codes::IMAGE_SIZE);
    }
    let dump = [&[0xFF; 0xC000], rom.bytes()].concat();
    assert_eq!(load("a", dump, Some("wt6014")).diagnostics[0].code, crate::codes::IMAGE_OUTSIDE_ROM);
}

/// Records whose checksums are right, whatever their type, length and address.
fn sealed_records() -> impl Strategy<Value = String> {
    let address = prop_oneof![any::<u16>(), 0..0x20_u16, 0xFE0..0x1010_u16, 0xFFE0..=0xFFFF_u16];
    let kind = prop_oneof![3 => Just(0_u8), 1 => 0..9_u8];
    let data = prop_oneof![prop::collection::vec(any::<u8>(), 0..20), Just(vec![0, 0])];
    let records = prop::collection::vec((kind, address, data), 1..5);
    (any::<bool>(), records).prop_map(|(is_intel, records)| {
        let line = |(kind, address, data): (u8, u16, Vec<u8>)| {
            let (size, [high, low]) = (data.len() as u8, address.to_be_bytes());
            let head = if is_intel { vec![size, high, low, kind] } else { vec![size + 3, high, low] };
            let body = [head, data].concat();
            let sum = body.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte));
            let (start, checksum) =
                if is_intel { (":".into(), sum.wrapping_neg()) } else { (format!("S{}", kind + 1), !sum) };
            format!("{start}{}{checksum:02X}\n", crate::hex::join(&body, ""))
        };
        String::from_iter(records.into_iter().map(line)) + if is_intel { ":00000001FF" } else { "S9030000FC" }
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_file_gives_a_rom_or_an_error(
        bytes in prop_oneof![
            2 => mutated(write_bytes(&[7; 48], Address(0xFFD0), IntelHex)),
            2 => mutated(write_bytes(&[7; 48], Address(0xFFD0), SRecord)),
            4 => sealed_records().prop_map(String::into_bytes),
            1 => mutated(vec![0xFF; 0x1_0000]),
            1 => prop::collection::vec(any::<u8>(), 0..200),
        ],
        name in prop::sample::select(&["a.hex", "a.s19", "a.bin"][..]),
        chip in prop::sample::select(&[None, Some("wt6014"), Some("wt6016")][..]),
    ) {
        let outcome = load(name, bytes, chip);
        prop_assert!(outcome.diagnostics.iter().all(|fault| fault.location.is_some() && fault.help.is_some()));
        match outcome.value {
            Some((chip, rom)) => prop_assert_eq!(rom.range(), chip.memory.rom),
            None => prop_assert!(outcome.diagnostics[0].is_error()),
        }
    }
}
