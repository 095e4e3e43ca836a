//! What the assembler reports.

wtasm_diag::declare_codes! {
    SYNTAX = error("syntax");
    UNKNOWN_INSTRUCTION = error("unknown-instruction");
    UNKNOWN_DIRECTIVE = error("unknown-directive");
    OTHER_CPU = error("other-cpu");
    ADDRESSING_MODE = error("addressing-mode");
    NOT_CONSTANT = error("not-constant");
    UNBALANCED_BLOCK = error("unbalanced-block");
    BAD_ARGUMENT = error("bad-argument");
    USER_ERROR = error("user-error");
    USER_WARNING = warning("user-warning");
    BIT_AS_ADDRESS = warning("bit-as-address");
    LONE_LABEL = warning("lone-label");
    ZERO_PAGE_MISSED = warning("zero-page-missed");
    IFDEF_SHADOWED = warning("ifdef-shadowed");
    NON_ASCII_TEXT = warning("non-ascii-text");
}
