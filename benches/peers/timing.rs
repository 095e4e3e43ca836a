//! Runs and times whole processes in a scratch folder.

use std::fs;
use std::process::Command;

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

    /// The median of hyperfine's runs.
    pub fn seconds(&self, command: &str) -> f64 {
        let quoted = format!("'{}'", words(command).join("' '"));
        self.execute(
            &[words("hyperfine --shell none --warmup 2 --export-json times.json"), vec![&quoted]].concat(),
        );
        let times: serde_json::Value = serde_json::from_slice(&self.take("times.json")).unwrap();
        times["results"][0]["median"].as_f64().unwrap()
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
