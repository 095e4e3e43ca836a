//! The codes of this stage.

wtasm_diag::declare_codes! {
    IMAGE_INVALID = error("image-invalid");
    IMAGE_OUTSIDE_ROM = warning("image-outside-rom");

    CHECKSUM_PLACE = error("checksum-place");
    CHECKSUM_MISMATCH = rule("checksum-mismatch");

    EDID_UNREADABLE = error("edid-unreadable");
    EDID_AMBIGUOUS = error("edid-ambiguous");
    EDID_NO_ROOM = error("edid-no-room");
    EDID_FAULT_KEPT = warning("edid-fault-kept");
    EDID_TRAILING_BYTES = warning("edid-trailing-bytes");
    EDID_NONCONFORMING = warning("edid-nonconforming");

    MODE_AMBIGUOUS = error("mode-ambiguous");
    MODE_UNMEASURABLE = error("mode-unmeasurable");
    MODE_TOLERANCE_CUT = warning("mode-tolerance-cut");
    MODE_PINS_AMBIGUOUS = warning("mode-pins-ambiguous");
    MODE_MISSING = warning("mode-missing");
}
