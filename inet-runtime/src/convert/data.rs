//! Converting a `data`. Its *spine*, the last field of each constructor that is of the type itself,
//! is walked in a loop. Other recursion grows the stack on the heap.

use super::{Net, Store, Unfinished};

/// One constructor at a time.
///
/// # Safety
/// As for [`Net`].
#[doc(hidden)]
pub unsafe trait Data: Net {
    /// The field that is this constructor's spine.
    fn spine(constructor: usize) -> Option<usize>;

    /// Makes one agent with all its fields but the spine, which it gives back with its number.
    fn put_agent<S: Store>(value: Self::Rust, store: &mut S) -> (S::Port, Option<(usize, Self::Rust)>);

    /// Takes and frees one agent, whose `spine` has been taken already.
    fn take_agent<S: Store>(
        agent: S::Port,
        constructor: usize,
        spine: Option<Self::Rust>,
        store: &mut S,
    ) -> Result<Self::Rust, Unfinished>;
}

pub fn put_data<D: Data, S: Store>(value: D::Rust, store: &mut S) -> S::Port {
    let (root, mut rest) = D::put_agent(value, store);
    let mut last = root;
    while let Some((field, value)) = rest {
        let agent;
        (agent, rest) = D::put_agent(value, store);
        store.set_port(last, field, agent);
        last = agent;
    }
    root
}

pub fn take_data<D: Data, S: Store>(port: S::Port, store: &mut S) -> Result<D::Rust, Unfinished> {
    let mut above = Vec::new();
    let (mut agent, mut constructor) = store.open(port)?;
    while let Some(field) = D::spine(constructor) {
        above.push((agent, constructor));
        let next = store.port(agent, field);
        (agent, constructor) = store.open(next)?;
    }
    let last = D::take_agent(agent, constructor, None, store)?;
    let mut above = above.into_iter().rev();
    above.try_fold(last, |spine, (agent, constructor)| D::take_agent(agent, constructor, Some(spine), store))
}
