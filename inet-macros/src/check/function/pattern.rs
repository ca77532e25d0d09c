//! Checks the patterns of parameters, `let` and `match`.

use super::call::out_fields;
use super::expr::one_rest;
use super::holes::{hole, replace};
use super::settle::Duty;
use super::{Inference, Pattern};
use crate::check::checker::Vars;
use crate::check::rust::Names;
use crate::check::{VarId, VarKind, is_capitalised, is_irrefutable};
use crate::diagnostics::{Error, Place};
use crate::parse::function::list_parts;
use crate::parse::key;
use crate::resolve::{DeclId, Head, Kind, Ty};
use proc_macro2::Ident;
use quote::ToTokens;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};

/// The most parts that one pattern may have. Each deepens the generated code.
const PARTS: usize = 256;

/// The patterns that bind their variables together, while they are checked.
struct Binder<'i, 'a> {
    inference: &'i mut Inference<'a>,
    bound: Vars,
    /// The variables that an earlier alternative has bound.
    shared: Vars,
    parts: usize,
}

impl Inference<'_> {
    /// Brings their variables into scope. `is_rust` says that they match values, whatever their types.
    pub(super) fn patterns<'p>(
        &mut self,
        patterns: impl Iterator<Item = &'p syn::Pat>,
        types: &[Ty],
        is_rust: bool,
    ) -> Vec<Pattern> {
        let mut binder = Binder { inference: self, bound: Vars::new(), shared: Vars::new(), parts: 0 };
        patterns.zip(types).map(|(pattern, ty)| binder.pattern(pattern, ty, is_rust)).collect()
    }

    pub(super) fn parameters<'p>(
        &mut self,
        patterns: impl Iterator<Item = &'p syn::Pat> + Clone,
        types: &[Ty],
    ) -> Vec<Pattern> {
        self.irrefutable(patterns, types, false)
    }
}

impl Binder<'_, '_> {
    fn pattern(&mut self, syntax: &syn::Pat, ty: &Ty, is_rust: bool) -> Pattern {
        let (ty, place) = (self.inference.resolve(ty), Place::of(syntax));
        let is_rust = is_rust || ty.is_value();
        self.parts += 1;
        if self.parts > PARTS {
            return self.too_large();
        }
        let own = match syntax {
            syn::Pat::Paren(inner) => return self.pattern(&inner.pat, &ty, is_rust),
            syn::Pat::Wild(_) => return Pattern::Wildcard,
            syn::Pat::Ident(binding) => self.name(binding, &ty, is_rust),
            syn::Pat::Path(name) => self.constructor(&name.path, &[], &ty, is_rust, place),
            syn::Pat::TupleStruct(call) => {
                self.constructor(&call.path, &Vec::from_iter(&call.elems), &ty, is_rust, place)
            }
            syn::Pat::Tuple(tuple) if !(is_rust && ty.is_unknown()) => self.tuple(tuple, &ty, is_rust, place),
            syn::Pat::Slice(list) => self.list(list, &ty, is_rust, place),
            syn::Pat::Or(or) if !is_rust => Some(self.alternatives(or, &ty)),
            _ => None,
        };
        own.unwrap_or_else(|| self.rust(syntax, &ty))
    }

    fn name(&mut self, binding: &syn::PatIdent, ty: &Ty, is_rust: bool) -> Option<Pattern> {
        let name = &binding.ident;
        if binding.by_ref.is_some() || binding.mutability.is_some() {
            return None;
        }
        if is_capitalised(name) {
            return self.constructor(&name.clone().into(), &[], ty, is_rust, name.into());
        }
        let var = self.bind(name, ty, if is_rust { VarKind::Value } else { VarKind::Input });
        let inner = binding.subpat.as_ref().map(|(_, inner)| self.pattern(inner, ty, is_rust));
        Some(Pattern::Bind(var, inner.unwrap_or(Pattern::Wildcard).into()))
    }

    fn bind(&mut self, name: &Ident, ty: &Ty, kind: VarKind) -> VarId {
        let inference = &mut *self.inference;
        let var = match self.shared.get(&key(name)) {
            Some(&var) => {
                inference.expect(ty, &inference.type_of(var), name.into(), &format!("`{name}` is elsewhere"));
                var
            }
            None => inference.declare(name, ty.clone(), kind),
        };
        if let Some(first) = self.bound.insert(key(name), var) {
            let error =
                Error::new(name, format!("`{name}` is bound twice here")).help("give each its own name");
            let error = error.note(&inference.checker.definition.vars[first].name, "it is first bound here");
            inference.checker.errors.report(error);
        }
        var
    }

    fn constructor(
        &mut self,
        path: &syn::Path,
        fields: &[&syn::Pat],
        ty: &Ty,
        is_rust: bool,
        place: Place,
    ) -> Option<Pattern> {
        let inference = &mut *self.inference;
        let agent = inference.named(path, ty).filter(|_| !(is_rust && ty.is_unknown()));
        let Some(agent) = agent else {
            let name = path.get_ident().filter(|_| !is_rust && !ty.is_unknown())?;
            inference.checker.unknown_agent(name, ty);
            return Some(self.wrong(fields));
        };
        let declared = &inference.checker.program.agents[agent];
        let (name, args) =
            (&declared.name, Vec::from_iter(declared.params.iter().map(|_| inference.fresh())));
        let fields = spread(fields, declared.fields.len());
        if !matches!(declared.kind, Kind::Constructor { .. } | Kind::Untyped(_)) {
            let error = Error::new(place, format!("`{name}` is no constructor, so it cannot be matched"));
            inference.checker.errors.report(error.help("call it, and match what it gives"));
        } else if declared.fields.iter().any(|field| field.is_output()) {
            inference.checker.errors.report(out_fields(name, place));
        } else if inference.expect(
            ty,
            &declared.principal().substitute(&args),
            place,
            &format!("`{name}` is"),
        ) && inference.checker.has_arity(agent, fields.len(), place)
        {
            let types = declared.fields.iter().map(|field| field.ty.substitute(&args));
            return Some(self.agent(agent, &fields, types, false));
        }
        Some(self.wrong(&fields.into_iter().flatten().collect::<Vec<_>>()))
    }

    fn agent(
        &mut self,
        agent: DeclId,
        fields: &[Option<&syn::Pat>],
        types: impl Iterator<Item = Ty>,
        is_rust: bool,
    ) -> Pattern {
        let field = |(field, ty): (&Option<_>, Ty)| {
            field.map_or(Pattern::Wildcard, |field| self.pattern(field, &ty, is_rust))
        };
        Pattern::Agent(agent, fields.iter().zip(types).map(field).collect())
    }

    fn tuple(&mut self, tuple: &syn::PatTuple, ty: &Ty, is_rust: bool, place: Place) -> Option<Pattern> {
        let parts =
            spread(&Vec::from_iter(&tuple.elems), if ty.head == Head::Tuple { ty.args.len() } else { 0 });
        let agent = self.inference.checker.program.built_in.tuple(ty, parts.len())?;
        let types = self.inference.tuple_of(ty, parts.len(), place)?;
        Some(self.agent(agent, &parts, types.into_iter(), is_rust))
    }

    fn list(&mut self, list: &syn::PatSlice, ty: &Ty, is_rust: bool, place: Place) -> Option<Pattern> {
        let (items, rest) = list_parts(&list.elems, |last| match last {
            syn::Pat::TupleStruct(call) => Some((&call.path, &call.elems)),
            _ => None,
        });
        if is_rust
            && rest.is_none()
            && (ty.is_unknown() || self.inference.checker.may_be_array(ty) || !ty.args.is_empty())
        {
            return None;
        }
        if rest.is_some_and(|rest| rest.len() != 1) {
            self.inference.checker.errors.report(one_rest(place));
        }
        if let Some(dots) = items.iter().find(|item| is_dots(item)) {
            let error = Error::new(Place::of(dots), "a list's rest is not matched by `..`");
            self.inference.checker.errors.report(error.help("write `[first | rest]`, or `[first | _]`"));
            return Some(self.wrong(&items));
        }
        if items.len() > PARTS {
            return Some(self.too_large());
        }
        let (item, list) = self.inference.list_of(ty, place);
        let [nil, cons] = self.inference.checker.program.built_in.list(&list);
        let items: Vec<_> = items.into_iter().map(|syntax| self.pattern(syntax, &item, false)).collect();
        let rest = rest.and_then(|rest| rest.first()).map(|rest| self.pattern(rest, &list, false));
        let end = rest.unwrap_or(Pattern::Agent(nil, Vec::new()));
        Some(items.into_iter().rfold(end, |rest, item| Pattern::Agent(cons, vec![item, rest])))
    }

    fn alternatives(&mut self, or: &syn::PatOr, ty: &Ty) -> Pattern {
        let (before, mut first) = (self.bound.clone(), None);
        let cases = or.cases.iter().map(|case| {
            self.bound.clone_from(&before);
            let pattern = self.pattern(case, ty, false);
            let first = first.get_or_insert_with(|| self.bound.clone());
            self.shared.extend(self.bound.clone());
            let names = first.keys().chain(self.bound.keys());
            if let Some(name) =
                names.filter(|name| first.contains_key(*name) != self.bound.contains_key(*name)).min()
            {
                let error =
                    Error::new(Place::of(case), format!("`{name}` is not bound in every alternative"));
                self.inference.checker.errors.report(error.help("give each alternative an arm of its own"));
            }
            pattern
        });
        Pattern::Or(cases.collect())
    }

    fn rust(&mut self, syntax: &syn::Pat, ty: &Ty) -> Pattern {
        let names = Names::of(|names| names.visit_pat(syntax)).bound;
        let mut spelled = Spelled { mutable: Vec::new() };
        let mut pattern = syntax.clone();
        spelled.visit_pat_mut(&mut pattern);
        let vars = names.iter().map(|name| {
            let ty = type_within(syntax, ty, name).unwrap_or_else(|| self.inference.fresh());
            let var = self.bind(name, &ty, VarKind::Value);
            self.inference.mutable.extend(spelled.mutable.contains(name).then_some(var));
            self.inference.duties.push(Duty::Pattern(ty, name.into()));
            var
        });
        let vars = vars.collect();
        let tokens = replace(pattern.into_token_stream(), &mut |marked| {
            let name = marked.to_string();
            let at = names.iter().position(|bound| Some(&*key(bound)) == name.strip_prefix(BINDER))?;
            Some(hole(at, marked.span()).into_token_stream())
        });
        self.inference.duties.push(Duty::Pattern(ty.clone(), Place::of(syntax)));
        Pattern::Rust { tokens, vars, is_irrefutable: is_irrefutable(syntax) }
    }

    /// Still binds the variables of a pattern whose error has been reported.
    fn wrong(&mut self, fields: &[&syn::Pat]) -> Pattern {
        fields.iter().for_each(|field| _ = self.pattern(field, &Ty::error(), false));
        Pattern::Wildcard
    }

    fn too_large(&mut self) -> Pattern {
        let checker = &mut self.inference.checker;
        let message = format!("a pattern in this function has over {PARTS} parts, the limit");
        checker.errors.report(Error::new(checker.definition.span, message).help("match it in several steps"));
        Pattern::Wildcard
    }
}

const BINDER: &str = "__binds_";

/// Marks the variables of a Rust pattern, to tell them from fields of the same names.
struct Spelled {
    mutable: Vec<Ident>,
}

impl VisitMut for Spelled {
    fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
        if !is_capitalised(&binding.ident) {
            self.mutable.extend(binding.mutability.map(|_| binding.ident.clone()));
            binding.ident = Ident::new(&format!("{BINDER}{}", key(&binding.ident)), binding.ident.span());
        }
        visit_mut::visit_pat_ident_mut(self, binding);
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        field.colon_token.get_or_insert_default();
        visit_mut::visit_field_pat_mut(self, field);
    }
}

fn is_dots(pattern: &syn::Pat) -> bool {
    match pattern {
        syn::Pat::Ident(binding) => binding.subpat.as_ref().is_some_and(|(_, inner)| is_dots(inner)),
        other => matches!(other, syn::Pat::Rest(_)),
    }
}

/// The fields, with a `None` for each one that `..` stands for.
fn spread<'p>(fields: &[&'p syn::Pat], arity: usize) -> Vec<Option<&'p syn::Pat>> {
    let mut spread: Vec<_> = fields.iter().copied().map(Some).collect();
    if let Some(at) = fields.iter().position(|field| matches!(field, syn::Pat::Rest(_))) {
        spread.splice(at..=at, vec![None; (arity + 1).saturating_sub(fields.len())]);
    }
    spread
}

/// The type of a variable in a Rust pattern, where tuples, `Option` and `Result` make that plain.
fn type_within(pattern: &syn::Pat, ty: &Ty, name: &Ident) -> Option<Ty> {
    let (syn::Pat::TupleStruct(variant), Head::Rust(template)) = (pattern, &ty.head) else {
        return crate::check::pattern::type_within(pattern, ty, name);
    };
    let at = match (key(template.name()?).as_str(), key(variant.path.get_ident()?).as_str()) {
        ("Option", "Some") | ("Result", "Ok") => 0,
        ("Result", "Err") => 1,
        _ => return None,
    };
    type_within(variant.elems.first()?, ty.args.get(at)?, name)
}
