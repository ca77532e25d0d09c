//! Tokens to [`ast::Block`]. Items are cut apart first, so a mistake in one does not hide the rest.

pub mod ast;
mod declaration;
pub mod fragments;
pub mod function;
mod limits;
pub mod notation;
mod rule;
pub mod scan;
pub mod term;
pub mod text;

pub use rule::diverges;

use crate::diagnostics::{Diagnostics, Error, Place};
use crate::ir::Header;
use ast::Block;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use scan::{first_braces, group, starts, starts_any, stream};
use syn::parse::{Parse, ParseStream, Parser};

type Result<T> = std::result::Result<T, Error>;

pub fn block(mut tokens: &[TokenTree], errors: &mut Diagnostics) -> Block {
    let mut block = Block {
        header: Header {
            attrs: Vec::new(),
            vis: syn::Visibility::Inherited,
            name: Ident::new("__Unnamed", Span::call_site()),
        },
        is_library: false,
        uses: Vec::new(),
        data: Vec::new(),
        agents: Vec::new(),
        rules: Vec::new(),
        nets: Vec::new(),
        functions: Vec::new(),
        damaged: Vec::new(),
        damaged_data: Vec::new(),
    };
    let mut budget = limits::Budget::default();
    if !starts_any(&tokens[prefix_length(tokens)..], &["system", "library"]) {
        let first = &tokens[prefix_length(tokens)..];
        let error = Error::new(&first[..first.len().min(1)], "a block starts with its name");
        errors.report(error.help("put `system Name;` first, or `library name;` for a library"));
    }
    let mut is_first = true;
    while !tokens.is_empty() {
        let prefix = prefix_length(tokens);
        let (item, rest) = tokens.split_at(prefix + item_length(&tokens[prefix..]));
        let added = match budget.spend(item) {
            Ok(()) => add_item(&mut block, item.split_at(prefix), is_first, errors)
                .map_err(|error| (error, item.to_vec())),
            Err(error) => Err((error, outline(item, prefix))),
        };
        if let Err((error, item)) = added {
            errors.report(error);
            salvage(&mut block, item.split_at(prefix));
        }
        if budget.is_spent() {
            break;
        }
        (tokens, is_first) = (rest, false);
    }
    block
}

/// An item that is over a limit, with its largest brackets emptied.
fn outline(item: &[TokenTree], prefix: usize) -> Vec<TokenTree> {
    let fits = |token: &TokenTree| limits::Budget::default().spend(std::slice::from_ref(token)).is_ok();
    let kept = item.iter().take(prefix + 16).map(|token| match token {
        TokenTree::Group(group) if !fits(token) => Group::new(group.delimiter(), TokenStream::new()).into(),
        token => token.clone(),
    });
    kept.collect()
}

/// Keeps what Rust code around the block needs of a broken item, and notes the names in it.
fn salvage(block: &mut Block, (prefix, item): (&[TokenTree], &[TokenTree])) {
    let mut names = Vec::new();
    scan::names(item, &mut names);
    block.damaged.extend(names.iter().map(key));
    let mut add =
        |item: &[TokenTree]| add_item(block, (prefix, item), false, &mut Diagnostics::default()).is_ok();
    match (keyword(item), item) {
        (Some("net"), _) if add(item) => block.nets.iter_mut().rev().take(1).for_each(|net| net.body = None),
        (Some("data"), [_, TokenTree::Ident(name), ..]) => {
            let (head, braces) = item.split_at(first_braces(item).unwrap_or(item.len()));
            let constructors =
                group(braces.first(), Delimiter::Brace).map(scan::tokens_of).unwrap_or_default();
            let sound = scan::split_commas(&constructors)
                .into_iter()
                .filter(|tokens| parse_with(declaration::constructor, tokens, name.span()).is_ok())
                .map(stream);
            let braces = Group::new(Delimiter::Brace, quote::quote!(#(#sound),*));
            add(&[head, &[braces.into()]].concat());
            block.damaged_data.push(key(name));
        }
        _ => {}
    }
}

/// What a name is looked up by: `r#x` and `x` are one name.
pub fn key(name: &Ident) -> String {
    let name = name.to_string();
    name.strip_prefix("r#").map(str::to_owned).unwrap_or(name)
}

/// Parses Rust. `near` is where to point if there are no tokens.
pub fn rust<T: Parse>(tokens: &[TokenTree], near: Span) -> Result<T> {
    parse_with(T::parse, tokens, near)
}

pub fn parse_with<T>(
    parser: impl FnOnce(ParseStream) -> syn::Result<T>,
    tokens: &[TokenTree],
    near: Span,
) -> Result<T> {
    parser.parse2(stream(tokens)).map_err(|error| {
        // Syn points at the whole macro call when it runs out of tokens.
        let ran_out = format!("{:?}", error.span()) == format!("{:?}", Span::call_site());
        if ran_out { Error::new(tokens.last().map_or(near, TokenTree::span), error) } else { error.into() }
    })
}

/// The length of the attributes and visibility at the start.
fn prefix_length(tokens: &[TokenTree]) -> usize {
    let mut at = 0;
    while starts(&tokens[at..], "#") && group(tokens.get(at + 1), Delimiter::Bracket).is_some() {
        at += 2;
    }
    if starts(&tokens[at..], "pub") {
        return at + 1 + usize::from(group(tokens.get(at + 1), Delimiter::Parenthesis).is_some());
    }
    let captured = group(tokens.get(at), Delimiter::None).map(scan::tokens_of);
    at + usize::from(captured.is_some_and(|inner| inner.is_empty() || starts(&inner, "pub")))
}

/// The keyword of the item at the start. These words are not reserved: `net(x) >< …` is a rule.
fn keyword(tokens: &[TokenTree]) -> Option<&'static str> {
    if starts_any(tokens, &["const", "async", "unsafe"]) && starts(&tokens[1..], "fn") {
        return Some("fn");
    }
    let is_named = matches!(tokens.get(1), Some(TokenTree::Ident(_)));
    let mut keywords = ["system", "library", "data", "agent", "net", "fn", "use"].into_iter();
    keywords.find(|&word| starts(tokens, word) && (is_named || word == "use"))
}

fn item_length(tokens: &[TokenTree]) -> usize {
    let Some(word) = keyword(tokens) else { return rule::length(tokens) };
    // The next declaration also ends this one, in case its `;` is missing.
    let next = |at: usize| matches!(keyword(&tokens[at..]), Some("data" | "agent" | "net"));
    let end =
        (2..tokens.len()).find(|&at| starts(&tokens[at - 1..], ";") || next(at)).unwrap_or(tokens.len());
    match word {
        "data" | "net" | "fn" => first_braces(&tokens[..end]).map_or(end, |braces| braces + 1),
        _ => end,
    }
}

fn add_item(
    block: &mut Block,
    (prefix, item): (&[TokenTree], &[TokenTree]),
    is_first: bool,
    errors: &mut Diagnostics,
) -> Result<()> {
    let Some(first) = item.first() else { return Err(Error::new(prefix, "expected an item after this")) };
    let front = |input: ParseStream| Ok((syn::Attribute::parse_outer(input)?, input.parse()?));
    let (attrs, vis) = parse_with(front, prefix, first.span())?;
    let word = match keyword(item) {
        None if starts(item, ";") => return Ok(()),
        None => {
            if let Some(attr) = attrs.iter().find(|attr| !attr.path().is_ident("doc")) {
                let error = Error::new(Place::of(attr), "a rule takes no attributes");
                errors.report(error.help("`#[partial]` goes on the `agent`"));
            }
            block.rules.push(rule::rule(item)?);
            return Ok(());
        }
        Some("use") => {
            let path = |input: ParseStream| {
                Ok((syn::Path::parse_mod_style(input)?, input.parse::<syn::Token![;]>()?).0)
            };
            let help =
                "`use path::to::library;` takes one whole library; import Rust items outside the block";
            let path = parse_with(path, &item[1..], first.span()).map_err(|error| error.help(help))?;
            if path.segments.len() > 1
                && ["std", "core", "alloc"].iter().any(|krate| path.segments[0].ident == krate)
            {
                return Err(Error::new(Place::of(path), "this is not a library of agents").help(help));
            }
            block.uses.push(path);
            return Ok(());
        }
        Some("fn") if !starts(item, "fn") => return Err(function::qualified(first.span().into())),
        Some(word) => word,
    };
    let header = Header { attrs, vis, name: rust(&item[1..2], first.span())? };
    let (near, rest) = (header.name.span(), &function::closure_types(&item[2..])[..]);
    match word {
        "data" => {
            let data = parse_with(|input| declaration::data(header, input), rest, near);
            block
                .data
                .push(data.map_err(|error| error.or_help("a type is written `data Nat { Z, S(Nat) }`"))?);
        }
        "agent" => {
            let agent = parse_with(|input| declaration::agent(header, input), rest, near);
            let help = "an agent is written `agent Add(y: Nat, r: out Nat) on Nat;`";
            block.agents.push(agent.map_err(|error| error.or_help(help))?);
        }
        "net" => {
            let text = text::text(stream(item));
            let help = "a net is written `net add(x: Nat, y: Nat) -> (r: Nat) { … }`";
            let mut net = parse_with(|input| declaration::net(header, text, input), rest, near)
                .map_err(|error| error.or_help(help))?;
            let missing = || Error::new(near, "expected the net's body, in braces").help(help);
            let body = group(rest.last(), Delimiter::Brace).ok_or_else(missing).and_then(rule::block);
            net.body = body.map_err(|error| errors.report(error)).ok();
            block.nets.push(net);
        }
        "fn" => block.functions.push(function::function(header, item, errors)?.into()),
        _ if is_first => {
            (block.header, block.is_library) = (header, word == "library");
            rust::<syn::Token![;]>(rest, near)
                .map_err(|_| Error::new(near, "expected `;` after the block's name"))?;
        }
        _ => {
            return Err(Error::new(&item[..2], "a block has one name, at its start")
                .help("start another `inet! { … }` for another system"));
        }
    }
    Ok(())
}
