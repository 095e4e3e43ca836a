//! What a build prints and writes beside the image.

use insta::assert_snapshot;
use serde_json::json;

use crate::support::{Sandbox, has_peer};

const MAIN: &str = "\
        .export reset, int0, int1
        .include \"pwm.inc\"
        .zeropage
level:  .res 1
        .code
.proc reset
        ldx #<CHIP::STACK_TOP
        txs
        jsr start
@idle:  sta WDT
        bne @idle
        beq @idle
.endproc
.proc start
        .segment \"LOCALS\"
scratch: .res 2
        .code
        set_pwm DA0, $40
        sta scratch
        lda ramp,x
        rts
.endproc
.proc unused
        rts
.endproc
int0:
int1:   rti
        .rodata
ramp:   .byte 1, 2, 3, 4, 5, 6, 7
";
const MACROS: &str = ".macro set_pwm output, value\n        lda #value\n        sta output\n.endmacro\n";

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("wtasm.toml", "name = \"demo\"\nchip = \"wt6014\"\noptimize = true\n");
    sandbox.write("src/main.s", MAIN.replace("ramp,x", "ramp")).write("src/pwm.inc", MACROS);
    sandbox
}

#[test]
fn summary_map_and_listing() {
    let sandbox = project();
    assert_snapshot!("summary", sandbox.wtasm("build").succeeds().stdout);
    assert_snapshot!("map", sandbox.text("build/demo.map"));
    assert_snapshot!("listing", sandbox.text("build/demo.lst"));
    sandbox.wtasm("asm src/main.s --chip wt6014 -l main.lst").succeeds();
    assert!(sandbox.text("main.lst").contains("0003r  20 rr rr        6       9          jsr start\n"));
}

#[test]
fn diagnostics_in_every_format() {
    let sandbox = project();
    sandbox.edit("src/main.s", "DA0, $40", "DA0, $140").edit("src/main.s", "jsr start", "jsr strat");
    sandbox.edit("src/main.s", "sta WDT", "sta I2C_DATA");
    for format in ["human", "short", "json", "github"] {
        let run = sandbox.wtasm(&format!("build --message-format {format}"));
        assert_snapshot!(format, format!("{}{}", run.exits(1).stdout, run.stderr));
    }
    assert!(!sandbox.path("build").exists());
}

#[test]
fn link_errors_show_each_place() {
    let sandbox = project();
    sandbox.write("src/font.s", ".rodata\nfont: .res 4000, 0\nlogo: .res 200, 0\n");
    assert_snapshot!("overflow", sandbox.wtasm("build").exits(1).stderr);
    sandbox.write("src/font.s", ".import ramp\n.export int1\nint1: lda ramp\n lda ramp+1\n");
    assert_snapshot!("symbols", sandbox.wtasm("build").exits(1).stderr);
}

#[test]
fn outputs_are_the_same_wherever_the_build_runs() {
    let (here, there) = (project(), project());
    here.wtasm("build").succeeds();
    here.run(crate::support::WTASM, &["build", there.path("").to_str().unwrap(), "--out-dir", "far"])
        .succeeds();
    there.shell("cd src && exec $0 build").succeeds();
    for kind in ["bin", "hex", "elf", "map", "lst"] {
        let first = here.read(&format!("build/demo.{kind}"));
        assert!(
            first == here.read(&format!("far/demo.{kind}"))
                && first == there.read(&format!("build/demo.{kind}")),
            "{kind}"
        );
        here.wtasm(&format!("build -o one.{kind}")).succeeds();
        assert!(first == here.read(&format!("one.{kind}")), "{kind}");
    }
}

#[test]
fn an_image_on_standard_output_is_only_the_image() {
    let sandbox = project();
    sandbox.wtasm("build").succeeds();
    assert_eq!(
        sandbox.wtasm("build -o /dev/stdout").succeeds().stdout,
        String::from_utf8_lossy(&sandbox.read("build/demo.bin"))
    );
    sandbox.wtasm("build -o /dev/null").succeeds().says("Boot");
}

#[test]
fn vice_labels_are_those_of_ld65() {
    if !has_peer("ld65") {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("link.cfg", include_str!("../assembler/link.cfg"));
    sandbox.write("main.s", ".export start\n.bss\ncount: .res 1\n.code\nstart: inc count\ndone: jmp done\n");
    sandbox.wtasm("build main.s --config link.cfg -o out.bin --labels ours.lbl").succeeds();
    sandbox.shell("ca65 -g main.s && ld65 -C link.cfg main.o -o out.bin -Ln theirs.lbl").succeeds();
    let lines =
        |name| sandbox.text(name).lines().filter(|line| !line.contains(".__")).map(String::from).collect();
    let (ours, theirs): (std::collections::BTreeSet<_>, _) = (lines("ours.lbl"), lines("theirs.lbl"));
    assert_eq!((ours.len(), ours), (3, theirs));
}

#[test]
fn make_follows_the_dependency_file() {
    let sandbox = project();
    let awkward = "src/a b#1$x:%;=.inc";
    sandbox.write(awkward, "").edit("src/pwm.inc", ".endmacro", ".endmacro\n.include \"a b#1$x:%;=.inc\"");
    sandbox.wtasm("build -o rom.bin --deps rom.d").succeeds();
    assert!(
        sandbox
            .text("rom.d")
            .starts_with("rom.bin: \\\n  wtasm.toml \\\n  src/main.s \\\n  src/pwm.inc \\\n")
    );
    if has_peer("make") {
        sandbox.write("Makefile", "rom.bin:\n\tfalse\ninclude rom.d\n").tool("make", "--question").exits(0);
        sandbox.run("touch", &["--date=tomorrow", awkward]).succeeds();
        sandbox.tool("make", "--question").exits(1);
    }
}

#[test]
fn size_shows_what_there_is_and_what_grew() {
    let sandbox = project();
    assert_snapshot!("size", sandbox.wtasm("size").succeeds().stdout);
    sandbox.wtasm("build -o old.elf").succeeds();
    sandbox
        .edit("src/main.s", "5, 6, 7", "5")
        .write("src/new|`<b>.s", ".bss\nbuffer: .res 9\n.code\nextra: .res 30, 1\n");
    assert_snapshot!("size_markdown", sandbox.wtasm("size --baseline old.elf --markdown").succeeds().stdout);
    let sizes =
        sandbox.wtasm("size --baseline old.elf --message-format json").succeeds().records("size").remove(0);
    assert_eq!((&sizes["rom"]["change"], &sizes["ram"]["change"]), (&json!(28), &json!(9)));
}

#[test]
fn users_text_stays_text() {
    let sandbox = Sandbox::new();
    let name = "a,b:%\n::error::\"x\".s";
    sandbox.write(
        name,
        ".feature string_escapes\n.out \"::error::forged\"\n.warning \"one\\n::error::two\\x1B[31m\"\n",
    );
    let run = |format| sandbox.run(crate::support::WTASM, &["asm", name, "--message-format", format]);
    assert_eq!(run("json").succeeds().records("diagnostic")[0]["file"], name);
    let github = run("github").succeeds().stdout.clone();
    let commands: Vec<_> = github.lines().filter(|line| line.starts_with("::")).collect();
    assert!(
        commands.len() == 1 && commands[0].starts_with("::warning file=a%2Cb%3A%25%0A%3A%3Aerror"),
        "{github}"
    );
    assert!(!run("human").stderr.contains('\x1B') && run("short").stderr.lines().count() == 1);
}
