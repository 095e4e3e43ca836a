//! Seeded mutations of sources, configurations, chip descriptions and objects. Any verdict will do, but no panic.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use fastrand::Rng;
use wtasm_chip::Chip;
use wtasm_diag::{Diagnostic, Format, MemoryFiles, Renderer, Sources};
use wtasm_link::{Config, Input, Target};
use wtasm_obj::Object;
use wtasm_obj::elf::{self, Contents};

use crate::assembler::cases::{self, Case};
use crate::support::fuzz_cases;

const CONFIG: &str = include_str!("../assembler/link.cfg");
const EXTREMES: [&str; 10] =
    ["0", "1", "-1", "255", "256", "$FFFF", "$10000", "$FFFFFFFF", "$7FFFFFFF*$7FFFFFFF", "é"];

fn words(text: &str) -> Vec<&str> {
    text.split_inclusive(|c: char| !c.is_alphanumeric() && !"_.$@".contains(c)).collect()
}

fn mutate_text(text: &str, pool: &[&str], rng: &mut Rng) -> String {
    let mut pieces: Vec<String> = if rng.bool() { words(text) } else { text.split_inclusive('\n').collect() }
        .into_iter()
        .map(String::from)
        .collect();
    pieces.push(String::new());
    for _ in 0..rng.usize(1..4) {
        let (at, other) = (rng.usize(..pieces.len()), rng.usize(..pieces.len()));
        let ending = pieces[at].chars().last().unwrap_or(' ');
        match rng.usize(..6) {
            0 => pieces[at].clear(),
            1 => pieces.swap(at, other),
            2 => pieces.insert(at, pieces[other].clone()),
            3 => pieces[at] = format!("{}{ending}", EXTREMES[rng.usize(..EXTREMES.len())]),
            _ => pieces.insert(at, pool[rng.usize(..pool.len())].into()),
        }
    }
    pieces.concat()
}

/// One run of the toolchain, in which every result is also rendered.
struct Trial<'a> {
    sources: Sources,
    chip: Option<&'a Chip>,
    optimize: bool,
}

impl Trial<'_> {
    fn show(&self, diagnostics: &[Diagnostic]) {
        for (diagnostic, format) in diagnostics.iter().zip([Format::Human, Format::Json, Format::Github]) {
            assert!(
                diagnostic.help.is_some()
                    && !Renderer::new(format, false).render(diagnostic, &self.sources).is_empty()
            );
        }
    }

    fn assemble(&mut self, files: &[(String, String)]) -> Option<Vec<Object>> {
        let mut disk = MemoryFiles::default();
        files.iter().for_each(|(name, text)| disk.insert(name, text.as_str()));
        let mut options = wtasm_asm::Options::default();
        (options.chip, options.optimize, options.listing) = (self.chip, self.optimize, true);
        let modules = files.iter().filter(|(name, _)| name.ends_with(".s")).map(|(name, text)| {
            let outcome = wtasm_asm::assemble(
                self.sources.add(name, text.as_str()),
                &options,
                &disk,
                &mut self.sources,
            );
            self.show(&outcome.diagnostics);
            assert!(outcome.value.is_some() || !outcome.diagnostics.is_empty());
            let assembly = outcome.value?;
            assembly.listing.render(&self.sources, &|_, _| None);
            Some(assembly.object)
        });
        modules.collect()
    }

    /// Gives the program as a file.
    fn link(&mut self, objects: Vec<Object>, config: &str) -> Option<Vec<u8>> {
        let file = self.sources.add("link.cfg", config);
        let config = Config::parse(&self.sources, file, None);
        self.show(&config.diagnostics);
        let config = config.value?;
        let inputs = objects.into_iter().map(|object| Input::Object(Box::new(object))).collect();
        let target = self.chip.map_or(Target::Config(&config), Target::Chip);
        let outcome = wtasm_link::link(inputs, target, &wtasm_link::Options::default());
        self.show(&outcome.diagnostics);
        assert!(outcome.value.is_some() || !outcome.diagnostics.is_empty());
        let linked = outcome.value?;
        linked.map(&self.sources);
        Some(elf::write_program(&linked.program, &self.sources))
    }

    fn read(&mut self, bytes: &[u8]) -> Result<Contents, Diagnostic> {
        elf::read(Path::new("file"), bytes, &mut self.sources)
    }
}

fn config_of(files: &[(String, String)]) -> &str {
    files.iter().find(|(name, _)| name == "link.cfg").map_or(CONFIG, |(_, text)| text)
}

/// `trial` says whether it got all the way, which enough of them must.
fn fuzz(quick: u64, trial: impl Fn(&Case, Trial<'_>, &mut Rng) -> bool) {
    let (cases, chips) = (cases::all(), Vec::from_iter(Chip::all_built_in()));
    let mut finished = 0;
    for seed in 0..fuzz_cases(quick) {
        let mut rng = Rng::with_seed(seed);
        let case = &cases[rng.usize(..cases.len())];
        let chip = (case.flags.contains("--chip") || rng.usize(..4) == 0).then(|| &chips[rng.usize(..2)]);
        let start = Trial { sources: Sources::new(), chip, optimize: rng.bool() };
        let result = catch_unwind(AssertUnwindSafe(|| trial(case, start, &mut rng)));
        finished += u64::from(result.unwrap_or_else(|_| panic!("seed {seed}, from `{}`", case.name)));
    }
    assert!(finished > fuzz_cases(quick) / 50, "only {finished} got past the parser");
}

#[test]
fn sources_and_configurations() {
    let all: String =
        cases::all().iter().flat_map(|case| &case.files).map(|(_, text)| text.as_str()).collect();
    let pool = [words(&all), all.split_inclusive('\n').collect()].concat();
    fuzz(3000, |case, mut trial, rng| {
        let mut files = case.files.clone();
        let (_, text) = &mut files[rng.usize(..case.files.len())];
        *text = mutate_text(text, &pool, rng);
        let Some(objects) = trial.assemble(&files) else { return false };
        // Whatever we write, we read.
        for object in &objects {
            trial.read(&elf::write_object(object, &trial.sources)).unwrap();
        }
        trial
            .link(objects, config_of(&files))
            .is_some_and(|program| trial.read(&program).map(|_| true).unwrap())
    });
}

/// Changes a few bytes, and mends the record's CRC so that the change gets past it.
fn mutate_file(mut bytes: Vec<u8>, rng: &mut Rng) -> Vec<u8> {
    let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
    let mut sections = (word(32)..bytes.len()).step_by(40).rev();
    let record = sections.find(|&header| (word(header + 4), word(header + 8)) == (1, 0)).unwrap();
    let record = word(record + 16)..word(record + 16) + word(record + 20);
    for _ in 0..rng.usize(1..3) {
        let at = if rng.bool() { rng.usize(record.clone()) } else { rng.usize(..bytes.len()) };
        bytes[at] = [0, 1, 0x7F, 0xFF, rng.u8(..), bytes[at].wrapping_add(1), bytes[at].wrapping_sub(1)]
            [rng.usize(..7)];
    }
    let crc = crc32fast::hash(&bytes[record.start + 6..record.end]);
    bytes[record.start + 2..][..4].copy_from_slice(&crc.to_le_bytes());
    bytes
}

#[test]
fn objects_and_archives() {
    fuzz(3000, |case, mut trial, rng| {
        let Some(mut objects) = trial.assemble(&case.files) else { return false };
        let mut file = mutate_file(elf::write_object(&objects.remove(0), &trial.sources), rng);
        if rng.usize(..4) == 0 {
            let mut header = format!("!<arch>\n{:48}{:<10}`\n", "main.o/", file.len()).into_bytes();
            header[rng.usize(8..68)] = b"0 9/#"[rng.usize(..5)];
            file = [header, file].concat();
        }
        match trial.read(&file) {
            Ok(Contents::Object(object)) => objects.insert(0, *object),
            Ok(Contents::Archive(members)) => objects.extend(members),
            _ => return false,
        }
        trial.link(objects, config_of(&case.files)).is_some()
    });
}

#[test]
fn programs() {
    fuzz(500, |case, mut trial, rng| {
        let program =
            trial.assemble(&case.files).and_then(|objects| trial.link(objects, config_of(&case.files)));
        let Some(Ok(Contents::Program(program))) = program.map(|file| trial.read(&mutate_file(file, rng)))
        else {
            return false;
        };
        let Some(chip) = trial.chip else { return true };
        trial.show(&wtasm_emu_check::analysis::analyze(chip, &program.rom(chip), Some(&program)).diagnostics);
        true
    });
}

#[test]
fn chip_descriptions() {
    let text = include_str!("../../chip/parts/wt6014.toml");
    let pool = words(text);
    fuzz(300, |case, mut trial, rng| {
        let file = trial.sources.add("chip.toml", mutate_text(text, &pool, rng));
        let outcome = Chip::parse(&trial.sources, file);
        trial.show(&outcome.diagnostics);
        let Some(chip) = outcome.value else { return false };
        let mut trial = Trial { chip: Some(&chip), ..trial };
        trial.assemble(&case.files).map(|objects| trial.link(objects, CONFIG));
        !chip.include_file().is_empty()
    });
}
