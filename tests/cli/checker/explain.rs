//! `wtasm explain`: every code has its text, every example does what it says, and the manual agrees.

use std::collections::BTreeMap;
use std::fs;

use serde_json::Value;

use super::codes;
use crate::support::{Run, Sandbox, assert_fresh, files_under, repository};

/// Each `## code` section of the explanations.
fn sections() -> Vec<(String, String)> {
    let pages = files_under(&repository().join("src/explain"))
        .into_iter()
        .map(|page| fs::read_to_string(page).unwrap());
    let text: String = pages.map(|page| format!("\n{page}")).collect();
    let sections = text.split("\n## ").skip(1).map(|section| section.split_once('\n').unwrap());
    sections.map(|(code, text)| (code.trim().to_owned(), text.to_owned())).collect()
}

fn listed() -> Vec<Value> {
    Sandbox::new().wtasm("explain --message-format json").succeeds().records("explanation")
}

#[derive(Clone, Default)]
struct Example {
    commands: String,
    files: BTreeMap<String, Vec<u8>>,
}

impl Example {
    /// The wrong one and the right one.
    fn pair(text: &str) -> Option<[Self; 2]> {
        let (common, rest) = text.split_once("\nWrong:\n")?;
        let (wrong, right) = rest.split_once("\nRight:\n")?;
        let common = Self::default().with(common);
        Some([common.clone().with(wrong), common.with(right)])
    }

    fn with(mut self, text: &str) -> Self {
        let mut lines = text.lines();
        while let Some(line) = lines.next() {
            if let Some(commands) = line.strip_prefix("Run: ") {
                self.commands = commands.trim().trim_matches('`').into();
            } else if let Some((language, name)) =
                line.strip_prefix("```").and_then(|info| info.split_once(' '))
            {
                let body: String =
                    lines.by_ref().take_while(|line| *line != "```").flat_map(|line| [line, "\n"]).collect();
                self.files.insert(name.into(), if language == "hex" { from_hex(&body) } else { body.into() });
            }
        }
        self
    }

    /// Up to the first command that fails.
    fn run(&self) -> Vec<Run> {
        let sandbox = Sandbox::new();
        for (name, content) in &self.files {
            sandbox.write(name, content);
        }
        let mut runs: Vec<Run> = Vec::new();
        for command in self.commands.split(" && ") {
            let arguments =
                command.strip_prefix("wtasm ").unwrap_or_else(|| panic!("not a wtasm command: {command}"));
            if runs.iter().all(|run| run.status == Some(0)) {
                runs.push(sandbox.wtasm(&format!("{arguments} --message-format json")));
            }
        }
        runs
    }
}

fn from_hex(text: &str) -> Vec<u8> {
    let digits: Vec<_> =
        text.split_whitespace().flat_map(str::chars).map(|digit| digit.to_digit(16).unwrap() as u8).collect();
    digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect()
}

#[test]
fn every_wrong_example_reports_its_code_and_every_right_one_passes() {
    let mut failures = Vec::new();
    for (code, text) in sections() {
        let Some([wrong, right]) = Example::pair(&text) else {
            failures.push(format!("--- {code} lacks `Wrong:` or `Right:`"));
            continue;
        };
        let wrong = wrong.run();
        if !wrong.iter().any(|run| codes(run).contains(&code) && matches!(run.status, Some(0 | 1))) {
            failures.push(format!("--- {code} is not reported by {}", wrong[wrong.len() - 1]));
        }
        let noisy = right.run().into_iter().filter(|run| run.status != Some(0) || !codes(run).is_empty());
        failures.extend(noisy.map(|run| format!("--- the right example of {code} is not right: {run}")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_code_is_explained_once_and_nothing_else_is() {
    let mut explained: Vec<_> = sections().into_iter().map(|(code, _)| code).collect();
    let mut missing = Vec::new();
    for record in listed() {
        let code = record["code"].as_str().unwrap();
        match explained.iter().position(|known| known == code) {
            Some(index) if record["summary"].as_str().unwrap().ends_with('.') => {
                drop(explained.remove(index))
            }
            _ => missing.push(code.to_owned()),
        }
    }
    assert!(
        missing.is_empty() && explained.is_empty(),
        "no `## code` section in src/explain/*.md: {missing:?}\nexplained twice, or no code: {explained:?}\n\
         Once that is mended, `WTASM_BLESS=1 cargo test --test cli checker::explain` writes docs/diagnostics.md anew."
    );
}

#[test]
fn the_manual_lists_every_code() {
    let mut page = String::from(
        "# Diagnostics\n\n\
         <!-- Generated from src/explain by the tests, with WTASM_BLESS=1. -->\n\n\
         `wtasm explain CODE` says why each one matters, with a wrong and a right example.\n\
         [Checking](checking.md#changing-a-level) shows how to change a level; a *fatal* one can't be changed.\n\n\
         | Code | Level | Meaning |\n| --- | --- | --- |\n",
    );
    for record in listed() {
        let text = |key: &str| record[key].as_str().unwrap().replace('|', "\\|");
        let level = if record["adjustable"] == true { text("default_severity") } else { "fatal".into() };
        page += &format!("| `{}` | {level} | {} |\n", text("code"), text("summary"));
    }
    assert_fresh("docs/diagnostics.md", &page);
}

#[test]
fn shows_one_code_as_it_is_copied_from_a_message() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!(sandbox.wtasm("explain error[pwm-zero]").succeeds().stdout);
    sandbox.wtasm("explain pwm-zreo").exits(2).says("did you mean `pwm-zero`?");
}
