//! `decode check`: every fault of a schema, and what a change to it would break.
//!
//! | file | its job |
//! |---|---|
//! | `subject` | goes from the arguments to the schemas that they stand for |
//! | `search` | finds the schemas in a folder |
//! | `since`, `rules` | pair them with a git revision, and name what that can report |
//! | `source` | gives the flags for Rust source to the contracts that they are for |
//! | `report`, `paths` | print the findings, with the paths that each output wants |

mod paths;
mod report;
mod rules;
mod search;
mod since;
mod source;
mod subject;

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::console::{Console, Status};
use super::rust_source::SourceArgs;
use super::values;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Error, ErrorKind, Findings, Level, Result, SourceFile};
use crate::formats::near::{self, SourceOptions};
use crate::formats::{self, Format, detect};
use crate::input::SchemaFile;
use report::Output;
use subject::Subject;

const EXAMPLES: &str = "\
Examples:
  decode check testdata/store
  decode check testdata/store/mud.config.ts testdata/near/contract.ts
  decode check testdata/psibase/bank.json \\
      --against testdata/psibase/bank-before.json
  decode check testdata/neo/token.schema.json -o sarif";

/// Find the faults in schema files, and the changes that would break stored data
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Command {
    /// Schemas of any mix of formats, or folders to search for them [default: the current folder]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// The schemas' format, if it should not be recognised
    #[arg(long, value_name = "FORMAT", value_parser = values::one_of(Format::ALL, Format::name))]
    format: Option<Format>,
    /// Also report what would stop data written under this schema from reading the same
    #[arg(long, value_name = "OLD_SCHEMA", value_hint = ValueHint::AnyPath)]
    against: Option<PathBuf>,
    /// Compare each schema with itself at this git revision, as --against would
    #[arg(long, value_name = "REV", conflicts_with = "against")]
    since: Option<String>,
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

/// What a run has to report. A file that cannot be checked does not hide the findings of others.
#[derive(Default)]
struct Outcome {
    findings: Findings,
    failures: Vec<Error>,
    /// How many schemas were checked.
    checked: usize,
    /// A line for each of those that the user cannot tell from the call.
    notes: Vec<String>,
}

impl Command {
    pub(super) fn run(&self, console: &Console) -> anyhow::Result<Status> {
        self.require_known_rules()?;
        if self.against.is_some() && self.paths.is_empty() {
            let error = Error::usage("--against needs a schema to compare with the old one")
                .help("to compare every schema with a git revision, use --since REV");
            return Err(error.into());
        }
        let against = self.against.as_deref().map(search::old_schema).transpose()?;
        let mut source = self.source.load()?;
        let flags = source::flags(&source);

        let mut outcome = Outcome::default();
        let mut opened = Vec::new();
        for subject in self.subjects(!flags.is_empty(), &mut outcome, console)? {
            match subject.open() {
                Ok(file) => opened.push((subject, file)),
                Err(error) => outcome.failures.push(error),
            }
        }
        let contracts = opened.iter().filter(|(_, file)| near::is_rust(file));
        let uses_flags = contracts.clone().next().is_some();
        let found = contracts.filter_map(|(subject, file)| subject.found_as.map(|_| file));
        source::share(&mut source, &Vec::from_iter(found))?;

        for (mut subject, file) in opened {
            let source = source::options_for(&source, &subject, &file);
            let result = subject.earlier.take().transpose().and_then(|earlier| {
                let earlier =
                    earlier.filter(|old| self.format.is_some() || detect::was_schema(old, &file));
                let findings = match &earlier {
                    Some(old) => self.check_since(&subject, &file, old, &source)?,
                    None => self.check(&subject, &file, against.as_ref(), &source)?,
                };
                outcome.findings.append(findings);
                outcome.checked += 1;
                outcome.notes.extend(self.note(&subject, &file, earlier.as_ref()));
                Ok(())
            });
            outcome.failures.extend(result.err());
        }
        outcome.findings.retain(|finding| !self.allow.iter().any(|rule| rule == finding.rule.id));

        let has_idle_flags = !flags.is_empty() && !uses_flags && outcome.checked > 0;
        let output = if self.json { Output::Json } else { self.output };
        let status = report::print(outcome, output, console);
        if has_idle_flags {
            let message = "no Rust contract was checked, so this had no effect";
            console.say(Level::Warning, &format!("{message}: {}", flags.join(", ")));
        }
        Ok(if has_idle_flags && console.is_strict { status.max(Status::Rejected) } else { status })
    }

    /// Says what was checked, where the call does not.
    fn note(
        &self,
        subject: &Subject,
        file: &SchemaFile,
        old: Option<&SchemaFile>,
    ) -> Option<String> {
        let format = subject.found_as.map(|format| format!(" ({format})"));
        let history = self.since.as_ref().map(|revision| match old {
            Some(old) if old.path.as_deref() == Some(&paths::absolute(&subject.path)) => {
                format!(", against {revision}")
            }
            Some(old) => format!(", against {}", old.name),
            None => format!(", new since {revision}"),
        });
        (format.is_some() || history.is_some()).then(|| {
            format!("{}{}{}", file.name, format.unwrap_or_default(), history.unwrap_or_default())
        })
    }

    fn require_known_rules(&self) -> Result<()> {
        let of_formats = || Format::ALL.iter().flat_map(|format| format.rules());
        let ids = || of_formats().chain(rules::ALL).map(|rule| rule.id);
        match self.allow.iter().find(|rule| !ids().any(|id| id == *rule)) {
            Some(rule) => Err(Error::usage(format!("there is no rule {}", quote(rule)))
                .maybe_help(did_you_mean(rule, ids()))),
            None => Ok(()),
        }
    }

    /// Like [`Command::check`], where a broken `old` is a finding. The past cannot be mended, so the
    /// change that mends the schema needs a rule to allow.
    fn check_since(
        &self,
        subject: &Subject,
        file: &SchemaFile,
        old: &SchemaFile,
        source: &SourceOptions,
    ) -> Result<Findings> {
        let error = match self.check(subject, file, Some(old), source) {
            Err(error) if error.kind() == ErrorKind::Invalid => error,
            result => return result,
        };
        let mut findings = self.check(subject, file, None, source)?;
        let cause = match error.details().findings.first() {
            // A fault that is still there has its own finding.
            Some(old) if findings.any(|new| new.rule == old.rule && new.message == old.message) => {
                return Ok(findings);
            }
            Some(finding) => finding.to_string(),
            None => error.to_string(),
        };
        let place = SourceFile::derived(&file.name, "").start();
        let message = format!("this cannot be compared with its earlier version: {cause}");
        let help = format!("if that one was never in use, pass --allow {}", rules::NOT_COMPARED.id);
        findings.add(rules::NOT_COMPARED, &place, message).help(help);
        Ok(findings)
    }

    fn check(
        &self,
        subject: &Subject,
        file: &SchemaFile,
        old: Option<&SchemaFile>,
        source: &SourceOptions,
    ) -> Result<Findings> {
        let format = match self.format {
            Some(stated) => stated,
            None => formats::format_to_check(file, old, subject.found_as)?,
        };
        format.check(file, old, source)
    }
}
