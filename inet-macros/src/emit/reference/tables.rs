//! LL0 as static tables. `__ll0` names the runtime's module of their types.

use super::{Emitter, number, option};
use crate::ir::{AgentId, BuiltIn, FieldKind, Role, Source, System, TypeId, TypeKind};
use crate::ll0::{
    Attribute, Block, Code, Datum, Instruction, Operand, Place, Rule, Side, Symbol, SymbolKind,
};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;

impl<'a> Emitter<'a> {
    /// A `static` for each type of value, which says how to show and copy one.
    pub(super) fn value_types(&self) -> TokenStream {
        let types = self.system.types.iter().filter_map(|(id, ty)| {
            let TypeKind::Value(_) = &ty.kind else { return None };
let rust = crate::emit::names::value_type(id);
            let (name, text) = (format_ident!("__VALUE_{}", id.index()), &ty.name);
            let probe = quote!(__ll0::Probe::<#rust>(::core::marker::PhantomData));
            Some(quote! {
                static #name: __ll0::ValueType = __ll0::ValueType {
                    name: #text, show: || #probe.show(), duplicate: || #probe.duplicate(), parse: || #probe.parse()
                };
            })
        });
        types.collect()
    }

    pub(super) fn types(&self) -> Vec<TokenStream> {
        let values = self.program.symbols.iter().filter_map(|(id, symbol)| match symbol.kind {
            SymbolKind::Value(ty) => Some((ty, number(id.index()))),
            _ => None,
        });
        let values: HashMap<_, _> = values.collect();
        let types = self.system.types.iter().map(|(id, ty)| match (&ty.kind, values.get(&id)) {
            (TypeKind::Term, _) => quote!(__ll0::Type::Term),
            (_, Some(symbol)) => quote!(__ll0::Type::Value(#symbol)),
            (_, None) => {
                let symbols = ty.constructors.iter().map(|agent| number(agent.index()));
                quote!(__ll0::Type::Data(&[#(#symbols),*]))
            }
        });
        types.collect()
    }

    pub(super) fn symbol(&self, symbol: &Symbol) -> TokenStream {
        let system = self.system;
        let (name, owner, class, form, fields): (String, &str, _, _, Vec<_>) = match &symbol.kind {
            SymbolKind::Agent(id) => {
                let agent = &system.agents[*id];
                let fields = agent.fields.iter().map(|field| match field.kind {
                    FieldKind::Attribute => attribute(field.ty),
                    kind => port(kind, field.ty),
                });
                (agent.name.clone(), &agent.name, class(system, *id), form(system, *id), fields.collect())
            }
            SymbolKind::Value(ty) => {
                let name = &system.types[*ty].name;
                (name.clone(), name, quote!(Value), quote!(Value), vec![attribute(*ty)])
            }
            SymbolKind::Helper(helper) => {
                let name = match &helper.computes {
                    Some(expr) => format!("{{{expr}}}"),
                    None => format!("{}'", helper.owner),
                };
                let holds = helper.holds.iter().map(|held| match *held {
                    Attribute::Field(of, field) => {
                        let (of, field) = (side(of), number(field));
                        quote!(__ll0::Held::Field(#of, #field))
                    }
                    Attribute::Held(index) => quote!(__ll0::Held::Earlier(#index)),
                });
                let ports = helper.ports.iter().map(|&(kind, ty)| port(kind, ty));
                let fields = ports.chain([quote!(__ll0::Field::Closure)]).collect();
                (name, &helper.owner, quote!(Helper(&[#(#holds),*])), quote!(Plain), fields)
            }
        };
        let position = match symbol.kind {
            SymbolKind::Agent(id) => match system.agents[id].role {
                Role::Constructor { index, .. } => index,
                _ => 0,
            },
            _ => 0,
        };
        quote!(__ll0::Symbol {
            name: #name, owner: #owner, class: __ll0::Class::#class, form: __ll0::Form::#form,
            position: #position, fields: &[#(#fields),*]
        })
    }

    pub(super) fn rule(&mut self, rule: &'a Rule<'a>) -> TokenStream {
        let code = match self.program.symbols[rule.left].kind {
            SymbolKind::Helper(_) => quote!(__ll0::Code::Closure),
            _ => self.rule_code(rule),
        };
        let (left, right) =
            (number(rule.left.index()), option(rule.right.map(|right| number(right.index()))));
        let (counts, remembers) = (rule.counts, remembers(&rule.code));
        quote!(__ll0::Rule { left: #left, right: #right, counts: #counts, remembers: #remembers, code: #code })
    }

    /// Adds a block to the table, and gives its index.
    pub(super) fn block(&mut self, block: &Block) -> Literal {
        let instructions = block.instructions.iter().map(instruction);
        let source = option(block.source.map(|source| number(source.index())));
        let sketch = option(block.net.and_then(|net| self.sketches.index_of(net)).map(number));
        self.blocks.push(quote!(__ll0::Block {
            instructions: &[#(__ll0::Instruction::#instructions),*], source: #source, sketch: #sketch
        }));
        number(self.blocks.len() - 1)
    }
}

/// Whether the machine may have to show the pair's attributes once `code` has taken them.
fn remembers(code: &Code) -> bool {
    match code {
        Code::Statement(_, then) => remembers(then),
        Code::Match { arms, .. } => arms.iter().any(|(_, code)| remembers(code)),
        Code::If { then, otherwise, .. } => remembers(then) || remembers(otherwise),
        Code::Block(block) => block.data.iter().any(|datum| matches!(datum, Datum::Closure { .. })),
        Code::NoRule => true,
    }
}

pub fn source(source: &Source) -> TokenStream {
    let Source { text, built_in, .. } = source;
    let (file, line) = location(source);
    quote!(__ll0::Source { text: #text, file: #file, line: #line, built_in: #built_in })
}

/// Spans have a place only inside the compiler, not in unit tests.
pub fn location(source: &Source) -> (String, u32) {
    if !proc_macro::is_available() {
        return Default::default();
    }
    let span = source.span.unwrap();
    (span.file(), span.line().try_into().unwrap_or(u32::MAX))
}

pub fn class(system: &System, agent: AgentId) -> TokenStream {
    match system.agents[agent].role {
        Role::Constructor { .. } => quote!(Constructor),
        Role::Consumer { .. } => quote!(Consumer),
        Role::Untyped(_) => quote!(Untyped),
    }
}

fn form(system: &System, agent: AgentId) -> TokenStream {
    match system.agents[agent].role {
        Role::Constructor { of, index } => match (&system.types[of].kind, index) {
            (TypeKind::List(_), 0) => quote!(Nil),
            (TypeKind::List(_), _) => quote!(Cons),
            (TypeKind::Tuple(_), _) => quote!(Tuple),
            _ => quote!(Plain),
        },
        Role::Untyped(Some(built_in)) => match built_in {
            BuiltIn::Dup => quote!(Dup),
            BuiltIn::Erase => quote!(Erase),
            BuiltIn::Nil => quote!(Nil),
            BuiltIn::Cons => quote!(Cons),
            BuiltIn::Int => quote!(Value),
            BuiltIn::Tuple(_) => quote!(Tuple),
        },
        Role::Consumer { .. } | Role::Untyped(None) => quote!(Plain),
    }
}

fn port(kind: FieldKind, ty: TypeId) -> TokenStream {
    let ty = number(ty.index());
    if kind == FieldKind::Output {
        quote!(__ll0::Field::Output(#ty))
    } else {
        quote!(__ll0::Field::Input(#ty))
    }
}

fn attribute(ty: TypeId) -> TokenStream {
    let name = format_ident!("__VALUE_{}", ty.index());
    quote!(__ll0::Field::Attribute(&#name))
}

fn instruction(instruction: &Instruction) -> TokenStream {
    let (name, arguments) = match *instruction {
        Instruction::MkName(_) => return quote!(MkName),
        Instruction::MkAgent(_, symbol) => (quote!(MkAgent), vec![index(symbol.index())]),
        Instruction::Load(_, of, field) => (quote!(Load), vec![operand(Operand::Field(of, field))]),
        Instruction::SetId(of, symbol) => (quote!(SetId), vec![side(of), index(symbol.index())]),
        Instruction::SetPort(node, field, term) => {
            (quote!(SetPort), vec![operand(Operand::Place(node)), index(field), operand(term)])
        }
        // An unchanged attribute is stored all the same, because Rust took it out of the node.
        Instruction::SetAttribute { node, field, datum, .. } => {
            (quote!(SetAttribute), vec![operand(Operand::Place(node)), index(field), index(datum)])
        }
        Instruction::Push(one, other) => (quote!(Push), vec![operand(one), operand(other)]),
        Instruction::Free(of) => (quote!(Free), vec![side(of)]),
    };
    quote!(#name(#(#arguments),*))
}

fn operand(operand: Operand) -> TokenStream {
    let (name, arguments) = match operand {
        Operand::Place(Place::Pair(of)) => (quote!(Pair), vec![side(of)]),
        Operand::Place(Place::Variable(variable)) => (quote!(Variable), vec![index(variable.0)]),
        Operand::Field(of, field) => (quote!(Field), vec![side(of), index(field)]),
        Operand::Interface(position) => (quote!(Interface), vec![index(position)]),
    };
    quote!(__ll0::Operand::#name(#(#arguments),*))
}

fn index(value: usize) -> TokenStream {
    let value = number(value);
    quote!(#value)
}

fn side(side: Side) -> TokenStream {
    match side {
        Side::Left => quote!(__ll0::Side::Left),
        Side::Right => quote!(__ll0::Side::Right),
    }
}
