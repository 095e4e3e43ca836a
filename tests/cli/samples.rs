//! The complete monitor firmwares in `samples/`, and what the manual says of them.

mod tutorial;

use std::fs;

use serde_json::Value;

use crate::manual::Page;
use crate::support::{Sandbox, WTASM, files_under, has_peer, repository};

const SAMPLES: [&str; 3] = ["wt8043", "crt14", "crt17"];

fn sample(name: &str) -> Sandbox {
    Sandbox::copy_of(&format!("samples/{name}"))
}

fn summary(project: &Sandbox, flags: &str) -> Value {
    let run = project.wtasm(&format!("build --deny warnings --message-format json {flags}"));
    run.succeeds().records("summary").remove(0)
}

fn passes_its_scenarios(name: &str) {
    sample(name).wtasm("test --deny warnings --int0 both --min-coverage 90").succeeds().says(" 0 failed");
}

#[test]
fn wt8043_passes_its_scenarios() {
    passes_its_scenarios("wt8043");
}

#[test]
fn crt14_passes_its_scenarios() {
    passes_its_scenarios("crt14");
}

#[test]
fn crt17_passes_its_scenarios() {
    passes_its_scenarios("crt17");
}

#[test]
fn the_power_cut_scenario_catches_a_save_into_the_slot_in_use() {
    let project = sample("crt17");
    project.edit("src/store.s", "inc selector", "");
    let run = project.run(WTASM, &["test", "--int0", "masked", "--filter", "a power cut"]);
    run.fails_with("scenario-failed");
}

#[test]
fn crt17_keeps_a_pwm_in_range_whatever_its_preset() {
    let project = sample("crt17");
    project.edit("assets/modes.toml", "h_size = 168, v_size = 115", "h_size = 250, v_size = 10");
    let steps = "steps = [
        { wait = '400ms' },
        { ddc_ci = 'set', code = 0x22, value = 56 }, { expect.pwm.h_size = 255 },
        { ddc_ci = 'set', code = 0x32, value = 40 }, { expect.pwm.v_size = 1 },
        { ddc_ci = 'set', code = 0x32, value = 0 }, { expect.pwm.v_size = 1 },
    ]";
    project.write("tests/limits.toml", steps).wtasm("test tests/limits.toml").succeeds();
}

#[test]
fn every_mode_of_a_table_is_in_a_scenario() {
    for name in SAMPLES {
        let project = sample(name);
        let table: toml::Table = project.text("assets/modes.toml").parse().unwrap();
        let scenarios = project.text("tests/modes.toml");
        for mode in table["mode"].as_array().unwrap() {
            assert!(scenarios.contains(&format!("{{ mode = {}, h_size", mode["name"])), "{name}: {mode}");
        }
    }
}

#[test]
fn crt17_has_every_mode_of_the_wt8043() {
    let project = sample("crt17");
    let modes = project.wtasm("modes list --wt8043 --message-format json").succeeds().records("mode");
    assert_eq!(modes.len(), 19);
    for mode in modes {
        assert!(project.text("assets/modes.toml").contains(&format!("name = {}", mode["name"])), "{mode}");
    }
}

#[test]
fn no_sample_or_driver_relaxes_a_rule() {
    let folders = SAMPLES.map(|name| format!("samples/{name}")).into_iter().chain(["include".into()]);
    for file in folders.flat_map(|folder| files_under(&repository().join(folder))) {
        let text = fs::read_to_string(&file).unwrap_or_default();
        assert!(!text.contains("wtasm: allow") && !text.contains("[rules]"), "{}", file.display());
    }
}

#[test]
fn each_has_a_stack_bound_and_the_sizes_that_the_manual_gives() {
    let row = |name: &str| {
        let project = sample(name);
        let used = |summary: &Value| ["rom", "ram"].map(|memory| summary[memory]["used"].as_i64().unwrap());
        let full = summary(&project, "");
        let stack = full["stack"]["bound"].as_i64().unwrap();
        let ([rom, ram], [plain_rom, plain_ram]) = (used(&full), used(&summary(&project, "--no-optimize")));
        project.write("wtasm.toml", project.text("wtasm.toml").replace("compress = true", ""));
        let [uncompressed_rom, _] = used(&summary(&project, "--no-check"));
        let figures = [rom, ram, stack, plain_rom - rom, plain_ram - ram, uncompressed_rom - rom];
        [name.to_owned()].into_iter().chain(figures.map(|figure| figure.to_string())).collect()
    };
    Page::open("samples.md").assert_table("| Sample | ROM |", &SAMPLES.map(row));
}

#[test]
fn ca65_and_ld65_make_the_same_crt17() {
    if !has_peer("ca65") {
        return;
    }
    let (project, page) = (sample("crt17"), Page::open("samples.md"));
    project.write("crt17.cfg", page.file("crt17.cfg"));
    let commands = page.fences().find(|fence| fence.body.contains("ld65")).unwrap().body;
    let include = repository().join("include");
    let script = format!("wtasm() {{ \"$0\" \"$@\"; }}\n{}", commands.replace("../../include", "\"$1\""));
    let run = project.run("sh", &["-ec", &script, WTASM, include.to_str().unwrap()]);
    assert_eq!(run.succeeds().stderr, "", "neither assembler warns");
    assert_eq!(project.read("ca65.bin"), project.read("build/crt17.bin"));
}

#[test]
fn edid_decode_passes_the_edid_in_each_rom() {
    if !has_peer("edid-decode") {
        return;
    }
    for name in SAMPLES {
        let project = sample(name);
        project.wtasm("build --no-check").succeeds();
        project.wtasm(&format!("edid extract build/{name}.bin -o edid.bin")).succeeds();
        project.tool("edid-decode", "--check edid.bin").succeeds().says("EDID conformity: PASS");
    }
}

#[test]
fn the_manuals_screenshot_is_the_one_that_crt17_is_tested_against() {
    let read = |path| fs::read(repository().join(path)).unwrap();
    assert!(read("docs/images/crt17-menu.png") == read("samples/crt17/tests/menu.png"));
}
