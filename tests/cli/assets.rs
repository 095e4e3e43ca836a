//! End-to-end tests: images, EDIDs, mode tables and checksums.

mod dumps;
mod edid;
mod images;
mod limits;
mod modes;
mod monitors;
mod project;

use std::sync::LazyLock;

use crate::support::Sandbox;

/// The examples of the manual are the fixtures, so that they stay true.
static EDID: LazyLock<&str> = LazyLock::new(|| example(include_str!("../../docs/edid.md"), "toml"));
static MODES: LazyLock<&str> = LazyLock::new(|| example(include_str!("../../docs/modes.md"), "toml"));

/// A page's first block in a language.
fn example<'a>(page: &'a str, language: &str) -> &'a str {
    page.split(&format!("```{language}\n")).nth(1).and_then(|rest| rest.split("```").next()).unwrap()
}

/// A sandbox with `edid.toml` and the `edid.bin` built from it.
fn with_edid() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("edid.toml", *EDID).wtasm("edid build edid.toml -o edid.bin --deny warnings").succeeds();
    sandbox
}

/// The same EDID with a CTA-861 extension that says nothing.
fn extended_edid() -> String {
    format!("{}\n[[extension]]\ndata = \"02 01 04{}\"\n", *EDID, " 00".repeat(124))
}

/// A ROM in which no two rows are alike.
fn patterned(size: usize) -> Vec<u8> {
    (0..size).map(|index| (index % 251) as u8).collect()
}
