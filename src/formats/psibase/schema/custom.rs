//! Which Custom is in effect for each type: the outermost that fits.

use super::draft::{Draft, Form};
use super::resolve::is_stand_in;
use crate::diagnostic::Findings;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::formats::psibase::rules;
use crate::formats::psibase::types::{Custom, Int, Member, Record, Type, TypeId, Types, Wire};

const IDS: [&str; 13] = [
    "bool",
    "string",
    "hex",
    "map",
    "AccountNumber",
    "MethodNumber",
    "TimePointSec",
    "TimePointUSec",
    "PublicKey",
    "PrivateKey",
    "Signature",
    "Action",
    "ServiceMethod",
];
const BIT: Int = Int { bits: 1, is_signed: false };
const U64: Int = Int { bits: 64, is_signed: false };

/// `order` has each of the drafts' ids after those that it wraps.
pub(super) fn apply(
    drafts: &[Draft],
    order: &[TypeId],
    is_built_in: bool,
    types: &mut Types,
    findings: &mut Findings,
) {
    let first = types.0.len() - drafts.len();
    // Whether `map` fits depends on how its key prints, which the first round settles.
    for is_last_round in [false, true] {
        for &id in order {
            let draft = &drafts[id - first];
            types.0[id].custom = match &draft.form {
                Form::Alias(inner) => types[*inner].custom,
                Form::Custom(_, name) if is_built_in && name == "ActionTrace" => {
                    Some(Custom::ActionTrace)
                }
                Form::Custom(inner, name) => {
                    let own = fitting(name, &types[*inner], types);
                    if own.is_none() && is_last_round && !is_stand_in(*inner, types) {
                        report(name, draft, findings);
                    }
                    own.or(types[*inner].custom)
                }
                Form::Wire(_) | Form::Invalid => None,
            };
        }
    }
}

fn report(id: &str, draft: &Draft, findings: &mut Findings) {
    if !IDS.contains(&id) {
        let message =
            format!("the custom type {} is unknown, so its type prints as itself", quote(id));
        findings.add(rules::UNKNOWN_CUSTOM, &draft.place, message).help(did_you_mean(id, IDS));
    } else if id != "ServiceMethod" {
        let message =
            format!("the custom type {} does not fit its type, which prints as itself", quote(id));
        findings.add(rules::CUSTOM_MISMATCH, &draft.place, message);
    }
}

fn fitting(id: &str, inner: &Type, types: &Types) -> Option<Custom> {
    let wrapped = wrapped_int(inner, types);
    let time = |places| wrapped.filter(|int| int.bits >= 8).map(|int| Custom::Time(int, places));
    let key = |prefix, length| is_key(inner, length, types).then_some(Custom::Key(prefix));
    match id {
        "bool" => matches!(inner.wire, Wire::Int(BIT)).then_some(Custom::Bool),
        "string" => is_byte_list(inner, types).then_some(Custom::String),
        "hex" => is_hex(inner, types).then_some(Custom::Hex),
        "map" => is_map(inner, types).then_some(Custom::Map),
        "AccountNumber" => (wrapped == Some(U64)).then_some(Custom::Account),
        "MethodNumber" => (wrapped == Some(U64)).then_some(Custom::Method),
        "TimePointSec" => time(0),
        "TimePointUSec" => time(6),
        "PublicKey" => key("PUB", 33),
        "PrivateKey" => key("PVT", 32),
        "Signature" => key("SIG", 64),
        "Action" => is_action(inner, types).then_some(Custom::Action),
        _ => None,
    }
}

/// The type itself, or the only member of the Struct that it is.
pub(in crate::formats::psibase) fn unwrapped<'t>(outer: &'t Type, types: &'t Types) -> &'t Type {
    match &outer.wire {
        Wire::Record(Record::Struct, members) if members.len() == 1 => &types[members[0].type_id],
        _ => outer,
    }
}

fn wrapped_int(outer: &Type, types: &Types) -> Option<Int> {
    if let Wire::Int(int) = unwrapped(outer, types).wire { Some(int) } else { None }
}

pub(in crate::formats::psibase) fn is_byte_list(list: &Type, types: &Types) -> bool {
    matches!(list.wire, Wire::List(element) if types[element].is_byte())
}

fn is_hex(inner: &Type, types: &Types) -> bool {
    match inner.wire {
        Wire::FracPack(_) => true,
        Wire::List(element) => types[element].fixed_size.is_some(),
        _ => inner.fixed_size.is_some(),
    }
}

fn is_map(list: &Type, types: &Types) -> bool {
    let Wire::List(pair) = list.wire else { return false };
    let [key, _] = types[pair].members() else { return false };
    match types[key.type_id].custom {
        Some(custom) => matches!(
            custom,
            Custom::String
                | Custom::Hex
                | Custom::Account
                | Custom::Method
                | Custom::Time(..)
                | Custom::Key(_)
        ),
        None => matches!(types[key.type_id].wire, Wire::Int(Int { bits: 64, .. })),
    }
}

/// A Struct of one Variant of two byte Arrays.
fn is_key(outer: &Type, length: u64, types: &Types) -> bool {
    let Wire::Record(..) = outer.wire else { return false };
    let Wire::Variant(curves) = &unwrapped(outer, types).wire else { return false };
    let is_bytes = |curve: &Member| match types[curve.type_id].wire {
        Wire::Array(element, own_length) => own_length == length && types[element].is_byte(),
        _ => false,
    };
    curves.len() == 2 && curves.iter().all(is_bytes)
}

fn is_action(object: &Type, types: &Types) -> bool {
    let Wire::Record(Record::Object, members) = &object.wire else { return false };
    let [sender, service, method, data] = &members[..] else { return false };
    let names = members.iter().map(|member| member.name.as_str());
    let is_number = |member: &Member| wrapped_int(&types[member.type_id], types) == Some(U64);
    names.eq(["sender", "service", "method", "rawData"])
        && [sender, service, method].into_iter().all(is_number)
        && is_byte_list(&types[data.type_id], types)
}
