//! The chip descriptions, and all that is generated from them.

use serde_json::{Value, json};

use crate::manual::Page;
use crate::support::{Sandbox, assert_fresh, has_peer, repository};

const CHIPS: [&str; 2] = ["wt6014", "wt6016"];

fn description(chip: &str) -> Value {
    Sandbox::new().wtasm(&format!("chips {chip} --message-format json")).succeeds().records("chip").remove(0)
}

fn registers(chip: &str) -> Vec<Value> {
    description(chip)["registers"].as_array().unwrap().clone()
}

fn part(chip: &str) -> String {
    std::fs::read_to_string(repository().join(format!("chip/parts/{chip}.toml"))).unwrap()
}

#[test]
fn memory_and_register_addresses_are_the_datasheets() {
    let datasheets = [
        ("wt6014", 0xF000, 4096, 128, Vec::from_iter((0x00..=0x0D).chain(0x10..=0x1C))),
        ("wt6016", 0xC000, 16384, 288, Vec::from_iter((0x00..=0x0D).chain(0x0F..=0x20))),
    ];
    for (name, rom_start, rom, ram, addresses) in datasheets {
        let chip = description(name);
        assert_eq!(chip["rom"], json!({ "start": rom_start, "size": rom }));
        assert_eq!(chip["ram"], json!({ "start": 0x80, "size": ram }));
        assert_eq!(chip["vectors"], json!({ "int0": 0xFFFA, "reset": 0xFFFC, "int1": 0xFFFE }));
        let mut found: Vec<_> =
            registers(name).iter().map(|register| register["address"].as_u64().unwrap()).collect();
        found.dedup();
        assert_eq!(found, addresses);
    }
}

#[test]
fn every_shipped_description_passes_the_checks_of_a_users_own() {
    let sandbox = Sandbox::new();
    let listed = sandbox.wtasm("chips --message-format json").succeeds().records("chip");
    assert_eq!(Vec::from_iter(listed.iter().map(|chip| chip["name"].as_str().unwrap())), CHIPS);
    for (name, built_in) in CHIPS.iter().zip(listed) {
        let own = sandbox.write("own.toml", part(name)).wtasm("chips own.toml --message-format json");
        assert_eq!(own.succeeds().records("chip"), [built_in]);
    }
}

#[test]
fn a_faulty_description_has_all_its_faults_named() {
    let sandbox = Sandbox::new();
    sandbox.write("own.toml", part("wt6014")).edit("own.toml", "last = 0xFFFF", "last = 0xFFF0");
    sandbox.edit("own.toml", "DA1_7 DA1_6 ", "").edit("own.toml", "address = 0x02", "address = 0x90");
    let errors = sandbox.wtasm("chips own.toml --message-format json").exits(1).records("diagnostic");
    assert_eq!(
        errors.iter().filter(|error| error["code"] == "chip-invalid" && error["line"].is_u64()).count(),
        3
    );
    sandbox.wtasm("chips wt6061").fails_with("chip-unknown").says("did you mean `wt6016`?");
}

#[test]
fn another_family_member_needs_only_a_description() {
    let sandbox = Sandbox::new();
    sandbox
        .write("part.toml", part("wt6016").replace("\"wt6016\"", "\"wt60p1\"").replace("0xC000", "0xE000"));
    sandbox.wtasm("new demo --chip part.toml").succeeds();
    sandbox.wtasm("build demo").succeeds().says("for the WT60P1").says("reset $E000");
    assert_eq!(sandbox.read("demo/build/demo.bin").len(), 8192);
    sandbox.wtasm("check demo/build/demo.elf").fails_with("chip-missing");
    sandbox.wtasm("check demo/build/demo.elf --chip part.toml").succeeds();
}

#[test]
fn the_include_files_are_fresh_and_give_ca65_the_same_symbols() {
    for chip in CHIPS {
        let sandbox = Sandbox::new();
        let include = sandbox.wtasm(&format!("chips {chip} --include-file")).succeeds().stdout.clone();
        assert_fresh(&format!("include/{chip}.inc"), &include);

        let mut source =
            String::from(".word CHIP::STACK_TOP, CHIP::ROM_START, CHIP::RAM_SIZE, CHIP::HAS_I2C\n");
        for register in registers(chip) {
            let name = register["name"].as_str().unwrap();
            let bits = register["bits"].as_array().unwrap().iter().map(|bit| bit.as_str().unwrap());
            source.extend(
                bits.filter(|bit| !"01-".contains(bit)).map(|bit| format!(".byte {name}, {name}::{bit}\n")),
            );
        }
        sandbox.write("bare.s", &source).write("main.s", format!(".include \"{chip}.inc\"\n{source}"));
        sandbox.wtasm(&format!("build bare.s --chip {chip} --no-check -o predefined.bin")).succeeds();
        sandbox.wtasm(&format!("build main.s --chip {chip} --no-check -o included.bin")).succeeds();
        assert!(sandbox.read("predefined.bin") == sandbox.read("included.bin"));
        if has_peer("ca65") {
            sandbox.write(&format!("{chip}.inc"), include).tool("ca65", "main.s").succeeds();
            sandbox.tool("ld65", "-t none main.o -o peer.bin").succeeds();
            let theirs = sandbox.read("peer.bin");
            assert!(theirs.len() > 400 && sandbox.read("predefined.bin").starts_with(&theirs));
        }
    }
}

#[test]
fn the_manual_lists_every_register() {
    let [small, large] = CHIPS.map(registers);
    let same = |one: &Value, other: &Value| {
        ["name", "readable", "bits", "reset"].iter().all(|key| one[key] == other[key])
    };
    let mut all: Vec<_> =
        small.iter().chain(large.iter().filter(|it| !small.iter().any(|other| same(it, other)))).collect();
    all.sort_by_key(|register| (register["address"].as_u64(), register["readable"] == false));
    let row = |register: &Value| {
        let has = |chip: &[Value]| chip.iter().any(|other| same(register, other));
        let bits: Vec<_> =
            register["bits"].as_array().unwrap().iter().map(|bit| bit.as_str().unwrap()).collect();
        let is_numbered = bits
            .iter()
            .zip((0..8).rev())
            .all(|(bit, number)| bit.len() > 1 && bit.ends_with(&number.to_string()));
        vec![
            format!("${:02X}", register["address"].as_u64().unwrap()),
            format!("`{}`", register["name"].as_str().unwrap()),
            [("readable", "R"), ("writable", "W")]
                .iter()
                .filter(|(key, _)| register[key] == true)
                .map(|it| it.1)
                .collect(),
            match (has(&small), has(&large)) {
                (true, true) => "both".into(),
                (true, false) => "WT6014".into(),
                _ => "WT6016".into(),
            },
            register["reset"].as_u64().map_or("-".into(), |value| format!("${value:02X}")),
            if is_numbered { format!("{} to {}", bits[0], bits[7]) } else { bits.join(" ") },
            register["description"].as_str().unwrap().into(),
        ]
    };
    Page::open("hardware.md")
        .assert_table("| Address | Register", &all.into_iter().map(row).collect::<Vec<_>>());
}
