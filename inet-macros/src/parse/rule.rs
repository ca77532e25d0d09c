//! Rules and their bodies.

use super::ast::{Arm, Body, End, Rule, Step, Term};
use super::scan::{find, first_braces, group, has_equation, starts, starts_any, stream, tokens_of};
use super::term::term;
use super::text::text;
use super::{Result, notation, rust};
use crate::diagnostics::{Error, Place};
use proc_macro2::{Delimiter, Group, Span, TokenTree};

/// How many of `tokens` belong to the rule at their start, its `;` included.
pub fn length(tokens: &[TokenTree]) -> usize {
    let end = match find(tokens, &["=>", ";"]) {
        Some(arrow) if starts(&tokens[arrow..], "=>") => {
            let body = &tokens[arrow + 2..];
            arrow + 2 + braced_length(body).or_else(|| find(body, &[";"])).unwrap_or(body.len())
        }
        end => end.unwrap_or(tokens.len()),
    };
    let end = end + usize::from(starts(&tokens[end..], ";"));
    // Equations that follow were meant for this rule, and are reported with it.
    let rest = &tokens[end..];
    match find(rest, &["><", "~", ";"])
        .filter(|&at| starts(&rest[at..], "~") && first_braces(&rest[..at]).is_none())
    {
        Some(_) if end > 0 && find(&tokens[..end], &["=>"]).is_some() => {
            end + find(rest, &[";"]).map_or(rest.len(), |at| at + 1)
        }
        _ => end,
    }
}

pub fn rule(tokens: &[TokenTree]) -> Result<Rule> {
    let tokens = match tokens.split_last() {
        Some((last, rest)) if starts(std::slice::from_ref(last), ";") => rest,
        _ => tokens,
    };
    if let Some(at) = find(tokens, &[";"]) {
        let error = Error::new(tokens[at].span(), "this `;` ends the rule, but an equation follows it");
        return Err(error.help("put `,` between equations, or braces around them all"));
    }
    let arrow = find(tokens, &["=>"]);
    let left_side = &tokens[..arrow.unwrap_or(tokens.len())];
    let Some(pair) = find(left_side, &["><"]) else {
        let error = Error::new(left_side, "expected a rule, or `agent`, `data`, `net`, `fn` or `use`");
        return Err(match find(left_side, &["~"]) {
            Some(_) if arrow.is_none() => {
                error.help("an equation belongs in the body of a rule or of a `net`")
            }
            _ => error.help("a rule is written `A(x) >< B(y) => x ~ y;`"),
        });
    };
    let (near, right) = (tokens[pair].span(), &left_side[pair + 2..]);
    notation::check_guard(&right[..find(right, &["if"]).unwrap_or(right.len())])?;
    if let (None, Some(at)) = (arrow, find(right, &["~", "=", "if"])) {
        return Err(Error::new(right[at].span(), "this rule has no `=>`")
            .help("a rule is written `A(x) >< B(y) => x ~ y;`"));
    }
    let (right, guard) = guarded(right, near)?;
    let sides = [term(&left_side[..pair], near)?, right];
    let body = arrow.map(|arrow| body(&tokens[arrow + 2..], tokens[arrow].span())).transpose()?;
    Ok(Rule { sides, guard, body, text: text(stream(tokens)) })
}

fn guarded(tokens: &[TokenTree], near: Span) -> Result<(Term, Option<syn::Expr>)> {
    match find(tokens, &["if"]) {
        Some(at) => Ok((term(&tokens[..at], near)?, Some(rust(&tokens[at + 1..], tokens[at].span())?))),
        None => Ok((term(tokens, near)?, None)),
    }
}

/// The length of the block, `if`, `match` or loop at the start, unless it only begins an expression.
fn braced_length(tokens: &[TokenTree]) -> Option<usize> {
    let mut end = 0;
    if starts_any(tokens, &["if", "match", "for", "while", "loop", "unsafe", "'"]) {
        loop {
            end += head_length(&tokens[end..])? + 1;
            if !starts(tokens, "if") || !starts(&tokens[end..], "else") {
                break;
            }
        }
    } else {
        group(tokens.first(), Delimiter::Brace)?;
        end = 1;
    }
    (!starts_any(&tokens[end..], &["~", ".", "?", "+", "/", "%", "as"])).then_some(end)
}

/// The position of the braces that follow a condition, which may have braces of its own.
fn head_length(tokens: &[TokenTree]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += first_braces(&tokens[at..])?;
        let rest = &tokens[at + 1..];
        let is_pattern = starts(rest, "in") || (starts(rest, "=") && !starts(rest, "=>"));
        let is_operand = at == 1 && starts_any(tokens, &["if", "match", "while"]);
        let is_inner = at > 1 && starts_any(&tokens[at - 1..], &["unsafe", "!", "&", "|", "="]);
        if !is_pattern && !is_operand && !is_inner {
            return find(&tokens[..at], &[";", "~"]).is_none().then_some(at);
        }
        at += 1;
    }
}

/// What follows `=>`.
fn body(tokens: &[TokenTree], near: Span) -> Result<Body> {
    notation::check_case(tokens)?;
    if tokens.is_empty() {
        return Err(Error::new(near, "expected a body after `=>`").help("an empty body is `{}`"));
    }
    if braced_length(tokens) == Some(tokens.len()) {
        return statements(tokens, tokens.into());
    }
    let mut steps = Vec::new();
    let mut rest = tokens;
    while !rest.is_empty() {
        let end = find(rest, &[","]).unwrap_or(rest.len());
        match equation(&rest[..end])? {
            Some(equation) => steps.push(equation),
            None if end == tokens.len() && is_action(tokens) => return statements(tokens, tokens.into()),
            None => return Err(notation::not_an_equation(&rest[..end.max(1)], rest)),
        }
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    Ok(Body { steps, end: End::Done, place: tokens.into() })
}

/// A macro call or an `Err(…)?`, which may be a body without braces.
fn is_action(tokens: &[TokenTree]) -> bool {
    matches!(syn::parse2(stream(tokens)), Ok(syn::Expr::Macro(_) | syn::Expr::Try(_)))
}

fn equation(tokens: &[TokenTree]) -> Result<Option<Step>> {
    let Some(at) = find(tokens, &["~"]) else { return Ok(None) };
    let near = tokens[at].span();
    Ok(Some(Step::Equation([term(&tokens[..at], near)?, term(&tokens[at + 1..], near)?])))
}

pub fn block(braces: &Group) -> Result<Body> {
    statements(&tokens_of(braces), braces.span().into())
}

fn statements(mut rest: &[TokenTree], place: Place) -> Result<Body> {
    let mut steps = Vec::new();
    loop {
        rest = skip_separators(rest);
        if rest.is_empty() {
            let diverges = matches!(steps.last(), Some(Step::Rust(last)) if stops(last));
            return Ok(Body { steps, end: if diverges { End::Diverges } else { End::Done }, place });
        }
        notation::check_case(rest)?;
        let braced = braced_length(rest);
        let (statement, after) = rest.split_at(braced.unwrap_or_else(|| statement_length(rest)));
        if braced.is_some() {
            let branches = statement.len() == 1 || starts_any(statement, &["if", "match"]);
            match (branches && skip_separators(after).is_empty()).then(|| ending(statement)) {
                Some(Ok(last)) => {
                    steps.extend(last.steps);
                    return Ok(Body { steps, end: last.end, place });
                }
                // With no equation in it, it may be plain Rust.
                Some(Err(error))
                    if has_equation(statement) || rust::<syn::Expr>(statement, place.start).is_err() =>
                {
                    return Err(error);
                }
                _ => {}
            }
            if has_equation(statement) {
                let error = Error::new(statement[0].span(), "equations cannot be inside a Rust statement");
                return Err(error.help("an `if` or `match` may hold equations if it is last in its block"));
            }
        }
        let equation = if starts(statement, "let") { None } else { equation(statement)? };
        steps.push(match equation {
            Some(equation) => equation,
            None => Step::Rust(Box::new(rust_statement(statement, rest)?)),
        });
        rest = after;
    }
}

fn skip_separators(mut tokens: &[TokenTree]) -> &[TokenTree] {
    while starts_any(tokens, &[";", ","]) {
        tokens = &tokens[1..];
    }
    tokens
}

fn statement_length(tokens: &[TokenTree]) -> usize {
    let semicolon = || find(tokens, &[";"]).unwrap_or(tokens.len());
    if starts_any(tokens, &["fn", "struct", "enum", "impl", "trait", "mod", "macro_rules"]) {
        first_braces(tokens).map_or(tokens.len(), |braces| braces + 1).min(semicolon())
    } else if starts_any(tokens, &["let", "const", "static", "type", "#"]) {
        semicolon()
    } else {
        find(tokens, &[";", ","]).unwrap_or(tokens.len())
    }
}

fn rust_statement(tokens: &[TokenTree], rest: &[TokenTree]) -> Result<syn::Stmt> {
    if starts(tokens, "let")
        && let Some(tilde) = find(tokens, &["~"])
    {
        return Err(Error::new(tokens[tilde].span(), "a `let` cannot hold an equation")
            .help("end the `let` with `;`"));
    }
    let mut source = stream(tokens);
    source.extend(quote::quote_spanned!(Place::from(tokens).end=> ;));
    let parsed = syn::parse::Parser::parse2(syn::Block::parse_within, source)?;
    let mut statements = parsed.into_iter();
    let statement = statements.next().ok_or_else(|| notation::not_an_equation(tokens, rest))?;
    if let Some(extra) = statements.find(|extra| !matches!(extra, syn::Stmt::Expr(syn::Expr::Verbatim(_), _)))
    {
        return Err(Error::new(Place::of(extra), "expected `;` before this"));
    }
    match &statement {
        syn::Stmt::Expr(syn::Expr::Path(_), _) => Err(notation::not_an_equation(tokens, rest)),
        syn::Stmt::Expr(syn::Expr::Binary(syn::ExprBinary { op: syn::BinOp::Shl(_), .. }), _) => {
            Err(notation::not_an_equation(tokens, rest))
        }
        _ => Ok(statement),
    }
}

fn stops(statement: &syn::Stmt) -> bool {
    match statement {
        syn::Stmt::Macro(statement) => panics(&statement.mac),
        syn::Stmt::Expr(expr, _) => diverges(expr),
        _ => false,
    }
}

/// Whether it surely never returns.
pub fn diverges(expr: &syn::Expr) -> bool {
    match expr {
        syn::Expr::Macro(call) => panics(&call.mac),
        syn::Expr::Try(tried) => matches!(&*tried.expr, syn::Expr::Call(call)
            if matches!(&*call.func, syn::Expr::Path(name) if name.path.segments[0].ident == "Err")),
        _ => false,
    }
}

fn panics(call: &syn::Macro) -> bool {
    let name = call.path.segments.last().map(|last| last.ident.to_string());
    matches!(name.as_deref(), Some("panic" | "unreachable" | "todo" | "unimplemented"))
}

/// A block, `if` or `match` that ends a body.
fn ending(tokens: &[TokenTree]) -> Result<Body> {
    if let (Some(braces), 1) = (group(tokens.first(), Delimiter::Brace), tokens.len()) {
        return block(braces);
    }
    let malformed = || Error::new(tokens, "expected a block, an `if` or a `match`");
    let head = head_length(tokens).filter(|_| starts_any(tokens, &["if", "match"])).ok_or_else(malformed)?;
    let braces = group(tokens.get(head), Delimiter::Brace).ok_or_else(malformed)?;
    let keyword = tokens[0].span();
    let end = if starts(tokens, "match") {
        End::Match { on: term(&tokens[1..head], keyword)?, arms: arms(&tokens_of(braces))? }
    } else {
        let otherwise = match tokens.get(head + 2..) {
            Some(otherwise) => ending(otherwise)?,
            None => Body { steps: Vec::new(), end: End::Done, place: keyword.into() },
        };
        let condition = Box::new(rust(&tokens[1..head], keyword)?);
        End::If { condition, then: Box::new(block(braces)?), otherwise: Box::new(otherwise) }
    };
    Ok(Body { steps: Vec::new(), end, place: tokens.into() })
}

fn arms(mut rest: &[TokenTree]) -> Result<Vec<Arm>> {
    let mut arms = Vec::new();
    while !rest.is_empty() {
        let arrow = find(rest, &["=>"]).ok_or_else(|| Error::new(rest, "expected `pattern => body`"))?;
        let near = rest[arrow].span();
        let (pattern, guard) = guarded(&rest[..arrow], near)?;
        rest = &rest[arrow + 2..];
        let (tokens, after) = rest.split_at(braced_length(rest).unwrap_or_else(|| arm_length(rest)));
        arms.push(Arm { pattern, guard, body: body(tokens, near)? });
        rest = skip_separators(after);
    }
    Ok(arms)
}

/// Commas separate both equations and arms: an arm ends at the last one before the next `=>`.
fn arm_length(tokens: &[TokenTree]) -> usize {
    let (mut at, mut last_comma) = (0, None);
    while let Some(next) = find(&tokens[at..], &[",", ";", "=>"]) {
        at += next;
        if starts(&tokens[at..], ";") {
            return at;
        }
        if starts(&tokens[at..], "=>") {
            return last_comma.unwrap_or(at);
        }
        last_comma = Some(at);
        at += 1;
    }
    last_comma.filter(|comma| comma + 1 == tokens.len()).unwrap_or(tokens.len())
}
