//! Builds a program's net, from the leaves up.

use super::rules::{Lambda, Piece};
use super::syntax::{Branch, Expr, Table, Variable};
use inet::builder::{Builder, Source};
use inet::{Job, Term};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

type End<'n> = Source<'n, Term>;

/// For each free variable of a net, the ends that want its value.
type Uses<'n> = BTreeMap<Variable, Vec<End<'n>>>;

/// Each `fix` is applied to this variable, which is the identity function. Like any other it enters a
/// branch only once that is chosen, so that not even a closed `fix` recurses before then.
const GO: Variable = 0;

pub fn program(program: &Expr) -> Job<Vec<Piece>> {
    Lambda::build(|net| {
        let (encoder, mut uses) = (Encoder(net), Uses::new());
        let (root, (x, body)) = (encoder.expr(program, &mut uses), net.term_wire());
        net.link(net.Closed(x, body), encoder.bind(GO, &mut uses));
        net.output(net.Show(root, net.list([])))
    })
}

struct Encoder<'a, 'n>(&'a Builder<'n, Lambda>);

impl<'n> Encoder<'_, 'n> {
    /// Gives the root, and adds to `uses`.
    fn expr(&self, expr: &Expr, uses: &mut Uses<'n>) -> End<'n> {
        let net = self.0;
        match expr {
            Expr::Variable(variable) => self.variable(*variable, uses),
            Expr::Function(parameter, body) => self.function(*parameter, body, uses),
            Expr::Apply(function, arguments) => {
                let function = self.expr(function, uses);
                arguments.iter().fold(function, |function, it| self.apply(function, self.expr(it, uses)))
            }
            Expr::Construct(name, arguments) => {
                net.Con(name.clone(), net.list(arguments.iter().map(|argument| self.expr(argument, uses))))
            }
            Expr::Fix(function) => self.apply(self.variable(GO, uses), net.Fix(self.expr(function, uses))),
            Expr::Let(variable, value, body) => {
                let root = self.expr(body, uses);
                match **value {
                    // Another name for a variable must not make it count as used.
                    Expr::Variable(other) => {
                        uses.remove(variable)
                            .into_iter()
                            .for_each(|ends| uses.entry(other).or_default().extend(ends));
                    }
                    _ => net.link(self.bind(*variable, uses), self.expr(value, uses)),
                }
                root
            }
            Expr::Case(subject, table, branches) => self.case(subject, table, branches, uses),
        }
    }

    fn variable(&self, variable: Variable, uses: &mut Uses<'n>) -> End<'n> {
        let (root, wanted) = self.0.term_wire();
        uses.entry(variable).or_default().push(wanted);
        root
    }

    /// The one end that feeds all the uses of a variable.
    fn bind(&self, variable: Variable, uses: &mut Uses<'n>) -> End<'n> {
        let ends = uses.remove(&variable).unwrap_or_default();
        ends.into_iter().reduce(|a, b| self.0.Copy(a, b)).unwrap_or_else(|| self.eraser())
    }

    fn eraser(&self) -> End<'n> {
        let (end, erased) = self.0.term_wire();
        self.0.erase(erased);
        end
    }

    fn apply(&self, function: End<'n>, argument: End<'n>) -> End<'n> {
        let (root, result) = self.0.term_wire();
        self.0.link(function, self.0.App(argument, result));
        root
    }

    fn function(&self, parameter: Variable, body: &Expr, uses: &mut Uses<'n>) -> End<'n> {
        let (net, mut inner) = (self.0, Uses::new());
        let (body, x) = (self.expr(body, &mut inner), self.bind(parameter, &mut inner));
        if inner.is_empty() {
            return net.Closed(x, body);
        }
        let mut chain = net.End();
        while let Some(&free) = inner.keys().next() {
            let (before, link) = net.term_wire();
            uses.entry(free).or_default().push(net.Box(self.bind(free, &mut inner), before, chain));
            chain = link;
        }
        net.Lam(x, body, chain)
    }

    fn case(&self, subject: &Expr, table: &Arc<Table>, branches: &[Branch], uses: &mut Uses<'n>) -> End<'n> {
        let net = self.0;
        let bind_all = |variables: &[Variable], uses: &mut Uses<'n>| -> End<'n> {
            net.list(variables.iter().map(|variable| self.bind(*variable, uses)))
        };
        let branch = |Branch { fields, body }: &Branch| {
            let mut inner = Uses::new();
            let body = self.expr(body, &mut inner);
            let fields = fields.as_ref().map_or_else(|| self.eraser(), |fields| bind_all(fields, &mut inner));
            (fields, inner, body)
        };
        let branches: Vec<_> = branches.iter().map(branch).collect();
        let free: BTreeSet<_> = branches.iter().flat_map(|(_, inner, _)| inner.keys().copied()).collect();
        let free = Vec::from_iter(free);

        let branches = branches.into_iter().map(|(fields, mut inner, body)| -> End<'n> {
            net.tuple((fields, bind_all(&free, &mut inner), body))
        });
        let held = net.list(free.iter().map(|variable| self.variable(*variable, uses)));
        let (root, result) = net.term_wire();
        net.link(self.expr(subject, uses), net.Case(Arc::clone(table), net.list(branches), held, result));
        root
    }
}
