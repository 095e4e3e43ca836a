//! One run of a command: its files, its rule levels, and everything that it prints.

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use serde_json::{Map, Value};
use wtasm_chip::Chip;
use wtasm_diag::{
    Code, Diagnostic, FileId, FileProvider, Format, Level, Levels, Location, Outcome, Renderer, Sources,
    unreadable,
};

use crate::codes;
use crate::disk::{Disk, extension};

pub type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The input is at fault, and the user has been told.
    Reported,
    Usage(String),
}

/// A fault in the command line that clap can't see.
pub fn wrong_usage(message: impl Into<String>) -> Failure {
    Failure::Usage(message.into())
}

#[derive(clap::Args)]
#[command(next_help_heading = "Messages")]
pub struct MessageArgs {
    /// How to print diagnostics and results
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    message_format: MessageFormat,
    /// Silence a diagnostic code, or all `warnings`
    #[arg(long, global = true, value_name = "CODE", value_delimiter = ',', value_parser = Subject::parse_adjustable)]
    allow: Vec<Subject>,
    /// Make a diagnostic code a warning
    #[arg(long, global = true, value_name = "CODE", value_delimiter = ',', value_parser = Subject::parse_adjustable)]
    warn: Vec<Subject>,
    /// Make a diagnostic code, or all `warnings`, an error
    #[arg(long, global = true, value_name = "CODE", value_delimiter = ',', value_parser = Subject::parse)]
    deny: Vec<Subject>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MessageFormat {
    Human,
    Short,
    Json,
    Github,
}

/// What a level is set for.
#[derive(Clone, Copy)]
pub enum Subject {
    Warnings,
    Code(Code),
}

impl Subject {
    pub fn parse(name: &str) -> std::result::Result<Self, String> {
        if name == "warnings" {
            return Ok(Self::Warnings);
        }
        codes::find(name).map(Self::Code).map_err(|help| format!("there is no code `{name}`; {help}"))
    }

    pub fn parse_adjustable(name: &str) -> std::result::Result<Self, String> {
        match Self::parse(name)? {
            Self::Code(code) if !code.is_adjustable() => {
                Err(format!("`{name}` leaves nothing to go on with, so it is always an error"))
            }
            subject => Ok(subject),
        }
    }
}

pub struct Session {
    pub sources: Sources,
    pub disk: Disk,
    levels: Levels,
    format: Format,
    renderer: Option<Renderer>,
    /// Two stages, or two modules that include one file, can find the same fault.
    printed: HashSet<Diagnostic>,
    output_error: Option<io::Error>,
}

impl Session {
    pub fn new(args: MessageArgs) -> Self {
        let format = match args.message_format {
            MessageFormat::Human => Format::Human,
            MessageFormat::Short => Format::Short,
            MessageFormat::Json => Format::Json,
            MessageFormat::Github => Format::Github,
        };
        let mut session = Self {
            sources: Sources::new(),
            disk: Disk::default(),
            levels: Levels::default(),
            format,
            renderer: None,
            printed: HashSet::new(),
            output_error: None,
        };
        for (level, subjects) in
            [(Level::Deny, args.deny), (Level::Warn, args.warn), (Level::Allow, args.allow)]
        {
            subjects.into_iter().for_each(|subject| session.set_level(subject, level));
        }
        session
    }

    /// The first level set for a subject stays, so flags beat the manifest.
    pub fn set_level(&mut self, subject: Subject, level: Level) {
        match subject {
            Subject::Warnings => self.levels.set_for_warnings(level),
            Subject::Code(code) => self.levels.set(code, level),
        }
    }

    pub fn levels(&self) -> &Levels {
        &self.levels
    }

    /// Whether standard output has stopped taking text, as when `head` has seen enough.
    pub fn output_is_closed(&self) -> bool {
        self.output_error.is_some()
    }

    /// The diagnostic at the severity that the user chose, or nothing if it is allowed.
    pub fn adjust(&self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        self.levels.apply(diagnostic, &self.sources)
    }

    /// Prints diagnostics, and fails if any of them is an error at the user's levels.
    pub fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Result {
        let mut result = Ok(());
        for diagnostic in diagnostics {
            let Some(diagnostic) = self.adjust(diagnostic) else { continue };
            if diagnostic.is_error() {
                result = Err(Failure::Reported);
            }
            if !self.printed.contains(&diagnostic) {
                self.show(&diagnostic);
                self.printed.insert(diagnostic);
            }
        }
        result
    }

    /// Reports an error that ends the command.
    pub fn fail(&mut self, error: Diagnostic) -> Failure {
        self.show(&error);
        Failure::Reported
    }

    /// Reports a stage's diagnostics, and gives its value if the command can go on.
    pub fn take<T>(&mut self, outcome: impl Into<Outcome<T>>) -> Result<T> {
        let outcome = outcome.into();
        self.report(outcome.diagnostics)?;
        outcome.value.ok_or(Failure::Reported)
    }

    /// Prints a result for people. Under `json` there must be a [`Session::record`] in its place.
    pub fn print(&mut self, text: &str) {
        match self.format {
            Format::Json => {}
            // A line of the user's text must not read as a workflow command.
            Format::Github => {
                let inert = |line: &str| {
                    if line.trim_start().starts_with("::") { format!(">{line}") } else { line.into() }
                };
                self.write_stdout(&text.split_inclusive('\n').map(inert).collect::<String>());
            }
            _ => self.write_stdout(text),
        }
    }

    /// Prints a result for programs, as `{"type": kind, ...fields}`, under `json` only.
    pub fn record(&mut self, kind: &str, fields: impl FnOnce() -> Value) {
        if self.format == Format::Json {
            let mut object = Map::from_iter([("type".to_owned(), kind.into())]);
            if let Value::Object(fields) = fields() {
                object.extend(fields);
            }
            self.write_stdout(&format!("{}\n", Value::Object(object)));
        }
    }

    /// Reads a file. `named_at` is the line that asks for it, if it isn't the command line.
    pub fn read(&mut self, path: &Path, named_at: Option<Location>) -> Result<Vec<u8>> {
        self.disk.read(path).map_err(|error| self.fail(unreadable(path, &error).maybe_at(named_at)))
    }

    pub fn read_text(&mut self, path: &Path, named_at: Option<Location>) -> Result<FileId> {
        let bytes = self.read(path, named_at)?;
        Ok(self.sources.add(path, bytes))
    }

    /// A shipped chip by its name, or the one that a file in `folder` describes.
    pub fn load_chip(&mut self, name: &str, folder: &Path, named_at: Option<Location>) -> Result<Chip> {
        if extension(Path::new(name)) != "toml" {
            return Chip::built_in(name).map_err(|error| self.fail(error.maybe_at(named_at)));
        }
        let file = self.read_text(&folder.join(name), named_at)?;
        let chip = Chip::parse(&self.sources, file);
        self.take(chip)
    }

    pub fn finish(self, result: Result) -> ExitCode {
        // A reader that has seen enough and closed its end is no fault.
        if let Some(error) = self.output_error.filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            writeln!(io::stderr(), "error[file-unwritable]: can't write to standard output: {error}").ok();
            return ExitCode::FAILURE;
        }
        match result {
            Ok(()) => ExitCode::SUCCESS,
            Err(Failure::Reported) => ExitCode::FAILURE,
            Err(Failure::Usage(message)) => {
                writeln!(io::stderr(), "error: {message}\n\nFor more information, try '--help'.").ok();
                ExitCode::from(2)
            }
        }
    }

    fn show(&mut self, diagnostic: &Diagnostic) {
        let renderer = self.renderer.get_or_insert_with(|| {
            let colour_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
            Renderer::new(self.format, io::stderr().is_terminal() && !colour_refused)
        });
        let text = renderer.render(diagnostic, &self.sources);
        match self.format {
            Format::Json | Format::Github => self.write_stdout(&text),
            _ => drop(io::stderr().write_all(text.as_bytes())),
        }
    }

    fn write_stdout(&mut self, text: &str) {
        if self.output_error.is_none() {
            let mut stdout = io::stdout().lock();
            self.output_error = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).err();
        }
    }
}
