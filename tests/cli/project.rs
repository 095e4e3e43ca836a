//! The command line and the manifest.

use crate::manual::Page;
use crate::support::{Sandbox, files_under, repository};

fn minimal(extra: &str) -> Sandbox {
    let sandbox = Sandbox::copy_of("samples/minimal");
    sandbox.write("wtasm.toml", format!("name = \"demo\"\nchip = \"wt6014\"\n{extra}\n"));
    sandbox
}

#[test]
fn a_new_project_passes_its_own_workflow_on_either_chip() {
    for (chip, size) in [("wt6014", 4096), ("wt6016", 16384)] {
        let sandbox = Sandbox::new();
        sandbox.wtasm(&format!("new demo --chip {chip}")).succeeds();
        let workflow = sandbox.text("demo/.github/workflows/firmware.yml");
        let steps: Vec<_> = workflow.lines().filter_map(|line| line.split_once("- run: wtasm ")).collect();
        assert_eq!(steps.len(), 4);
        for (_, step) in steps {
            sandbox.shell(&format!("cd demo && GITHUB_STEP_SUMMARY=summary.md && $0 {step}")).succeeds();
        }
        assert_eq!(sandbox.read("demo/build/demo.bin").len(), size);
        assert!(sandbox.text("demo/wtasm.toml").contains("optimize = true"));
    }
}

#[test]
fn new_copies_each_sample_whole() {
    for sample in std::fs::read_dir(repository().join("samples")).unwrap() {
        let name = sample.unwrap().file_name().into_string().unwrap();
        let (sandbox, original) = (Sandbox::new(), Sandbox::copy_of(&format!("samples/{name}")));
        sandbox.wtasm(&format!("new {name} --sample {name}")).succeeds();
        for file in files_under(&original.path("")) {
            let path = file.strip_prefix(original.path("")).unwrap().to_str().unwrap();
            let copy = sandbox.read(&format!("{name}/{path}"));
            assert!(copy.ends_with(&original.read(path)), "{name}/{path}");
        }
    }
}

#[test]
fn new_replaces_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("README.md", "mine").write(".gitignore", "mine").wtasm("new .").succeeds();
    assert_eq!([sandbox.text("README.md"), sandbox.text(".gitignore")], ["mine", "mine"]);
    sandbox.write("other/src/main.s", "mine").wtasm("new other").fails_with("folder-not-empty");
    assert_eq!(files_under(&sandbox.path("other")).len(), 1);
    sandbox.wtasm("new third --sample crt17 --chip wt6014").exits(2).says("another chip");
}

#[test]
fn sources_are_files_folders_or_patterns_in_order() {
    let sandbox = minimal("sources = ['last/z.s', 'lib', 'src\\main.s', 'last/*.s']");
    for (name, byte) in
        [("last/z.s", 1), ("lib/a.asm", 2), ("lib/deep/b.s", 3), ("last/y.s", 4), ("last/x.inc", 5)]
    {
        sandbox.write(name, format!(".segment \"ORDER\"\n.byte $A5, {byte}\n"));
    }
    sandbox.wtasm("build").succeeds();
    assert!(
        sandbox
            .read("build/demo.bin")
            .windows(9)
            .any(|bytes| bytes == [0xA5, 1, 0xA5, 2, 0xA5, 3, 0xA5, 4, 0xFF])
    );
}

#[test]
fn asm_and_link_give_the_image_of_a_projects_build() {
    let sandbox = Sandbox::copy_of("samples/crt14");
    sandbox.wtasm("build").succeeds();
    sandbox.shell("for file in src/*.s build/*.s; do $0 asm $file || exit; done").succeeds();
    let generated = "build/osd_text.o build/osd_screens.o build/edid.o build/modes.o";
    sandbox.shell(&format!("$0 link src/*.o {generated} --chip wt6014 -o linked.bin")).succeeds();
    assert!(sandbox.read("linked.bin") == sandbox.read("build/crt14.bin"));
    sandbox.wtasm("build linked.bin --chip wt6014").exits(2).says("wtasm check");
}

#[test]
fn flags_beat_the_manifest() {
    let sandbox =
        minimal("include = ['one']\nfeatures = ['c_comments']\n[defines]\nLEVEL = '$10'\nON = true");
    sandbox.write("one/which.inc", "WHICH = 1").write("two/which.inc", "WHICH = 2");
    sandbox.write(
        "src/show.s",
        ".include \"which.inc\" /* a comment */\n.out .sprintf(\"<%d %d %d>\", LEVEL, ON, WHICH)",
    );
    sandbox.wtasm("build").succeeds().says("<16 1 1>").says("WT6014");
    sandbox.wtasm("build -D LEVEL=0x20 -I two --chip wt6016").succeeds().says("<32 1 2>").says("WT6016");
}

#[test]
fn rule_levels_come_from_flags_then_the_manifest() {
    let sandbox = minimal("[rules]\nuser-warning = 'deny'");
    sandbox.write("src/warn.s", ".warning \"hm\"").wtasm("build").fails_with("error[user-warning]");
    sandbox.wtasm("build --warn user-warning").succeeds().says("warning[user-warning]");
    assert_eq!(sandbox.wtasm("build --allow user-warning").succeeds().stderr, "");
    minimal("").write("src/warn.s", ".warning \"hm\"").wtasm("build --deny warnings").exits(1);
    sandbox.wtasm("build --allow syntax").exits(2).says("always an error");
}

#[test]
fn a_wrong_manifest_entry_is_pointed_at() {
    for (entry, code, help) in [
        ("optimise = true", "unknown-key", "did you mean `optimize`?"),
        ("optimize = 'yes'", "invalid-value", ""),
        ("optimize = ", "toml-syntax", ""),
        ("sources = ['src/mian.s']", "file-unreadable", ""),
        ("sources = ['tests']", "file-unreadable", "name the `.s` files"),
        ("features = ['c_comment']", "invalid-value", "did you mean `c_comments`?"),
        ("keep = ['mian']", "undefined-symbol", "did you mean `main`?"),
        ("defines.LEVEL = 1.5", "invalid-value", "write a number"),
        ("defines.optimize = true", "invalid-value", "move it"),
        ("rules.pwm-zreo = 'allow'", "unknown-key", ""),
        ("budgets.rom = 10", "budget-exceeded", ""),
    ] {
        let errors = minimal(entry).wtasm("build --message-format json").exits(1).records("diagnostic");
        let [error] = &errors[..] else { panic!("{entry}: {errors:?}") };
        assert!(
            error["code"] == code && error["file"] == "wtasm.toml" && error["line"] == 3,
            "{entry}: {error}"
        );
        assert!(error["help"].as_str().unwrap().contains(help), "{entry}: {error}");
    }
}

#[test]
fn a_generated_file_from_an_earlier_build_is_not_used() {
    let sandbox = minimal("");
    sandbox.write("build/modes.inc", "").write("src/modes.s", ".include \"modes.inc\"");
    sandbox.wtasm("build").fails_with("file-unreadable");
}

#[test]
fn what_is_missing_is_named() {
    let sandbox = Sandbox::new();
    sandbox.wtasm("build").fails_with("project-missing");
    sandbox.write("main.s", "nop").wtasm("build main.s").fails_with("chip-missing");
    sandbox.wtasm("link main.o -o x.bin").exits(2);
    sandbox.wtasm("build main.s --chip wt6014").fails_with("vector-missing");
    sandbox.wtasm("build main.s --chip wt6014 --no-check").succeeds().says("reset $FFFF");
}

#[test]
fn common_slips_get_their_own_remedy() {
    let sandbox = Sandbox::copy_of("samples/minimal");
    sandbox.wtasm("build src/main.s").fails_with("chip-missing").says("name the project's folder");
    sandbox.wtasm("build --chip WT6804").fails_with("chip-unknown").says("runs no firmware");
    sandbox.wtasm("image . -o rom.s").exits(2).says("wtasm disasm");
    sandbox.wtasm("run --screenshot osd.jpg").exits(2).says("PNG");
    for (lines, remedy) in [
        ("sources = ['src/**/*.s']", "use one `*`"),
        ("edid = 'edid.toml'", "expected a table"),
        ("chip = 'wt6016'", "keep one of the two"),
        ("[board]\n[board]", "merge the two tables"),
        ("keep = ['a' 'b']", "put a comma"),
        ("[budgets]\nrom = '4K'", "expected a whole number"),
        ("[budgets]\nrom = 0100", "leave out the zero"),
        ("[budgets]\nrom = $1000", "0x1F"),
    ] {
        sandbox
            .write("wtasm.toml", format!("chip = 'wt6014'\n{lines}\n"))
            .wtasm("build")
            .exits(1)
            .says(remedy);
    }
}

/// Every command, those inside others too.
fn commands(sandbox: &Sandbox, parent: &str) -> Vec<(String, String)> {
    let help = sandbox.wtasm(&format!("{parent} --help")).succeeds().stdout.clone();
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let inner: Vec<_> = names.flat_map(|name| commands(sandbox, format!("{parent} {name}").trim())).collect();
    for (command, own_help) in inner.iter().filter(|(command, _)| parent.is_empty() != command.contains(' '))
    {
        assert!(help.contains(own_help.lines().next().unwrap()), "`{command}` has two summaries");
    }
    if inner.is_empty() { vec![(parent.into(), help)] } else { inner }
}

#[test]
fn every_command_has_an_example_completions_and_a_place_in_the_manual() {
    let (sandbox, manual) = (Sandbox::new(), Page::open("commands.md").text);
    let commands = commands(&sandbox, "");
    assert!(commands.len() > 16);
    let completions = sandbox.wtasm("completions bash").succeeds().stdout.clone();
    for (command, help) in commands {
        let examples = help.split_once("\nExample").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("wtasm {command}")), "`{command}` has no example");
        assert!(command.split(' ').all(|word| completions.contains(&format!("__{word}"))), "{command}");
        assert!(manual.contains(&format!("`wtasm {command}")), "docs/commands.md lacks `{command}`");
    }
}
