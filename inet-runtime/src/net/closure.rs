//! Suspension: a call that cannot go on becomes a closure, and its outputs become wires.
//!
//! The cell is `[header, a wire for each output…, the Rust closure]`.

use super::outputs::Outputs;
use super::port::{Hole, Port, tag};
use super::system::Site;
use super::value::Value;
use crate::heap::{Class, Header, Kind, words_of};
use crate::schedule::Worker;
use std::marker::PhantomData;

const OUTPUTS: usize = 1;

/// The rest of a rule, which wants an `Input` and has `HOLES` outputs of net type.
pub trait Rest<Input, const HOLES: usize, R>:
    FnOnce(&mut Worker, Input, [Hole; HOLES]) -> R + Send + 'static
{
}

impl<Input, const HOLES: usize, R, F> Rest<Input, HOLES, R> for F where
    F: FnOnce(&mut Worker, Input, [Hole; HOLES]) -> R + Send + 'static
{
}

struct Layout<const HOLES: usize, R, F>(PhantomData<(R, F)>);

impl<const HOLES: usize, R: Outputs, F: Rest<Port, HOLES, R>> Layout<HOLES, R, F> {
    const DATA: usize = OUTPUTS + HOLES + R::COUNT;
    const CLASS: Class = Class::tracked(Self::DATA + words_of::<F>());
    const KIND: &'static Kind =
        &Kind { drop: Kind::dropper::<F>(), data: Self::DATA, resume: Some(Self::resume) };

    unsafe fn resume(worker: &mut Worker, closure: Port, input: Port) {
        let cell = closure.cell();
        // SAFETY: `suspend` laid the cell out. The header is cleared before the user's code runs,
        // so that a panic does not drop what `rest` captured a second time.
        unsafe {
            let rest = cell.add(Self::DATA).cast::<F>().read_unaligned();
            Header::clear(cell);
            let mut ports = [Port::EMPTY; HOLES];
            let values = rest(worker, input, ports.each_mut().map(Hole::of));
            let mut wire = cell.add(OUTPUTS).cast::<Port>();
            let mut send = |worker: &mut Worker, port| {
                worker.deliver(wire.read(), port);
                wire = wire.add(1);
            };
            for port in ports {
                send(worker, port);
            }
            values.send(worker, send);
            worker.heap.free(cell, Self::CLASS);
        }
    }
}

impl Worker {
    /// Runs `rest` as a task of its own, once an agent is on `port`.
    ///
    /// # Safety
    /// The port contract. `holes` are alive, and `rest` fills those that it is given.
    #[cold]
    #[inline(never)]
    pub unsafe fn suspend<const HOLES: usize, R: Outputs, F: Rest<Port, HOLES, R>>(
        &mut self,
        site: Site,
        port: Port,
        holes: [Hole; HOLES],
        rest: F,
    ) -> R {
        let cell = self.heap.alloc(Layout::<HOLES, R, F>::CLASS);
        // SAFETY: the cell has room for the layout, and `start_closure` fills the holes.
        unsafe {
            cell.add(Layout::<HOLES, R, F>::DATA).cast::<F>().write_unaligned(rest);
            Header::new(Layout::<HOLES, R, F>::KIND, site).write(cell);
            let mut wires = self.start_closure(Port::new(tag::CLOSURE, cell), port, &holes).iter().copied();
            R::later(|| wires.next().unwrap_or(Port::EMPTY))
        }
    }

    /// [`suspend`](Self::suspend) for a value, which need not be missing.
    ///
    /// # Safety
    /// As for `suspend`, with a port of type `T`.
    #[cold]
    #[inline(never)]
    pub unsafe fn suspend_on_value<T: Send + 'static, const HOLES: usize, R: Outputs>(
        &mut self,
        site: Site,
        value: Value<T>,
        holes: [Hole; HOLES],
        rest: impl Rest<T, HOLES, R>,
    ) -> R {
        let port = self.port_of(value);
        // SAFETY: the caller's contract; what arrives on a port of type `T` is a box of one.
        unsafe {
            self.suspend(site, port, holes, move |worker: &mut Self, boxed, holes| {
                let value = worker.unbox(boxed);
                rest(worker, value, holes)
            })
        }
    }

    /// Makes a new closure's wires, puts the first into `holes` and gives the others.
    /// The closure stays private until its task ends, so that `deliver` can still change it.
    unsafe fn start_closure<'a>(&mut self, closure: Port, port: Port, holes: &[Hole]) -> &'a [Port] {
        // SAFETY: the header is written, and the holes are alive.
        unsafe {
            let outputs = Closure(closure).outputs();
            for index in 0..outputs.len() {
                outputs.cast::<Port>().add(index).write(self.wire());
            }
            let (for_holes, for_values) = (*outputs).split_at(holes.len());
            holes.iter().zip(for_holes).for_each(|(hole, wire)| hole.set(*wire));
            self.tasks.push(closure, port);
            for_values
        }
    }

    /// Sends a resumed closure's output down its `wire`.
    unsafe fn deliver(&mut self, wire: Port, output: Port) {
        // SAFETY: the closures among this worker's tasks are its own. If one has the far end of
        // `output`, we have the near end, so nobody else knows that wire.
        unsafe {
            // A loop that suspends again takes over the old wire, so that no chain of them grows.
            if output.is_wire() {
                for &(closure, _) in self.tasks.newest(4).iter().filter(|task| task.0.tag() == tag::CLOSURE) {
                    if let Some(end) = (*Closure(closure).outputs()).iter_mut().find(|end| **end == output) {
                        *end = wire;
                        return self.free_wire(output);
                    }
                }
            }
            self.link(wire, output);
        }
    }

    /// Runs a closure on `port` if an agent is there, and else leaves it waiting.
    ///
    /// # Safety
    /// The port contract, for a closure and its input.
    pub(crate) unsafe fn run_closure(&mut self, closure: Port, port: Port) {
        // SAFETY: the caller's contract, and tasks are owned by their worker.
        unsafe {
            let Some(input) = self.park(closure, port) else { return };
            self.wakes += u64::from(!self.alone);
            let before = self.tasks.depth();
            let resume = Closure(closure).header().kind().resume.expect("a closure can be resumed");
            resume(self, closure, input);

            // What it suspended is either parked now, or runs next in the order of the calls.
            let mut kept = before;
            for index in before..self.tasks.depth() {
                let (first, mut second) = self.tasks.stack[index];
                if second.is_wire() {
                    let Some(input) = self.park(first, second) else { continue };
                    second = input;
                }
                self.tasks.stack[kept] = (first, second);
                kept += 1;
            }
            self.tasks.stack.truncate(kept);
            self.tasks.stack[before..].reverse();
        }
    }

    /// Leaves the closure in the wire, or gives the agent that is there already.
    #[inline]
    unsafe fn park(&mut self, closure: Port, mut port: Port) -> Option<Port> {
        // SAFETY: the caller owns both, until `leave` gives them away.
        unsafe {
            loop {
                port = self.follow(port);
                if !port.is_wire() {
                    return Some(port);
                }
                port = self.leave(port, closure)?;
            }
        }
    }
}

/// A view of a closure's cell.
#[derive(Clone, Copy)]
pub(crate) struct Closure(pub Port);

impl Closure {
    /// # Safety
    /// The closure is alive, and has not been resumed.
    pub(crate) unsafe fn header(self) -> Header {
        // SAFETY: as the caller promises.
        unsafe { Header::read(self.0.field(0).0.cast()) }.expect("a closure that waits has a header")
    }

    /// # Safety
    /// As for [`header`](Self::header).
    pub(crate) unsafe fn outputs(self) -> *mut [Port] {
        // SAFETY: the outputs lie between the header and the data.
        unsafe {
            std::ptr::slice_from_raw_parts_mut(
                self.0.cell().add(OUTPUTS).cast(),
                self.header().kind().data - OUTPUTS,
            )
        }
    }
}
