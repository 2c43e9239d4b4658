//! Threaded code: each op does its instruction and then calls the next, which compiles to a jump.
//!
//! With `TIMED`, for the cycle engine, ops note their memory references on a trail and a block
//! returns at its exit. Without it a block goes straight on to the next, until its fuel is spent.
//! An op that meets anything unusual gives up before it has had any effect.

use crate::cpu::meaning::{self, Routing, return_target, return_word};
use crate::cpu::registers::{Bounds, RegisterFile};
use crate::cpu::stack::Window;
use crate::engine::cycle::trail::{Footprints, Trail};
use crate::memory::{mark, wrap};
use crate::{Address, Conditions, Design, MEMORY_WORDS, Place, Word};

/// Runs the first of `ops` and all that follow from it.
pub(in crate::engine) type Handler = fn(&mut Core, &[Op]) -> Ending;

/// Why ops stopped running. Below `COMPUTED` it is the number of the exit taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engine) struct Ending(pub u32);

impl Ending {
    /// Added to the number of an exit whose target is not always the same.
    pub const COMPUTED: u32 = 0x100;
    /// The word at [`Core::p`] is not translated, or the fuel is spent.
    pub const BETWEEN_BLOCKS: Ending = Ending(0x200);
    /// [`Core::gave_up`] cannot be run here.
    pub const GAVE_UP: Ending = Ending(0x201);
    /// As `GAVE_UP`: a word taken for the work of an RJ has become something else.
    pub const NO_RETURN: Ending = Ending(0x202);
}

#[derive(Clone, Copy)]
pub(in crate::engine) struct Op {
    pub run: Handler,
    pub routing: Routing,
    pub word: Address,
    pub parcel: u8,
    /// Instructions and estimated cycles from the block's entry through this one.
    pub instructions: u8,
    pub cycles: u16,
    pub own_cycles: u8,
    /// The number of this reference, and of this exit, within the block.
    pub slot: u8,
    pub exit: u8,
}

impl Op {
    pub fn untranslated() -> Op {
        let run: Handler = |_, _| Ending::BETWEEN_BLOCKS;
        Op {
            run,
            routing: Routing::default(),
            word: Address::ZERO,
            parcel: 0,
            instructions: 0,
            cycles: 0,
            own_cycles: 0,
            slot: 0,
            exit: 0,
        }
    }

    /// Moves on to the next instruction of a block.
    pub fn describe(&mut self, word: Address, parcel: u8, routing: Routing, cycles: u8) {
        (self.word, self.parcel, self.routing) = (word, parcel, routing);
        self.instructions += 1;
        self.cycles += u16::from(cycles);
        self.own_cycles = cycles;
    }

    pub fn place(&self) -> Place {
        Place {
            word: self.word,
            parcel: self.parcel,
        }
    }
}

/// What ops work on.
pub(in crate::engine) struct Core<'a> {
    pub file: RegisterFile,
    pub bounds: Bounds,
    /// The target of the last exit.
    pub p: Address,
    pub words: &'a mut [Word; MEMORY_WORDS],
    pub marks: &'a [u8; MEMORY_WORDS],
    pub trail: &'a mut Footprints,
    /// Where on the trail the block's first reference goes.
    pub base: usize,
    pub chain: Chain<'a>,
    pub gave_up: Option<Op>,
}

impl<'a> Core<'a> {
    #[inline(always)]
    pub fn new(
        file: RegisterFile,
        bounds: Bounds,
        words: &'a mut [Word; MEMORY_WORDS],
        marks: &'a [u8; MEMORY_WORDS],
        trail: &'a mut Trail,
        chain: Chain<'a>,
    ) -> Core<'a> {
        Core {
            file,
            bounds,
            p: Address::ZERO,
            words,
            marks,
            trail: trail.lend(),
            base: 0,
            chain,
            gave_up: None,
        }
    }

    /// Runs `ops` from `start`.
    #[inline(always)]
    pub fn run(&mut self, ops: &[Op], start: u32) -> Ending {
        let ops = &ops[start as usize..];
        (ops[0].run)(self, ops)
    }
}

/// What the fast engine needs to go from block to block.
#[derive(Default)]
pub(in crate::engine) struct Chain<'a> {
    pub ops: &'a [Op],
    pub starts: &'a [u32],
    pub design: Design,
    /// The stack as it was when the block was entered.
    pub window: Window,
    /// Estimated cycles that may yet be run.
    pub fuel: i64,
    pub instructions: u64,
    /// The word of the last jump.
    pub came_from: Place,
}

#[cold]
#[inline(never)]
fn give_up(core: &mut Core, op: &Op) -> Ending {
    core.gave_up = Some(*op);
    Ending::GAVE_UP
}

// The work of each op is a function apart, so that an unoptimised build, which does not turn the
// calls into jumps, piles up only small frames.

#[inline]
fn calculate<const OPCODE: u8, const WITH_B: bool>(core: &mut Core, routing: &Routing) -> bool {
    let (first, second) = routing.operands(OPCODE, &core.file);
    if meaning::conditions(OPCODE, first, second) & core.bounds.exit_mode != Conditions::NONE {
        return false;
    }
    let (result, b) = meaning::compute(OPCODE, first, second);
    core.file[routing.result] = result;
    if WITH_B {
        core.file[routing.companion] = b;
    }
    true
}

/// The address that increment `OPCODE` computes.
#[inline]
fn address<const OPCODE: u8>(core: &Core, routing: &Routing) -> Address {
    let (first, second) = routing.operands(OPCODE, &core.file);
    Address(meaning::compute(OPCODE, first, second).0 as u32)
}

#[inline]
fn target<const OPCODE: u8, const I: u8>(core: &Core, routing: &Routing) -> Option<Address> {
    let (first, second) = routing.operands(OPCODE, &core.file);
    meaning::jump_target(OPCODE, I, first, second, routing.constant)
}

/// Writes `word` at `absolute`, noting on the trail what was there.
#[inline]
fn write<const TIMED: bool>(core: &mut Core, op: &Op, absolute: Address, word: Word) {
    let before = std::mem::replace(&mut core.words[wrap(absolute)], word);
    if TIMED {
        core.trail
            .note_store(core.base + usize::from(op.slot), absolute, before);
    }
}

/// Whether a store by `op` leaves all blocks valid and the stack equal to memory. The cycle engine
/// sees to the stack itself, since it knows when the store lands.
#[inline]
fn may_store<const TIMED: bool>(core: &Core, op: &Op, address: Address, absolute: Address) -> bool {
    let marks = core.marks[wrap(absolute)];
    if marks
        & if TIMED {
            mark::TRANSLATED
        } else {
            mark::TRANSLATED | mark::STACKED
        }
        == 0
    {
        return true;
    }
    std::hint::cold_path();
    let mut window = core.chain.window;
    window.reach_past(op.word, &core.chain.design);
    marks & mark::TRANSLATED == 0 && !window.contains(address)
}

pub(super) fn compute<const OPCODE: u8, const WITH_B: bool>(core: &mut Core, ops: &[Op]) -> Ending {
    let [op, next, ..] = ops else {
        return Ending::BETWEEN_BLOCKS;
    };
    if !calculate::<OPCODE, WITH_B>(core, &op.routing) {
        return give_up(core, op);
    }
    (next.run)(core, &ops[1..])
}

pub(super) fn load<const OPCODE: u8, const TIMED: bool>(core: &mut Core, ops: &[Op]) -> Ending {
    let [op, next, ..] = ops else {
        return Ending::BETWEEN_BLOCKS;
    };
    let address = address::<OPCODE>(core, &op.routing);
    let Some(absolute) = core.bounds.check(address) else {
        return give_up(core, op);
    };
    core.file[op.routing.result] = address.0.into();
    core.file[op.routing.companion] = core.words[wrap(absolute)].0;
    if TIMED {
        core.trail
            .note_load(core.base + usize::from(op.slot), absolute);
    }
    (next.run)(core, &ops[1..])
}

pub(super) fn store<const OPCODE: u8, const TIMED: bool>(core: &mut Core, ops: &[Op]) -> Ending {
    let [op, next, ..] = ops else {
        return Ending::BETWEEN_BLOCKS;
    };
    let address = address::<OPCODE>(core, &op.routing);
    match core.bounds.check(address) {
        Some(absolute) if may_store::<TIMED>(core, op, address, absolute) => {
            core.file[op.routing.result] = address.0.into();
            write::<TIMED>(core, op, absolute, Word(core.file[op.routing.companion]));
        }
        _ => return give_up(core, op),
    }
    (next.run)(core, &ops[1..])
}

/// `NEAR` if the target may be in the stack.
pub(super) fn branch<const OPCODE: u8, const I: u8, const TIMED: bool, const NEAR: bool>(
    core: &mut Core,
    ops: &[Op],
) -> Ending {
    let [op, next, ..] = ops else {
        return Ending::BETWEEN_BLOCKS;
    };
    if let Some(target) = target::<OPCODE, I>(core, &op.routing) {
        return leave::<TIMED>(core, op, target, NEAR, 0);
    }
    (next.run)(core, &ops[1..])
}

pub(super) fn stop(core: &mut Core, ops: &[Op]) -> Ending {
    ops.first()
        .map_or(Ending::BETWEEN_BLOCKS, |op| give_up(core, op))
}

pub(super) fn jump<const TIMED: bool>(core: &mut Core, ops: &[Op]) -> Ending {
    let Some(op) = ops.first() else {
        return Ending::BETWEEN_BLOCKS;
    };
    let target = target::<0o02, 0>(core, &op.routing).unwrap_or_default();
    leave::<TIMED>(core, op, target, false, Ending::COMPUTED)
}

pub(super) fn call<const TIMED: bool>(core: &mut Core, ops: &[Op]) -> Ending {
    let Some(op) = ops.first() else {
        return Ending::BETWEEN_BLOCKS;
    };
    let entry = Address(op.routing.constant);
    match core.bounds.check(entry) {
        Some(absolute) if core.marks[wrap(absolute)] & mark::TRANSLATED == 0 => {
            write::<TIMED>(core, op, absolute, return_word(op.word));
            leave::<TIMED>(core, op, entry.offset(1), false, 0)
        }
        _ => give_up(core, op),
    }
}

/// Runs a word that an RJ planted.
pub(super) fn return_through<const TIMED: bool>(core: &mut Core, ops: &[Op]) -> Ending {
    let Some(op) = ops.first() else {
        return Ending::BETWEEN_BLOCKS;
    };
    let Some(target) = return_target(core.words[wrap(core.bounds.relocate(op.word))]) else {
        give_up(core, op);
        return Ending::NO_RETURN;
    };
    let near = crate::cpu::stack::is_near(op.word, target, &core.chain.design);
    leave::<TIMED>(core, op, target, near, Ending::COMPUTED)
}

/// Ends a block whose last word is run to its end.
pub(super) fn run_on<const TIMED: bool>(core: &mut Core, ops: &[Op]) -> Ending {
    let Some(op) = ops.first() else {
        return Ending::BETWEEN_BLOCKS;
    };
    if TIMED {
        return Ending(op.exit.into());
    }
    core.chain.window.reach_past(op.word, &core.chain.design);
    go_on(core, op, op.word.offset(1))
}

#[inline(always)]
fn leave<const TIMED: bool>(
    core: &mut Core,
    op: &Op,
    target: Address,
    near: bool,
    computed: u32,
) -> Ending {
    if TIMED {
        core.p = target;
        return Ending(u32::from(op.exit) + computed);
    }
    let mut window = core.chain.window;
    window.reach_past(op.word, &core.chain.design);
    core.chain.window = if near && window.contains(target) {
        window
    } else {
        Window::only(target)
    };
    go_on(core, op, target)
}

#[inline(always)]
fn go_on(core: &mut Core, op: &Op, target: Address) -> Ending {
    let chain = &mut core.chain;
    chain.instructions += u64::from(op.instructions);
    chain.fuel -= i64::from(op.cycles);
    if let (1.., Some(&start @ 1..)) = (chain.fuel, chain.starts.get(target.index()))
        && let Some(ops @ [first, ..]) = chain.ops.get(start as usize..)
    {
        return (first.run)(core, ops);
    }
    std::hint::cold_path();
    (core.p, chain.came_from) = (target, op.place());
    Ending::BETWEEN_BLOCKS
}
