//! The switches of `.feature`.

/// A set of ca65's compatibility features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features(u32);

/// In the order of `NAMES`.
#[derive(Clone, Copy)]
pub(crate) enum Feature {
    AtInIdentifiers,
    BracketAsIndirect,
    CComments,
    DollarInIdentifiers,
    ForceRange,
    LabelsWithoutColons,
    LeadingDotInIdentifiers,
    LooseStringTerm,
    MissingCharTerm,
    OrgPerSeg,
    StringEscapes,
    UbiquitousIdents,
}

impl Features {
    pub const NAMES: &[&str] = &[
        "at_in_identifiers",
        "bracket_as_indirect",
        "c_comments",
        "dollar_in_identifiers",
        "force_range",
        "labels_without_colons",
        "leading_dot_in_identifiers",
        "loose_string_term",
        "missing_char_term",
        "org_per_seg",
        "string_escapes",
        "ubiquitous_idents",
        // These only accept what ca65 would refuse, so they are always on.
        "addrsize",
        "dollar_is_pc",
        "loose_char_term",
        "pc_assignment",
        "underline_in_numbers",
    ];

    /// Turns a feature on. If there is none of that name, says what to do.
    pub fn enable(&mut self, name: &str) -> Result<(), String> {
        let Some(index) = Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name)) else {
            return Err(wtasm_diag::did_you_mean(name, Self::NAMES.iter().copied())
                .unwrap_or_else(|| format!("use one of {}", Self::NAMES.join(", "))));
        };
        self.0 |= 1 << index;
        Ok(())
    }

    #[inline]
    pub(crate) fn has(self, feature: Feature) -> bool {
        self.0 & 1 << feature as u32 != 0
    }
}
