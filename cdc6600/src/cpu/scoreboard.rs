//! The scoreboard: which unit is busy, which register is reserved, and who waits for whom (T4-T15).

use super::control::Paths;
use super::delay::DelayLine;
use super::demands::Demands;
use super::meaning::Class;
use super::registers::{RegisterSet, members};
use crate::Design;
use crate::isa::cp::UnitKind;
use std::fmt;

/// A functional unit. The tenth, the branch unit, has a partner among these do its comparing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Unit {
    Boolean,
    Shift,
    Add,
    LongAdd,
    Multiply1,
    Multiply2,
    Divide,
    Increment1,
    Increment2,
}

use Unit::*;

impl Unit {
    /// Every unit, in the order of their numbers.
    pub const ALL: [Unit; 9] = [
        Boolean, Shift, Add, LongAdd, Multiply1, Multiply2, Divide, Increment1, Increment2,
    ];

    pub(crate) const fn bit(self) -> UnitSet {
        1 << self as u16
    }
}

/// The short name, such as `MUL1`.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(
            [
                "BOOL", "SHIFT", "ADD", "LADD", "MUL1", "MUL2", "DIV", "INC1", "INC2",
            ][*self as usize],
        )
    }
}

pub(crate) type UnitSet = u16;

pub(crate) fn units_in(set: UnitSet) -> impl Iterator<Item = Unit> {
    members(set).map(|number| Unit::ALL[usize::from(number)])
}

/// T8: the units that share each operand trunk, highest priority first.
pub(crate) const OPERAND_TRUNKS: [&[Unit]; 3] = [
    &[Divide, Multiply1, Multiply2, Boolean],
    &[Add, Shift, LongAdd],
    &[Increment1, Increment2],
];
/// T10: the units that share each result trunk, highest priority first.
pub(crate) const RESULT_TRUNKS: [&[Unit]; 3] = [
    &[Boolean, Divide, Multiply1, Multiply2],
    &[Shift, Add, LongAdd],
    &[Increment1, Increment2],
];

const INCREMENT_UNITS: UnitSet = Increment1.bit() | Increment2.bit();
/// T14: from a load's bank cycle to its data.
const LOAD_DATA: u8 = 3;
/// T15: from a store's bank cycle to its data.
const STORE_DATA: u8 = 4;
/// X1-X5, as against the stored X6 and X7.
const LOADED: u8 = 0b0011_1110;

/// For every set of units that want their trunks, the set that gets them.
const fn winners(trunks: [&[Unit]; 3]) -> [UnitSet; 512] {
    let mut table = [0; 512];
    let mut entry = 0;
    while entry < 512 * 3 {
        let (wanting, trunk) = (entry / 3, trunks[entry % 3]);
        let mut rank = 0;
        while rank < trunk.len() && wanting as UnitSet & trunk[rank].bit() == 0 {
            rank += 1;
        }
        if rank < trunk.len() {
            table[wanting] |= trunk[rank].bit();
        }
        entry += 1;
    }
    table
}

static OPERAND_WINNERS: [UnitSet; 512] = winners(OPERAND_TRUNKS);
static RESULT_WINNERS: [UnitSet; 512] = winners(RESULT_TRUNKS);

/// The scoreboard's entry for one unit. It is all zero while the unit is free.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Entry {
    /// The operands, until they are read.
    pub reads: RegisterSet,
    /// The operands that an earlier instruction has yet to write.
    pub awaited: RegisterSet,
    pub writes: RegisterSet,
    /// Cycles of work still to do.
    pub left: u8,
    pub class: Class,
    /// The X register that is loaded or stored.
    pub transfer: u8,
}

/// Why an instruction cannot issue.
#[derive(Clone, Copy)]
pub(crate) enum Conflict {
    /// These units must be free first.
    Units(UnitSet),
    /// These registers must be free first.
    Registers(RegisterSet),
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Scoreboard {
    pub entries: [Entry; 9],
    /// Issued and not yet released.
    pub busy: UnitSet,
    /// Issued and not started.
    pub waiting: UnitSet,
    /// Started and not finished.
    pub working: UnitSet,
    /// Finished and holding the result.
    pub finished: UnitSet,
    /// Not free for issue.
    pub reserved: RegisterSet,
    /// Reserved by an instruction that has yet to write them.
    pub unwritten: RegisterSet,
    /// Registers to be freed in the next cycle (T11).
    releasing: RegisterSet,
    /// Operands of the instructions that started last.
    pub just_read: RegisterSet,
    /// Whether a load or store was among those.
    transfer_just_started: bool,
    /// Loads and stores between bank and data, by X register.
    returning: DelayLine,
    /// Loaded words that T9 keeps out of their X registers.
    pub arrived: u8,
}

impl Scoreboard {
    pub fn is_idle(&self) -> bool {
        self.busy == 0 && self.reserved == 0
    }

    pub fn entry(&self, unit: Unit) -> &Entry {
        &self.entries[unit as usize]
    }

    /// T11: frees the units and registers whose results came in the cycle before.
    #[inline(always)]
    pub fn release(&mut self) {
        let occupied = self.waiting | self.working | self.finished;
        for unit in units_in(self.busy & !occupied) {
            self.entries[unit as usize] = Entry::default();
        }
        self.busy = occupied;
        self.reserved &= !std::mem::take(&mut self.releasing);
    }

    /// The unit that would take an instruction now, if it needs one (T4, T5, T13).
    #[inline(always)]
    pub fn admit(&self, demands: &Demands, design: &Design) -> Result<Option<Unit>, Conflict> {
        if !design.overlap && !self.is_idle() {
            return Err(if self.busy != 0 {
                Conflict::Units(self.busy)
            } else {
                Conflict::Registers(self.reserved)
            });
        }
        let twins = |first: Unit, second: Unit, both: bool| {
            first.bit() | if both { second.bit() } else { 0 }
        };
        let suitable = match demands.unit {
            None => return Ok(None),
            Some(UnitKind::Boolean) => Boolean.bit(),
            Some(UnitKind::Shift) => Shift.bit(),
            Some(UnitKind::Add) => Add.bit(),
            Some(UnitKind::LongAdd) => LongAdd.bit(),
            Some(UnitKind::Divide) => Divide.bit(),
            Some(UnitKind::Multiply) => twins(Multiply1, Multiply2, design.two_multipliers),
            Some(UnitKind::Increment) => twins(Increment1, Increment2, design.two_incrementers),
        };
        if self.reserved & demands.reserves() != 0 {
            return Err(Conflict::Registers(self.reserved & demands.reserves()));
        }
        if demands.transfer != 0 {
            for unit in [Increment1, Increment2] {
                if let (Class::Store, _) | (Class::Load, Class::Store) =
                    (self.entry(unit).class, demands.class)
                {
                    return Err(Conflict::Units(unit.bit()));
                }
            }
        }
        units_in(suitable & !self.busy)
            .next()
            .map(Some)
            .ok_or(Conflict::Units(suitable))
    }

    #[inline(always)]
    pub fn issue(&mut self, unit: Unit, demands: &Demands) {
        let Demands {
            reads,
            writes,
            class,
            transfer,
            time,
            ..
        } = *demands;
        let awaited = reads & self.unwritten;
        self.entries[unit as usize] = Entry {
            reads,
            awaited,
            writes,
            left: time,
            class,
            transfer,
        };
        self.busy |= unit.bit();
        self.waiting |= unit.bit();
        self.reserved |= demands.reserves();
        // T7: a store's hold on Xi delays no reader.
        self.unwritten |= if class == Class::Store {
            writes
        } else {
            demands.reserves()
        };
    }

    /// Starts the units that have their operands and win a trunk (T7, T8, T12), and returns them.
    #[inline(always)]
    pub fn start(&mut self) -> UnitSet {
        let mut ready = 0;
        for unit in units_in(self.waiting) {
            ready |= UnitSet::from(self.entry(unit).awaited == 0) << unit as u16;
        }
        if std::mem::take(&mut self.transfer_just_started) {
            ready &= !INCREMENT_UNITS;
        }
        let started = OPERAND_WINNERS[usize::from(ready & 511)];
        self.waiting &= !started;
        self.working |= started;
        self.just_read = 0;
        for unit in units_in(started) {
            let entry = &mut self.entries[unit as usize];
            self.just_read |= std::mem::take(&mut entry.reads);
            self.transfer_just_started |= entry.transfer != 0;
        }
        started
    }

    /// Notes the bank cycle of the load or store of X register `number`.
    #[inline(always)]
    pub fn accepted(&mut self, number: u8) {
        // The line advances later in this same cycle.
        let load = LOADED >> number & 1 != 0;
        self.returning
            .send(number, 1 + if load { LOAD_DATA } else { STORE_DATA });
    }

    /// T9: the registers whose present value an earlier instruction still needs.
    #[inline(always)]
    pub fn guarded(&self) -> RegisterSet {
        let unread = |unit: Unit| self.entry(unit).reads & !self.entry(unit).awaited;
        units_in(self.waiting).fold(self.just_read, |guarded, unit| guarded | unread(unit))
    }

    /// Lets the units work for a cycle and delivers results and loaded words (T9, T10, T14, T15).
    /// Returns the units that delivered, and whether anything was delivered at all.
    #[inline(always)]
    pub fn deliver(&mut self, paths: &mut impl Paths) -> (UnitSet, bool) {
        for unit in units_in(self.working) {
            let entry = &mut self.entries[unit as usize];
            entry.left -= 1;
            self.finished |= UnitSet::from(entry.left == 0) << unit as u16;
        }
        self.working &= !self.finished;
        self.arrived |= self.returning.advance();
        if self.finished == 0 && self.arrived == 0 {
            return (0, false);
        }

        let guarded = self.guarded();
        let data = self.arrived & !(guarded as u8 & LOADED);
        self.arrived &= !data;
        members(data).for_each(|number| paths.data(number));

        let mut clear = 0;
        for unit in units_in(self.finished) {
            clear |= UnitSet::from(self.entry(unit).writes & guarded == 0) << unit as u16;
        }
        if clear != self.finished {
            paths.held(self.finished & !clear);
        }
        let delivering = RESULT_WINNERS[usize::from(clear & 511)];
        self.finished &= !delivering;
        let mut written = RegisterSet::from(data);
        for unit in units_in(delivering) {
            written |= self.entry(unit).writes;
            paths.result(unit);
        }

        self.releasing = written;
        self.unwritten &= !written;
        for unit in units_in(self.waiting) {
            self.entries[unit as usize].awaited &= !written;
        }
        (delivering, delivering != 0 || data != 0)
    }
}
