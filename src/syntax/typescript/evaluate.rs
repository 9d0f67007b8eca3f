//! Evaluates expressions, as far as that is possible without running the program.
//!
//! Evaluation is shallow: an object's members stay expressions until they are asked for, so the
//! computed parts of a file do not stand in the way of the constant ones.

use std::sync::Arc;

use foldhash::HashMap;

use super::program::{Cause, Namespace, Opaque, Program, Resolved};
use super::tree::{Class, Expr, ExprKind, Item, ModuleId, Type};
use crate::diagnostic::Place;
use crate::diagnostic::wording::quote;

// What evaluation costs in steps, so that the limit on steps bounds memory as well as time.
const TEXT_BYTES_PER_STEP: usize = 8;
const STEPS_PER_ELEMENT: usize = 8;
const STEPS_PER_PROPERTY: usize = 4;

/// The result of evaluating an expression.
pub(crate) enum Value {
    /// `null` or `undefined`.
    Nothing,
    Bool,
    Number(String),
    BigInt,
    String(String),
    Array(Vec<Expr>),
    Object(Object),
    Class(Arc<Class>),
    /// An interface or a type alias.
    Type(Type),
    /// All that a file exports.
    Module(ModuleId),
    /// An import from a package. Without a name, it is the package as a whole.
    External {
        package: String,
        name: Option<String>,
    },
    /// A name that the file neither defines nor imports, such as `Date`.
    Global(String),
    /// A call or a `new`, which is never executed.
    Invocation(Expr),
}

#[derive(Default)]
pub(crate) struct Object {
    pub(crate) properties: Vec<Property>,
    /// The first spread or computed name that could not be evaluated.
    pub(crate) gap: Option<Opaque>,
    by_name: HashMap<String, usize>,
    /// Whether the object is what an `enum` declares.
    is_enum: bool,
}

pub(crate) struct Property {
    pub(crate) name: String,
    /// The place of the name.
    pub(crate) place: Place,
    pub(crate) value: Expr,
}

impl Object {
    pub(crate) fn get(&self, name: &str) -> Option<&Expr> {
        self.by_name.get(name).map(|&index| &self.properties[index].value)
    }

    /// A member that is written again keeps its first position, as in JavaScript.
    fn set(&mut self, property: Property) {
        match self.by_name.get(&property.name) {
            Some(&index) => self.properties[index] = property,
            None => {
                self.by_name.insert(property.name.clone(), self.properties.len());
                self.properties.push(property);
            }
        }
    }
}

impl Value {
    /// Describes the value, for a message that says what was found.
    pub(crate) fn describe(&self) -> String {
        match self {
            Value::Nothing => "null or undefined".to_owned(),
            Value::Bool => "a boolean".to_owned(),
            Value::Number(_) | Value::BigInt => "a number".to_owned(),
            Value::String(text) => format!("the string {}", quote(text)),
            Value::Array(_) => "an array".to_owned(),
            Value::Object(_) | Value::Module(_) => "an object".to_owned(),
            Value::Class(class) => format!("the class {}", quote(&class.name)),
            Value::Type(_) => "a type".to_owned(),
            Value::External { package, .. } => {
                format!("an import from the package {}", quote(package))
            }
            Value::Global(name) => format!("{}, which this file does not define", quote(name)),
            Value::Invocation(_) => "the result of a call".to_owned(),
        }
    }

    /// Whether the real value could be known only by running the program.
    pub(crate) fn is_unknown(&self) -> bool {
        matches!(self, Value::External { .. } | Value::Global(_) | Value::Invocation(_))
    }

    /// The error for finding this value at `place`, where a constant is needed.
    pub(crate) fn opaque(&self, place: &Place) -> Opaque {
        Opaque::dynamic(place, format!("this depends on {}", self.describe()))
    }
}

impl Program {
    pub(crate) fn evaluate(&mut self, expr: &Expr) -> Result<Value, Opaque> {
        self.evaluate_in(expr, Namespace::Values)
    }

    /// Like [`Program::evaluate`], for a name that stands where a type does.
    pub(crate) fn evaluate_type_name(&mut self, expr: &Expr) -> Result<Value, Opaque> {
        self.evaluate_in(expr, Namespace::Types)
    }

    fn evaluate_in(&mut self, expr: &Expr, namespace: Namespace) -> Result<Value, Opaque> {
        self.nested(&expr.place, |this| match &*expr.kind {
            ExprKind::Nothing => Ok(Value::Nothing),
            ExprKind::Bool => Ok(Value::Bool),
            ExprKind::Number(digits) => Ok(Value::Number(digits.clone())),
            ExprKind::BigInt => Ok(Value::BigInt),
            ExprKind::String(text) => {
                this.charge(text.len() / TEXT_BYTES_PER_STEP, &expr.place)?;
                Ok(Value::String(text.clone()))
            }
            ExprKind::Concatenation { parts, is_template } => {
                this.concatenate(parts, *is_template, &expr.place)
            }
            ExprKind::Array(items) => this.array(items),
            ExprKind::Object(items) => this.object(items, false, &expr.place),
            ExprKind::Enum(members) => this.object(members, true, &expr.place),
            ExprKind::Name(name) => match this.lookup(expr.module, name, namespace)? {
                Some(resolved) => this.value_of(resolved),
                None => Ok(Value::Global(name.clone())),
            },
            ExprKind::Member { object, key } => this.member(object, key, namespace),
            ExprKind::Call { .. } | ExprKind::New { .. } => Ok(Value::Invocation(expr.clone())),
            ExprKind::Other(what) => Err(Opaque::dynamic(&expr.place, format!("this is {what}"))),
        })
    }

    fn value_of(&mut self, resolved: Resolved) -> Result<Value, Opaque> {
        match resolved {
            Resolved::Constant(expr) => self.evaluate(&expr),
            Resolved::Class(class) => Ok(Value::Class(class)),
            Resolved::Type(aliased) => Ok(Value::Type(aliased)),
            Resolved::Module(module) => Ok(Value::Module(module)),
            Resolved::External { package, name } => Ok(Value::External { package, name }),
        }
    }

    /// Evaluates a member's name, which must be a string or a number.
    fn text(&mut self, expr: &Expr) -> Result<String, Opaque> {
        match self.evaluate(expr)? {
            Value::String(text) | Value::Number(text) => Ok(text),
            other => Err(other.opaque(&expr.place)),
        }
    }

    fn concatenate(
        &mut self,
        parts: &[Expr],
        is_template: bool,
        place: &Place,
    ) -> Result<Value, Opaque> {
        let mut joined = String::new();
        let mut is_text = is_template;
        for part in parts {
            let value = self.evaluate(part)?;
            is_text |= matches!(value, Value::String(_));
            let (Value::String(text) | Value::Number(text)) = value else {
                return Err(value.opaque(&part.place));
            };
            joined.push_str(&text);
        }
        if is_text {
            Ok(Value::String(joined))
        } else {
            Err(Opaque::dynamic(place, "this is a sum"))
        }
    }

    fn array(&mut self, items: &[Item]) -> Result<Value, Opaque> {
        let mut elements = Vec::new();
        for item in items {
            match item {
                Item::Element(element) | Item::Pair { value: element, .. } => {
                    self.charge(STEPS_PER_ELEMENT, &element.place)?;
                    elements.push(element.clone());
                }
                Item::Spread(spread) => match self.evaluate(spread)? {
                    Value::Array(more) => elements.extend(more),
                    other => return Err(other.opaque(&spread.place)),
                },
            }
        }
        Ok(Value::Array(elements))
    }

    fn object(&mut self, items: &[Item], is_enum: bool, place: &Place) -> Result<Value, Opaque> {
        let mut object = Object { is_enum, ..Object::default() };
        for item in items {
            let added = match item {
                Item::Pair { key, value } => self.pair(key, value, &mut object),
                Item::Spread(spread) | Item::Element(spread) => self.spread(spread, &mut object),
            };
            if let Err(gap) = added {
                object.gap.get_or_insert(gap);
            }
            // An error above only becomes the object's `gap`, so the step limit is checked here.
            self.charge(STEPS_PER_PROPERTY, place)?;
        }
        Ok(Value::Object(object))
    }

    fn pair(&mut self, key: &Expr, value: &Expr, object: &mut Object) -> Result<(), Opaque> {
        let name = self.text(key)?;
        object.set(Property { name, place: key.place.clone(), value: value.clone() });
        Ok(())
    }

    fn spread(&mut self, spread: &Expr, object: &mut Object) -> Result<(), Opaque> {
        match self.evaluate(spread)? {
            Value::Nothing => Ok(()),
            Value::Object(more) => {
                self.charge(STEPS_PER_PROPERTY * more.properties.len(), &spread.place)?;
                for property in more.properties {
                    object.set(property);
                }
                more.gap.map_or(Ok(()), Err)
            }
            other => Err(other.opaque(&spread.place)),
        }
    }

    fn member(&mut self, owner: &Expr, key: &Expr, namespace: Namespace) -> Result<Value, Opaque> {
        let value = self.evaluate(owner)?;
        let name = self.text(key)?;
        let member = match &value {
            Value::Object(object) => match (object.get(&name), &object.gap) {
                (None, Some(gap)) => return Err(gap.clone()),
                (member, _) => member.cloned(),
            },
            Value::Array(elements) => {
                name.parse().ok().and_then(|index: usize| elements.get(index).cloned())
            }
            Value::Class(class) => self.static_member(class, &name)?,
            Value::Module(module) => {
                let Some(resolved) = self.export(*module, &name, namespace)? else {
                    let message = format!("the module does not export {}", quote(&name));
                    return Err(Opaque::new(Cause::MissingExport, &key.place, message));
                };
                return self.value_of(resolved);
            }
            Value::External { package, .. } => {
                return Ok(Value::External { package: package.clone(), name: Some(name) });
            }
            _ => return Err(value.opaque(&owner.place)),
        };
        member.map_or(Ok(Value::Nothing), |member| self.evaluate(&member))
    }

    /// The members of the `enum` from which `list` is computed, in order: `list` is a call whose
    /// one argument is that enum, perhaps followed by `filter` or `map`, which keep the order.
    pub(crate) fn enum_behind(&mut self, list: &Expr) -> Option<Vec<String>> {
        let Ok(Value::Invocation(call)) = self.evaluate(list) else { return None };
        let ExprKind::Call { callee, arguments } = &*call.kind else { return None };
        if let [argument] = arguments.as_slice()
            && let Ok(Value::Object(Object { is_enum: true, properties, .. })) =
                self.evaluate(argument)
        {
            return Some(properties.into_iter().map(|member| member.name).collect());
        }
        let ExprKind::Member { object, key } = &*callee.kind else { return None };
        if !matches!(self.text(key).ok()?.as_str(), "filter" | "map") {
            return None;
        }
        self.nested(&call.place, |this| Ok(this.enum_behind(object))).ok()?
    }

    /// The value of a static property of `class`, or of a class that it extends.
    pub(crate) fn static_member(
        &mut self,
        class: &Class,
        name: &str,
    ) -> Result<Option<Expr>, Opaque> {
        if let Some(own) = class.statics.iter().find(|field| field.name == name) {
            if own.default.is_none() {
                return Err(Opaque::dynamic(&own.place, "this is a method, or has no value"));
            }
            return Ok(own.default.clone());
        }
        match class.extends.as_ref().map(|base| self.evaluate(base)) {
            Some(Ok(Value::Class(base))) => {
                self.nested(&class.place, |this| this.static_member(&base, name))
            }
            _ => Ok(None),
        }
    }
}
