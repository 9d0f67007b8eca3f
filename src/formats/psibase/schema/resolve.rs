//! Turns drafts into types: resolves names, computes sizes, and settles which Custom is in effect.

use std::sync::Arc;

use super::draft::{Draft, Drafts, Form};
use super::is_generated;
use crate::diagnostic::Findings;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::formats::psibase::rules;
use crate::formats::psibase::types::{
    Custom, FastPath, Int, Member, PLACEHOLDER_LABEL, Record, Type, TypeId, Types, Wire,
    is_byte_list, is_placeholder, unwrapped,
};

impl<'a> Drafts<'a> {
    /// Adds the types to the table, and returns those with names.
    pub(super) fn resolve(self) -> (Vec<Member>, &'a mut Types, &'a mut Findings) {
        let Drafts {
            shapes,
            types,
            drafts,
            named,
            may_end_in_none,
            is_of_service,
            is_built_in,
            ..
        } = self;
        let findings = shapes.findings;
        let first_id = types.0.len();
        types.0.extend(drafts.iter().map(placeholder));

        let order = dependency_order(&drafts, first_id, findings);
        for &id in &order {
            if let Some(resolved) = resolve(&drafts[id - first_id], types, findings) {
                types.0[id] = Type { may_end_in_none, is_of_service, ..resolved };
            }
        }
        // A List may come before its element, so elements are checked once all types have sizes.
        for draft in &drafts {
            check_element(draft, types, findings);
        }
        apply_customs(&drafts, &order, is_built_in, types, findings);
        for id in first_id..types.0.len() {
            types.0[id].fast_path = FastPath::of(&types[id], types);
        }
        (named, types, findings)
    }
}

/// A type that holds a draft's place in the table until it is resolved, or for good if it is
/// invalid.
fn placeholder(draft: &Draft) -> Type {
    let wire = Wire::Int(Int { bits: 8, is_signed: false });
    Type {
        wire,
        custom: None,
        fast_path: FastPath::U8,
        fixed_size: Some(1),
        fixed_part: 0,
        may_end_in_none: false,
        is_of_service: false,
        label: PLACEHOLDER_LABEL.into(),
        place: draft.place.clone(),
    }
}

/// The `position`th type that every value of a draft holds. A List, an Option or a Variant need not
/// hold its content, so it has no dependency and may be recursive.
fn dependency(draft: &Draft, position: usize) -> Option<TypeId> {
    match &draft.form {
        Form::Alias(inner)
        | Form::Custom(inner, _)
        | Form::Wire(Wire::Array(inner, _) | Wire::FracPack(inner)) => {
            (position == 0).then_some(*inner)
        }
        Form::Wire(Wire::Record(_, members)) => members.get(position).map(|member| member.type_id),
        _ => None,
    }
}

/// Sorts the ids so that each comes after the types that it holds, and reports cycles. It uses no
/// recursion, since a chain of names can be as long as the file.
fn dependency_order(drafts: &[Draft], first_id: TypeId, findings: &mut Findings) -> Vec<TypeId> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        NotYet,
        Open,
        Done,
    }
    let mut visits = vec![Visit::NotYet; drafts.len()];
    let mut order = Vec::with_capacity(drafts.len());
    // Each draft that is being visited, and the position of its next dependency.
    let mut stack: Vec<(usize, usize)> = (0..drafts.len()).rev().map(|index| (index, 0)).collect();
    while let Some((index, position)) = stack.pop() {
        if visits[index] == Visit::Done {
            continue;
        }
        visits[index] = Visit::Open;
        let Some(inner) = dependency(&drafts[index], position).map(|id| id - first_id) else {
            visits[index] = Visit::Done;
            order.push(first_id + index);
            continue;
        };
        stack.push((index, position + 1));
        if visits[inner] == Visit::Open {
            let name = drafts[inner].name.as_deref().map_or("this type".to_owned(), quote);
            let message =
                format!("{name} holds itself, and not through a List, an Option or a Variant");
            findings.add(rules::INFINITE_TYPE, &drafts[inner].place, message);
        } else {
            stack.push((inner, 0));
        }
    }
    order
}

fn resolve(draft: &Draft, types: &Types, findings: &mut Findings) -> Option<Type> {
    let mut resolved = match &draft.form {
        Form::Invalid => return None,
        Form::Alias(inner) | Form::Custom(inner, _) if is_placeholder(*inner, types) => {
            return None;
        }
        Form::Alias(inner) => types[*inner].clone(),
        Form::Custom(inner, id) => {
            Type { label: id.as_str().into(), place: draft.place.clone(), ..types[*inner].clone() }
        }
        Form::Wire(wire) => sized(wire, draft, types, findings),
    };
    // A generated name says less than the type's own kind.
    if let Some(name) = &draft.name
        && !is_generated(name)
    {
        resolved.label = Arc::from(name.as_str());
    }
    Some(resolved)
}

/// Makes the type of an encoding, with its sizes. The types that it holds are already resolved.
fn sized(wire: &Wire, draft: &Draft, types: &Types, findings: &mut Findings) -> Type {
    let slot = |id: TypeId| types[id].slot_size() as u64;
    let is_fixed = |id: TypeId| types[id].fixed_size.is_some();
    let (fixed_part, is_fixed_size) = match wire {
        Wire::Int(int) => (int.size() as u64, true),
        Wire::Float(size) => (*size as u64, true),
        Wire::Array(element, length) => {
            (slot(*element).saturating_mul(*length), is_fixed(*element))
        }
        Wire::Record(record, members) => {
            let ids = || members.iter().map(|member| member.type_id);
            (ids().map(slot).sum(), *record == Record::Struct && ids().all(is_fixed))
        }
        Wire::Variant(_) | Wire::List(_) | Wire::Option(_) | Wire::FracPack(_) => (0, false),
    };
    let max_size: u64 = match wire {
        Wire::Record(Record::Object | Record::Tuple, _) => u16::MAX.into(),
        _ => u32::MAX.into(),
    };
    if fixed_part > max_size {
        let message = format!(
            "the fixed part of this {} has {fixed_part} bytes, and can have {max_size}",
            wire.name()
        );
        findings.add(rules::TOO_LARGE, &draft.place, message);
    }
    let fixed_part = fixed_part.min(max_size) as usize;
    Type {
        wire: wire.clone(),
        fixed_size: is_fixed_size.then_some(fixed_part),
        fixed_part,
        label: wire.name().into(),
        ..placeholder(draft)
    }
}

fn check_element(draft: &Draft, types: &Types, findings: &mut Findings) {
    if let Form::Wire(Wire::List(element) | Wire::Array(element, _)) = draft.form
        && types[element].fixed_size == Some(0)
    {
        let message = "the elements take no bytes, so the wire cannot count them";
        findings.add(rules::ZERO_SIZE_ELEMENT, &draft.place, message);
    }
}

const CUSTOM_IDS: [&str; 13] = [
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

/// Gives each type the outermost Custom that fits it. `order` has each draft's id after the ids of
/// the types that it wraps.
fn apply_customs(
    drafts: &[Draft],
    order: &[TypeId],
    is_built_in: bool,
    types: &mut Types,
    findings: &mut Findings,
) {
    let first_id = types.0.len() - drafts.len();
    // Whether `map` fits depends on how its key prints, which the first pass settles.
    for is_last_pass in [false, true] {
        for &id in order {
            let draft = &drafts[id - first_id];
            types.0[id].custom = match &draft.form {
                Form::Alias(inner) => types[*inner].custom,
                Form::Custom(_, name) if is_built_in && name == "ActionTrace" => {
                    Some(Custom::ActionTrace)
                }
                Form::Custom(inner, name) => {
                    let own = custom_if_fits(name, &types[*inner], types);
                    if own.is_none() && is_last_pass && !is_placeholder(*inner, types) {
                        report_unusable_custom(name, draft, findings);
                    }
                    own.or(types[*inner].custom)
                }
                Form::Wire(_) | Form::Invalid => None,
            };
        }
    }
}

fn report_unusable_custom(id: &str, draft: &Draft, findings: &mut Findings) {
    if !CUSTOM_IDS.contains(&id) {
        let message =
            format!("the custom type {} is unknown, so its type prints as itself", quote(id));
        findings
            .add(rules::UNKNOWN_CUSTOM, &draft.place, message)
            .help(did_you_mean(id, CUSTOM_IDS));
    } else if id != "ServiceMethod" {
        let message =
            format!("the custom type {} does not fit its type, which prints as itself", quote(id));
        findings.add(rules::CUSTOM_MISMATCH, &draft.place, message);
    }
}

/// The Custom called `id`, if it is known and `inner` has the structure that it needs.
fn custom_if_fits(id: &str, inner: &Type, types: &Types) -> Option<Custom> {
    let wrapped = wrapped_int(inner, types);
    let time =
        |decimals| wrapped.filter(|int| int.bits >= 8).map(|int| Custom::Time(int, decimals));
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
        "ServiceMethod" => is_service_method(inner, types).then_some(Custom::ServiceMethod),
        _ => None,
    }
}

fn wrapped_int(outer: &Type, types: &Types) -> Option<Int> {
    if let Wire::Int(int) = unwrapped(outer, types).wire { Some(int) } else { None }
}

fn is_hex(inner: &Type, types: &Types) -> bool {
    match inner.wire {
        Wire::FracPack(_) => true,
        Wire::List(element) => types[element].fixed_size.is_some(),
        _ => inner.fixed_size.is_some(),
    }
}

/// Whether a type is a List of pairs whose keys print as strings.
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

/// Whether a type is a Struct of one Variant of two Arrays of `length` bytes.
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
    names.eq(["sender", "service", "method", "rawData"])
        && [sender, service, method].into_iter().all(|member| is_name_number(member, types))
        && is_byte_list(&types[data.type_id], types)
}

fn is_service_method(record: &Type, types: &Types) -> bool {
    let Wire::Record(Record::Object | Record::Struct, members) = &record.wire else { return false };
    members.len() == 2 && members.iter().all(|member| is_name_number(member, types))
}

/// Whether a member can hold the number of an account or a method.
fn is_name_number(member: &Member, types: &Types) -> bool {
    wrapped_int(&types[member.type_id], types) == Some(U64)
}
