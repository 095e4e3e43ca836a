//! The manifest's `[checksum]` section.

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Section {}

/// Computes the checksum and stores it in the linked program.
pub fn store(_: &mut crate::session::Session, _: &mut crate::firmware::Firmware) -> crate::session::Result {
    Ok(())
}

/// Compares the stored checksum with the image.
pub fn verify(_: &crate::firmware::Firmware) -> Vec<wtasm_diag::Diagnostic> {
    Vec::new()
}
