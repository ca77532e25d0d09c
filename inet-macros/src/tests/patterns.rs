//! Random sets of nested patterns, judged against definitions 2.1 and 2.2 of Hassan, Jiresch and Sato.

use super::analyse;
use crate::ir::{Binding, Body, Role, System, WireId};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet, HashMap};

const CONSTRUCTORS: [(&str, usize); 4] = [("A", 0), ("B", 0), ("S", 1), ("P", 2)];
const PORTS: usize = 3;

/// A port of `F`, then a field of each agent on the way down.
type Position = Vec<usize>;
/// A nested active pair: the constructor at each position that it names.
type Pair = BTreeMap<Position, usize>;

fn free_ports(pair: &Pair) -> Vec<Position> {
    let below = pair
        .iter()
        .flat_map(|(at, &agent)| (0..CONSTRUCTORS[agent].1).map(|field| [&at[..], &[field]].concat()));
    (0..PORTS).map(|port| vec![port]).chain(below).filter(|at| !pair.contains_key(at)).collect()
}

fn extended(pair: &Pair, at: &Position, agent: usize) -> Pair {
    pair.clone().into_iter().chain([(at.clone(), agent)]).collect()
}

fn is_subnet(part: &Pair, whole: &Pair) -> bool {
    part.iter().all(|(at, agent)| whole.get(at) == Some(agent))
}

/// Every order in which a pair can be built, one agent at a time.
fn histories(pair: &Pair, so_far: &Pair) -> Vec<Vec<(Pair, Position)>> {
    if so_far == pair {
        return vec![Vec::new()];
    }
    let next = free_ports(so_far).into_iter().filter(|at| pair.contains_key(at));
    let from = |at: Position| {
        let rests = histories(pair, &extended(so_far, &at, pair[&at]));
        rests.into_iter().map(move |rest| [vec![(so_far.clone(), at.clone())], rest].concat())
    };
    next.flat_map(from).collect()
}

/// Definition 2.1, by search: some choice of histories never extends one pair at two different ports.
fn is_sequential(pairs: &[Pair], chosen: &HashMap<Pair, Position>) -> bool {
    let Some((first, rest)) = pairs.split_first() else { return true };
    histories(first, &Pair::new()).into_iter().any(|history| {
        let mut chosen = chosen.clone();
        history.into_iter().all(|(pair, at)| *chosen.entry(pair).or_insert(at.clone()) == at)
            && is_sequential(rest, &chosen)
    })
}

/// Definition 2.2.
fn is_well_formed(pairs: &[Pair]) -> bool {
    let overlaps = |a: usize| (0..pairs.len()).any(|b| a != b && is_subnet(&pairs[a], &pairs[b]));
    !(0..pairs.len()).any(overlaps) && is_sequential(pairs, &HashMap::new())
}

fn grown(rng: &mut Rng, pair: &Pair) -> Pair {
    let at = rng.choice(free_ports(pair));
    at.map_or_else(|| pair.clone(), |at| extended(pair, &at, rng.usize(..CONSTRUCTORS.len())))
}

/// Sets that a decision tree made, some of them disturbed, and sets with no plan at all.
fn random_set(rng: &mut Rng) -> Vec<Pair> {
    if rng.u8(..3) == 0 {
        let count = rng.usize(2..5);
        let port = |rng: &mut Rng, port| {
            rng.choice([None, Some(0), Some(1)]).flatten().map(|agent| (vec![port], agent))
        };
        return (0..count).map(|_| (0..PORTS).filter_map(|index| port(rng, index)).collect()).collect();
    }
    let mut pairs = vec![Pair::new()];
    for _ in 0..rng.usize(1..4) {
        let pair = pairs.swap_remove(rng.usize(..pairs.len()));
        let at = rng.choice(free_ports(&pair)).unwrap();
        let agents = rng.choose_multiple(0..CONSTRUCTORS.len(), rng.clone().usize(2..5));
        pairs.extend(agents.into_iter().map(|agent| extended(&pair, &at, agent)));
    }
    let victim = rng.usize(..pairs.len());
    match rng.u8(..4) {
        0 => pairs[victim] = grown(rng, &pairs[victim]),
        1 => pairs.push(grown(rng, &pairs[victim])),
        2 => {
            let cut = rng.choice(pairs[victim].keys()).unwrap().clone();
            pairs[victim].retain(|at, _| !at.starts_with(&cut));
        }
        _ => {}
    }
    rng.shuffle(&mut pairs);
    pairs
}

fn spell(pair: &Pair, at: &[usize]) -> String {
    let Some(&(name, arity)) = pair.get(at).map(|&agent| &CONSTRUCTORS[agent]) else { return "_".to_owned() };
    let fields: Vec<_> = (0..arity).map(|field| spell(pair, &[at, &[field]].concat())).collect();
    format!("{name}({})", fields.join(", "))
}

fn block(pairs: &[Pair], attribute: &str) -> String {
    let rule = |(index, pair)| {
        let ports: Vec<_> = (0..PORTS).map(|port| spell(pair, &[port])).collect();
        format!("F({}, r) >< Go => r ~ {index};", ports.join(", "))
    };
    let rules: String = pairs.iter().enumerate().map(rule).collect();
    format!(
        "system Random; data T {{ A, B, S(T), P(T, T) }} data Start {{ Go }}
        {attribute} agent F(x: T, y: T, z: T, r: out usize) on Start; {rules}"
    )
}

/// The rule that the lowered tree picks for a whole input, and the positions that it looks at.
fn run(system: &System, input: &Pair) -> (Option<usize>, BTreeSet<Position>) {
    let Some(Role::Consumer { rules, .. }) =
        system.agents.iter().find(|(_, agent)| agent.name == "F").map(|(_, agent)| &agent.role)
    else {
        panic!("`F` is missing");
    };
    let place = |fields: &[Binding], above: &[usize]| -> Vec<(WireId, Position)> {
        fields
            .iter()
            .enumerate()
            .filter_map(|(index, field)| Some((field.wire()?, [above, &[index]].concat())))
            .collect()
    };
    let mut positions: HashMap<_, _> = place(&rules.fields, &[]).into_iter().collect();
    let (mut body, mut seen) = (&rules.body, BTreeSet::new());
    while let Body::Switch(switch) = body {
        let at = positions.get(&switch.wire).cloned();
        let name = at.as_ref().map_or("Go", |at| CONSTRUCTORS[input[at]].0);
        let Some((pattern, then)) =
            switch.cases.iter().find(|(pattern, _)| system.agents[pattern.agent].name == name)
        else {
            return (None, seen);
        };
        positions.extend(place(&pattern.fields, at.as_deref().unwrap_or_default()));
        seen.extend(at);
        body = then;
    }
    let Body::Net(net) = body else { panic!("a rule is not a plain net") };
    (crate::parse::text::text(&net.values[0].expr).parse().ok(), seen)
}

/// Fills every free port of a pair.
fn completed(rng: &mut Rng, mut pair: Pair) -> Pair {
    while let Some(at) = free_ports(&pair).pop() {
        pair = extended(&pair, &at, rng.usize(..if at.len() < 4 { CONSTRUCTORS.len() } else { 2 }));
    }
    pair
}

/// Whether every input that extends `input` matches one of `pairs`.
fn covers(pairs: &[Pair], input: &Pair) -> bool {
    let agrees =
        |pair: &&Pair| pair.iter().all(|(at, agent)| input.get(at).is_none_or(|found| found == agent));
    let Some(pair) = pairs.iter().find(agrees) else { return false };
    let open = pair.keys().find(|at| !input.contains_key(*at));
    open.is_none_or(|at| (0..CONSTRUCTORS.len()).all(|agent| covers(pairs, &extended(input, at, agent))))
}

#[test]
fn the_checker_agrees_with_the_definitions() {
    let (mut rng, mut tally) = (Rng::with_seed(3), BTreeMap::<_, usize>::new());
    for _ in 0..1_500 {
        let pairs = random_set(&mut rng);
        let source = block(&pairs, "#[partial]");
        let (system, errors) = analyse(source.parse().unwrap());
        assert_eq!(errors.is_empty(), is_well_formed(&pairs), "{source}\n{errors:#?}");
        if let Some(error) = errors.first() {
            *tally
                .entry(if error.contains("not sequential") { "not sequential" } else { "overlapping" })
                .or_default() += 1;
            continue;
        }
        for seed in pairs.iter().cloned().chain(vec![Pair::new(); 5]) {
            let input = completed(&mut rng, seed);
            let (picked, seen) = run(&system, &input);
            assert_eq!(picked, pairs.iter().position(|pair| is_subnet(pair, &input)), "{source}\n{input:?}");
            assert!(
                picked.is_none_or(|rule| seen.iter().eq(pairs[rule].keys())),
                "{source} looks at {seen:?}"
            );
        }
        let is_total = super::errors(&block(&pairs, "")).is_empty();
        assert_eq!(is_total, covers(&pairs, &Pair::new()), "{source}");
        *tally.entry(if is_total { "total" } else { "partial" }).or_default() += 1;
    }
    assert!(tally.len() == 4 && tally.values().all(|&count| count >= 30), "{tally:?}");
}

/// The paper's pairwise algorithm accepts this set, since any two of its rules are sequential.
#[test]
fn berrys_set_is_not_sequential() {
    let pair =
        |ports: [(usize, usize); 2]| ports.into_iter().map(|(port, agent)| (vec![port], agent)).collect();
    let pairs: [Pair; 3] = [[(0, 0), (1, 1)], [(1, 0), (2, 1)], [(0, 1), (2, 0)]].map(pair);
    assert!(!is_well_formed(&pairs));
    assert!(super::errors(&block(&pairs, "#[partial]"))[0].contains("not sequential"));
    assert!(super::errors(&block(&pairs[..2], "#[partial]")).is_empty());
}
