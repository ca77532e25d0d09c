//! The checks that wait until all of a function's types have been inferred.

use super::Inference;
use crate::check::{VarId, is_capitalised};
use crate::diagnostics::{Error, Place, nearest};
use crate::parse::key;
use crate::resolve::{DeclId, Head, Ty};
use proc_macro2::Ident;

pub enum Duty {
    /// What Rust code gives must be a value. `head` is the name that it is, or calls.
    Result {
        ty: Ty,
        place: Place,
        head: Option<Ident>,
    },
    /// So must what it takes.
    Operand {
        ty: Ty,
        place: Place,
        callee: Option<Ident>,
    },
    /// So must what a Rust pattern matches.
    Pattern(Ty, Place),
    /// The type of what is described goes on a wire, so rustc alone knowing it is not enough.
    Known(Ty, Place, String),
    /// The same, for a variable that a closure holds.
    Capture(VarId),
    /// The same, for a tuple unless it is a value.
    Tuple(Ty, Place),
    Bounds(DeclId, Vec<Ty>, Place),
}

impl Inference<'_> {
    pub(super) fn must_be_known(&mut self, ty: &Ty, place: Place, what: &str) {
        self.duties.push(Duty::Known(ty.clone(), place, what.to_owned()));
    }

    pub(super) fn settle(&mut self) {
        self.guess();
        let duties = std::mem::take(&mut self.duties);
        for duty in &duties {
            if let Duty::Result { ty, .. } | Duty::Operand { ty, .. } | Duty::Pattern(ty, _) = duty {
                self.leave_to_rust(&self.resolve(ty));
            }
        }
        duties.iter().for_each(|duty| self.check_value(duty));
        if self.checker.is_sound()
            && let Some(error) = duties.iter().find_map(|duty| self.unknown_type(duty))
        {
            self.checker.errors.report(error);
        }
    }

    /// Makes the unknown parts of a type `_`, a value that only rustc knows more of.
    fn leave_to_rust(&mut self, ty: &Ty) {
        if ty.is_unknown() {
            _ = self.checker.types.unify(ty, &blank(), self.checker.definition.span);
        }
        ty.args.iter().for_each(|arg| self.leave_to_rust(arg));
    }

    fn finished(&self, ty: &Ty) -> Ty {
        self.checker.types.finish(ty, &Ty::unit())
    }

    fn check_value(&mut self, duty: &Duty) {
        let (ty, place, name) = match duty {
            Duty::Result { ty, place, head: name } | Duty::Operand { ty, place, callee: name } => {
                (self.finished(ty), *place, name.as_ref())
            }
            Duty::Pattern(ty, place) => (self.finished(ty), *place, None),
            Duty::Bounds(item, args, place) => {
                let (program, args) =
                    (self.checker.program, Vec::from_iter(args.iter().map(|arg| self.finished(arg))));
                return program.check_values(
                    &program.agents[*item].params,
                    &args,
                    *place,
                    self.checker.errors,
                );
            }
            _ => return,
        };
        if ty.is_value() {
            return;
        }
        if ty.has_error() {
            return self.checker.errors.taint();
        }
        if name.is_some_and(|name| self.blames_name(name, &ty, matches!(duty, Duty::Result { .. }))) {
            return;
        }
        let shown = self.checker.show(&ty);
        let (message, help) = match duty {
            Duty::Result { .. } => (
                format!("expected `{shown}`, but this is Rust code, which gives only values"),
                "build it from constructors, or with a `fn` of the block",
            ),
            Duty::Operand { .. } => (
                format!("this is `{shown}`, but Rust code takes only values"),
                "take it apart with `match` or `let`, or pass it to a `fn` of the block",
            ),
            _ => (
                format!("this matches `{shown}`, but it is a pattern for a Rust value"),
                "match a net type by its constructors, or by a name without `mut` or `ref`",
            ),
        };
        let error = Error::new(place, message);
        self.checker.errors.report(match &ty.head {
            Head::Param(_) => error.help(format!(
                "`{shown}` may be a net type; with a bound, as in `{shown}: Send`, it is a value"
            )),
            Head::List if matches!(duty, Duty::Operand { .. }) => {
                error.help(format!("{help}\nif a Rust array was meant, say so: `let name: [T; N] = […];`"))
            }
            _ => error.help(help),
        });
    }

    /// Reports a name that was taken for Rust's, though only one of the block's would fit.
    fn blames_name(&mut self, name: &Ident, ty: &Ty, is_result: bool) -> bool {
        let text = key(name);
        if self.checker.is_damaged(&text) {
            self.checker.errors.taint();
            return true;
        }
        if crate::check::rust::is_prelude(name) && !is_result {
            return false;
        }
        if is_capitalised(name) {
            self.checker.unknown_agent(name, &if is_result { ty.clone() } else { Ty::error() });
            return true;
        }
        let functions = self.declared.locals.iter().map(|names| &**names);
        let functions = functions.chain([&self.checker.program.scopes[self.checker.unit].functions]);
        let vars = self.checker.definition.vars.iter().map(|(_, var)| key(&var.name));
        let known: Vec<_> = functions.flat_map(|names| names.names()).chain(vars).collect();
        let error = Error::new(name, format!("there is no function or variable named `{name}` here"));
        let help = match nearest(&text, &known) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!(
                "declare it with `fn` in the block; Rust code cannot {} `{}`, which is no value",
                if is_result { "give" } else { "take" },
                self.checker.show(ty),
            ),
        };
        if self.blamed.insert(text) {
            self.checker.errors.report(error.help(help));
        }
        true
    }

    fn unknown_type(&self, duty: &Duty) -> Option<Error> {
        let vars = &self.checker.definition.vars;
        let (ty, place, what) = match duty {
            Duty::Known(ty, place, what) => (ty, *place, what.clone()),
            Duty::Tuple(ty, place) if !self.finished(ty).is_value() => (ty, *place, "this tuple".to_owned()),
            Duty::Capture(var) => {
                let name = &vars[*var].name;
                (&vars[*var].ty, name.into(), format!("`{name}`, which a closure holds"))
            }
            _ => return None,
        };
        let (ty, blank) = (self.finished(ty), blank());
        ty.any(&|head| *head == blank.head).then(|| {
            let so_far = if ty == blank { String::new() } else { format!(", beyond `{}`", self.checker.show(&ty)) };
            Error::new(place, format!("nothing tells the type of {what}{so_far}")).help(
                "a block cannot see the types inside Rust code; write it out, as in `let x: Type = …;` or `|x: A| -> B { … }`",
            )
        })
    }
}

fn blank() -> Ty {
    Ty::plain(&syn::parse_quote!(_))
}
