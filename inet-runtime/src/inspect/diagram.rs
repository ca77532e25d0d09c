//! Plain snapshots of a net and of a rule: all that a picture needs, and nothing of the machine.

/// A net at one moment, ready to be drawn.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagram {
    pub(crate) agents: Vec<Agent>,
    /// The loose ends, in the order in which they are drawn.
    pub(crate) interface: Vec<FreeEnd>,
}

/// Any number that names a wire. Each occurs twice in a diagram, among ports and free ends.
pub(crate) type Wire = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Agent {
    /// As the user wrote it. For a value, its text.
    pub(crate) name: String,
    pub(crate) kind: Kind,
    pub(crate) attributes: Vec<String>,
    pub(crate) principal: Wire,
    /// The auxiliary ports, in the order of their declaration.
    pub(crate) ports: Vec<Port>,
    pub(crate) mark: Mark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Data: a constructor of a net type.
    Constructor,
    /// Declared with `on`. Also a typed `Dup` or `Erase`, and an equation that waits.
    Consumer,
    /// An agent of type `Term`.
    Untyped,
    /// A Rust value on a wire, or in a rule the expression or pattern that stands for one.
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Port {
    pub(crate) wire: Wire,
    /// Whether the port produces. Untyped ports do not.
    pub(crate) output: bool,
}

/// Why an agent stands out. Both agents of a pair carry the mark, and so does the wire between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mark {
    #[default]
    None,
    /// In an active pair.
    Active,
    /// In a pair that has no rule.
    Stuck,
    /// On a cycle of agents that each wait for the next.
    Cycle,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FreeEnd {
    pub(crate) label: String,
    pub(crate) wire: Wire,
    /// Whether the net produces on this wire. The outputs of an untyped net count too.
    pub(crate) output: bool,
}

/// A rule, ready to be drawn: its left side, its right side and its guard.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleDiagram {
    /// The pair, and any agents nested in its patterns.
    pub(crate) left: Diagram,
    /// Its free ends have the labels of the left side's.
    pub(crate) right: Diagram,
    /// The condition, without the `if`.
    pub(crate) guard: Option<String>,
    /// The rule as the user wrote it, on one line.
    pub(crate) source: String,
}
