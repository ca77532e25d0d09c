/// What a sweet costs, in pence.
pub const PRICE: u32 = 45;

/// What the customer does.
#[derive(Debug, Clone, Copy)]
pub enum Action {
    Coin(u16),
    Cancel,
}

/// What the machine gives out.
#[derive(Debug, PartialEq)]
pub enum Tray {
    Sweet,
    Change(u32),
}

inet::inet! {
    pub system Vending;

    // The machine's state is an attribute. Rules of one shape are tried from the top.
    agent Vend(paid: u32, tray: out List<Tray>, credit: out u32) on List<Action>;
    Vend(paid, tray, credit) >< [] => tray ~ [], credit ~ paid;
    Vend(paid, tray, credit) >< [Action::Coin(coin) | more] => {
        let paid = paid + u32::from(coin);
        if paid < PRICE {
            Vend(paid, tray, credit) ~ more
        } else {
            tray ~ [Tray::Sweet | rest];
            Vend(paid - PRICE, rest, credit) ~ [Action::Cancel | more]
        }
    }
    Vend(0, tray, credit)    >< [Action::Cancel | more] => Vend(0, tray, credit) ~ more;
    Vend(paid, tray, credit) >< [Action::Cancel | more] => {
        tray ~ [Tray::Change(paid) | rest];
        Vend(0, rest, credit) ~ more
    }

    pub net vend(actions: List<Action>) -> (tray: List<Tray>, credit: u32) { Vend(0, tray, credit) ~ actions }
}
