//! Lowers a file's top level to the names that it binds and exports.

use oxc_ast::ast::{
    self, BindingPattern, CallExpression, Declaration, ExportDefaultDeclarationKind, Expression,
    ImportDeclaration, ImportDeclarationSpecifier, Statement, StringLiteral, TSEnumDeclaration,
    TSInterfaceDeclaration, TSModuleReference, VariableDeclaration,
};
use oxc_ast_visit::{Visit, walk};
use oxc_span::GetSpan;

use super::lower::{FUNCTION, Lowering};
use super::tree::{Binding, Export, Expr, ExprKind, Import, Item, Module};

const VARIABLE: ExprKind = ExprKind::Other("a variable that is not `const`");
const NUMBERED_MEMBER: ExprKind = ExprKind::Other("a numbered member of an enum");

impl Lowering<'_> {
    pub(super) fn module(self, program: &ast::Program<'_>, sought_calls: &[&str]) -> Module {
        let mut top = TopLevel {
            lowering: self,
            module: Module::default(),
            sought_calls,
            is_exporting: false,
        };
        for statement in &program.body {
            top.statement(statement);
        }
        if !sought_calls.is_empty() {
            top.visit_program(program);
        }
        top.module
    }
}

struct TopLevel<'s> {
    lowering: Lowering<'s>,
    module: Module,
    sought_calls: &'s [&'s str],
    /// Whether the declaration that is being lowered stands after `export`.
    is_exporting: bool,
}

impl TopLevel<'_> {
    fn statement(&mut self, statement: &Statement<'_>) {
        self.is_exporting = matches!(statement, Statement::ExportDeclaration(_));
        match statement {
            Statement::ImportDeclaration(import) => self.import(import),
            Statement::ExportDeclaration(export) => self.declaration(&export.declaration),
            Statement::ExportDefaultDeclaration(export) => self.default_export(&export.declaration),
            Statement::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    let local = specifier.local.name().to_string();
                    self.export(&specifier.exported.name(), Export::Local(local));
                }
            }
            Statement::ExportFromDeclaration(export) => {
                for specifier in &export.specifiers {
                    let import = self.import_of(&export.source, Some(&specifier.local.name()));
                    self.reexport(&specifier.exported.name(), import);
                }
            }
            Statement::ExportAllDeclaration(export) => {
                let import = self.import_of(&export.source, None);
                match &export.exported {
                    Some(name) => self.reexport(&name.name(), import),
                    None => self.module.star_exports.push(import),
                }
            }
            other if let Some(declaration) = other.as_declaration() => {
                self.declaration(declaration)
            }
            _ => {}
        }
    }

    fn import_of(&self, source: &StringLiteral<'_>, name: Option<&str>) -> Import {
        Import {
            source: source.value.to_string(),
            place: self.lowering.place(source.span),
            name: name.map(str::to_owned),
        }
    }

    fn import(&mut self, import: &ImportDeclaration<'_>) {
        for specifier in import.specifiers.iter().flatten() {
            let name = match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(named) => {
                    Some(named.imported.name().as_str())
                }
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => Some("default"),
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => None,
            };
            let imported = self.import_of(&import.source, name);
            self.bind(&specifier.local().name, Binding::Import(imported));
        }
    }

    fn export(&mut self, name: &str, export: Export) {
        self.module.exports.insert(name.to_owned(), export);
    }

    fn reexport(&mut self, name: &str, import: Import) {
        self.export(name, Export::Direct(Binding::Import(import)));
    }

    fn bind_constant(&mut self, name: &str, kind: ExprKind, span: oxc_span::Span) {
        self.bind(name, Binding::Constant(self.lowering.expr(kind, span)));
    }

    fn bind(&mut self, name: &str, binding: Binding) {
        let names = if matches!(binding, Binding::Type(_)) {
            &mut self.module.types
        } else {
            &mut self.module.values
        };
        names.insert(name.to_owned(), binding);
        if self.is_exporting {
            self.export(name, Export::Local(name.to_owned()));
        }
    }

    fn default_export(&mut self, declaration: &ExportDefaultDeclarationKind<'_>) {
        let export = match (declaration, declaration.as_expression()) {
            (ExportDefaultDeclarationKind::ClassDeclaration(class), _) => {
                Export::Local(self.class(class))
            }
            (ExportDefaultDeclarationKind::TSInterfaceDeclaration(interface), _) => {
                Export::Local(self.interface(interface))
            }
            (_, Some(Expression::Identifier(identifier))) => {
                Export::Local(identifier.name.to_string())
            }
            (_, Some(expression)) => {
                Export::Direct(Binding::Constant(self.lowering.expression(expression)))
            }
            (function, None) => {
                Export::Direct(Binding::Constant(self.lowering.expr(FUNCTION, function.span())))
            }
        };
        self.export("default", export);
    }

    fn declaration(&mut self, declaration: &Declaration<'_>) {
        match declaration {
            Declaration::VariableDeclaration(variables) => self.variables(variables),
            Declaration::ClassDeclaration(class) => {
                self.class(class);
            }
            Declaration::TSInterfaceDeclaration(interface) => {
                self.interface(interface);
            }
            Declaration::TSEnumDeclaration(declared) => self.enumeration(declared),
            Declaration::TSTypeAliasDeclaration(alias) => {
                let aliased = self.lowering.ts_type(&alias.type_annotation);
                self.bind(&alias.id.name, Binding::Type(aliased));
            }
            Declaration::TSImportEqualsDeclaration(import) => {
                if let TSModuleReference::ExternalModuleReference(required) =
                    &import.module_reference
                {
                    let module = self.import_of(&required.expression, None);
                    self.bind(&import.id.name, Binding::Import(module));
                }
            }
            Declaration::FunctionDeclaration(function) => {
                if let Some(id) = &function.id {
                    self.bind_constant(&id.name, FUNCTION, id.span);
                }
            }
            _ => {}
        }
    }

    fn variables(&mut self, variables: &VariableDeclaration<'_>) {
        for declarator in &variables.declarations {
            let value = match &declarator.init {
                Some(init) if variables.kind.is_const() => self.lowering.expression(init),
                _ => self.lowering.expr(VARIABLE, declarator.span),
            };
            self.pattern(&declarator.id, value);
        }
    }

    fn pattern(&mut self, pattern: &BindingPattern<'_>, value: Expr) {
        if let BindingPattern::BindingIdentifier(id) = pattern {
            return self.bind(&id.name, Binding::Constant(value));
        }
        for id in pattern.get_binding_identifiers() {
            self.bind_constant(&id.name, ExprKind::Other("a destructured value"), id.span);
        }
        // `const { a, b: c } = object` binds `object.a` and `object.b`, which can be evaluated.
        let BindingPattern::ObjectPattern(object) = pattern else { return };
        for property in &object.properties {
            if let BindingPattern::BindingIdentifier(id) = &property.value {
                let key = self.lowering.key(&property.key);
                let member = ExprKind::Member { object: value.clone(), key };
                self.bind_constant(&id.name, member, property.span);
            }
        }
    }

    /// Binds a class, and returns its name.
    fn class(&mut self, class: &ast::Class<'_>) -> String {
        let class = self.lowering.class(class);
        self.module.classes.push(class.clone());
        self.bind(&class.name, Binding::Class(class.clone()));
        class.name.clone()
    }

    /// Binds an interface, and returns its name.
    fn interface(&mut self, interface: &TSInterfaceDeclaration<'_>) -> String {
        let bases = interface.extends.iter();
        let extends = bases.map(|base| self.lowering.reference(&base.type_name, None)).collect();
        let object = self.lowering.object_type(&interface.body.body, extends, interface.id.span);
        self.bind(&interface.id.name, Binding::Type(object));
        interface.id.name.to_string()
    }

    /// Binds an enum as an object of its members. Only members with an initialiser have a known
    /// value.
    fn enumeration(&mut self, declared: &TSEnumDeclaration<'_>) {
        let pair = |member: &ast::TSEnumMember<'_>| Item::Pair {
            key: self.lowering.string(&member.id.static_name(), member.span),
            value: match &member.initializer {
                Some(value) => self.lowering.expression(value),
                None => self.lowering.expr(NUMBERED_MEMBER, member.span),
            },
        };
        let object = ExprKind::Enum(declared.body.members.iter().map(pair).collect());
        self.bind_constant(&declared.id.name, object, declared.span);
    }
}

impl<'a> Visit<'a> for TopLevel<'_> {
    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        if call.callee_name().is_some_and(|name| self.sought_calls.contains(&name)) {
            let kind = self.lowering.call(call);
            self.module.sought_calls.push(self.lowering.expr(kind, call.span));
        } else {
            walk::walk_call_expression(self, call);
        }
    }
}
