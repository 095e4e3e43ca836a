//! Make-style dependency files.

use std::path::{Path, PathBuf};

/// One rule for the outputs, and an empty one for each input, so that make survives its removal.
pub fn make_rule<'a>(outputs: impl Iterator<Item = &'a Path>, inputs: &[PathBuf]) -> String {
    let targets: Vec<_> = outputs.map(|path| escape(path, true)).collect();
    let prerequisites: String = inputs.iter().map(|path| format!(" \\\n  {}", escape(path, false))).collect();
    let empty_rules: String = inputs.iter().map(|path| format!("\n{}:\n", escape(path, true))).collect();
    format!("{}:{prerequisites}\n{empty_rules}", targets.join(" "))
}

fn escape(path: &Path, is_target: bool) -> String {
    let mut escaped = String::new();
    for c in path.to_string_lossy().chars() {
        match c {
            '$' => escaped += "$$",
            ' ' | '#' | ':' | '*' | '?' | '[' => escaped.extend(['\\', c]),
            '%' if is_target => escaped += "\\%",
            '\\' if cfg!(windows) => escaped.push('/'),
            // Make has no way to quote these, but its wildcard matches them.
            ';' | '=' | '|' | '\\' => escaped.push('?'),
            _ if c.is_control() => escaped.push('?'),
            _ => escaped.push(c),
        }
    }
    escaped
}
