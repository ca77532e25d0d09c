//! Lowers a decision tree: its switches first, then one `match` on the values found on the way.

use super::path::Path;
use super::symmetry::asymmetric;
use super::{Lowerer, name_expr};
use crate::check::tree::{Decision, Row, Slot, Tree};
use crate::check::{Arm, Owner, Pattern, PatternKind, Rule, is_capitalised, is_irrefutable};
use crate::diagnostics::Error;
use crate::ir::{self, Binding, Body, FieldKind};
use crate::resolve::Ty;
use proc_macro2::{Ident, Span};
use std::collections::{BTreeMap, HashMap};
use syn::visit_mut::{self, VisitMut};

/// The rules of one owner, or the arms of one `match`, while they are lowered.
pub struct Choice<'a> {
    /// Each with the path that leads to it.
    pub arms: Vec<(Path<'a>, &'a Arm)>,
    /// What stands on each slot.
    pub slots: HashMap<Slot, Binding>,
    pub is_partial: bool,
    pub span: Span,
}

/// The value patterns of a rule that has been tried, without their names.
type Tried = BTreeMap<Slot, syn::Pat>;

impl<'a> Lowerer<'a> {
    pub(super) fn group(
        &mut self,
        owner: &Owner,
        rules: &'a [Rule],
        args: &[Ty],
        bindings: Vec<Binding>,
    ) -> Body {
        let agents = owner.agents().map(|agent| &self.program.agents[agent]);
        let choice = Choice {
            arms: rules.iter().map(|rule| (self.start(&rule.definition, args), &rule.arm)).collect(),
            slots: bindings.into_iter().enumerate().collect(),
            is_partial: agents.iter().any(|agent| agent.is_partial),
            span: rules.first().map_or(agents[0].span, |rule| rule.definition.span),
        };
        let (slots, principal) = owner.slots(self.program, args);
        self.choose(choice, slots, principal)
    }

    pub(super) fn untyped_rule(&mut self, owner: &Owner, rules: &'a [Rule]) {
        let Some(span) = rules.first().map(|rule| rule.definition.span) else { return };
        let left = self.pattern(owner.agents()[0], &[], span);
        let (right, more) = if let Owner::Pair(_, agent) = owner {
            let right = self.pattern(*agent, &[], span);
            (ir::Partner::Agent(right.clone()), right.fields)
        } else {
            let ty = self.ty(&Ty::term(), span);
            let wire = self.wire(ty);
            (ir::Partner::Any(wire), vec![Binding::Wire(wire)])
        };
        let body = self.group(owner, rules, &[], [&left.fields[..], &more].concat());
        let name = &self.system.agents[left.agent].name;
        let is_whole =
            rules.iter().all(|rule| rule.definition.is_sound) && !self.checked.broken.contains(name);
        if is_whole
            && matches!(owner, Owner::Pair(a, b) if a == b)
            && let Some(source) = asymmetric(&self.system, [&left.fields, &more], &body)
        {
            let message = format!(
                "this rule is not symmetric: its result depends on which `{name}` is taken for the left one"
            );
            let help =
                "make swapping the two sides give the same net, or give the two agents different names";
            let rule = rules.iter().find(|rule| rule.definition.text == self.system.sources[source].text);
            self.errors
                .report(Error::new(rule.map_or(span.into(), |rule| rule.arm.place), message).help(help));
        }
        // Waits and errors are named after the left agent, which should be the user's.
        let is_built_in = |agent| self.program.built_in.contains(agent);
        let (left, right) = match right {
            ir::Partner::Agent(right) if owner.agents().map(is_built_in) == [true, false] => {
                (right, ir::Partner::Agent(left))
            }
            right => (left, right),
        };
        self.system.untyped_rules.push(ir::UntypedRule { left, right, body });
    }

    pub(super) fn choose(
        &mut self,
        mut choice: Choice<'a>,
        slots: Vec<(Ty, FieldKind)>,
        principal: Option<Slot>,
    ) -> Body {
        let patterns: Vec<_> = choice.arms.iter().map(|&(_, arm)| &arm.patterns[..]).collect();
        let decision = Decision::new(self.program, slots, principal, patterns.into_iter());
        let waits = self.receive(&mut choice, principal.filter(|&slot| decision.slots[slot].0.is_value()));
        awaiting(waits, self.tree(&mut choice, &decision, &decision.tree))
    }

    fn tree(&mut self, choice: &mut Choice<'a>, decision: &Decision, tree: &Tree) -> Body {
        let (slot, cases, otherwise) = match tree {
            Tree::Switch { slot, cases, otherwise } => (*slot, cases, otherwise),
            Tree::Leaf(rows) => {
                let before: Vec<_> = rows
                    .iter()
                    .take(1)
                    .flat_map(|row| row.patterns.keys())
                    .map(|slot| (*slot, choice.slots[slot].clone()))
                    .collect();
                let body = self.leaf(choice, rows, Vec::new());
                choice.slots.extend(before);
                return body;
            }
            Tree::Conflict(_) => return Body::NoRule,
        };
        let Binding::Wire(wire) = choice.slots[&slot] else { return Body::NoRule };
        let cases = cases.iter().map(|case| {
            let pattern = self.pattern(case.agent, &decision.slots[slot].0.args, choice.span);
            choice.slots.extend(case.fields.clone().zip(pattern.fields.iter().cloned()));
            (pattern, self.deeper(1, choice.span, |lowerer| lowerer.tree(choice, decision, &case.tree)))
        });
        let cases = cases.collect();
        let otherwise = otherwise.as_ref().map(|tree| self.tree(choice, decision, tree).into());
        Body::Switch(ir::Switch { wire, cases, otherwise })
    }

    /// Tries as many rules as need no more values than the first, and only then waits for more.
    fn leaf(&mut self, choice: &mut Choice<'a>, rows: &[Row], mut tried: Vec<Tried>) -> Body {
        let Some(first) = rows.first() else { return Body::NoRule };
        let waits = self.receive(choice, choice.needs(first));
        let (now, later) = rows.split_at(rows.iter().take_while(|row| choice.needs(row).is_empty()).count());
        let values = first.patterns.iter().filter_map(|(slot, pattern)| match &choice.slots[slot] {
            Binding::Value(name) => Some((*slot, located(name, pattern.place.start))),
            Binding::Wire(_) => None,
        });
        let (slots, on): (Vec<_>, Vec<_>) = values.map(|(slot, name)| (slot, name_expr(&name))).unzip();
        let mut arms: Vec<_> = now.iter().map(|row| self.arm(choice, row)).collect();
        let is_total =
            arms.last().is_some_and(|arm| arm.guard.is_none() && arm.patterns.iter().all(is_irrefutable));
        let give_up = |patterns| ir::Arm { patterns, guard: None, body: Body::NoRule };
        if !later.is_empty() {
            let unguarded = arms.iter().filter(|arm| arm.guard.is_none());
            tried.extend(
                unguarded.map(|arm| slots.iter().copied().zip(arm.patterns.iter().map(anonymous)).collect()),
            );
            let names: Vec<_> = slots.iter().map(|_| self.fresh(choice.span)).collect();
            choice.slots.extend(slots.iter().copied().zip(names.iter().cloned().map(Binding::Value)));
            arms.push(ir::Arm {
                patterns: names.iter().map(name_pattern).collect(),
                guard: None,
                body: self.leaf(choice, later, tried),
            });
        } else if !is_total && choice.is_partial {
            arms.push(give_up(slots.iter().map(|_| wildcard()).collect()));
        } else if !is_total {
            // These never match here, but rustc must see them to know that every value is covered.
            let spread = |mut tried: Tried| {
                slots.iter().map(|slot| tried.remove(slot).unwrap_or_else(wildcard)).collect()
            };
            arms.extend(tried.into_iter().map(spread).map(give_up));
        }
        awaiting(waits, if on.is_empty() { guarded(arms) } else { Body::Match { on, arms } })
    }

    /// Names the values that arrive on these slots.
    fn receive(&mut self, choice: &mut Choice, slots: impl IntoIterator<Item = Slot>) -> Vec<Wait> {
        let wait = |slot| {
            let (wire, name) = (choice.slots[&slot].wire()?, self.fresh(choice.span));
            choice.slots.insert(slot, Binding::Value(name.clone()));
            Some(Wait { wire, name, counts: true })
        };
        slots.into_iter().filter_map(wait).collect()
    }

    fn arm(&mut self, choice: &Choice<'a>, row: &Row) -> ir::Arm {
        let ((mut path, arm), mut patterns) = (choice.arms[row.rule].clone(), Vec::new());
        for (slot, pattern) in &row.patterns {
            match (&choice.slots[slot], &pattern.kind) {
                (Binding::Value(_), _) => patterns.push(self.value_pattern(&mut path, pattern)),
                (&Binding::Wire(wire), &PatternKind::Bind(var)) => {
                    self.name_wire(&mut path, var, wire);
                    let declared = &path.definition.vars[var];
                    if declared.kind == crate::check::VarKind::Input && declared.ty.is_value() {
                        path.untaken.insert(var);
                    }
                }
                (&Binding::Wire(wire), _) => path.erased.push(wire),
            }
        }
        let guard = arm.guard.as_ref().map(|guard| self.expression(&path, guard, None));
        let is_sound = path.definition.is_sound;
        ir::Arm {
            patterns,
            guard,
            body: if is_sound { self.body(path, &arm.body.steps, &arm.body.end) } else { Body::NoRule },
        }
    }

    pub(super) fn value_pattern(&self, path: &mut Path, pattern: &Pattern) -> syn::Pat {
        match &pattern.kind {
            PatternKind::Wildcard => syn::parse_quote_spanned!(pattern.place.start=> _),
            PatternKind::Bind(var) => {
                path.known.insert(*var);
                name_pattern(path.name(*var))
            }
            PatternKind::Agent(_, parts) => {
                let parts = parts.iter().map(|part| self.value_pattern(path, part));
                syn::parse_quote_spanned!(pattern.place.start=> (#(#parts),*))
            }
            PatternKind::Rust(pattern, _) => {
                self.specialise(path, &**pattern, syn::Pat::parse_multi_with_leading_vert)
            }
        }
    }
}

impl Choice<'_> {
    /// The slots whose values a rule tests, but which have not arrived.
    fn needs(&self, row: &Row) -> Vec<Slot> {
        let guard = &self.arms[row.rule].1.guard;
        let is_tested = |pattern: &Pattern| match pattern.kind {
            PatternKind::Bind(var) => guard.as_ref().is_some_and(|guard| guard.reads.contains_key(&var)),
            _ => !pattern.is_catch_all(),
        };
        let tested = row.patterns.iter().filter(|(_, pattern)| is_tested(pattern));
        tested.map(|(slot, _)| *slot).filter(|slot| self.slots[slot].wire().is_some()).collect()
    }
}

/// An [`ir::Await`] without what follows it.
#[derive(Clone)]
pub struct Wait {
    pub wire: ir::WireId,
    pub name: Ident,
    pub counts: bool,
}

impl Wait {
    pub fn then(self, body: Body) -> Body {
        Body::Await(ir::Await { wire: self.wire, name: self.name, counts: self.counts, then: body.into() })
    }
}

fn awaiting(waits: Vec<Wait>, body: Body) -> Body {
    waits.into_iter().rfold(body, |body, wait| wait.then(body))
}

/// Arms that have no values to match.
fn guarded(arms: Vec<ir::Arm>) -> Body {
    arms.into_iter().rfold(Body::NoRule, |otherwise, arm| match arm.guard {
        Some(condition) => Body::If { condition, then: arm.body.into(), otherwise: otherwise.into() },
        None => arm.body,
    })
}

fn located(name: &Ident, span: Span) -> Ident {
    let mut name = name.clone();
    name.set_span(name.span().located_at(span));
    name
}

fn name_pattern(name: &Ident) -> syn::Pat {
    syn::PatIdent { attrs: Vec::new(), by_ref: None, mutability: None, ident: name.clone(), subpat: None }
        .into()
}

fn wildcard() -> syn::Pat {
    syn::parse_quote!(_)
}

/// The pattern without its variables.
fn anonymous(pattern: &syn::Pat) -> syn::Pat {
    struct Strip;
    impl VisitMut for Strip {
        fn visit_pat_mut(&mut self, pattern: &mut syn::Pat) {
            visit_mut::visit_pat_mut(self, pattern);
            if let syn::Pat::Ident(binding) = pattern
                && !is_capitalised(&binding.ident)
            {
                *pattern = binding.subpat.take().map_or_else(wildcard, |(_, inner)| *inner);
            }
        }

        fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
            field.colon_token.get_or_insert_default();
            visit_mut::visit_field_pat_mut(self, field);
        }
    }
    let mut pattern = pattern.clone();
    Strip.visit_pat_mut(&mut pattern);
    pattern
}
