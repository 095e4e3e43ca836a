//! Lists the samples' files for `wtasm new`, and tells Cargo which folders are embedded.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=include");
    println!("cargo::rerun-if-changed=src/explain");

    let mut table = String::new();
    for sample in entries(Path::new("samples")).into_iter().filter(|sample| sample.is_dir()) {
        // A sample's outputs are left out, so that building it doesn't rebuild wtasm.
        let parts = entries(&sample).into_iter().filter(|part| !part.ends_with("build"));
        let parts = parts.inspect(|part| println!("cargo::rerun-if-changed={}", part.display()));
        for file in parts.flat_map(files_in) {
            let name = file.strip_prefix("samples").unwrap().to_string_lossy().replace('\\', "/");
            writeln!(
                table,
                "({name:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/samples/\", {name:?}))),"
            )
            .unwrap();
        }
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("samples.rs"), format!("&[{table}]")).unwrap();
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn files_in(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() { entries(&path).into_iter().flat_map(files_in).collect() } else { vec![path] }
}
