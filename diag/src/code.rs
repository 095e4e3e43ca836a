//! The stable names of diagnostics.

use std::fmt;

use crate::Severity;

/// One kind of diagnostic: its kebab-case name, and how much it matters by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Code {
    name: &'static str,
    severity: Severity,
    adjustable: bool,
}

impl Code {
    /// A fault that leaves no result to go on with, so it can't be allowed.
    pub const fn error(name: &'static str) -> Self {
        Self { name, severity: Severity::Error, adjustable: false }
    }

    /// An error that the user may allow, because the result is still well defined.
    pub const fn rule(name: &'static str) -> Self {
        Self { name, severity: Severity::Error, adjustable: true }
    }

    pub const fn warning(name: &'static str) -> Self {
        Self { name, severity: Severity::Warning, adjustable: true }
    }

    pub const fn name(self) -> &'static str {
        self.name
    }

    pub const fn default_severity(self) -> Severity {
        self.severity
    }

    pub const fn is_adjustable(self) -> bool {
        self.adjustable
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Declares a module's codes as constants, and lists them in `ALL`.
#[macro_export]
macro_rules! declare_codes {
    ($($(#[$doc:meta])* $constant:ident = $kind:ident($name:literal);)*) => {
        $($(#[$doc])* pub const $constant: $crate::Code = $crate::Code::$kind($name);)*

        /// Every code of this module.
        pub const ALL: &[$crate::Code] = &[$($constant),*];
    };
}
