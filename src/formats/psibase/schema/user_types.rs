//! Reads the `userTypes` schema dialect (psibase up to 0.10) into the same drafts as the current
//! one.

use foldhash::HashSet;

use super::draft::{Drafts, Form};
use super::service::Service;
use crate::diagnostic::Place;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::event::Name;
use crate::formats::psibase::rules;
use crate::formats::psibase::types::{Int, Member, Record, TypeId, Wire};
use crate::syntax::Node;

const KINDS: [&str; 3] = ["alias", "structFields", "unionFields"];
const DEFINITION_MEMBERS: [&str; 7] = [
    "name",
    "alias",
    "structFields",
    "unionFields",
    "definitionWillNotChange",
    "customJson",
    "methods",
];
const PRIMITIVES: [&str; 13] =
    ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "f32", "f64", "bool", "string", "hex"];

impl Drafts<'_> {
    /// Reads the definitions, and returns each struct that has methods as a service.
    pub(super) fn user_types(&mut self, document: &Node) -> Vec<Service> {
        self.may_end_in_none = true;
        let definitions = document.get("userTypes").and_then(Node::as_array).unwrap_or_default();
        let declare = |definition| {
            let (name, place) = self.name_of(definition, "a definition", &DEFINITION_MEMBERS)?;
            Some((definition, name, self.declare(name, place)))
        };
        let declared: Vec<_> = definitions.iter().filter_map(declare).collect();
        let mut services = Vec::new();
        for (definition, name, id) in declared {
            let form = self.definition(definition, name);
            self.define(id, name, form);
            services.extend(self.methods(definition, name));
        }
        services
    }

    /// Checks that `node` is an object of the `known` members, and returns its `name`.
    fn name_of<'n>(
        &mut self,
        node: &'n Node,
        what: &str,
        known: &[&str],
    ) -> Option<(&'n str, &'n Place)> {
        self.shapes.record(node, what, known)?;
        let name = self.shapes.required(node, what, "name")?;
        Some((self.shapes.string(name, "`name`")?, &name.place))
    }

    fn definition(&mut self, definition: &Node, name: &str) -> Option<Form> {
        let is_fixed = self.flag(definition, "definitionWillNotChange");
        let has_custom_json = self.flag(definition, "customJson");
        let has_methods = definition.get_non_null("methods").is_some();
        let place = &definition.place;
        let form = match KINDS.map(|kind| definition.get_non_null(kind)) {
            [None, Some(fields), None] => {
                let record = if is_fixed { Record::Struct } else { Record::Object };
                let underlying = self.record(record, fields, "`structFields`")?;
                return Some(if has_custom_json {
                    self.custom_json(underlying, name, place)
                } else {
                    underlying
                });
            }
            [Some(aliased), None, None] => self.type_reference(aliased),
            [None, None, Some(fields)] => {
                let alternatives = self.fields(fields, "`unionFields`");
                alternatives.map(|alternatives| self.variant(alternatives, place))
            }
            _ => {
                let message = format!(
                    "{} must have exactly one of `alias`, `structFields` and `unionFields`",
                    quote(name)
                );
                self.report(rules::DEFINITION_KIND, place, message);
                return None;
            }
        };
        if is_fixed || has_custom_json || has_methods {
            let message = format!(
                "{} is not a struct, so it cannot have `methods`, `customJson` or \
                 `definitionWillNotChange`",
                quote(name)
            );
            self.report(rules::STRUCT_ONLY, place, message);
        }
        form
    }

    fn flag(&mut self, definition: &Node, name: &str) -> bool {
        let Some(flag) = definition.get_non_null(name) else { return false };
        self.shapes.boolean(flag, &format!("`{name}`")).unwrap_or(false)
    }

    /// Wraps a struct that has `customJson` in the Custom of the struct's own name.
    fn custom_json(&mut self, underlying: Form, name: &str, place: &Place) -> Form {
        let id = if name == "ExactAccountNumber" { "AccountNumber" } else { name };
        Form::Custom(self.add(Some(underlying), place), id.to_owned())
    }

    fn record(&mut self, record: Record, fields: &Node, what: &str) -> Option<Form> {
        Some(Form::Wire(Wire::Record(record, self.fields(fields, what)?.into())))
    }

    fn fields(&mut self, list: &Node, what: &str) -> Option<Vec<Member>> {
        let mut seen = HashSet::default();
        let fields = self.shapes.array(list, what)?;
        let member = |field| {
            let (name, place) = self.name_of(field, "a field", &["name", "ty"])?;
            if !seen.insert(name) {
                let message = format!("{} appears twice in {what}", quote(name));
                self.report(rules::DUPLICATE_NAME, place, message);
            }
            let reference = self.shapes.required(field, "a field", "ty")?;
            Some(Member {
                name: Name::new(name),
                type_id: self.referred_type(reference),
                place: place.clone(),
            })
        };
        Some(fields.iter().filter_map(member).collect())
    }

    fn methods(&mut self, definition: &Node, name: &str) -> Option<Service> {
        let methods = self.shapes.array(definition.get_non_null("methods")?, "`methods`")?;
        let mut service = Service::new(name, &definition.place);
        for method in methods {
            self.method(method, &mut service);
        }
        (!methods.is_empty()).then_some(service)
    }

    fn method(&mut self, method: &Node, service: &mut Service) -> Option<()> {
        let (name, place) = self.name_of(method, "a method", &["name", "returns", "args"])?;
        let [returns, arguments] =
            ["returns", "args"].map(|member| self.shapes.required(method, "a method", member));
        let is_void = |returns: &&Node| returns.get("ty").and_then(Node::as_str) == Some("void");
        let result =
            returns.filter(|returns| !is_void(returns)).map(|returns| self.referred_type(returns));
        let arguments = self.record(Record::Object, arguments?, "`args`");
        let parameters = self.add(arguments, place);
        service.actions.add(name, place, parameters, result, self.shapes.findings)
    }

    fn referred_type(&mut self, reference: &Node) -> TypeId {
        let form = self.type_reference(reference);
        self.add(form, &reference.place)
    }

    fn type_reference(&mut self, reference: &Node) -> Option<Form> {
        let Some([only]) = reference.as_object() else {
            let expected = "an object with one member, such as `ty` or `user`";
            return self.shapes.expect(None, reference, "a type", expected);
        };
        let content = &only.value;
        match only.name.as_str() {
            "ty" => {
                let name = self.shapes.string(content, "`ty`")?;
                self.primitive(name, &content.place)
            }
            "user" => {
                let name = self.shapes.string(content, "`user`")?;
                self.reference(name, &content.place)
            }
            "vector" => Some(Form::Wire(Wire::List(self.referred_type(content)))),
            "option" => Some(Form::Wire(Wire::Option(self.referred_type(content)))),
            "tuple" => self.tuple(content, Self::referred_type),
            "array" => self.array(content),
            "hex" => {
                let length = self.length(content, "`hex`")?;
                Some(self.custom_bytes("hex", Some(length), &content.place))
            }
            other => {
                let message = format!("{} is not a kind of type", quote(other));
                self.report(rules::MALFORMED, &only.place, message);
                None
            }
        }
    }

    fn array(&mut self, content: &Node) -> Option<Form> {
        let Some([element, length]) = content.as_array() else {
            return self.shapes.expect(None, content, "`array`", "a type and a length");
        };
        let element = self.referred_type(element);
        let length = self.length(length, "an array's length")?;
        Some(Form::Wire(Wire::Array(element, length)))
    }

    fn primitive(&mut self, name: &str, place: &Place) -> Option<Form> {
        match name {
            "f32" => Some(Form::Wire(Wire::Float(size_of::<f32>()))),
            "f64" => Some(Form::Wire(Wire::Float(size_of::<f64>()))),
            "bool" => Some(Form::Custom(self.int(1, false, place), name.to_owned())),
            "string" | "hex" => Some(self.custom_bytes(name, None, place)),
            _ if PRIMITIVES.contains(&name) => Some(Form::Wire(Wire::Int(Int {
                bits: name[1..].parse().ok()?,
                is_signed: name.starts_with('i'),
            }))),
            "void" => {
                let message = "`void` can only be the whole of `returns`";
                self.report(rules::MISPLACED_VOID, place, message);
                None
            }
            _ => {
                let message = format!("{} is not a built-in type", quote(name));
                self.report(rules::UNKNOWN_TYPE, place, message)
                    .help(did_you_mean(name, PRIMITIVES));
                None
            }
        }
    }

    /// The Custom `id` over an Array of `length` bytes or, without a length, over a List of bytes.
    fn custom_bytes(&mut self, id: &str, length: Option<u64>, place: &Place) -> Form {
        let byte = self.int(8, false, place);
        let bytes = length.map_or(Wire::List(byte), |length| Wire::Array(byte, length));
        Form::Custom(self.add(Some(Form::Wire(bytes)), place), id.to_owned())
    }
}
