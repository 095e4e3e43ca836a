//! `.include`, `.incbin` and `.macpack`.

use std::io;
use std::path::{Component, Path, PathBuf};

use wtasm_diag::codes::FILE_UNREADABLE;
use wtasm_diag::{FileId, Span, did_you_mean, unreadable};
use wtasm_obj::Content;

use crate::assembler::Assembler;
use crate::limits;
use crate::report::{Fault, Step, fault, limit_exceeded};
use crate::text::token::Token;

const PACKAGE_FOLDER: &str = "<macpack>";
const PACKAGES: [(&str, &str); 3] = [
    ("cpu", include_str!("../../macpack/cpu.mac")),
    ("generic", include_str!("../../macpack/generic.mac")),
    ("longbranch", include_str!("../../macpack/longbranch.mac")),
];

impl Assembler<'_> {
    /// `.include string`
    pub(super) fn include(&mut self, arguments: &[Token]) -> Step {
        let name = self.only_text(arguments)?;
        self.include_named(&name, arguments[0].span)
    }

    fn include_named(&mut self, name: &str, at: Span) -> Step {
        let (path, bytes) = self.find_file(name, at).inspect_err(|_| self.missed_include = true)?;
        // Reading a file costs as much as expanding a macro of its size, so a loop of includes ends too.
        const COST_OF_OPENING: usize = 200;
        self.input.expanded += COST_OF_OPENING + bytes.len() / 8;
        let file = self.source_at(path, bytes);
        self.enter_file(file, at)
    }

    /// `.macpack name`. One that isn't built in is `name.mac` on the include path.
    pub(super) fn macro_package(&mut self, arguments: &[Token]) -> Step {
        let name = self.names.text(self.only_name(arguments)?).to_ascii_lowercase();
        let (file_name, at) = (format!("{name}.mac"), arguments[0].span);
        let Some((_, text)) = PACKAGES.iter().find(|(known, _)| *known == name) else {
            let help = "the built-in packages are `cpu`, `generic` and `longbranch`; for another, pass its folder with `-I`";
            return self.include_named(&file_name, at).map_err(|error| Box::new(error.help(help)));
        };
        let file = self.source_at(Path::new(PACKAGE_FOLDER).join(file_name), text.as_bytes().into());
        self.enter_file(file, at)
    }

    pub fn is_in_macro_package(&self) -> bool {
        self.sources.file(self.line_source.file).path().starts_with(PACKAGE_FOLDER)
    }

    fn source_at(&mut self, path: PathBuf, bytes: Vec<u8>) -> FileId {
        let known = self.sources.find(&path).filter(|&file| !self.sources.file(file).text().is_empty());
        known.unwrap_or_else(|| self.sources.add(path, bytes))
    }

    fn enter_file(&mut self, file: FileId, at: Span) -> Step {
        if self.input.files().count() >= limits::INCLUDE_DEPTH {
            let message = format!("includes are nested more than {} deep", limits::INCLUDE_DEPTH);
            return Err(limit_exceeded(at, message, "a file includes itself: guard it with `.ifndef`"));
        }
        self.input.push_file(file, self.sources.file(file).clone(), Some(at));
        Ok(())
    }

    /// `.incbin string ["," start ["," size]]`
    pub(super) fn include_binary(&mut self, arguments: &[Token]) -> Step {
        let (name, [start, size]) = self.up_to(arguments)?;
        let (_, bytes) = self.find_file(&self.only_text(name)?, name[0].span)?;
        self.input.expanded += 200 + bytes.len() / 256;
        let length = bytes.len() as i64;
        let start =
            start.map_or(Ok(0), |start| self.constant_in(start, 0..=length, "an offset into this file"))?;
        let size = size
            .map_or(Ok(-1), |size| self.constant_in(size, -1..=length - start, "a size within this file"))?;
        let part =
            &bytes[start as usize..usize::try_from(size).map_or(bytes.len(), |size| start as usize + size)];
        self.check_room(part.len())?;
        self.begin_row(Content::Data);
        self.output.extend(part.iter().copied());
        Ok(())
    }

    /// Looks beside the files being read, on the include path and in the current folder; first for the
    /// name as it is written, then as DOS would read it.
    fn find_file(&self, name: &str, at: Span) -> Step<(PathBuf, Vec<u8>)> {
        let beside = self.input.files().filter_map(|file| file.path().parent());
        let mut folders: Vec<&Path> = Vec::new();
        for folder in
            beside.chain(self.options.include_folders.iter().map(PathBuf::as_path)).chain([Path::new("")])
        {
            if !folders.contains(&folder) {
                folders.push(folder);
            }
        }
        let forward = name.replace('\\', "/");
        let as_written = folders.iter().map(|folder| tidy(&folder.join(&forward)));
        for path in as_written
            .chain(folders.iter().filter_map(|folder| self.in_any_case(folder, Path::new(&forward))))
        {
            match self.files.read(&path) {
                Ok(bytes) => return Ok((path, bytes)),
                Err(error)
                    if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {}
                Err(error) => return Err(Box::new(unreadable(&path, &error).at(at))),
            }
        }
        Err(self.not_found(&forward, &folders, at))
    }

    fn in_any_case(&self, folder: &Path, name: &Path) -> Option<PathBuf> {
        let mut path = folder.to_owned();
        for part in name.components() {
            match part {
                Component::Normal(part) => {
                    let wanted = part.to_str()?.to_lowercase();
                    path.push(
                        self.files.list(&path).into_iter().find(|found| found.to_lowercase() == wanted)?,
                    );
                }
                other => path.push(other),
            }
        }
        Some(tidy(&path))
    }

    #[cold]
    fn not_found(&self, name: &str, folders: &[&Path], at: Span) -> Fault {
        let (inner, file_name) = name.rsplit_once('/').unwrap_or(("", name));
        let nearby: Vec<String> =
            folders.iter().flat_map(|folder| self.files.list(&folder.join(inner))).collect();
        let help = did_you_mean(file_name, nearby.iter().map(String::as_str)).unwrap_or_else(|| {
            "check the name, or add its folder with `-I` or the manifest's `include`".into()
        });
        let shown = folders
            .iter()
            .map(|folder| if folder.as_os_str().is_empty() { ".".into() } else { folder.to_string_lossy() });
        Box::new(
            fault(FILE_UNREADABLE, at, format!("can't find `{name}`"), help)
                .note(format!("looked in {}", shown.collect::<Vec<_>>().join(", "))),
        )
    }
}

/// Drops `.` parts, so that one file has one name.
fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}
