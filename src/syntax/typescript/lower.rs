//! Lowers oxc's expressions and types to the smaller tree in `tree`.

use std::sync::Arc;

use oxc_ast::ast::{
    Argument, ArrayExpressionElement, BinaryOperator, CallExpression, Expression,
    ObjectPropertyKind, PropertyKey, TSSignature, TSType, TSTypeAnnotation, TSTypeName,
    TSTypeParameterInstantiation, TemplateLiteral, UnaryExpression, UnaryOperator,
};
use oxc_span::GetSpan;

use super::tree::{ClassField, Expr, ExprKind, Item, ModuleId, ObjectType, Type};
use crate::diagnostic::{Place, SourceFile, Span};
use crate::limits::SOURCE_DEPTH;
use crate::syntax::{Member, Node, NodeKind};

const COMPUTED: ExprKind = ExprKind::Other("a computed value");
pub(super) const FUNCTION: ExprKind = ExprKind::Other("a function");
pub(super) const PARAMETER: ExprKind = ExprKind::Other("a parameter");

pub(super) struct Lowering<'s> {
    source: &'s Arc<SourceFile>,
    module: ModuleId,
    depth: usize,
    /// Names that hide top-level ones where the expression stands: a constructor's parameters.
    pub(super) local_names: Vec<String>,
}

impl<'s> Lowering<'s> {
    pub(super) fn new(source: &'s Arc<SourceFile>, module: ModuleId) -> Self {
        Lowering { source, module, depth: 0, local_names: Vec::new() }
    }

    pub(super) fn place(&self, span: oxc_span::Span) -> Place {
        self.source.place(Span::new(span.start as usize, span.end as usize))
    }

    pub(super) fn expr(&self, kind: ExprKind, span: oxc_span::Span) -> Expr {
        Expr { kind: Arc::new(kind), place: self.place(span), module: self.module }
    }

    pub(super) fn string(&self, text: &str, span: oxc_span::Span) -> Expr {
        self.expr(ExprKind::String(text.to_owned()), span)
    }

    /// Runs `lower` one level deeper, so that our tree stays shallow however deep oxc's is.
    fn nested<T>(&mut self, too_deep: T, lower: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth == SOURCE_DEPTH {
            return too_deep;
        }
        self.depth += 1;
        let lowered = lower(self);
        self.depth -= 1;
        lowered
    }

    pub(super) fn expression(&mut self, expression: &Expression<'_>) -> Expr {
        let inner = expression.get_inner_expression();
        let too_deep = ExprKind::Other("an expression that is nested too deeply");
        let kind = self.nested(too_deep, |this| this.expression_kind(inner));
        self.expr(kind, inner.span())
    }

    fn expression_kind(&mut self, expression: &Expression<'_>) -> ExprKind {
        match expression {
            Expression::NullLiteral(_) => ExprKind::Nothing,
            Expression::BooleanLiteral(_) => ExprKind::Bool,
            Expression::NumericLiteral(number) => ExprKind::Number(number.value.to_string()),
            Expression::BigIntLiteral(_) => ExprKind::BigInt,
            Expression::StringLiteral(string) => ExprKind::String(string.value.to_string()),
            Expression::TemplateLiteral(template) => self.template(template),
            Expression::Identifier(identifier) => self.name(&identifier.name),
            Expression::UnaryExpression(unary) => unary_kind(unary),
            Expression::BinaryExpression(sum) if sum.operator == BinaryOperator::Addition => {
                ExprKind::Concatenation {
                    parts: vec![self.expression(&sum.left), self.expression(&sum.right)],
                    is_template: false,
                }
            }
            Expression::ArrayExpression(array) => ExprKind::Array(
                array.elements.iter().map(|element| self.element(element)).collect(),
            ),
            Expression::ObjectExpression(object) => ExprKind::Object(
                object.properties.iter().map(|property| self.property(property)).collect(),
            ),
            Expression::StaticMemberExpression(member) => ExprKind::Member {
                object: self.expression(&member.object),
                key: self.string(&member.property.name, member.property.span),
            },
            Expression::ComputedMemberExpression(member) => ExprKind::Member {
                object: self.expression(&member.object),
                key: self.expression(&member.expression),
            },
            Expression::CallExpression(call) => self.call(call),
            Expression::NewExpression(new) => ExprKind::New {
                callee: self.expression(&new.callee),
                type_arguments: self.type_arguments(new.type_arguments.as_deref()),
                arguments: self.arguments(&new.arguments),
            },
            Expression::ArrowFunctionExpression(_) | Expression::FunctionExpression(_) => FUNCTION,
            _ => COMPUTED,
        }
    }

    fn name(&self, name: &str) -> ExprKind {
        match name {
            "undefined" => ExprKind::Nothing,
            _ if self.local_names.iter().any(|local| local == name) => PARAMETER,
            _ => ExprKind::Name(name.to_owned()),
        }
    }

    fn template(&mut self, template: &TemplateLiteral<'_>) -> ExprKind {
        let mut parts = Vec::new();
        for (index, text) in template.quasis.iter().enumerate() {
            let cooked = text.value.cooked.as_ref().unwrap_or(&text.value.raw);
            parts.push(self.string(cooked, text.span));
            if let Some(inserted) = template.expressions.get(index) {
                parts.push(self.expression(inserted));
            }
        }
        ExprKind::Concatenation { parts, is_template: true }
    }

    pub(super) fn call(&mut self, call: &CallExpression<'_>) -> ExprKind {
        ExprKind::Call {
            callee: self.expression(&call.callee),
            arguments: self.arguments(&call.arguments),
        }
    }

    fn arguments(&mut self, arguments: &[Argument<'_>]) -> Vec<Expr> {
        let lower = |argument: &Argument<'_>| match argument.as_expression() {
            Some(expression) => self.expression(expression),
            None => self.expr(ExprKind::Other("a spread argument"), argument.span()),
        };
        arguments.iter().map(lower).collect()
    }

    fn element(&mut self, element: &ArrayExpressionElement<'_>) -> Item {
        match (element, element.as_expression()) {
            (ArrayExpressionElement::SpreadElement(spread), _) => {
                Item::Spread(self.expression(&spread.argument))
            }
            (_, Some(expression)) => Item::Element(self.expression(expression)),
            (hole, None) => Item::Element(self.expr(ExprKind::Nothing, hole.span())),
        }
    }

    fn property(&mut self, property: &ObjectPropertyKind<'_>) -> Item {
        match property {
            ObjectPropertyKind::SpreadProperty(spread) => {
                Item::Spread(self.expression(&spread.argument))
            }
            ObjectPropertyKind::ObjectProperty(pair) => {
                Item::Pair { key: self.key(&pair.key), value: self.expression(&pair.value) }
            }
        }
    }

    pub(super) fn key(&mut self, key: &PropertyKey<'_>) -> Expr {
        match key.as_expression() {
            Some(computed) => self.expression(computed),
            None => self.string(&key.name().unwrap_or_default(), key.span()),
        }
    }

    /// Lowers JSON to an expression, so that one reader serves a config in either language.
    pub(super) fn json(&self, node: &Node) -> Expr {
        let located = |kind, place: &Place| Expr {
            kind: Arc::new(kind),
            place: place.clone(),
            module: self.module,
        };
        let kind = match &node.kind {
            NodeKind::Null => ExprKind::Nothing,
            NodeKind::Bool(_) => ExprKind::Bool,
            NodeKind::Number(digits) => ExprKind::Number(digits.clone()),
            NodeKind::String(text) => ExprKind::String(text.clone()),
            NodeKind::Array(elements) => ExprKind::Array(
                elements.iter().map(|element| Item::Element(self.json(element))).collect(),
            ),
            NodeKind::Object(members) => {
                let pair = |member: &Member| Item::Pair {
                    key: located(ExprKind::String(member.name.clone()), &member.place),
                    value: self.json(&member.value),
                };
                ExprKind::Object(members.iter().map(pair).collect())
            }
        };
        located(kind, &node.place)
    }

    pub(super) fn annotation(&mut self, annotation: Option<&TSTypeAnnotation<'_>>) -> Option<Type> {
        annotation.map(|annotation| self.ts_type(&annotation.type_annotation))
    }

    pub(super) fn ts_type(&mut self, ts_type: &TSType<'_>) -> Type {
        self.nested(Type::Other, |this| match ts_type {
            TSType::TSStringKeyword(_) => Type::Primitive("string"),
            TSType::TSNumberKeyword(_) => Type::Primitive("number"),
            TSType::TSBooleanKeyword(_) => Type::Primitive("boolean"),
            TSType::TSBigIntKeyword(_) => Type::Primitive("bigint"),
            TSType::TSParenthesizedType(inner) => this.ts_type(&inner.type_annotation),
            TSType::TSArrayType(array) => Type::Array(Box::new(this.ts_type(&array.element_type))),
            TSType::TSTypeReference(reference) => {
                this.reference(&reference.type_name, reference.type_arguments.as_deref())
            }
            TSType::TSTypeLiteral(literal) => {
                this.object_type(&literal.members, Vec::new(), literal.span)
            }
            TSType::TSUnionType(union) => this.union(&union.types),
            _ => Type::Other,
        })
    }

    /// Lowers `T | null | undefined` to `T`. Any other union does not say what is stored.
    fn union(&mut self, parts: &[TSType<'_>]) -> Type {
        let is_nothing = |part: &TSType<'_>| {
            matches!(part, TSType::TSNullKeyword(_) | TSType::TSUndefinedKeyword(_))
        };
        let mut present = parts.iter().filter(|part| !is_nothing(part));
        match (present.next(), present.next()) {
            (Some(only), None) => self.ts_type(only),
            _ => Type::Other,
        }
    }

    pub(super) fn reference(
        &mut self,
        name: &TSTypeName<'_>,
        arguments: Option<&TSTypeParameterInstantiation<'_>>,
    ) -> Type {
        Type::Reference { name: self.type_name(name), arguments: self.type_arguments(arguments) }
    }

    fn type_name(&mut self, name: &TSTypeName<'_>) -> Expr {
        let kind = self.nested(ExprKind::Other("a name that is too long"), |this| match name {
            TSTypeName::IdentifierReference(identifier) => this.name(&identifier.name),
            TSTypeName::QualifiedName(path) => ExprKind::Member {
                object: this.type_name(&path.left),
                key: this.string(&path.right.name, path.right.span),
            },
            TSTypeName::ThisExpression(_) => ExprKind::Other("`this`"),
        });
        self.expr(kind, name.span())
    }

    fn type_arguments(
        &mut self,
        arguments: Option<&TSTypeParameterInstantiation<'_>>,
    ) -> Vec<Type> {
        let Some(arguments) = arguments else { return Vec::new() };
        arguments.params.iter().map(|argument| self.ts_type(argument)).collect()
    }

    pub(super) fn object_type(
        &mut self,
        members: &[TSSignature<'_>],
        extends: Vec<Type>,
        span: oxc_span::Span,
    ) -> Type {
        let mut fields = Vec::new();
        for member in members {
            match member {
                TSSignature::TSIndexSignature(index) => {
                    let values = self.ts_type(&index.type_annotation.type_annotation);
                    return Type::Dictionary(Box::new(values));
                }
                TSSignature::TSPropertySignature(property) => {
                    let Some(name) = property.key.static_name() else { continue };
                    fields.push(ClassField {
                        name: name.into_owned(),
                        place: self.place(property.key.span()),
                        default: None,
                        annotation: self.annotation(property.type_annotation.as_deref()),
                    });
                }
                _ => {}
            }
        }
        Type::Object(Arc::new(ObjectType { place: self.place(span), extends, fields }))
    }
}

/// A negative number is the only unary expression that is known without running it.
fn unary_kind(unary: &UnaryExpression<'_>) -> ExprKind {
    match &unary.argument {
        _ if unary.operator != UnaryOperator::UnaryNegation => COMPUTED,
        Expression::NumericLiteral(number) => ExprKind::Number((-number.value).to_string()),
        Expression::BigIntLiteral(_) => ExprKind::BigInt,
        _ => COMPUTED,
    }
}
