//! The codes of this stage.

wtasm_diag::declare_codes! {}
