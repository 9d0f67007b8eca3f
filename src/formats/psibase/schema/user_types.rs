//! The `userTypes` dialect (psibase up to 0.10), mapped onto today's.

use foldhash::HashSet;

use super::draft::{Drafts, Form};
use super::service::Service;
use crate::formats::psibase::rules;
use crate::formats::psibase::types::{Int, Member, Record, TypeId, Wire};
use crate::model::wording::{did_you_mean, quote};
use crate::model::{Name, Place};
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
        let [is_fixed, has_custom_json] = ["definitionWillNotChange", "customJson"].map(|flag| {
            definition
                .get_non_null(flag)
                .and_then(|node| self.shapes.boolean(node, &format!("`{flag}`")))
                .unwrap_or(false)
        });
        let kinds = KINDS.map(|kind| definition.get_non_null(kind));
        if kinds.iter().flatten().count() == 1
            && kinds[1].is_none()
            && (is_fixed || has_custom_json || definition.get_non_null("methods").is_some())
        {
            let message = format!(
                "{} is not a struct, so it cannot have `methods`, `customJson` or `definitionWillNotChange`",
                quote(name)
            );
            self.shapes.findings.add(rules::STRUCT_ONLY, &definition.place, message);
        }
        match kinds {
            [Some(aliased), None, None] => self.type_reference(aliased),
            [None, None, Some(alternatives)] => self
                .fields(alternatives, "`unionFields`")
                .map(|alternatives| self.variant(alternatives, &definition.place)),
            [None, Some(fields), None] => {
                let record = if is_fixed { Record::Struct } else { Record::Object };
                let plain =
                    Form::Wire(Wire::Record(record, self.fields(fields, "`structFields`")?.into()));
                let id = if name == "ExactAccountNumber" { "AccountNumber" } else { name };
                Some(if has_custom_json {
                    Form::Custom(self.add(Some(plain), &definition.place), id.to_owned())
                } else {
                    plain
                })
            }
            _ => {
                let message = format!(
                    "{} must have exactly one of `alias`, `structFields` and `unionFields`",
                    quote(name)
                );
                self.shapes.findings.add(rules::DEFINITION_KIND, &definition.place, message);
                None
            }
        }
    }

    fn fields(&mut self, list: &Node, what: &str) -> Option<Vec<Member>> {
        let mut seen = HashSet::default();
        let fields = self.shapes.array(list, what)?;
        let member = |field| {
            let (name, place) = self.name_of(field, "a field", &["name", "ty"])?;
            if !seen.insert(name) {
                self.shapes.findings.add(
                    rules::DUPLICATE_NAME,
                    place,
                    format!("{} appears twice in {what}", quote(name)),
                );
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
        let arguments = self
            .fields(arguments?, "`args`")
            .map(|fields| Form::Wire(Wire::Record(Record::Object, fields.into())));
        let parameters = self.add(arguments, place);
        service.actions.add(name, place, parameters, result, self.shapes.findings)
    }

    fn referred_type(&mut self, reference: &Node) -> TypeId {
        let form = self.type_reference(reference);
        self.add(form, &reference.place)
    }

    fn type_reference(&mut self, reference: &Node) -> Option<Form> {
        let only =
            reference.as_object().filter(|members| members.len() == 1).map(|members| &members[0]);
        let only = self.shapes.expect(
            only,
            reference,
            "a type",
            "an object with one member, such as `ty` or `user`",
        )?;
        let content = &only.value;
        match (only.name.as_str(), content.as_array()) {
            ("ty", _) => self
                .shapes
                .string(content, "`ty`")
                .and_then(|name| self.primitive(name, &content.place)),
            ("user", _) => self
                .shapes
                .string(content, "`user`")
                .and_then(|name| self.reference(name, &content.place)),
            ("vector", _) => Some(Form::Wire(Wire::List(self.referred_type(content)))),
            ("option", _) => Some(Form::Wire(Wire::Option(self.referred_type(content)))),
            ("tuple", _) => self.tuple(content, Self::referred_type),
            ("array", Some([element, length])) => Some(Form::Wire(Wire::Array(
                self.referred_type(element),
                self.length(length, "an array's length")?,
            ))),
            ("array", _) => self.shapes.expect(None, content, "`array`", "a type and a length"),
            ("hex", _) => self
                .length(content, "`hex`")
                .map(|length| self.custom_bytes("hex", Some(length), &content.place)),
            (other, _) => {
                self.shapes.findings.add(
                    rules::MALFORMED,
                    &only.place,
                    format!("{} is not a kind of type", quote(other)),
                );
                None
            }
        }
    }

    fn primitive(&mut self, name: &str, place: &Place) -> Option<Form> {
        match name {
            "f32" => Some(Form::Wire(Wire::Float(4))),
            "f64" => Some(Form::Wire(Wire::Float(8))),
            "bool" => Some(Form::Custom(self.int(1, false, place), name.to_owned())),
            "string" | "hex" => Some(self.custom_bytes(name, None, place)),
            _ if PRIMITIVES.contains(&name) => Some(Form::Wire(Wire::Int(Int {
                bits: name[1..].parse().ok()?,
                is_signed: name.starts_with('i'),
            }))),
            "void" => {
                self.shapes.findings.add(
                    rules::MISPLACED_VOID,
                    place,
                    "`void` can only be the whole of `returns`",
                );
                None
            }
            _ => {
                self.shapes
                    .findings
                    .add(
                        rules::UNKNOWN_TYPE,
                        place,
                        format!("{} is not a built-in type", quote(name)),
                    )
                    .help(did_you_mean(name, PRIMITIVES));
                None
            }
        }
    }

    /// The Custom `id` over bytes: `length` of them, or a list.
    fn custom_bytes(&mut self, id: &str, length: Option<u64>, place: &Place) -> Form {
        let byte = self.int(8, false, place);
        let bytes = length.map_or(Wire::List(byte), |length| Wire::Array(byte, length));
        Form::Custom(self.add(Some(Form::Wire(bytes)), place), id.to_owned())
    }
}
