//! A page of the manual, for the tests that keep it true.

use std::fs;

use crate::support::{assert_fresh, repository};

pub struct Page {
    path: String,
    pub text: String,
}

/// A code block, such as the one that opens with "```toml modes.toml".
pub struct Fence<'a> {
    pub language: &'a str,
    pub file: Option<&'a str>,
    pub body: &'a str,
}

impl Page {
    pub fn open(name: &str) -> Self {
        let path = format!("docs/{name}");
        Self { text: fs::read_to_string(repository().join(&path)).unwrap(), path }
    }

    pub fn fences(&self) -> impl Iterator<Item = Fence<'_>> {
        self.text.split("```").skip(1).step_by(2).map(|fence| {
            let (heading, body) = fence.split_once('\n').unwrap();
            let mut words = heading.split(' ');
            Fence { language: words.next().unwrap(), file: words.next(), body }
        })
    }

    /// The content of the fence that is headed with this file's name.
    #[track_caller]
    pub fn file(&self, name: &str) -> &str {
        let fence = self.fences().find(|fence| fence.file == Some(name));
        fence.unwrap_or_else(|| panic!("{} shows no {name}", self.path)).body
    }

    /// Fails unless the table whose header starts so has these rows; `WTASM_BLESS=1` writes them.
    #[track_caller]
    pub fn assert_table(&self, header: &str, rows: &[Vec<String>]) {
        let mut lines: Vec<_> = self.text.lines().map(String::from).collect();
        let first = lines.iter().position(|line| line.starts_with(header)).unwrap() + 2;
        let count = lines[first..].iter().take_while(|line| line.starts_with('|')).count();
        lines.splice(first..first + count, rows.iter().map(|row| format!("| {} |", row.join(" | "))));
        assert_fresh(&self.path, &(lines.join("\n") + "\n"));
    }
}
