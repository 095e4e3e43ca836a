//! The table of symbols and scopes.
//!
//! As in ca65, a name always refers to a symbol of the current scope. If the scope never defines
//! it, that symbol is tied to an outer one at the end of the module.

mod define;
mod lookup;

use std::ops::{Index, IndexMut};

use rustc_hash::{FxHashMap, FxHashSet};
use wtasm_diag::Span;
use wtasm_obj::{ExprId, Place, SymbolId};

pub use self::lookup::path_length;
use crate::expression::{Size, Study, Value};
use crate::report::Site;
use crate::text::names::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(u32);

impl ScopeId {
    pub const ROOT: Self = Self(0);
}

/// Where a name is unique.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Home {
    Scope(ScopeId),
    /// A cheap local, after this symbol.
    After(Option<SymbolId>),
}

pub struct Symbol {
    pub name: Option<Name>,
    pub home: Home,
    pub state: State,
    /// As declared, or as it was at the definition.
    pub size: Size,
    /// Its definition or import; before that, its first use.
    pub site: Option<Site>,
    pub linkage: Linkage,
    pub is_variable: bool,
    /// First named as `scope::name` after that scope had closed, so no outer symbol stands in for it.
    pub is_qualified: bool,
    pub referenced: bool,
    pub reported: bool,
    /// For a label: the bytes of its line.
    pub line_bytes: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Undefined,
    Label(Place),
    Constant(i64),
    Equate(ExprId),
    Import,
}

impl State {
    pub fn is_defined(self) -> bool {
        !matches!(self, Self::Undefined | Self::Import)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Linkage {
    Private,
    Export,
    /// An export if it gets defined, or else an import.
    Global,
}

pub struct Scope {
    pub name: Option<Name>,
    pub parent: Option<ScopeId>,
    pub kind: ScopeKind,
    pub depth: usize,
    pub opened: Site,
    pub start: Place,
    /// Known once it is closed.
    pub size: Option<Extent>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    Proc,
    Scope,
    Type,
}

#[derive(Clone, Copy)]
pub enum Extent {
    Bytes(i64),
    /// Code or data, which an optimizing link may resize.
    Between(Place, u32),
}

pub struct Symbols {
    pub all: Vec<Symbol>,
    /// For each name, the symbol that took it first. Most names have only one, and need no hashing.
    first_of_name: Vec<Option<(Home, SymbolId)>>,
    others_of_name: FxHashMap<(Home, Name), SymbolId>,
    pub scopes: Vec<Scope>,
    scope_by_name: FxHashMap<(ScopeId, Name), ScopeId>,
    pub current: ScopeId,
    /// The symbol that cheap locals belong to.
    pub latest: Option<SymbolId>,
    /// In source order. Those past `unnamed_defined` are only referred to so far.
    pub unnamed: FxHashMap<usize, SymbolId>,
    pub unnamed_defined: usize,
    /// Each use of a symbol that wasn't defined at the time.
    pub early_uses: Vec<(SymbolId, Site)>,
    /// Names that a constant took from an outer scope, which this one must not define afterwards.
    pub borrowed: FxHashMap<SymbolId, Span>,
    /// Variables that were used before their first `.set`.
    pub waited_for: FxHashSet<SymbolId>,
    /// Imports that count even if nothing uses them.
    pub forced: Vec<SymbolId>,
    pub studies: FxHashMap<SymbolId, Study>,
    pub member_sizes: FxHashMap<SymbolId, i64>,
    pub named_bits: FxHashMap<SymbolId, Vec<(Name, Name)>>,
}

impl Symbols {
    pub fn new() -> Self {
        let start = Place { section: wtasm_obj::SectionId(0), offset: 0 };
        let root = Scope {
            name: None,
            parent: None,
            kind: ScopeKind::Scope,
            depth: 0,
            opened: Site::default(),
            start,
            size: None,
        };
        Self {
            all: Vec::new(),
            first_of_name: Vec::new(),
            others_of_name: FxHashMap::default(),
            scopes: vec![root],
            scope_by_name: FxHashMap::default(),
            current: ScopeId::ROOT,
            latest: None,
            unnamed: FxHashMap::default(),
            unnamed_defined: 0,
            early_uses: Vec::new(),
            borrowed: FxHashMap::default(),
            waited_for: FxHashSet::default(),
            forced: Vec::new(),
            studies: FxHashMap::default(),
            member_sizes: FxHashMap::default(),
            named_bits: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.all.len() + self.scopes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.all.len() as u32).map(SymbolId)
    }

    #[inline]
    pub fn find(&self, home: Home, name: Name) -> Option<SymbolId> {
        let (first_home, first) = (*self.first_of_name.get(name.index())?)?;
        if first_home == home { Some(first) } else { self.others_of_name.get(&(home, name)).copied() }
    }

    #[inline]
    pub fn find_or_add(&mut self, home: Home, name: Name) -> SymbolId {
        self.find(home, name).unwrap_or_else(|| self.add(home, Some(name)))
    }

    /// A new undefined symbol, which takes over its name from any earlier one.
    pub fn add(&mut self, home: Home, name: Option<Name>) -> SymbolId {
        let id = SymbolId(self.all.len() as u32);
        self.all.push(Symbol {
            name,
            home,
            state: State::Undefined,
            size: Size::Unknown,
            site: None,
            linkage: Linkage::Private,
            is_variable: false,
            is_qualified: false,
            referenced: false,
            reported: false,
            line_bytes: None,
        });
        if let Some(name) = name {
            if self.first_of_name.len() <= name.index() {
                self.first_of_name.resize(2 * name.index() + 1, None);
            }
            match &mut self.first_of_name[name.index()] {
                Some((first_home, _)) if *first_home != home => {
                    self.others_of_name.insert((home, name), id);
                }
                first => *first = Some((home, id)),
            }
        }
        id
    }

    pub fn add_anonymous(&mut self) -> SymbolId {
        self.add(Home::After(None), None)
    }

    /// A scope and those around it, innermost first.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self[scope].parent)
    }

    /// The symbols of this name in a scope and those around it, innermost first.
    pub fn visible(&self, scope: ScopeId, name: Name) -> impl Iterator<Item = SymbolId> {
        self.enclosing(scope).filter_map(move |scope| self.find(Home::Scope(scope), name))
    }

    /// The symbols of the same name in the scopes around this one's.
    fn namesakes(&self, id: SymbolId) -> impl Iterator<Item = SymbolId> {
        let parent = match self[id].home {
            Home::Scope(scope) if !self[id].is_qualified => self[scope].parent,
            _ => None,
        };
        parent.zip(self[id].name).into_iter().flat_map(|(parent, name)| self.visible(parent, name))
    }

    /// What an undefined symbol stands for unless its own scope defines it.
    pub fn outer_definition(&self, id: SymbolId) -> Option<SymbolId> {
        self.namesakes(id).find(|&outer| self[outer].state != State::Undefined)
    }

    /// The size that ca65 expects of an undefined symbol. It asks only the nearest scope that has
    /// mentioned the name, so a mere use there hides the definition further out.
    pub fn expected_size(&self, id: SymbolId) -> Size {
        match self[id].size {
            Size::Unknown => self.namesakes(id).next().map_or(Size::Unknown, |outer| self[outer].size),
            declared => declared,
        }
    }

    pub fn child_scope(&self, parent: ScopeId, name: Name) -> Option<ScopeId> {
        self.scope_by_name.get(&(parent, name)).copied()
    }

    pub fn enter(&mut self, name: Option<Name>, kind: ScopeKind, opened: Site, start: Place) {
        let (parent, id) = (self.current, ScopeId(self.scopes.len() as u32));
        self.scopes.push(Scope {
            name,
            parent: Some(parent),
            kind,
            depth: self[parent].depth + 1,
            opened,
            start,
            size: None,
        });
        if let Some(name) = name {
            self.scope_by_name.entry((parent, name)).or_insert(id);
        }
        self.current = id;
    }

    pub fn leave(&mut self, size: Extent) {
        let scope = &mut self.scopes[self.current.0 as usize];
        scope.size = Some(size);
        self.current = scope.parent.unwrap_or(ScopeId::ROOT);
    }
}

impl From<Value> for State {
    fn from(value: Value) -> Self {
        match value {
            Value::Constant(constant) => Self::Constant(constant),
            Value::Node(node) => Self::Equate(node),
        }
    }
}

impl Index<SymbolId> for Symbols {
    type Output = Symbol;

    #[inline]
    fn index(&self, id: SymbolId) -> &Symbol {
        &self.all[id.0 as usize]
    }
}

impl IndexMut<SymbolId> for Symbols {
    #[inline]
    fn index_mut(&mut self, id: SymbolId) -> &mut Symbol {
        &mut self.all[id.0 as usize]
    }
}

impl Index<ScopeId> for Symbols {
    type Output = Scope;

    fn index(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0 as usize]
    }
}
