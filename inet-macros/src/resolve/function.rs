//! Declares functions. Each is an agent whose fields are its parameters, so that a rule can use it as a term.

use super::{AgentDecl, DeclId, FieldDecl, Kind, Names, Resolver};
use crate::parse::ast::{self, Mode};
use crate::parse::key;
use std::rc::Rc;

pub struct FunctionDecl {
    pub agent: DeclId,
    pub unit: usize,
    pub syntax: Rc<ast::Function>,
    /// The function that it is declared in.
    pub parent: Option<Rc<ast::Function>>,
    /// The local functions that it sees, the innermost last.
    pub locals: Vec<Rc<Names<DeclId>>>,
}

impl Resolver<'_> {
    pub(super) fn functions(&mut self, functions: &[Rc<ast::Function>]) {
        let mut names = std::mem::take(&mut self.program.scopes[self.unit].functions);
        let declared = self.signatures(functions, &mut names);
        self.program.scopes[self.unit].functions = names;
        self.bodies(declared, None, &[]);
    }

    fn signatures<'f>(
        &mut self,
        functions: &'f [Rc<ast::Function>],
        names: &mut Names<DeclId>,
    ) -> Vec<(DeclId, &'f Rc<ast::Function>)> {
        let declare = |function: &'f Rc<ast::Function>| {
            let agent = self.signature(function);
            let declared = names.declare(&function.header.name, agent, "functions");
            declared.map(|()| (agent, function)).map_err(|error| self.errors.report(error)).ok()
        };
        functions.iter().filter_map(declare).collect()
    }

    fn bodies(
        &mut self,
        declared: Vec<(DeclId, &Rc<ast::Function>)>,
        parent: Option<&Rc<ast::Function>>,
        outer: &[Rc<Names<DeclId>>],
    ) {
        for (agent, syntax) in declared {
            let mut names = Names::default();
            let inner = self.signatures(&syntax.locals, &mut names);
            let locals = [outer, &[Rc::new(names)]].concat();
            self.bodies(inner, Some(syntax), &locals);
            self.program.functions.push(FunctionDecl {
                agent,
                unit: self.unit,
                syntax: syntax.clone(),
                parent: parent.cloned(),
                locals,
            });
        }
    }

    fn signature(&mut self, function: &ast::Function) -> DeclId {
        let (name, params) = (&function.header.name, self.params(&function.params));
        self.misplaced(
            &function.header.attrs,
            "partial",
            "an `agent`; end a function's `match` with `_ => …`",
        );
        let mut ty = |ty| self.program.ty(self.unit, &params, ty, self.errors);
        let fields = function.inputs.iter().map(|(pattern, written)| FieldDecl {
            name: if let syn::Pat::Ident(binding) = pattern { Some(binding.ident.clone()) } else { None },
            mode: Mode::Plain,
            ty: ty(written),
        });
        let (fields, kind) = (fields.collect(), Kind::Function { result: ty(&function.output) });
        let agent = AgentDecl { name: key(name), span: name.span(), params, fields, kind, is_partial: false };
        self.program.agents.push(agent)
    }
}
