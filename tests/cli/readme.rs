//! The README, and the links of the manual.

use std::fs;
use std::path::Path;

use crate::support::{Sandbox, files_under, repository};

#[test]
fn the_main_command_prints_the_summary_that_is_shown() {
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    let command = readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let sandbox = Sandbox::new();
    sandbox.wtasm("new samples/crt17 --sample crt17").succeeds();
    let run = sandbox.wtasm(command.split('#').next().unwrap());
    assert!(readme.contains(&format!("```text\n{}```", run.succeeds().stdout)), "{run}");
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let as_anchor = |line: &str| {
        let words = line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    fs::read_to_string(page).unwrap().lines().any(|line| line.starts_with('#') && as_anchor(line) == anchor)
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let readme = repository().join("README.md");
    let index = fs::read_to_string(&readme).unwrap();
    for page in files_under(&repository().join("docs")).iter().chain([&readme]) {
        let name = page.strip_prefix(repository()).unwrap().to_str().unwrap();
        if !name.ends_with(".md") {
            continue;
        }
        assert!(*page == readme || index.contains(&format!("({name})")), "the README lacks {name}");
        for link in fs::read_to_string(page).unwrap().split("](").skip(1) {
            let link = link.split(')').next().unwrap();
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let goal = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            assert!(goal.exists() && (anchor.is_empty() || has_heading(&goal, anchor)), "{name}: {link}");
        }
    }
}
