//! Lets the peripheral processors run during a sprint.
//!
//! They follow behind, and are brought up to date whenever the plan reaches a cycle in which they
//! have something to do. Their references meet the sprint's at the banks. Only an exchange jump, a
//! write into the field, or a read of a word that the sprint has just stored into ends it.

use super::planner::Passage;
use super::plans::Kind;
use super::sprint::{Position, Sprint};
use crate::cpu::stunt_box::Answer;
use crate::engine::Run;
use crate::pp::barrel::{CentralProcessor, Surroundings};
use crate::pp::pyramids::Errand;
use crate::{Address, Cycle};
use std::ops::ControlFlow::{self, Break, Continue};

impl CentralProcessor for Passage<'_> {
    fn is_running(&self) -> bool {
        true
    }

    fn p(&mut self, now: Cycle) -> Address {
        self.p_before(now)
    }
}

impl Sprint<'_> {
    /// Takes the present step as the tick engine would. The end of a plan is only made ready.
    pub fn step_with_care(&mut self, run: &mut Run) -> ControlFlow<Cycle> {
        let Position {
            entered,
            references,
            step,
            ..
        } = self.position;
        let step = self.plans.steps[step as usize];
        let now = step.cycle(entered);
        self.bring_up(now, step.kind != Kind::End, run)?;
        if step.kind == Kind::End {
            return Continue(());
        }
        let address = match step.kind {
            Kind::Operand => self
                .trail
                .lend()
                .address(references.wrapping_add_signed(step.reference.into())),
            _ => step.address,
        };
        if step.hits_stack(address) {
            return Break(now);
        }
        match self.memory.banks.offer(now, address, step.first_read) {
            Answer::Accepted => self.position.step += 1,
            answer => {
                self.setbacks.push((now, answer));
                self.follow_setback(answer)?;
            }
        }
        Continue(())
    }

    /// Runs all but the central processor through cycle `last`, leaving out a first offer in that
    /// cycle if the central processor `offers`.
    fn bring_up(&mut self, last: Cycle, offers: bool, run: &mut Run) -> ControlFlow<Cycle> {
        let Position {
            node, references, ..
        } = self.position;
        let (from, start) = (
            &self.plans.situations[node as usize],
            self.plans.nodes[node as usize].start,
        );
        let mut passage = self.position.passage(
            from,
            self.blocks.block(start),
            &self.setbacks,
            self.bounds,
            self.design,
        );
        let recent = references - from.backlog()..references + usize::from(passage.exit.references);
        let world = &mut Surroundings {
            memory: self.memory,
            cpu: &mut passage,
            sink: run.sink,
            pace: run.pace,
        };
        loop {
            let now = self.barrel.next_event();
            if now > last || now >= run.limit {
                break;
            }
            let request = self.barrel.pyramids.request;
            let interferes = || match request.errand {
                Errand::Exchange => true,
                Errand::Write => {
                    request.address.0.wrapping_sub(self.bounds.ra.0) < self.bounds.fl.0
                }
                Errand::Read => self
                    .trail
                    .lend()
                    .writes(recent.clone())
                    .any(|(address, _)| address == request.address),
            };
            if request.offer_at <= now && { interferes }() {
                return Break(now);
            }
            self.barrel.take_turns(now, world);
            self.barrel.offer(now, true, world);
            if now == last && offers {
                break;
            }
            self.barrel.offer(now, false, world);
        }
        if last >= run.limit {
            return Break(run.limit);
        }
        let write_in_hopper = world.memory.banks.pp_write_leaves > last;
        self.attention = if write_in_hopper {
            last + 1
        } else {
            self.barrel.next_event().min(run.limit)
        };
        Continue(())
    }
}
