//! The way from the peripheral processors to central memory: two pyramids and one request (T37-T39).

use crate::{Address, Cycle, PpId, Word};

/// T37: from sending a request until it is due at the stunt box.
const TRAVEL: u64 = 6;
/// T37, T38: from the bank cycle until a reader may take its word, or a write is closed.
pub(crate) const RETURN: u64 = 4;
/// T39: how many processors a pyramid admits.
const ROOM: usize = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Errand {
    #[default]
    Read,
    Write,
    Exchange,
}

/// The latest request. Only one is open at a time.
#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub pp: PpId,
    pub errand: Errand,
    pub address: Address,
    pub word: Word,
    /// When it is next offered to its bank, or an exchange is due. `NEVER` once that is over.
    pub offer_at: Cycle,
    /// Whether it is in the hopper.
    pub refused: bool,
    /// When a word that was read may be taken.
    pub returns_at: Cycle,
    /// The first cycle in which another request may be sent.
    pub closed_at: Cycle,
}

/// For each processor, the first cycle in which it is outside.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pyramid([Cycle; 10]);

impl Pyramid {
    pub fn holds(&self, pp: PpId, now: Cycle) -> bool {
        self.0[pp.index()] > now
    }

    /// Lets `pp` in, if it is not inside yet and there is room. Returns whether it is inside.
    pub fn admit(&mut self, pp: PpId, now: Cycle) -> bool {
        let inside = self.holds(pp, now)
            || self
                .0
                .iter()
                .filter(|&&outside_at| outside_at > now)
                .count()
                < ROOM;
        if inside {
            self.0[pp.index()] = Cycle::NEVER;
        }
        inside
    }

    pub fn leave_after(&mut self, pp: PpId, last: Cycle) {
        self.0[pp.index()] = last + 1;
    }

    fn is_empty(&self, now: Cycle) -> bool {
        self.0.iter().all(|&outside_at| outside_at <= now)
    }
}

#[derive(Clone)]
pub(crate) struct Pyramids {
    pub read: Pyramid,
    pub write: Pyramid,
    pub request: Request,
}

impl Default for Pyramids {
    fn default() -> Pyramids {
        let request = Request {
            pp: PpId(0),
            errand: Errand::Read,
            address: Address::ZERO,
            word: Word::ZERO,
            offer_at: Cycle::NEVER,
            refused: false,
            returns_at: Cycle::NEVER,
            closed_at: Cycle::ZERO,
        };
        Pyramids {
            read: Pyramid::default(),
            write: Pyramid::default(),
            request,
        }
    }
}

impl Pyramids {
    /// T38.
    pub fn may_send(&self, now: Cycle) -> bool {
        self.request.closed_at <= now
    }

    pub fn send(&mut self, now: Cycle, pp: PpId, errand: Errand, address: Address, word: Word) {
        let (offer_at, never) = (now + TRAVEL, Cycle::NEVER);
        self.request = Request {
            pp,
            errand,
            address,
            word,
            offer_at,
            refused: false,
            returns_at: never,
            closed_at: never,
        };
    }

    /// Whether no processor is on its way to or from central memory.
    pub fn are_deserted(&self, now: Cycle) -> bool {
        self.may_send(now) && self.read.is_empty(now) && self.write.is_empty(now)
    }
}
