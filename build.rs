//! `include_dir!` can't tell Cargo which folders it embeds.

fn main() {
    println!("cargo::rerun-if-changed=include");
    println!("cargo::rerun-if-changed=samples");
    println!("cargo::rerun-if-changed=src/explain");
}
