//! Turns patterns, of which the first that matches wins, into a decision tree.
//!
//! Each step looks at something that the first remaining arm needs, so no `match` waits for more than
//! trying its arms in order would.

use super::Frame;
use super::flatten::Block;
use super::ops::{Arm, Case, Choice, Code, LocalId, Op, Ops, Order, Target};
use crate::check::VarId;
use crate::check::function::{self as typed, Expr, ExprKind, Pattern, holes};
use crate::parse::key;
use crate::resolve::DeclId;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use std::collections::{BTreeMap, BTreeSet};

/// What is left to match of one arm.
#[derive(Clone)]
struct Row<'a> {
    tests: Vec<(LocalId, &'a Pattern)>,
    binds: Vec<(VarId, LocalId)>,
    arm: &'a typed::Arm,
}

/// The Rust patterns of an arm that has been tried.
type Tried = BTreeMap<LocalId, TokenStream>;

/// One `match`.
#[derive(Clone, Copy)]
struct Site<'s> {
    outputs: &'s [LocalId],
    span: Span,
}

impl<'a> Frame<'_, 'a> {
    /// Binds a pattern that always matches.
    pub(super) fn bind(&mut self, block: &mut Block, pattern: &'a Pattern, local: LocalId) {
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Bind(var, inner) => {
                self.alias(block, *var, local);
                self.bind(block, inner, local);
            }
            Pattern::Agent(agent, fields) if self.is_agent(local) || block.shapes.contains_key(&local) => {
                let parts = self.open(block, local, *agent, fields);
                fields.iter().zip(parts).for_each(|(field, part)| self.bind(block, field, part));
            }
            _ => self.destructure(block, pattern, Code::of(local, self.locals[local].name.span())),
        }
    }

    pub(super) fn destructure(&mut self, block: &mut Block, pattern: &Pattern, code: Code) {
        let mut binds = BTreeMap::new();
        let pattern = self.rust_pattern(pattern, &mut binds);
        block.push(Op::rust(Target::Matched(pattern), code, binds.values().copied().collect(), Order::Free));
        block.vars.extend(binds);
    }

    /// The fields of something that only one constructor makes. The rest of the block waits for it.
    pub(super) fn open(
        &mut self,
        block: &mut Block,
        on: LocalId,
        agent: DeclId,
        patterns: &[Pattern],
    ) -> Vec<LocalId> {
        if let Some((_, fields)) = block.shapes.get(&on) {
            return fields.clone();
        }
        let case = self.case(block, on, agent, patterns);
        let (defines, switch) =
            (case.fields.clone(), Choice::Switch { on, cases: vec![case], otherwise: None });
        block.push(Op {
            defines: defines.clone(),
            order: Order::Barrier,
            ..Op::choice(switch, &[], &self.locals)
        });
        defines
    }

    /// A case with no operations yet. `patterns` lend their names to its fields.
    fn case(&mut self, block: &mut Block, on: LocalId, agent: DeclId, patterns: &[Pattern]) -> Case {
        let (ty, span) = (self.locals[on].ty.clone(), self.locals[on].name.span());
        let ports = self.lowerer.program.agents[agent].ports(&ty.args).into_iter().enumerate();
        let fields: Vec<_> = ports.map(|(at, (ty, _))| self.local_for(patterns.get(at), ty, span)).collect();
        block.shapes.insert(on, (agent, fields.clone()));
        let agent = self.lowerer.mention(agent, &ty.args, span);
        Case { agent, rebuild: self.node(agent, on, fields.clone()).into(), fields, ops: Ops::new() }
    }

    fn alias(&mut self, block: &mut Block, var: VarId, local: LocalId) {
        let name = &self.function.definition.vars[var].name;
        self.locals[local].label.get_or_insert_with(|| key(name));
        block.vars.insert(var, local);
    }

    fn is_agent(&self, local: LocalId) -> bool {
        !self.locals[local].ty.is_value()
    }

    pub(super) fn matching(
        &mut self,
        block: &mut Block,
        on: &'a Expr,
        arms: &'a [typed::Arm],
        outputs: &[LocalId],
    ) {
        let site = Site { outputs, span: on.place.start };
        if let ExprKind::Rust(code) = &on.kind
            && arms.iter().all(has_rust_guard)
        {
            // Rust's own `match`, which may be on a place.
            let on = vec![self.code(block, code)];
            let arms =
                arms.iter().map(|arm| self.arm(block.branch(), arm, &[&arm.pattern], site, None)).collect();
            return block.push(Op::choice(Choice::Match { on, arms }, outputs, &self.locals));
        }
        let on = self.value(block, on, false);
        let rows = arms.iter().map(|arm| Row { tests: vec![(on, &arm.pattern)], binds: Vec::new(), arm });
        let ops = self.decide(block.branch(), &rows.collect::<Vec<_>>(), &[], site);
        block.ops.extend(ops);
    }

    fn decide(&mut self, mut block: Block, rows: &[Row<'a>], tried: &[Tried], site: Site) -> Ops {
        let mut simple = Vec::new();
        rows.iter().for_each(|row| self.simplify(&block, row.clone(), 0, &mut simple));
        let choice = match simple.first() {
            _ if !self.spend(site.span.into()) => None,
            None if tried.is_empty() => None,
            Some(first) if first.tests.is_empty() => {
                let mut taken = self.enter(&block, first);
                let Some(guard) = &first.arm.guard else {
                    return self.branch(taken, &first.arm.body, site.outputs);
                };
                return self.guarded(&mut taken, guard, first.arm, site, (&simple[1..], tried));
            }
            first => Some(match first.and_then(|row| self.demand(row)) {
                Some(on) => self.switch(&block, on, &simple, tried, site),
                None => self.values(&block, &simple, tried, site),
            }),
        };
        block.push(match choice {
            Some(choice) => Op::choice(choice, site.outputs, &self.locals),
            None => Op::fail(None, site.outputs),
        });
        block.ops
    }

    /// Adds the rows, none if it cannot match, that are left of one after all that needs no looking.
    fn simplify(&mut self, block: &Block, mut row: Row<'a>, mut at: usize, rows: &mut Vec<Row<'a>>) {
        while let Some(&(local, pattern)) = row.tests.get(at) {
            match (pattern, block.shapes.get(&local)) {
                (Pattern::Wildcard, _) => _ = row.tests.remove(at),
                (Pattern::Bind(var, inner), _) => {
                    row.binds.push((*var, local));
                    row.tests[at].1 = inner;
                }
                (Pattern::Or(cases), _) => {
                    for case in cases {
                        row.tests[at].1 = case;
                        if self.spend(row.arm.body.place) {
                            self.simplify(block, row.clone(), at, rows);
                        }
                    }
                    return;
                }
                (Pattern::Agent(wanted, _), Some((found, _))) if wanted != found => return,
                (Pattern::Agent(_, patterns), Some((_, fields))) => {
                    row.tests.splice(at..=at, fields.iter().copied().zip(patterns));
                }
                _ => at += 1,
            }
        }
        rows.push(row);
    }

    /// The first wire on which a row has yet to match an agent.
    fn demand(&self, row: &Row) -> Option<LocalId> {
        row.tests.iter().map(|(local, _)| *local).find(|&local| self.is_agent(local))
    }

    /// A branch in which a row's variables are bound.
    fn enter(&mut self, block: &Block, row: &Row) -> Block {
        let mut inner = block.branch();
        row.binds.iter().for_each(|&(var, local)| self.alias(&mut inner, var, local));
        inner
    }

    /// An arm whose patterns have matched, and the rows to try if its guard is false.
    fn guarded(
        &mut self,
        block: &mut Block,
        guard: &'a Expr,
        arm: &'a typed::Arm,
        site: Site,
        rest: (&[Row<'a>], &[Tried]),
    ) -> Ops {
        let condition = self.test(block, guard);
        let then = self.branch(block.branch(), &arm.body, site.outputs);
        let branches = [then, self.decide(block.branch(), rest.0, rest.1, site)];
        block.push(Op::choice(Choice::If { condition, branches }, site.outputs, &self.locals));
        std::mem::take(&mut block.ops)
    }

    fn switch(
        &mut self,
        block: &Block,
        on: LocalId,
        rows: &[Row<'a>],
        tried: &[Tried],
        site: Site,
    ) -> Choice {
        let named_by = |row: &Row<'a>| {
            row.tests.iter().find_map(|&(local, pattern)| match pattern {
                Pattern::Agent(agent, fields) if local == on => Some((*agent, &fields[..])),
                _ => None,
            })
        };
        let named: BTreeMap<_, _> = rows.iter().rev().filter_map(named_by).collect();
        let cases = named.iter().map(|(&agent, patterns)| {
            let mut inner = block.branch();
            let case = self.case(&mut inner, on, agent, patterns);
            Case { ops: self.decide(inner, rows, tried, site), ..case }
        });
        let cases = cases.collect();
        let is_total = self.lowerer.program.constructors(&self.locals[on].ty).len() == named.len();
        let others: Vec<_> = rows.iter().filter(|row| named_by(row).is_none()).cloned().collect();
        Choice::Switch {
            on,
            cases,
            otherwise: (!is_total).then(|| self.decide(block.branch(), &others, tried, site)),
        }
    }

    /// One Rust `match` for the first rows, as far as they test values alone.
    fn values(&mut self, block: &Block, rows: &[Row<'a>], tried: &[Tried], site: Site) -> Choice {
        let is_total = |row: &Row| row.tests.iter().all(|(_, pattern)| is_irrefutable(pattern));
        let count = rows.iter().take_while(|row| self.demand(row).is_none()).count();
        let last = rows[..count].iter().position(|row| is_total(row) && row.arm.guard.is_none());
        let (now, later) = rows.split_at(last.map_or(count, |last| last + 1));
        let is_last = last.is_none() && later.is_empty();

        let mut slots: BTreeSet<_> = now.iter().flat_map(|row| &row.tests).map(|(local, _)| *local).collect();
        slots.extend(tried.iter().filter(|_| is_last).flat_map(Tried::keys));
        let (mut arms, mut all_tried) = (Vec::new(), tried.to_vec());
        for (at, row) in now.iter().enumerate() {
            let test = |slot: &LocalId| {
                row.tests.iter().find(|(local, _)| local == slot).map_or(&Pattern::Wildcard, |test| test.1)
            };
            let (inner, patterns) = (self.enter(block, row), Vec::from_iter(slots.iter().map(test)));
            let arm = self.arm(inner, row.arm, &patterns, site, Some((&rows[at + 1..], &all_tried)));
            if row.arm.guard.is_none() {
                all_tried.push(slots.iter().copied().zip(arm.patterns.clone()).collect());
            }
            arms.push(arm);
        }
        let wildcard = quote_spanned!(Span::mixed_site()=> _);
        let spread = |tried: &Tried, ops| {
            let patterns = slots.iter().map(|slot| tried.get(slot).unwrap_or(&wildcard).clone()).collect();
            Arm { patterns, binds: Vec::new(), guard: None, ops }
        };
        if is_last {
            // These never match here, but rustc must see them to know that every value is covered.
            arms.extend(tried.iter().map(|tried| spread(tried, vec![Op::fail(None, site.outputs).into()])));
        } else if last.is_none() {
            arms.push(spread(&Tried::new(), self.decide(block.branch(), later, &all_tried, site)));
        }
        Choice::Match { on: slots.iter().map(|&slot| Code::of(slot, site.span)).collect(), arms }
    }

    /// `rest` takes over if a guard that Rust cannot work out by itself is false.
    fn arm(
        &mut self,
        mut block: Block,
        arm: &'a typed::Arm,
        patterns: &[&Pattern],
        site: Site,
        rest: Option<(&[Row<'a>], &[Tried])>,
    ) -> Arm {
        let mut bound = BTreeMap::new();
        let patterns = patterns.iter().map(|pattern| self.rust_pattern(pattern, &mut bound)).collect();
        let binds = bound.values().copied().collect();
        block.vars.extend(bound);
        match (&arm.guard, rest) {
            (Some(guard), Some(rest)) if !has_rust_guard(arm) => {
                Arm { patterns, binds, guard: None, ops: self.guarded(&mut block, guard, arm, site, rest) }
            }
            (guard, _) => {
                let guard = guard.as_ref().map(|guard| match &guard.kind {
                    ExprKind::Var(var) => Code::of(block.vars[var], guard.place.start),
                    _ => self.test(&mut block, guard),
                });
                Arm { patterns, binds, guard, ops: self.branch(block, &arm.body, site.outputs) }
            }
        }
    }

    /// A pattern on a value, with a new local for each variable.
    fn rust_pattern(&mut self, pattern: &Pattern, binds: &mut BTreeMap<VarId, LocalId>) -> TokenStream {
        let mut name = |this: &mut Self, var: VarId| {
            let local = *binds.entry(var).or_insert_with(|| this.local_of(var));
            this.locals[local].name.to_token_stream()
        };
        match pattern {
            Pattern::Wildcard => quote!(_),
            Pattern::Bind(var, inner) if matches!(**inner, Pattern::Wildcard) => name(self, *var),
            Pattern::Bind(var, inner) => {
                let (name, inner) = (name(self, *var), self.rust_pattern(inner, binds));
                quote!(#name @ (#inner))
            }
            Pattern::Agent(_, parts) => {
                let parts = parts.iter().map(|part| self.rust_pattern(part, binds));
                quote!((#(#parts),*))
            }
            Pattern::Or(cases) => {
                let cases = cases.iter().map(|case| self.rust_pattern(case, binds));
                quote!((#(#cases)|*))
            }
            Pattern::Rust { tokens, vars, .. } => {
                let names: Vec<_> = vars.iter().map(|&var| name(self, var)).collect();
                holes::fill(&self.specialise(tokens), &names)
            }
        }
    }
}

/// Whether its guard, if any, reads nothing but variables.
fn has_rust_guard(arm: &typed::Arm) -> bool {
    arm.guard.as_ref().is_none_or(Expr::is_immediate)
}

fn is_irrefutable(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Wildcard => true,
        Pattern::Bind(_, inner) => is_irrefutable(inner),
        Pattern::Agent(_, parts) => parts.iter().all(is_irrefutable),
        Pattern::Or(cases) => cases.iter().any(is_irrefutable),
        Pattern::Rust { is_irrefutable, .. } => *is_irrefutable,
    }
}
