//! `--against` for a contract of either SDK, and what a new migration means for its findings.

use foldhash::HashSet;

use super::schema::Schema;
use super::{js, rules, rust};
use crate::diagnostic::Findings;
use crate::diagnostic::wording::quote;

/// Reports what stops the state of `old` from loading into `new`. A migration is code that is not
/// run here, so it leaves an error an error, and only adds the way to accept it.
pub(super) fn compare(old: &Schema, new: &Schema, findings: &mut Findings) {
    let old_migrations: HashSet<&String> = migrations(old).iter().collect();
    let migration = migrations(new).iter().find(|name| !old_migrations.contains(name));
    for mut change in changes(old, new).into_sorted() {
        // A type of unknown layout is reported too, and no migration mends that.
        if let Some(name) = migration
            && change.is_error()
            && change.rule != rules::UNKNOWN_CLASS
        {
            change.help(format!(
                "a new migration, {}, was seen; if it converts the state, pass --allow {}",
                quote(name),
                change.rule.id
            ));
        }
        findings.push(change);
    }
}

fn changes(old: &Schema, new: &Schema) -> Findings {
    let mut changes = Findings::default();
    match (old, new) {
        (Schema::Js(old), Schema::Js(new)) => js::compare(old, new, &mut changes),
        (Schema::Rust(old), Schema::Rust(new)) => rust::compare(old, new, &mut changes),
        _ => {
            let message = "one contract stores JSON and the other Borsh";
            changes.add(rules::LAYOUT_CHANGED, new.place(), message);
        }
    }
    changes
}

fn migrations(schema: &Schema) -> &[String] {
    match schema {
        Schema::Js(schema) => &schema.migrations,
        Schema::Rust(schema) => &schema.migrations,
    }
}
