//! Long list literals, which rustc would take minutes over as straight-line code.
//!
//! Neither way of building them counts an interaction.

use super::body::value_type;
use super::patterns::Wait;
use super::{Lowerer, name_expr};
use crate::ir::{self, AgentId, Binding, Body, FieldKind, Node, Role, SourceId, TypeId, WireId};
use crate::resolve::Ty;
use proc_macro2::{Ident, Span};
use syn::parse_quote;

/// The most items that are built by straight-line code in one function.
pub const SHORT: usize = 64;

impl Lowerer<'_> {
    /// An agent that consumes a `Vec` of values and makes them a list, with the `Vec`'s type.
    /// Its fields are the list's tail, and the list.
    pub(super) fn unroller(&mut self, list: &Ty, span: Span) -> (AgentId, TypeId) {
        let item = value_type(list.args.first().unwrap_or(list));
        let (ty, on) = (
            self.ty(list, span),
            self.ty(&Ty::rust(parse_quote!(::std::vec::Vec<_>), |_| item.clone()), span),
        );
        if let Some(&agent) = self.unrollers.get(&ty) {
            return (agent, on);
        }
        let [principal, tail, result, longer, again] = [on, ty, ty, ty, on].map(|ty| self.wire(ty));
        let field = |name: &str, kind| ir::Field { name: name.to_owned(), ty, kind };
        let output = if list.is_term() { FieldKind::Input } else { FieldKind::Output };
        let fields = vec![field("tail", FieldKind::Input), field("list", output)];
        let agent = self.system.agents.push(ir::Agent {
            name: "Items".to_owned(),
            span,
            fields,
            role: Role::Untyped(None),
        });
        self.unrollers.insert(ty, agent);

        let [arrived, items, last, head, others] = [(); 5].map(|()| self.fresh(span));
        let source = self.system.sources.push(ir::Source { text: "[…]".to_owned(), span, built_in: true });
        let mut nodes = self.cell(list, longer, &head, tail, span);
        nodes.push(Node::Send { value: others.clone(), wire: again });
        nodes.push(Node::Agent {
            agent,
            principal: again,
            fields: vec![Binding::Wire(longer), Binding::Wire(result)],
        });
        let values = vec![
            ir::Value { name: head, ty: self.ty(&item, span), expr: name_expr(&last) },
            ir::Value { name: others, ty: on, expr: name_expr(&items) },
        ];
        let done = ir::Net { values: Vec::new(), nodes: vec![Node::Link { from: tail, to: result }], source };
        let arm = |pattern, body| ir::Arm { patterns: vec![pattern], guard: None, body };
        let arms = vec![
            arm(
                parse_quote!(::core::option::Option::Some(#last)),
                Body::Net(ir::Net { values, nodes, source }),
            ),
            arm(parse_quote!(::core::option::Option::None), Body::Net(done)),
        ];
        let step = Body::Match { on: vec![parse_quote!(#items.pop())], arms };
        let body =
            Body::Match { on: vec![name_expr(&arrived)], arms: vec![arm(parse_quote!(mut #items), step)] };
        let body = Wait { wire: principal, name: arrived, counts: false }.then(body);
        let rules = ir::Rules { fields: vec![Binding::Wire(tail), Binding::Wire(result)], principal, body };
        self.system.agents[agent].role = Role::Consumer { on, rules };
        (agent, on)
    }

    /// `wire ~ [head | tail]`.
    fn cell(&mut self, list: &Ty, wire: WireId, head: &Ident, tail: WireId, span: Span) -> Vec<Node> {
        let built_in = &self.program.built_in;
        let (mut head, mut nodes) = (Binding::Value(head.clone()), Vec::new());
        if list.is_term() {
            let principal = self.wire(self.system.wires[wire].ty);
            let fields = vec![std::mem::replace(&mut head, Binding::Wire(principal))];
            nodes.push(Node::Agent { agent: self.mention(built_in.int, &[], span), principal, fields });
        }
        let agent = self.mention(built_in.list(list)[1], &list.args, span);
        nodes.push(Node::Agent { agent, principal: wire, fields: vec![head, Binding::Wire(tail)] });
        nodes
    }

    /// Moves a piece's nodes into a function of their own, by making them wait for a `()` that is sent at once.
    pub(super) fn set_apart(&mut self, piece: &mut super::waiting::Piece, source: SourceId) {
        let span = piece.place.start;
        let net = ir::Net {
            values: std::mem::take(&mut piece.values),
            nodes: std::mem::take(&mut piece.nodes),
            source,
        };
        let wire = self.send_unit(span, &mut piece.values, &mut piece.nodes);
        let body = Wait { wire, name: self.fresh(span), counts: false }.then(Body::Net(net));
        piece.nodes.push(Node::Waiting(ir::Waiting { body, clones: Vec::new() }));
    }
}

/// The items as one `Vec`. Each one's temporaries end with it, as they do in a short list.
pub fn vector(items: impl Iterator<Item = syn::Expr>, item: &syn::Type, name: &Ident) -> syn::Expr {
    let items = items
        .map(|expr| if is_literal(&expr) { expr } else { parse_quote!({ let #name: #item = #expr; #name }) });
    syn::Expr::Verbatim(quote::quote!(::std::vec![#(#items),*]))
}

/// Whether it is the same wherever and whenever it is evaluated.
pub fn is_literal(expr: &syn::Expr) -> bool {
    match expr {
        syn::Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. }) => is_literal(expr),
        syn::Expr::Tuple(tuple) => tuple.elems.iter().all(is_literal),
        expr => matches!(expr, syn::Expr::Lit(_)),
    }
}
