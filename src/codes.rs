//! The command line's own codes, and the list of the whole toolchain's.

use wtasm_diag::{Code, did_you_mean};

wtasm_diag::declare_codes! {
    PROJECT_MISSING = error("project-missing");
    CHIP_MISSING = error("chip-missing");
    FOLDER_NOT_EMPTY = error("folder-not-empty");
    SYMBOLS_MISSING = error("symbols-missing");
    OUTPUT_IS_INPUT = rule("output-is-input");
}

pub fn every_code() -> impl Iterator<Item = Code> {
    [
        wtasm_diag::codes::ALL,
        wtasm_chip::codes::ALL,
        wtasm_obj::codes::ALL,
        wtasm_asm::codes::ALL,
        wtasm_link::codes::ALL,
        wtasm_romtool::codes::ALL,
        wtasm_romtool::osd::codes::ALL,
        wtasm_emu_check::codes::ALL,
        ALL,
    ]
    .into_iter()
    .flatten()
    .copied()
}

/// The code of this name, or else what to do about the name.
pub fn find(name: &str) -> Result<Code, String> {
    every_code().find(|code| code.name() == name).ok_or_else(|| {
        did_you_mean(name, every_code().map(Code::name))
            .unwrap_or_else(|| "`wtasm explain` lists the codes".into())
    })
}
