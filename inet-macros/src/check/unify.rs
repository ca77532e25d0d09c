//! Type inference by unification.

use crate::resolve::{Head, Ty};
use proc_macro2::Span;

#[derive(Clone, Default)]
pub struct Unifier {
    solutions: Vec<Option<Ty>>,
    /// Value types taken to be one, though spelled differently. Either may be an alias.
    pub spellings: Vec<(Ty, Ty, Span)>,
}

impl Unifier {
    pub fn fresh(&mut self) -> Ty {
        self.solutions.push(None);
        Ty::new(Head::Unknown(self.solutions.len() - 1), [])
    }

    /// The type with all that is known filled in.
    pub fn resolve(&self, ty: &Ty) -> Ty {
        let ty = self.shallow(ty);
        if ty.args.is_empty() { ty.clone() } else { ty.map(|arg| self.resolve(arg)) }
    }

    /// The same, with `default` for what is still unknown.
    pub fn finish(&self, ty: &Ty, default: &Ty) -> Ty {
        match self.shallow(ty) {
            Ty { head: Head::Unknown(_), .. } => default.clone(),
            ty => ty.map(|arg| self.finish(arg, default)),
        }
    }

    /// Makes two types the same, if they can be.
    #[must_use]
    pub fn unify(&mut self, expected: &Ty, found: &Ty, span: Span) -> bool {
        let (expected, found) = (self.shallow(expected).clone(), self.shallow(found).clone());
        match (&expected.head, &found.head) {
            (a, b) if a == b && expected.args.len() == found.args.len() => {
                expected.args.iter().zip(found.args.iter()).all(|(a, b)| self.unify(a, b, span))
            }
            (&Head::Unknown(unknown), _) => self.solve(unknown, found),
            (_, &Head::Unknown(unknown)) => self.solve(unknown, expected),
            (Head::Error, _) | (_, Head::Error) => true,
            _ => {
                // What is still unknown may turn out to be a value. That is checked once it is settled.
                let both = [&expected, &found].map(|ty| self.finish(ty, &Ty::named("i64")));

                let may_agree = both.iter().all(Ty::is_concrete_value) && !both.iter().all(Ty::is_well_known);
                if may_agree {
                    self.spellings.push((expected, found, span));
                }
                may_agree
            }
        }
    }

    fn solve(&mut self, unknown: usize, ty: Ty) -> bool {
        let is_finite = !self.resolve(&ty).any(&|head| *head == Head::Unknown(unknown));
        self.solutions[unknown] = is_finite.then_some(ty);
        is_finite
    }

    fn shallow<'a>(&'a self, mut ty: &'a Ty) -> &'a Ty {
        while let Head::Unknown(unknown) = ty.head
            && let Some(solution) = &self.solutions[unknown]
        {
            ty = solution;
        }
        ty
    }
}
