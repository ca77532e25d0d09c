//! Parses a program, and resolves its names.

use super::patterns::{Budget, Pattern, Row, flatten};
use super::syntax::{Expr, Text, Variable};
use super::tokens::{Token, tokens};
use std::collections::HashMap;
use std::rc::Rc;

/// Every stage recurses over the program, so its depth is limited.
const DEPTH: usize = 5_000;

type Result<T> = std::result::Result<T, String>;

struct Parser<'a> {
    /// The last is the end of the program, and is never passed.
    tokens: Vec<Token<'a>>,
    position: usize,
    scope: Vec<(&'a str, Variable)>,
    /// How many arguments each constructor had when it was first seen.
    arities: HashMap<&'a str, usize>,
    depth: usize,
    budget: Budget,
}

pub fn program(source: &str) -> Result<Expr> {
    let (scope, arities, budget) = Default::default();
    let mut parser = Parser { tokens: tokens(source), position: 0, scope, arities, depth: 0, budget };
    let program = parser.expr()?;
    if parser.peek().text.is_empty() { Ok(program) } else { Err(parser.peek().unexpected("the end")) }
}

impl<'a> Parser<'a> {
    fn expr(&mut self) -> Result<Expr> {
        let (scope, depth, first) = (self.scope.len(), self.depth, self.peek());
        self.deepen()?;
        let expr = match first.text {
            "fn" | "fix" => {
                self.next();
                let name = self.variable()?;
                self.expect(".")?;
                let function = Expr::Function(self.bind(name), self.expr()?.into());
                if first.text == "fix" { Expr::Fix(function.into()) } else { function }
            }
            "let" | "letrec" => self.definition()?,
            _ => self.application()?,
        };
        self.scope.truncate(scope);
        self.depth = depth;
        Ok(expr)
    }

    fn definition(&mut self) -> Result<Expr> {
        let (is_recursive, name) = (self.next().text == "letrec", self.variable()?);
        self.expect("=")?;
        let value = if is_recursive {
            Expr::Fix(Expr::Function(self.bind(name), self.expr()?.into()).into())
        } else {
            self.expr()?
        };
        self.expect("in")?;
        Ok(Expr::Let(self.bind(name), value.into(), self.expr()?.into()))
    }

    fn application(&mut self) -> Result<Expr> {
        let (first, function, mut arguments) = (self.peek(), self.atom()?, Vec::new());
        while self.peek().starts_atom() {
            if first.is_constructor() {
                let message = format!("`{0}` is no function; write its arguments as `{0}(…)`", first.text);
                return Err(self.peek().error(message));
            }
            arguments.push(self.atom()?);
        }
        Ok(if arguments.is_empty() { function } else { Expr::Apply(function.into(), arguments) })
    }

    fn atom(&mut self) -> Result<Expr> {
        match self.next() {
            token if token.text == "(" => self.expr().and_then(|expr| self.expect(")").map(|()| expr)),
            token if token.text == "case" => self.case(token),
            token if token.is_constructor() => {
                self.constructor(token, Self::expr).map(|(name, arguments)| Expr::Construct(name, arguments))
            }
            token if token.is_variable() && token.text != "_" => {
                let binder = self.scope.iter().rfind(|(name, _)| *name == token.text);
                let unbound = || token.error(format_args!("`{}` is not bound", token.text));
                binder.map(|(_, variable)| Expr::Variable(*variable)).ok_or_else(unbound)
            }
            token => Err(token.unexpected("a term")),
        }
    }

    fn case(&mut self, keyword: Token) -> Result<Expr> {
        let subject = self.expr()?;
        self.expect("of")?;
        let rows = self.list(|parser| {
            let scope = parser.scope.len();
            let pattern = parser.pattern(scope)?;
            parser.expect("->")?;
            let (body, size) = parser.measured(Self::expr)?;
            parser.scope.truncate(scope);
            Ok(Row { pattern, body: Rc::new(body), size })
        })?;
        flatten(subject, &rows, keyword.place, &mut self.budget)
    }

    /// Binds the pattern's variables, which are those of the scope from `start` on.
    fn pattern(&mut self, start: usize) -> Result<Pattern> {
        let token = self.next();
        if token.is_constructor() {
            // Each may become a `case` around the rest.
            self.deepen()?;
            let (name, fields) = self.constructor(token, |parser| parser.pattern(start))?;
            Ok(Pattern::Constructor(name, fields))
        } else if !token.is_variable() {
            Err(token.unexpected("a pattern"))
        } else if token.text != "_" && self.scope[start..].iter().any(|(name, _)| *name == token.text) {
            Err(token.error(format_args!("`{}` is in this pattern twice", token.text)))
        } else {
            self.deepen()?;
            Ok(Pattern::Variable(self.bind(token.text)))
        }
    }

    fn constructor<T>(
        &mut self,
        name: Token<'a>,
        item: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<(Text, Vec<T>)> {
        let items = if name.opens { self.list(item)? } else { Vec::new() };
        let (here, before) = (items.len(), *self.arities.entry(name.text).or_insert(items.len()));
        if here != before {
            let (text, s) = (name.text, if here == 1 { "" } else { "s" });
            return Err(
                name.error(format_args!("`{text}` has {here} argument{s} here, and {before} elsewhere"))
            );
        }
        Ok((name.text.into(), items))
    }

    /// `(a, b, …)`, with at least one item.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.expect("(")?;
        let mut items = vec![item(self)?];
        loop {
            match self.next() {
                token if token.text == "," => items.push(item(self)?),
                token if token.text == ")" => return Ok(items),
                token => return Err(token.unexpected("`,` or `)`")),
            }
        }
    }

    /// Gives the size of what it parses, and leaves that to be paid for wherever it is used.
    fn measured(&mut self, parse: fn(&mut Self) -> Result<Expr>) -> Result<(Expr, usize)> {
        let before = self.budget.size;
        let expr = parse(self)?;
        Ok((expr, std::mem::replace(&mut self.budget.size, before) - before))
    }

    fn variable(&mut self) -> Result<&'a str> {
        let token = self.next();
        if token.is_variable() { Ok(token.text) } else { Err(token.unexpected("a variable")) }
    }

    fn bind(&mut self, name: &'a str) -> Variable {
        let variable = self.budget.variable();
        self.scope.push((name, variable));
        variable
    }

    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        let too_deep = || self.peek().error(format_args!("the program is more than {DEPTH} levels deep"));
        if self.depth > DEPTH { Err(too_deep()) } else { Ok(()) }
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        let token = self.next();
        if token.text == text { Ok(()) } else { Err(token.unexpected(&format!("`{text}`"))) }
    }

    fn peek(&self) -> Token<'a> {
        self.tokens[self.position]
    }

    fn next(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += usize::from(!token.text.is_empty());
        self.budget.size += 1;
        token
    }
}
