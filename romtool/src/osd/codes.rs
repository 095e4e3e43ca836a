//! The codes of this stage.

wtasm_diag::declare_codes! {
    FONT_INVALID = error("osd-font-invalid");
    TABLE_INVALID = error("osd-table-invalid");
    DUPLICATE_ID = error("osd-duplicate-id");
    UNKNOWN_ID = error("osd-unknown-id");
    MISSING_GLYPH = error("osd-missing-glyph");
    TOO_WIDE = error("osd-too-wide");
    OVERLAP = error("osd-overlap");
    OVERRUN = error("osd-overrun");
    PLL_RANGE = error("osd-pll-range");
    MISSING_TRANSLATION = warning("osd-missing-translation");
    GLYPH_ZERO = warning("osd-glyph-zero");
}
