//! The files that a link can give, and which of them the user asked for.

mod dependencies;

use std::fmt::Write;
use std::path::{Path, PathBuf};

use wtasm_asm::ListedBytes;
use wtasm_chip::Address;
use wtasm_diag::Sources;
use wtasm_obj::{Program, SymbolKind, elf};
use wtasm_romtool::image::{self, ImageFormat};

use crate::disk::extension;
use crate::outputs::Outputs;
use crate::pipeline::{Built, Needs};
pub use dependencies::make_rule;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Product {
    Image(ImageFormat),
    Elf,
    Map,
    Listing,
    Labels,
}

impl Product {
    fn from_path(path: &Path) -> Self {
        match extension(path).as_str() {
            "elf" => Self::Elf,
            "map" => Self::Map,
            "lst" => Self::Listing,
            "lbl" | "vs" => Self::Labels,
            _ => Self::Image(ImageFormat::from_path(path)),
        }
    }
}

#[derive(clap::Args)]
pub struct ProductArgs {
    /// Write a map of memory and symbols
    #[arg(short, long, value_name = "FILE", help_heading = "Further outputs")]
    map: Option<PathBuf>,
    /// Write a VICE label file
    #[arg(long, value_name = "FILE", help_heading = "Further outputs")]
    labels: Option<PathBuf>,
    /// Write a make rule that lists every file read
    #[arg(long, value_name = "FILE", help_heading = "Further outputs")]
    deps: Option<PathBuf>,
}

pub struct Products {
    /// The main output comes first.
    files: Vec<(PathBuf, Product)>,
    dependencies: Option<PathBuf>,
}

impl Products {
    /// The extension of each of `paths` says what it holds.
    pub fn new(paths: Vec<PathBuf>, listing: Option<PathBuf>, args: ProductArgs) -> Self {
        let named = [(listing, Product::Listing), (args.map, Product::Map), (args.labels, Product::Labels)];
        let mut files: Vec<_> =
            paths.into_iter().map(|path| (path.clone(), Product::from_path(&path))).collect();
        for (path, product) in named.into_iter().filter_map(|(path, product)| Some((path?, product))) {
            files.extend((!files.contains(&(path.clone(), product))).then_some((path, product)));
        }
        Self { files, dependencies: args.deps }
    }

    pub fn needs(&self) -> Needs {
        Needs {
            listing: self.files.iter().any(|(_, product)| *product == Product::Listing),
            bytes_only: self.files.iter().all(|(_, product)| matches!(product, Product::Image(_))),
            unchecked: false,
            output_name: self.files[0].0.to_string_lossy().into_owned(),
        }
    }

    pub fn render(&self, built: &Built, sources: &Sources, inputs: &[PathBuf]) -> Outputs {
        let linked = &built.linked;
        let main_name = self.files[0].0.to_string_lossy();
        let main_file = linked.files.iter().find(|file| file.name == main_name);
        let (start, bytes) = match (&built.firmware, main_file) {
            (Some(firmware), _) => (firmware.rom.range().first, firmware.rom.bytes()),
            (None, Some(file)) => (Address(file.start as u16), &file.bytes[..]),
            (None, None) => (Address(0), &[][..]),
        };
        let mut outputs = Outputs::default();
        for (path, product) in &self.files {
            let content = match *product {
                // A configuration may send everything to files that it names itself.
                Product::Image(_) if built.firmware.is_none() && main_file.is_none() => continue,
                Product::Image(format) => image::write_bytes(bytes, start, format),
                Product::Elf => elf::write_program(&linked.program, sources),
                Product::Map => linked.map(sources).into_bytes(),
                Product::Listing => listing(built, sources).into_bytes(),
                Product::Labels => vice_labels(&linked.program).into_bytes(),
            };
            outputs.add(path, content);
        }
        for file in linked.files.iter().filter(|file| file.name != main_name) {
            outputs.add(&file.name, file.bytes.clone());
        }
        if let Some(path) = &self.dependencies {
            let rule = make_rule(outputs.paths(), inputs);
            outputs.add(path, rule);
        }
        outputs
    }
}

fn listing(built: &Built, sources: &Sources) -> String {
    let modules = built.listings.iter().map(|(input, listing)| {
        listing.render(sources, &|section, range| {
            let (address, bytes) = built.linked.locate(*input, section, range)?;
            // The ROM has what was stored after the link, such as a checksum.
            let stored =
                built.firmware.as_ref().and_then(|it| it.rom.slice(Address(address as u16), bytes.len()));
            Some(ListedBytes::new(
                address,
                false,
                stored.unwrap_or(bytes).iter().copied().map(Some).collect(),
            ))
        })
    });
    modules.collect::<Vec<_>>().join("\n")
}

fn vice_labels(program: &Program) -> String {
    let mut text = String::new();
    for symbol in
        program.symbols.iter().filter(|symbol| symbol.kind != SymbolKind::Constant || symbol.exported)
    {
        if let Some(address) = symbol.address() {
            // VICE takes only these characters in a label.
            let name = symbol.name.replace(|c: char| !c.is_ascii_alphanumeric() && !"_@?:".contains(c), "_");
            writeln!(text, "al {:06X} .{name}", address.0).ok();
        }
    }
    text
}
