//! Finds the EDID in whatever file people have: its bytes, a dump of them in text, or a ROM image.

mod lists;
mod row;
mod rows;

use std::collections::HashSet;
use std::path::Path;

use wtasm_chip::video::edid::{BLOCK_SIZE, HEADER, declared_size, find};
use wtasm_diag::codes::INVALID_VALUE;
use wtasm_diag::{Diagnostic, FileId, Location, Sources};

use super::Edid;
use crate::codes;
use crate::image::{Flat, ImageFormat, text_start};

/// Anything as large as this is a ROM, even if it starts with its EDID.
const SMALLEST_ROM: usize = 4096;
pub(super) const MOST_EDIDS: usize = 64;

/// An EDID, and where a list of several says that it is.
pub(super) struct Found {
    edid: Edid,
    place: String,
}

/// Bytes that stand together in a text.
#[derive(Default)]
struct Run {
    bytes: Vec<u8>,
    line: u32,
    /// The line after them, if it is neither more bytes nor the end of the text.
    broken_at: Option<u32>,
    /// Whether a tool read them all from one device.
    is_one_read: bool,
}

impl Run {
    fn breaks_at(&self, location: Location) -> Diagnostic {
        broken(format!("the EDID's bytes break off here, after {} of them", self.bytes.len()), location)
    }
}

impl Edid {
    /// Reads an EDID in any form but TOML. `index` chooses, from 1, if the file has several.
    pub fn read(
        path: &Path,
        bytes: Vec<u8>,
        index: Option<usize>,
        sources: &mut Sources,
    ) -> Result<Self, Diagnostic> {
        let has_header = bytes.starts_with(&HEADER) || find(&bytes).next().is_some();
        let text = text_start(&bytes).filter(|_| !has_header);
        let image = match text.map(|text| ImageFormat::of_text(&text)) {
            Some(None) => {
                let file = sources.add(path, bytes);
                return choose(
                    in_text(&tidy(sources.file(file).text()), file, index.is_some())?,
                    index,
                    file,
                );
            }
            Some(Some(format)) => Flat::read_as(format, path, bytes, sources)?,
            None => Flat::read_as(ImageFormat::Binary, path, bytes, sources)?,
        };
        let found = if is_bare(&image.bytes) {
            let place = |offset| image.describe(offset);
            in_bare(&image.bytes, index.is_some(), image.file.into(), place)
                .ok_or_else(|| too_short(image.bytes.len(), image.file))?
        } else {
            in_image(&image)
        };
        choose(found, index, image.file)
    }
}

/// Whether bytes are an EDID by themselves, though perhaps a broken one, and not something that holds one.
fn is_bare(bytes: &[u8]) -> bool {
    if bytes.starts_with(&HEADER) {
        bytes.len() < SMALLEST_ROM || Some(bytes.len()) <= declared_size(bytes)
    } else {
        let is_copy = |offset| {
            offset % BLOCK_SIZE == 0
                && bytes[HEADER.len()..BLOCK_SIZE] == bytes[offset..][HEADER.len()..BLOCK_SIZE]
        };
        bytes.len() <= 4 * BLOCK_SIZE && find(bytes).all(is_copy)
    }
}

/// One EDID with all that follows it, or with `split` each of those that were joined; nothing if one is short
/// of a block. An EEPROM can hold a stale EDID after its own, so what was read in one go is not split unasked.
fn in_bare(
    bytes: &[u8],
    split: bool,
    origin: Location,
    place: impl Fn(usize) -> String,
) -> Option<Vec<Found>> {
    let first = bytes.get(..BLOCK_SIZE)?;
    let is_another = |&offset: &usize| offset % BLOCK_SIZE == 0 && !bytes[offset..].starts_with(first);
    let others =
        find(bytes).filter(|_| split && first.starts_with(&HEADER)).filter(is_another).take(MOST_EDIDS);
    let edges = Vec::from_iter([0].into_iter().chain(others).chain([bytes.len()]));
    let part = |edges: &[usize]| {
        Some(Found { edid: Edid::new(bytes[edges[0]..edges[1]].to_vec(), origin)?, place: place(edges[0]) })
    };
    edges.windows(2).map(part).collect()
}

pub(super) fn in_image(image: &Flat) -> Vec<Found> {
    embedded(&image.bytes, image.file.into(), |offset| image.describe(offset))
}

fn embedded(bytes: &[u8], origin: Location, place: impl Fn(usize) -> String) -> Vec<Found> {
    let found = |offset: usize| {
        let rest = &bytes[offset..];
        let edid = Edid::new(rest[..declared_size(rest)?.min(rest.len())].to_vec(), origin)?;
        Some(Found { edid, place: place(offset) })
    };
    find(bytes).take(MOST_EDIDS).filter_map(found).collect()
}

/// The text without what a terminal or a web page adds: colours, control characters and odd spaces.
fn tidy(text: &str) -> String {
    let mut pieces = text.split("\x1B[");
    let first = pieces.next();
    let uncoloured = pieces.map(|piece| piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';'));
    let uncoloured = uncoloured.map(|piece| piece.strip_prefix(['m', 'K']).unwrap_or(piece));
    let plain = |c: char| match c {
        '\n' => Some(c),
        _ if c.is_whitespace() => Some(' '),
        _ => (!c.is_control()).then_some(c),
    };
    first.into_iter().chain(uncoloured).flat_map(str::chars).filter_map(plain).collect()
}

fn in_text(text: &str, file: FileId, split: bool) -> Result<Vec<Found>, Diagnostic> {
    let has_header = |run: &Run| run.bytes.starts_with(&HEADER) || find(&run.bytes).next().is_some();
    let mut runs = lists::scan(text, file)?;
    if !runs.iter().any(has_header) {
        runs.extend(rows::scan(text, file)?);
    }
    let mut runs = join_extensions(runs);
    if runs.iter().any(has_header) {
        runs.retain(has_header);
    } else {
        runs.retain(|run| run.bytes.len() >= BLOCK_SIZE && is_bare(&run.bytes));
    }
    let mut found = Vec::new();
    for run in runs {
        let (origin, place) = (file.line(run.line), |_| format!("on line {}", run.line));
        if !is_bare(&run.bytes) {
            found.extend(embedded(&run.bytes, origin, place));
            continue;
        }
        match (in_bare(&run.bytes, split || !run.is_one_read, origin, place), run.broken_at) {
            (_, Some(line)) if run.bytes.len() % BLOCK_SIZE != 0 => {
                return Err(run.breaks_at(file.line(line)));
            }
            (None, _) => return Err(too_short(run.bytes.len(), origin)),
            (Some(edids), _) => found.extend(edids),
        }
    }
    Ok(found)
}

/// Registry files, and dumps with captions, give each block by itself.
fn join_extensions(runs: Vec<Run>) -> Vec<Run> {
    let mut joined: Vec<Run> = Vec::new();
    for run in runs.into_iter().filter(|run| run.bytes.len() >= HEADER.len()) {
        let is_whole = |bytes: &[u8]| bytes.len().is_multiple_of(BLOCK_SIZE);
        let wants_more =
            |bytes: &[u8]| bytes.starts_with(&HEADER) && Some(bytes.len()) < declared_size(bytes);
        let is_extension = is_whole(&run.bytes) && !run.bytes.starts_with(&HEADER);
        match joined.last_mut() {
            Some(last) if is_extension && is_whole(&last.bytes) && wants_more(&last.bytes) => {
                last.bytes.extend(run.bytes)
            }
            _ => joined.push(run),
        }
    }
    joined
}

/// Copies count once: logs repeat an EDID, and so does a dump of a ROM that is mirrored.
pub(super) fn choose(mut found: Vec<Found>, index: Option<usize>, file: FileId) -> Result<Edid, Diagnostic> {
    let mut seen = HashSet::new();
    found.retain(|found| seen.insert(found.edid.blocks().to_vec()));
    let error = match (found.len(), index) {
        (0, _) => Diagnostic::new(codes::EDID_UNREADABLE, "there is no EDID in this file").help(
            "an EDID starts with 00 FF FF FF FF FF FF 00; give its bytes, a hex dump of them or a ROM image",
        ),
        (1, None) => return Ok(found.remove(0).edid),
        (count, Some(index)) if (1..=count).contains(&index) => return Ok(found.remove(index - 1).edid),
        (count, Some(index)) => {
            Diagnostic::new(INVALID_VALUE, format!("there is no EDID {index} in this file"))
                .help(format!("give an index from 1 to {count}"))
        }
        (count, None) => {
            Diagnostic::new(codes::EDID_AMBIGUOUS, format!("there are {count} different EDIDs in this file"))
                .help("choose one with `--index N`, or with `index = N` under [edid] in the manifest")
        }
    };
    let entries = (1..).zip(&found).take(MOST_EDIDS);
    let list = entries.map(|(number, found)| format!("{number}: {} {}", found.edid.title(), found.place));
    Err(list.fold(error.at(file), Diagnostic::note))
}

fn too_short(size: usize, location: impl Into<Location>) -> Diagnostic {
    Diagnostic::new(
        codes::EDID_UNREADABLE,
        format!("the EDID's length is {size} bytes, but a block has {BLOCK_SIZE}"),
    )
    .at(location)
    .help("it was cut short: read or copy it again")
}

fn broken(cause: String, location: Location) -> Diagnostic {
    Diagnostic::new(codes::EDID_UNREADABLE, cause)
        .at(location)
        .help("look for a mistyped digit or a lost line; an EDID has 128 bytes in each block")
}

/// The bytes of a word: hex pairs, or one byte with `0x` or `$` before it or `h` after it.
fn word_bytes(word: &str) -> Option<Vec<u8>> {
    let prefixed = ["0x", "0X", "$"].iter().find_map(|prefix| word.strip_prefix(prefix));
    match prefixed.or_else(|| word.strip_suffix(['h', 'H'])) {
        Some(digits) => u8::from_str_radix(digits, 16).ok().map(|byte| vec![byte]),
        None => crate::hex::pairs(word),
    }
}
