//! Specialises types and agents, each once, as they are first needed.

use super::Lowerer;
use crate::check::Owner;
use crate::diagnostics::Error;
use crate::ir::{self, AgentId, Binding, FieldKind, Role, TypeId, TypeKind};
use crate::parse::key;
use crate::resolve::{DeclId, Head, Kind, Param, Ty};
use proc_macro2::Span;

/// The most parts that one type may have.
const TYPE_SIZE: usize = 100;
const AGENTS: usize = 30_000;

/// Work that is put off, since types and agents may refer to themselves. Each span is of the first use.
pub enum Task {
    Constructors(TypeId, Span),
    Rules(AgentId, DeclId, Vec<Ty>, Span),
}

impl Lowerer<'_> {
    pub(super) fn finish_tasks(&mut self) {
        while !self.has_overflowed {
            match self.tasks.pop() {
                Some(Task::Constructors(id, span)) => self.constructors(id, span),
                Some(Task::Rules(id, agent, args, span)) => self.rules(id, agent, &args, span),
                None if self.advance_functions() => {}
                None => break,
            }
        }
    }

    /// Picks one spelling for value types that wires join, and leaves rustc to confirm that they are the same.
    pub(super) fn join_spellings(&mut self) {
        for (expected, found, span) in &self.checked.spellings {
            let [expected, found] = [expected, found].map(|ty| self.intern(ty.clone(), *span));
            self.system.same_types.push(ir::SameTypes { expected, found, span: *span });
        }
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for (expected, found, _) in &self.checked.spellings {
                let mut both = [expected, found].map(|ty| self.canonical(ty));
                both.sort_by_key(|ty| (ty.size(), !ty.is_well_known()));
                let [kept, replaced] = both;
                if kept != replaced {
                    self.aliases.insert(replaced, kept);
                    is_settled = false;
                }
            }
        }
    }

    fn canonical(&self, ty: &Ty) -> Ty {
        if self.aliases.is_empty() {
            return ty.clone();
        }
        let ty = ty.map(|arg| self.canonical(arg));
        self.aliases.get(&ty).map_or(ty, |alias| self.canonical(alias))
    }

    pub(super) fn ty(&mut self, ty: &Ty, span: Span) -> TypeId {
        self.intern(self.canonical(ty), span)
    }

    fn intern(&mut self, ty: Ty, span: Span) -> TypeId {
        if let Some(&id) = self.types.get(&ty) {
            return id;
        }
        if ty.size() > TYPE_SIZE {
            self.overflow(span);
        }
        let program = self.program;
        let mut args = || ty.args.iter().map(|arg| self.intern(arg.clone(), span)).collect::<Vec<_>>();
        let kind = match &ty.head {
            _ if ty.is_value() => TypeKind::Value(program.rust_type(&ty)),
            Head::Term => TypeKind::Term,
            Head::List => TypeKind::List(args()[0]),
            Head::Tuple => TypeKind::Tuple(args()),
            Head::Closure => TypeKind::Internal,
            Head::Data(_) if program.is_internal(&ty) => TypeKind::Internal,
            Head::Data(data) => {
                let (fingerprint, data) = (super::data::fingerprint(program, *data), &program.data[*data]);
                TypeKind::Data {
                    fingerprint,
                    path: data.path.clone(),
                    args: args(),
                    shared: data.is_shared && program.is_plain(&ty),
                }
            }
            _ => TypeKind::Value(program.rust_type(&ty)),
        };
        let id = self.system.types.push(ir::Type { name: program.show(&ty), kind, constructors: Vec::new() });
        // Closures are added as they are found.
        self.tasks.extend((ty.head != Head::Closure).then_some(Task::Constructors(id, span)));
        self.tys.push(ty.clone());
        self.types.insert(ty, id);
        id
    }

    fn constructors(&mut self, id: TypeId, span: Span) {
        let (program, ty) = (self.program, self.tys[id.index()].clone());
        let constructors =
            program.constructors(&ty).into_iter().map(|agent| self.agent(agent, &ty.args, span));
        self.system.types[id].constructors = constructors.collect();
        if ty.is_term() {
            for (agent, _) in
                program.agents.iter().filter(|(_, agent)| matches!(agent.kind, Kind::Untyped(Some(_))))
            {
                self.agent(agent, &[], span);
            }
        }
    }

    /// An agent that a net or a pattern names.
    pub(super) fn mention(&mut self, agent: DeclId, args: &[Ty], span: Span) -> AgentId {
        let adapted = args.first().map_or(agent, |ty| self.program.built_in.adapt(agent, ty));
        self.mentioned.insert(adapted);
        self.agent(adapted, if self.program.agents[adapted].params.is_empty() { &[] } else { args }, span)
    }

    pub(super) fn agent(&mut self, agent: DeclId, args: &[Ty], span: Span) -> AgentId {
        let instance = (agent, args.iter().map(|arg| self.canonical(arg)).collect::<Vec<_>>());
        if let Some(&id) = self.agents.get(&instance) {
            return id;
        }
        self.count_instance(self.agents.len(), span);
        if instance.1.iter().any(|arg| arg.size() > TYPE_SIZE) {
            self.overflow(span);
        }
        let (declared, args) = (&self.program.agents[agent], &instance.1);
        let fields = declared.fields.iter().zip(declared.ports(args)).enumerate();
        let fields = fields.map(|(index, (field, (ty, kind)))| ir::Field {
            name: field.name.as_ref().map_or_else(|| index.to_string(), key),
            ty: self.ty(&ty, span),
            kind,
        });
        let (fields, principal) = (fields.collect(), self.ty(&declared.principal().substitute(args), span));
        let role = match declared.kind {
            Kind::Constructor { index, .. } => Role::Constructor { of: principal, index },
            Kind::Untyped(built_in) => Role::Untyped(built_in),
            Kind::Consumer { .. } | Kind::Function { .. } => {
                let unwritten =
                    ir::Rules { fields: Vec::new(), principal: self.wire(principal), body: ir::Body::NoRule };
                Role::Consumer { on: principal, rules: unwritten }
            }
        };
        let place = if self.program.built_in.contains(agent) { span } else { declared.span };
        let id =
            self.system.agents.push(ir::Agent { name: declared.name.clone(), span: place, fields, role });
        if declared.is_consumer() {
            self.tasks.push(Task::Rules(id, agent, args.clone(), span));
        }
        self.require_bounds(agent, args, span);
        self.agents.insert(instance, id);
        id
    }

    /// Leaves rustc to check an instance's bounds, unless it already checks the same ones.
    pub(super) fn require_bounds(&mut self, agent: DeclId, args: &[Ty], span: Span) {
        let (program, declared) = (self.program, &self.program.agents[agent]);
        if !declared.params.iter().any(Param::is_value) {
            return;
        }
        let params = declared.params.iter().map(|param| syn::TypeParam {
            bounds: param.bounds.iter().cloned().collect(),
            ..param.name.clone().into()
        });
        let args = args
            .iter()
            .map(|arg| if program.is_internal(arg) { syn::parse_quote!(()) } else { program.rust_type(arg) });
        let bounds = ir::Bounds {
            name: syn::parse_str(&declared.name).unwrap_or_else(|_| quote::format_ident!("agent")),
            params: params.collect(),
            args: args.collect(),
            span,
        };
        let (params, args) = (&bounds.params, &bounds.args);
        if self.required.insert(quote::quote!(#(#params,)* #(#args,)*).to_string()) {
            self.system.bounds.push(bounds);
        }
    }

    fn rules(&mut self, id: AgentId, agent: DeclId, args: &[Ty], span: Span) {
        let Role::Consumer { rules: ir::Rules { principal, .. }, .. } = self.system.agents[id].role else {
            return;
        };
        let fields = self.bindings(id, span);
        let slots = fields.iter().cloned().chain([Binding::Wire(principal)]).collect();
        let body = if self.program.built_in.is_dup_or_erase(agent) {
            self.derive(agent, &args[0], slots, span)
        } else {
            let owner = Owner::Consumer(agent);
            self.group(&owner, self.checked.rules(&owner), args, slots)
        };
        if let Role::Consumer { rules, .. } = &mut self.system.agents[id].role {
            *rules = ir::Rules { fields, principal, body };
        }
    }

    /// A new name or wire for each field.
    pub(super) fn bindings(&mut self, agent: AgentId, span: Span) -> Vec<Binding> {
        let fields: Vec<_> =
            self.system.agents[agent].fields.iter().map(|field| (field.kind, field.ty)).collect();
        let binding = |(kind, ty)| match kind {
            FieldKind::Attribute => Binding::Value(self.fresh(span)),
            _ => Binding::Wire(self.wire(ty)),
        };
        fields.into_iter().map(binding).collect()
    }

    pub(super) fn pattern(&mut self, agent: DeclId, args: &[Ty], span: Span) -> ir::Pattern {
        let agent = self.mention(agent, args, span);
        ir::Pattern { agent, fields: self.bindings(agent, span) }
    }

    pub(super) fn count_instance(&mut self, so_far: usize, span: Span) {
        if so_far > AGENTS {
            self.overflow(span);
        }
    }

    fn overflow(&mut self, span: Span) {
        if !std::mem::replace(&mut self.has_overflowed, true) {
            let limits = format!("a type has at most {TYPE_SIZE} parts, and a system {AGENTS} agents");
            let error =
                Error::new(span, format!("specialising this does not end within the limits: {limits}"));
            self.errors.report(
                error.help("a generic agent, function or `data` must not use itself at an ever larger type"),
            );
        }
    }
}
