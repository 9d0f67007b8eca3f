//! Drafts: types as a schema writes them, before names and Customs are resolved.

use foldhash::HashMap;

use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Finding, Findings, Place, Rule};
use crate::event::Name;
use crate::formats::psibase::rules;
use crate::formats::psibase::types::{Int, Member, Record, TypeId, Types, Wire};
use crate::syntax::{Node, ShapeChecker};

const MAX_ALTERNATIVES: usize = 128;

/// What a draft is defined as.
pub(super) enum Form {
    Wire(Wire),
    Alias(TypeId),
    /// The underlying type, and the Custom's `id`.
    Custom(TypeId, String),
    /// A definition whose error has been reported.
    Invalid,
}

/// A type that may refer to types not yet read, so that its size is not yet known.
pub(super) struct Draft {
    pub(super) form: Form,
    pub(super) name: Option<String>,
    pub(super) place: Place,
}

/// Collects the types of one schema while it is read. Their ids continue from those already in the
/// table.
pub(super) struct Drafts<'a> {
    pub(super) shapes: ShapeChecker<'a>,
    pub(super) types: &'a mut Types,
    pub(super) drafts: Vec<Draft>,
    pub(super) named: Vec<Member>,
    by_name: HashMap<String, TypeId>,
    /// Whether the last slot of this schema's records may be a none, as `userTypes` allows.
    pub(super) may_end_in_none: bool,
    /// Whether the schema is a service's.
    pub(super) is_of_service: bool,
    /// Whether the schema is a built-in one. Only those may use the `ActionTrace` Custom, or put a
    /// remark after a member's name.
    pub(super) is_built_in: bool,
}

impl<'a> Drafts<'a> {
    pub(super) fn new(types: &'a mut Types, findings: &'a mut Findings) -> Self {
        let shapes = ShapeChecker {
            findings,
            malformed: rules::MALFORMED,
            duplicate: rules::DUPLICATE_NAME,
            unknown_member: rules::UNKNOWN_MEMBER,
        };
        Drafts {
            shapes,
            types,
            drafts: Vec::new(),
            named: Vec::new(),
            by_name: HashMap::default(),
            may_end_in_none: false,
            is_of_service: false,
            is_built_in: false,
        }
    }

    pub(super) fn report(
        &mut self,
        rule: &'static Rule,
        place: &Place,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.shapes.findings.add(rule, place, message)
    }

    pub(super) fn add(&mut self, form: Option<Form>, place: &Place) -> TypeId {
        let form = form.unwrap_or(Form::Invalid);
        self.drafts.push(Draft { form, name: None, place: place.clone() });
        self.types.0.len() + self.drafts.len() - 1
    }

    /// Gives a name an id before its type is read, so that types may refer to each other.
    pub(super) fn declare(&mut self, name: &str, place: &Place) -> TypeId {
        let type_id = self.add(None, place);
        if self.by_name.contains_key(name) {
            let message = format!("the type {} is defined twice", quote(name));
            self.report(rules::DUPLICATE_NAME, place, message);
        } else {
            self.by_name.insert(name.to_owned(), type_id);
            self.named.push(Member { name: Name::new(name), type_id, place: place.clone() });
        }
        type_id
    }

    pub(super) fn define(&mut self, id: TypeId, name: &str, form: Option<Form>) {
        let draft = &mut self.drafts[id - self.types.0.len()];
        draft.form = form.unwrap_or(Form::Invalid);
        draft.name = Some(name.to_owned());
    }

    /// Looks up a type by name, and reports a name that is not declared.
    pub(super) fn reference(&mut self, name: &str, place: &Place) -> Option<Form> {
        if let Some(&id) = self.by_name.get(name) {
            return Some(Form::Alias(id));
        }
        let hint = did_you_mean(name, self.named.iter().map(|named| named.name.as_str()));
        let message = format!("the type {} is not defined", quote(name));
        self.report(rules::UNKNOWN_TYPE, place, message).help(hint);
        None
    }

    pub(super) fn int(&mut self, bits: u32, is_signed: bool, place: &Place) -> TypeId {
        self.add(Some(Form::Wire(Wire::Int(Int { bits, is_signed }))), place)
    }

    pub(super) fn tuple(
        &mut self,
        node: &Node,
        mut element: impl FnMut(&mut Self, &Node) -> TypeId,
    ) -> Option<Form> {
        let elements = self.shapes.array(node, "a tuple")?;
        let members = elements.iter().map(|node| Member {
            name: Name::new(""),
            type_id: element(self, node),
            place: node.place.clone(),
        });
        Some(Form::Wire(Wire::Record(Record::Tuple, members.collect())))
    }

    pub(super) fn variant(&mut self, alternatives: Vec<Member>, place: &Place) -> Form {
        if alternatives.len() > MAX_ALTERNATIVES {
            let message = format!(
                "a variant has {} alternatives, and its tag allows {MAX_ALTERNATIVES}",
                alternatives.len()
            );
            self.report(rules::TOO_MANY_ALTERNATIVES, place, message);
        }
        let mut untagged = alternatives.iter().filter(|alternative| alternative.is_untagged());
        if let Some(second) = untagged.nth(1) {
            let message = format!(
                "`{}` is a second untagged alternative, so JSON may not tell which is meant",
                second.name
            );
            self.report(rules::AMBIGUOUS_UNTAGGED, &second.place, message);
        }
        Form::Wire(Wire::Variant(alternatives.into()))
    }

    /// Reads a count, as a number or a string of digits. One beyond 64 bits becomes `u64::MAX`.
    pub(super) fn length(&mut self, node: &Node, what: &str) -> Option<u64> {
        let length: Option<u128> = match node.as_str() {
            Some(text) if !text.starts_with('+') => text.parse().ok(),
            _ => node.as_integer(),
        };
        let length = self.shapes.expect(length, node, what, "an integer that is not negative")?;
        Some(u64::try_from(length).unwrap_or(u64::MAX))
    }
}
