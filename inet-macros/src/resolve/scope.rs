//! What names mean in one block or library.

use super::{DataId, DeclId, Head, Param, Program, TUPLE_SIZES, Ty};
use crate::diagnostics::{Diagnostics, Error, Place, counted, nearest};
use crate::parse::key;
use proc_macro2::{Ident, Span};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Scope {
    pub agents: Names<DeclId>,
    pub data: Names<DataId>,
    pub functions: Names<DeclId>,
    /// Names in items that did not parse.
    pub damaged: HashSet<String>,
    /// The names of `data` that did not parse.
    pub damaged_data: HashSet<String>,
}

/// A block's own names hide those of its libraries, which hide the built-in ones.
pub struct Names<T> {
    own: HashMap<String, (T, Span)>,
    imported: HashMap<String, Vec<(T, Ident)>>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { own: HashMap::new(), imported: HashMap::new() }
    }
}

impl<T: Copy> Names<T> {
    /// Fails if the block already has one of this name.
    pub fn declare(&mut self, name: &Ident, item: T, what: &str) -> Result<(), Error> {
        if let Some((_, first)) = self.own.get(&key(name)) {
            return Err(Error::new(name, format!("there are two {what} named `{name}`"))
                .help("rename one of them")
                .note(*first, format!("the first `{name}` is declared here")));
        }
        self.own.insert(key(name), (item, name.span()));
        Ok(())
    }

    pub fn import(&mut self, from: &Self, library: &Ident) {
        for (name, (item, _)) in &from.own {
            self.imported.entry(name.clone()).or_default().push((*item, library.clone()));
        }
    }

    pub fn get(&self, name: &Ident) -> Result<Option<T>, Error> {
        let key = key(name);
        if let Some((item, _)) = self.own.get(&key) {
            return Ok(Some(*item));
        }
        match self.imported.get(&key).map_or(&[][..], Vec::as_slice) {
            [] => Ok(None),
            [(item, _)] => Ok(Some(*item)),
            [(_, first), (_, second), ..] => {
                Err(Error::new(name, format!("the libraries `{first}` and `{second}` both declare `{name}`"))
                    .help("rename one of them, or use the two libraries from different blocks"))
            }
        }
    }

    pub fn names(&self) -> Vec<String> {
        self.own.keys().chain(self.imported.keys()).cloned().collect()
    }
}

impl Program {
    /// The agent of this name in a unit. `Dup` and `Erase` are the typed ones.
    pub fn agent(&self, unit: usize, name: &Ident) -> Result<Option<DeclId>, Error> {
        let built_in = || match key(name).as_str() {
            "Dup" => Some(self.built_in.typed.dup),
            "Erase" => Some(self.built_in.typed.erase),
            _ => None,
        };
        Ok(self.scopes[unit].agents.get(name)?.or_else(built_in))
    }

    /// The name of the agent that `name` means, or is most likely a slip for.
    pub fn likely_agent(&self, unit: usize, name: &Ident) -> String {
        let known = if matches!(self.agent(unit, name), Ok(None)) {
            self.scopes[unit].agents.names()
        } else {
            Vec::new()
        };
        nearest(&key(name), &known).map_or_else(|| key(name), str::to_owned)
    }

    /// The meaning of a type written in a unit, where `params` are in scope.
    pub fn ty(&self, unit: usize, params: &[Param], ty: &syn::Type, errors: &mut Diagnostics) -> Ty {
        let mut inner = |ty: &syn::Type| self.ty(unit, params, ty, errors);
        if let Some(parts) = crate::parse::function::closure_type(ty) {
            return Ty::new(Head::Closure, parts.map(inner));
        }
        let (name, args) = match ty {
            syn::Type::Paren(syn::TypeParen { elem, .. }) | syn::Type::Group(syn::TypeGroup { elem, .. }) => {
                return inner(elem);
            }
            syn::Type::Tuple(tuple) if TUPLE_SIZES.contains(&tuple.elems.len()) => {
                return Ty::new(Head::Tuple, tuple.elems.iter().map(inner));
            }
            syn::Type::Infer(_) | syn::Type::ImplTrait(_) => {
                let error = Error::new(Place::of(ty), "a wire's type must be written in full");
                errors.report(error.help("name the type, or give the agent a parameter: `agent Name<T>(…)`"));
                return Ty::error();
            }
            syn::Type::Path(syn::TypePath { qself: None, path })
                if path.leading_colon.is_none() && path.segments.len() == 1 =>
            {
                (&path.segments[0].ident, &path.segments[0].arguments)
            }
            syn::Type::Path(syn::TypePath { qself: None, path })
                if params.iter().any(|param| param.name == path.segments[0].ident) =>
            {
                let (param, item) = (&path.segments[0].ident, &path.segments[path.segments.len() - 1].ident);
                let error = Error::new(
                    Place::of(ty),
                    format!("an associated type of `{param}` needs the name of its trait"),
                );
                errors.report(error.help(format!("write `<{param} as Trait>::{item}`")));
                return Ty::error();
            }
            _ => return Ty::rust(ty.clone(), inner),
        };
        let (head, expected) = match self.type_name(unit, params, name) {
            Ok(Some(found)) => found,
            Ok(None) => return Ty::rust(ty.clone(), inner),
            Err(error) => {
                errors.report(error);
                return Ty::error();
            }
        };
        let args: Vec<_> = match args {
            syn::PathArguments::AngleBracketed(list) => (list.args.iter())
                .filter_map(
                    |arg| if let syn::GenericArgument::Type(ty) = arg { Some(inner(ty)) } else { None },
                )
                .collect(),
            _ => Vec::new(),
        };
        if head == Head::Error {
            errors.taint();
        } else if args.len() == expected.len() {
            self.check_values(&expected, &args, Place::of(ty), errors);
            return Ty::new(head, args);
        } else {
            let wanted = counted(expected.len(), "type argument");
            let names: Vec<_> = expected.iter().map(|param| param.name.to_string()).collect();
            let list = if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) };
            let error =
                Error::new(Place::of(ty), format!("`{name}` takes {wanted}, but has {} here", args.len()));
            errors.report(error.help(format!("it is declared as `{name}{list}`")));
        }
        Ty::error()
    }

    /// Checks that a parameter with a bound is given a value type.
    pub fn check_values(&self, params: &[Param], args: &[Ty], place: Place, errors: &mut Diagnostics) {
        for (param, arg) in params.iter().zip(args) {
            if param.is_value() && !arg.is_value() && !arg.has_error() {
                let (name, shown) = (&param.name, self.show(arg));
                let message =
                    format!("`{name}` has a bound, so it stands for values only, but here it is `{shown}`");
                errors.report(Error::new(place, message).help(match arg.head {
                    Head::Param(_) => format!("give `{shown}` a bound too, as in `{shown}: Send`"),
                    _ => format!("remove the bound from `{name}`, or use a Rust type"),
                }));
            }
        }
    }

    /// A type that the language knows, with its parameters.
    fn type_name(
        &self,
        unit: usize,
        params: &[Param],
        name: &Ident,
    ) -> Result<Option<(Head, Vec<Param>)>, Error> {
        let (scope, text) = (&self.scopes[unit], key(name));
        if let Some(param) = params.iter().find(|param| key(&param.name) == text) {
            return Ok(Some((Head::Param(param.clone()), Vec::new())));
        }
        Ok(match (scope.data.get(name)?, text.as_str()) {
            (Some(data), _) => Some((Head::Data(data), self.data[data].params.clone())),
            _ if scope.damaged_data.contains(&text) => Some((Head::Error, Vec::new())),
            (_, "List") => Some((Head::List, self.agents[self.built_in.typed.erase].params.clone())),
            (_, "Term") => Some((Head::Term, Vec::new())),
            _ => None,
        })
    }
}
