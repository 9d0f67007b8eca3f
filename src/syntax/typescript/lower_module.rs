//! A file's top level, lowered to the names that it binds and exports.

use oxc_ast::ast::{
    self, BindingPattern, CallExpression, Declaration, ExportDefaultDeclarationKind, Expression,
    ImportDeclaration, ImportDeclarationSpecifier, Statement, StringLiteral, TSEnumDeclaration,
    TSInterfaceDeclaration, TSModuleReference, VariableDeclaration,
};
use oxc_ast_visit::{Visit, walk};
use oxc_span::GetSpan;

use super::lower::Lowering;
use super::tree::{Binding, Export, Expr, ExprKind, Import, Item, Module};

impl Lowering<'_> {
    pub(super) fn module(self, program: &ast::Program<'_>, sought_calls: &[&str]) -> Module {
        let mut top = TopLevel {
            lowering: self,
            module: Module::default(),
            sought_calls,
            is_exporting: false,
        };
        program.body.iter().for_each(|statement| top.statement(statement));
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
                    self.export(
                        &specifier.exported.name(),
                        Export::Local(specifier.local.name().to_string()),
                    );
                }
            }
            Statement::ExportFromDeclaration(export) => {
                for specifier in &export.specifiers {
                    let import = self.import_of(&export.source, Some(&specifier.local.name()));
                    self.export(
                        &specifier.exported.name(),
                        Export::Direct(Binding::Import(import)),
                    );
                }
            }
            Statement::ExportAllDeclaration(export) => {
                match (&export.exported, self.import_of(&export.source, None)) {
                    (Some(name), import) => {
                        self.export(&name.name(), Export::Direct(Binding::Import(import)))
                    }
                    (None, import) => self.module.star_exports.push(import),
                }
            }
            other => other
                .as_declaration()
                .into_iter()
                .for_each(|declaration| self.declaration(declaration)),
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
            let imported = match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(named) => {
                    self.import_of(&import.source, Some(&named.imported.name()))
                }
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => {
                    self.import_of(&import.source, Some("default"))
                }
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => {
                    self.import_of(&import.source, None)
                }
            };
            self.bind(&specifier.local().name, Binding::Import(imported));
        }
    }

    fn export(&mut self, name: &str, export: Export) {
        self.module.exports.insert(name.to_owned(), export);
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
            (function, None) => Export::Direct(Binding::Constant(
                self.lowering.expr(ExprKind::Other("a function"), function.span()),
            )),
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
                    self.bind(
                        &import.id.name,
                        Binding::Import(self.import_of(&required.expression, None)),
                    );
                }
            }
            Declaration::FunctionDeclaration(function) => {
                if let Some(id) = &function.id {
                    self.bind(
                        &id.name,
                        Binding::Constant(
                            self.lowering.expr(ExprKind::Other("a function"), id.span),
                        ),
                    );
                }
            }
            _ => {}
        }
    }

    fn variables(&mut self, variables: &VariableDeclaration<'_>) {
        for declarator in &variables.declarations {
            let value = match &declarator.init {
                Some(init) if variables.kind.is_const() => self.lowering.expression(init),
                _ => self
                    .lowering
                    .expr(ExprKind::Other("a variable that is not `const`"), declarator.span),
            };
            self.pattern(&declarator.id, value);
        }
    }

    fn pattern(&mut self, pattern: &BindingPattern<'_>, value: Expr) {
        if let BindingPattern::BindingIdentifier(id) = pattern {
            return self.bind(&id.name, Binding::Constant(value));
        }
        for id in pattern.get_binding_identifiers() {
            self.bind(
                &id.name,
                Binding::Constant(
                    self.lowering.expr(ExprKind::Other("a destructured value"), id.span),
                ),
            );
        }
        // `const { a, b: c } = object` is as plain as `object.a`.
        if let BindingPattern::ObjectPattern(object) = pattern {
            for property in
                object.properties.iter().filter(|property| property.value.is_binding_identifier())
            {
                let member = ExprKind::Member {
                    object: value.clone(),
                    key: self.lowering.key(&property.key),
                };
                self.pattern(&property.value, self.lowering.expr(member, property.span));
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
        let extends = interface
            .extends
            .iter()
            .map(|base| self.lowering.reference(&base.type_name, None))
            .collect();
        let object = self.lowering.object_type(&interface.body.body, extends, interface.id.span);
        self.bind(&interface.id.name, Binding::Type(object));
        interface.id.name.to_string()
    }

    /// An enum is an object of its members. Only those with a value of their own are known.
    fn enumeration(&mut self, declared: &TSEnumDeclaration<'_>) {
        let pair = |member: &ast::TSEnumMember<'_>| Item::Pair {
            key: self.lowering.string(&member.id.static_name(), member.span),
            value: match &member.initializer {
                Some(value) => self.lowering.expression(value),
                None => {
                    self.lowering.expr(ExprKind::Other("a numbered member of an enum"), member.span)
                }
            },
        };
        let object = ExprKind::Object(declared.body.members.iter().map(pair).collect());
        self.bind(&declared.id.name, Binding::Constant(self.lowering.expr(object, declared.span)));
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
