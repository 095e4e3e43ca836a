//! The faults for which a host throws an EDID away.

use wtasm_chip::video::edid::{BLOCK_SIZE, EXTENSION_COUNT, HEADER, checksum, find};
use wtasm_diag::codes::EDID_INVALID;
use wtasm_diag::{Diagnostic, Severity};

use super::Edid;
use super::dump::MOST_EDIDS;
use super::layout::CHECKSUM;
use crate::{codes, hex};

const READ_AGAIN: &str = "read the EDID again, or decode it to TOML and";

impl Edid {
    /// A bad header, length or checksum, each as an `edid-invalid` error, and a warning for blocks that
    /// nothing counts.
    pub fn faults(&self) -> Vec<Diagnostic> {
        let checksums = self.blocks().chunks(BLOCK_SIZE).enumerate();
        let checksums = checksums.filter_map(|(index, block)| self.checksum_fault(index, block));
        let frame = [self.header_fault(), self.length_fault(), self.trailing_blocks()];
        frame.into_iter().flatten().chain(checksums).collect()
    }

    /// The same as warnings, for a command whose job is to copy an EDID as it is.
    pub fn kept_faults(&self) -> Vec<Diagnostic> {
        let soften = |mut fault: Diagnostic| {
            if fault.code == EDID_INVALID {
                (fault.code, fault.severity) = (codes::EDID_FAULT_KEPT, Severity::Warning);
            }
            fault
        };
        self.faults().into_iter().map(soften).collect()
    }

    fn header_fault(&self) -> Option<Diagnostic> {
        let found = &self.bytes[..HEADER.len()];
        let offset = found.iter().zip(HEADER).position(|(&byte, right)| byte != right)?;
        let cause =
            format!("the EDID's header is {}, not {}", hex::join(found, " "), hex::join(&HEADER, " "));
        Some(self.fault(offset, cause, "remove the header's bytes from `reserved`"))
    }

    fn length_fault(&self) -> Option<Diagnostic> {
        let (size, declared) = (self.bytes.len(), self.declared_size());
        if size < declared {
            let count = self.bytes[EXTENSION_COUNT];
            let cause =
                format!("the EDID has {size} bytes, but its extension count of {count} calls for {declared}");
            return Some(self.fault(EXTENSION_COUNT, cause, "remove `extension_count`"));
        }
        let cause =
            format!("the EDID has {size} bytes, which is no whole number of {BLOCK_SIZE}-byte blocks");
        (size % BLOCK_SIZE != 0).then(|| self.fault(size, cause, "remove `trailing`"))
    }

    fn trailing_blocks(&self) -> Option<Diagnostic> {
        let extra = &self.bytes[self.blocks().len()..];
        let cause = format!("{} bytes follow the last block that the EDID counts", extra.len());
        let warning = Diagnostic::new(codes::EDID_TRAILING_BYTES, cause).at(self.origin);
        let another = |offset: usize| {
            let other = Self::new(extra[offset..][..BLOCK_SIZE].to_vec(), self.origin)?;
            let place = self.blocks().len() + offset;
            (!self.bytes.starts_with(&other.bytes))
                .then(|| format!("another EDID: {} at offset 0x{place:X}", other.title()))
        };
        let others = Vec::from_iter(find(extra).take(MOST_EDIDS).filter_map(another));
        (extra.len() >= BLOCK_SIZE).then(|| match others[..] {
            [] => warning.help("a host never reads them; `wtasm edid extract` leaves them out"),
            _ => (others
                .into_iter()
                .fold(warning.note(format!("the EDID in use: {}", self.title())), Diagnostic::note))
            .help("`wtasm edid extract --index N` takes one of them alone"),
        })
    }

    fn checksum_fault(&self, index: usize, block: &[u8]) -> Option<Diagnostic> {
        let (stored, right) = (block[CHECKSUM], checksum(block));
        let name = if index == 0 { "the EDID".into() } else { format!("the EDID's extension {index}") };
        let cause = format!("the checksum of {name} is ${stored:02X}, but its bytes need ${right:02X}");
        (stored != right).then(|| self.fault(index * BLOCK_SIZE + CHECKSUM, cause, "remove `checksum`"))
    }

    fn fault(&self, offset: usize, cause: String, in_toml: &str) -> Diagnostic {
        let help = if self.places.is_empty() { format!("{READ_AGAIN} {in_toml}") } else { in_toml.into() };
        Diagnostic::new(EDID_INVALID, cause).at(self.place(offset)).help(help)
    }
}
