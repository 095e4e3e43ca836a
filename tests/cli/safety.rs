//! Runaway input ends quickly, and trouble with the disk loses nothing.

use crate::support::{Sandbox, files_under};

#[test]
fn runaway_source_is_refused_at_its_place_within_limits_of_time_and_memory() {
    let doubling: String =
        (0..40).map(|level| format!(".define D{} D{level} D{level}\n", level + 1)).collect();
    let strings = ".macro grow text\n grow .concat(text, text)\n.endmacro\n grow \"ab\"";
    let cases = [
        (".macro again\n again\n.endmacro\n again".into(), "nested more than 1000"),
        (".macro fork n\n.if n\n fork n-1\n fork n-1\n.endif\n.endmacro\n fork 60".into(), "tokens"),
        (".include \"main.s\"".into(), "nested more than 64"),
        (".repeat 2000000000\n.endrepeat".into(), "repeat count"),
        (".repeat 99999\n.repeat 99999\n.list\n.endrepeat\n.endrepeat".into(), "tokens"),
        (".repeat 99999\n.repeat 99999\n jmp $1234\n.endrepeat\n.endrepeat".into(), "larger than the limit"),
        (".repeat 99999\n.repeat 99999\n.assert late, error\n.endrepeat\n.endrepeat".into(), "assertions"),
        (".res $7FFFFFFF".into(), "larger than the limit"),
        (".repeat 99999\n.res 99999\n.endrepeat".into(), "larger than the limit"),
        (format!(".byte {}1{}", "(".repeat(100_000), ")".repeat(100_000)), "levels"),
        (".scope\n".repeat(100_000), "nested"),
        ((0..1_100_000).map(|number| format!("n{number}:\n")).collect(), "names"),
        (doubling + ".byte D40", "tokens"),
        (strings.into(), "string"),
        (".incbin \"/dev/zero\"".into(), "32 MB"),
    ];
    for (source, limit) in cases {
        let sandbox = Sandbox::new();
        let script =
            "ulimit -v 600000 && ulimit -t 60 && exec $0 build main.s --chip wt6016 --message-format short";
        sandbox
            .write("main.s", &source)
            .shell(script)
            .fails_with("limit-exceeded")
            .says(limit)
            .says("main.s:");
    }
}

#[test]
fn a_long_chain_of_symbols_is_no_deep_recursion() {
    let chain: String = (0..30_000).map(|link| format!("s{link} = s{} + 1\n", link + 1)).collect();
    let sandbox = Sandbox::new();
    sandbox.write("main.s", format!(".word s0\n{chain}s30000 = 5\n"));
    sandbox.wtasm("build main.s --chip wt6016 --no-check -o out.bin").succeeds();
    assert_eq!(sandbox.read("out.bin")[..2], 30_005_u16.to_le_bytes());
}

#[test]
fn a_whole_monitor_builds_in_little_address_space() {
    Sandbox::copy_of("samples/crt17").shell("ulimit -v 80000 && exec $0 build").succeeds();
}

fn built() -> (Sandbox, Vec<Vec<u8>>) {
    let sandbox = Sandbox::copy_of("samples/minimal");
    sandbox.wtasm("build").succeeds();
    let before = outputs(&sandbox);
    sandbox.edit("src/main.s", "TICK    = 4", "TICK    = 5");
    (sandbox, before)
}

fn outputs(sandbox: &Sandbox) -> Vec<Vec<u8>> {
    ["bin", "hex", "elf", "map", "lst"].map(|kind| sandbox.read(&format!("build/minimal.{kind}"))).into()
}

/// The image fits under the limit of 40 blocks, and the HEX file doesn't.
#[test]
fn a_full_disk_leaves_the_earlier_outputs() {
    let (sandbox, before) = built();
    sandbox
        .shell("trap '' XFSZ; ulimit -f 40; exec $0 build")
        .fails_with("file-unwritable")
        .says("minimal.hex");
    assert!(outputs(&sandbox) == before);
    assert_eq!(files_under(&sandbox.path("build")).len(), before.len());
    sandbox.wtasm("build -o /dev/full").fails_with("file-unwritable").says("free some space");
    sandbox.shell("exec $0 chips wt6016 >/dev/full").fails_with("file-unwritable");
}

#[test]
fn a_kill_in_the_middle_of_a_write_leaves_the_earlier_outputs() {
    let (sandbox, before) = built();
    assert_eq!(sandbox.shell("ulimit -c 0; ulimit -f 40; exec $0 build").status, None);
    assert!(outputs(&sandbox) == before);
}

#[test]
fn a_place_that_cannot_be_written_leaves_the_earlier_outputs() {
    let (sandbox, before) = built();
    // Permissions don't stop the superuser; these do.
    for place in ["/proc/demo.map", "wtasm.toml/demo.map", "src"] {
        sandbox.wtasm(&format!("build --map {place}")).fails_with("file-unwritable").says(place);
    }
    assert!(outputs(&sandbox) == before);
}

#[test]
fn a_failed_check_leaves_the_earlier_outputs() {
    let (sandbox, before) = built();
    sandbox.edit("src/main.s", "sta WDT", "nop").wtasm("build").fails_with("watchdog-reset");
    assert!(outputs(&sandbox) == before);
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let (sandbox, before) = built();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = std::process::Command::new(crate::support::WTASM);
    command.arg("build").current_dir(sandbox.path("")).stderr(writer.try_clone().unwrap()).stdout(writer);
    assert_eq!(command.status().unwrap().code(), Some(0));
    assert!(outputs(&sandbox) != before);
}

#[test]
fn no_command_replaces_its_input_unless_told_to() {
    let (sandbox, _) = built();
    let source = sandbox.read("src/main.s");
    sandbox.tool("ln", "-s src/main.s link.bin").succeeds();
    for command in [
        "build -o src/../src/main.s",
        "build -o link.bin",
        "build --map wtasm.toml",
        "asm src/main.s --chip wt6016 -o src/main.s",
        "image build/minimal.bin -o build/minimal.bin",
        "disasm build/minimal.bin -o build/minimal.bin",
        "run --time 1ms --vcd src/main.s",
        "test --junit tests/fade.toml",
    ] {
        sandbox.wtasm(command).fails_with("output-is-input");
    }
    assert!(sandbox.read("src/main.s") == source);
    sandbox.wtasm("image build/minimal.bin -o build/minimal.bin --allow output-is-input").succeeds();
    sandbox.wtasm("build -o rom.bin --map rom.bin").exits(2).says("two outputs");
}
