//! From tokens to statements.

use super::builtin::{Builtin, Special};
use super::lexer::{Spanned, Token};
use super::names::{Names, is_variable};
use super::parser::Parser;
use super::tree::{Binary, Condition, Expr, Head, Side, Statement, Syntax};
use crate::{Error, Result};

/// The tokens, whose places are in `text`, end in [`Token::End`].
pub(crate) fn parse<'a>(
    text: &'a str,
    tokens: Vec<Spanned<'a>>,
    names: Names<'a>,
) -> Result<Syntax<'a>> {
    let mut parser = Parser::new(text, tokens, names);
    loop {
        while matches!(parser.peek().0, Token::Newline | Token::Symbol(';')) {
            parser.next();
        }
        if parser.peek().0 == Token::End && !parser.syntax.statements.is_empty() {
            return Ok(Syntax { series: parser.names.series, ..parser.syntax });
        }
        parser.statement()?;
        match parser.peek() {
            (Token::Newline | Token::Symbol(';') | Token::End, _) => {}
            (Token::Symbol(bracket @ (')' | ']' | '}')), span) => {
                return Err(Error::syntax(format!("this '{bracket}' closes no bracket"), span));
            }
            _ => return Err(parser.unexpected("an operator")),
        }
    }
}

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Result<()> {
        let is_aside = self.peek().0 == Token::Aside && self.next().0 == Token::Aside;
        if self.condition()? {
            return Ok(());
        }
        let (mut head, mut sides) = (self.head(), vec![self.side()?]);
        while self.accept('=') {
            sides.push(self.side()?);
        }
        sides.sort_by_key(|side| side.ending.is_some());
        if sides[0].ending.is_some() {
            let message = "the terms after these are not given: a sum that ends so can only be checked against a formula";
            return Err(Error::syntax(message, &sides[0].span));
        }
        head.take_if(|_| sides[1].ending.is_some());
        self.syntax.statements.push(Statement { head, sides, is_aside });
        Ok(())
    }

    /// Reads `A'(0) = value`, and tells whether it was there.
    fn condition(&mut self) -> Result<bool> {
        use Token::{Name, Number, Symbol};
        let start = self.peek().1.start;
        let order = self.ahead().skip(1).take_while(|&token| *token == Symbol('\'')).count();
        let rest: Vec<_> = self.ahead().skip(1 + order).take(4).collect();
        let (&Name(name), [Symbol('('), Number(point), Symbol(')'), Symbol('=')]) =
            (&self.peek().0, &rest[..])
        else {
            return Ok(false);
        };
        if !point.is_zero() {
            return Ok(false);
        }
        (0..order + 5).for_each(|_| drop(self.next()));
        let exprs = self.syntax.exprs.len()..self.expression()? + 1;
        self.syntax.conditions.push(Condition { name, order, span: start..self.last_end, exprs });
        Ok(true)
    }

    fn head(&self) -> Option<Head<'a>> {
        use Token::{Name, Symbol};
        let (name, parameters) = match self.ahead().take(7).collect::<Vec<_>>()[..] {
            [&Name(name), Symbol('='), ..] => (name, vec![]),
            [&Name(name), Symbol('('), &Name(x), Symbol(')'), Symbol('='), ..] => (name, vec![x]),
            [
                &Name(name),
                Symbol('('),
                &Name(x),
                Symbol(','),
                &Name(y),
                Symbol(')'),
                Symbol('='),
            ] => (name, vec![x, y]),
            _ => return None,
        };
        let are_variables =
            parameters.iter().all(|&name| is_variable(name) && !self.names.is_bound(name));
        (self.names.is_bound(name) && are_variables).then(|| Head {
            name,
            span: self.peek().1.clone(),
            parameters,
        })
    }

    fn side(&mut self) -> Result<Side> {
        let (first, start) = (self.syntax.exprs.len(), self.peek().1.start);
        let last = self.expression()?;
        if self.accept('…') {
            let span = start..self.last_end;
            return Ok(Side { exprs: first..last + 1, ending: Some(0..0), span });
        }
        let (span, exprs) = (start..self.last_end, &self.syntax.exprs);
        if let Expr::Binary(Binary::Add | Binary::Sub, known, rest) = exprs[last].0 {
            let ending = match &exprs[rest].0 {
                Expr::Dots => Some(0..0),
                Expr::Call(Builtin::Special(Special::Order), power) => {
                    Some(known + 1..power[0] + 1)
                }
                _ => None,
            };
            if ending.is_some() {
                return Ok(Side { exprs: first..known + 1, ending, span });
            }
        }
        Ok(Side { exprs: first..last + 1, ending: None, span })
    }
}
