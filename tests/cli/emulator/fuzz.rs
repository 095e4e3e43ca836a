//! Mutated scenarios and wiring get an error with a place, or run. `WTASM_FUZZ_CASES` sets how many are tried.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use wtasm_chip::Chip;
use wtasm_chip::wt6804::Font;
use wtasm_diag::{Diagnostic, Format, Levels, MemoryFiles, Renderer, Sources, parse_toml};
use wtasm_emu_check::emulator::{Bench, BoardSection, Scenario, Wiring};
use wtasm_obj::elf;

use super::project;
use crate::support::{files_under, fuzz_cases};

const EXTREMES: &str = r#"0 -1 255 256 65536 9223372036854775807 1.5 nan true "" [] {} "{x}" "0s" "1us" "$FFFF" "é"
    "1 Hz" "1 MHz" "none" "+" "word+65535" 1979-05-27 [[]] repeat each steps not any background within for"#;

/// Words, whole strings and single marks.
fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let is_word = |next: char| next.is_alphanumeric() || next == '_';
        let length = match first {
            '"' => rest[1..].find('"').map_or(1, |end| end + 2),
            _ if is_word(first) => rest.find(|next| !is_word(next)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        tokens.push(&rest[..length]);
        rest = &rest[length..];
    }
    tokens
}

/// Mostly it swaps a token for another of its kind, so that the text stays TOML.
fn mutate(text: &str, stock: &[&str], rng: &mut Rng) -> String {
    let kind = |token: &str| {
        token.chars().next().map(|first| (first == '"', first.is_numeric(), first.is_alphabetic()))
    };
    let (mut tokens, extremes) =
        (tokens(text), Vec::from_iter(EXTREMES.split(' ').filter(|word| !word.is_empty())));
    for _ in 0..rng.usize(1..4) {
        let places =
            (0..tokens.len()).filter(|&place| tokens[place].len() > 1 || kind(tokens[place]) == kind("0"));
        let place = rng.choice(Vec::from_iter(places)).unwrap_or(0);
        let alike = Vec::from_iter(stock.iter().filter(|token| kind(token) == kind(tokens[place])));
        match rng.u8(..8) {
            0 => *rng.choice(&mut tokens).unwrap() = "",
            1 | 2 => tokens[place] = rng.choice(&extremes).unwrap(),
            _ => tokens[place] = rng.choice(alike).unwrap_or(&""),
        }
    }
    tokens.concat()
}

fn assert_placed(errors: &[Diagnostic], sources: &Sources, text: &str) {
    for error in errors {
        let shown = Renderer::new(Format::Human, false).render(error, sources);
        assert!(
            (error.location.is_some() || error.address.is_some()) && error.help.is_some(),
            "{shown}\n{text}"
        );
    }
}

#[test]
fn mutated_scenarios_and_wiring_never_panic() {
    let (sandbox, mut built) = (project("wt6016"), Sources::new());
    sandbox.wtasm("build --no-check -o main.elf").succeeds();
    let Ok(elf::Contents::Program(program)) =
        elf::read(Path::new("main.elf"), &sandbox.read("main.elf"), &mut built)
    else {
        panic!("main.elf is no program");
    };
    let (chip, levels, font) = (Chip::built_in("wt6016").unwrap(), Levels::default(), Font::default());
    let rom = program.rom(&chip);
    let board = sandbox.text("wtasm.toml").split_once("[board]").unwrap().1.to_owned()
        + "video = { h = \"31 kHz\", v = \"60 Hz\" }\npins.PB2 = \"vsync\"\ni2c = { scl = \"PB4\", sda = \"PB5\" }\n";
    let mut seeds = Vec::new();
    for text in files_under(&sandbox.path("tests")).iter().map(|file| fs::read_to_string(file).unwrap()) {
        let mut parts = text.split("[[scenario]]");
        let head = parts.next().unwrap();
        seeds.extend(parts.map(|scenario| format!("{head}[[scenario]]{scenario}")));
    }
    let mut stock: Vec<_> = seeds.iter().chain([&board]).flat_map(|text| tokens(text)).collect();
    stock.sort();
    stock.dedup();

    let (cases, mut runs) = (fuzz_cases(600), 0);
    for seed in 0..cases {
        let (mut rng, mut sources) = (Rng::with_seed(seed), built.clone());
        let mut texts = [board.clone(), rng.choice(&seeds).unwrap().clone()];
        let victim = &mut texts[usize::from(seed % 4 > 0)];
        *victim = mutate(victim, &stock, &mut rng);
        let text = format!("seed {seed}:\n{victim}");
        let [manifest, file] = texts.map(|text| sources.add("fuzz.toml", text));

        let mut found = Vec::new();
        let section = parse_toml::<BoardSection>(&sources, manifest).map_err(|error| found.push(error)).ok();
        if let Some(wiring) =
            section.and_then(|section| Wiring::new(&section, manifest, &chip).report_to(&mut found))
        {
            let mut bench = Bench::new(&chip, &rom, &wiring, &sources, &levels);
            bench.program = Some(&program);
            let scenarios = Scenario::read_all(file, &bench, &MemoryFiles::default()).report_to(&mut found);
            if let Some(scenario) = rng.choice(scenarios.unwrap_or_default()) {
                found.extend(scenario.run(&bench, &font, false).failure);
                runs += 1;
            }
        }
        assert_placed(&found, &sources, &text);
    }
    assert!(runs > cases / 20, "only {runs} mutants got as far as running");
}
