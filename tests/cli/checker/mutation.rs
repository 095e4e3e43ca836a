//! Plants each kind of fault in each sample, at seeded places, and sees the gate catch it.

use std::fs;

use wtasm_chip::Mnemonic;
use wtasm_chip::video::edid;

use super::{codes, summary};
use crate::support::{Run, Sandbox, files_under, repository};

const BUILD: &str = "build -I drivers --message-format json -o mutant.bin";

/// Each goes behind a test that no boot passes.
const FAULTS: &[(&str, &str)] = &[
    ("pwm-zero", "lda #0\n sta DA2"),
    ("read-write-only", "lda PC_OE"),
    ("split-register-rmw", "asl SYNC_CTRL"),
    ("bit-wrong-register", "lda #SYNC_CTRL::HOP\n sta PC_OE"),
    ("reserved-bits", "lda #$80\n sta PB_OE"),
    ("unmapped-access", "lda $40"),
    ("rom-write", "sta $F800"),
    ("stack-overflow", "lda #200\n@up: pha\n sbc #1\n bne @up\n@down: pla\n cmp #200\n bne @down"),
    ("stack-unbalanced", "rts"),
    ("stack-unbounded", "@again: bit PA_DATA\n bmi @mutant_end\n jsr @again"),
    ("illegal-opcode", ".byte $1A"),
    ("runaway", "jmp $4000"),
    ("jmp-indirect-wrap", "jmp ($00FF)"),
];

struct Sample {
    name: String,
    sandbox: Sandbox,
    /// Its own sources, and copies of the drivers that stand in for the embedded ones.
    files: Vec<String>,
    image: Vec<u8>,
    random: fastrand::Rng,
}

impl Sample {
    fn open(name: &str) -> Self {
        let sandbox = Sandbox::copy_of(&format!("samples/{name}"));
        let include = repository().join("include");
        for file in files_under(&include) {
            sandbox.write(
                &format!("drivers/{}", file.strip_prefix(&include).unwrap().display()),
                fs::read(&file).unwrap(),
            );
        }
        let root = sandbox.path("");
        let files = files_under(&root)
            .into_iter()
            .map(|file| file.strip_prefix(&root).unwrap().display().to_string());
        let files = files.filter(|file| file.ends_with(".s") || file.ends_with(".inc")).collect();
        let run = sandbox.wtasm(BUILD);
        assert!(codes(run.succeeds()).is_empty() && summary(&run)["stack"]["bound"].is_u64(), "{run}");
        let image = sandbox.read("mutant.bin");
        Self { name: name.into(), sandbox, files, image, random: fastrand::Rng::with_seed(6) }
    }

    /// Replaces one instruction that `fits` and that is part of the image, and builds.
    fn mutate(&mut self, fits: impl Fn(Mnemonic) -> bool, change: impl Fn(&str) -> String) -> Run {
        let mut places = Vec::new();
        for file in &self.files {
            let text = self.sandbox.text(file);
            let lines = text
                .lines()
                .enumerate()
                .filter(|(_, line)| split(line).is_some_and(|(_, found)| fits(found)));
            places.extend(lines.map(|(number, _)| (file.clone(), number)));
        }
        self.random.shuffle(&mut places);
        for (file, number) in places {
            let original = self.sandbox.text(&file);
            let mut lines: Vec<_> = original.lines().map(String::from).collect();
            let (start, _) = split(&lines[number]).unwrap();
            lines[number] = format!("{}\n {}", &lines[number][..start], change(&lines[number][start..]));
            self.sandbox.write(&file, lines.join("\n"));
            // The place may be left out of this sample, or be one where added code doesn't assemble.
            let is_planted = self.sandbox.wtasm(&format!("{BUILD} --no-check")).status == Some(0)
                && self.sandbox.read("mutant.bin") != self.image;
            let run = is_planted.then(|| self.sandbox.wtasm(BUILD));
            self.sandbox.write(&file, original);
            if let Some(mut run) = run {
                run.stderr += &format!("planted in {} at {file}:{}", self.name, number + 1);
                return run;
            }
        }
        panic!("{} has no place for the fault", self.name);
    }

    fn plant(&mut self, fault: &str) -> Run {
        let guarded = |line: &str| {
            format!(
                "php\n pha\n lda PC_DATA\n cmp #$5B\n bne @mutant_end\n {fault}\n@mutant_end: pla\n plp\n {line}"
            )
        };
        self.mutate(|mnemonic| mnemonic == Mnemonic::Sta, guarded)
    }

    fn append(&self, text: &str) -> Run {
        let file = self.files.iter().find(|file| file.ends_with("main.s")).unwrap();
        let original = self.sandbox.text(file);
        let run = self
            .sandbox
            .write(file, format!("{original}\n{text}\n"))
            .wtasm(&format!("{BUILD} --no-optimize"));
        self.sandbox.write(file, original);
        run
    }

    fn damage(&self, change: impl FnOnce(&mut Vec<u8>)) -> Run {
        let mut image = self.image.clone();
        change(&mut image);
        self.sandbox.write("damaged.bin", image).wtasm("check damaged.bin --message-format json")
    }
}

/// Where a line's instruction starts, and which it is.
fn split(line: &str) -> Option<(usize, Mnemonic)> {
    let word = line.split(';').next()?.split_whitespace().find(|word| !word.ends_with(':'))?;
    Some((word.as_ptr() as usize - line.as_ptr() as usize, Mnemonic::from_name(word)?))
}

#[track_caller]
fn assert_caught(run: Run, code: &str) {
    assert!(codes(&run).iter().any(|found| found == code), "{code} was missed by {run}");
}

fn plant_all(name: &str) {
    let mut sample = Sample::open(name);
    for (code, fault) in FAULTS {
        assert_caught(sample.plant(fault), code);
    }
    assert_caught(
        sample.mutate(|found| found == Mnemonic::Rti, |line| format!("iny\n {line}")),
        "handler-clobbers",
    );
    assert_caught(sample.mutate(|found| found == Mnemonic::Rti, |_| "rts".into()), "stack-unbalanced");
    let size = sample.image.len();
    if size == 4096 {
        assert_caught(sample.plant("sta SYNC_COUNT"), "write-read-only");
    } else {
        assert_caught(sample.mutate(|found| found == Mnemonic::Txs, |_| "nop".into()), "stack-pointer-unset");
    }
    assert_caught(sample.damage(|image| image[size - 2..].fill(0xFF)), "vector-missing");
    assert_caught(sample.damage(|image| image[size - 5] = 0x40), "vector-range");
    assert_caught(sample.damage(|image| image.truncate(size - 1)), "image-size");
    assert_caught(sample.append(&format!(".rodata\n.res {}, 1", size - 20)), "rom-overflow");
    assert_caught(sample.append(".bss\n.res 288"), "ram-overflow");
    if let Some(offset) = edid::find(&sample.image).next() {
        assert_caught(sample.damage(|image| image[offset + 12] ^= 1), "edid-invalid");
    }
    assert_caught(sample.sandbox.wtasm("check --max-stack 1 --message-format json"), "budget-exceeded");
}

#[test]
fn every_planted_fault_is_caught_in_every_sample() {
    let folders = fs::read_dir(repository().join("samples")).unwrap().map(|entry| entry.unwrap().path());
    let samples: Vec<_> = folders.filter(|folder| folder.join("wtasm.toml").exists()).collect();
    assert!(!samples.is_empty());
    std::thread::scope(|scope| {
        for sample in &samples {
            scope.spawn(|| plant_all(sample.file_name().unwrap().to_str().unwrap()));
        }
    });
}
