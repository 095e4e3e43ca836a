//! Seeded programs with macros, scopes and expressions, beside ca65.

use fastrand::Rng;

use super::{CONFIG, has_ca65, peer_build};
use crate::support::{Sandbox, fuzz_cases};

const PRELUDE: &str = "\
.import outside
.importzp pointer
.define DOUBLE(value) ((value) * 2)
.struct Pair
 first .byte 3
 second .word
.endstruct
.zeropage
near: .res 4
.code
counter .set 1
";
const CONSTANTS: usize = 4;
const LABELS: usize = 3;

struct Writer {
    rng: Rng,
    text: String,
    depth: usize,
    macros: usize,
    scopes: usize,
    /// Names that have a value on the line being written.
    known: Vec<String>,
}

impl Writer {
    fn program(seed: u64) -> String {
        let mut writer = Self {
            rng: Rng::with_seed(seed),
            text: PRELUDE.into(),
            depth: 0,
            macros: 0,
            scopes: 0,
            known: vec![],
        };
        (0..writer.rng.usize(1..4)).for_each(|_| writer.define_macro());
        writer.scope_body(true);
        writer.text
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn line(&mut self, line: String) {
        self.text += &format!("{line}\n");
    }

    fn operand(&mut self, is_constant: bool) -> String {
        match self.rng.usize(..if is_constant { 6 } else { 13 }) {
            0 => format!("${:X}", self.rng.u32(..0x400)),
            1 if !self.known.is_empty() => self.known[self.rng.usize(..self.known.len())].clone(),
            2 => {
                self.pick(&["::counter", "'a'", "%101", "Pair::second", ".sizeof(Pair)", "255", "256"]).into()
            }
            3 => format!(".defined({}const{})", self.pick(&["", "::"]), self.rng.usize(..CONSTANTS)),
            6..=8 => format!("{}const{}", self.pick(&["", "", "::"]), self.rng.usize(..CONSTANTS)),
            9 | 10 => format!("label{}", self.rng.usize(..LABELS)),
            11 | 12 => self.pick(&["*", "near", "pointer", "outside", "::near"]).into(),
            _ => self.rng.u32(..20).to_string(),
        }
    }

    fn expression(&mut self, depth: usize, is_constant: bool) -> String {
        let inner = |writer: &mut Self| writer.expression(depth.saturating_sub(1), is_constant);
        match self.rng.usize(..if depth == 0 { 1 } else { 11 }) {
            0..=2 => self.operand(is_constant),
            3 => format!(
                "{}({})",
                self.pick(&["<", ">", "^", "-", "~", ".lobyte", ".loword", ".hibyte"]),
                inner(self)
            ),
            4 => format!("({}{})", self.pick(&["", "", "!"]), inner(self)),
            5 => format!("{}({}, {})", self.pick(&[".min", ".max"]), inner(self), inner(self)),
            6 => format!("{} {} {}", inner(self), self.pick(&["/", ".mod", "<<", ">>"]), self.rng.u32(1..6)),
            7 => format!(
                "{} {} {}",
                inner(self),
                self.pick(&["=", "<>", "<", ">=", "&&", "||", ".xor"]),
                inner(self)
            ),
            _ => {
                format!("{} {} {}", inner(self), self.pick(&["+", "+", "-", "*", "&", "|", "^"]), inner(self))
            }
        }
    }

    /// Its size, which picks the addressing mode, is as hard to tell as a real one's, but it always fits.
    fn address(&mut self) -> String {
        let (first, second) = (self.operand(false), self.operand(false));
        match self.rng.usize(..9) {
            0 => format!("{first}+{second}"),
            1 => format!("{first}-{first}+{}", self.rng.u32(..300)),
            2 => format!("<({})+{}", self.expression(2, false), self.rng.u32(..2)),
            3 => format!("0+({})&{}", self.expression(2, false), self.pick(&["$FF", "$FFFF", "$1FF"])),
            4 => format!("{first}{}{}", self.pick(&["*", "/", "|", ">>", "&"]), self.rng.u32(1..4)),
            5 => format!("a:{first}"),
            _ => first,
        }
    }

    fn statement(&mut self) {
        let line = match self.rng.usize(..13) {
            0..=3 => format!(
                " {} {}{}",
                self.pick(&["lda", "sta", "inc", "ldy"]),
                self.address(),
                self.pick(&["", ",x"])
            ),
            4 => format!(" ldx #<({})", self.expression(3, false)),
            5 => format!(
                " .word .loword({}), .hiword({})",
                self.expression(3, false),
                self.expression(2, true)
            ),
            6 => format!(": bne :{}\n: .word :--", self.pick(&["+", "-"])),
            7 => format!("::counter .set ({}) & $1FF", self.expression(2, true)),
            8 if self.macros > 0 => {
                let (number, argument) = (self.rng.usize(..self.macros), self.address());
                format!(" macro{number} {{{argument}}}{}", self.pick(&["", ", 1", ", #2+3", ", {(near),y}"]))
            }
            9 => format!(" .word $FFFF & DOUBLE {{{}}}", self.operand(false)),
            10 if self.depth < 3 => {
                let condition = format!(".if {}", self.expression(2, true));
                self.block(condition, ".else");
                return self.block(String::new(), ".endif");
            }
            11 if self.depth < 3 => {
                let (counter, rounds) = (format!("round{}", self.depth), self.rng.usize(..4));
                self.known.push(counter.clone());
                self.block(format!(".repeat {rounds}, {counter}"), ".endrepeat");
                return drop(self.known.pop());
            }
            _ => format!(" .byte .sprintf(\"%x\", ({}) & $FFF)", self.expression(2, true)),
        };
        self.line(line);
    }

    fn block(&mut self, start: String, end: &str) {
        self.line(start);
        self.depth += 1;
        (0..self.rng.usize(1..4)).for_each(|_| self.statement());
        self.depth -= 1;
        self.line(end.into());
    }

    fn define_macro(&mut self) {
        self.line(format!(
            ".macro macro{} target, extra\n .local skip\n bcc skip\n cmp target\nskip:",
            self.macros
        ));
        self.line(" .byte .paramcount, .tcount({target}), .match({.left(1, {extra})}, #)".into());
        self.block(".ifblank extra".into(), " .exitmacro\n.endif\n ora extra\n.endmacro");
        self.macros += 1;
    }

    /// The outermost scope defines every name, and an inner one some, each at any point among its uses.
    fn scope_body(&mut self, is_outermost: bool) {
        let constants = (0..CONSTANTS).map(|number| format!("const{number} = "));
        let mut definitions: Vec<_> =
            constants.chain((0..LABELS).map(|number| format!("label{number}:"))).collect();
        self.rng.shuffle(&mut definitions);
        definitions.truncate(if is_outermost { usize::MAX } else { self.rng.usize(1..3) });
        for definition in definitions {
            (0..self.rng.usize(..3)).for_each(|_| self.statement());
            if self.depth < 2 && self.rng.usize(..3) == 0 {
                self.scope();
            }
            let value = match self.rng.usize(..6) {
                _ if definition.ends_with(':') => String::new(),
                0 => self
                    .pick(&["near+1", "pointer", "outside", "label0", "*", "<label1", "label2-label2"])
                    .into(),
                1 => format!("({}) & $1FF", self.expression(2, true)),
                _ => self.rng.u32(..400).to_string(),
            };
            self.line(definition + &value);
        }
    }

    fn scope(&mut self) {
        let kind = self.pick(&["proc", "scope"]);
        let name = format!("scope{}", self.scopes);
        self.line(format!(".{kind} {name}"));
        (self.scopes, self.depth) = (self.scopes + 1, self.depth + 1);
        self.scope_body(false);
        self.depth -= 1;
        self.line(format!(".end{kind}"));
        // ca65 often has no size for a scope.
        if self.rng.usize(..8) == 0 {
            self.line(format!(" .word .sizeof({name})"));
        }
    }
}

#[test]
fn generated_programs_give_the_bytes_of_ca65() {
    if !has_ca65() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox
        .write("link.cfg", CONFIG)
        .write("other.s", ".export outside\n.exportzp pointer = $90\noutside: rts\n");
    let (seeds, mut compared) = (fuzz_cases(150), 0);
    for seed in 0..seeds {
        let program = Writer::program(seed);
        let Ok(expected) = peer_build(sandbox.write("main.s", &program), &["main.s", "other.s"], "") else {
            continue;
        };
        let run = sandbox.wtasm("build main.s other.s --config link.cfg -o out.bin --allow warnings");
        assert!(
            run.status == Some(0) && sandbox.read("out.bin") == expected,
            "seed {seed}: {run}\n{program}"
        );
        compared += 1;
    }
    assert!(compared > seeds / 2, "ca65 accepts only {compared} of {seeds} programs");
}
