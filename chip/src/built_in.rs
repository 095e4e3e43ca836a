//! The shipped chips, which the build script has compiled from `parts/*.toml`.

use wtasm_diag::{Diagnostic, did_you_mean};

use crate::{Access, Address, AddressRange, Chip, Cycles, Memory, Register, Role, Timing, codes};

type Part = (&'static str, fn() -> Chip);
const PARTS: &[Part] = include!(concat!(env!("OUT_DIR"), "/parts.rs"));

type Row = (&'static str, Address, Access, Option<Role>, Option<u8>, &'static str, &'static str);

fn registers(rows: &[Row]) -> Vec<Register> {
    let register = |&(name, address, access, role, reset, description, layout): &Row| Register {
        name: name.into(),
        address,
        access,
        role,
        reset,
        description: description.into(),
        layout: layout.into(),
    };
    rows.iter().map(register).collect()
}

impl Chip {
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        PARTS.iter().map(|&(name, _)| name)
    }

    pub fn built_in(name: &str) -> Result<Self, Diagnostic> {
        let part = PARTS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        part.map(|(_, make)| make()).ok_or_else(|| {
            let known = Self::built_in_names().collect::<Vec<_>>().join("`, `");
            let help = if ["wt6804", "wt8043"].iter().any(|part| part.eq_ignore_ascii_case(name)) {
                format!("that part runs no firmware; name the controller beside it, one of `{known}`")
            } else {
                did_you_mean(name, Self::built_in_names())
                    .unwrap_or_else(|| format!("use `{known}`, or a description file that ends in .toml"))
            };
            Diagnostic::new(codes::CHIP_UNKNOWN, format!("unknown chip `{name}`")).help(help)
        })
    }

    pub fn all_built_in() -> impl Iterator<Item = Self> {
        PARTS.iter().map(|(_, make)| make())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_description_is_valid_and_compiled_as_it_parses() {
        for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/parts")).unwrap() {
            let (path, mut sources) = (entry.unwrap().path(), wtasm_diag::Sources::new());
            let file = sources.add(&path, std::fs::read(&path).unwrap());
            let parsed = Chip::parse(&sources, file);
            assert_eq!(parsed.diagnostics, []);
            assert_eq!(Chip::built_in(path.file_stem().unwrap().to_str().unwrap()).ok(), parsed.value);
        }
    }
}
