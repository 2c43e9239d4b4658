//! Why nothing issued in a cycle, and why an instruction under way waits. This only looks.

use super::Cpu;
use super::control::{Flow, Route};
use super::meaning::Class;
use super::registers::{RegisterSet, members};
use super::scoreboard::{Conflict, OPERAND_TRUNKS, RESULT_TRUNKS, Unit, units_in};
use super::stunt_box::Reference;
use crate::observe::{Cause, Event, Issued, Sink, Wait};
use crate::{Cycle, Design, Place};

fn wait(cause: Cause, culprit: Option<Issued>) -> Wait {
    Wait { cause, culprit }
}

impl Cpu {
    /// Tells the observer of the waits and of the one cause of the cycle that has just been run.
    pub(super) fn report_cycle(&self, now: Cycle, design: &Design, sink: &mut Sink) {
        if sink.follows_waits() {
            self.report_waits(now, sink);
        }
        let (place, Wait { cause, culprit }) = self.cause(now, design);
        sink.emit(now, || Event::Cycle {
            place,
            cause,
            culprit,
        });
    }

    fn report_waits(&self, now: Cycle, sink: &mut Sink) {
        let board = &self.control.scoreboard;
        let units = units_in(board.waiting | board.finished)
            .map(|unit| (self.in_unit(unit), self.unit_wait(unit)));
        let transfers = members(board.reserved as u8 & !1)
            .map(|x| (self.in_transfer(x), self.transfer_wait(x)));
        for (issued, wait) in units.chain(transfers) {
            if let Some(wait) = wait {
                sink.emit(now, || Event::Wait {
                    id: issued.id,
                    wait,
                });
            }
        }
    }

    /// The instruction that cycle `now` is charged to, and why.
    pub fn cause(&self, now: Cycle, design: &Design) -> (Place, Wait) {
        let control = &self.control;
        let upcoming = Place {
            word: control.p,
            parcel: 0,
        };
        let refused = [Reference::Fetch, Reference::Return]
            .iter()
            .any(|&late| control.stunt_box.delays(late));
        let fetching = |cause: Cause| {
            let needed = control.flow != Flow::Issuing
                && (control.p == control.stack.newest || control.flow == Flow::Calling);
            wait(
                if refused && needed {
                    Cause::Bank
                } else {
                    cause
                },
                None,
            )
        };
        let Some((last, issued_at, route)) = self.datapath.last else {
            return (upcoming, fetching(Cause::Fetch));
        };
        if now < issued_at + u64::from(last.instruction.parcels()) {
            return (last.place, wait(Cause::Issuing, None));
        }
        match (control.flow, route) {
            (Flow::Finishing | Flow::Stopped | Flow::Exchanging { .. }, _) => {
                (last.place, wait(Cause::Finishing, None))
            }
            (Flow::Entering, _) if control.exchange_due => {
                (last.place, wait(Cause::Finishing, None))
            }
            (Flow::Issuing, _) if control.wait == 0 => {
                (self.datapath.next.place, self.issue_wait(design))
            }
            (Flow::Deciding, _) => {
                let unit = units_in(control.scoreboard.waiting)
                    .find(|&unit| self.in_unit(unit).id == last.id);
                (
                    last.place,
                    unit.and_then(|unit| self.unit_wait(unit))
                        .unwrap_or(wait(Cause::Operand, None)),
                )
            }
            (_, Some(Route::NotTaken)) => (last.place, fetching(Cause::JumpNotTaken)),
            (_, Some(Route::InStack)) => (last.place, fetching(Cause::JumpInStack)),
            (_, Some(Route::OutOfStack)) => (last.place, fetching(Cause::JumpOutOfStack)),
            (_, None) => (upcoming, fetching(Cause::Fetch)),
        }
    }

    /// A first-order conflict is laid to whatever stalls the instruction in the way, if anything does.
    fn issue_wait(&self, design: &Design) -> Wait {
        let oldest = |units| units_in(units).min_by_key(|&unit| self.in_unit(unit).id);
        match self
            .control
            .scoreboard
            .admit(&self.datapath.demands, design)
        {
            Err(Conflict::Units(units)) => {
                let stalled = oldest(units).and_then(|unit| self.unit_wait(unit));
                stalled.unwrap_or(wait(
                    Cause::UnitBusy,
                    oldest(units).map(|unit| self.in_unit(unit)),
                ))
            }
            Err(Conflict::Registers(registers)) => {
                let stalled = match self.unit_holding(registers) {
                    Some(unit) => self.unit_wait(unit),
                    None => members(registers as u8).find_map(|x| self.transfer_wait(x)),
                };
                stalled.unwrap_or(wait(Cause::RegisterReserved, self.holder(registers)))
            }
            Ok(_) => wait(Cause::Issuing, None),
        }
    }

    /// Why `unit` neither works nor delivers.
    pub fn unit_wait(&self, unit: Unit) -> Option<Wait> {
        let board = &self.control.scoreboard;
        let entry = board.entry(unit);
        let rival = |trunks: [&[Unit]; 3], among| {
            let trunk = trunks.into_iter().find(|trunk| trunk.contains(&unit))?;
            trunk
                .iter()
                .find(|other| among & other.bit() != 0)
                .map(|&other| self.in_unit(other))
        };
        if board.waiting & unit.bit() != 0 && entry.awaited != 0 {
            let late = members(entry.awaited as u8)
                .filter_map(|x| self.transfer_wait(x))
                .find(|late| late.cause == Cause::Bank);
            Some(wait(
                late.map_or(Cause::Operand, |late| late.cause),
                self.holder(entry.awaited),
            ))
        } else if board.waiting & unit.bit() != 0 {
            let fresh = |other: &Unit| {
                board.entry(*other).left == self.in_unit(*other).instruction.form().time
            };
            let starters = units_in(board.working)
                .filter(fresh)
                .fold(0, |set, other| set | other.bit());
            Some(wait(
                Cause::Trunk,
                rival(OPERAND_TRUNKS, starters).or_else(|| rival(OPERAND_TRUNKS, board.working)),
            ))
        } else if self.datapath.held & unit.bit() != 0 {
            Some(wait(
                Cause::ThirdOrder,
                self.reader(entry.writes, self.in_unit(unit)),
            ))
        } else if board.finished & unit.bit() != 0 {
            let delivered = board.busy & !(board.waiting | board.working | board.finished);
            Some(wait(Cause::Trunk, rival(RESULT_TRUNKS, delivered)))
        } else {
            None
        }
    }

    /// Why the load or store of X register `number` is late, once its unit has finished.
    pub fn transfer_wait(&self, number: u8) -> Option<Wait> {
        if self.control.stunt_box.delays(Reference::Operand(number)) {
            Some(wait(Cause::Bank, Some(self.in_transfer(number))))
        } else if self.control.scoreboard.arrived >> number & 1 != 0 {
            Some(wait(
                Cause::ThirdOrder,
                self.reader(1 << number, self.in_transfer(number)),
            ))
        } else {
            None
        }
    }

    pub fn in_unit(&self, unit: Unit) -> Issued {
        self.datapath.work[unit as usize].issued
    }

    fn in_transfer(&self, number: u8) -> Issued {
        self.datapath.transfers[usize::from(number)].issued
    }

    fn unit_holding(&self, registers: RegisterSet) -> Option<Unit> {
        let board = &self.control.scoreboard;
        units_in(board.busy).find(|&unit| {
            let entry = board.entry(unit);
            let transferred = RegisterSet::from(matches!(entry.class, Class::Load | Class::Store))
                << entry.transfer;
            (entry.writes | transferred) & registers != 0
        })
    }

    /// An instruction that has one of `registers` reserved.
    pub fn holder(&self, registers: RegisterSet) -> Option<Issued> {
        let in_memory = || {
            members(registers as u8)
                .next()
                .map(|number| self.in_transfer(number))
        };
        self.unit_holding(registers)
            .map(|unit| self.in_unit(unit))
            .or_else(in_memory)
    }

    /// The last instruction before `writer`, still in a unit, that needs one of `registers`.
    fn reader(&self, registers: RegisterSet, writer: Issued) -> Option<Issued> {
        let reads = |issued: &Issued| {
            super::demands::Demands::of(issued.instruction).reads & registers != 0
        };
        let earlier = units_in(self.control.scoreboard.busy).map(|unit| self.in_unit(unit));
        earlier
            .filter(|issued| issued.id < writer.id)
            .filter(reads)
            .max_by_key(|issued| issued.id)
    }
}
