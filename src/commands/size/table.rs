//! One table of sizes, as text, Markdown or JSON.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::measure::{ByName, Bytes};

pub struct Table {
    heading: &'static str,
    /// The largest first; against a baseline, what grew most.
    rows: Vec<Row>,
}

struct Row {
    name: String,
    now: Bytes,
    change: Option<Bytes>,
}

impl Table {
    pub fn new(heading: &'static str, now: &ByName, before: Option<&ByName>) -> Self {
        let names: BTreeSet<_> = now.keys().chain(before.into_iter().flat_map(ByName::keys)).collect();
        let rows = names.into_iter().map(|name| {
            let size_in = |sizes: &ByName| sizes.get(name).copied().unwrap_or_default();
            Row {
                name: name.clone(),
                now: size_in(now),
                change: before.map(|before| size_in(now) - size_in(before)),
            }
        });
        let mut rows: Vec<_> = rows.filter(|row| row.change != Some(Bytes::default())).collect();
        rows.sort_by_key(|row| Reverse(row.change.map_or(row.now.rom + row.now.ram, |by| by.rom + by.ram)));
        Self { heading, rows }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn to_text(&self, most_rows: usize) -> String {
        let cells = self.cells(most_rows, |name| name.replace(char::is_control, "?"));
        let width = |column: usize| cells.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let [names, rom, ram] = [0, 1, 2].map(width);
        let line = |[name, in_rom, in_ram]: &[String; 3]| {
            format!("{name:<names$}  {in_rom:>rom$}  {in_ram:>ram$}").trim_end().to_owned() + "\n"
        };
        cells.iter().map(line).collect()
    }

    pub fn to_markdown(&self, most_rows: usize) -> String {
        let mut lines: Vec<_> = self
            .cells(most_rows, markdown_text)
            .iter()
            .map(|row| format!("| {} |\n", row.join(" | ")))
            .collect();
        lines.insert(1, "| --- | ---: | ---: |\n".into());
        lines.concat()
    }

    pub fn to_json(&self) -> Value {
        Value::from_iter(self.rows.iter().map(|Row { name, now, change }| {
            let (rom_change, ram_change) = change.map(|change| (change.rom, change.ram)).unzip();
            json!({ "name": name, "rom": now.rom, "ram": now.ram, "rom_change": rom_change, "ram_change": ram_change })
        }))
    }

    fn cells(&self, most_rows: usize, spell: impl Fn(&str) -> String) -> Vec<[String; 3]> {
        let figure = |size: i64, change: Option<i64>| match change {
            None | Some(0) if size == 0 => String::new(),
            None | Some(0) => size.to_string(),
            Some(change) => format!("{size} ({change:+})"),
        };
        let rows = self.rows.iter().take(most_rows).map(|Row { name, now, change }| {
            [spell(name), figure(now.rom, change.map(|by| by.rom)), figure(now.ram, change.map(|by| by.ram))]
        });
        let hidden = self.rows.len().saturating_sub(most_rows);
        let rest = (hidden > 0).then(|| [format!("and {hidden} more"), String::new(), String::new()]);
        [[self.heading, "ROM", "RAM"].map(String::from)].into_iter().chain(rows).chain(rest).collect()
    }
}

/// A code span, in which nothing is markup, a link or a mention.
fn markdown_text(name: &str) -> String {
    let name = name.replace(char::is_control, "?").replace('|', "\\|");
    let longest_run = name.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{pad}{name}{pad}{fence}")
}
