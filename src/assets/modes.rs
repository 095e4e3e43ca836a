//! The manifest's `[modes]` section.

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Section {}
