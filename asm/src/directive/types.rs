//! `.enum`, `.struct` and `.union`, whose lines declare members.

use wtasm_obj::{BinaryOp, SymbolId};

use crate::assembler::Assembler;
use crate::expression::Value;
use crate::limits;
use crate::report::{Site, Step, bad_argument, limit_exceeded, syntax};
use crate::symbols::{Extent, Home, ScopeKind, path_length};
use crate::text::keyword::Directive;
use crate::text::token::{Kind, Token};

const LARGEST_TYPE: i64 = 0xFF_FFFF;

pub struct TypeBody {
    pub opened: Site,
    /// The directive that opened it.
    kind: Directive,
    has_scope: bool,
    /// The outer struct's name for it.
    member: Option<SymbolId>,
    /// An enum's next member is `base + offset`; a struct's is at `offset`.
    base: Value,
    offset: i64,
    size: i64,
}

impl Assembler<'_> {
    /// `(".enum" | ".struct" | ".union") [name]`
    pub(super) fn begin_type(&mut self, kind: Directive, arguments: &[Token]) -> Step {
        let name = (!arguments.is_empty()).then(|| self.only_name(arguments)).transpose();
        let has_scope = matches!(name, Ok(Some(_)));
        // The members of a nameless inner struct are the outer one's.
        let offset = self.types.last().filter(|_| !has_scope).map_or(0, |outer| outer.offset);
        self.types.push(TypeBody {
            opened: self.site(self.here),
            kind,
            has_scope,
            member: None,
            base: Value::Constant(0),
            offset,
            size: 0,
        });
        if self.types.len() > limits::SCOPE_DEPTH {
            return Err(limit_exceeded(
                self.here,
                format!("structs are nested more than {} deep", limits::SCOPE_DEPTH),
                "close each one",
            ));
        }
        match name? {
            Some(name) => self.open_scope(Some(name), ScopeKind::Type, arguments[0].span),
            None => Ok(()),
        }
    }

    pub fn type_member(&mut self, tokens: &[Token]) -> Step {
        let (Some(first), Some(body)) = (tokens.first(), self.types.last()) else { return Ok(()) };
        match (first.kind, body.kind) {
            (Kind::Directive(directive), _) if directive.is_conditional() => {
                self.conditional(directive, &tokens[1..])
            }
            (Kind::Directive(Directive::EndEnum), Directive::Enum)
            | (
                Kind::Directive(Directive::EndStruct | Directive::EndUnion),
                Directive::Struct | Directive::Union,
            ) => {
                self.end_type()?;
                self.nothing_more(&tokens[1..])
            }
            (_, Directive::Enum) => self.enum_member(tokens),
            _ => self.struct_member(tokens),
        }
    }

    fn end_type(&mut self) -> Step {
        let Some(body) = self.types.pop() else { return Ok(()) };
        if body.has_scope {
            self.symbols.leave(Extent::Bytes(body.size));
        }
        self.symbols.member_sizes.extend(body.member.map(|member| (member, body.size)));
        self.grow_type(body.size)
    }

    /// `name ["=" expr]`
    fn enum_member(&mut self, tokens: &[Token]) -> Step {
        let name = self
            .first_name(tokens)
            .map_err(|error| Box::new(error.help("list one name a line, and end with `.endenum`")))?;
        let given = match &tokens[1..] {
            [Token { kind: Kind::EQUALS, .. }, expression @ ..] => Some(self.value(expression)?),
            rest => self.nothing_more(rest).map(|()| None)?,
        };
        let Some(body) = self.types.last_mut() else { return Ok(()) };
        if let Some(base) = given {
            (body.base, body.offset) = (base, 0);
        }
        let (base, offset) = (body.base, body.offset);
        body.offset += 1;
        let value = if offset == 0 {
            base
        } else {
            self.binary(BinaryOp::Add, base, Value::Constant(offset), self.here)?
        };
        self.define_value(Home::Scope(self.symbols.current), name, tokens[0].span, value).map(drop)
    }

    /// `[name] (allocator [count] | ".tag" struct | ".org" expr | ".struct" [name] | ".union" [name])`
    fn struct_member(&mut self, tokens: &[Token]) -> Step {
        let (mut member, mut rest) = (None, tokens);
        if let Kind::Name(name) = tokens[0].kind {
            if self.is_macro(name) {
                return self.call_macro(name, tokens);
            }
            let offset = self.types.last().map_or(0, |body| body.offset);
            member = Some(self.define_value(
                Home::Scope(self.symbols.current),
                name,
                tokens[0].span,
                Value::Constant(offset),
            )?);
            rest = &tokens[1..];
        }
        let (allocator, arguments) =
            rest.split_first().map_or((None, rest), |(first, arguments)| (Some(first.kind), arguments));
        let unit = match allocator {
            Some(Kind::Directive(Directive::Byte)) => 1,
            Some(Kind::Directive(Directive::Res)) if !arguments.is_empty() => 1,
            Some(Kind::Directive(Directive::Word | Directive::Addr | Directive::Dbyt)) => 2,
            Some(Kind::Directive(Directive::FarAddr)) => 3,
            Some(Kind::Directive(Directive::Dword)) => 4,
            Some(Kind::Directive(Directive::Tag)) => self.size_of_type(arguments)?,
            Some(Kind::Directive(kind @ (Directive::Struct | Directive::Union))) => {
                self.begin_type(kind, arguments)?;
                self.types.last_mut().into_iter().for_each(|body| body.member = member);
                return Ok(());
            }
            Some(Kind::Directive(Directive::Org)) => {
                let offset = self.constant_in(arguments, 0..=LARGEST_TYPE, "an offset")?;
                self.types.last_mut().into_iter().for_each(|body| body.offset = offset);
                return Ok(());
            }
            _ => {
                return Err(syntax(
                    self.span_or_here(rest),
                    "a member needs a size",
                    "write `.byte`, `.word`, `.addr`, `.dword`, `.res n` or `.tag name`, and end with `.endstruct` or `.endunion`",
                ));
            }
        };
        let is_counted = !arguments.is_empty() && allocator != Some(Kind::Directive(Directive::Tag));
        let size =
            unit * if is_counted { self.constant_in(arguments, 0..=LARGEST_TYPE, "a count")? } else { 1 };
        self.symbols.member_sizes.extend(member.map(|member| (member, size)));
        self.grow_type(size)
    }

    fn grow_type(&mut self, bytes: i64) -> Step {
        let Some(body) = self.types.last_mut() else { return Ok(()) };
        if body.kind == Directive::Union {
            body.size = body.size.max(bytes);
        } else {
            (body.offset, body.size) = (body.offset + bytes, body.size + bytes);
        }
        if body.size > LARGEST_TYPE {
            return Err(limit_exceeded(self.here, "this struct is larger than 16 MB", "check its counts"));
        }
        Ok(())
    }

    /// The size of the struct or union that `.tag` names.
    pub(super) fn size_of_type(&mut self, path: &[Token]) -> Step<i64> {
        if !path.is_empty()
            && path_length(path) == path.len()
            && let Value::Constant(size) = self.size_of_path(path)?
        {
            return Ok(size);
        }
        Err(bad_argument(
            self.span_or_here(path),
            "`.tag` needs the name of a struct or a union",
            "define it above this line",
        ))
    }
}
