//! The state of one pass over a module, and its loop over the lines.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use wtasm_diag::{FileId, FileProvider, Sources, Span};
use wtasm_obj::{Assertion, Hint, TableEntry};

use crate::Options;
use crate::directive::{Conditionals, Cpu, Macro, Recording, TypeBody};
use crate::emit::Output;
use crate::expression::{Expressions, Scratch};
use crate::limits;
use crate::listing::Listing;
use crate::predefined::{Predefined, Shadowed};
use crate::report::{Reports, Site, Step, limit_exceeded, syntax};
use crate::symbols::Symbols;
use crate::text::Define;
use crate::text::input::{Input, Line};
use crate::text::lexer::Spelling;
use crate::text::names::{Name, Names};
use crate::text::rewrite::{Pass, too_long};
use crate::text::token::{Kind, Token};

pub struct Assembler<'a> {
    pub options: &'a Options<'a>,
    pub files: &'a dyn FileProvider,
    pub sources: &'a mut Sources,
    pub reports: Reports,
    /// An include is missing, so the names that it would define are not worth reporting.
    pub missed_include: bool,

    pub input: Input,
    pub names: Names,
    pub spelling: Spelling,
    /// The current statement's first token, for faults that have no token of their own.
    pub here: Span,
    /// The current line as it was written, comment included.
    pub line_source: Span,
    pub macros: FxHashMap<Name, Rc<Macro>>,
    pub defines: FxHashMap<Name, Rc<Define>>,
    pub macro_locals: u32,
    pub recording: Option<Recording>,
    pub conditionals: Conditionals,
    /// The `.enum`, `.struct` and `.union` bodies that are open.
    pub types: Vec<TypeBody>,

    pub symbols: Symbols,
    pub predefined: Predefined<'a>,
    pub expressions: Expressions<'a>,
    pub auto_import: bool,
    pub charmap: [u8; 256],
    pub cpu: Cpu,
    pub cpu_stack: Vec<Cpu>,

    pub output: Output,
    /// With whether the assembler may check it, too.
    pub assertions: Vec<(Assertion, Site, bool)>,
    pub table_entries: Vec<TableEntry>,
    pub hints: Vec<Hint>,
    pub listing: Listing,
    pub messages: Vec<String>,
}

impl<'a> Assembler<'a> {
    pub fn new(
        options: &'a Options<'a>,
        files: &'a dyn FileProvider,
        sources: &'a mut Sources,
        scratch: &'a Scratch,
        shadowed: &'a Shadowed,
    ) -> Self {
        Self {
            options,
            files,
            sources,
            reports: Reports::default(),
            missed_include: false,
            input: Input::default(),
            names: Names::new(),
            spelling: Spelling { features: options.features, ..Spelling::default() },
            here: Span::default(),
            line_source: Span::default(),
            macros: FxHashMap::default(),
            defines: FxHashMap::default(),
            macro_locals: 0,
            recording: None,
            conditionals: Conditionals::default(),
            types: Vec::new(),
            symbols: Symbols::new(),
            predefined: Predefined::new(options.chip, shadowed),
            expressions: Expressions::new(scratch),
            auto_import: false,
            charmap: std::array::from_fn(|code| code as u8),
            cpu: Cpu::NMOS,
            cpu_stack: Vec::new(),
            output: Output::new(options.chip.is_some()),
            assertions: Vec::new(),
            table_entries: Vec::new(),
            hints: Vec::new(),
            listing: Listing::default(),
            messages: Vec::new(),
        }
    }

    pub fn run(&mut self, file: FileId) {
        self.define_command_line_symbols();
        self.input.push_file(file, self.sources.file(file).clone(), None);
        let mut line = Line::default();
        while self.input.next_line(&mut line, self.spelling, &mut self.names) {
            self.line_source = line.source;
            let listed = self.options.listing.then(|| self.begin_listed_line());
            if let Some(first) = line.tokens.first() {
                self.here = first.span;
                if let Err(fault) = self.line(&mut line) {
                    self.report(fault);
                }
            }
            if let Some(listed) = listed {
                self.end_listed_line(listed, &line);
            }
        }
    }

    #[inline]
    fn line(&mut self, line: &mut Line) -> Step {
        let is_assembled = self.recording.is_none() && self.conditionals.is_active();
        if line.is_plain && is_assembled && self.defines.is_empty() && self.names.usage().0 <= limits::NAMES {
            return self.statement(line);
        }
        self.check_expansion(self.here)?;
        if line.tokens.len() > limits::LINE_TOKENS {
            return Err(too_long(self.here));
        }
        if !is_assembled {
            if !self.defines.is_empty() {
                self.rewrite(&mut line.tokens, Pass::Defines, true)?;
            }
            return if self.recording.is_some() { self.record(line) } else { self.skip(&line.tokens) };
        }
        if !self.defines.is_empty() || line.tokens.iter().any(needs_rewriting) {
            self.prepare(&mut line.tokens)?;
        }
        self.statement(line)
    }

    /// Leaves only tokens that a statement can parse.
    fn prepare(&mut self, tokens: &mut Vec<Token>) -> Step {
        let opens_conditional =
            matches!(tokens[0].kind, Kind::Directive(directive) if directive.opens_conditional());
        let result = self.expand(tokens);
        if result.is_err() && opens_conditional {
            self.open_failed_conditional();
        }
        result
    }

    fn expand(&mut self, tokens: &mut Vec<Token>) -> Step {
        let is_rewritten = |token: &Token| match token.kind {
            Kind::Name(name) => self.defines.contains_key(&name),
            _ => needs_rewriting(token),
        };
        if !tokens.iter().any(is_rewritten) {
            return Ok(());
        }
        for token in tokens.iter() {
            if let Kind::Invalid(flaw) = token.kind {
                let (cause, remedy) = flaw.cause_and_remedy();
                return Err(syntax(token.span, cause, remedy));
            }
        }
        self.rewrite(tokens, Pass::TokenFunctions, true)?;
        if tokens.iter().any(|token| matches!(token.kind, Kind::ListFunction(_)))
            && !self.passes_tokens_on(tokens)
        {
            self.rewrite(tokens, Pass::ListFunctions, false)?;
        }
        Ok(())
    }

    #[inline]
    pub fn check_expansion(&self, at: Span) -> Step {
        let (names, bytes) = self.names.usage();
        let excess = if self.input.expanded > limits::EXPANDED_TOKENS {
            format!("macros and repeats have produced more than {} tokens", limits::EXPANDED_TOKENS)
        } else if names.max(self.symbols.count()) > limits::NAMES {
            format!("the module has more than {} names", limits::NAMES)
        } else if bytes > limits::ALL_STRING_BYTES {
            format!("the module has more than {} MB of strings", limits::ALL_STRING_BYTES >> 20)
        } else if self.assertions.len() > limits::NAMES {
            format!("the module has more than {} assertions", limits::NAMES)
        } else {
            return self.check_room(0);
        };
        Err(limit_exceeded(at, excess, "look for a recursion that doesn't end, or a count that is too large"))
    }
}

#[inline]
fn needs_rewriting(token: &Token) -> bool {
    matches!(token.kind, Kind::TokenFunction(_) | Kind::ListFunction(_) | Kind::Invalid(_))
}
