//! Faults in naming or describing a chip.

wtasm_diag::declare_codes! {
    CHIP_UNKNOWN = error("chip-unknown");
    CHIP_INVALID = error("chip-invalid");
}
