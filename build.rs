//! Lists the samples' files for `wtasm new`, and links a release statically where it can.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=include");
    println!("cargo::rerun-if-changed=src/explain");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    list_samples(&out);
    link_statically(&out);
}

fn list_samples(out: &Path) {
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
    fs::write(out.join("samples.rs"), format!("&[{table}]")).unwrap();
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn files_in(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() { entries(&path).into_iter().flat_map(files_in).collect() } else { vec![path] }
}

/// Loading shared libraries and relocating take a quarter of a small build's time. Cargo gives a package no
/// way to ask for `crt-static`, so linker scripts stand in for the libraries that rustc names.
fn link_statically(out: &Path) {
    println!("cargo::rerun-if-env-changed=WTASM_LINK_DYNAMIC");
    let setting = |name| env::var(name).unwrap_or_default();
    let is_native_glibc = setting("TARGET") == setting("HOST") && setting("TARGET").ends_with("-linux-gnu");
    if !is_native_glibc || setting("PROFILE") != "release" || env::var_os("WTASM_LINK_DYNAMIC").is_some() {
        return;
    }
    for library in ["c", "m", "dl", "rt", "util", "pthread", "gcc_s"] {
        fs::write(out.join(format!("lib{library}.so")), "GROUP(libc.a libm.a libgcc_eh.a libgcc.a)").unwrap();
    }
    let arguments = ["-static".into(), "-no-pie".into(), format!("-L{}", out.display())];

    // Not every system has the static libraries.
    fs::write(out.join("probe.rs"), "fn main() { std::thread::spawn(|| ()).join().unwrap() }").unwrap();
    let mut compile = Command::new(setting("RUSTC"));
    compile.arg("probe.rs").args(setting("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1F'));
    compile.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    compile.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    let works =
        |command: &mut Command| command.current_dir(out).output().is_ok_and(|run| run.status.success());
    if works(&mut compile) && works(&mut Command::new(out.join("probe"))) {
        arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg-bins={argument}"));
    }
}
