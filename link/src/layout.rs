//! How each section changes in an optimizing link, and where its bytes then are within it.

use crate::modules::{Modules, SectionIndex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edit {
    pub offset: u32,
    pub old_size: u32,
    pub new_size: u32,
    pub kind: EditKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditKind {
    Drop,
    /// An absolute instruction becomes this zero-page one.
    Shorten(u8),
    /// A branch becomes this opposite one around a JMP.
    Lengthen(u8),
    /// An `.align`, which is sized anew.
    Pad {
        alignment: u32,
        fill: Option<u8>,
    },
}

pub struct Layout {
    /// For each section, in order, with how far the bytes after each edit have moved.
    edits: Vec<Vec<(Edit, i64)>>,
    sizes: Vec<u32>,
}

impl Layout {
    pub fn unchanged(modules: &Modules) -> Self {
        let sizes = modules.indices().map(|index| modules.section(index).size()).collect();
        Self { edits: vec![Vec::new(); modules.section_count()], sizes }
    }

    /// Replaces a section's edits, which must not overlap.
    pub fn edit(&mut self, modules: &Modules, index: SectionIndex, mut edits: Vec<Edit>) {
        let section = modules.section(index);
        let origin = section.origin.map_or(0, |origin| i64::from(origin.0));
        edits.sort_by_key(|edit| (edit.offset, edit.old_size));
        let mut shift = 0;
        let shifted = edits.into_iter().map(|mut edit| {
            if let EditKind::Pad { alignment, .. } = edit.kind {
                edit.new_size =
                    (-(origin + i64::from(edit.offset) + shift)).rem_euclid(alignment.into()) as u32;
            }
            shift += i64::from(edit.new_size) - i64::from(edit.old_size);
            (edit, shift)
        });
        self.edits[index.0] = shifted.collect();
        self.sizes[index.0] = (i64::from(section.size()) + shift) as u32;
    }

    #[inline]
    pub fn size(&self, section: SectionIndex) -> u32 {
        self.sizes[section.0]
    }

    pub fn edits(&self, section: SectionIndex) -> impl Iterator<Item = Edit> {
        self.edits[section.0].iter().map(|&(edit, _)| edit)
    }

    /// The edit that replaces the byte at an offset.
    #[inline]
    pub fn edit_at(&self, section: SectionIndex, offset: u32) -> Option<Edit> {
        let edits = &self.edits[section.0];
        let next = edits.get(edits.partition_point(|(edit, _)| edit.offset + edit.old_size <= offset))?.0;
        (next.offset <= offset).then_some(next)
    }

    /// Where the byte at an offset goes. A dropped one goes where the next that stays does.
    #[inline]
    pub fn offset(&self, section: SectionIndex, offset: u32) -> u32 {
        let edits = &self.edits[section.0];
        let passed = edits.partition_point(|(edit, _)| edit.offset + edit.old_size <= offset);
        let inside = edits.get(passed).filter(|(edit, _)| edit.offset < offset);
        let offset = inside.map_or(offset, |(edit, _)| offset.min(edit.offset + edit.new_size));
        (i64::from(offset) + passed.checked_sub(1).map_or(0, |last| edits[last].1)) as u32
    }

    /// Where a range that ends at an offset ends: before any padding that has appeared there.
    pub fn end_offset(&self, section: SectionIndex, offset: u32) -> u32 {
        let edits = &self.edits[section.0];
        let here = edits[edits.partition_point(|(edit, _)| edit.offset < offset)..].iter();
        let appeared = here.take_while(|(edit, _)| edit.offset == offset && edit.old_size == 0);
        self.offset(section, offset) - appeared.map(|(edit, _)| edit.new_size).sum::<u32>()
    }
}
