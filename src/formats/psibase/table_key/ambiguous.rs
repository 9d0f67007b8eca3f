//! Finds the types for which a schema does not say how a key was written.

use foldhash::{HashMap, HashSet};

use crate::formats::psibase::types::{Custom, Int, Type, TypeId, Types, Wire};

/// Of `roots` and the types that they hold, those that are ambiguous or hold one that is. Each type
/// is visited once and without recursion, since types may be recursive and nested at any depth.
pub(crate) fn ambiguous_types(mut roots: Vec<TypeId>, types: &Types) -> HashSet<TypeId> {
    let mut holders: HashMap<TypeId, Vec<TypeId>> = HashMap::default();
    let (mut seen, mut found) = (HashSet::default(), Vec::new());
    while let Some(id) = roots.pop() {
        let ty = &types[id];
        if !seen.insert(id) {
            continue;
        }
        if is_ambiguous(ty, types) {
            found.push(id);
        } else if !is_bytes(ty) {
            for inner in held_types(ty) {
                holders.entry(inner).or_default().push(id);
                roots.push(inner);
            }
        }
    }
    let mut ambiguous = HashSet::default();
    while let Some(id) = found.pop() {
        ambiguous.insert(id);
        found.extend(holders.remove(&id).unwrap_or_default());
    }
    ambiguous
}

/// Whether a type is `hex` or `string`, where only C++ has signed bytes.
fn is_bytes(ty: &Type) -> bool {
    matches!(ty.custom, Some(Custom::Hex | Custom::String))
}

fn is_ambiguous(ty: &Type, types: &Types) -> bool {
    match ty.wire {
        // C++ flips the top bit of an i8, and Rust does not.
        Wire::Int(Int { bits: 8, is_signed: true }) => !is_bytes(ty),
        // C++ writes an optional bool as it does an optional byte, and Rust as 0, 1 or 2.
        Wire::Option(inner) | Wire::List(inner) => {
            matches!(types[inner].wire, Wire::Int(Int { bits: 1, .. }))
        }
        // Neither language has a key for these.
        Wire::Int(Int { bits: 1, is_signed: true }) | Wire::FracPack(_) => true,
        _ => false,
    }
}

fn held_types(ty: &Type) -> Vec<TypeId> {
    match &ty.wire {
        Wire::Int(_) | Wire::Float(_) => Vec::new(),
        Wire::Record(_, members) | Wire::Variant(members) => {
            members.iter().map(|member| member.type_id).collect()
        }
        Wire::Array(inner, _) | Wire::List(inner) | Wire::Option(inner) | Wire::FracPack(inner) => {
            vec![*inner]
        }
    }
}
