//! What `cc65 -O` makes of the C samples that come with it.

use std::collections::BTreeSet;
use std::path::Path;

use super::{CONFIG, has_ca65, peer_build};
use crate::support::{Sandbox, files_under, has_peer};

const SAMPLES: &str = "/usr/share/cc65/samples";
const RUNTIME_POINTERS: &str = "sp = 2, sreg = 4, regsave = 6, regbank = 10, tmp1 = 16, tmp2 = 17, tmp3 = 18, tmp4 = 19, ptr1 = 20, ptr2 = 22, ptr3 = 24, ptr4 = 26";

/// Stands in for the C library, whose archives are in cc65's own format.
fn library_for(sandbox: &Sandbox) -> String {
    let link = sandbox.wtasm("build main.s pointers.s --config link.cfg -o out.bin --message-format json");
    let errors = link.records("diagnostic").into_iter().filter(|error| error["code"] == "undefined-symbol");
    let names: BTreeSet<_> = errors
        .map(|error| error["message"].as_str().unwrap().split('`').nth(1).unwrap().to_owned())
        .collect();
    names.iter().map(|name| format!(".export {name}\n{name}: rts\n")).collect()
}

#[test]
fn compiled_c_gives_the_bytes_of_ca65() {
    if !(has_ca65() && has_peer("cc65")) {
        return;
    }
    if !Path::new(SAMPLES).is_dir() {
        return assert!(!has_peer("cc65's samples"));
    }
    let mut compared = 0;
    for sample in
        files_under(Path::new(SAMPLES)).iter().filter(|file| file.extension().is_some_and(|it| it == "c"))
    {
        let sandbox = Sandbox::new();
        let target = if sample.parent().unwrap().ends_with("geos") { "geos-cbm" } else { "c64" };
        // Some are for one other machine, or need generated headers.
        if sandbox.run("cc65", &["-O", "-g", "-t", target, "-o", "main.s", sample.to_str().unwrap()]).status
            != Some(0)
        {
            continue;
        }
        let overlays: String =
            (1..=3).map(|number| format!("OVERLAY{number}: load = ROM, optional = yes;\n")).collect();
        sandbox.write(
            "link.cfg",
            CONFIG.replace("$600", "$E000").replace("PAGED:", &format!("{overlays}PAGED:")),
        );
        sandbox.write("pointers.s", format!(".exportzp {RUNTIME_POINTERS}\n")).write("library.s", "");
        sandbox.write("library.s", library_for(&sandbox));
        let modules = ["main.s", "pointers.s", "library.s"];
        let run = sandbox.wtasm(&format!("build {} --config link.cfg -o out.bin", modules.join(" ")));
        assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""), "{}", sample.display());
        assert!(peer_build(&sandbox, &modules, "") == Ok(sandbox.read("out.bin")), "{}", sample.display());
        compared += 1;
    }
    assert!(compared >= 20, "only {compared} samples compile");
}
