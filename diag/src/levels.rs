//! The user's say in how much each diagnostic matters.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::{Code, Diagnostic, Location, Severity, Sources};

/// Level overrides. A comment on the line beats a level set by code, which beats `deny_warnings`.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    by_code: BTreeMap<Code, Level>,
    for_warnings: Option<Level>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

impl Levels {
    /// Sets a code's level, unless it has one already: the source of highest rank speaks first.
    pub fn set(&mut self, code: Code, level: Level) {
        self.by_code.entry(code).or_insert(level);
    }

    /// As [`Levels::set`], for every warning that has no level of its own.
    pub fn set_for_warnings(&mut self, level: Level) {
        self.for_warnings.get_or_insert(level);
    }

    /// The diagnostic at its final severity, or nothing if it is allowed.
    pub fn apply(&self, mut diagnostic: Diagnostic, sources: &Sources) -> Option<Diagnostic> {
        if !diagnostic.code.is_adjustable() {
            return Some(diagnostic);
        }
        let is_warning = diagnostic.severity == Severity::Warning;
        let level = diagnostic
            .location
            .and_then(|location| level_in_comment(diagnostic.code, location, sources))
            .or_else(|| self.by_code.get(&diagnostic.code).copied())
            .or(self.for_warnings.filter(|_| is_warning));
        match level {
            Some(Level::Allow) => return None,
            Some(Level::Warn) => diagnostic.severity = Severity::Warning,
            Some(Level::Deny) => diagnostic.severity = Severity::Error,
            None => {}
        }
        Some(diagnostic)
    }
}

fn level_in_comment(code: Code, location: Location, sources: &Sources) -> Option<Level> {
    let line = sources.line_text(location)?;
    [("allow", Level::Allow), ("warn", Level::Warn), ("deny", Level::Deny)].into_iter().find_map(
        |(word, level)| {
            comment_pragma(line, word)?.split(',').any(|name| name.trim() == code.name()).then_some(level)
        },
    )
}

/// The text between the brackets of `wtasm: word(...)` in a line's comment.
pub fn comment_pragma<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    let (_, pragmas) = line.rsplit_once("wtasm:")?;
    pragmas.split_inclusive(')').find_map(|pragma| {
        let (name, arguments) = pragma.strip_suffix(')')?.split_once('(')?;
        (name.trim_matches([' ', '\t', ',']) == word).then_some(arguments)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codes::{PWM_ZERO, ROM_OVERFLOW, STACK_UNBOUNDED};

    fn severity(levels: &Levels, code: Code, line: &str) -> Option<Severity> {
        let mut sources = Sources::new();
        let file = sources.add("main.s", line);
        levels.apply(Diagnostic::new(code, "").at(file.span(0..3)), &sources).map(|found| found.severity)
    }

    #[test]
    fn a_comment_allows_only_the_codes_that_it_names() {
        let levels = Levels::default();
        assert_eq!(severity(&levels, PWM_ZERO, "sta DA0 ; wtasm: allow(runaway, pwm-zero)"), None);
        assert_eq!(severity(&levels, PWM_ZERO, "sta DA0 ; wtasm: allow(runaway)"), Some(Severity::Error));
    }

    #[test]
    fn a_code_s_own_level_beats_the_one_for_all_warnings() {
        let mut levels = Levels::default();
        levels.set_for_warnings(Level::Deny);
        assert_eq!(severity(&levels, STACK_UNBOUNDED, "rts"), Some(Severity::Error));
        levels.set(STACK_UNBOUNDED, Level::Allow);
        assert_eq!(severity(&levels, STACK_UNBOUNDED, "rts"), None);
    }

    #[test]
    fn an_error_without_a_result_stays() {
        let line = "nop ; wtasm: allow(rom-overflow)";
        assert_eq!(severity(&Levels::default(), ROM_OVERFLOW, line), Some(Severity::Error));
    }
}
