//! Programs that break a rule on a path that the boot doesn't take, and near misses that break none.
//!
//! A file in cases/ holds many, each headed `;;; name | options`. `;~ code` marks a line that must be
//! reported, and nothing else may be. Each is checked as source, and again as a bare image,
//! which ca65 and ld65 build for half of the cases.
//!
//! | Option | Meaning |
//! | --- | --- |
//! | `wt6014`, `wt6016` | only on this chip |
//! | `stack=N`, `int0=N`, `int1=N` | the bound, counted from the 6502's data sheet; or `none`, or `some` |
//! | `image=CODE` | what the bare image gives instead |
//! | `source-only` | the bare image doesn't tell enough |

use serde_json::Value;

use super::{codes, summary};
use crate::support::{Run, Sandbox, has_peer, repository};

const VARIABLES: &str = "
        .export reset, int0, int1
        .zeropage
flag:   .res 1
value:  .res 1
temp:   .res 1
pointer: .res 2
buffer: .res 8
        .code
";

/// Port A is pulled up, so the boot never calls `rare`.
const MAIN_LINE: &str = "
reset:  ldx #CHIP::STACK_TOP
        txs
        cld
@loop:  sta WDT
        bit PA_DATA
        bmi @loop
        jsr rare
        jmp @loop
";

struct Case<'a> {
    options: Vec<&'a str>,
    source: &'a str,
}

impl Case<'_> {
    fn option(&self, key: &str) -> Option<&str> {
        self.options.iter().find_map(|option| option.strip_prefix(key)?.strip_prefix('='))
    }

    fn expected(&self) -> Vec<(u64, String)> {
        let lines = (1..).zip(self.source.lines());
        lines.filter_map(|(number, line)| Some((number, line.split_once(";~ ")?.1.to_owned()))).collect()
    }

    fn check(&self, chip: &str, by_peer: bool) -> Result<(), String> {
        let defaults = [
            ("reset:", MAIN_LINE),
            ("rare:", "rare: rts\n"),
            ("int0:", "int0: rti\n"),
            ("int1:", "int1: rti\n"),
        ];
        let missing =
            defaults.iter().filter(|(label, _)| !self.source.lines().any(|line| line.starts_with(label)));
        let frame: String = missing.map(|(_, text)| *text).collect();
        let sandbox = Sandbox::new();
        sandbox
            .write("case.s", self.source)
            .write("main.s", format!("{VARIABLES}{frame}.include \"case.s\"\n"));

        let run = sandbox.wtasm(&format!("check main.s --chip {chip} --message-format json"));
        let place =
            |found: &Value| if found["file"] == "case.s" { found["line"].as_u64().unwrap() } else { 0 };
        let found: Vec<_> = run.records("diagnostic").iter().map(place).zip(codes(&run)).collect();
        let expected = self.expected();
        let fails = expected.iter().any(|(_, code)| code != "stack-unbounded");
        if found != expected || run.status != Some(fails.into()) {
            return Err(format!("expected {expected:?} from {run}"));
        }
        self.check_figures(&run)?;
        if self.options.contains(&"source-only") {
            return Ok(());
        }

        if by_peer && !self.source.contains(".org") && has_peer("ca65") && has_peer("ld65") {
            build_with_cc65(&sandbox, chip);
        } else {
            sandbox.wtasm(&format!("build main.s --chip {chip} --no-check -o rom.bin")).succeeds();
        }
        let run = sandbox.wtasm("check rom.bin --message-format json");
        let expected: Vec<_> = match self.option("image") {
            Some(instead) => instead.split_terminator(',').collect(),
            None => expected.iter().map(|(_, code)| code.as_str()).collect(),
        };
        if codes(&run) != expected {
            return Err(format!("expected {expected:?} from {run}"));
        }
        if self.option("image").is_some() { Ok(()) } else { self.check_figures(&run) }
    }

    fn check_figures(&self, run: &Run) -> Result<(), String> {
        let summary = summary(run);
        let figures =
            [("stack", "/stack/bound"), ("int0", "/handlers/int0/cycles"), ("int1", "/handlers/int1/cycles")];
        for (key, path) in figures {
            let found = summary.pointer(path).and_then(Value::as_u64);
            let holds = |expected: &str| {
                if expected == "some" { found.is_some() } else { expected.parse().ok() == found }
            };
            if !self.option(key).is_none_or(holds) {
                return Err(format!("wrong {key} from {run}"));
            }
        }
        // What passes in silence has a proven bound, and what is unbounded claims none.
        let is_bounded = summary["stack"]["bound"].is_u64();
        let codes = codes(run);
        if (codes.is_empty() && !is_bounded) || (codes.contains(&"stack-unbounded".into()) && is_bounded) {
            return Err(format!("the bound contradicts the diagnostics of {run}"));
        }
        Ok(())
    }
}

/// ld65 fills unused ROM with zeros, where wtasm leaves $FF.
fn build_with_cc65(sandbox: &Sandbox, chip: &str) {
    let start = if chip == "wt6014" { 0xF000 } else { 0xC000 };
    let config = format!(
        "MEMORY {{ ZP: start = $80, size = $80; ROM: start = {start}, size = $10000 - {start}, fill = yes; }}
         SEGMENTS {{ ZEROPAGE: load = ZP, type = zp; CODE: load = ROM; VECTORS: load = ROM, start = $FFFA; }}"
    );
    let source =
        ".include \"chip.inc\"\n.include \"main.s\"\n.segment \"VECTORS\"\n.word int0, reset, int1\n";
    let registers = std::fs::read(repository().join(format!("include/{chip}.inc"))).unwrap();
    sandbox.write("rom.cfg", config).write("rom.s", source).write("chip.inc", registers);
    sandbox.tool("ca65", "rom.s").succeeds();
    sandbox.tool("ld65", "-C rom.cfg -o rom.bin rom.o").succeeds();
}

fn check(file: &str) {
    let text =
        std::fs::read_to_string(repository().join(format!("tests/cli/checker/cases/{file}.s"))).unwrap();
    let cases: Vec<_> = text.split(";;; ").skip(1).map(|case| case.split_once('\n').unwrap()).collect();
    assert!(cases.len() >= 10, "{file}.s has lost its cases");
    let mut failures = Vec::new();
    for (index, (heading, source)) in cases.into_iter().enumerate() {
        let options: Vec<_> =
            heading.split_once('|').map_or("", |(_, options)| options).split_whitespace().collect();
        // The others take turns, which keeps the suite quick.
        let chips = ["wt6014", "wt6016"];
        let chip = chips.into_iter().find(|chip| options.contains(chip)).unwrap_or(chips[index % 2]);
        if let Err(failure) = (Case { options, source }).check(chip, index / 2 % 2 == 0) {
            failures.push(format!("--- {heading} ({chip}): {failure}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn pwm_zero() {
    check("pwm_zero");
}

#[test]
fn registers() {
    check("registers");
}

#[test]
fn memory() {
    check("memory");
}

#[test]
fn control_flow() {
    check("control_flow");
}

#[test]
fn jump_tables() {
    check("jump_tables");
}

#[test]
fn stack_room() {
    check("stack_room");
}

#[test]
fn handler_time() {
    check("handler_time");
}

#[test]
fn stack() {
    check("stack");
}

#[test]
fn handlers() {
    check("handlers");
}
