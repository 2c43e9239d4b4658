//! The values in the central processor. Operands are read in an instruction's start cycle, results
//! are written in its result cycle, and memory is read or written in the bank cycle.

mod wiring;

pub(crate) use wiring::{Arbiter, Live, Wiring};

use super::control::Route;
use super::demands::Demands;
use super::meaning::{Outcome, Routing, return_word};
use super::registers::{Bounds, Register, RegisterFile, members};
use super::scoreboard::UnitSet;
use super::stack::{StackWords, Window};
use crate::isa::cp::Instruction;
use crate::memory::Memory;
use crate::observe::Issued;
use crate::{Address, Conditions, Cycle, ErrorExit, Place, Registers, Word};

/// An instruction in a unit.
#[derive(Clone, Copy, Default)]
pub(crate) struct Work {
    pub issued: Issued,
    routing: Routing,
    outcome: Outcome,
}

/// A load, store or RJ write on its way.
#[derive(Clone, Copy, Default)]
pub(crate) struct Transfer {
    pub issued: Issued,
    loaded: Word,
}

/// A write that reached its bank before an earlier instruction's reference did.
#[derive(Clone, Copy)]
struct Overtaking {
    id: u64,
    address: Address,
    /// What earlier instructions are to find at that address.
    before: Word,
}

#[derive(Clone, Default)]
pub(crate) struct Package {
    pub address: Address,
    /// The P that goes out.
    pub p: Address,
    pub incoming: [Word; 16],
}

#[derive(Clone, Default)]
pub(crate) struct Datapath {
    pub file: RegisterFile,
    pub bounds: Bounds,
    pub stack: StackWords,
    /// The instruction that is next to issue. Its number is the count of those issued so far.
    pub next: Issued,
    pub demands: Demands,
    /// The instruction that issued last, in which cycle, and for a jump which way it went.
    pub last: Option<(Issued, Cycle, Option<Route>)>,
    pub work: [Work; 9],
    /// Units whose results are yet to be written. Those a faster engine left busy are not among them.
    unwritten: UnitSet,
    /// Units that kept their results for a third-order conflict in this cycle.
    pub held: UnitSet,
    /// By X register; the first is for RJ.
    pub transfers: [Transfer; 8],
    /// The transfers that have not had their bank cycle, and those whose word is not in its register.
    unbanked: u8,
    undelivered: u8,
    overtakings: Vec<Overtaking>,
    fetching: Address,
    pub package: Package,
    pub fault: Option<ErrorExit>,
}

impl Datapath {
    pub fn load(&mut self, registers: &Registers) {
        (self.file, self.bounds) = registers.split();
        self.next.place = Place {
            word: registers.p,
            parcel: 0,
        };
        self.last = None;
        self.fault = None;
    }

    /// Forgets the work under way, so that control can run its course without any effect.
    pub fn abandon_work(&mut self) {
        (self.unwritten, self.unbanked, self.undelivered) = (0, 0, 0);
        self.overtakings.clear();
        self.fault = None;
    }

    /// Sets the stack to what memory holds, as if its newest word were still to be fetched.
    pub fn fill_stack(&mut self, window: Window, memory: &Memory) {
        for address in window.addresses() {
            self.stack
                .set(address, memory.read(self.bounds.relocate(address)));
        }
        self.fetching = window.newest;
    }

    /// Whether the words that have arrived in the stack are what memory holds now.
    pub fn stack_is_fresh(&self, window: Window, has_newest: bool, memory: &Memory) -> bool {
        let mut arrived = window
            .addresses()
            .filter(|&address| has_newest || address != window.newest);
        arrived.all(|address| self.stack.get(address) == memory.read(self.bounds.relocate(address)))
    }

    /// Notes a fault of the instruction at `at`, found while `word` is the last word entered.
    pub fn raise(&mut self, conditions: Conditions, at: Place, word: Address) {
        let first = ErrorExit {
            conditions,
            address: word.offset(1),
            at,
        };
        let fault = self.fault.get_or_insert(first);
        fault.conditions = fault.conditions | conditions;
    }

    /// Notes that the program has run out of its field at `address`, coming from `at`.
    pub fn raise_runaway(&mut self, address: Address, at: Place) {
        self.fault = Some(ErrorExit {
            conditions: Conditions::ADDRESS,
            address,
            at,
        });
    }

    fn decode(&mut self, place: Place) {
        self.next.place = place;
        self.next.instruction = Instruction::decode(self.stack.get(place.word), place.parcel);
        self.demands = Demands::of(self.next.instruction);
    }

    /// The word at `address` as instruction `id` should see it, if a later write has overtaken it.
    /// The program's own references to one word thus keep their order.
    fn overtaken(&mut self, id: u64, address: Address) -> Option<&mut Word> {
        let later = self
            .overtakings
            .iter_mut()
            .filter(|write| write.address == address && write.id > id);
        later
            .min_by_key(|write| write.id)
            .map(|write| &mut write.before)
    }

    /// The bank cycle of transfer `number`. An `address` out of range reads word 0 and writes nothing.
    fn transfer(&mut self, number: u8, address: Option<Address>, memory: &mut Memory) {
        if self.unbanked >> number & 1 == 0 {
            return;
        }
        self.unbanked &= !(1 << number);
        let Issued { id, place, .. } = self.transfers[usize::from(number)].issued;
        match (number, address) {
            (1..=5, _) => {
                let address = address.unwrap_or_default();
                let word = self
                    .overtaken(id, address)
                    .map_or(memory.read(address), |word| *word);
                self.transfers[usize::from(number)].loaded = word;
            }
            (_, Some(address)) => {
                let word = if number == 0 {
                    return_word(place.word)
                } else {
                    Word(self.file[Register::x(number)])
                };
                let before = self
                    .overtaken(id, address)
                    .map(|before| std::mem::replace(before, word))
                    .unwrap_or_else(|| {
                        let before = memory.read(address);
                        memory.store(address, word);
                        before
                    });
                if members(self.unbanked)
                    .any(|other| self.transfers[usize::from(other)].issued.id < id)
                {
                    self.overtakings.push(Overtaking {
                        id,
                        address,
                        before,
                    });
                }
            }
            (_, None) => {}
        }
        if self.unbanked == 0 {
            self.overtakings.clear();
        }
    }

    /// The registers once all work under way is done, and the loads and stores that have yet to reach
    /// their banks, in order, by X register. `None` if that work is anything but straightforward.
    pub fn completed(
        &self,
        unstarted: UnitSet,
        memory: &Memory,
    ) -> Option<(RegisterFile, Vec<u8>)> {
        let units = members(self.unwritten)
            .map(|unit| (self.work[usize::from(unit)].issued.id, false, unit));
        let transfers =
            members(self.undelivered).map(|x| (self.transfers[usize::from(x)].issued.id, true, x));
        let mut steps: Vec<_> = units.chain(transfers).collect();
        steps.sort_unstable();
        let (mut file, mut unbanked, mut stored) = (self.file, Vec::new(), Vec::new());
        for (_, is_transfer, number) in steps {
            if !is_transfer {
                let Work {
                    issued,
                    routing,
                    mut outcome,
                } = self.work[usize::from(number)];
                if unstarted >> number & 1 != 0 {
                    outcome = Outcome::of(issued.instruction, &routing, &file, self.bounds.fl);
                }
                (outcome.conditions & self.bounds.exit_mode == Conditions::NONE).then_some(())?;
                outcome.write(issued.instruction.opcode, &routing, &mut file);
            } else if self.unbanked >> number & 1 != 0 {
                let address = self
                    .bounds
                    .check(Address(file[Register::a(number)] as u32))?;
                (!stored.contains(&address)).then_some(())?;
                match number {
                    1..=5 => file[Register::x(number)] = memory.read(address).0,
                    _ => stored.push(address),
                }
                unbanked.push(number);
            } else if number <= 5 {
                file[Register::x(number)] = self.transfers[usize::from(number)].loaded.0;
            }
        }
        self.overtakings.is_empty().then_some((file, unbanked))
    }
}
