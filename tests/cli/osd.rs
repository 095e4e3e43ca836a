//! `wtasm osd`, the manifest's `[osd]` section, and the WT6804's include files.

mod commands;
mod firmware;
mod include_file;
mod streams;

use std::fs;

use wtasm_emu_check::wt6804::Wt6804;

use crate::support::repository;

/// The file that a page of the manual shows in the fence that is headed with its name.
fn example(page: &str, name: &str) -> String {
    let page = fs::read_to_string(repository().join("docs").join(page)).unwrap();
    let fences = page.split("```").skip(1).step_by(2).filter_map(|fence| fence.split_once('\n'));
    let mut named = fences.filter(|(heading, _)| heading.split(' ').nth(1) == Some(name));
    named.next().unwrap_or_else(|| panic!("no example {name}")).1.to_owned()
}

/// One transfer, which must break no rule.
#[track_caller]
fn send(chip: &mut Wt6804, bytes: &[u8]) {
    chip.start(false).unwrap();
    bytes.iter().for_each(|&byte| chip.write(byte).unwrap());
    chip.stop().unwrap();
}
