//! The codes of this stage.

wtasm_diag::declare_codes! {
    COVERAGE_LOW = rule("coverage-low");
    PIN_CONFLICT = error("pin-conflict");
    SCENARIO_EMPTY = error("scenario-empty");
    SCENARIO_FAILED = error("scenario-failed");
    UNINIT_HARDWARE = warning("uninit-hardware");
}
