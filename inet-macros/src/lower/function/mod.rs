//! Lowers each instance of a function to one agent and its rules.
//!
//! Expressions are flattened into operations ([`flatten`], [`matching`]), which are then given an order
//! ([`plan`], [`schedule`]) and made linear ([`net`]).

mod callee;
mod closures;
mod continuation;
mod flatten;
mod matching;
mod net;
mod ops;
mod plan;
mod schedule;

use super::Lowerer;
use super::path::Path;
use crate::check::VarId;
use crate::check::function::{Abstraction, Function, Pattern};
use crate::diagnostics::{Error, Place};
use crate::ir::{AgentId, Table, TypeId, WireId};
use crate::parse::key;
use crate::resolve::{DeclId, Ty};
use callee::Callee;
use flatten::Block;
use ops::{Local, LocalId};
use proc_macro2::{Ident, Span, TokenStream};
use std::collections::{BTreeMap, HashMap, VecDeque};

/// The most work that one function may take. Arms are repeated for each way of reaching them.
const WORK: usize = 200_000;
/// The most statements, waits and choices on one path. Each deepens the generated code.
const DEPTH: usize = 300;

/// What has been made of a block's functions so far.
#[derive(Default)]
pub struct Functions<'a> {
    instances: HashMap<(DeclId, Vec<TypeId>), Callee>,
    /// One for each type of closure that is made or applied.
    appliers: BTreeMap<TypeId, Callee>,
    tasks: VecDeque<Task<'a>>,
}

enum Task<'a> {
    Instance(DeclId, Vec<Ty>, Callee),
    Closure(closures::Closure<'a>),
}

impl Lowerer<'_> {
    /// Adds the entry points and, if the block `is_sound` so far, every function that is not generic.
    pub(super) fn functions(&mut self, is_sound: bool) {
        for &item in self.checked.functions.keys() {
            let declared = &self.program.agents[item];
            if is_sound && declared.params.is_empty() {
                self.callee(item, &[], declared.span);
            }
            self.function_entry(item, is_sound);
        }
    }

    /// Does some of the work that has been put off, and says whether there was any.
    pub(super) fn advance_functions(&mut self) -> bool {
        match self.functions.tasks.pop_front() {
            Some(Task::Instance(item, args, callee)) => self.instance(item, &args, &callee),
            Some(Task::Closure(closure)) => self.apply(&closure),
            None => return self.copy_closures(),
        }
        true
    }
}

/// The state of lowering one body, of a function or of a closure in it.
struct Frame<'l, 'a> {
    lowerer: &'l mut Lowerer<'a>,
    function: &'a Function,
    path: Path<'a>,
    locals: Table<Local>,
    /// The agent of each closure so far, since an arm may be lowered more than once.
    closures: HashMap<*const Abstraction, AgentId>,
    /// The values that have been on a wire or in an agent, so that rustc has confirmed their types.
    typed: ops::Locals,
    work: usize,
}

impl<'l, 'a> Frame<'l, 'a> {
    fn new(lowerer: &'l mut Lowerer<'a>, function: &'a Function, args: &[Ty]) -> Self {
        let path = lowerer.start(&function.definition, args);
        Self {
            lowerer,
            function,
            path,
            locals: Table::default(),
            closures: HashMap::new(),
            typed: ops::Locals::new(),
            work: 0,
        }
    }

    /// Flattens a body whose parameters get `inputs`, and gives its results.
    fn abstraction(&mut self, block: &mut Block, code: &'a Abstraction, inputs: &[LocalId]) -> Vec<LocalId> {
        code.inputs.iter().zip(inputs).for_each(|(pattern, &input)| self.bind(block, pattern, input));
        let outputs = self.outputs(&self.ty(&code.body.ty), code.body.place.start);
        self.give(block, &code.body, &outputs);
        outputs
    }

    fn ty(&self, ty: &Ty) -> Ty {
        self.path.ty(&self.function.ty(ty))
    }

    fn specialise(&self, tokens: &TokenStream) -> TokenStream {
        self.lowerer.specialise(&self.path, tokens, syn::parse::Parse::parse)
    }

    fn local(&mut self, ty: Ty, span: Span) -> LocalId {
        let name = Ident::new(&self.lowerer.fresh(span).to_string(), span);
        self.locals.push(Local { name, label: None, ty, is_mutable: false })
    }

    /// A name that no other has, so that operations can change places without hiding each other's results.
    /// It keeps the user's span, or rustc could not point at a whole expression that starts with it.
    fn name(&mut self, label: &str, span: Span) -> Ident {
        self.lowerer.names += 1;
        Ident::new(&format!("__{}_{}", label.trim_matches('_'), self.lowerer.names), span)
    }

    fn local_of(&mut self, var: VarId) -> LocalId {
        let declared = &self.function.definition.vars[var];
        let (label, ty) = (key(&declared.name), self.ty(&declared.ty));
        let name = self.name(&label, declared.name.span());
        self.locals.push(Local {
            name,
            label: Some(label),
            ty,
            is_mutable: self.function.mutable.contains(&var),
        })
    }

    /// A local that is named after the pattern that it will be matched with, if that is a variable.
    fn local_for(&mut self, pattern: Option<&Pattern>, ty: Ty, span: Span) -> LocalId {
        match pattern {
            Some(Pattern::Bind(var, _)) => self.local_of(*var),
            _ => self.local(ty, span),
        }
    }

    fn type_id(&mut self, local: LocalId) -> TypeId {
        self.lowerer.ty(&self.locals[local].ty, self.locals[local].name.span())
    }

    fn wire(&mut self, local: LocalId) -> WireId {
        let ty = self.type_id(local);
        self.lowerer.system.wires.push(crate::ir::Wire { name: self.locals[local].label.clone(), ty })
    }

    /// Counts one step of flattening, and says whether to go on.
    fn spend(&mut self, place: Place) -> bool {
        self.within_limit(20, place)
    }

    /// The same, for scheduling `count` operations at this depth.
    fn descend(&mut self, depth: usize, count: usize) -> bool {
        self.within_limit(if depth > DEPTH { WORK } else { count }, self.function.definition.span.into())
    }

    fn within_limit(&mut self, work: usize, place: Place) -> bool {
        let was_within = self.work < WORK;
        self.work += work;
        if was_within && self.work >= WORK {
            let message = format!(
                "`{}` is too large: it has too many branches, or over {DEPTH} steps in a row",
                self.function.name
            );
            self.lowerer
                .errors
                .report(Error::new(place, message).help("move parts of it into functions of their own"));
        }
        self.work < WORK
    }
}
