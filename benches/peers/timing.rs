//! Runs and times whole processes in a scratch folder.

use std::fs;
use std::process::Command;
use std::time::{Duration, Instant};

use tempfile::TempDir;

pub struct Bench(TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn write(&self, name: &str, text: String) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Removes the file, so that it can't pass for the next tool's.
    pub fn take(&self, name: &str) -> Vec<u8> {
        let bytes = fs::read(self.0.path().join(name)).unwrap();
        fs::remove_file(self.0.path().join(name)).unwrap();
        bytes
    }

    /// Gives what it prints.
    pub fn run(&self, command: &str) -> String {
        self.execute(&words(command))
    }

    /// Each command's median time. They take turns, so that a change in the machine's load hits them all.
    pub fn seconds<const N: usize>(&self, commands: [&str; N]) -> [f64; N] {
        const LEAST_ROUNDS: usize = 3;
        const PATIENCE: Duration = Duration::from_secs(3);
        let quoted = commands.map(|command| format!("'{}'", words(command).join("' '")));
        let mut hyperfine = words("hyperfine --shell none --warmup 1 --runs 3 --export-json times.json");
        hyperfine.extend(quoted.iter().map(String::as_str));
        let (start, mut rounds, mut times) = (Instant::now(), 0, commands.map(|_| Vec::new()));
        while rounds < LEAST_ROUNDS || start.elapsed() < PATIENCE * N as u32 {
            self.execute(&hyperfine);
            let report: serde_json::Value = serde_json::from_slice(&self.take("times.json")).unwrap();
            for (times, result) in times.iter_mut().zip(report["results"].as_array().unwrap()) {
                times.extend(result["times"].as_array().unwrap().iter().filter_map(|time| time.as_f64()));
            }
            rounds += 1;
        }
        times.map(|mut times| {
            times.sort_by(f64::total_cmp);
            times[times.len() / 2]
        })
    }

    pub fn peak_megabytes(&self, command: &str) -> f64 {
        self.execute(&[words("time --format %M --output memory.txt"), words(command)].concat());
        String::from_utf8(self.take("memory.txt")).unwrap().trim().parse::<f64>().unwrap() / 1024.0
    }

    fn execute(&self, words: &[&str]) -> String {
        let output = Command::new(words[0]).args(&words[1..]).current_dir(self.0.path()).output();
        let output = output.unwrap_or_else(|error| {
            panic!(
                "can't run {}: {error}; on Debian, install cc65 64tass acme dasm xa65 hyperfine time",
                words[0]
            )
        });
        assert!(output.status.success(), "{words:?} fails: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    }
}

fn words(command: &str) -> Vec<&str> {
    command.split(' ').map(|word| if word == "wtasm" { env!("CARGO_BIN_EXE_wtasm") } else { word }).collect()
}
