//! A scratch folder to run `wtasm` and its peers in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A sandbox that holds a copy of a folder of the repository.
    pub fn copy_of(folder: &str) -> Self {
        let sandbox = Self::new();
        for file in files_under(&repository().join(folder)) {
            let name = file.strip_prefix(repository().join(folder)).unwrap();
            if !name.starts_with("build") {
                sandbox.write(name.to_str().unwrap(), fs::read(&file).unwrap());
            }
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    /// Replaces a text that stands in the file exactly once.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) -> &Self {
        let text = self.text(name);
        assert_eq!(text.matches(old).count(), 1, "`{old}` in {name}");
        self.write(name, text.replace(old, new))
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Runs `wtasm` with arguments that are split at spaces.
    pub fn wtasm(&self, arguments: &str) -> Run {
        self.tool(WTASM, arguments)
    }

    pub fn tool(&self, program: &str, arguments: &str) -> Run {
        self.run(program, &arguments.split_whitespace().collect::<Vec<_>>())
    }

    /// Runs a shell script in which `$0` is `wtasm`.
    pub fn shell(&self, script: &str) -> Run {
        self.run("sh", &["-c", script, WTASM])
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Run {
        let output =
            Command::new(program).args(arguments).current_dir(self.0.path()).stdin(Stdio::null()).output();
        let output = output.unwrap_or_else(|error| panic!("can't run {program}: {error}"));
        Run {
            command: format!("{program} {}", arguments.join(" ")),
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

pub const WTASM: &str = env!("CARGO_BIN_EXE_wtasm");

#[must_use = "a run proves nothing until its status is checked"]
pub struct Run {
    command: String,
    /// Missing if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn exits(&self, status: i32) -> &Self {
        assert_eq!(self.status, Some(status), "{self}");
        self
    }

    #[track_caller]
    pub fn succeeds(&self) -> &Self {
        self.exits(0)
    }

    /// Exit status 1, and this code among the diagnostics.
    #[track_caller]
    pub fn fails_with(&self, code: &str) -> &Self {
        self.exits(1).says(code)
    }

    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        assert!(self.stdout.contains(text) || self.stderr.contains(text), "expected `{text}` from {self}");
        self
    }

    /// The objects of one type, from a run with `--message-format json`.
    #[track_caller]
    pub fn records(&self, kind: &str) -> Vec<Value> {
        let parse = |line| serde_json::from_str::<Value>(line).unwrap_or_else(|_| panic!("not JSON: {self}"));
        self.stdout.lines().map(parse).filter(|record| record["type"] == kind).collect()
    }
}

impl std::fmt::Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`{}` (status {:?})\n{}{}", self.command, self.status, self.stdout, self.stderr)
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every file below a folder, sorted.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

/// Whether a peer tool is installed. Under `WTASM_REQUIRE_PEERS` a missing one fails the test.
pub fn has_peer(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).any(|folder| folder.join(program).is_file());
    if !found {
        assert!(std::env::var_os("WTASM_REQUIRE_PEERS").is_none(), "{program} is not installed");
        say_skipped(&format!("{program} is not installed"));
    }
    found
}

/// A folder of the public test data, which `WTASM_TEST_DATA` points at.
pub fn test_data(folder: &str) -> Option<PathBuf> {
    let root = std::env::var_os("WTASM_TEST_DATA");
    if root.is_none() {
        say_skipped("WTASM_TEST_DATA is not set");
    }
    root.map(|root| repository().join(root).join(folder))
}

/// Writes past the test harness, which hides what a passing test prints.
fn say_skipped(reason: &str) {
    use std::io::Write;
    writeln!(std::io::stderr(), "skipped {}: {reason}", std::thread::current().name().unwrap_or("a test"))
        .ok();
}

/// Fails if a generated file of the repository is stale; `WTASM_BLESS=1` rewrites it instead.
#[track_caller]
pub fn assert_fresh(name: &str, expected: &str) {
    let path = repository().join(name);
    if std::env::var_os("WTASM_BLESS").is_some() {
        fs::write(&path, expected).unwrap();
    }
    let stored = fs::read_to_string(path).unwrap_or_default();
    assert!(stored == expected, "{name} is stale: run the tests with WTASM_BLESS=1");
}

/// How many seeded cases to run: `quick`, unless `WTASM_FUZZ_CASES` asks for more.
pub fn fuzz_cases(quick: u64) -> u64 {
    std::env::var("WTASM_FUZZ_CASES").map_or(quick, |cases| cases.parse().unwrap())
}
