//! The keypunch: from a problem as someone typed it to cards that SCHOONSCHIP can read.
//!
//! It touches layout only: which column a character stands in, and on which card.

mod columns;
mod dialect;
mod excerpt;
mod faults;
mod line;
mod margin;

use std::sync::Arc;

pub use dialect::Dialect;
pub use excerpt::Excerpt;
use line::{LAST_COLUMN, Layout, Line, TEXT_COLUMN};

/// A problem for SCHOONSCHIP, on cards.
///
/// ```
/// use deadstart::{Deck, Dialect};
///
/// let deck = Deck::punch("s a,b.\n(a+b)**2\n* end", None)?;
/// assert_eq!(deck.dialect(), Dialect::Veltman1967);
/// assert!(deck.cards().eq(["S     A,B.", "      (A+B)**2", "*     END"]));
/// # Ok::<(), deadstart::DeckError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Deck {
    typed: Arc<str>,
    dialect: Dialect,
    cards: Vec<Punched>,
}

/// A card, and where its text was typed.
#[derive(Clone, Debug)]
struct Punched {
    text: String,
    line: usize,
    /// Where the text of the statement begins on the card and in the line, from 0.
    on_card: usize,
    in_line: usize,
}

/// Why a text cannot be punched.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DeckError {
    /// There is nothing but blanks and comments.
    #[error("there are no statements; expected a SCHOONSCHIP deck, which ends with `* END`")]
    Empty,
    /// It is in the language of SCHOONSCHIP's successor.
    #[error(
        "this looks like a FORM program; expected a SCHOONSCHIP deck, in which a statement has no \
         `;` and `* END` comes last"
    )]
    Form,
    /// It takes more than [`Deck::MOST_CARDS`].
    #[error("the deck has more than the limit of {} cards", Deck::MOST_CARDS)]
    TooLong,
    /// The first few lines that cannot be punched or have two readings, each with the reason.
    #[error("line {}: {}", .0[0].0.line(), .0[0].1)]
    Lines(Vec<(Excerpt, String)>),
}

impl Deck {
    /// The most cards in a deck: 125 boxes.
    pub const MOST_CARDS: usize = 250_000;

    /// Punches `typed`. Without a `dialect`, the statements tell which it is.
    pub fn punch(typed: &str, dialect: Option<Dialect>) -> Result<Deck, DeckError> {
        let mut lines: Vec<Line> = Line::all_in(typed).take(Deck::MOST_CARDS + 1).collect();
        if lines.len() > Deck::MOST_CARDS || typed.len() > 200 * Deck::MOST_CARDS {
            return Err(DeckError::TooLong);
        }
        if dialect::is_form(&lines) {
            return Err(DeckError::Form);
        }
        margin::clear(&mut lines);
        let dialect = dialect.unwrap_or_else(|| dialect::of(&lines));
        let layouts = columns::lay_out(&lines, dialect);
        if layouts.iter().all(|layout| layout.is_comment) {
            return Err(DeckError::Empty);
        }
        let faults = faults::find(typed, &lines, &layouts);
        if !faults.is_empty() {
            return Err(DeckError::Lines(faults));
        }
        let laid_out = lines.iter().zip(&layouts);
        let cards = laid_out.flat_map(|(line, layout)| cards_for(line, layout));
        let cards: Vec<Punched> = cards.take(Deck::MOST_CARDS + 1).collect();
        if cards.len() > Deck::MOST_CARDS {
            return Err(DeckError::TooLong);
        }
        Ok(Deck {
            typed: typed.into(),
            dialect,
            cards,
        })
    }

    /// Its language.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The text of each card.
    pub fn cards(&self) -> impl ExactSizeIterator<Item = &str> {
        self.cards.iter().map(|card| card.text.as_str())
    }

    /// Where a column of a card was typed. Both count from 1; column 0 is the card as a whole, and
    /// a card past the last is the last.
    pub fn excerpt(&self, card: usize, column: usize) -> Excerpt {
        let punched = &self.cards[card.clamp(1, self.cards.len()) - 1];
        let place = column.checked_sub(1).filter(|_| card <= self.cards.len());
        let place = place.map(|place| match place.checked_sub(punched.on_card) {
            Some(offset) => punched.in_line + offset,
            None => place.min(punched.in_line.saturating_sub(1)),
        });
        Excerpt::new(&self.typed, punched.line, place)
    }
}

/// The cards for one line: more than one if it runs past column 72.
fn cards_for(line: &Line, layout: &Layout) -> impl Iterator<Item = Punched> {
    let mut next = Some((layout.control.clone(), layout.text_from));
    std::iter::from_fn(move || {
        let (control, from) = next.take()?;
        let rest = line.text.get(from..).unwrap_or_default();
        let room = LAST_COLUMN - control.len();
        let mut text = control.clone();
        if rest.len() <= room {
            text += rest;
            if !line.options.is_empty() {
                text = format!("{text:LAST_COLUMN$}{}", line.options);
            }
        } else {
            let end = break_before(rest, room, layout.is_comment);
            text += &rest[..end];
            let mark = if layout.is_comment { "C" } else { "" };
            let blanks = rest[end..].len() - rest[end..].trim_start().len();
            next = Some((format!("{mark:TEXT_COLUMN$}"), from + end + blanks));
        }
        Some(Punched {
            text: text.trim_end().into(),
            line: line.number,
            on_card: control.len(),
            in_line: line.indent + from,
        })
    })
}

/// How much of `text` goes on a card with `room` columns. Any break would read the same; this
/// one lists well.
fn break_before(text: &str, room: usize, is_comment: bool) -> usize {
    let fitting = &text[..=room];
    let place = match is_comment {
        true => fitting.rfind(' '),
        false => fitting.rfind(['+', '-', '(']),
    };
    place.filter(|&place| place > room / 2).unwrap_or(room)
}
