//! Times wtasm beside other 6502 tools, and prints the tables of `docs/performance.md`.
//!
//! `cargo bench -- [SECTION...] [--program DIR] [--kernel FILE]`

mod program;
mod scaling;
mod timing;

use std::fs;
use std::path::{Path, PathBuf};

use clap::Parser;
use timing::Bench;

#[derive(Parser)]
struct Args {
    /// The tables to make [default: all]
    sections: Vec<Section>,
    /// A folder with another 16 KB program: main.s, rom.cfg, main.64tass, main.acme, main.dasm, main.xa
    #[arg(long, value_name = "DIR")]
    program: Option<PathBuf>,
    /// Another endless WT6016 program, which ends under sim65 if SIM65 is defined
    #[arg(long, value_name = "FILE")]
    kernel: Option<PathBuf>,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Section {
    Assemble,
    Emulate,
    Scale,
}

const SIM65_CONFIG: &str = "MEMORY { HEAD: start = 0, size = 12; ROM: start = $C000, size = $3F00; }\n\
    SEGMENTS { HEADER: load = HEAD; CODE: load = ROM; }\n";

fn main() {
    let args = Args::parse();
    let wants = |section| args.sections.is_empty() || args.sections.contains(&section);
    if wants(Section::Assemble) {
        assemble(args.program.as_deref());
    }
    if wants(Section::Emulate) {
        emulate(args.kernel.as_deref());
    }
    if wants(Section::Scale) {
        scaling::run();
    }
}

fn assemble(folder: Option<&Path>) {
    let bench = Bench::new();
    for (name, text) in program::files() {
        bench.write(name, folder.map_or(text, |folder| fs::read_to_string(folder.join(name)).unwrap()));
    }
    let (ca65, ld65) = ("ca65 main.s -o main.o", "ld65 -C rom.cfg main.o -o out.bin");
    let tools = [
        ("wtasm", "wtasm build main.s --chip wt6016 --no-check -o out.bin"),
        ("64tass", "64tass --quiet --nostart main.64tass -o out.bin"),
        ("acme", "acme -f plain -o out.bin main.acme"),
        ("dasm", "dasm main.dasm -f3 -oout.bin"),
        ("xa", "xa main.xa -o out.bin"),
        ("ca65 + ld65", ld65),
    ];
    bench.run(ca65);
    let images = tools.map(|(_, command)| {
        bench.run(command);
        bench.take("out.bin")
    });
    for ((tool, _), image) in tools.iter().zip(&images) {
        assert!(image.len() == 0x4000 && *image == images[0], "{tool} gives other bytes than wtasm");
    }
    bench.run("wtasm new crt17 --sample crt17");

    let [ours, tass, acme, dasm, xa, _] = tools.map(|(_, command)| command);
    let [ours, tass, acme, dasm, xa, ca65, ld65, crt17, empty] =
        bench.seconds([ours, tass, acme, dasm, xa, ca65, ld65, "wtasm build crt17", "true"]);
    println!("| Source to image | Time | Against wtasm |\n| --- | ---: | ---: |");
    for ((tool, _), time) in tools.iter().zip([ours, tass, acme, dasm, xa, ca65 + ld65]) {
        println!("| {tool} | {:.1} ms | {:.1}x |", time * 1e3, time / ours);
    }
    let memory = bench.peak_megabytes("wtasm build crt17");
    println!("\nAn empty process takes {:.1} ms.", empty * 1e3);
    println!("The whole build of crt17 takes {:.1} ms and {memory:.0} MB.\n", crt17 * 1e3);
}

fn emulate(kernel: Option<&Path>) {
    const CLOCK_HZ: f64 = 4e6;
    let bench = Bench::new();
    bench.write(
        "kernel.s",
        kernel.map_or(include_str!("kernel.s").into(), |file| fs::read_to_string(file).unwrap()),
    );
    bench.write("sim65.cfg", SIM65_CONFIG.into());
    bench.run("ca65 -D SIM65 kernel.s -o kernel.o");
    bench.run("ld65 -C sim65.cfg kernel.o -o kernel.sim");
    let cycles: f64 = bench.run("sim65 -c kernel.sim").split_whitespace().next().unwrap().parse().unwrap();
    bench.run("wtasm build kernel.s --chip wt6016 --no-check -o kernel.bin");
    let run = format!("wtasm run kernel.bin --time {:.0}ms", cycles / CLOCK_HZ * 1e3);
    let [ours, theirs] = bench.seconds([&run, "sim65 kernel.sim"]).map(|time| cycles / time);
    println!("| Emulator | Million cycles a second | Against sim65 |\n| --- | ---: | ---: |");
    for (tool, speed) in [("wtasm run", ours), ("sim65", theirs)] {
        println!("| {tool} | {:.0} | {:.1}x |", speed / 1e6, speed / theirs);
    }

    bench.run("wtasm new crt17 --sample crt17");
    println!(
        "\nOn its board, crt17 runs at {:.0} times real time.\n",
        60.0 / bench.seconds(["wtasm run crt17 --time 60s"])[0]
    );
}
