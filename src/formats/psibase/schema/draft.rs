//! Types as a schema writes them, before names and Customs are looked through.

use foldhash::HashMap;

use crate::formats::psibase::rules;
use crate::formats::psibase::types::{Int, Member, Record, TypeId, Types, Wire};
use crate::model::wording::{did_you_mean, quote};
use crate::model::{Findings, Name, Place};
use crate::syntax::{Node, Shapes};

const MOST_ALTERNATIVES: usize = 128;

pub(super) enum Form {
    Wire(Wire),
    Alias(TypeId),
    Custom(TypeId, String),
    /// Its fault has been reported.
    Invalid,
}

pub(super) struct Draft {
    pub(super) form: Form,
    pub(super) name: Option<String>,
    pub(super) place: Place,
}

/// The types of one schema while it is read. Their ids go on from those already in the table.
pub(super) struct Drafts<'a> {
    pub(super) shapes: Shapes<'a>,
    pub(super) types: &'a mut Types,
    pub(super) drafts: Vec<Draft>,
    pub(super) named: Vec<Member>,
    by_name: HashMap<String, TypeId>,
    pub(super) may_end_in_none: bool,
    /// Whether the schema is one of ours, and so may use what only those need.
    pub(super) is_built_in: bool,
}

impl<'a> Drafts<'a> {
    pub(super) fn new(types: &'a mut Types, findings: &'a mut Findings) -> Self {
        let shapes = Shapes {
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
            is_built_in: false,
        }
    }

    pub(super) fn add(&mut self, form: Option<Form>, place: &Place) -> TypeId {
        self.drafts.push(Draft {
            form: form.unwrap_or(Form::Invalid),
            name: None,
            place: place.clone(),
        });
        self.types.0.len() + self.drafts.len() - 1
    }

    /// Gives a name an id before its type is read, so that types may refer to each other.
    pub(super) fn declare(&mut self, name: &str, place: &Place) -> TypeId {
        let type_id = self.add(None, place);
        if *self.by_name.entry(name.to_owned()).or_insert(type_id) == type_id {
            self.named.push(Member { name: Name::new(name), type_id, place: place.clone() });
        } else {
            self.shapes.findings.add(
                rules::DUPLICATE_NAME,
                place,
                format!("the type {} is defined twice", quote(name)),
            );
        }
        type_id
    }

    pub(super) fn define(&mut self, id: TypeId, name: &str, form: Option<Form>) {
        let draft = &mut self.drafts[id - self.types.0.len()];
        (draft.form, draft.name) = (form.unwrap_or(Form::Invalid), Some(name.to_owned()));
    }

    pub(super) fn reference(&mut self, name: &str, place: &Place) -> Option<Form> {
        let id = self.by_name.get(name).copied();
        if id.is_none() {
            let hint = did_you_mean(name, self.named.iter().map(|named| named.name.as_str()));
            self.shapes
                .findings
                .add(rules::UNKNOWN_TYPE, place, format!("the type {} is not defined", quote(name)))
                .help(hint);
        }
        id.map(Form::Alias)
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
        if alternatives.len() > MOST_ALTERNATIVES {
            let message = format!(
                "a variant has {} alternatives, and its tag allows {MOST_ALTERNATIVES}",
                alternatives.len()
            );
            self.shapes.findings.add(rules::TOO_MANY_ALTERNATIVES, place, message);
        }
        if let Some(second) =
            alternatives.iter().filter(|alternative| alternative.is_untagged()).nth(1)
        {
            let message = format!(
                "`{}` is a second untagged alternative, so JSON may not tell which is meant",
                second.name
            );
            self.shapes.findings.add(rules::AMBIGUOUS_UNTAGGED, &second.place, message);
        }
        Form::Wire(Wire::Variant(alternatives.into()))
    }

    /// A count, as a number or a string of digits. One beyond 64 bits is simply too large.
    pub(super) fn length(&mut self, node: &Node, what: &str) -> Option<u64> {
        let length = node
            .as_integer::<u128>()
            .or_else(|| node.as_str().filter(|text| !text.starts_with('+'))?.parse().ok());
        self.shapes
            .expect(length, node, what, "an integer that is not negative")
            .map(|length| u64::try_from(length).unwrap_or(u64::MAX))
    }
}
