//! The declarations of a block and its libraries, with every name in them resolved.

use super::{BuiltIns, Head, Param, Scope, Ty};
use crate::ir::{BuiltIn, FieldKind, Id, Table};
use crate::parse::ast::Mode;
use proc_macro2::{Ident, Span, TokenStream};

pub type DataId = Id<DataDecl>;
pub type DeclId = Id<AgentDecl>;

pub struct Program {
    pub krate: TokenStream,
    /// One for each unit.
    pub scopes: Vec<Scope>,
    pub data: Table<DataDecl>,
    pub agents: Table<AgentDecl>,
    pub built_in: BuiltIns,
    pub functions: Vec<super::FunctionDecl>,
}

pub struct DataDecl {
    pub name: Ident,
    /// Names its enum from where the block expands.
    pub path: syn::Path,
    pub params: Vec<Param>,
    pub constructors: Vec<DeclId>,
    pub is_shared: bool,
    pub is_in_library: bool,
    /// Has a `#[cfg]`, so that its enum may not exist.
    pub is_conditional: bool,
    /// Has an `out` field or a closure at some depth, and so no enum.
    pub is_internal: bool,
    /// The unit that declares it, and its position among that unit's `data`.
    pub origin: (usize, usize),
}

pub struct AgentDecl {
    pub name: String,
    pub span: Span,
    pub params: Vec<Param>,
    pub fields: Vec<FieldDecl>,
    pub kind: Kind,
    pub is_partial: bool,
}

pub enum Kind {
    Constructor {
        of: Ty,
        index: usize,
    },
    Consumer {
        on: Ty,
    },
    Untyped(Option<BuiltIn>),
    /// A `fn`, which a rule uses as it would a constructor of its result.
    Function {
        result: Ty,
    },
}

pub struct FieldDecl {
    pub name: Option<Ident>,
    pub mode: Mode,
    pub ty: Ty,
}

impl AgentDecl {
    /// The type of its principal port.
    pub fn principal(&self) -> Ty {
        match &self.kind {
            Kind::Constructor { of: ty, .. } | Kind::Consumer { on: ty } | Kind::Function { result: ty } => {
                ty.clone()
            }
            Kind::Untyped(_) => Ty::term(),
        }
    }

    pub fn is_consumer(&self) -> bool {
        matches!(self.kind, Kind::Consumer { .. })
    }

    pub fn is_function(&self) -> bool {
        matches!(self.kind, Kind::Function { .. })
    }

    /// The type and kind of each field, with `args` for the parameters.
    pub fn ports(&self, args: &[Ty]) -> Vec<(Ty, FieldKind)> {
        let port = |field: &FieldDecl| {
            let ty = field.ty.substitute(args);
            let kind = match field.mode {
                _ if ty.is_term() => FieldKind::Input,
                Mode::Out => FieldKind::Output,
                Mode::Plain if ty.is_value() => FieldKind::Attribute,
                _ => FieldKind::Input,
            };
            (ty, kind)
        };
        self.fields.iter().map(port).collect()
    }

    /// Its parameters, standing for themselves.
    pub fn own_args(&self) -> Vec<Ty> {
        self.params.iter().map(Ty::from).collect()
    }
}

impl FieldDecl {
    pub fn is_output(&self) -> bool {
        self.mode == Mode::Out && !self.ty.is_term()
    }
}

impl Program {
    /// Every constructor of a type. Values and `Term` have none.
    pub fn constructors(&self, ty: &Ty) -> Vec<DeclId> {
        match &ty.head {
            Head::List => self.built_in.list(ty).to_vec(),
            Head::Tuple if !ty.is_value() => self.built_in.tuple(ty, ty.args.len()).into_iter().collect(),
            Head::Data(data) => self.data[*data].constructors.clone(),
            _ => Vec::new(),
        }
    }

    /// Whether nothing but its known constructors can arrive on a wire of this type.
    pub fn is_closed(&self, ty: &Ty) -> bool {
        match ty.head {
            Head::Data(data) => {
                let data = &self.data[data];
                !self.scopes[data.origin.0].damaged_data.contains(&crate::parse::key(&data.name))
            }
            _ => !ty.is_term(),
        }
    }

    /// Whether Rust has no type for it.
    pub fn is_internal(&self, ty: &Ty) -> bool {
        ty.any(&|head| {
            *head == Head::Closure || matches!(head, Head::Data(data) if self.data[*data].is_internal)
        })
    }

    /// The declaration, as in `Add(y: Nat, r: out Nat)`.
    pub fn signature(&self, agent: DeclId) -> String {
        let agent = &self.agents[agent];
        let fields = agent.fields.iter().map(|field| {
            let mode = match field.mode {
                Mode::Plain => "",
                Mode::In => "in ",
                Mode::Out => "out ",
            };
            match &field.name {
                Some(name) if field.ty.is_term() => name.to_string(),
                Some(name) => format!("{name}: {mode}{}", self.show(&field.ty)),
                None => format!("{mode}{}", self.show(&field.ty)),
            }
        });
        applied(&agent.name, &fields.collect::<Vec<_>>())
    }
}

/// `Z` or `Add(y, r)`.
pub fn applied(name: &str, fields: &[String]) -> String {
    if fields.is_empty() { name.to_owned() } else { format!("{name}({})", fields.join(", ")) }
}
