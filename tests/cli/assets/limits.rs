//! Past a limit comes a refusal, within a cap on memory and time.
#![cfg(target_os = "linux")]

use std::io::{Cursor, Write};

use crate::support::Sandbox;

#[track_caller]
fn assert_refused(command: &str, name: &str, content: impl AsRef<[u8]>, limit: &str) {
    let sandbox = Sandbox::new();
    let script = format!("ulimit -v 300000 && ulimit -t 10 && exec \"$0\" {command} {name}");
    sandbox.write(name, content).shell(&script).fails_with("limit-exceeded").says(limit);
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn a_workbook_that_unpacks_to_a_gigabyte_is_refused() {
    let mut one = zip::ZipWriter::new(Cursor::new(Vec::new()));
    one.start_file("part", zip::write::SimpleFileOptions::default()).unwrap();
    one.write_all(&[b' '; 1 << 20]).unwrap();
    let mut one = one.finish_into_readable().unwrap();
    let mut bomb = zip::ZipWriter::new(Cursor::new(Vec::new()));
    (0..1024).for_each(|copy| bomb.raw_copy_file_rename(one.by_index(0).unwrap(), copy.to_string()).unwrap());
    assert_refused("osd strings", "a.xlsx", bomb.finish().unwrap().into_inner(), "more than 32 MB");
}

#[test]
fn a_huge_picture_is_refused_by_its_header() {
    for (width, height) in [(60_000, 90_000), (1_200_000_000, 18), (1_200, 1_800)] {
        let mut bytes = Vec::new();
        png::Encoder::new(&mut bytes, width, height).write_header().unwrap();
        assert_refused("osd font", "a.png", bytes, "1048576 pixels");
    }
}

#[test]
fn huge_tables_are_refused() {
    let rows = |count| numbered(count, |id| format!("S{id},a\n"));
    let languages = |count| numbered(count, |language| format!(",l{language}"));
    for (table, limit) in [
        (format!("id,en\n{}", ",".repeat(9 << 20)), "8 MB"),
        (format!("id,en\n{}", rows(32_001)), "32000 strings"),
        (format!("id{}\nA,a", languages(65)), "64 languages"),
        (format!("id{}\n{}", languages(64), rows(8_000)), "500000 texts"),
        (format!("id,en\nA{}", ",a".repeat(1_000_000)), "1000000 cells"),
    ] {
        assert_refused("osd strings", "a.csv", table, limit);
    }
}

#[test]
fn huge_descriptions_are_refused() {
    let modes = "modes build -o modes.s";
    assert_refused("edid check", "a.toml", format!("a = [{}]", "1,".repeat(5 << 20)), "8 MB");
    assert_refused("edid check", "a.txt", "00000000  00 00\n*\n0000fffe\n".repeat(10_000), "4 MB");
    assert_refused(modes, "a.toml", format!("modes = [{}]", "'wt8043',".repeat(10_000)), "limit of 128");
    for (table, value) in [("wt8043", "[]"), ("defaults.bytes", "1"), ("defaults.presets", "1")] {
        let keys = numbered(1_000, |key| format!("k{key} = {value}\n"));
        assert_refused(modes, "a.toml", format!("modes = ['wt8043']\n[{table}]\n{keys}"), "limit is 128");
    }
    let screens = |count| numbered(count, |screen| format!("[[screen]]\nname = 's{screen}'\n"));
    assert_refused("osd screens", "a.toml", screens(1_001), "1000 screens");
    let frame = "frame = { mode = '1280x1024@60', dots = 1530 }\n";
    assert_refused(
        "osd preview -o a.png",
        "a.toml",
        frame.to_owned() + &screens(1_000),
        "200 million pixels",
    );
}
