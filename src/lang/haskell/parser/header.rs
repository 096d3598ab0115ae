//! A module's name, its exports and its imports.

use super::layout::Parser;
use crate::base::{Ident, Parsed};
use crate::lang::haskell::ast::{Import, Listed, Module, is_constructor};
use crate::lang::haskell::lexer::Token;

impl Parser {
    pub fn header(&mut self, module: &mut Module) -> Parsed<()> {
        if self.eat("module") {
            (module.name, module.exports) = (Some(self.module_name()?.text), self.list()?);
            self.expect("where")?;
        }
        Ok(())
    }

    fn module_name(&mut self) -> Parsed<Ident> {
        self.word(true).ok_or_else(|| self.unexpected("the name of a module"))
    }

    /// What follows `import`.
    pub fn import(&mut self) -> Parsed<Import> {
        let _is_safe = self.eat("safe");
        let is_qualified = self.eat("qualified");
        let _package = matches!(self.peek(), Token::String(_)).then(|| self.at += 1);
        let module = self.module_name()?;
        let is_qualified = is_qualified | self.eat("qualified");
        let alias = if self.eat("as") { self.module_name()?.text } else { module.text.clone() };
        Ok(Import { module, alias, is_qualified, is_hiding: self.eat("hiding"), list: self.list()? })
    }

    fn list(&mut self) -> Parsed<Option<Vec<Listed>>> {
        if !self.eat("(") {
            return Ok(None);
        }
        let mut list = Vec::new();
        while !self.eat(")") {
            if !self.eat(",") {
                list.push(self.listed()?);
            }
        }
        Ok(Some(list))
    }

    fn listed(&mut self) -> Parsed<Listed> {
        if self.eat("module") {
            return Ok(Listed::Module(self.module_name()?.text));
        }
        let _namespace = self.eat("type") || (matches!(self.ahead(1), Token::Word(_)) && self.eat("pattern"));
        let name = self.name()?.text;
        if !is_constructor(&name) {
            return Ok(Listed::Value(name));
        }
        let part =
            |parser: &mut Parser| if parser.eat("..") { Ok(None) } else { parser.name().map(|name| Some(name.text)) };
        let parts = if self.eat("(") { self.until(")", part)? } else { Vec::new() };
        Ok(Listed::Type(name, parts.into_iter().collect()))
    }
}
