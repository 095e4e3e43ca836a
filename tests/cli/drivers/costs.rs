//! Measures what `docs/drivers.md` claims: sizes, cycles and the registers that are kept.

use std::fs;

use toml::{Table, Value};

use super::project;
use crate::manual::Page;
use crate::support::{Sandbox, repository};

const CHIPS: [&str; 2] = ["wt6014", "wt6016"];

/// A section of the page.
pub struct Driver<'a> {
    pub file: &'a str,
    text: &'a str,
    routines: Vec<Routine<'a>>,
}

/// A row of a section's table.
struct Routine<'a> {
    name: &'a str,
    clobbers: &'a str,
    cycles: &'a str,
}

pub fn drivers(page: &Page) -> Vec<Driver<'_>> {
    fn routine(row: &str) -> Option<Routine<'_>> {
        let [name, _, clobbers, cycles] = row.split(" | ").collect::<Vec<_>>()[..] else { return None };
        Some(Routine { name: name.strip_prefix("| `")?.strip_suffix('`')?, clobbers, cycles })
    }
    let sections = page.text.split("\n## `").skip(1).map(|section| section.split_once('`').unwrap());
    sections
        .map(|(file, text)| Driver { file, text, routines: text.lines().filter_map(routine).collect() })
        .collect()
}

/// The figure for a chip at the start of "46", "1,500 / 2,100" or "610 for 60 Hz".
fn figure(text: &str, chip: usize) -> i64 {
    let text = text.split(" / ").nth(chip).unwrap_or(text);
    text.split(' ').next().unwrap().replace(',', "").parse().unwrap()
}

/// A documented figure is an upper bound, and less than a tenth too high.
fn is_near(figure: i64) -> Value {
    Table::from_iter([("min".into(), (figure * 9 / 10).into()), ("max".into(), figure.into())]).into()
}

impl Driver<'_> {
    /// The cycles that the section's prose gives, for its macro or its handler.
    fn cycles(&self, chip: usize) -> i64 {
        let before = self.text.split_once(" cycles.").unwrap().0;
        figure(before.rsplit_once(char::is_alphabetic).unwrap().1.trim(), chip)
    }

    fn handler(&self) -> Option<&str> {
        self.text.trim_start().strip_prefix('`')?.split('`').next().filter(|name| name.ends_with("_handler"))
    }
}

impl Routine<'_> {
    fn scenario(&self, cases: &Value, chip: usize) -> Value {
        let mut steps = cases[self.name].clone();
        let call = steps.as_array_mut().unwrap().last_mut().unwrap().as_table_mut().unwrap();
        let mut expect = Table::from_iter([("cycles".into(), is_near(figure(self.cycles, chip)))]);
        for (register, filler) in [("a", 0xA1), ("x", 0xB2), ("y", 0xC3)] {
            let value = call.entry(register).or_insert(filler.into());
            if !self.clobbers.to_lowercase().contains(register) {
                expect.insert(register.into(), value.clone());
            }
        }
        call.insert("expect".into(), expect.into());
        Table::from_iter([("name".into(), self.name.into()), ("steps".into(), steps)]).into()
    }
}

#[test]
fn each_routine_takes_its_cycles_and_keeps_its_registers() {
    let page = Page::open("drivers.md");
    let drivers = drivers(&page);
    let mut costs: Table =
        fs::read_to_string(repository().join("tests/drivers/costs.toml")).unwrap().parse().unwrap();
    let cases = costs.remove("cases").unwrap();
    let routines = Vec::from_iter(drivers.iter().flat_map(|driver| &driver.routines));
    assert_eq!(routines.len(), cases.as_table().unwrap().len());
    for (number, chip) in CHIPS.into_iter().enumerate() {
        let scenarios = Vec::from_iter(routines.iter().map(|routine| routine.scenario(&cases, number)));
        costs.insert("scenario".into(), scenarios.into());
        let startup = is_near(drivers[0].cycles(number));
        let project = project("defaults");
        project.write("tests/cost_of_calls.toml", costs.to_string());
        project.write(
            "tests/cost_of_startup.toml",
            format!("steps = [{{ reach = 'sync_init' }}, {{ expect.cycles = {startup} }}]"),
        );
        let run = project.wtasm(&format!("test --chip {chip} --int0 masked --filter cost_of"));
        run.succeeds().says(&format!("{} passed", routines.len() + 1));
    }
}

#[test]
fn each_handler_is_proven_to_take_its_cycles() {
    let page = Page::open("drivers.md");
    let cases = [
        ("timer.inc", "defaults", "int1"),
        ("ddc.inc", "configured", "int0"),
        ("ddc_ci.inc", "defaults", "int0"),
    ];
    for (file, name, vector) in cases {
        let claimed = drivers(&page).iter().find(|driver| driver.file == file).unwrap().cycles(0);
        let summaries = project(name).wtasm("check --message-format json").succeeds().records("summary");
        let proven = summaries[0]["handlers"][vector]["cycles"].as_i64().unwrap();
        assert!((claimed * 9 / 10..=claimed).contains(&proven), "{file}: {proven}");
    }
}

/// A firmware that calls nothing, and keeps the generated tables and the DDC/CI hooks.
struct Idle {
    project: Sandbox,
    manifest: Table,
}

impl Idle {
    const MAIN: &str =
        ".code\nreset: jmp reset\nignore: rti\n.segment \"VECTORS\"\n.addr ignore, reset, ignore\n";

    fn new(chip: &str) -> Self {
        let project = project("defaults");
        let manifest = project.text("wtasm.toml").parse().unwrap();
        let mut idle = Self { project, manifest };
        idle.manifest["chip"] = chip.into();
        idle.manifest["keep"] = Value::Array(Vec::new());
        idle.keep(
            "edid osd_text mode_h_min mode_h_max mode_v_min mode_v_max mode_polarity mode_polarity_mask"
                .split(' '),
        );
        idle.project.write("src/features.s", "").write("src/main.s", Self::MAIN);
        idle
    }

    fn keep<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        self.manifest["keep"].as_array_mut().unwrap().extend(names.map(Value::from));
    }

    /// Of ROM and RAM.
    fn size(&self) -> [i64; 2] {
        self.project.write("wtasm.toml", self.manifest.to_string());
        let summaries =
            self.project.wtasm("build --no-check --message-format json").succeeds().records("summary");
        ["rom", "ram"].map(|memory| summaries[0][memory]["used"].as_i64().unwrap())
    }
}

/// What each driver adds as its routines are put to use, in the order of the page.
fn sizes(drivers: &[Driver<'_>], chip: &str) -> Vec<[i64; 2]> {
    let mut idle = Idle::new(chip);
    let mut size = idle.size();
    let mut source =
        String::from_iter(drivers.iter().map(|driver| format!(".include \"{}\"\n", driver.file)));
    source += Idle::MAIN;
    for hook in ["on_get", "on_set", "on_save", "capabilities"] {
        source += &format!("ddc_ci_{hook} = ignore\n");
    }
    idle.project.write("src/main.s", &source);
    assert_eq!(idle.size(), size, "drivers that are not called cost nothing");

    idle.project.edit("src/main.s", "reset: ", "reset: startup\n");
    let growth = |driver: &Driver<'_>| {
        idle.keep(driver.routines.iter().map(|routine| routine.name).chain(driver.handler()));
        let before = std::mem::replace(&mut size, idle.size());
        [size[0] - before[0], size[1] - before[1]]
    };
    drivers.iter().map(growth).collect()
}

#[test]
fn a_driver_costs_nothing_until_it_is_called_and_then_its_size() {
    let page = Page::open("drivers.md");
    let drivers = drivers(&page);
    let [small, large] = CHIPS.map(|chip| sizes(&drivers, chip));
    let rows = drivers.iter().zip(small.iter().zip(&large)).map(|(driver, (small, large))| {
        let figures = [small[0], large[0], small[1], large[1]].map(|bytes| bytes.to_string());
        [format!("`{}`", driver.file)].into_iter().chain(figures).collect()
    });
    page.assert_table("| Driver | ROM", &Vec::from_iter(rows));
}
