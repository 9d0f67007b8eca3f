//! The JSON form of a schema: `{"contract": NAME, "classes": {NAME: {FIELD: ENTRY}}}`.

use super::reader::{Declaration, Reader};
use super::{ClassId, Type};
use crate::diagnostic::Result;
use crate::diagnostic::wording::{did_you_mean, quote, unknown_name};
use crate::formats::near::rules;
use crate::syntax::typescript::{Expr, Object, Value};

impl Reader<'_> {
    fn json_object(&mut self, expr: Option<&Expr>) -> Option<Object> {
        if let Value::Object(object) = self.evaluate(expr?)? { Some(object) } else { None }
    }

    pub(super) fn find_json_contract(&mut self, state_type: Option<&str>) -> Result<()> {
        let content = self.program.default_export();
        let document = self.json_object(content.as_ref()).unwrap_or_default();
        let classes = self.json_object(document.get("classes")).unwrap_or_default();
        let names: Vec<String> =
            classes.properties.iter().map(|class| class.name.clone()).collect();
        self.json_classes = Some(classes);

        let contract = document.get("contract");
        let place = contract.map_or(self.program.start(), |contract| &contract.place).clone();
        let stated = contract.and_then(|contract| self.text(contract));
        let names = names.iter().map(String::as_str);
        if let Some(name) = state_type {
            self.json_class(name).ok_or_else(|| unknown_name("class", name, names))?;
        } else if let Some(name) = stated {
            if self.json_class(&name).is_none() {
                let message = format!("the contract {} is not among the `classes`", quote(&name));
                self.report(rules::NO_CONTRACT, &place, message).help(did_you_mean(&name, names));
            }
        } else {
            self.report(rules::NO_CONTRACT, &place, "`contract` must name one of the `classes`");
        }
        Ok(())
    }

    pub(super) fn json_class(&mut self, name: &str) -> Option<Type> {
        let fields = self.json_classes.as_ref()?.get(name)?.clone();
        Some(self.class_type(Declaration::Json(fields), name))
    }

    pub(super) fn read_json_class(&mut self, id: ClassId, fields: &Expr) {
        self.classes[id].has_schema = true;
        let Some(entries) = self.json_object(Some(fields)) else {
            let name = quote(&self.classes[id].name);
            let message = format!("the class {name} must be an object of fields");
            self.report(rules::BAD_TYPE, &fields.place, message);
            return;
        };
        for entry in entries.properties {
            self.add_entry(id, entry);
        }
    }
}
