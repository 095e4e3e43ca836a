//! `wtasm explain`. Each `## code` section of the files in src/explain is one explanation.

use std::collections::BTreeMap;

use include_dir::{Dir, include_dir};
use serde_json::json;
use wtasm_diag::Code;

use crate::codes;
use crate::session::{Result, Session, wrong_usage};

static PAGES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/explain");

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm explain pwm-zero")]
pub struct Args {
    /// The name in a diagnostic's brackets
    code: Option<String>,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let explanations = explanations();
    let text = |code: Code| explanations.get(code.name()).copied().unwrap_or_default();
    let Some(name) = args.code else {
        let mut all: Vec<_> = codes::every_code().collect();
        all.sort();
        let width = all.iter().map(|code| code.name().len()).max().unwrap_or(0);
        for code in all {
            let severity = code.default_severity().name();
            session.print(&format!("{:width$}  {severity:7}  {}\n", code.name(), first_sentence(text(code))));
            record(session, code, text(code));
        }
        return Ok(());
    };
    // As it is copied from a message: `error[pwm-zero]`.
    let name = name.rsplit('[').next().unwrap_or_default().trim_end_matches([']', ':']).to_lowercase();
    let code =
        codes::find(&name).map_err(|help| wrong_usage(format!("there is no code `{name}`; {help}")))?;
    session.print(&format!("{}[{code}]\n\n{}", code.default_severity().name(), for_terminal(text(code))));
    record(session, code, text(code));
    Ok(())
}

fn record(session: &mut Session, code: Code, text: &str) {
    session.record("explanation", || {
        json!({
            "code": code.name(),
            "default_severity": code.default_severity().name(),
            "adjustable": code.is_adjustable(),
            "summary": first_sentence(text),
            "text": text,
        })
    });
}

fn explanations() -> BTreeMap<&'static str, &'static str> {
    let pages = PAGES.files().filter_map(|file| file.contents_utf8());
    let sections = pages.flat_map(|page| page.strip_prefix("## ").unwrap_or(page).split("\n## "));
    sections
        .filter_map(|section| section.split_once('\n'))
        .map(|(name, text)| (name.trim(), text.trim()))
        .collect()
}

fn first_sentence(text: &str) -> String {
    let words = text.split_whitespace();
    let count = words.clone().position(|word| word.ends_with('.')).map_or(usize::MAX, |last| last + 1);
    words.take(count).collect::<Vec<_>>().join(" ")
}

/// Shows each fenced file indented under its name.
fn for_terminal(markdown: &str) -> String {
    let mut out = String::new();
    let mut in_fence = false;
    for line in markdown.lines() {
        match line.strip_prefix("```") {
            Some(_) if in_fence => in_fence = false,
            Some(info) => {
                in_fence = true;
                out += &match info.split_once(' ') {
                    Some(("hex", name)) => format!("  {name}, in hex:\n"),
                    Some((_, name)) => format!("  {name}:\n"),
                    None => String::new(),
                };
            }
            None if in_fence && !line.is_empty() => out += &format!("    {line}\n"),
            None => out += &format!("{line}\n"),
        }
    }
    out
}
