//! The codes of this stage.

wtasm_diag::declare_codes! {
    IMAGE_INVALID = error("image-invalid");
    IMAGE_OUTSIDE_ROM = warning("image-outside-rom");
}
