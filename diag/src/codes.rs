//! Codes that more than one stage reports: faults of files, and the firmware rules.

crate::declare_codes! {
    FILE_UNREADABLE = error("file-unreadable");
    FILE_UNWRITABLE = error("file-unwritable");
    LIMIT_EXCEEDED = error("limit-exceeded");
    TOML_SYNTAX = error("toml-syntax");
    UNKNOWN_KEY = error("unknown-key");
    INVALID_VALUE = error("invalid-value");
    TEXT_ENCODING = error("text-encoding");
    ROM_OVERFLOW = error("rom-overflow");
    RAM_OVERFLOW = error("ram-overflow");
    IMAGE_SIZE = error("image-size");

    BUDGET_EXCEEDED = rule("budget-exceeded");
    VECTOR_MISSING = rule("vector-missing");
    VECTOR_RANGE = rule("vector-range");
    READ_WRITE_ONLY = rule("read-write-only");
    WRITE_READ_ONLY = rule("write-read-only");
    SPLIT_REGISTER_RMW = rule("split-register-rmw");
    BIT_WRONG_REGISTER = rule("bit-wrong-register");
    RESERVED_BITS = rule("reserved-bits");
    PWM_ZERO = rule("pwm-zero");
    UNMAPPED_ACCESS = rule("unmapped-access");
    ROM_WRITE = rule("rom-write");
    STACK_POINTER_UNSET = rule("stack-pointer-unset");
    STACK_OVERFLOW = rule("stack-overflow");
    STACK_UNBALANCED = rule("stack-unbalanced");
    HANDLER_CLOBBERS = rule("handler-clobbers");
    INTERRUPT_NOT_CLEARED = rule("interrupt-not-cleared");
    ILLEGAL_OPCODE = rule("illegal-opcode");
    RUNAWAY = rule("runaway");
    JMP_INDIRECT_WRAP = rule("jmp-indirect-wrap");
    UNINIT_READ = rule("uninit-read");
    DECIMAL_FLAG_UNSET = rule("decimal-flag-unset");
    WATCHDOG_RESET = rule("watchdog-reset");
    SYNC_READ_ORDER = rule("sync-read-order");
    DDC_UNDERRUN = rule("ddc-underrun");
    DDC_STALL = rule("ddc-stall");
    EDID_INVALID = rule("edid-invalid");
    EDID_MISMATCH = rule("edid-mismatch");
    OSD_PROTOCOL = rule("osd-protocol");
    STACK_UNBOUNDED = warning("stack-unbounded");
}
