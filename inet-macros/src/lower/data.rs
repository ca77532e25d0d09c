//! Describes the enum that stands for each `data` in Rust.

use crate::ir::{self, Shape};
use crate::libraries::Unit;
use crate::parse::ast::{self, Mode};
use crate::resolve::{DataId, Head, Program, Ty};
use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

/// For each `data`, those that have it in a field.
type Holders = HashMap<DataId, Vec<DataId>>;

/// The enums of the last unit, which is the block being compiled.
pub fn enums(program: &Program, units: &[Unit]) -> Vec<ir::Data> {
    let own = || program.data.iter().filter(|(_, data)| units[data.origin.0].is_own() && !data.is_internal);
    let mut holders = Holders::new();
    for (id, _) in own() {
        let fields = program.fields_of(id);
        fields.for_each(|field| {
            held(&field.ty).into_iter().for_each(|held| holders.entry(held).or_default().push(id))
        });
    }
    own()
        .map(|(id, data)| describe(program, id, &units[data.origin.0].block.data[data.origin.1], &holders))
        .collect()
}

fn describe(program: &Program, id: DataId, written: &ast::Data, holders: &Holders) -> ir::Data {
    let (mut leads_back, mut pending) = (HashSet::from([id]), vec![id]);
    while let Some(next) = pending.pop() {
        pending.extend(holders.get(&next).into_iter().flatten().filter(|&&holder| leads_back.insert(holder)));
    }
    let mut names = HashSet::new();
    let constructors = written.constructors.iter().zip(&program.data[id].constructors);
    let variants =
        constructors.filter(|(written, _)| names.insert(&written.name)).map(|(written, &constructor)| {
            let fields = written.fields.iter().zip(&program.agents[constructor].fields);
            let fields = fields.map(|(written, field)| ir::VariantField {
                attrs: unconditional(&written.attrs),
                shape: shape(program, &field.ty),
                arrives: field.mode == Mode::In,
                recursive: held(&field.ty).iter().any(|held| leads_back.contains(held)),
            });
            ir::Variant {
                attrs: unconditional(&written.attrs),
                name: written.name.clone(),
                fields: fields.collect(),
            }
        });
    let mut header = written.header.clone();
    header.attrs.retain(|attr| !attr.path().is_ident("shared") && !attr.path().is_ident("partial"));
    ir::Data {
        header,
        params: written.params.clone(),
        variants: variants.collect(),
        fingerprint: fingerprint(program, id),
    }
}

/// A `#[cfg]` here has been refused, and would only add errors.
fn unconditional(attrs: &[syn::Attribute]) -> Vec<syn::Attribute> {
    attrs.iter().filter(|attr| !attr.path().is_ident("cfg")).cloned().collect()
}

/// Describes a library's `data` in all but the Rust types in it, which mean what their names mean where they are read.
pub fn fingerprint(program: &Program, id: DataId) -> Option<u64> {
    fn outline(ty: &Ty, hasher: &mut DefaultHasher) {
        (std::mem::discriminant(&ty.head), ty.args.len()).hash(hasher);
        if let Head::Param(param) = &ty.head {
            param.hash(hasher);
        }
        ty.args.iter().for_each(|arg| outline(arg, hasher));
    }
    let mut hasher = DefaultHasher::new();
    for constructor in program.data[id].constructors.iter().map(|&agent| &program.agents[agent]) {
        (&constructor.name, constructor.fields.len()).hash(&mut hasher);
        for field in &constructor.fields {
            (field.mode as u8).hash(&mut hasher);
            outline(&field.ty, &mut hasher);
        }
    }
    program.data[id].is_in_library.then(|| hasher.finish())
}

/// The `data` in a type, but for those inside Rust values.
fn held(ty: &Ty) -> Vec<DataId> {
    let own = if let Head::Data(data) = ty.head { Some(data) } else { None };
    let args = ty.args.iter().filter(|_| !matches!(ty.head, Head::Rust(_)));
    own.into_iter().chain(args.flat_map(held)).collect()
}

fn shape(program: &Program, ty: &Ty) -> Shape {
    let mut args = ty.args.iter().map(|arg| shape(program, arg));
    match &ty.head {
        Head::Param(param) => Shape::Param(param.name.clone()),
        Head::Term => Shape::Term,
        Head::List => Shape::List(args.next().unwrap_or(Shape::Term).into()),
        Head::Tuple if !ty.is_value() => Shape::Tuple(args.collect()),
        Head::Data(data) => Shape::Data { path: program.data[*data].path.clone(), args: args.collect() },
        _ => Shape::Value(program.rust_type(ty)),
    }
}
