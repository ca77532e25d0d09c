//! A random system in which data flows one way along each wire: typed, or with some `Term`s.

use crate::body::{Builder, Scope};
use crate::rules::Rules;
use crate::types::{
    Agent, Constructor, Field, Form, NUMBER, Style, System, TERM_AGENTS, Type, VALUES, generic_agents,
};
use crate::{applied, chance, pick};
use fastrand::Rng;

const AGENTS: usize = 4;

pub fn system(rng: &mut Rng, style: Style) -> String {
    let is_varied = style == Style::Varied;
    let mut system = System { style, cycles: chance(rng, 40), faults: chance(rng, 25), ..System::default() };
    let values = [NUMBER, pick(rng, &VALUES[1..3]), pick(rng, &VALUES)].map(Type::Value);
    let nets = if is_varied {
        net_types(rng, &mut system, &values)
    } else {
        few_net_types(rng, &mut system, &values)
    };
    let mut items = vec!["system Random;\nuse crate::library::generic;".to_string()];
    if nets.contains(&Type::Term) {
        items.push(TERM_AGENTS.into());
    }
    for (index, constructors) in system.data.iter().enumerate() {
        let shared = if style == Style::Shared { "#[shared] " } else { "" };
        items.push(format!(
            "{shared}#[derive(Debug, Clone, PartialEq)]\n{}",
            data(&Type::Data(index), constructors)
        ));
    }

    let mut types = [&nets[..], &nets[..], &values[..]].concat();
    if is_varied && chance(rng, 35) {
        let fields =
            vec![pick(rng, &values).field(), Field::Output(pick(rng, &types)), Type::Request.field()];
        system.requests = vec![Constructor::named("Done", vec![]), Constructor::named("Ask", fields)];
        system.agents.push(Agent { name: "Serve".into(), on: Type::Request, fields: vec![], generic: false });
        items.push(data(&Type::Request, &system.requests));
        types.push(Type::Request);
    }
    system.agents.extend(nets.iter().filter(|_| is_varied).flat_map(generic_agents));
    let first = system.agents.len();
    if is_varied {
        system.agents.extend((0..AGENTS).map(|index| agent(rng, index, &types, &values)));
    } else {
        system.agents.extend(similar_agents(rng, &nets, &values));
    }

    for (owner, agent) in system.agents.iter().enumerate().filter(|(_, agent)| !agent.generic) {
        let mut rules = Rules { rng, system: &system, owner, lines: Vec::new(), partial: false };
        rules.generate();
        let Rules { lines, partial, .. } = rules;
        items.push(declaration(rng, agent, partial));
        items.extend(lines);
    }
    let (nets, checks): (Vec<_>, String) =
        (first..system.agents.len()).map(|agent| net(rng, &system, agent)).unzip();
    let randoms: String = system.data.iter().enumerate().map(|(index, data)| random(index, data)).collect();
    let block = [items, nets].concat().join("\n");
    let counts = if style == Style::Shared { "Counts::AtMost" } else { "Counts::Equal" };
    format!(
        "tokens!();\nconst COUNTS: Counts = {counts};\ninet! {{\n{block}\n}}\n{randoms}#[test]\nfn agrees() {{\n{checks}}}\n"
    )
}

fn net_types(rng: &mut Rng, system: &mut System, values: &[Type]) -> Vec<Type> {
    let mut nets = if chance(rng, 30) { vec![Type::Term; 4] } else { Vec::new() };
    nets.push(Type::List(pick(rng, values).into()));
    for _ in 0..2 {
        let any = [values, &nets].concat();
        nets.push(match rng.u32(..7) {
            0 => Type::List(pick(rng, &nets).into()),
            1 => Type::Tree(pick(rng, &any).into()),
            2 => Type::Pair(pick(rng, &any).into(), pick(rng, &nets).into()),
            _ => {
                let index = system.data.len();
                let constructors = (0..rng.usize(2..=3)).map(|number| {
                    let mut fields: Vec<_> = (0..rng.usize(..=2)).map(|_| input(rng, &any)).collect();
                    for _ in 0..if number == 0 { 0 } else { rng.usize(1..=2) } {
                        fields.insert(rng.usize(..=fields.len()), Type::Data(index).field());
                    }
                    Constructor::named(format!("C{index}{number}"), fields)
                });
                system.data.push(constructors.collect());
                Type::Data(index)
            }
        });
    }
    nets
}

/// One `data` of attributes and itself, a list, or both.
fn few_net_types(rng: &mut Rng, system: &mut System, values: &[Type]) -> Vec<Type> {
    let (own, list) = (Type::Data(0), Type::List(pick(rng, values).into()));
    if system.style == Style::Loops && rng.bool() {
        return vec![list];
    }
    let constructors = (0..rng.usize(2..=3)).map(|number| {
        let mut fields = vec![own.field(); number];
        fields.extend(rng.bool().then(|| pick(rng, values).field()));
        fields.extend(chance(rng, 15).then(|| list.field()));
        rng.shuffle(&mut fields);
        Constructor::named(format!("C0{number}"), fields)
    });
    system.data.push(constructors.collect());
    vec![own]
}

/// Agents that can stand in for each other in a tail call.
fn similar_agents(rng: &mut Rng, nets: &[Type], values: &[Type]) -> Vec<Agent> {
    let types = [nets, nets, &values[..2]].concat();
    let outputs: Vec<_> = (0..pick(rng, &[1, 1, 2, 3])).map(|_| Field::Output(pick(rng, &types))).collect();
    let agent = |index| {
        let on = if chance(rng, 20) { Type::Value(NUMBER) } else { pick(rng, nets) };
        let mut fields: Vec<_> =
            (0..rng.usize(..=2)).map(|_| input(rng, &types)).chain(outputs.clone()).collect();
        rng.shuffle(&mut fields);
        Agent { name: format!("F{index}"), on, fields, generic: false }
    };
    (0..AGENTS - 1).map(agent).collect()
}

/// An attribute or an input port.
fn input(rng: &mut Rng, types: &[Type]) -> Field {
    let ty = pick(rng, types);
    if chance(rng, 35) { Field::Input(ty) } else { ty.field() }
}

fn agent(rng: &mut Rng, index: usize, types: &[Type], values: &[Type]) -> Agent {
    let on = if chance(rng, 15) { Type::Value(NUMBER) } else { pick(rng, types) };
    let ports = if on == Type::Term && chance(rng, 70) { &[Type::Term] } else { types };
    let mut fields: Vec<_> = (0..rng.usize(..=2)).map(|_| input(rng, ports)).collect();
    fields.extend(chance(rng, 40).then(|| pick(rng, values).field()));
    fields.extend((0..pick(rng, &[0, 1, 1, 1, 1, 2, 2, 3])).map(|_| Field::Output(pick(rng, ports))));
    rng.shuffle(&mut fields);
    Agent { name: format!("F{index}"), on, fields, generic: false }
}

fn data(ty: &Type, constructors: &[Constructor]) -> String {
    let variant = |constructor: &Constructor| {
        constructor.write(&constructor.fields.iter().map(Field::to_string).collect::<Vec<_>>())
    };
    format!("data {ty} {{ {} }}", constructors.iter().map(variant).collect::<Vec<_>>().join(", "))
}

fn declaration(rng: &mut Rng, agent: &Agent, partial: bool) -> String {
    let only_terms =
        agent.fields.iter().all(|field| matches!(field, Field::Attribute(_)) || field.ty() == Type::Term);
    let untyped = agent.on == Type::Term && only_terms && chance(rng, 80);
    let fields = agent.fields.iter().enumerate().map(|(index, field)| match field {
        Field::Input(_) | Field::Output(_) if untyped => format!("f{index}"),
        _ => format!("f{index}: {field}"),
    });
    let head = applied(&agent.name, &fields.collect::<Vec<_>>());
    match (untyped, partial) {
        (true, _) => format!("\nagent {head};"),
        (false, false) => format!("\nagent {head} on {};", agent.on),
        (false, true) => format!("\n#[partial] agent {head} on {};", agent.on),
    }
}

/// A net that starts `agent` on its inputs, and the line that tests it.
fn net(rng: &mut Rng, system: &System, agent: usize) -> (String, String) {
    let Agent { on, fields, .. } = &system.agents[agent];
    let mut scope = Scope::default();
    let (mut inputs, mut outputs, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
    for field in [on.field()].iter().chain(fields).filter(|field| field.ty() != Type::Request) {
        let ty = field.ty();
        if let Field::Output(_) = field {
            outputs.push(format!("{}: {ty}", scope.bind(field, false)));
        } else {
            inputs.push(format!("{}: {ty}", scope.bind(&ty.field(), false)));
            arguments.push(format!("source.random::<{}>()", ty.rust()));
        }
    }
    let mut builder = Builder::new(rng, system, system.agents.len(), scope);
    builder.call(agent);
    let name = format!("net{agent}");
    let arrow = if outputs.is_empty() { String::new() } else { format!(" -> ({})", outputs.join(", ")) };
    let net = format!("net {name}({}){arrow} {{ {} }}", inputs.join(", "), builder.finish());
    let call = format!("(\"{name}\", &LIVE, COUNTS, |source| {name}({}));\n", arguments.join(", "));
    let is_list = matches!(&outputs[..], [only] if only.contains(": List"));
    (net, format!("compare_{}on_random_inputs{call}", if is_list { "lists_" } else { "" }))
}

/// How to make a random value of a `data`.
fn random(index: usize, constructors: &[Constructor]) -> String {
    let arms = constructors.iter().enumerate().map(|(number, constructor)| {
        let Form::Named(name) = &constructor.form else { unreachable!("a `data` names its constructors") };
        let fields =
            constructor.fields.iter().map(|field| format!("source.part::<{}>().into()", field.ty().rust()));
        let pattern = if number + 1 == constructors.len() { "_".into() } else { number.to_string() };
        format!("{pattern} => Self::{}, ", applied(name, &fields.collect::<Vec<_>>()))
    });
    let choice =
        format!("match source.constructor({}) {{ {} }}", constructors.len(), arms.collect::<String>());
    format!("impl Arbitrary for D{index} {{ fn arbitrary(source: &mut Source) -> Self {{ {choice} }} }}\n")
}
