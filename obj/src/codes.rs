//! Faults of object files, and those that the assembler and the linker can both find.

wtasm_diag::declare_codes! {
    OBJECT_INVALID = error("object-invalid");
    UNDEFINED_SYMBOL = error("undefined-symbol");
    DUPLICATE_SYMBOL = error("duplicate-symbol");
    CIRCULAR_SYMBOL = error("circular-symbol");
    DIVISION_BY_ZERO = error("division-by-zero");
    VALUE_RANGE = error("value-range");
    BRANCH_RANGE = error("branch-range");
    ASSERTION_FAILED = error("assertion-failed");
    ASSERTION_WARNING = warning("assertion-warning");
}
