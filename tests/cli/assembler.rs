//! The assembler and the linker: written cases, and programs that ca65 + ld65 build too.

pub mod cases;
mod compiled;
mod generated;
mod opcodes;
mod optimized;

use crate::support::{Sandbox, has_peer};

const CONFIG: &str = include_str!("../assembler/link.cfg");

fn has_ca65() -> bool {
    has_peer("ca65") && has_peer("ld65")
}

/// What ca65 + ld65 make of modules with `link.cfg`, or else their complaint.
fn peer_build(sandbox: &Sandbox, modules: &[&str], flags: &str) -> Result<Vec<u8>, String> {
    let objects: Vec<_> = modules.iter().map(|module| format!("{module}.peer.o")).collect();
    let assemble = modules
        .iter()
        .zip(&objects)
        .map(|(module, object)| ("ca65", format!("{flags} {module} -o {object}")));
    for (tool, arguments) in
        assemble.chain([("ld65", format!("-C link.cfg -o peer.bin {}", objects.join(" ")))])
    {
        let run = sandbox.tool(tool, &arguments);
        if run.status != Some(0) {
            return Err(run.to_string());
        }
    }
    Ok(sandbox.read("peer.bin"))
}
