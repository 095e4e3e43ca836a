//! Turns `parts/*.toml` into Rust, so that no run spends its start-up on parsing them.

use std::path::Path;
use std::{env, fs};

use toml::{Table, Value};

const PARTS: [&str; 2] = ["wt6014", "wt6016"];

fn main() {
    println!("cargo::rerun-if-changed=parts");
    let entries = PARTS.map(|name| {
        let part: Table = fs::read_to_string(format!("parts/{name}.toml")).unwrap().parse().unwrap();
        format!("({name:?}, || {}),\n", chip(&part))
    });
    fs::write(
        Path::new(&env::var_os("OUT_DIR").unwrap()).join("parts.rs"),
        format!("&[{}]", entries.concat()),
    )
    .unwrap();
}

fn chip(part: &Table) -> String {
    let (memory, timing) = (&part["memory"], &part["timing"]);
    let range = |key: &str| {
        format!(
            "AddressRange {{ first: Address({}), last: Address({}) }}",
            memory[key]["first"], memory[key]["last"]
        )
    };
    let mirrors = memory.get("page_1_mirrors_page_0").unwrap_or(&Value::Boolean(false));
    let periods = ["watchdog", "timer_tick", "h_gate", "v_count", "pwm_period"]
        .map(|key| format!("{key}: Cycles({}),", timing[key]));
    let optional_periods = ["adc_sample", "i2c_fast_bit", "i2c_slow_bit"]
        .map(|key| format!("{key}: {},", optional(timing.get(key), |period| format!("Cycles({period})"))));
    let vectors = ["int0", "reset", "int1"].map(|key| format!("Address({}),", part["vectors"][key]));
    let mut registers: Vec<_> = part["register"].as_array().unwrap().iter().collect();
    registers.sort_by_key(|entry| (entry["address"].as_integer(), entry["access"].as_str() == Some("write")));
    format!(
        "Chip {{ name: {}, description: {}, clock_hz: {}, \
         memory: Memory {{ ram: {}, rom: {}, page_1_mirrors_page_0: {mirrors} }}, \
         timing: Timing {{ {}{} }}, vectors: [{}], registers: registers(&[{}]) }}",
        text(&part["name"]) + ".into()",
        text(&part["description"]) + ".into()",
        part["clock_hz"],
        range("ram"),
        range("rom"),
        periods.concat(),
        optional_periods.concat(),
        vectors.concat(),
        registers.into_iter().map(register).collect::<String>(),
    )
}

fn register(entry: &Value) -> String {
    format!(
        "({}, Address({}), Access::{}, {}, {}, {}, {}),\n",
        text(&entry["name"]),
        entry["address"],
        variant(&entry["access"]),
        optional(entry.get("role"), |role| format!("Role::{}", variant(role))),
        optional(entry.get("reset"), Value::to_string),
        text(&entry["description"]),
        text(&entry["bits"]),
    )
}

fn text(value: &Value) -> String {
    format!("{:?}", value.as_str().unwrap())
}

/// `ReadWrite` for `read-write`.
fn variant(value: &Value) -> String {
    value.as_str().unwrap().split('-').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}

fn optional(value: Option<&Value>, spell: impl Fn(&Value) -> String) -> String {
    value.map_or("None".into(), |value| format!("Some({})", spell(value)))
}
