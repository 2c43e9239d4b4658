//! What threaded code is made of, and what it works on.

use crate::cpu::meaning::Routing;
use crate::cpu::registers::{Bounds, RegisterFile};
use crate::cpu::stack::Window;
use crate::engine::cycle::trail::Footprints;
use crate::{Address, Design, MEMORY_WORDS, Place, Word};

/// Runs the first of the ops and all that follow from it.
pub(in crate::engine) type Handler = fn(&mut Core, &[Op], Meter) -> Ending;

/// Why ops stopped running. Below `COMPUTED` it is the number of the exit taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engine) struct Ending(pub u32);

impl Ending {
    /// Added to the number of an exit whose target is not always the same.
    pub const COMPUTED: u32 = 0x100;
    /// The word at [`Core::p`] is not translated, or the fuel is spent.
    pub const BETWEEN_BLOCKS: Ending = Ending(0x200);
    /// The instruction of [`Core::last`] cannot be run here.
    pub const GAVE_UP: Ending = Ending(0x201);
    /// As `GAVE_UP`: a word taken for the work of an RJ has become something else.
    pub const NO_RETURN: Ending = Ending(0x202);

    pub fn is_exit(self) -> bool {
        self.0 < Self::BETWEEN_BLOCKS.0
    }

    pub fn exit(self) -> u32 {
        self.0 % Self::COMPUTED
    }
}

/// The one value that stays in a host register from op to op. For the cycle engine it is the number
/// of the block's first reference. For the fast engine it is the estimated cycles that may yet be
/// run above the instructions that have been, so that one addition keeps both.
#[derive(Clone, Copy, Default)]
pub(in crate::engine) struct Meter(pub i64);

impl Meter {
    pub fn new(cycles: i32, instructions: u32) -> Meter {
        Meter(i64::from(cycles) << 32 | i64::from(instructions))
    }

    pub fn cycles(self) -> i32 {
        (self.0 >> 32) as i32
    }

    pub fn instructions(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    pub fn plus(self, other: Meter) -> Meter {
        Meter(self.0 + other.0)
    }
}

#[derive(Clone, Copy)]
pub(in crate::engine) struct Op {
    pub run: Handler,
    pub routing: Routing,
    /// The charge for the instructions from the block's entry through this one.
    pub charge: Meter,
    pub word: Address,
    pub parcel: u8,
    /// The estimated cycles of this one alone.
    pub cycles: u8,
    /// The number of this reference, and of this exit, within the block.
    pub slot: u8,
    pub exit: u8,
}

impl Op {
    /// An op that is never run, or only to find that there is nothing to run.
    pub fn blank() -> Op {
        let (routing, charge) = Default::default();
        let run: Handler = |_, _, _| Ending::BETWEEN_BLOCKS;
        Op {
            run,
            routing,
            charge,
            word: Address::ZERO,
            parcel: 0,
            cycles: 0,
            slot: 0,
            exit: 0,
        }
    }

    /// Moves on to the next instruction of a block.
    pub fn describe(&mut self, word: Address, parcel: u8, routing: Routing, cycles: u8) {
        (self.word, self.parcel, self.routing, self.cycles) = (word, parcel, routing, cycles);
        self.charge = self.charge.plus(Meter::new(-i32::from(cycles), 1));
    }

    pub fn place(&self) -> Place {
        Place {
            word: self.word,
            parcel: self.parcel,
        }
    }
}

pub(in crate::engine) struct Core<'a> {
    pub file: RegisterFile,
    pub bounds: Bounds,
    pub words: &'a mut [Word; MEMORY_WORDS],
    pub marks: &'a [u8; MEMORY_WORDS],
    pub trail: &'a mut Footprints,
    pub chain: Chain<'a>,
    /// The target of the last exit.
    pub p: Address,
    /// The op that gave up or left the blocks, and the meter at the entry of its block.
    pub last: (Op, Meter),
}

impl Core<'_> {
    /// Runs `ops` from `start`.
    #[inline(always)]
    pub fn run(&mut self, ops: &[Op], start: u32, meter: Meter) -> Ending {
        let ops = &ops[start as usize..];
        (ops[0].run)(self, ops, meter)
    }
}

/// What the fast engine needs to go from block to block.
#[derive(Default)]
pub(in crate::engine) struct Chain<'a> {
    pub ops: &'a [Op],
    pub starts: &'a [u32],
    pub design: Design,
    /// The stack when the block was entered, with words that it has in fact pushed out.
    pub window: Window,
}
