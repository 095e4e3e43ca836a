//! Runs the cases of `tests/assembler`, whose README gives their format.

use std::fs;

use serde_json::Value;

use super::{CONFIG, has_ca65, peer_build};
use crate::support::{Run, Sandbox, files_under, repository};

#[derive(Default)]
pub struct Case {
    pub name: String,
    /// `main.s` comes first.
    pub files: Vec<(String, String)>,
    pub flags: String,
    bytes: Vec<String>,
    diagnostics: Vec<Expected>,
    peer_disagrees: bool,
}

struct Expected {
    place: Option<(String, usize)>,
    code: String,
    text: String,
}

impl Expected {
    fn new(place: Option<(String, usize)>, written: &str) -> Self {
        let (code, text) = written.split_once(':').unwrap_or((written, ""));
        Self { place, code: code.trim().into(), text: text.trim().into() }
    }

    fn matches(&self, found: &Value) -> bool {
        let is_there = |(file, line): &(String, usize)| found["file"] == **file && found["line"] == *line;
        let said = format!("{} {}", found["message"].as_str().unwrap(), found["help"].as_str().unwrap_or(""));
        found["code"] == self.code && self.place.as_ref().is_none_or(is_there) && said.contains(&self.text)
    }
}

pub fn all() -> Vec<Case> {
    let files = files_under(&repository().join("tests/assembler"));
    let texts = files
        .iter()
        .filter(|file| file.extension().unwrap() == "s")
        .map(|file| fs::read_to_string(file).unwrap());
    texts.collect::<String>().split("; === ").skip(1).map(Case::parse).collect()
}

impl Case {
    fn parse(text: &str) -> Self {
        let (name, body) = text.split_once('\n').unwrap();
        let mut case =
            Self { name: name.into(), files: vec![("main.s".into(), String::new())], ..Self::default() };
        for line in body.lines() {
            let (file, content) = case.files.last_mut().unwrap();
            case.bytes.extend(
                line.split_once(";=")
                    .iter()
                    .flat_map(|(_, bytes)| bytes.split_whitespace().map(String::from)),
            );
            if let Some((_, written)) = line.split_once(";!") {
                case.diagnostics
                    .push(Expected::new(Some((file.clone(), content.lines().count() + 1)), written));
            }
            match line.strip_prefix("; ").and_then(|line| line.split_once(' ')) {
                Some(("---", name)) => case.files.push((name.into(), String::new())),
                Some(("flags:", flags)) => case.flags = flags.into(),
                Some(("error:", written)) => case.diagnostics.push(Expected::new(None, written)),
                Some(("ca65:", _)) => case.peer_disagrees = true,
                _ if line.starts_with(";=") => {}
                _ => *content += &format!("{line}\n"),
            }
        }
        assert!(!case.bytes.is_empty() || !case.diagnostics.is_empty(), "`{name}` expects nothing");
        case
    }

    pub fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::new();
        sandbox.write("link.cfg", CONFIG);
        self.files.iter().for_each(|(name, text)| _ = sandbox.write(name, text));
        sandbox
    }

    pub fn modules(&self) -> Vec<&str> {
        self.files.iter().map(|(name, _)| name.as_str()).filter(|name| name.ends_with(".s")).collect()
    }

    fn is_for_chip(&self) -> bool {
        self.flags.contains("--chip")
    }

    /// The arguments that turn its sources into `out.bin`.
    pub fn build_arguments(&self) -> String {
        let config = if self.is_for_chip() { "" } else { "--config link.cfg" };
        format!("build {} {config} {} -o out.bin --message-format json", self.modules().join(" "), self.flags)
    }

    /// Nothing if the build is to fail.
    fn expected_bytes(&self) -> Option<Vec<u8>> {
        let rom_size = if self.flags.contains("wt6014") { 0x1000 } else { 0x4000 };
        let mut bytes = Vec::new();
        for word in &self.bytes {
            let (count, byte) = match word.strip_prefix('@') {
                Some(address) => {
                    (usize::from_str_radix(address, 16).unwrap() + rom_size - 0x1_0000 - bytes.len(), "FF")
                }
                None => {
                    word.split_once('*').map_or((1, &**word), |(count, byte)| (count.parse().unwrap(), byte))
                }
            };
            bytes.extend(vec![u8::from_str_radix(byte, 16).unwrap(); count]);
        }
        (!self.bytes.is_empty()).then_some(bytes)
    }

    /// `asm` for each module, and then `link` if they all succeed.
    fn build_through_files(&self, sandbox: &Sandbox) -> Vec<Run> {
        let (flags, keep) = self.flags.split_at(self.flags.find("--keep").unwrap_or(self.flags.len()));
        let assemble = |module| sandbox.wtasm(&format!("asm {module} {flags} --message-format json"));
        let mut runs: Vec<_> = self.modules().into_iter().map(assemble).collect();
        if runs.iter().all(|run| run.status == Some(0)) {
            let target = flags.find("--chip").map_or("--config link.cfg", |start| &flags[start..]);
            let objects = self.modules().join(" ").replace(".s", ".o");
            runs.push(
                sandbox.wtasm(&format!("link {objects} {target} {keep} -o out.bin --message-format json")),
            );
        }
        runs
    }

    fn judge(&self, sandbox: &Sandbox, runs: &[Run]) -> Result<(), String> {
        let transcript = || runs.iter().map(Run::to_string).collect::<String>();
        let mut found: Vec<_> = runs.iter().flat_map(|run| run.records("diagnostic")).collect();
        for expected in &self.diagnostics {
            let index = found.iter().position(|found| expected.matches(found));
            found.remove(
                index.ok_or_else(|| format!("no `{}` as written in {}", expected.code, transcript()))?,
            );
        }
        if !found.is_empty() || runs.iter().any(|run| !matches!(run.status, Some(0 | 1))) {
            return Err(format!("more than was expected from {}", transcript()));
        }
        let built = fs::read(sandbox.path("out.bin")).ok();
        if built != self.expected_bytes() || built.is_some() != runs.iter().all(|run| run.status == Some(0)) {
            return Err(format!(
                "got {:02X?} from {}",
                built.map(|bytes| bytes[..bytes.len().min(300)].to_vec()),
                transcript()
            ));
        }
        Ok(())
    }
}

fn check_all(check: impl Fn(&Case, &Sandbox) -> Result<(), String>) {
    let failure =
        |case: &Case| check(case, &case.sandbox()).err().map(|cause| format!("--- {}: {cause}", case.name));
    let failures: Vec<_> = all().iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn each_gives_its_bytes_and_diagnostics_by_build() {
    check_all(|case, sandbox| {
        // `--no-check` lets wrong vectors pass, and the checks would refuse code that is not meant to run.
        let is_about_vectors = case.diagnostics.iter().any(|expected| expected.code.starts_with("vector-"));
        let checks = if is_about_vectors { "" } else { "--no-check" };
        case.judge(sandbox, &[sandbox.wtasm(&format!("{} {checks}", case.build_arguments()))])
    });
}

#[test]
fn each_gives_the_same_through_object_files() {
    check_all(|case, sandbox| case.judge(sandbox, &case.build_through_files(sandbox)));
}

#[test]
fn ca65_and_ld65_agree() {
    if !has_ca65() {
        return;
    }
    check_all(|case, sandbox| {
        if case.is_for_chip() || case.flags.contains("--optimize") {
            return Ok(());
        }
        match (peer_build(sandbox, &case.modules(), &case.flags), case.expected_bytes(), case.peer_disagrees)
        {
            (Ok(theirs), Some(ours), false) if theirs == ours => Ok(()),
            (Err(_), None, false) | (Err(_), Some(_), true) | (Ok(_), None, true) => Ok(()),
            (theirs, ..) => Err(format!("the peers give {theirs:02X?}")),
        }
    });
}
