//! `wtasm size`.

use crate::session::{Result, Session, wrong_usage};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args, _: &mut Session) -> Result {
    Err(wrong_usage("`size` is not built yet"))
}
