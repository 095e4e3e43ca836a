//! What the linker reports.

wtasm_diag::declare_codes! {
    CONFIG_INVALID = error("config-invalid");
    SEGMENT_UNPLACED = error("segment-unplaced");
    SEGMENT_MISALIGNED = warning("segment-misaligned");
    ADDRESS_CONFLICT = error("address-conflict");
    OBJECT_MISMATCH = error("object-mismatch");
    RAM_INITIALIZED = rule("ram-initialized");
    LOCALS_RECURSION = error("locals-recursion");
}
