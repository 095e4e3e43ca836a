//! Reads a scenario file, and unrolls its `each` and `repeat` into plain lists of steps.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use wtasm_chip::Cycles;
use wtasm_diag::{Diagnostic, FileId, FileProvider, Outcome, parse_toml, unreadable};

use super::Scenario;
use super::cases::{Allowance, Bindings};
use super::condition::Screenshot;
use super::step::Step;
use crate::codes;
use crate::emulator::Bench;
use crate::emulator::node::{Item, Node, Result};
use crate::emulator::time::{LONGEST_RUN_SECONDS, too_long};

const MOST_REPEATS: i64 = 100_000;

pub(super) struct Reader<'a> {
    pub bench: &'a Bench<'a>,
    file: FileId,
    files: &'a dyn FileProvider,
    pictures: BTreeMap<PathBuf, Option<Arc<[u8]>>>,
    allowance: Allowance,
    errors: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    pub fn new(file: FileId, bench: &'a Bench<'a>, files: &'a dyn FileProvider) -> Self {
        Self {
            bench,
            file,
            files,
            pictures: BTreeMap::new(),
            allowance: Allowance::new(),
            errors: Vec::new(),
        }
    }

    pub fn read(mut self) -> Outcome<Vec<Scenario>> {
        let scenarios = parse_toml::<Node>(self.bench.sources, self.file)
            .and_then(|root| self.read_root(Item { node: &root, file: self.file }));
        let scenarios = scenarios.map_err(|error| self.note(error)).unwrap_or_default();
        Outcome::new(scenarios, self.errors)
    }

    /// A missing file is no error yet: the run can make it.
    pub fn screenshot(&mut self, name: Item<'_>) -> Result<Screenshot> {
        if !name.text()?.to_lowercase().ends_with(".png") {
            return Err(name.is_not("the name of a .png file"));
        }
        let path = self.bench.sources.file(self.file).path().with_file_name(name.text()?.replace('\\', "/"));
        if !self.pictures.contains_key(&path) {
            let png = match self.files.read(&path) {
                Ok(bytes) => Some(bytes.into()),
                Err(error) if error.kind() == io::ErrorKind::NotFound => None,
                Err(error) => return Err(unreadable(&path, &error).at(name.location())),
            };
            self.pictures.insert(path.clone(), png);
        }
        Ok(Screenshot { png: self.pictures[&path].clone(), path })
    }

    fn read_root(&mut self, root: Item<'_>) -> Result<Vec<Scenario>> {
        let Some(list) = root.get("scenario") else {
            root.table(&["scenario", "setup", "name", "each", "steps"])?;
            if root.get("steps").is_none() {
                return Err(Diagnostic::new(codes::SCENARIO_EMPTY, "this file has no scenario")
                    .at(self.file)
                    .help("add `steps = [...]`, or move the file out of `tests`"));
            }
            return self.read_scenario(root, root.get("setup"), None);
        };
        root.table(&["scenario", "setup"])?;
        let mut scenarios = Vec::new();
        for (index, table) in list.some_items()?.enumerate() {
            let table = table.table(&["name", "each", "steps"]);
            match table.and_then(|table| self.read_scenario(table, root.get("setup"), Some(index + 1))) {
                Ok(cases) => scenarios.extend(cases),
                Err(error) => self.note(error),
            }
        }
        Ok(scenarios)
    }

    /// The cases of a scenario, up to the first that has an error: the others would repeat it.
    fn read_scenario(
        &mut self,
        table: Item<'_>,
        setup: Option<Item<'_>>,
        number: Option<usize>,
    ) -> Result<Vec<Scenario>> {
        let stem =
            self.bench.sources.file(self.file).path().file_stem().unwrap_or_default().to_string_lossy();
        let unnamed = || number.map_or(stem.to_string(), |number| format!("{stem} {number}"));
        let name = table.optional("name", Item::text)?.map_or_else(unnamed, str::to_owned);
        let list = table.require("steps")?;
        let location = table.get("name").unwrap_or(list).location();
        let mut scenarios = Vec::new();
        for bindings in Bindings::default().cases(table.get("each"), self.bench.chip, &mut self.allowance)? {
            self.allowance.spend(name.len(), list)?;
            let mut steps = Vec::new();
            let setup_is_sound = setup.is_none_or(|setup| self.read_steps(setup, &bindings, &mut steps));
            let own = steps.len();
            if !(self.read_steps(list, &bindings, &mut steps) && setup_is_sound) {
                break;
            }
            if !steps[own..].iter().any(Step::expects_something) {
                return Err(Diagnostic::new(codes::SCENARIO_EMPTY, format!("`{name}` expects nothing"))
                    .at(location)
                    .help("add a step such as `{ expect.pwm.DA0 = 128, within = \"1s\" }`"));
            }
            let time = steps.iter().fold(Cycles(0), |time, step| time + step.least_time());
            if time > self.bench.chip.cycles(LONGEST_RUN_SECONDS) {
                return Err(too_long().at(location));
            }
            scenarios.push(Scenario { name: name.clone(), case: bindings.label(), location, steps });
        }
        Ok(scenarios)
    }

    /// Says whether all were sound.
    fn read_steps(&mut self, list: Item<'_>, bindings: &Bindings, steps: &mut Vec<Step>) -> bool {
        let mut is_sound = true;
        for item in list.items() {
            let read = if ["steps", "each", "repeat"].iter().any(|key| item.get(key).is_some()) {
                self.read_loop(item, bindings, steps)
            } else {
                self.read_step(item, bindings).map(|step| steps.push(step)).map(|()| true)
            };
            is_sound &= read.map_err(|error| self.note(error)).unwrap_or(false);
        }
        is_sound
    }

    fn read_step(&mut self, item: Item<'_>, bindings: &Bindings) -> Result<Step> {
        let node = bindings.fill_in(item, &mut self.allowance)?;
        let case = bindings.inner_label();
        self.allowance.spend(case.as_ref().map_or(0, String::len), item)?;
        Step::read(Item { node: &node, ..item }, case, self)
    }

    fn read_loop(&mut self, item: Item<'_>, outer: &Bindings, steps: &mut Vec<Step>) -> Result<bool> {
        let body = item.table(&["steps", "each", "repeat"])?.require("steps")?;
        let count = item.optional("repeat", |count| {
            Item { node: &outer.fill_in(count, &mut self.allowance)?, ..count }.integer(0..=MOST_REPEATS)
        })?;
        let cases = outer.nested().cases(item.get("each"), self.bench.chip, &mut self.allowance)?;
        for bindings in (0..count.unwrap_or(1)).flat_map(|_| &cases) {
            self.allowance.spend(1, item)?;
            if !self.read_steps(body, bindings, steps) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Once the allowance is used up every step fails, which needs saying only once.
    fn note(&mut self, error: Diagnostic) {
        const MOST_ERRORS: usize = 100;
        let is_limit = |error: &Diagnostic| error.code == wtasm_diag::codes::LIMIT_EXCEEDED;
        let repeats = |known: &Diagnostic| *known == error || is_limit(known) && is_limit(&error);
        if self.errors.len() < MOST_ERRORS && !self.errors.iter().any(repeats) {
            self.errors.push(error);
        }
    }
}
