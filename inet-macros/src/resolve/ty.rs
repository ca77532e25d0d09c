//! Types before generics are specialised.

use super::{DataId, Program};
use crate::parse::text::type_text;
use proc_macro2::Ident;
use quote::quote;
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use syn::visit_mut::{self, VisitMut};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Ty {
    pub head: Head,
    pub args: Rc<[Ty]>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    Term,
    List,
    /// Of two to twelve parts. It is a value if they all are.
    Tuple,
    Data(DataId),
    /// Its parameters, then its result.
    Closure,
    Rust(Rc<Template>),
    Param(Param),
    /// To be inferred.
    Unknown(usize),
    /// Stands in for a type whose error has been reported, and agrees with any other.
    Error,
}

#[derive(Clone)]
pub struct Param {
    pub index: usize,
    pub name: Ident,
    pub bounds: Rc<[syn::TypeParamBound]>,
}

impl Param {
    /// One with a bound stands for values only.
    pub fn is_value(&self) -> bool {
        !self.bounds.is_empty()
    }
}

impl PartialEq for Param {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Param {}

impl Hash for Param {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

/// A Rust type with `_` for each type directly inside it, so that `Option<T>` can be inferred.
pub struct Template {
    ty: syn::Type,
    text: String,
}

impl PartialEq for Template {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Template {}

impl Hash for Template {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

/// Calls a function on each type directly inside another.
struct Children<F>(F);

impl<F: FnMut(&mut syn::Type)> VisitMut for Children<F> {
    fn visit_type_mut(&mut self, child: &mut syn::Type) {
        self.0(child);
    }
}

const INTEGERS: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

impl Ty {
    pub fn new(head: Head, args: impl IntoIterator<Item = Ty>) -> Self {
        Self { head, args: args.into_iter().collect() }
    }

    pub fn term() -> Self {
        Self::new(Head::Term, [])
    }

    pub fn unit() -> Self {
        Self::plain(&syn::parse_quote!(()))
    }

    pub fn error() -> Self {
        Self::new(Head::Error, [])
    }

    /// A value type, with `child` giving the meaning of the types inside it.
    pub fn rust(mut ty: syn::Type, mut child: impl FnMut(&syn::Type) -> Ty) -> Self {
        let mut args = Vec::new();
        let take = |inner: &mut syn::Type| args.push(child(&std::mem::replace(inner, syn::parse_quote!(_))));
        visit_mut::visit_type_mut(&mut Children(take), &mut ty);
        Self::new(Head::Rust(Rc::new(Template { text: type_text(&ty), ty })), args)
    }

    /// A value type with no net type or parameter inside it.
    pub fn plain(ty: &syn::Type) -> Self {
        Self::rust(ty.clone(), Self::plain)
    }

    /// A value type of one word, such as `i64`.
    pub fn named(name: &str) -> Self {
        let name = Ident::new(name, proc_macro2::Span::call_site());
        Self::plain(&syn::parse_quote!(#name))
    }

    pub fn is_term(&self) -> bool {
        self.head == Head::Term
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self.head, Head::Unknown(_))
    }

    pub fn is_tuple(&self, size: usize) -> bool {
        self.head == Head::Tuple && self.args.len() == size
    }

    pub fn is_value(&self) -> bool {
        match &self.head {
            Head::Rust(_) => true,
            Head::Tuple => self.args.iter().all(Self::is_value),
            Head::Param(param) => param.is_value(),
            _ => false,
        }
    }

    /// Whether it is a value for some choice of its parameters.
    pub fn may_be_value(&self) -> bool {
        match &self.head {
            Head::Tuple => self.args.iter().all(Self::may_be_value),
            head => matches!(head, Head::Rust(_) | Head::Param(_)),
        }
    }

    pub fn is_concrete_value(&self) -> bool {
        self.is_value() && !self.any(&|head| matches!(head, Head::Param(_)))
    }

    /// Whether it is a value type that is surely no alias, and so differs from every other such type.
    pub fn is_well_known(&self) -> bool {
        const OTHERS: [&str; 9] =
            ["f32", "f64", "bool", "char", "()", "String", "&'static _", "Vec<_>", "Option<_>"];
        match &self.head {
            Head::Rust(template) => INTEGERS.iter().chain(&OTHERS).any(|name| template.text == *name),
            _ => true,
        }
    }

    /// Whether it is a number, a `bool` or a `char`.
    pub fn is_primitive(&self) -> bool {
        let mut names = INTEGERS.iter().chain(&["f32", "f64", "bool", "char"]);
        matches!(&self.head, Head::Rust(template) if names.any(|name| template.text == *name))
    }

    pub fn each_data(&self, visit: &mut impl FnMut(DataId)) {
        if let Head::Data(data) = self.head {
            visit(data);
        }
        self.args.iter().for_each(|arg| arg.each_data(visit));
    }

    pub fn any(&self, test: &impl Fn(&Head) -> bool) -> bool {
        test(&self.head) || self.args.iter().any(|arg| arg.any(test))
    }

    pub fn has_error(&self) -> bool {
        self.any(&|head| *head == Head::Error)
    }

    pub fn size(&self) -> usize {
        1 + self.args.iter().map(Self::size).sum::<usize>()
    }

    pub fn map(&self, each: impl FnMut(&Ty) -> Ty) -> Self {
        Self::new(self.head.clone(), self.args.iter().map(each))
    }

    /// Fills in the parameters of the declaration that it is part of.
    pub fn substitute(&self, args: &[Ty]) -> Self {
        match &self.head {
            Head::Param(param) => args.get(param.index).cloned().unwrap_or_else(Self::error),
            _ => self.map(|arg| arg.substitute(args)),
        }
    }
}

impl From<&Param> for Ty {
    fn from(param: &Param) -> Self {
        Self::new(Head::Param(param.clone()), [])
    }
}

impl Template {
    /// Its name, if it is one word with or without arguments.
    pub fn name(&self) -> Option<&Ident> {
        match &self.ty {
            syn::Type::Path(ty) if ty.qself.is_none() && ty.path.segments.len() == 1 => {
                Some(&ty.path.segments[0].ident)
            }
            _ => None,
        }
    }

    fn fill(&self, mut args: impl Iterator<Item = syn::Type>) -> syn::Type {
        let mut ty = self.ty.clone();
        let put = |hole: &mut syn::Type| args.next().into_iter().for_each(|arg| *hole = arg);
        visit_mut::visit_type_mut(&mut Children(put), &mut ty);
        ty
    }
}

impl Program {
    /// The type as Rust code sees it.
    pub fn rust_type(&self, ty: &Ty) -> syn::Type {
        let (krate, args) = (&self.krate, ty.args.iter().map(|arg| self.rust_type(arg)));
        let tokens = match &ty.head {
            Head::Rust(template) => return template.fill(args),
            Head::Term => quote!(#krate::Term),
            Head::List => quote!(::std::vec::Vec<#(#args)*>),
            Head::Tuple => quote!((#(#args),*)),
            Head::Data(data) => {
                let path = &self.data[*data].path;
                if ty.args.is_empty() { quote!(#path) } else { quote!(#path<#(#args),*>) }
            }
            Head::Param(Param { name, .. }) => quote!(#name),
            Head::Closure | Head::Unknown(_) | Head::Error => quote!(()),
        };
        syn::parse2(tokens.clone()).unwrap_or(syn::Type::Verbatim(tokens))
    }

    /// The type as a block spells it.
    pub fn show(&self, ty: &Ty) -> String {
        let args: Vec<_> = ty.args.iter().map(|arg| self.show(arg)).collect();
        let name = match &ty.head {
            Head::Rust(template) => {
                let holes = (0..args.len()).map(|index| quote::format_ident!("__{index}__"));
                let text = type_text(template.fill(holes.map(|hole| syn::parse_quote!(#hole))));
                return args
                    .iter()
                    .enumerate()
                    .fold(text, |text, (index, arg)| text.replace(&format!("__{index}__"), arg));
            }
            Head::Tuple => return format!("({})", args.join(", ")),
            Head::Closure => {
                let (inputs, result) = args.split_at(args.len() - 1);
                return format!("Fn({}) -> {}", inputs.join(", "), result[0]);
            }
            Head::Term => "Term".into(),
            Head::List => "List".into(),
            Head::Data(data) => self.data[*data].name.to_string(),
            Head::Param(param) => param.name.to_string(),
            Head::Unknown(_) | Head::Error => "_".into(),
        };
        if args.is_empty() { name } else { format!("{name}<{}>", args.join(", ")) }
    }
}
