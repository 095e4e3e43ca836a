//! What a stage reports: place, cause and remedy.

use crate::{Code, Location};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    /// The cause, in lower case with no full stop.
    pub message: String,
    pub location: Option<Location>,
    /// The chip address at fault.
    pub address: Option<u16>,
    /// Other places that take part. One at `location` captions the main excerpt.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    /// The remedy.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.default_severity(),
            message: message.into(),
            location: None,
            address: None,
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    #[must_use]
    pub fn at(self, location: impl Into<Location>) -> Self {
        self.maybe_at(Some(location.into()))
    }

    #[must_use]
    pub fn maybe_at(mut self, location: Option<Location>) -> Self {
        self.location = location.or(self.location);
        self
    }

    #[must_use]
    pub fn address(mut self, address: impl Into<u16>) -> Self {
        self.address = Some(address.into());
        self
    }

    #[must_use]
    pub fn label(mut self, location: impl Into<Location>, message: impl Into<String>) -> Self {
        self.labels.push(Label { location: location.into(), message: message.into() });
        self
    }

    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Label {
    pub location: Location,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// A stage's result with everything that it had to say.
#[derive(Clone, Debug)]
#[must_use]
pub struct Outcome<T> {
    /// Missing exactly when there is an error that can't be allowed.
    pub value: Option<T>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Outcome<T> {
    /// Keeps `value` unless one of the diagnostics voids it.
    pub fn new(value: T, diagnostics: Vec<Diagnostic>) -> Self {
        let void = diagnostics.iter().any(|found| !found.code.is_adjustable());
        Self { value: (!void).then_some(value), diagnostics }
    }

    pub fn failed(diagnostics: Vec<Diagnostic>) -> Self {
        Self { value: None, diagnostics }
    }

    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Outcome<U> {
        Outcome { value: self.value.map(convert), diagnostics: self.diagnostics }
    }

    /// Moves the diagnostics to the caller's list.
    pub fn report_to(self, diagnostics: &mut Vec<Diagnostic>) -> Option<T> {
        diagnostics.extend(self.diagnostics);
        self.value
    }
}

impl<T> From<Result<T, Diagnostic>> for Outcome<T> {
    fn from(result: Result<T, Diagnostic>) -> Self {
        match result {
            Ok(value) => Self::new(value, Vec::new()),
            Err(error) => Self::failed(vec![error]),
        }
    }
}
