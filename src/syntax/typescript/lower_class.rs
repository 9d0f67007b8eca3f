//! Lowers a class to its fields and their defaults.

use std::sync::Arc;

use foldhash::HashMap;
use oxc_ast::ast::{
    self, AssignmentExpression, AssignmentOperator, AssignmentTarget, ClassElement, Expression,
    MethodDefinition, MethodDefinitionKind,
};
use oxc_ast_visit::{Visit, walk};
use oxc_span::GetSpan;

use super::lower::{Lowering, PARAMETER};
use super::tree::{Class, ClassField, Expr, Method};

impl Lowering<'_> {
    pub(super) fn class(&mut self, class: &ast::Class<'_>) -> Arc<Class> {
        let mut members = Members {
            lowering: self,
            fields: Vec::new(),
            by_name: HashMap::default(),
            statics: Vec::new(),
            is_in_constructor: false,
        };
        // Initialisers run before the constructor, wherever they stand.
        for element in &class.body.body {
            members.property(element);
        }
        let mut decorated_methods = Vec::new();
        for element in &class.body.body {
            if let ClassElement::MethodDefinition(method) = element {
                members.method(method);
                if !method.decorators.is_empty() {
                    let name = method.key.static_name().unwrap_or_default().into_owned();
                    let decorators = members.lowering.decorators(&method.decorators);
                    decorated_methods.push(Method { name, decorators });
                }
            }
        }
        let Members { fields, statics, .. } = members;
        let (name, span) = match &class.id {
            Some(id) => (id.name.to_string(), id.span),
            None => ("default".to_owned(), class.span),
        };
        Arc::new(Class {
            name,
            place: self.place(span),
            decorators: self.decorators(&class.decorators),
            decorated_methods,
            extends: class.heritage.as_ref().map(|heritage| self.expression(&heritage.expression)),
            fields,
            statics,
        })
    }

    fn decorators(&mut self, written: &[ast::Decorator<'_>]) -> Vec<Expr> {
        written.iter().map(|decorator| self.expression(&decorator.expression)).collect()
    }
}

/// Gathers a class's fields from its properties, its constructor's parameters and its assignments
/// to `this`.
struct Members<'l, 's> {
    lowering: &'l mut Lowering<'s>,
    fields: Vec<ClassField>,
    by_name: HashMap<String, usize>,
    statics: Vec<ClassField>,
    is_in_constructor: bool,
}

impl Members<'_, '_> {
    fn empty_field(&self, name: &str, span: oxc_span::Span) -> ClassField {
        ClassField {
            name: name.to_owned(),
            place: self.lowering.place(span),
            default: None,
            annotation: None,
        }
    }

    /// Adds a field, or adds to what is known of it.
    fn merge(&mut self, field: ClassField) {
        match self.by_name.get(&field.name) {
            Some(&index) if field.default.is_some() => self.fields[index].default = field.default,
            Some(_) => {}
            None => {
                self.by_name.insert(field.name.clone(), self.fields.len());
                self.fields.push(field);
            }
        }
    }

    fn property(&mut self, element: &ClassElement<'_>) {
        let ClassElement::PropertyDefinition(property) = element else { return };
        let Some(name) = property.key.static_name() else { return };
        let mut field = self.empty_field(&name, property.key.span());
        field.default = property.value.as_ref().map(|value| self.lowering.expression(value));
        field.annotation = self.lowering.annotation(property.type_annotation.as_deref());
        if property.r#static { self.statics.push(field) } else { self.merge(field) }
    }

    fn method(&mut self, method: &MethodDefinition<'_>) {
        if method.r#static {
            if let Some(name) = method.key.static_name() {
                self.statics.push(self.empty_field(&name, method.key.span()));
            }
            return;
        }
        self.is_in_constructor = method.kind == MethodDefinitionKind::Constructor;
        if self.is_in_constructor {
            for parameter in &method.value.params.items {
                self.parameter(parameter);
            }
        }
        if let Some(body) = &method.value.body {
            self.visit_function_body(body);
        }
        self.lowering.local_names.clear();
    }

    fn parameter(&mut self, parameter: &ast::FormalParameter<'_>) {
        let names = parameter.pattern.get_binding_identifiers();
        let is_property = parameter.accessibility.is_some() || parameter.readonly;
        if is_property && let [name] = &names[..] {
            let mut field = self.empty_field(&name.name, name.span);
            field.annotation = self.lowering.annotation(parameter.type_annotation.as_deref());
            field.default = Some(match &parameter.initializer {
                Some(default) => self.lowering.expression(default),
                None => self.lowering.expr(PARAMETER, name.span),
            });
            self.merge(field);
        }
        self.lowering.local_names.extend(names.iter().map(|name| name.name.to_string()));
    }
}

impl<'a> Visit<'a> for Members<'_, '_> {
    fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'a>) {
        if let AssignmentTarget::StaticMemberExpression(member) = &assignment.left
            && matches!(member.object, Expression::ThisExpression(_))
            && assignment.operator == AssignmentOperator::Assign
        {
            let mut field = self.empty_field(&member.property.name, member.property.span);
            if self.is_in_constructor {
                field.default = Some(self.lowering.expression(&assignment.right));
            }
            self.merge(field);
        }
        walk::walk_assignment_expression(self, assignment);
    }

    /// Inside another class, `this` is another object.
    fn visit_class(&mut self, _class: &ast::Class<'a>) {}
}
