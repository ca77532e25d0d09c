struct Ticket;

inet::inet! {
    system Example;

    net twice(ticket: Ticket) -> (a: Ticket, b: Ticket) { Dup(a, b) ~ ticket }
}

fn main() {}
