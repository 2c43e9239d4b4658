//! Connects the data paths to control, to memory and to the observer.

use super::{Datapath, Transfer, Work};
use crate::cpu::control::{Paths, Route, Started};
use crate::cpu::demands::Demands;
use crate::cpu::meaning::{Class, Outcome, Routing};
use crate::cpu::registers::Register;
use crate::cpu::scoreboard::{Unit, UnitSet};
use crate::cpu::stunt_box::{Answer, Reference};
use crate::memory::{Banks, Memory};
use crate::observe::{Access, Event, Sink};
use crate::{Address, Conditions, Cycle, Place, Registers};

/// Decides what becomes of an offer to the banks.
pub(crate) trait Arbiter {
    fn answer(
        &mut self,
        banks: &mut Banks,
        now: Cycle,
        address: Address,
        first_read: bool,
    ) -> Answer;
}

/// The banks themselves.
pub(crate) struct Live;

impl Arbiter for Live {
    #[inline(always)]
    fn answer(
        &mut self,
        banks: &mut Banks,
        now: Cycle,
        address: Address,
        first_read: bool,
    ) -> Answer {
        banks.offer(now, banks.of(address), first_read)
    }
}

/// The data paths with all they are connected to, for one cycle.
pub(crate) struct Wiring<'a, 'o, A> {
    pub datapath: &'a mut Datapath,
    pub memory: &'a mut Memory,
    pub arbiter: &'a mut A,
    pub now: Cycle,
    pub sink: &'a mut Sink<'o>,
}

impl<A: Arbiter> Paths for Wiring<'_, '_, A> {
    fn enter(&mut self, address: Address) -> bool {
        let datapath = &mut *self.datapath;
        if address >= datapath.bounds.fl {
            let at = datapath.last.map_or(
                Place {
                    word: address,
                    parcel: 0,
                },
                |(issued, ..)| issued.place,
            );
            datapath.raise_runaway(address, at);
            return false;
        }
        datapath.decode(Place {
            word: address,
            parcel: 0,
        });
        true
    }

    #[inline(always)]
    fn next(&self) -> &Demands {
        &self.datapath.demands
    }

    fn issue(&mut self, unit: Option<Unit>) {
        let datapath = &mut *self.datapath;
        let (
            issued,
            Demands {
                class,
                transfer,
                parcels,
                ..
            },
        ) = (datapath.next, datapath.demands);
        if let Some(unit) = unit {
            let work = &mut datapath.work[unit as usize];
            (work.issued, work.routing) = (issued, Routing::of(issued.instruction));
            datapath.unwritten |= unit.bit();
        }
        if matches!(class, Class::Load | Class::Store | Class::ReturnJump) {
            datapath.transfers[usize::from(transfer)].issued = issued;
            datapath.unbanked |= 1 << transfer;
            datapath.undelivered |= (1 << transfer) & !1;
        }
        datapath.last = Some((issued, self.now, None));
        datapath.next.id += 1;
        if issued.place.parcel + parcels < 4 {
            datapath.decode(Place {
                parcel: issued.place.parcel + parcels,
                ..issued.place
            });
        }
        self.sink.emit(self.now, || Event::Issue { issued, unit });
    }

    fn start(&mut self, unit: Unit) -> Started {
        let datapath = &mut *self.datapath;
        if datapath.unwritten & unit.bit() == 0 {
            return Started::Plain;
        }
        let Work {
            issued,
            routing,
            outcome,
        } = &mut datapath.work[unit as usize];
        *outcome = Outcome::of(
            issued.instruction,
            routing,
            &datapath.file,
            datapath.bounds.fl,
        );
        let (
            issued,
            Outcome {
                conditions, target, ..
            },
        ) = (*issued, *outcome);
        self.sink.emit(self.now, || Event::Start { id: issued.id });
        let selected = conditions & datapath.bounds.exit_mode;
        if selected != Conditions::NONE {
            datapath.raise(selected, issued.place, datapath.next.place.word);
            return Started::Fault;
        }
        target.map_or(Started::Plain, Started::Taken)
    }

    fn result(&mut self, unit: Unit) {
        let datapath = &mut *self.datapath;
        if datapath.unwritten & unit.bit() != 0 {
            datapath.unwritten &= !unit.bit();
            let Work {
                issued,
                routing,
                outcome,
            } = &datapath.work[unit as usize];
            outcome.write(issued.instruction.opcode, routing, &mut datapath.file);
            self.sink.emit(self.now, || Event::Result { id: issued.id });
        }
    }

    fn data(&mut self, number: u8) {
        let datapath = &mut *self.datapath;
        if datapath.undelivered >> number & 1 != 0 {
            datapath.undelivered &= !(1 << number);
            let Transfer { issued, loaded } = &datapath.transfers[usize::from(number)];
            if number <= 5 {
                datapath.file[Register::x(number)] = loaded.0;
            }
            self.sink.emit(self.now, || Event::Data { id: issued.id });
        }
    }

    fn offer(&mut self, reference: Reference, repeat: bool) -> Answer {
        let datapath = &mut *self.datapath;
        let bounds = datapath.bounds;
        let id = |number: u8| datapath.transfers[usize::from(number)].issued.id;
        let operand = |number: u8| bounds.check(Address(datapath.file[Register::a(number)] as u32));
        let (address, access) = match reference {
            Reference::Operand(number @ ..=5) => (operand(number), Access::Load { id: id(number) }),
            Reference::Operand(number) => (operand(number), Access::Store { id: id(number) }),
            Reference::Return => (
                bounds.check(datapath.transfers[0].issued.instruction.constant),
                Access::Store { id: id(0) },
            ),
            Reference::Fetch => (Some(bounds.relocate(datapath.fetching)), Access::Fetch),
            Reference::Package(word) => (
                Some(datapath.package.address.offset(word.into())),
                Access::Exchange,
            ),
        };
        let absolute = address.unwrap_or_default();
        let first_read = !repeat && reference.is_read();
        let answer = self
            .arbiter
            .answer(&mut self.memory.banks, self.now, absolute, first_read);
        match (answer, reference) {
            (Answer::Held, _) => return answer,
            (Answer::Refused, _) => {}
            (_, Reference::Operand(number)) => datapath.transfer(number, address, self.memory),
            (_, Reference::Return) => datapath.transfer(0, address, self.memory),
            (_, Reference::Fetch) => datapath
                .stack
                .set(datapath.fetching, self.memory.read(absolute)),
            (_, Reference::Package(word)) => {
                let outgoing =
                    Registers::join(datapath.package.p, &datapath.file, bounds).to_package();
                datapath.package.incoming[usize::from(word)] = self.memory.read(absolute);
                self.memory.write(absolute, outgoing[usize::from(word)]);
            }
        }
        self.sink
            .emit(self.now, || Event::offer(answer, absolute, access));
        answer
    }

    #[inline(always)]
    fn request(&mut self, address: Address) {
        self.datapath.fetching = address;
    }

    #[inline(always)]
    fn held(&mut self, units: UnitSet) {
        self.datapath.held = units;
    }

    fn jump(&mut self, route: Route, target: Address) {
        if let Some((issued, _, went)) = &mut self.datapath.last {
            *went = Some(route);
            self.sink.emit(self.now, || Event::Jump {
                id: issued.id,
                route,
                target,
            });
        }
    }
}
