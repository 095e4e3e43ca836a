//! A seeded program that fills a WT6016's ROM, spelt for five assemblers. It is not meant to run.

use fastrand::Rng;

const START: usize = 0xC000;
const VECTORS: usize = 0xFFFA;
const ROUTINES: usize = 300;
const VARIABLES: usize = 96;

struct Dialect {
    file: &'static str,
    origin: &'static str,
    byte: &'static str,
    word: &'static str,
    colon: &'static str,
}

const DIALECTS: [Dialect; 5] = [
    Dialect {
        file: "main.s",
        origin: ".code",
        byte: ".byte",
        word: ".segment \"VECTORS\"\n\t.word",
        colon: ":",
    },
    Dialect { file: "main.64tass", origin: "* = $C000", byte: ".byte", word: ".word", colon: "" },
    Dialect { file: "main.acme", origin: "* = $C000", byte: "!byte", word: "!word", colon: "" },
    Dialect {
        file: "main.dasm",
        origin: "processor 6502\n\torg $C000",
        byte: "dc.b",
        word: "dc.w",
        colon: "",
    },
    Dialect { file: "main.xa", origin: "* = $C000", byte: ".byt", word: ".word", colon: "" },
];

const CONFIG: &str =
    "MEMORY { ROM: start = $C000, size = $4000; }\nSEGMENTS { CODE: load = ROM; VECTORS: load = ROM; }\n";

pub fn files() -> impl Iterator<Item = (&'static str, String)> {
    DIALECTS.iter().map(|dialect| (dialect.file, source(dialect))).chain([("rom.cfg", CONFIG.into())])
}

fn source(dialect: &Dialect) -> String {
    let Dialect { origin, byte, word, colon, .. } = dialect;
    let mut rng = Rng::with_seed(6016);
    let mut lines: Vec<_> =
        (0..VARIABLES).map(|number| format!("state{number} = ${:X}", 0x80 + number)).collect();
    lines.push(format!("\t{origin}"));
    let mut address = START;
    for routine in 0..ROUTINES {
        let end = START + (VECTORS - START) * (routine + 1) / ROUTINES;
        lines.push(format!("task{routine}{colon}"));
        while end - address > 10 {
            let (text, size) = instruction(&mut rng, routine);
            lines.push(format!(
                "\t{text:<24}{}",
                if rng.usize(..3) == 0 { "; the next step of the task" } else { "" }
            ));
            address += size;
        }
        let table: Vec<_> = (address + 1..end).map(|_| rng.u8(..).to_string()).collect();
        lines.push(format!("done{routine}{colon}\trts\nlevels{routine}{colon}\t{byte} {}", table.join(", ")));
        address = end;
    }
    lines.push(format!("\t{word} task0, task1, task2\n"));
    lines.join("\n")
}

fn instruction(rng: &mut Rng, routine: usize) -> (String, usize) {
    let (variable, other) = (rng.usize(..VARIABLES), rng.usize(..ROUTINES));
    let mut pick = |words: &'static str| rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap();
    let (operation, branch) = (pick("lda cmp and ora adc sbc eor"), pick("beq bne bcs bcc bpl bmi"));
    let (update, implied) = (pick("sta stx inc dec rol"), pick("pha pla tax tya inx dey sec clc"));
    match rng.usize(..12) {
        0 | 1 => (format!("{operation} #${:02X}", rng.u8(..)), 2),
        2 => (format!("{operation} state{variable}"), 2),
        3 => (format!("{update} state{variable}"), 2),
        4 => (format!("{update} state{variable}+1"), 2),
        5 => (format!("{operation} (state{variable}),y"), 2),
        6 => (format!("{operation} levels{other},y"), 3),
        7 => (format!("ldx #>levels{other}"), 2),
        8 => (format!("jsr task{other}"), 3),
        9 => (format!("{branch} {}{routine}", if rng.bool() { "done" } else { "task" }), 2),
        _ => (implied.into(), 1),
    }
}
