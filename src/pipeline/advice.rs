//! Better remedies than a stage can know: which manifest key makes a file, and which driver has a routine.

use std::path::Path;

use wtasm_diag::codes::FILE_UNREADABLE;
use wtasm_diag::{Diagnostic, FileProvider, Location, Outcome};
use wtasm_obj::codes::UNDEFINED_SYMBOL;

use crate::disk::EMBEDDED_FOLDER;
use crate::session::Session;

const GENERATED: [(&str, &str); 5] = [
    ("edid.inc", "an `[edid]` section"),
    ("modes.inc", "a `[modes]` section"),
    ("osd_font.inc", "an `[osd]` section"),
    ("osd_text.inc", "`strings` in the `[osd]` section"),
    ("osd_screens.inc", "`screens` in the `[osd]` section"),
];

pub fn improve<T>(mut outcome: Outcome<T>, session: &Session) -> Outcome<T> {
    for diagnostic in &mut outcome.diagnostics {
        diagnostic.help = remedy(diagnostic, session).or(diagnostic.help.take());
    }
    outcome
}

fn remedy(diagnostic: &Diagnostic, session: &Session) -> Option<String> {
    let Some(Location::Span(span)) = diagnostic.location else { return None };
    let name = session.sources.file(span.file).text().get(span.range())?.trim_matches('"');
    if diagnostic.code == FILE_UNREADABLE {
        let (_, key) = GENERATED.iter().find(|(file, _)| *file == name)?;
        Some(format!("`wtasm build` generates it if wtasm.toml has {key}"))
    } else if diagnostic.code == UNDEFINED_SYMBOL {
        let driver = driver_with(name, session)?;
        Some(format!(
            "it is in the driver `{driver}`: include that in one module, and `drivers.inc` in the others"
        ))
    } else {
        None
    }
}

fn driver_with(name: &str, session: &Session) -> Option<String> {
    let folder = Path::new(EMBEDDED_FOLDER);
    let defines = |line: &str| {
        let mut words = line.split([' ', ',']).filter(|word| !word.is_empty());
        matches!(words.next(), Some(".proc" | "driver_var")) && words.next() == Some(name)
    };
    session.disk.list(folder).into_iter().find(|file| {
        let text = session.disk.read(&folder.join(file)).unwrap_or_default();
        String::from_utf8_lossy(&text).lines().any(defines)
    })
}
