//! The front end of the metalanguage, which is the core language's own syntax.

use super::{Checking, Core, Elaborated};
use crate::base::{Diagnostic, Fault, Parse, Span, did_you_mean};
use crate::effect::Calculus;
use crate::syntax::{Expr, Kind, Lowering, Parser};
use crate::types::{Inference, TypeNames};

pub(crate) fn elaborate(
    text: &str,
    mut calculus: Calculus,
    checking: Checking,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Elaborated, Diagnostic> {
    let mut program = Parser::new(text, &calculus.scope.infix)?.whole(Parser::program)?;
    warnings.append(&mut program.warnings);
    let typed = checking != Checking::Untyped;
    calculus.declare(&program, typed)?;
    let names = || program.definitions.iter().map(|definition| &definition.name);
    let main = match (program.term.take(), names().find(|name| name.text == "main")) {
        (Some(term), _) => term,
        (None, Some(name)) => Expr { kind: Kind::Var(name.text.clone()), span: name.span },
        (None, None) => {
            let near = names().find(|name| did_you_mean(&name.text, ["main"]).is_some());
            let span = near.or(names().next_back()).map_or(Span::default(), |name| name.span);
            let help = "a program is one term, or declarations that include `def main = ...`".to_owned();
            return Err(Fault::Syntax.at(span, "there is no `def main`").help(help));
        }
    };
    let term = Lowering::new(&mut calculus.arena, &calculus.scope).term(&main)?;
    let (mut ty, mut definitions) = (None, Vec::new());
    if typed {
        let mut inference = Inference::new(&mut calculus.signature);
        let found = inference.infer(&main)?;
        if checking == Checking::Runnable {
            let value = inference.types().fresh();
            let computation = inference.types().computation(value);
            let explain = |error: Diagnostic| Diagnostic {
                message: format!("a program must be a computation: {}", error.message),
                ..error
            };
            inference.require(main.span, computation, found).map_err(explain)?;
        }
        let show = |ty| TypeNames::new(&calculus.signature.types).show_scheme(ty);
        ty = Some(show(found));
        definitions = names().map(|name| (name.text.clone(), show(calculus.signature.values[&name.text]))).collect();
    }
    Ok(Elaborated { core: Core::new(calculus, term).into(), ty, definitions })
}
