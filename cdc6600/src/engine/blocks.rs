//! Translates central programs into blocks of threaded code, for both of the faster engines.
//!
//! A block is a run of whole words with one entry and an exit at each jump. Its words are marked in
//! memory, and a change to any of them discards all blocks. The word that an RJ plants changes all
//! the time, so it is a block of its own that reads its target afresh.

pub(super) mod core;
mod ops;
mod select;

use self::core::{Handler, Op};
use super::fast::estimate;
use crate::cpu::meaning::{Class, Routing, return_target};
use crate::cpu::registers::Bounds;
use crate::isa::cp::Instruction;
use crate::memory::{Memory, mark, wrap};
use crate::{Address, Design};

/// A block ends after this many words, or with the word that brings this many loads and stores.
const MOST_WORDS: u32 = 12;
const MOST_REFERENCES: u8 = 8;
/// Beyond this all blocks are discarded, which keeps them within about 10 MB.
const MOST_OPS: usize = 150_000;

/// The start in [`Blocks::ops`] of a word that is not translated: an op that gives up at once.
pub(super) const UNTRANSLATED: u32 = 0;

/// A way out of a block.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    /// The instructions run and the loads, stores and RJ writes made, from the block's entry.
    pub instructions: u8,
    pub references: u8,
    /// Whether the last of those instructions is a jump that is taken.
    pub jumps: bool,
}

pub(super) struct Block {
    pub instructions: Vec<Instruction>,
    pub exits: Vec<Exit>,
    /// The first and the last word.
    pub first: Address,
    pub last: Address,
    /// Whether it is a word planted by RJ.
    pub is_return: bool,
}

#[derive(Default)]
pub(super) struct Blocks {
    /// The field that the blocks were made for.
    bounds: Option<Bounds>,
    pub ops: Vec<Op>,
    /// By address, where in `ops` the block with that entry starts.
    pub starts: Vec<u32>,
    /// Every block with its start, in order.
    blocks: Vec<(u32, Block)>,
}

impl Blocks {
    /// No blocks, for the same field.
    pub fn emptied(&self) -> Blocks {
        Blocks {
            bounds: self.bounds,
            ..Blocks::default()
        }
    }

    /// Discards all blocks if they no longer fit the program, and returns whether it did.
    pub fn revalidate(&mut self, bounds: Bounds, memory: &mut Memory) -> bool {
        let same_field = self.bounds == Some(bounds);
        if same_field && !memory.translations_are_stale && !self.ops.is_empty() && !self.is_full() {
            return false;
        }
        let kept = if same_field { mark::REWRITTEN } else { 0 };
        memory.marks.iter_mut().for_each(|marks| *marks &= kept);
        memory.translations_are_stale = false;
        self.bounds = Some(bounds);
        self.blocks.clear();
        self.ops = vec![Op::blank()];
        self.starts = vec![UNTRANSLATED; bounds.fl.index()];
        true
    }

    pub fn is_full(&self) -> bool {
        self.ops.len() > MOST_OPS
    }

    /// The block that starts at `start` in `ops`.
    pub fn block(&self, start: u32) -> &Block {
        &self.blocks[self.blocks.partition_point(|&(other, _)| other < start)].1
    }

    /// The start of the block with entry `p`, which is made if need be. `TIMED` selects the ops of the
    /// cycle engine. `None` if the word is better left to a slower engine.
    pub fn translate<const TIMED: bool>(
        &mut self,
        p: Address,
        design: &Design,
        memory: &mut Memory,
    ) -> Option<u32> {
        let bounds = self.bounds?;
        if *self.starts.get(p.index())? != UNTRANSLATED {
            return Some(self.starts[p.index()]);
        }
        let start = self.ops.len() as u32;
        let block = Block {
            instructions: Vec::new(),
            exits: Vec::new(),
            first: p,
            last: p,
            is_return: false,
        };
        let mut builder = Builder::<TIMED> {
            ops: &mut self.ops,
            block,
            design,
            fl: bounds.fl,
            op: Op::blank(),
            references: 0,
        };
        if return_target(memory.read(bounds.relocate(p))).is_some() {
            builder.add_return(p);
            memory.marks[wrap(bounds.relocate(p))] |= mark::STACKED;
        } else if !builder.add_words(bounds, memory) {
            return None;
        }
        let block = builder.block;
        memory.marks[wrap(bounds.relocate(block.last.offset(1)))] |= mark::STACKED;
        // An op checks that another follows it.
        self.ops.push(Op::blank());
        self.blocks.push((start, block));
        self.starts[p.index()] = start;
        Some(start)
    }
}

struct Builder<'a, const TIMED: bool> {
    ops: &'a mut Vec<Op>,
    block: Block,
    design: &'a Design,
    fl: Address,
    /// The last op, whose counts run on.
    op: Op,
    references: u8,
}

impl<const TIMED: bool> Builder<'_, TIMED> {
    /// Returns whether there was any word to translate.
    fn add_words(&mut self, bounds: Bounds, memory: &mut Memory) -> bool {
        let first = self.block.first;
        for p in (0..MOST_WORDS).map(|offset| first.offset(offset)) {
            let Some(address) = bounds.check(p) else {
                break;
            };
            let (word, marks) = (memory.read(address), &mut memory.marks[wrap(address)]);
            // A stop is often an entry word that has yet to be planted.
            let stops = Class::of(Instruction::decode(word, 0)) == Class::Stop;
            if stops
                || return_target(word).is_some()
                || *marks & mark::REWRITTEN != 0
                || self.references >= MOST_REFERENCES
            {
                break;
            }
            *marks |= mark::TRANSLATED;
            self.block.last = p;
            if !Instruction::in_word(word)
                .all(|(parcel, instruction)| self.add(p, parcel, instruction))
            {
                return true;
            }
        }
        let any = !self.block.instructions.is_empty();
        if any {
            self.add_exit(ops::run_on::<TIMED>, false);
        }
        any
    }

    fn add_return(&mut self, p: Address) {
        self.block.is_return = true;
        self.describe(
            p,
            0,
            Instruction {
                opcode: 0o04,
                ..Instruction::default()
            },
        );
        self.add_exit(ops::return_through::<TIMED>, true);
    }

    fn describe(&mut self, p: Address, parcel: u8, instruction: Instruction) {
        self.block.instructions.push(instruction);
        self.op
            .describe(p, parcel, Routing::of(instruction), estimate(instruction));
        self.op.slot = self.references;
    }

    /// Returns whether the next instruction can be reached.
    fn add(&mut self, p: Address, parcel: u8, instruction: Instruction) -> bool {
        self.describe(p, parcel, instruction);
        let class = Class::of(instruction);
        self.references += u8::from(matches!(
            class,
            Class::Load | Class::Store | Class::ReturnJump
        ));
        let Some(run) = select::handler::<TIMED>(instruction, p, self.fl, self.design) else {
            return true;
        };
        match class {
            Class::Branch | Class::Jump | Class::ReturnJump => self.add_exit(run, true),
            _ => self.ops.push(Op { run, ..self.op }),
        }
        !matches!(class, Class::Stop | Class::Jump | Class::ReturnJump)
            && !select::always_jumps(instruction)
    }

    fn add_exit(&mut self, run: Handler, jumps: bool) {
        self.ops.push(Op {
            run,
            exit: self.block.exits.len() as u8,
            ..self.op
        });
        self.block.exits.push(Exit {
            instructions: self.block.instructions.len() as u8,
            references: self.references,
            jumps,
        });
    }
}
