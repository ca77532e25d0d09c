//! Which consumers share one loop, and which recursions are unrolled.

use super::survey::Survey;
use crate::ir::{AgentId, FieldKind, Role, System, TypeId, TypeKind};
use std::collections::HashMap;

/// The most consumers in one loop, and their greatest size together.
const LOOP_MEMBERS: usize = 4;
const LOOP_SIZE: usize = 80;
/// The most levels of a recursion that are inlined, and the greatest size of the last.
const UNROLLED_LEVELS: u32 = 2;
const UNROLLED_SIZE: usize = 120;

pub struct Calls<'a> {
    system: &'a System,
    surveys: HashMap<AgentId, Survey>,
}

impl<'a> Calls<'a> {
    pub fn new(system: &'a System) -> Self {
        let surveys = system.agents.iter().filter_map(|(id, agent)| match &agent.role {
            Role::Consumer { rules, .. } => Some((id, Survey::of(system, &rules.body))),
            _ => None,
        });
        Self { system, surveys: surveys.collect() }
    }

    pub fn survey(&self, agent: AgentId) -> &Survey {
        &self.surveys[&agent]
    }

    /// The consumers whose rules are in `head`'s function, `head` first. Each calls the next, and the
    /// last calls `head`. A tail call to the next one, or to any earlier one, is a jump.
    pub fn loop_of(&self, head: AgentId) -> Vec<AgentId> {
        let mut chain = vec![head];
        if !self.survey(head).is_fallible && !self.survey(head).has_state {
            self.close_loop(&mut chain, self.survey(head).size);
        }
        chain
    }

    fn close_loop(&self, chain: &mut Vec<AgentId>, size: usize) -> bool {
        let callees = &self.survey(chain[chain.len() - 1]).callees;
        for &next in callees.iter().rev() {
            let survey = self.survey(next);
            let fits = chain.len() < LOOP_MEMBERS && size + survey.size <= LOOP_SIZE;
            let may_copy = !survey.is_fallible && !survey.has_state;
            if fits && may_copy && !chain.contains(&next) && self.results(next) == self.results(chain[0]) {
                chain.push(next);
                if self.close_loop(chain, size + survey.size) {
                    return true;
                }
                chain.pop();
            }
        }
        chain.len() > 1 && callees.contains(&chain[0])
    }

    /// How many levels of recursive calls to inline, so that most calls cost no frame.
    pub fn unrolled_levels(&self, chain: &[AgentId]) -> usize {
        let surveys = || chain.iter().map(|member| self.survey(*member));
        let calls =
            surveys().flat_map(|survey| &survey.true_calls).filter(|callee| **callee == chain[0]).count();
        if calls == 0 || surveys().any(|survey| survey.has_state) {
            return 0;
        }
        let size: usize = surveys().map(|survey| survey.size).sum();
        (1..=UNROLLED_LEVELS).take_while(|level| size * calls.pow(*level) <= UNROLLED_SIZE).count()
    }

    /// The types that a consumer's function returns.
    pub fn results(&self, agent: AgentId) -> Vec<TypeId> {
        let outputs = self.system.agents[agent].fields.iter().filter(|field| field.kind == FieldKind::Output);
        outputs
            .map(|field| field.ty)
            .filter(|ty| matches!(self.system.types[*ty].kind, TypeKind::Value(_)))
            .collect()
    }
}
