//! The fast engine: the central processor's results without its timing.
//!
//! The central processor runs ahead by one quantum of estimated time, and the rest of the machine follows.

mod stepper;

pub(super) use stepper::estimate;

use super::blocks::ops::{Chain, Core, Ending};
use super::{Run, Translations};
use crate::cpu::control::Control;
use crate::cpu::meaning::Class;
use crate::isa::cp::Instruction;
use crate::memory::{mark, wrap};
use crate::{Address, Cycle, Machine, Registers};

/// The central processor's head start. Quanta are aligned, so slicing a run changes nothing.
const QUANTUM: u64 = 4000;
/// T33: from an exchange until the first issue.
const EXCHANGE_TIME: u64 = 25;

impl Machine {
    /// Runs to the end of a quantum, or to whatever comes first of an exchange and the limit.
    pub(super) fn run_fast(&mut self, run: &mut Run) {
        let now = self.now;
        if self.barrel.exchange_is_due(now) {
            let package = self.accept_exchange(run);
            self.exchange_at_once(package);
        }
        if !self.cpu.is_running() {
            let until = if self.translations.cpu_reached > now {
                self.translations.cpu_reached
            } else {
                run.limit
            };
            return self.run_periphery(until.min(run.limit), run);
        }
        let end = Cycle((now.0 / QUANTUM + 1) * QUANTUM);
        let from = self.translations.cpu_reached.max(now);
        if from < end {
            let before = self.cpu.cycles;
            self.compute(before + (end - from));
            self.translations.cpu_reached = from + (self.cpu.cycles - before);
            self.with_barrel(run, |barrel, world| barrel.notice_stores(now, world));
        }
        if self.cpu.is_running() {
            self.run_periphery(end.min(run.limit), run);
        }
    }

    /// Runs the program until it stops or its estimated time reaches `until`.
    fn compute(&mut self, until: Cycle) {
        while self.cpu.is_running() && self.cpu.cycles < until {
            if !self.run_blocks(until) {
                self.cpu.step_word(&self.config.design, &mut self.memory);
            }
        }
    }

    /// Runs translated blocks for as long as it can. Returns false if the next word needs the stepper.
    fn run_blocks(&mut self, until: Cycle) -> bool {
        let Machine {
            cpu,
            memory,
            translations: Translations { blocks, trail, .. },
            config,
            ..
        } = self;
        let (p, window, bounds) = (cpu.control.p, cpu.control.stack, cpu.datapath.bounds);
        // An idle package only stops, and should not cost the job its blocks.
        let stops = Class::of(Instruction::decode(cpu.datapath.stack.get(p), 0)) == Class::Stop;
        if stops || !cpu.datapath.stack_is_fresh(window, true, memory) {
            return false;
        }
        blocks.revalidate(bounds, memory);
        let Some(start) = blocks.translate::<false>(p, &config.design, memory) else {
            return false;
        };
        for address in window.addresses() {
            memory.marks[wrap(bounds.relocate(address))] |= mark::STACKED;
        }

        let fuel = (until - cpu.cycles).0 as i64;
        let chain = Chain {
            ops: &blocks.ops,
            starts: &blocks.starts,
            design: config.design,
            window,
            fuel,
            ..Chain::default()
        };
        let mut core = Core::new(
            cpu.datapath.file,
            bounds,
            &mut memory.words,
            &memory.marks,
            trail,
            chain,
        );
        let ending = core.run(&blocks.ops, start);
        let Core {
            file,
            p,
            chain,
            gave_up,
            ..
        } = core;
        (cpu.datapath.file, cpu.datapath.next.place) = (file, chain.came_from);
        (cpu.control.p, cpu.control.stack) = (p, chain.window);
        cpu.datapath.next.id += chain.instructions;
        cpu.cycles.0 += (fuel - chain.fuel) as u64;
        if let Some(op) = gave_up {
            (cpu.control.p, cpu.control.parcel) = (op.word, op.parcel);
            cpu.control.stack.reach_past(op.word, &config.design);
            cpu.datapath.next.id += u64::from(op.instructions - 1);
            cpu.cycles.0 += u64::from(op.cycles - u16::from(op.own_cycles));
        }
        cpu.datapath.fill_stack(cpu.control.stack, memory);
        if ending == Ending::NO_RETURN {
            memory.distrust(bounds.relocate(cpu.control.p));
        }
        gave_up.is_none()
    }

    fn exchange_at_once(&mut self, address: Address) {
        let mut package = self.cpu.registers().to_package();
        for (offset, word) in (0..).zip(&mut package) {
            let outgoing = std::mem::replace(word, self.memory.read(address.offset(offset)));
            self.memory.write(address.offset(offset), outgoing);
        }
        let registers = Registers::from_package(&package);
        self.cpu.datapath.load(&registers);
        self.cpu.control = Control::ready_at(registers.p);
        self.cpu
            .datapath
            .fill_stack(self.cpu.control.stack, &self.memory);
        self.cpu.exchange_jumps += 1;
        self.translations.cpu_reached = self.translations.cpu_reached.max(self.now) + EXCHANGE_TIME;
        self.barrel.end_exchange(self.now + 15);
    }
}
