//! The manifest's `[osd]` section.

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Section {}
