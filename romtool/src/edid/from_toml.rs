//! Builds an EDID from its TOML description.

mod encoder;

use encoder::Encoder;
use serde::de::IgnoredAny;
use toml::de::DeTable;
use toml::{Table, Value};
use wtasm_chip::video::edid::{BLOCK_SIZE, checksum};
use wtasm_diag::codes::INVALID_VALUE;
use wtasm_diag::{Diagnostic, FileId, Outcome, Sources, parse_toml};

use super::codec::{COUNT, Codec, position};
use super::field::Pass;
use super::layout::{self, CHECKSUM, DESCRIPTOR_SIZE, DESCRIPTORS, IMAGE_SIZE, KINDS, Kind};
use super::{Edid, modeline};
use crate::faults::Faults;
use crate::hex;

impl Edid {
    /// Fails on what can't be encoded. What can be, but is unsound, is for [`Edid::faults`] to find.
    pub fn from_toml(sources: &Sources, file: FileId) -> Outcome<Self> {
        if let Err(error) = parse_toml::<IgnoredAny>(sources, file) {
            return Outcome::failed(vec![error]);
        }
        // The keys that a table may have depend on its values, so they are taken by hand, with their spans.
        let (document, _) = DeTable::parse_recoverable(sources.file(file).text());
        let mut base = Encoder::new(document.get_ref(), file.into(), BLOCK_SIZE);
        let mut errors = Vec::new();

        let extensions = base.list("extension", u8::MAX.into(), BLOCK_SIZE);
        layout::base_block(&mut base, extensions.len() as u8);
        let empty = DeTable::new();
        let mut listed = base.list("descriptor", DESCRIPTORS.len(), DESCRIPTOR_SIZE).into_iter();
        for offset in DESCRIPTORS {
            let slot = listed.next();
            let is_listed = slot.is_some();
            let mut slot = slot.unwrap_or_else(|| Encoder::new(&empty, file.into(), DESCRIPTOR_SIZE));
            descriptor(&mut slot, is_listed, &base.canvas().bytes);
            base.embed(offset, &slot);
            errors.extend(slot.finish());
        }
        base.apply_reserved();
        let mut bytes = seal(&mut base);
        for mut block in extensions {
            bytes.extend(extension(&mut block));
            errors.extend(block.finish());
        }
        bytes.extend(base.parse("trailing", hex_bytes).unwrap_or_default());

        let places = base.places.clone();
        errors.extend(base.finish());
        errors.sort_by_key(|error| error.location);
        Faults::from_iter(errors).finish(Self { bytes, origin: file.into(), places })
    }
}

fn descriptor(slot: &mut Encoder<'_>, is_listed: bool, base: &[u8]) {
    let revision = base[layout::REVISION];
    let names = KINDS.map(|row| row.1);
    let kind = match slot.parse("type", |value| position(&names, value)) {
        Some(index) => KINDS[index].0,
        None if is_listed => return slot.require("type", &format!("add one of `{}`", names.join("`, `"))),
        None => Kind::filler(revision),
    };
    if kind == Kind::Timing && !imply_timing(slot, base) {
        return;
    }
    kind.walk(slot, revision);
    slot.apply_reserved();
    let built = Kind::of(&slot.canvas().bytes);
    if built != kind && slot.is_sound() {
        let cause = format!("a host would take this `{}` descriptor for `{}`", kind.name(), built.name());
        let help = "correct its `type`; a timing needs a pixel clock, and `other` a tag of its own";
        slot.report(Diagnostic::new(INVALID_VALUE, cause).help(help));
    }
}

/// Supplies the keys that `mode` or `modeline` stands for, and the display's size. Says whether it could.
fn imply_timing(slot: &mut Encoder<'_>, base: &[u8]) -> bool {
    let size_mm = layout::SIZE.offsets().map(|offset| i64::from(base[offset]) * 10).collect::<Vec<_>>();
    let size_mm = if size_mm.contains(&0) { vec![0, 0] } else { size_mm };
    slot.imply("type", Table::from_iter([(IMAGE_SIZE.key.into(), size_mm.into())]));

    let text = |value: &Value| value.as_str().map(str::to_owned).ok_or("put it in quotes");
    let named = slot.parse("mode", |value| modeline::keys_of_mode(&text(value)?));
    let written = slot.parse("modeline", |value| match named {
        Some(_) => Err("give `mode` or `modeline`, not both".into()),
        None => modeline::keys_of_modeline(&text(value)?),
    });
    slot.imply("mode", named.unwrap_or_default());
    slot.imply("modeline", written.unwrap_or_default());
    slot.is_sound()
}

/// A pasted block may come with its last byte; that is computed all the same.
fn extension(block: &mut Encoder<'_>) -> Vec<u8> {
    let data = block.parse("data", |value| match hex_bytes(value)? {
        bytes if matches!(bytes.len(), CHECKSUM | BLOCK_SIZE) => Ok(bytes),
        bytes => {
            Err(format!("it has {} bytes: give the block's 128, or 127 without the checksum", bytes.len()))
        }
    });
    match data {
        Some(data) => block.fill(0, &data),
        None => block.require("data", "add the block's bytes in hex, as `data = \"02 03 ...\"`"),
    }
    seal(block)
}

/// The block with its checksum, which only a `checksum` key can make wrong.
fn seal(block: &mut Encoder<'_>) -> Vec<u8> {
    let mut bytes = block.canvas().bytes.clone();
    let given = block.parse("checksum", |value| COUNT.encode(value, 8));
    block.places[CHECKSUM] = block.place_of("checksum");
    bytes[CHECKSUM] = given.map_or_else(|| checksum(&bytes), |raw| raw as u8);
    bytes
}

fn hex_bytes(value: &Value) -> Result<Vec<u8>, String> {
    value.as_str().and_then(hex::spaced).ok_or("give pairs of hex digits, as in \"01 A2\"".into())
}
