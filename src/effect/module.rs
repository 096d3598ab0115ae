//! Loads one rule file into a calculus. Every error points to its line.

use super::compile::Compiler;
use super::notation::{self, Right};
use super::rule::{Holds, Table};
use super::{Action, Calculus, Module, ModuleFile, Operation, Rule, coverage, typecheck};
use crate::base::yaml::{Document, Fields, Node};
use crate::base::{Diagnostic, Error, Fault, Parse, did_you_mean};
use crate::syntax::{Lowering, Parser, Scope, TypeKind, is_plain_name};
use crate::term::{self, Head, MAX_ARITY, Notation, Sort, Term};
use crate::types::{Class, Form, Inference, Ty, TypeConstructor, TypeVariables};

/// The outcomes of the engine itself, which a module may not declare again.
const ENGINE_KINDS: [&str; 6] = ["done", "err", "diverge", "deadlock", "trap", "wrong"];

pub(super) struct Loader<'a> {
    calculus: &'a mut Calculus,
    document: &'a Document,
    fields: &'a Fields<'a>,
    module: Module,
    /// What this module's rules may mention.
    scope: Scope,
    tables: Vec<(u32, Ty)>,
}

impl<'a> Loader<'a> {
    pub fn new(
        calculus: &'a mut Calculus,
        file: &'a ModuleFile,
        fields: &'a Fields<'a>,
        required: &[usize],
    ) -> Result<Loader<'a>, Error> {
        let document = &*file.document;
        let name = document.text(fields.require("name")?, "`name`")?.to_owned();
        if let Some(other) = calculus.modules.iter().find(|other| other.name == name) {
            let message =
                format!("a module called `{name}` is already in use, from {}", other.file.document.source.name);
            return Err(document.error(fields.require("name")?, message));
        }
        let summary = fields.parsed("summary", |text| Ok(text.to_owned()))?.unwrap_or_default();
        let (mut scope, mut tables) = (calculus.prelude.clone(), Vec::new());
        scope.infix.clone_from(&calculus.scope.infix);
        for other in required.iter().map(|&index| &calculus.modules[index]) {
            scope.constants.extend(other.constants.iter().cloned());
            tables.extend(&other.tables);
        }
        let (operations, answers, written_tables, constants, own_tables) = Default::default();
        let first = calculus.rulebook.rules.len();
        let module = Module {
            name,
            summary,
            file: file.clone(),
            operations,
            answers,
            written_tables,
            rules: first..first,
            recursion: None,
            constants,
            tables: own_tables,
        };
        Ok(Loader { calculus, document, fields, module, scope, tables })
    }

    pub fn load(mut self) -> Result<Module, Error> {
        self.name_types()?;
        self.data()?;
        self.operations("operations", false)?;
        self.operations("internal", true)?;
        self.check_mentions()?;
        self.definitions()?;
        self.tables()?;
        self.registers()?;
        for node in self.fields.list("answers")? {
            let answer = self.plain_name(node)?;
            if ENGINE_KINDS.contains(&answer) {
                let help = (answer == "err").then(|| "a rule may end in `answer err` without declaring it".to_owned());
                return Err(self
                    .document
                    .error(node, format!("`{answer}` is an outcome of the engine itself"))
                    .help(help));
            }
            self.module.answers.push(answer.to_owned());
        }
        let entries = self.document.entries(self.fields.require("rules")?, "`rules`")?;
        for (name, node) in entries {
            let text = self.document.text(node, "a rule")?;
            let rule =
                self.rule(name.text().unwrap_or_default(), text).map_err(|error| self.document.within(node, error))?;
            self.calculus.rulebook.rules.push(rule);
        }
        self.module.rules.end = self.calculus.rulebook.rules.len();
        let operations = self.fields.entries("operations")?.iter().chain(self.fields.entries("internal")?);
        let operations: Vec<&Node> = operations.map(|(key, _)| key).collect();
        coverage::check(self.calculus, &self.module, self.document, &operations, entries)?;
        self.module.recursion = self.fields.get("recursion").map(|node| self.recursion(node, entries)).transpose()?;
        Ok(self.module)
    }

    /// The operation that the key `recursion` names. `rules` are the module's, as they are written.
    fn recursion(&mut self, node: &Node, rules: &[(Node, Node)]) -> Result<Term, Error> {
        let name = self.document.text(node, "an operation")?;
        let Some(operation) = self.module.operations.iter().find(|operation| operation.name == name) else {
            let help = did_you_mean(name, self.module.operations.iter().map(|operation| operation.name.as_str()));
            return Err(self.document.error(node, format!("`{name}` is not an operation of this module")).help(help));
        };
        let types = &mut self.calculus.signature.types;
        let (expected, found) = (types.recursion_operator(), types.instantiate(operation.scheme));
        if types.unify(expected, found).is_err() || types.variables(expected).is_empty() {
            let message =
                format!("`Mfix` has the type `(M a -> M a) -> M a`, but `{name}` has `{}`", operation.written);
            return Err(self.document.error(node, message));
        }
        let arena = &self.calculus.arena;
        let uses_mfix = |rule: &Rule| {
            arena.parts(rule.templates()).into_iter().any(|part| matches!(arena.node(part), term::Node::Mfix { .. }))
        };
        match self.calculus.rulebook.rules[self.module.rules.clone()].iter().position(uses_mfix) {
            Some(rule) => {
                Err(self.document.error(&rules[rule].1, "the rules that give `Mfix` its meaning cannot use it"))
            }
            None => Ok(operation.term),
        }
    }

    /// Parses the whole text of `node`.
    fn parse<T>(
        &self,
        node: &Node,
        what: &str,
        parse: impl FnOnce(&mut Parser) -> Result<T, Diagnostic>,
    ) -> Result<T, Error> {
        let parsed =
            Parser::new(self.document.text(node, what)?, &self.scope.infix).and_then(|parser| parser.whole(parse));
        parsed.map_err(|error| self.document.within(node, error))
    }

    fn read_type(&mut self, node: &Node, mut variables: TypeVariables) -> Result<Ty, Error> {
        let written = self.parse(node, "a type", Parser::type_expression)?;
        self.calculus.signature.read(&written, &mut variables).map_err(|error| self.document.within(node, error))
    }

    fn plain_name(&self, node: &'a Node) -> Result<&'a str, Error> {
        let name = self.document.text(node, "a name")?;
        let complaint = || {
            self.document.error(
                node,
                format!("`{name}` cannot be a name: it must be one word, start in lower case, and not be a keyword"),
            )
        };
        if is_plain_name(name) { Ok(name) } else { Err(complaint()) }
    }

    /// Refuses a name that is taken, and says by what.
    fn claim(&self, node: &Node, name: &str, is_taken: bool) -> Result<(), Error> {
        let declares = |module: &&Module| {
            let mut names =
                ["types", "data", "tables", "registers"].into_iter().flat_map(|key| module.file.names_under(key));
            module.constants.iter().any(|(other, _)| other == name)
                || names.any(|other| other.split(' ').next() == Some(name))
        };
        match self.calculus.modules.iter().find(declares) {
            _ if !is_taken => Ok(()),
            Some(other) => {
                Err(self.document.error(node, format!("`{name}` clashes with a name in the module `{}`", other.name)))
            }
            None => Err(self.document.error(node, format!("`{name}` is already defined"))),
        }
    }

    fn claim_type(&self, node: &Node, name: &str) -> Result<(), Error> {
        self.claim(
            node,
            name,
            self.calculus.signature.type_constructors.contains_key(name) || matches!(name, "Context" | "Segment"),
        )
    }

    fn export(&mut self, name: &str, term: Term, to_programs: bool) {
        self.scope.constants.insert(name.to_owned(), term);
        self.module.constants.push((name.to_owned(), term));
        if to_programs {
            self.calculus.scope.constants.insert(name.to_owned(), term);
        }
    }

    fn name_types(&mut self) -> Result<(), Error> {
        for (key, noun) in self.fields.entries("types")? {
            let written = self.parse(key, "a type", Parser::type_expression)?;
            let (name, arity) = match &written.kind {
                TypeKind::Named(name, parameters)
                    if parameters.iter().all(|part| matches!(part.kind, TypeKind::Var(_))) =>
                {
                    (name, parameters.len())
                }
                _ => return Err(self.document.error(key, "a type of names is declared like `R a: ref`")),
            };
            self.claim_type(key, name)?;
            let noun = self.document.text(noun, "the word that shows a name of this type")?.to_owned();
            let sorts = &mut self.calculus.arena.constants.sorts;
            sorts.push(Sort { noun, prefix: String::new() });
            let tycon =
                self.calculus.signature.types.declare(name, arity, Class::Equality, Some(sorts.len() as u32 - 1));
            self.calculus.signature.type_constructors.insert(name.clone(), tycon);
        }
        Ok(())
    }

    fn data(&mut self) -> Result<(), Error> {
        for node in self.fields.list("data")? {
            let data = [self.parse(node, "a data declaration", Parser::data)?];
            self.claim_type(node, &data[0].name.text)?;
            for (name, _) in &data[0].constructors {
                self.claim(node, &name.text, self.calculus.signature.values.contains_key(&name.text))?;
            }
            let declared = self
                .scope
                .declare_data(&mut self.calculus.arena, &data)
                .and_then(|()| self.calculus.signature.declare_data(&data));
            declared.map_err(|error| self.document.within(node, error))?;
            for (name, _) in &data[0].constructors {
                self.export(&name.text, self.scope.constants[&name.text], true);
            }
        }
        Ok(())
    }

    fn operations(&mut self, key: &str, is_internal: bool) -> Result<(), Error> {
        for (key, node) in self.fields.entries(key)? {
            let name = self.plain_name(key)?;
            self.claim(key, name, self.calculus.signature.values.contains_key(name))?;
            let scheme = self.read_type(node, TypeVariables::quantified())?;
            let types = &self.calculus.signature.types;
            let (parameters, result) = types.uncurried(scheme);
            if !matches!(types.form(result), Form::Applied(TypeConstructor::COMPUTATION, _))
                || parameters.len() > MAX_ARITY
            {
                return Err(self
                    .document
                    .error(node, "an operation makes a computation, so its type must end in `M ...`"));
            }

            let sorts = parameters.iter().rev().map(|&ty| types.sort(ty)).collect();
            let head = Head {
                name: name.to_owned(),
                arity: parameters.len() as u8,
                notation: self.notation(name, &parameters)?,
                family: u32::MAX,
            };
            if head.notation == Notation::Infix {
                self.scope.infix.push(name.to_owned());
                self.calculus.scope.infix.extend((!is_internal).then(|| name.to_owned()));
            }
            let term = self.calculus.arena.declare_operation(head);
            let dispatch = &mut self.calculus.rulebook.dispatch;
            dispatch.resize_with(self.calculus.arena.constants.heads.len(), Default::default);
            dispatch[self.calculus.arena.call(term).head as usize].sorts = sorts;
            self.calculus.signature.values.insert(name.to_owned(), scheme);
            self.export(name, term, !is_internal);
            let weight = self.fields.entries("weights")?.iter().find(|(key, _)| key.text() == Some(name));
            let parse = |text: &str| {
                text.parse()
                    .ok()
                    .filter(|&weight: &u32| weight <= 10_000)
                    .ok_or("a weight is a whole number from 0 to 10000".to_owned())
            };
            let weight = weight.map(|(_, node)| self.document.parsed(node, "a weight", parse)).transpose()?;
            let written = node.text().unwrap_or_default().trim().to_owned();
            self.module.operations.push(Operation {
                name: name.to_owned(),
                term,
                scheme,
                written,
                is_internal,
                weight,
            });
        }
        Ok(())
    }

    fn notation(&self, name: &str, parameters: &[Ty]) -> Result<Notation, Error> {
        let listed = |key: &str| Ok::<_, Error>(self.fields.list(key)?.iter().find(|node| node.text() == Some(name)));
        let is_function =
            |ty: Ty| matches!(self.calculus.signature.types.form(ty), Form::Applied(TypeConstructor::FUNCTION, _));
        match (listed("infix")?, listed("binders")?, parameters) {
            (None, None, _) => Ok(Notation::Prefix),
            (Some(_), None, [_, _]) => Ok(Notation::Infix),
            (None, Some(_), &[function]) if is_function(function) => Ok(Notation::Binder),
            (_, Some(node), _) => Err(self.document.error(node, "a binder takes one argument, which is a function")),
            (Some(node), ..) => Err(self.document.error(node, "an infix operation takes two arguments")),
        }
    }

    /// The operations named under other keys must be this module's.
    fn check_mentions(&self) -> Result<(), Error> {
        let weighted = self.fields.entries("weights")?.iter().map(|(key, _)| key);
        for node in self.fields.list("infix")?.iter().chain(self.fields.list("binders")?).chain(weighted) {
            let name = self.document.text(node, "an operation")?;
            let own = || self.module.operations.iter().map(|operation| operation.name.as_str());
            if own().all(|other| other != name) {
                return Err(self
                    .document
                    .error(node, format!("`{name}` is not an operation of this module"))
                    .help(did_you_mean(name, own())));
            }
        }
        Ok(())
    }

    /// Functions for the rules to use.
    fn definitions(&mut self) -> Result<(), Error> {
        let Some(node) = self.fields.get("definitions") else { return Ok(()) };
        let program = self.parse(node, "`definitions`", Parser::program)?;
        if program.term.is_some() || !program.data.is_empty() {
            return Err(self.document.error(node, "`definitions` holds only lines like `def f x = ...`"));
        }
        for name in program.definitions.iter().map(|definition| &definition.name.text) {
            self.claim(node, name, self.calculus.signature.values.contains_key(name))?;
        }
        let lowered = self.scope.define(&mut self.calculus.arena, &program.definitions);
        let typed = lowered.and_then(|()| Inference::new(&mut self.calculus.signature).define(&program.definitions));
        typed.map_err(|error| self.document.within(node, error))?;
        for name in program.definitions.iter().map(|definition| &definition.name.text) {
            self.export(name, self.scope.constants[name], false);
        }
        Ok(())
    }

    fn add_table(
        &mut self,
        key: &'a Node,
        written: &Node,
        ty: Ty,
        holds: Holds,
        initial: Option<Term>,
    ) -> Result<(), Error> {
        let name = self.plain_name(key)?;
        self.claim(
            key,
            name,
            self.scope.constants.contains_key(name)
                || self.calculus.rulebook.tables.iter().any(|table| table.name == name),
        )?;
        let entry = (self.calculus.rulebook.tables.len() as u32, ty);
        self.calculus.rulebook.tables.push(Table { name: name.to_owned(), holds, initial });
        self.tables.push(entry);
        self.module.tables.push(entry);
        self.module.written_tables.push((name.to_owned(), written.text().unwrap_or_default().trim().to_owned()));
        Ok(())
    }

    fn tables(&mut self) -> Result<(), Error> {
        for (key, node) in self.fields.entries("tables")? {
            let written = self.parse(node, "a type", Parser::type_expression)?;
            let shape = "a table's type is `Key -> Value`, where `Key` is declared under `types`";
            let TypeKind::Function(key_type, value) = &written.kind else {
                return Err(self.document.error(node, shape));
            };
            let (holds, parts) = match &value.kind {
                TypeKind::Named(name, parts) if name == "Context" && parts.len() == 1 => {
                    (Holds::Context, parts.as_slice())
                }
                TypeKind::Named(name, parts) if name == "Segment" && parts.len() == 2 => {
                    (Holds::Segment, parts.as_slice())
                }
                _ => (Holds::Term, std::slice::from_ref(&**value)),
            };
            let (signature, mut variables) = (&mut self.calculus.signature, TypeVariables::quantified());
            let key_type =
                signature.read(key_type, &mut variables).map_err(|error| self.document.within(node, error))?;
            if signature.types.sort(key_type).is_none() {
                return Err(self.document.error(node, shape));
            }
            // Otherwise an entry could be written at one type and read at another.
            variables.close();
            let help = "the type of the key must determine the type of the value".to_owned();
            let parts = parts.iter().map(|part| signature.read(part, &mut variables)).collect::<Result<Vec<Ty>, _>>();
            let parts = parts.map_err(|error| {
                self.document.within(node, Diagnostic { help: error.help.clone().or(Some(help)), ..error })
            })?;
            let value =
                if holds == Holds::Term { parts[0] } else { signature.types.apply(TypeConstructor::TUPLE, &parts) };
            let ty = signature.types.function(key_type, value);
            self.add_table(key, node, ty, holds, None)?;
        }
        Ok(())
    }

    fn registers(&mut self) -> Result<(), Error> {
        for (key, node) in self.fields.entries("registers")? {
            let fields = self.document.fields(node, "a register", &["type", "initial"])?;
            let mut variables = TypeVariables::quantified();
            variables.close();
            let (ty, node) = (self.read_type(fields.require("type")?, variables)?, fields.require("initial")?);
            let initial = self.parse(node, "the initial value", Parser::term)?;
            let lowered = Lowering::new(&mut self.calculus.arena, &self.scope).term(&initial);
            let checked = lowered
                .and_then(|term| Inference::new(&mut self.calculus.signature).check(&initial, ty).map(|()| term));
            self.add_table(
                key,
                fields.require("type")?,
                ty,
                Holds::Term,
                Some(checked.map_err(|error| self.document.within(node, error))?),
            )?;
        }
        Ok(())
    }

    fn rule(&mut self, name: &str, text: &str) -> Result<Rule, Diagnostic> {
        let written = notation::parse(text, &self.scope.infix)?;
        let table = |number: u32| self.calculus.rulebook.tables[number as usize].clone();
        let numbered: Vec<(u32, Table)> = self.tables.iter().map(|&(number, _)| (number, table(number))).collect();
        let typed: Vec<(Table, Ty)> = self.tables.iter().map(|&(number, ty)| (table(number), ty)).collect();
        if let Right::Answer(answer) = &written.right
            && !self.module.answers.contains(&answer.text)
            && answer.text != "err"
        {
            let help = format!("declare it with `answers: [{}]`", answer.text);
            return Err(Fault::Rule.at(answer.span, format!("unknown answer `{}`", answer.text)).help(help));
        }
        let mut rule = Compiler::new(&mut self.calculus.arena, &self.scope, &numbered).rule(name, text, &written)?;
        let sorts = typecheck::check(&mut self.calculus.signature, &typed, &written)?;
        let names = written
            .clauses
            .iter()
            .filter_map(|clause| if let notation::Clause::Fresh(name) = clause { Some(name) } else { None });
        let slots = rule
            .actions
            .iter_mut()
            .filter_map(|action| if let Action::Fresh { sort, .. } = action { Some(sort) } else { None });
        for ((slot, sort), name) in slots.zip(sorts).zip(names) {
            *slot = sort;
            let prefix = &mut self.calculus.arena.constants.sorts[sort as usize].prefix;
            if prefix.is_empty() {
                prefix.clone_from(&name.text);
            }
        }
        Ok(rule)
    }
}
