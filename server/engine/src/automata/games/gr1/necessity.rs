//! The games of a Spectra spec without one of its assumptions.
//!
//! The system wins from no more positions than with all assumptions, so each game starts from those.

use ltlskel_bdd::Bdd;
use ltlskel_model::StatementId;

use super::game::{Board, Gr1Game};

pub(crate) struct Gr1Necessity<'a> {
    board: Board<'a>,
    /// The first positions that satisfy θs.
    promised_openings: Bdd,
    /// The winning region under all assumptions.
    won: Bdd,
}

impl<'a> Gr1Necessity<'a> {
    /// `None` where the system loses `game`, whose circuit must tell its assumptions apart.
    pub(crate) fn new(game: &'a Gr1Game) -> Option<Self> {
        let (board, won) = (game.board(|_| true), game.manager().constant(true));
        let mut games = Gr1Necessity { promised_openings: board.openings.clone(), board, won };
        games.won = games.winning_region()?;
        Some(games)
    }

    pub(crate) fn is_won_without(&mut self, assumption: StatementId) -> bool {
        self.board.assume(|id| id != assumption);
        self.winning_region().is_some()
    }

    /// Under the assumptions that the board now has. θs is owed only where their θe holds.
    fn winning_region(&mut self) -> Option<Bdd> {
        let excused = &self.board.game.openings([]) - &self.board.assumed_openings;
        self.board.openings = &self.promised_openings | &excused;
        self.board.winning_region(self.won.clone())
    }
}
