//! EDID: what a monitor tells its host about itself.
//!
//! `layout` lists the standard's fields once. `from_toml` and `to_toml` walk it in the two directions,
//! and whatever bits no field accounts for travel as `reserved`, so any bytes make the round trip.

mod check;
mod codec;
mod conformity;
mod dump;
mod field;
mod from_toml;
mod layout;
mod modeline;
mod patch;
mod summary;
#[cfg(test)]
mod tests;
mod timing;
mod to_toml;

use wtasm_chip::video::edid::{BLOCK_SIZE, declared_size};
use wtasm_diag::Location;

use crate::source::{Assembly, Source, quoted};
use layout::{DESCRIPTOR_SIZE, DESCRIPTORS, Kind};
pub(crate) use timing::Advertised;

/// At least one whole block, sound or not, and whatever its file had after it.
#[derive(Clone, Debug)]
pub struct Edid {
    bytes: Vec<u8>,
    origin: Location,
    /// For each byte of the base block, the TOML key that set it.
    places: Vec<Option<Location>>,
}

impl Edid {
    /// The label of [`Edid::assembly`]'s table.
    pub const SYMBOL: &str = "edid";

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The blocks that a host reads: the first, and the extensions that it counts.
    pub fn blocks(&self) -> &[u8] {
        &self.bytes[..self.declared_size().min(self.bytes.len() / BLOCK_SIZE * BLOCK_SIZE)]
    }

    #[must_use]
    pub fn without_trailing_bytes(mut self) -> Self {
        self.bytes.truncate(self.blocks().len());
        self
    }

    /// The blocks as a table named `edid`, and their size as `EDID_SIZE`.
    pub fn assembly(&self) -> Assembly {
        let (base, extensions) = self.blocks().split_at(BLOCK_SIZE);
        let mut source = Source::new("The EDID, as a host reads it over DDC.");
        source.read_only(|source| {
            source.table(Self::SYMBOL, &quoted(&self.title().replace('"', "")), |source| {
                for (range, title) in layout::PARTS {
                    source.byte_table(&base[range], title);
                }
                for (number, block) in (1..).zip(extensions.chunks(BLOCK_SIZE)) {
                    source.byte_table(block, &format!("extension {number}"));
                }
            });
        });
        let mut include = Source::new("The EDID's label and size.");
        include.guarded("__EDID_INC__", |include| {
            include.constant("EDID_SIZE", self.blocks().len(), "");
            include.line(format_args!(".global {}", Self::SYMBOL));
        });
        Assembly { source: source.finish(), include: include.finish() }
    }

    fn new(bytes: Vec<u8>, origin: Location) -> Option<Self> {
        (bytes.len() >= BLOCK_SIZE).then(|| Self { bytes, origin, places: Vec::new() })
    }

    fn declared_size(&self) -> usize {
        declared_size(&self.bytes).unwrap_or(BLOCK_SIZE)
    }

    fn revision(&self) -> u8 {
        self.bytes[layout::REVISION]
    }

    fn place(&self, offset: usize) -> Location {
        self.places.get(offset).copied().flatten().unwrap_or(self.origin)
    }

    fn descriptors(&self) -> impl Iterator<Item = Descriptor<'_>> {
        (1..).zip(DESCRIPTORS).map(|(number, offset)| {
            let bytes = &self.bytes[offset..offset + DESCRIPTOR_SIZE];
            Descriptor { number, offset, bytes, kind: Kind::of(bytes) }
        })
    }

    fn descriptor(&self, kind: Kind) -> Option<Descriptor<'_>> {
        self.descriptors().find(|descriptor| descriptor.kind == kind)
    }
}

/// One of the base block's four slots.
#[derive(Clone, Copy)]
struct Descriptor<'a> {
    /// From 1.
    number: usize,
    offset: usize,
    bytes: &'a [u8],
    kind: Kind,
}
