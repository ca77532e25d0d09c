//! Checks `net` items.

use super::checker::{Checker, Vars};
use super::{Checked, Net, VarId, VarKind};
use crate::diagnostics::{Diagnostics, Error, Place};
use crate::parse::ast::{self, Mode};
use crate::resolve::{Names, Program, Ty, distinct};

pub fn check_all(
    program: &Program,
    unit: usize,
    block: &ast::Block,
    checked: &mut Checked,
    errors: &mut Diagnostics,
) {
    let mut names = Names::default();
    for net in &block.nets {
        let name = &net.header.name;
        if block.is_library {
            let error = Error::new(name, "a library cannot have a `net`");
            errors.report(error.help("put it in a `system` that uses the library"));
        } else if let Err(error) = names.declare(name, (), "nets") {
            errors.report(error);
        } else {
            let checker = Checker::new(program, unit, &net.text, name.span(), errors);
            checker.net(net, checked);
        }
    }
}

impl Checker<'_> {
    fn net(mut self, net: &ast::Net, checked: &mut Checked) {
        let ports = net.inputs.iter().chain(&net.outputs);
        distinct(ports.filter_map(|port| port.name.as_ref()), "ports", self.errors);
        let mut vars = Vars::new();
        let inputs = self.ports(&mut vars, &net.inputs, VarKind::Input);
        let outputs = self.ports(&mut vars, &net.outputs, VarKind::Output);
        let body = net.body.as_ref().filter(|_| self.is_sound()).map(|body| self.body(vars, body));
        if let Some(body) = &body
            && self.finish(body)
        {
            self.linear_net(inputs.iter().chain(&outputs).copied(), body);
        }
        let definition = self.into_definition(&mut checked.spellings);
        checked.nets.push(Net { header: net.header.clone(), definition, inputs, outputs, body });
    }

    fn ports(&mut self, vars: &mut Vars, ports: &[ast::Field], kind: VarKind) -> Vec<VarId> {
        let port = |port: &ast::Field| {
            let (name, mut ty) =
                (port.name.as_ref()?, self.program.field(self.unit, &[], port, self.errors).ty);
            if port.mode != Mode::Plain {
                let error = Error::new(name, "a net's ports are not marked `in` or `out`");
                self.errors.report(
                    error.help("inputs go before the arrow and outputs after it: `(x: A) -> (r: B)`"),
                );
            }
            if self.program.is_internal(&ty) {
                let message = format!(
                    "`{}` holds an `out` field or a closure, so it cannot be handed to or from Rust",
                    self.show(&ty)
                );
                let error = Error::new(Place::of(&port.ty), message);
                self.errors.report(error.help("turn it into plain data inside the net"));
                ty = Ty::error();
            }
            let kind = if kind == VarKind::Input && ty.is_value() { VarKind::Value } else { kind };
            Some(self.declare(vars, name, ty, kind))
        };
        ports.iter().filter_map(port).collect()
    }
}
