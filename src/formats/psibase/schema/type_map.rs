//! The types of today's dialect (psibase 0.11 on).

use super::draft::{Drafts, Form};
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::event::Name;
use crate::formats::psibase::rules;
use crate::formats::psibase::types::{Int, Member, Record, TypeId, Wire};
use crate::syntax::{Node, NodeKind};

pub(super) const CONSTRUCTORS: [&str; 11] = [
    "Int", "Float", "Struct", "Object", "Variant", "Tuple", "List", "Option", "FracPack", "Array",
    "Custom",
];

impl Drafts<'_> {
    pub(super) fn type_map(&mut self, map: &Node) -> Option<()> {
        let entries = self.shapes.object(map, "the map of types")?;
        let ids: Vec<TypeId> =
            entries.iter().map(|entry| self.declare(&entry.name, &entry.place)).collect();
        for (entry, id) in entries.into_iter().zip(ids) {
            let form = self.form(&entry.value);
            self.define(id, &entry.name, form);
        }
        Some(())
    }

    pub(super) fn any_type(&mut self, node: &Node) -> TypeId {
        match self.form(node) {
            Some(Form::Alias(named)) => named,
            form => self.add(form, &node.place),
        }
    }

    fn form(&mut self, node: &Node) -> Option<Form> {
        let constructor = match &node.kind {
            NodeKind::String(name) => return self.reference(name, &node.place),
            NodeKind::Object(members) if members.len() == 1 => &members[0],
            _ => {
                let expected = "a name, or an object with one member";
                return self.shapes.expect(None, node, "a type", expected);
            }
        };
        let content = &constructor.value;
        Some(Form::Wire(match constructor.name.as_str() {
            "Int" => Wire::Int(self.integer(content)?),
            "Float" => Wire::Float(self.float_size(content)?),
            "Struct" => Wire::Record(Record::Struct, self.members(content, "a Struct")?.into()),
            "Object" => Wire::Record(Record::Object, self.members(content, "an Object")?.into()),
            "List" => Wire::List(self.any_type(content)),
            "Option" => Wire::Option(self.any_type(content)),
            "FracPack" => Wire::FracPack(self.any_type(content)),
            "Array" => {
                let [element, length] = self.parts(content, "an Array", ["type", "len"])?;
                Wire::Array(self.any_type(element), self.length(length, "`len`")?)
            }
            "Tuple" => return self.tuple(content, Self::any_type),
            "Variant" => {
                let alternatives = self.members(content, "a Variant")?;
                return Some(self.variant(alternatives, &node.place));
            }
            "Custom" => {
                let [inner, id] = self.parts(content, "a Custom", ["type", "id"])?;
                let inner = self.any_type(inner);
                return Some(Form::Custom(inner, self.shapes.string(id, "`id`")?.to_owned()));
            }
            other => {
                let hint = did_you_mean(other, CONSTRUCTORS);
                let message = format!("{} is not a kind of type", quote(other));
                self.report(rules::MALFORMED, &constructor.place, message).help(hint);
                return None;
            }
        }))
    }

    /// The two members of a constructor's content.
    fn parts<'n>(
        &mut self,
        content: &'n Node,
        what: &str,
        names: [&str; 2],
    ) -> Option<[&'n Node; 2]> {
        self.shapes.record(content, what, &names)?;
        let [first, second] = names.map(|name| self.shapes.required(content, what, name));
        Some([first?, second?])
    }

    fn integer(&mut self, content: &Node) -> Option<Int> {
        let [bits, is_signed] = self.parts(content, "an Int", ["bits", "isSigned"])?;
        let width = self.length(bits, "`bits`");
        let is_signed = self.shapes.boolean(is_signed, "`isSigned`");
        match width? {
            width @ (1 | 8 | 16 | 32 | 64) => {
                Some(Int { bits: width as u32, is_signed: is_signed? })
            }
            other => {
                let message = format!("an Int has 1, 8, 16, 32 or 64 bits, not {other}");
                self.report(rules::UNSUPPORTED_NUMBER, &bits.place, message);
                None
            }
        }
    }

    fn float_size(&mut self, content: &Node) -> Option<usize> {
        let [exponent, mantissa] = self.parts(content, "a Float", ["exp", "mantissa"])?;
        match (self.length(exponent, "`exp`")?, self.length(mantissa, "`mantissa`")?) {
            (8, 24) => Some(size_of::<f32>()),
            (11, 53) => Some(size_of::<f64>()),
            _ => {
                let message = "a Float has `exp` 8 and `mantissa` 24, or 11 and 53";
                self.report(rules::UNSUPPORTED_NUMBER, &content.place, message);
                None
            }
        }
    }

    fn members(&mut self, content: &Node, what: &str) -> Option<Vec<Member>> {
        let entries = self.shapes.object(content, what)?;
        let member = |entry: &crate::syntax::Member| {
            // Our own schemas give one alternative two tags, and tell them apart by a remark.
            let name = match entry.name.split_once(" (") {
                Some((name, _remark)) if self.is_built_in => name,
                _ => &entry.name,
            };
            Member {
                name: Name::new(name),
                type_id: self.any_type(&entry.value),
                place: entry.place.clone(),
            }
        };
        Some(entries.into_iter().map(member).collect())
    }
}
