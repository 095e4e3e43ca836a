//! `.macro` and `.repeat`: storing lines, and playing them.

use std::rc::Rc;

use wtasm_diag::Span;
use wtasm_obj::codes::DUPLICATE_SYMBOL;

use crate::assembler::Assembler;
use crate::features::Feature;
use crate::limits;
use crate::report::{Site, Step, bad_argument, fault, limit_exceeded, syntax};
use crate::text::input::{Argument, Body, Line};
use crate::text::keyword::{Directive, Variable};
use crate::text::names::Name;
use crate::text::token::{Bracket, Kind, Token, split_commas};

/// Its body's parameters are the named ones, then the `.local`s, then `.paramcount`.
pub struct Macro {
    defined_at: Span,
    parameters: usize,
    locals: Vec<Kind>,
    body: Rc<Body>,
}

/// A body whose end hasn't come yet.
pub struct Recording {
    pub opened: Site,
    body: Body,
    purpose: Purpose,
}

enum Purpose {
    /// Without a name, its heading was faulty and the body is thrown away.
    Macro { name: Option<Name>, parameters: Vec<Kind>, locals: Vec<Kind> },
    /// `inner` has an entry for each `.repeat` open inside it: whether that one reuses the counter's name.
    Repeat { rounds: u32, counter: Option<Kind>, inner: Vec<bool> },
}

impl Recording {
    pub fn closing_directive(&self) -> &'static str {
        if matches!(self.purpose, Purpose::Macro { .. }) { ".endmacro" } else { ".endrepeat" }
    }
}

impl Assembler<'_> {
    /// `.macro name [name { "," name }]`
    pub(super) fn begin_macro(&mut self, arguments: &[Token]) -> Step {
        let heading = self.new_macro_name(arguments).and_then(|name| {
            let listed = split_commas(&arguments[1..]).filter(|parameter| !parameter.is_empty());
            Ok((name, listed.map(|parameter| self.parameter(parameter)).collect::<Step<_>>()?))
        });
        let (name, parameters) =
            heading.clone().map_or((None, Vec::new()), |(name, parameters)| (Some(name), parameters));
        self.start_recording(
            Purpose::Macro { name, parameters, locals: Vec::new() },
            self.span_or_here(&arguments[..arguments.len().min(1)]),
        );
        heading.map(drop)
    }

    /// The manual of ca65 names parameters `a`, `x` and `y`, though ca65 refuses them.
    fn parameter(&self, tokens: &[Token]) -> Step<Kind> {
        match *tokens {
            [Token { kind: kind @ (Kind::A | Kind::X | Kind::Y), .. }] => Ok(kind),
            _ => self.only_name(tokens).map(Kind::Name),
        }
    }

    pub fn new_macro_name(&self, arguments: &[Token]) -> Step<Name> {
        let name = self.first_name(arguments)?;
        let (at, text) = (arguments[0].span, self.names.text(name));
        if self.names.mnemonic(name).is_some() && !self.spelling.features.has(Feature::UbiquitousIdents) {
            return Err(syntax(
                at,
                format!("`{text}` is an instruction, so it can't name a macro"),
                "choose another name, or use `.feature ubiquitous_idents`",
            ));
        }
        let earlier = self
            .macros
            .get(&name)
            .map(|it| it.defined_at)
            .or(self.defines.get(&name).map(|it| it.defined_at));
        let Some(earlier) = earlier else { return Ok(name) };
        let error = fault(
            DUPLICATE_SYMBOL,
            at,
            format!("there is already a macro `{text}`"),
            "rename one, or guard the file that defines it with `.ifndef`",
        );
        Err(if earlier == at { error } else { Box::new(error.label(earlier, "first defined here")) })
    }

    /// `.repeat count ["," name]`
    pub(super) fn begin_repeat(&mut self, arguments: &[Token]) -> Step {
        let heading = self.up_to(arguments).and_then(|(count, [counter])| {
            let rounds = self.constant_in(count, 0..=i64::MAX, "a repeat count")?;
            if rounds > limits::REPEAT_COUNT {
                let message =
                    format!("a repeat count of {rounds} is past the limit of {}", limits::REPEAT_COUNT);
                return Err(limit_exceeded(
                    self.span_or_here(count),
                    message,
                    "check the count; `.res` fills a large area",
                ));
            }
            Ok((rounds as u32, counter.map(|counter| self.parameter(counter)).transpose()?))
        });
        let (rounds, counter) = heading.clone().unwrap_or((0, None));
        self.start_recording(Purpose::Repeat { rounds, counter, inner: Vec::new() }, self.here);
        heading.map(drop)
    }

    fn start_recording(&mut self, purpose: Purpose, at: Span) {
        self.recording = Some(Recording { opened: self.site(at), body: Body::default(), purpose });
    }

    /// Adds a line to the open body, or closes it.
    pub fn record(&mut self, line: &mut Line) -> Step {
        let Some(Recording { body, purpose, .. }) = &mut self.recording else { return Ok(()) };
        let mut tokens = std::mem::take(&mut line.tokens);
        let end = match purpose {
            Purpose::Macro { locals, .. } => {
                if let Some(at) =
                    tokens.iter().position(|token| token.kind == Kind::Directive(Directive::Local))
                {
                    locals.extend(
                        tokens
                            .drain(at..)
                            .map(|token| token.kind)
                            .filter(|kind| matches!(kind, Kind::Name(_) | Kind::Local(_))),
                    );
                }
                tokens.iter().position(|token| token.kind == Kind::Directive(Directive::EndMacro))
            }
            Purpose::Repeat { counter, inner, .. } => mark_counter(&mut tokens, *counter, inner),
        };
        body.push(&tokens[..end.unwrap_or(tokens.len())], line);
        line.tokens = tokens;
        let Some(end) = end else { return Ok(()) };
        self.end_recording()?;
        self.nothing_more(&line.tokens[end + 1..])
    }

    fn end_recording(&mut self) -> Step {
        let Some(Recording { opened, mut body, purpose }) = self.recording.take() else { return Ok(()) };
        match purpose {
            Purpose::Macro { name: None, .. } => {}
            Purpose::Macro { name: Some(name), parameters, locals } => {
                let names = [&parameters[..], &locals, &[Kind::Variable(Variable::ParamCount)]].concat();
                self.input.expanded += names.len() * body.tokens.len() / 64;
                self.check_expansion(opened.span)?;
                body.mark_parameters(|kind| names.iter().position(|&name| name == kind));
                self.macros.insert(
                    name,
                    Rc::new(Macro {
                        defined_at: opened.span,
                        parameters: parameters.len(),
                        locals,
                        body: Rc::new(body),
                    }),
                );
            }
            Purpose::Repeat { rounds, .. } => {
                self.check_depth(opened.span)?;
                self.input.push_repeat(body, rounds, opened.span);
            }
        }
        Ok(())
    }

    /// `name [argument { "," argument }]`
    pub fn call_macro(&mut self, name: Name, tokens: &[Token]) -> Step {
        let (called, at) = (self.macros[&name].clone(), tokens[0].span);
        self.check_depth(at)?;
        let mut arguments = self.macro_arguments(&tokens[1..])?;
        let given = arguments.len();
        if given > called.parameters {
            let message = format!(
                "`{}` takes {} arguments, but is given {given}",
                self.names.text(name),
                called.parameters
            );
            let error = bad_argument(at, message, "put an argument that contains a comma in {braces}");
            return Err(Box::new(error.label(called.defined_at, "defined here")));
        }
        arguments.resize_with(called.parameters, || Argument::Written(Vec::new()));
        for local in &called.locals {
            let (Kind::Name(written) | Kind::Local(written)) = *local else { continue };
            let unique = self.names.intern(&format!("{}#{}", self.names.text(written), self.macro_locals));
            self.macro_locals += 1;
            arguments.push(Argument::Generated(if let Kind::Local(_) = local {
                Kind::Local(unique)
            } else {
                Kind::Name(unique)
            }));
        }
        arguments.push(Argument::Generated(Kind::Number(given as u32)));
        self.input.expanded += arguments.len();
        self.input.push_macro(name, called.body.clone(), arguments, at, self.conditionals.0.len());
        Ok(())
    }

    /// Brackets don't hold an argument together, as in ca65: only braces do.
    fn macro_arguments(&self, mut tokens: &[Token]) -> Step<Vec<Argument>> {
        let mut arguments = Vec::new();
        while !tokens.is_empty() || !arguments.is_empty() {
            let end_of = |tokens: &[Token], kind| tokens.iter().position(|token| token.kind == kind);
            let (argument, rest) = match tokens {
                [open @ Token { kind: Kind::Open(Bracket::Curly), .. }, inside @ ..] => {
                    let close = end_of(inside, Kind::Close(Bracket::Curly))
                        .ok_or_else(|| syntax(open.span, "this `{` is never closed", "add the `}`"))?;
                    (&inside[..close], &inside[close + 1..])
                }
                _ => tokens.split_at(end_of(tokens, Kind::Comma).unwrap_or(tokens.len())),
            };
            arguments.push(Argument::Written(argument.to_vec()));
            match rest {
                [Token { kind: Kind::Comma, .. }, more @ ..] => tokens = more,
                _ => return self.nothing_more(rest).map(|()| arguments),
            }
        }
        Ok(arguments)
    }

    fn check_depth(&self, at: Span) -> Step {
        if self.input.depth() <= limits::EXPANSION_DEPTH {
            return Ok(());
        }
        let message = format!("macro calls are nested more than {} deep", limits::EXPANSION_DEPTH);
        Err(limit_exceeded(at, message, "give the recursion an end, with `.if` or `.exitmacro`"))
    }

    pub(super) fn exit_macro(&mut self, arguments: &[Token]) -> Step {
        let open = self.input.exit_macro();
        let open = open.ok_or_else(|| {
            syntax(
                self.here,
                "`.exitmacro` is used outside a macro",
                "use it between `.macro` and `.endmacro`",
            )
        })?;
        self.conditionals.0.truncate(open);
        self.nothing_more(arguments)
    }

    pub(super) fn delete_macro(&mut self, arguments: &[Token]) -> Step {
        let name = self.only_name(arguments)?;
        self.macros.remove(&name).map(drop).ok_or_else(|| {
            bad_argument(
                arguments[0].span,
                format!("there is no macro `{}`", self.names.text(name)),
                "check the name; a `.define` is removed by `.undefine`",
            )
        })
    }
}

/// Marks the uses of a repeat's counter in one of its lines. Gives the position of its `.endrepeat`.
fn mark_counter(tokens: &mut [Token], counter: Option<Kind>, inner: &mut Vec<bool>) -> Option<usize> {
    let mut end = tokens.len();
    let mut opened = None;
    if tokens.iter().any(|token| token.kind == Kind::Directive(Directive::Repeat)) {
        let reuses =
            matches!(tokens, [.., comma, last] if comma.kind == Kind::Comma && Some(last.kind) == counter);
        end -= usize::from(reuses);
        opened = Some(reuses);
    }
    let closing = tokens.iter().position(|token| token.kind == Kind::Directive(Directive::EndRepeat));
    if !inner.contains(&true) {
        tokens[..end]
            .iter_mut()
            .filter(|token| Some(token.kind) == counter)
            .for_each(|token| token.kind = Kind::Parameter(0));
    }
    inner.extend(opened);
    closing.filter(|_| inner.pop().is_none())
}
