/// The squares of the next row that the queens so far attack, one bit for each column.
#[derive(Clone, Copy)]
pub struct Attacks {
    columns: u32,
    rising: u32,
    falling: u32,
}

impl Attacks {
    /// Columns beyond the board count as taken.
    fn on_empty_board(size: u32) -> Self {
        Self { columns: u32::MAX.unbounded_shl(size), rising: 0, falling: 0 }
    }

    fn safe(self) -> u32 {
        !(self.columns | self.rising | self.falling)
    }

    fn after(self, queen: u32) -> Self {
        Self {
            columns: self.columns | queen,
            rising: (self.rising | queen) << 1,
            falling: (self.falling | queen) >> 1,
        }
    }
}

inet::inet! {
    pub system Queens;

    // Counts the ways to finish a board.
    agent Solve(r: out u64) on Attacks;
    Solve(r) >< board if board.columns == u32::MAX => r ~ 1;
    Solve(r) >< board                              => Try(board, r) ~ board.safe();

    // Puts a queen on each of some squares. The two branches share nothing, so they run in parallel.
    agent Try(board: Attacks, r: out u64) on u32;
    Try(_, r)     >< 0       => r ~ 0;
    Try(board, r) >< squares => {
        let queen = squares & squares.wrapping_neg();
        Solve(here) ~ board.after(queen);
        Try(board, elsewhere) ~ squares ^ queen;
        r ~ here + elsewhere
    }

    pub net queens(size: u32) -> (r: u64) { Solve(r) ~ Attacks::on_empty_board(size) }
}
