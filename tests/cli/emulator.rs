//! End-to-end tests of `wtasm run` and `wtasm test`, on the firmware in tests/emulator.

mod fuzz;
mod rules;
mod run;
mod scenarios;
mod sigrok;

use std::fs;

use crate::support::Sandbox;

const CHIPS: [&str; 2] = ["wt6014", "wt6016"];

/// The test firmware as a project for one chip, with that chip's own scenarios among the others.
fn project(chip: &str) -> Sandbox {
    let sandbox = Sandbox::copy_of("tests/emulator/firmware");
    let wiring = match chip {
        "wt6014" => "i2c = { scl = \"PC6\", sda = \"PC7\" }\n",
        _ => "keys.UP = { adc = \"AD0\", level = 4 }\nkeys.DOWN = { adc = \"AD0\", level = 9 }\n",
    };
    sandbox.write("wtasm.toml", format!("chip = \"{chip}\"\n{}{wiring}", sandbox.text("wtasm.toml")));
    for file in fs::read_dir(sandbox.path(chip)).unwrap().flatten() {
        fs::rename(file.path(), sandbox.path("tests").join(file.file_name())).unwrap();
    }
    sandbox
}

/// The same, but it serves its EDID and greets on the OSD by itself.
fn demo(chip: &str) -> Sandbox {
    let sandbox = project(chip);
    sandbox.write("main.s", format!("DEMO = 1\n{}", sandbox.text("main.s")));
    sandbox
}

#[test]
fn the_wt6014_follows_its_datasheet() {
    project("wt6014").wtasm("test --int0 both --deny warnings").succeeds();
}

#[test]
fn the_wt6016_follows_its_datasheet() {
    project("wt6016").wtasm("test --int0 both --deny warnings").succeeds();
}
