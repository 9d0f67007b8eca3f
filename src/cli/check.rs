//! `decode check`: every fault of a schema, and what a change to it would break.

use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};

use super::console::{Console, Status};
use super::rust_source::SourceArgs;
use super::{inputs, values};
use crate::diagnostic::wording::{count, did_you_mean, quote};
use crate::diagnostic::{Error, Finding, Findings, Level, Result};
use crate::formats::near::SourceOptions;
use crate::formats::{Format, detect};
use crate::input::SchemaFile;
use crate::output::{Writer, findings};

const EXAMPLES: &str = "\
Examples:
  decode check testdata/store/mud.config.ts testdata/near/contract.ts
  decode check testdata/psibase/bank.json \\
      --against testdata/psibase/bank-before.json
  decode check testdata/neo/token.schema.json -o sarif";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Output {
    Text,
    Json,
    Github,
    Sarif,
}

/// Find the faults in schema files, and the changes that would break stored data
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Command {
    /// Schema files, of any mix of formats, psibase packages, or the folders of Rust contracts
    #[arg(value_name = "SCHEMA", required = true, value_hint = ValueHint::AnyPath)]
    schemas: Vec<PathBuf>,
    /// The schemas' format, if it should not be recognised
    #[arg(long, value_name = "FORMAT", value_parser = values::one_of(Format::ALL, Format::name))]
    format: Option<Format>,
    /// Also report what would stop data written under this schema from reading the same
    #[arg(long, value_name = "OLD_SCHEMA", value_hint = ValueHint::AnyPath)]
    against: Option<PathBuf>,
    #[command(flatten)]
    source: SourceArgs,
    /// Drop the findings of this rule; may be repeated
    #[arg(long, value_name = "RULE")]
    allow: Vec<String>,
    /// How to print the findings
    #[arg(short, long, value_name = "OUTPUT", default_value = "text")]
    output: Output,
    /// The same as -o json
    #[arg(long, conflicts_with = "output")]
    json: bool,
}

impl Command {
    pub(super) fn run(&self, console: &Console) -> anyhow::Result<Status> {
        self.require_known_rules()?;
        let old = self.against.as_deref().map(inputs::schema_of_any_format).transpose()?;
        let source = self.source.load()?;

        // A file that cannot be checked does not hide the findings of the others.
        let (mut all, mut failures) = (Findings::default(), Vec::new());
        for path in &self.schemas {
            match inputs::schema_of_any_format(path)
                .and_then(|file| self.check(&file, old.as_ref(), &source))
            {
                Ok(findings) => all.append(findings),
                Err(error) => failures.push(error.into()),
            }
        }
        all.retain(|finding| !self.allow.iter().any(|rule| rule == finding.rule.id));
        let findings = all.into_sorted();
        let is_rejected = findings.iter().any(|finding| finding.is_error() || console.is_strict);
        let status = if is_rejected { Status::Rejected } else { Status::Done };

        let checked = self.schemas.len() - failures.len();
        if checked > 0 {
            self.print(&findings, checked, status, console);
        }
        Ok(failures.iter().map(|error| console.report(error)).fold(status, Status::max))
    }

    fn require_known_rules(&self) -> Result<()> {
        let ids = || Format::ALL.iter().flat_map(|format| format.rules()).map(|rule| rule.id);
        match self.allow.iter().find(|rule| !ids().any(|id| id == *rule)) {
            Some(rule) => Err(Error::usage(format!("there is no rule {}", quote(rule)))
                .maybe_help(did_you_mean(rule, ids()))),
            None => Ok(()),
        }
    }

    fn check(
        &self,
        file: &SchemaFile,
        old: Option<&SchemaFile>,
        source: &SourceOptions,
    ) -> Result<Findings> {
        let format = self
            .format
            .or_else(|| detect::schema_format(file))
            .or_else(|| detect::schema_format(old?));
        let format = format.ok_or_else(|| {
            if file.bytes.trim_ascii().is_empty() {
                return Error::invalid("the file is empty").in_file(&file.name);
            }
            Error::invalid("this is not a schema of any known format")
                .in_file(&file.name)
                .help("name its format with --format, to see what is wrong with it")
        })?;
        let old_format = old.and_then(|old| Some((old, detect::schema_format(old)?)));
        if let (Some((old, old_format)), None) = (old_format, self.format)
            && old_format != format
        {
            return Err(Error::invalid(format!(
                "{} is a {format} schema, but {} is a {old_format} one",
                file.name, old.name
            )));
        }
        if format != Format::Psibase {
            [file].into_iter().chain(old).try_for_each(SchemaFile::refuse_zip)?;
        }
        format.check(file, old, source)
    }

    fn print(&self, findings: &[Finding], files: usize, status: Status, console: &Console) {
        let output = if self.json { Output::Json } else { self.output };
        let text = match output {
            Output::Text => findings::text(findings, console.out),
            Output::Json => findings::json(findings),
            Output::Github => findings::github(findings),
            Output::Sarif => findings::sarif(findings),
        };
        console.stdout(status).write(text.as_bytes());
        if matches!(output, Output::Text | Output::Github) {
            let errors = findings.iter().filter(|finding| finding.is_error()).count();
            let counts = format!(
                "{}, {}",
                count(errors, "error"),
                count(findings.len() - errors, "warning")
            );
            console.say(Level::Note, &format!("checked {}: {counts}", count(files, "file")));
        }
    }
}
