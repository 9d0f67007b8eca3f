//! `--against` for JavaScript contracts: will the stored state load into the new classes?

use foldhash::{HashMap, HashSet};

use super::schema::{CONTRACT, Class, ClassId, Field, Prefixed, Schema, Type};
use crate::diagnostic::Findings;
use crate::diagnostic::wording::quote;
use crate::formats::near::rules;

pub(crate) fn compare(old: &Schema, new: &Schema, findings: &mut Findings) {
    let mut waiting = vec![(CONTRACT, CONTRACT)];
    let mut compared = HashSet::default();
    while let Some((before, after)) = waiting.pop() {
        if !compared.insert((before, after)) {
            continue;
        }
        let class = &new.classes[after];
        for field in &old.classes[before].fields {
            let name = quote(&format!("{}.{}", class.name, field.name));
            let Some(successor) = class.field(&field.name) else {
                let message = format!("{name} is gone, and what is stored in it is lost");
                findings.add(rules::FIELD_REMOVED, &class.place, message);
                continue;
            };
            if are_alike(&field.field_type, &successor.field_type, &mut waiting) {
                compare_prefixes(&name, field, successor, findings);
            } else {
                let was = field.field_type.describe(Some(old));
                let is = successor.field_type.describe(Some(new));
                let message = format!("{name} was {was} and is now {is}");
                findings.add(rules::TYPE_CHANGED, &successor.place, message);
            }
        }
    }
    report_additions(old.contract(), new.contract(), findings);
    report_reused_prefixes(&old.prefixed(), &new.prefixed(), findings);
}

/// Whether values stored as `old` load as `new`. Two classes count as alike here, and are added to
/// `waiting` to have their fields compared.
fn are_alike(old: &Type, new: &Type, waiting: &mut Vec<(ClassId, ClassId)>) -> bool {
    match (old, new) {
        (Type::Any, _) | (_, Type::Any) => true,
        (Type::Primitive(before), Type::Primitive(after)) => before == after,
        (Type::Class(before), Type::Class(after)) => {
            waiting.push((*before, *after));
            true
        }
        (Type::Array(before), Type::Array(after)) | (Type::Map(before), Type::Map(after)) => {
            are_alike(before, after, waiting)
        }
        _ => {
            old.collection_kind().is_some_and(|kind| new.collection_kind() == Some(kind))
                && are_alike(old.collection_element(), new.collection_element(), waiting)
        }
    }
}

fn compare_prefixes(name: &str, old: &Field, new: &Field, findings: &mut Findings) {
    if let Type::Collection { prefix: Some(before), .. } = &old.field_type
        && let Type::Collection { prefix: Some(after), .. } = &new.field_type
        && before != after
    {
        let message = format!(
            "the prefix of {name} is now {}, but the stored {} will go on being used",
            quote(after),
            quote(before)
        );
        findings.add(rules::PREFIX_CHANGED, &new.place, message);
    }
}

/// Reports new fields of a contract without `static schema`. There the SDK copies the stored fields
/// and drops the defaults.
fn report_additions(old: &Class, new: &Class, findings: &mut Findings) {
    if new.has_schema {
        return;
    }
    for added in new.fields.iter().filter(|field| old.field(&field.name).is_none()) {
        let (rule, consequence) = match added.field_type {
            Type::Collection { .. } => {
                (rules::COLLECTION_ADDED, "every call throws until the state is migrated")
            }
            _ => (rules::FIELD_ADDED, "it loads as `undefined`, not as its default"),
        };
        let message = format!(
            "{} is new and the contract has no `static schema`, so {consequence}",
            quote(&added.name)
        );
        findings.add(rule, &added.place, message);
    }
}

fn report_reused_prefixes(old: &[Prefixed<'_>], new: &[Prefixed<'_>], findings: &mut Findings) {
    let old_paths: HashSet<&str> = old.iter().map(|collection| collection.path.as_str()).collect();
    let old_stems = old.iter().flat_map(Prefixed::stems);
    let owners: HashMap<_, _> = old_stems.map(|stem| (stem.text, &stem.owner.path)).collect();
    for added in new.iter().filter(|collection| !old_paths.contains(collection.path.as_str())) {
        if let Some(owner) = added.stems().iter().find_map(|stem| owners.get(&stem.text)) {
            let message =
                format!("the new `{}` would read the keys that `{owner}` has written", added.path);
            findings.add(rules::PREFIX_REUSED, added.place, message);
        }
    }
}
