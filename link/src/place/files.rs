//! The files that a configuration's memory areas are written to.

use super::Placement;
use super::config::Load;
use crate::config::AreaRule;
use crate::image::Image;
use crate::layout::Layout;
use crate::{Options, OutputFile, Target};

pub fn output_files(
    placement: &Placement,
    layout: &Layout,
    image: &Image,
    target: Target<'_>,
    options: &Options,
) -> Vec<OutputFile> {
    let Target::Config(config) = target else { return Vec::new() };
    let mut files: Vec<OutputFile> = Vec::new();
    for ((rule, area), loads) in config.areas.iter().zip(&placement.areas).zip(&placement.loads) {
        let name = rule
            .file
            .split("%%")
            .map(|part| part.replace("%O", &options.output_name))
            .collect::<Vec<_>>()
            .join("%");
        if name.is_empty() {
            continue;
        }
        let bytes = area_bytes(rule, area.start, area.size, loads, |load| segment_bytes(load, layout, image));
        match files.iter_mut().find(|file| file.name == name) {
            Some(file) if file.bytes.is_empty() => (file.start, file.bytes) = (area.start, bytes),
            Some(file) => file.bytes.extend(bytes),
            None => files.push(OutputFile { name, start: area.start, bytes }),
        }
    }
    files
}

/// Without `fill`, a segment that isn't written leaves no room, so that what follows moves up in the file.
fn area_bytes(
    rule: &AreaRule,
    start: u32,
    size: u32,
    loads: &[Load],
    content: impl Fn(&Load) -> Vec<u8>,
) -> Vec<u8> {
    let mut bytes = Vec::new();
    for load in loads {
        if load.overwrites {
            let place = (load.address - start) as usize..(load.address - start + load.size) as usize;
            bytes.resize(bytes.len().max(place.end), rule.fill_value);
            bytes[place].copy_from_slice(&content(load));
        } else if load.is_written {
            bytes.resize(bytes.len() + load.gap as usize, rule.fill_value);
            bytes.extend(content(load));
        } else if rule.fill {
            bytes.resize(bytes.len() + (load.gap + load.size) as usize, rule.fill_value);
        }
    }
    if rule.fill {
        bytes.resize(size as usize, rule.fill_value);
    }
    bytes
}

fn segment_bytes(load: &Load, layout: &Layout, image: &Image) -> Vec<u8> {
    let mut bytes = vec![load.fill; load.size as usize];
    for &(index, offset) in &load.sections {
        bytes[offset as usize..][..layout.size(index) as usize].copy_from_slice(image.bytes(index));
    }
    bytes
}
