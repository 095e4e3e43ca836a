//! The stack of files, macro calls and repeats that lines come from.

use std::rc::Rc;
use std::sync::Arc;

use wtasm_diag::{FileId, SourceFile, Span};

use super::lexer::common::{self, Stop};
use super::lexer::{Lexer, Spelling};
use super::names::{Name, Names};
use super::token::{Kind, Token};

#[derive(Default)]
pub struct Line {
    pub tokens: Vec<Token>,
    /// All of it as it was written, comment included.
    pub source: Span,
    /// Its first token has no space before it, so it may be a label without a colon.
    pub starts_in_column_0: bool,
    /// It comes from a file, and has only words, numbers and simple signs.
    pub is_plain: bool,
}

/// The lines of a macro or a repeat.
#[derive(Default)]
pub struct Body {
    pub tokens: Vec<Token>,
    lines: Vec<BodyLine>,
}

struct BodyLine {
    end: usize,
    source: Span,
    starts_in_column_0: bool,
}

impl Body {
    pub fn push(&mut self, tokens: &[Token], line: &Line) {
        if !tokens.is_empty() {
            self.tokens.extend_from_slice(tokens);
            let Line { source, starts_in_column_0, .. } = *line;
            self.lines.push(BodyLine { end: self.tokens.len(), source, starts_in_column_0 });
        }
    }

    /// Turns each token that is a key of `parameters` into the parameter of that number.
    pub fn mark_parameters(&mut self, number_of: impl Fn(Kind) -> Option<usize>) {
        for token in &mut self.tokens {
            if let Some(number) = number_of(token.kind) {
                token.kind = Kind::Parameter(number as u32);
            }
        }
    }
}

/// What stands for a parameter.
pub enum Argument {
    Written(Vec<Token>),
    /// A counter, or a name for a `.local`. It takes the place in the source of the parameter.
    Generated(Kind),
}

/// One step of the way to a line: an index into [`Input::origins`]. The main file has none.
pub type Context = Option<u32>;

pub struct Origin {
    pub cause: Cause,
    pub at: Span,
    pub parent: Context,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    Include,
    Macro(Name),
    Repeat,
}

struct Frame {
    lines: Lines,
    context: Context,
    /// The outermost macro call since the last file: its line gets the bytes.
    caller: Option<Span>,
    /// How many conditionals were open at its start.
    conditionals: usize,
}

enum Lines {
    File { id: FileId, file: Arc<SourceFile>, position: usize },
    Body { body: Rc<Body>, next: usize, arguments: Vec<Argument>, round: u32, rounds: u32 },
}

#[derive(Default)]
pub struct Input {
    frames: Vec<Frame>,
    pub origins: Vec<Origin>,
    /// Tokens produced by anything but the first reading of a file.
    pub expanded: usize,
}

impl Input {
    pub fn push_file(&mut self, id: FileId, file: Arc<SourceFile>, included_at: Option<Span>) {
        let context = included_at.and_then(|at| self.enter(Cause::Include, at));
        self.frames.push(Frame {
            lines: Lines::File { id, file, position: 0 },
            context,
            caller: None,
            conditionals: 0,
        });
    }

    pub fn push_macro(
        &mut self,
        name: Name,
        body: Rc<Body>,
        arguments: Vec<Argument>,
        call: Span,
        conditionals: usize,
    ) {
        let (caller, context) = (self.caller().or(Some(call)), self.enter(Cause::Macro(name), call));
        let lines = Lines::Body { body, next: 0, arguments, round: 0, rounds: 1 };
        self.frames.push(Frame { lines, context, caller, conditionals });
    }

    /// Parameter 0 of the body is the counter.
    pub fn push_repeat(&mut self, body: Body, rounds: u32, at: Span) {
        if rounds > 0 && !body.lines.is_empty() {
            let (caller, context) = (self.caller(), self.enter(Cause::Repeat, at));
            let arguments = vec![Argument::Generated(Kind::Number(0))];
            let lines = Lines::Body { body: Rc::new(body), next: 0, arguments, round: 0, rounds };
            self.frames.push(Frame { lines, context, caller, conditionals: 0 });
        }
    }

    /// Ends the innermost macro. Gives how many conditionals were open at its start.
    ///
    /// A repeat that is under way inside it runs to its end first, as in ca65.
    pub fn exit_macro(&mut self) -> Option<usize> {
        let is_macro = |frame: &Frame| {
            frame.context.is_some_and(|at| matches!(self.origins[at as usize].cause, Cause::Macro(_)))
        };
        let index = self.frames.iter().rposition(is_macro)?;
        let frame = &mut self.frames[index];
        if let Lines::Body { body, next, .. } = &mut frame.lines {
            *next = body.lines.len();
        }
        Some(frame.conditionals)
    }

    pub fn stop(&mut self) {
        self.frames.clear();
    }

    #[inline]
    pub fn context(&self) -> Context {
        self.frames.last()?.context
    }

    #[inline]
    pub fn caller(&self) -> Option<Span> {
        self.frames.last()?.caller
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    pub fn is_expanding(&self) -> bool {
        matches!(self.frames.last(), Some(Frame { lines: Lines::Body { .. }, .. }))
    }

    /// The files being read, innermost first.
    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.frames.iter().rev().filter_map(|frame| match &frame.lines {
            Lines::File { file, .. } => Some(&**file),
            Lines::Body { .. } => None,
        })
    }

    /// Fills `line`, unless the input has ended.
    #[inline]
    pub fn next_line(&mut self, line: &mut Line, spelling: Spelling, names: &mut Names) -> bool {
        line.tokens.clear();
        while let Some(frame) = self.frames.last_mut() {
            match &mut frame.lines {
                Lines::File { id, file, position } if *position < file.text().len() => {
                    let start = *position;
                    let stop = match spelling.has_plain_names() {
                        true => common::take(file.text().as_bytes(), start, *id, names, &mut line.tokens),
                        false => Stop::At(start),
                    };
                    line.is_plain = matches!(stop, Stop::LineEnded(_));
                    *position = match stop {
                        Stop::LineEnded(next) => next,
                        Stop::At(rest) => {
                            Lexer::new(file.text(), rest, *id, file.encoding(), spelling, names)
                                .line(&mut line.tokens)
                        }
                    };
                    line.source = id.span(start..*position);
                    line.starts_in_column_0 =
                        line.tokens.first().is_some_and(|first| first.span.start as usize == start);
                    return true;
                }
                Lines::Body { body, next, arguments, .. } if *next < body.lines.len() => {
                    let start = next.checked_sub(1).map_or(0, |previous| body.lines[previous].end);
                    let BodyLine { end, source, starts_in_column_0 } = body.lines[*next];
                    *next += 1;
                    substitute(&body.tokens[start..end], arguments, &mut line.tokens);
                    (line.source, line.starts_in_column_0, line.is_plain) =
                        (source, starts_in_column_0, false);
                    self.expanded += 1 + line.tokens.len().max(end - start);
                    return true;
                }
                Lines::Body { next, arguments, round, rounds, .. } if *round + 1 < *rounds => {
                    (*next, *round) = (0, *round + 1);
                    arguments[0] = Argument::Generated(Kind::Number(*round));
                }
                _ => drop(self.frames.pop()),
            }
        }
        false
    }

    fn enter(&mut self, cause: Cause, at: Span) -> Context {
        self.origins.push(Origin { cause, at, parent: self.context() });
        Some(self.origins.len() as u32 - 1)
    }
}

/// Appends `body` with its parameters filled in. It stops at a length that the caller refuses.
pub fn substitute(body: &[Token], arguments: &[Argument], out: &mut Vec<Token>) {
    for &token in body {
        match token.kind {
            _ if out.len() > crate::limits::LINE_TOKENS => return,
            Kind::Parameter(number) => match &arguments[number as usize] {
                Argument::Written(tokens) => out.extend_from_slice(tokens),
                &Argument::Generated(kind) => out.push(Token { kind, span: token.span }),
            },
            _ => out.push(token),
        }
    }
}
