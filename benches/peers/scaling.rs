//! What ten times the input costs.

use crate::timing::Bench;

const CONFIG: &str = "MEMORY { ROM: start = 0, size = $1000000; }\nSEGMENTS { CODE: load = ROM; }\n";
const BUILD: &str = "wtasm build main.s --config rom.cfg -o out.bin";

/// Writes an input of a size, and gives the command that takes it.
type Workload = fn(&Bench, usize) -> String;

pub fn run() {
    let workloads: [(&str, usize, Workload); 7] = [
        ("lines", 20_000, |bench, count| source(bench, "", count, |line| format!(" lda #{}\n", line % 256))),
        ("symbols", 10_000, |bench, count| {
            source(bench, "label0:\n", count, |line| format!("label{}: .byte <label{line}\n", line + 1))
        }),
        ("macro calls", 10_000, |bench, count| {
            let definition =
                ".macro bump place\n.local done\n inc place\n bne done\n inc place+1\ndone:\n.endmacro\n";
            source(bench, definition, count, |line| format!(" bump {}\n", line % 200))
        }),
        ("optimized procs", 1_000, |bench, count| {
            let proc =
                |number| format!(".proc p{number}\n lda late\n jmp p{}\n.endproc\n", (number + 2) % count);
            source(bench, ".import late\n", count, proc);
            bench.write("late.s", ".export late = 7\n".into());
            format!("{BUILD} late.s --optimize")
        }),
        ("modules", 100, modules),
        ("strings", 200, strings),
        ("seconds of chip time", 10, |bench, count| {
            bench.run("wtasm new crt17 --sample crt17");
            format!("wtasm run crt17 --time {count}s")
        }),
    ];
    println!(
        "| Input | Time | Memory | Ten times as many: time | Memory |\n| --- | ---: | ---: | ---: | ---: |"
    );
    for (unit, count, workload) in workloads {
        let [(time, memory), (more_time, more_memory)] = [count, count * 10].map(|count| {
            let bench = Bench::new();
            bench.write("rom.cfg", CONFIG.into());
            let command = workload(&bench, count);
            (bench.seconds([&command])[0], bench.peak_megabytes(&command))
        });
        let (slower, larger) = (more_time / time, more_memory / memory);
        println!("| {count} {unit} | {:.1} ms | {memory:.0} MB | {slower:.1}x | {larger:.1}x |", time * 1e3);
    }
}

fn source(bench: &Bench, start: &str, count: usize, line: impl Fn(usize) -> String) -> String {
    bench.write("main.s", start.to_owned() + &(0..count).map(line).collect::<String>());
    BUILD.into()
}

fn modules(bench: &Bench, count: usize) -> String {
    for module in 0..count {
        let next = (module + 1) % count;
        let text = format!(".export entry{module}\n.import entry{next}\nentry{module}: jmp entry{next}\n");
        bench.write(&format!("src/{module}.s"), text + &" inx\n".repeat(50));
    }
    bench.write("wtasm.toml", String::new());
    "wtasm build --config rom.cfg -o out.bin".into()
}

/// In ten languages.
fn strings(bench: &Bench, count: usize) -> String {
    const WORDS: [&str; 8] = ["RED", "GREEN", "BLUE", "GAIN", "SIZE", "LEFT", "TILT", "RESET"];
    let mut rng = fastrand::Rng::with_seed(6804);
    let mut table = String::from("id,en,de,fr,es,it,pt,nl,sv,da,fi\n");
    for number in 0..count {
        let texts = (0..10).map(|_| format!(",{} {}", WORDS[rng.usize(..8)], WORDS[rng.usize(..8)]));
        table += &format!("TEXT{number}{} {}\n", texts.collect::<String>(), number % 100);
    }
    bench.write("strings.csv", table);
    "wtasm osd strings strings.csv --compress -o strings.s".into()
}
