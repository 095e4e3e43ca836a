//! The chip's registers, bits and constants, which any definition of the user's beats.

use rustc_hash::{FxHashMap, FxHashSet};
use wtasm_chip::Chip;
use wtasm_diag::did_you_mean;
use wtasm_obj::codes::UNDEFINED_SYMBOL;

use crate::assembler::Assembler;
use crate::report::{Step, fault};
use crate::symbols::{Home, ScopeId};
use crate::text::names::{Name, Names};
use crate::text::token::{Kind, Token};

/// Predefined names that a scope turned out to define for itself, after they had been used.
pub type Shadowed = FxHashSet<(ScopeId, String)>;

pub struct Predefined<'a> {
    chip: Option<&'a Chip>,
    symbols: FxHashMap<String, i64>,
    shadowed: &'a Shadowed,
    /// Each name that was taken as predefined, with every scope that could still define it for that use.
    used: FxHashSet<(ScopeId, Name)>,
    newly_shadowed: Shadowed,
}

impl<'a> Predefined<'a> {
    pub fn new(chip: Option<&'a Chip>, shadowed: &'a Shadowed) -> Self {
        let registers = chip
            .iter()
            .flat_map(|chip| chip.registers())
            .map(|register| (register.name.clone(), register.address.0.into()));
        let symbols = registers.chain(chip.map(|chip| (chip.marker_symbol(), 1))).collect();
        Self { chip, symbols, shadowed, used: FxHashSet::default(), newly_shadowed: Shadowed::default() }
    }

    pub fn value(&self, name: &str) -> Option<i64> {
        self.symbols.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.symbols.keys().map(String::as_str)
    }

    #[inline]
    pub fn note_declaration(&mut self, scope: ScopeId, name: Name, names: &Names) {
        if !self.used.is_empty() && self.used.contains(&(scope, name)) {
            self.newly_shadowed.insert((scope, names.text(name).into()));
        }
    }

    pub fn take_newly_shadowed(&mut self) -> Shadowed {
        std::mem::take(&mut self.newly_shadowed)
    }

    /// The names and values in a predefined scope.
    fn members(&self, scope: &str) -> Option<Vec<(&'a str, i64)>> {
        let chip = self.chip?;
        if scope == Chip::CONSTANTS_SCOPE {
            return Some(chip.constants().into_iter().map(|(name, value)| (name, value.into())).collect());
        }
        self.value(scope)?;
        Some(chip.bits_of(scope).into_iter().map(|(name, mask)| (name, mask.into())).collect())
    }

    /// Says so if a register, or a bit of it, that is unknown here exists on a shipped chip.
    pub fn elsewhere(&self, register: &str, bit: Option<&str>) -> Option<String> {
        let has = |chip: &Chip| {
            let bits = chip.bits_of(register);
            !bits.is_empty() && bit.is_none_or(|bit| bits.iter().any(|&(name, _)| name == bit))
        };
        let other = Chip::all_built_in().find(has)?;
        let name = bit.map_or(register.into(), |bit| format!("{register}::{bit}"));
        match self.chip {
            Some(chip) if has(chip) => None,
            Some(chip) => Some(format!(
                "only the {} has `{name}`, and this build is for the {}",
                other.title(),
                chip.title()
            )),
            None => Some(format!(
                "registers are predefined only with `--chip`; without it, include \"{}.inc\"",
                other.name
            )),
        }
    }

    /// Says so if a name is a register's bit.
    pub fn register_with_bit(&self, bit: &str) -> Option<String> {
        let register = self.chip?.registers().iter().find(|register| register.mask(bit) != 0)?;
        Some(format!("did you mean `{}::{bit}`?", register.name))
    }
}

impl Assembler<'_> {
    /// The value of a name that the user's scopes have never mentioned, if the chip has it.
    #[inline]
    pub fn predefined_symbol(&mut self, home: Home, name: Name) -> Option<i64> {
        let Home::Scope(scope) = home else { return None };
        let text = self.names.text(name);
        let value = self.predefined.value(text)?;
        let shadowed = self.predefined.shadowed;
        let is_users = |scope| {
            self.symbols.find(Home::Scope(scope), name).is_some()
                || (!shadowed.is_empty() && shadowed.contains(&(scope, text.into())))
        };
        if self.symbols[scope].size.is_some() || self.symbols.enclosing(scope).any(is_users) {
            return None;
        }
        self.predefined.used.extend(self.symbols.enclosing(scope).map(|scope| (scope, name)));
        Some(value)
    }

    /// The value of `REGISTER::BIT` or `CHIP::NAME`, unless the user has a scope of that name.
    pub fn predefined_member(&mut self, path: &[Token]) -> Step<Option<i64>> {
        let Some((scope, member, at)) = scoped_name(path) else { return Ok(None) };
        let (scope_text, text) = (self.names.text(scope), self.names.text(member));
        let Some(members) = self.predefined.members(scope_text) else { return Ok(None) };
        let value = members.iter().find(|&&(name, _)| name == text).map(|&(_, value)| value);
        // The register include file spells out the same scopes, and its bits are as much the register's.
        if value.is_some() && scope_text != Chip::CONSTANTS_SCOPE {
            self.expressions.named_bits.push((scope, member));
        }
        if self.visible_scope(scope).is_some() {
            return Ok(None);
        }
        value.map(Some).ok_or_else(|| {
            let names = || members.iter().map(|&(name, _)| name);
            let help = (self.predefined.elsewhere(scope_text, Some(text)))
                .or_else(|| self.predefined.register_with_bit(text))
                .or_else(|| did_you_mean(text, names()))
                .unwrap_or_else(|| format!("it has {}", names().collect::<Vec<_>>().join(", ")));
            fault(UNDEFINED_SYMBOL, at.span, format!("`{scope_text}` has no `{text}`"), help)
        })
    }

    /// For a name in a predefined scope: whether it exists.
    pub fn is_predefined_member(&self, path: &[Token]) -> Option<bool> {
        let (scope, member, _) =
            scoped_name(path).filter(|&(scope, ..)| self.visible_scope(scope).is_none())?;
        let members = self.predefined.members(self.names.text(scope))?;
        Some(members.iter().any(|&(name, _)| name == self.names.text(member)))
    }

    /// A skipped `NAME = value` under `.ifndef NAME` is the user's definition, and wins like any other.
    pub fn note_skipped_line(&mut self, tokens: &[Token], guard: Name) {
        if let [Token { kind: Kind::Name(name), .. }, ..] = *tokens
            && name == guard
        {
            self.predefined.note_declaration(self.symbols.current, name, &self.names);
        }
    }
}

/// `["::"] scope "::" member`
fn scoped_name(path: &[Token]) -> Option<(Name, Name, Token)> {
    let path = if path[0].kind == Kind::Scope { &path[1..] } else { path };
    match *path {
        [Token { kind: Kind::Name(scope), .. }, _, last @ Token { kind: Kind::Name(member), .. }] => {
            Some((scope, member, last))
        }
        _ => None,
    }
}
