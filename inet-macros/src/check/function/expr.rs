//! Tells the block's expressions from Rust's, and infers those that make data.

use super::holes::hole;
use super::settle::Duty;
use super::{Access, Code, Expr, ExprKind, Inference, Pattern, Statement, bare, word};
use crate::check::{VarId, VarKind};
use crate::diagnostics::{Error, Place};
use crate::parse::function::{is_rest, list_parts};
use crate::parse::{diverges, scan};
use crate::resolve::{Head, Ty};
use quote::ToTokens;

impl Inference<'_> {
    pub(super) fn expr(&mut self, syntax: &syn::Expr, ty: &Ty) -> Expr {
        let (place, known) = (Place::of(syntax), self.resolve(ty));
        let kind = match bare(syntax) {
            inner if diverges(inner) => ExprKind::Diverge(self.embed(inner).0),
            inner => self.own(inner, &known, place).unwrap_or_else(|| self.rust(inner, &known)),
        };
        Expr { kind, ty: ty.clone(), place }
    }

    /// An expression whose type is not known beforehand.
    pub(super) fn infer(&mut self, syntax: &syn::Expr) -> Expr {
        let ty = self.fresh();
        self.expr(syntax, &ty)
    }

    /// `None` if the expression is Rust's.
    fn own(&mut self, syntax: &syn::Expr, ty: &Ty, place: Place) -> Option<ExprKind> {
        use syn::Expr as E;
        let is_rust = |this: &mut Self| {
            (ty.is_value() || (ty.is_unknown() && !ends_in_net(syntax))) && this.is_plain(syntax)
        };
        Some(match syntax {
            E::Path(path) => match word(syntax).and_then(|name| self.variable(name)) {
                Some(var) => self.read(var, ty, place),
                None => self.path(path, ty, place)?,
            },
            E::Call(call) => self.call(call, ty, place)?,
            E::Array(array) => self.list(array, ty, place)?,
            E::Tuple(tuple) => self.tuple(tuple, ty, place)?,
            E::Field(field) if self.is_part(field) => self.part(field, ty, place),
            E::Closure(closure) if !ty.is_value() || !self.is_plain(syntax) => {
                self.closure(closure, ty, place)
            }
            E::Binary(binary) if self.is_lazy(binary) => self.short_circuit(binary, ty, place),
            E::Block(_) | E::If(_) | E::Match(_) if is_rust(self) => return None,
            E::Block(inner) if inner.label.is_none() => self.block(&inner.block, ty).kind,
            E::If(choice) => self.conditional(choice, ty, place),
            E::Match(choice) => self.choice(choice, ty, place),
            _ => return None,
        })
    }

    /// Whether it surely holds nothing of the block's but values.
    pub(super) fn is_plain(&mut self, syntax: &syn::Expr) -> bool {
        let (tokens, mut names) = (Vec::from_iter(syntax.to_token_stream()), Vec::new());
        scan::names(&tokens, &mut names);
        names.iter().all(|name| match self.variable(name) {
            Some(var) => self.is_value(var),
            None => !is_rest(name) && !self.is_net_type(name) && self.item(name).is_none(),
        })
    }

    /// A closure's type starts with `extern` by now.
    fn is_net_type(&self, name: &proc_macro2::Ident) -> bool {
        let is_data = !matches!(self.checker.program.scopes[self.checker.unit].data.get(name), Ok(None));
        is_data || name == "List" || name == "extern"
    }

    pub(super) fn read(&mut self, var: VarId, ty: &Ty, place: Place) -> ExprKind {
        for (_, captures) in self.closures.iter_mut().filter(|(before, _)| var.index() < *before) {
            captures.insert(var);
        }
        let subject = format!("`{}` is", self.checker.definition.vars[var].name);
        self.expect(ty, &self.type_of(var), place, &subject);
        ExprKind::Var(var)
    }

    fn rust(&mut self, syntax: &syn::Expr, ty: &Ty) -> ExprKind {
        let (code, evident) = self.embed(syntax);
        self.guesses.same(ty, &evident);
        let head = if let syn::Expr::Call(call) = syntax { word(&call.func) } else { word(syntax) };
        let head = head.filter(|name| self.variable(name).is_none()).cloned();
        self.duties.push(Duty::Result { ty: ty.clone(), place: Place::of(syntax), head });
        ExprKind::Rust(code)
    }

    fn list(&mut self, array: &syn::ExprArray, ty: &Ty, place: Place) -> Option<ExprKind> {
        let (items, rest) = list_parts(&array.elems, |last| match last {
            syn::Expr::Call(syn::ExprCall { func, args, .. }) => match &**func {
                syn::Expr::Path(callee) => Some((&callee.path, args)),
                _ => None,
            },
            _ => None,
        });
        if ty.is_value() && rest.is_none() && self.checker.may_be_array(ty) {
            return None;
        }
        if rest.is_some_and(|rest| rest.len() != 1) {
            return Some(self.reject(one_rest(place)));
        }
        let (item, list) = self.list_of(ty, place);
        self.must_be_known(&item, place, "this list's items");
        let items = items.into_iter().map(|syntax| self.expr(syntax, &item)).collect();
        Some(ExprKind::List(items, rest.map(|rest| self.expr(&rest[0], &list).into())))
    }

    /// The types of a list's items and of its rest.
    pub(super) fn list_of(&mut self, ty: &Ty, place: Place) -> (Ty, Ty) {
        if ty.is_term() {
            return (Ty::term(), Ty::term());
        }
        let item = self.fresh();
        let list = Ty::new(Head::List, [item.clone()]);
        if !ty.is_value() && self.checker.types.unify(ty, &list, place.start) {
            return (item, list);
        }
        self.not_of_shape(place, ty, None);
        (Ty::error(), Ty::error())
    }

    fn tuple(&mut self, tuple: &syn::ExprTuple, ty: &Ty, place: Place) -> Option<ExprKind> {
        let agent = self.checker.program.built_in.tuple(ty, tuple.elems.len())?;
        let parts = self.tuple_of(ty, tuple.elems.len(), place)?;
        self.duties.push(Duty::Tuple(ty.clone(), place));
        let parts = tuple.elems.iter().zip(&parts).map(|(part, ty)| self.expr(part, ty));
        Some(ExprKind::Construct(agent, parts.collect()))
    }

    /// Whether it may select a part of a tuple that is no value.
    pub(super) fn is_part(&mut self, field: &syn::ExprField) -> bool {
        let may_be_tuple = match bare(&field.base) {
            syn::Expr::Call(call) => self.is_own_call(call),
            syn::Expr::Field(inner) => self.is_part(inner),
            base => word(base).and_then(|name| self.variable(name)).is_some_and(|var| !self.is_value(var)),
        };
        may_be_tuple && matches!(field.member, syn::Member::Unnamed(_))
    }

    /// `pair.1` is `{ let (_, part) = pair; part }`.
    fn part(&mut self, field: &syn::ExprField, ty: &Ty, place: Place) -> ExprKind {
        let value = self.infer(&field.base);
        let whole = self.resolve(&value.ty);
        let at = if let syn::Member::Unnamed(at) = &field.member { at.index as usize } else { usize::MAX };
        let agent = self.checker.program.built_in.tuple(&whole, whole.args.len());
        let Some(agent) = agent.filter(|_| whole.head == Head::Tuple && at < whole.args.len()) else {
            self.duties.push(Duty::Operand { ty: whole, place: value.place, callee: None });
            self.duties.push(Duty::Result { ty: ty.clone(), place, head: None });
            let access = Access { members: vec![field.member.clone()], ..Access::whole(place.start) };
            let tokens = hole(0, place.start).into_token_stream();
            return ExprKind::Rust(Code { tokens, operands: vec![(value, access.into())] });
        };
        self.expect(ty, &whole.args[at], place, "this is");
        let name = proc_macro2::Ident::new("__part", place.end);
        let var = self.declare(&name, whole.args[at].clone(), VarKind::Input);
        let mut parts: Vec<_> = whole.args.iter().map(|_| Pattern::Wildcard).collect();
        parts[at] = Pattern::Bind(var, Pattern::Wildcard.into());
        let binding = Statement::Let { pattern: Pattern::Agent(agent, parts), value, is_annotated: false };
        ExprKind::Block(vec![binding], Expr { kind: ExprKind::Var(var), ty: ty.clone(), place }.into())
    }

    /// The types of a tuple's parts. `None` for a Rust type, which may be an alias.
    pub(super) fn tuple_of(&mut self, ty: &Ty, size: usize, place: Place) -> Option<Vec<Ty>> {
        if ty.is_term() {
            return Some(vec![Ty::term(); size]);
        }
        if matches!(ty.head, Head::Rust(_)) {
            return None;
        }
        let parts: Vec<_> = (0..size).map(|_| self.fresh()).collect();
        let fits = ty.is_tuple(size) || !ty.is_value();
        if fits && self.checker.types.unify(ty, &Ty::new(Head::Tuple, parts.clone()), place.start) {
            return Some(parts);
        }
        self.not_of_shape(place, ty, Some(size));
        Some(vec![Ty::error(); size])
    }

    /// Reports a list, or a tuple of this size, where it cannot be.
    fn not_of_shape(&mut self, place: Place, ty: &Ty, size: Option<usize>) {
        let found =
            size.map_or_else(|| "this is a list".to_owned(), |size| format!("this is a tuple of {size}"));
        let help = match self.checker.constructors(ty) {
            Some(constructors) => format!("`{}` is made by {constructors}", self.checker.show(ty)),
            None if size.is_none() && ty.is_value() => {
                "brackets make a `List<T>`; a `Vec` is written `vec![…]`".to_owned()
            }
            None => "change it, or the type that is asked for".to_owned(),
        };
        self.checker.mismatch(place, ty, &found, &help);
    }
}

pub fn one_rest(place: Place) -> Error {
    Error::new(place, "a list has one thing after its `|`, which is its rest").help("write `[a, b | rest]`")
}

/// Whether some branch of it gives a list or a closure.
pub fn ends_in_net(expr: &syn::Expr) -> bool {
    let block = |block: &syn::Block| matches!(block.stmts.last(), Some(syn::Stmt::Expr(last, None)) if ends_in_net(last));
    match bare(expr) {
        syn::Expr::Array(_) | syn::Expr::Closure(_) => true,
        syn::Expr::Tuple(tuple) => tuple.elems.iter().any(ends_in_net),
        syn::Expr::Block(inner) => block(&inner.block),
        syn::Expr::If(choice) => {
            block(&choice.then_branch)
                || choice.else_branch.iter().any(|(_, otherwise)| ends_in_net(otherwise))
        }
        syn::Expr::Match(choice) => choice.arms.iter().any(|arm| ends_in_net(&arm.body)),
        _ => false,
    }
}
