//! Faults of object files.

wtasm_diag::declare_codes! {
    OBJECT_INVALID = error("object-invalid");
}
