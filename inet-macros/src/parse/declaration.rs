//! What follows the name in `data`, `agent` and `net` items.

use super::ast::{Agent, Constructor, Data, Field, Mode, Net};
use crate::ir::Header;
use proc_macro2::{Ident, TokenTree};
use syn::parse::ParseStream;
use syn::{Attribute, Result, Token, token};

mod keyword {
    syn::custom_keyword!(on);
    syn::custom_keyword!(out);
}

pub fn data(header: Header, input: ParseStream) -> Result<Data> {
    let params = params(input)?;
    let content;
    syn::braced!(content in input);
    let constructors = content.parse_terminated(constructor, Token![,])?.into_iter().collect();
    Ok(Data { header, params, constructors })
}

pub fn constructor(input: ParseStream) -> Result<Constructor> {
    let (attrs, name) = (Attribute::parse_outer(input)?, input.parse()?);
    if input.peek(token::Brace) {
        return Err(input.error("a constructor's fields go in parentheses, as in `Node(Tree, u64, Tree)`"));
    }
    Ok(Constructor { attrs, name, fields: fields(input, constructor_field)? })
}

pub fn agent(header: Header, input: ParseStream) -> Result<Agent> {
    let (params, fields) = (params(input)?, fields(input, named_field)?);
    let on = input.parse::<Option<keyword::on>>()?.map(|_| input.parse()).transpose()?;
    if !input.peek(Token![;]) {
        return Err(input.error(if on.is_some() {
            "expected `;`"
        } else {
            "expected `on` and a type, or `;`"
        }));
    }
    input.parse::<Token![;]>()?;
    Ok(Agent { header, params, fields, on })
}

/// Leaves the body out, so that a mistake in it does not lose the signature.
pub fn net(header: Header, text: String, input: ParseStream) -> Result<Net> {
    if input.peek(Token![<]) {
        return Err(input
            .error("a `net` cannot be generic\nhelp: write one for each type; its agents may be generic"));
    }
    let inputs = fields(input, named_field)?;
    let mut outputs = Vec::new();
    if input.parse::<Option<Token![->]>>()?.is_some() {
        if !input.peek(token::Paren) {
            return Err(input.error("a net's outputs have names\nhelp: write `-> (r: Type)`"));
        }
        outputs = fields(input, named_field)?;
    }
    if !input.peek(token::Brace) {
        return Err(input.error("expected the net's body, in braces"));
    }
    input.parse::<TokenTree>()?;
    Ok(Net { header, inputs, outputs, body: None, text })
}

fn params(input: ParseStream) -> Result<Vec<syn::TypeParam>> {
    type_params(input.parse()?)
}

pub fn type_params(generics: syn::Generics) -> Result<Vec<syn::TypeParam>> {
    let params = generics.params.into_iter().map(|param| match param {
        syn::GenericParam::Type(param) if param.default.is_none() => Ok(param),
        other => {
            Err(syn::Error::new_spanned(other, "only type parameters without defaults are allowed here"))
        }
    });
    params.collect()
}

fn fields(input: ParseStream, field: fn(ParseStream) -> Result<Field>) -> Result<Vec<Field>> {
    if !input.peek(token::Paren) {
        return Ok(Vec::new());
    }
    let content;
    syn::parenthesized!(content in input);
    Ok(content.parse_terminated(field, Token![,])?.into_iter().collect())
}

fn named_field(input: ParseStream) -> Result<Field> {
    let attrs = Attribute::parse_outer(input)?;
    let name: Ident = input.parse()?;
    if input.is_empty() || input.peek(Token![,]) {
        return Ok(Field { attrs, name: Some(name), mode: Mode::Plain, ty: None });
    }
    if input.parse::<Option<Token![:]>>()?.is_none() {
        return Err(syn::Error::new(name.span(), "a field is written `name: Type`, or `name: out Type`"));
    }
    typed(attrs, Some(name), input)
}

fn constructor_field(input: ParseStream) -> Result<Field> {
    let attrs = Attribute::parse_outer(input)?;
    let mut name = None;
    if input.peek2(Token![:]) && !input.peek2(Token![::]) && !input.peek(Token![::]) {
        name = Some(input.parse()?);
        input.parse::<Token![:]>()?;
    }
    typed(attrs, name, input)
}

fn typed(attrs: Vec<Attribute>, name: Option<Ident>, input: ParseStream) -> Result<Field> {
    let mode = if input.parse::<Option<Token![in]>>()?.is_some() {
        Mode::In
    } else if input.parse::<Option<keyword::out>>()?.is_some() {
        Mode::Out
    } else {
        Mode::Plain
    };
    Ok(Field { attrs, name, mode, ty: Some(input.parse()?) })
}
