//! A sprint: runs a block for its values, follows a plan for its time, and so on.

use super::planner::Passage;
use super::plans::{Kind, Plans, Situation, UNPLANNED, computed_edge};
use super::rewind::{Checkpoint, INTERVAL};
use super::trail::Trail;
use crate::cpu::registers::{Bounds, Register, RegisterFile};
use crate::cpu::stunt_box::Answer;
use crate::engine::blocks::core::{Chain, Core, Ending, Meter, Op};
use crate::engine::blocks::{Blocks, UNTRANSLATED};
use crate::engine::{Run, Translations};
use crate::memory::{Memory, mark, wrap};
use crate::pp::barrel::Barrel;
use crate::{Address, Cycle, Design, MEMORY_WORDS, Machine, Word};
use std::ops::ControlFlow::{self, Break, Continue};

/// The trail's count at the start, which leaves room for the references then under way.
const FIRST_REFERENCE: usize = 8;

/// How far a sprint has got: to the entry of a block, or along a plan for a block that has been run.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub node: u32,
    /// The cycle in which the block's first word becomes ready.
    pub entered: Cycle,
    /// The references and instructions before the block.
    pub references: usize,
    pub instructions: u64,
    /// How the block ended, and where to. `None` until it has been run.
    pub ending: Option<(Ending, Address)>,
    pub step: u32,
}

/// Why the inner loop stopped.
enum Snag {
    /// At a block's entry, which needs a look.
    Entry,
    /// The block has no plan for the way it ended.
    Exit,
    /// The step cannot be taken without the peripheral processors, or the tick engine.
    Step,
    /// The step's offer was refused, and there is no plan for that.
    Refusal,
}

pub(super) struct Sprint<'a> {
    pub blocks: &'a mut Blocks,
    pub plans: &'a mut Plans,
    pub trail: &'a mut Trail,
    pub memory: &'a mut Memory,
    pub barrel: &'a mut Barrel,
    pub design: &'a Design,
    pub bounds: Bounds,
    pub file: RegisterFile,
    pub position: Position,
    /// The offers that were not accepted, since the older checkpoint.
    pub setbacks: Vec<(Cycle, Answer)>,
    /// Steps from this cycle on must be taken with care.
    pub attention: Cycle,
    /// The last two checkpoints. `None` stands for the state before the sprint.
    pub older: Option<Checkpoint>,
    pub newer: Option<Checkpoint>,
    pub checkpoint_due: Cycle,
}

impl Machine {
    /// Sprints from a cycle in which a word becomes ready, if the processor's state allows.
    pub(super) fn sprint(&mut self, run: &mut Run) {
        let Machine {
            cpu,
            memory,
            barrel,
            config,
            now,
            translations:
                Translations {
                    blocks,
                    plans,
                    trail,
                    ..
                },
            ..
        } = self;
        let (control, datapath, bounds) = (&cpu.control, &cpu.datapath, cpu.datapath.bounds);
        let wraps = bounds.ra.index() + bounds.fl.index() > MEMORY_WORDS;
        if wraps || !datapath.stack_is_fresh(control.stack, control.has_newest_word(), memory) {
            return;
        }
        if blocks.revalidate(bounds, memory) || plans.is_full() {
            plans.reset();
        }
        let Some((file, transfers)) = datapath.completed(control.scoreboard.waiting, memory) else {
            return;
        };
        let address = |number: u8| bounds.relocate(Address(file[Register::a(number)] as u32));
        if transfers.iter().any(|&number| {
            number >= 6 && memory.marks[wrap(address(number))] & mark::TRANSLATED != 0
        }) {
            return;
        }
        let (mut unbanked, first) = ([0; 8], FIRST_REFERENCE - transfers.len());
        for (place, &number) in (first..).zip(&transfers) {
            unbanked[usize::from(number)] = (FIRST_REFERENCE - place) as u16;
            if number >= 6 {
                let before = std::mem::replace(
                    &mut memory.words[wrap(address(number))],
                    Word(file[Register::x(number)]),
                );
                trail.lend().note_store(place, address(number), before);
            } else {
                trail.lend().note_load(place, address(number));
            }
        }

        let node = plans.node(Situation {
            control: control.clone(),
            unbanked,
        });
        let position = Position {
            node,
            entered: *now,
            references: FIRST_REFERENCE,
            instructions: 0,
            ending: None,
            step: UNPLANNED,
        };
        let mut sprint = Sprint {
            blocks,
            plans,
            trail,
            memory,
            barrel,
            design: &config.design,
            bounds,
            file,
            position,
            setbacks: Vec::new(),
            attention: *now,
            older: None,
            newer: None,
            checkpoint_due: *now + INTERVAL,
        };
        let end = sprint.run(run);
        sprint.hand_back(cpu, *now, first, end);
        *now = end;
    }
}

impl Sprint<'_> {
    /// Returns the first cycle that is left to the tick engine.
    fn run(&mut self, run: &mut Run) -> Cycle {
        let mut snag = Snag::Entry;
        loop {
            let outcome = match snag {
                Snag::Entry => self.prepare_block(),
                Snag::Exit => self.plan_exit(),
                Snag::Step => self.step_with_care(run),
                Snag::Refusal => self.follow_setback(Answer::Refused),
            };
            if let Break(end) = outcome {
                return end;
            }
            snag = self.race();
        }
    }

    /// The inner loop. A block that it is started at has been prepared.
    #[inline(never)]
    fn race(&mut self) -> Snag {
        let Memory {
            words,
            marks,
            banks,
            ..
        } = self.memory;
        let mut core = Core {
            file: self.file,
            bounds: self.bounds,
            words,
            marks,
            trail: self.trail.lend(),
            chain: Chain::default(),
            p: Address::ZERO,
            last: (Op::blank(), Meter::default()),
        };
        let (
            ops,
            Plans {
                nodes,
                edges,
                computed_edges,
                steps,
                ..
            },
        ) = (&self.blocks.ops[..], &*self.plans);
        let (nodes, edges, steps) = (&nodes[..], &edges[..], &steps[..]);
        let Position {
            mut node,
            mut entered,
            mut references,
            mut instructions,
            ending,
            mut step,
        } = self.position;
        let (mut is_run, (mut last_ending, target)) = (
            ending.is_some(),
            ending.unwrap_or((Ending::GAVE_UP, Address::ZERO)),
        );
        core.p = target;

        let snag = 'race: loop {
            if !is_run {
                let from = nodes[node as usize];
                (is_run, last_ending) = (true, core.run(ops, from.start, Meter(references as i64)));
                step = match last_ending.0 {
                    exit @ ..Ending::COMPUTED => edges[(from.edges + exit) as usize],
                    exit if exit < Ending::BETWEEN_BLOCKS.0 => {
                        let edge = computed_edge(from.edges + exit - Ending::COMPUTED, core.p);
                        computed_edges.get(&edge).copied().unwrap_or(UNPLANNED)
                    }
                    _ => UNPLANNED,
                };
                if step == UNPLANNED {
                    break Snag::Exit;
                }
            }
            let end = loop {
                let next = &steps[step as usize];
                let now = next.cycle(entered);
                if now >= self.attention {
                    break 'race Snag::Step;
                }
                let address = match next.kind {
                    Kind::End => break next,
                    Kind::Fetch => next.address,
                    Kind::Operand => {
                        let address = core
                            .trail
                            .address(references.wrapping_add_signed(next.reference.into()));
                        if next.hits_stack(address) {
                            break 'race Snag::Step;
                        }
                        address
                    }
                };
                if banks.claim(now, address) {
                    step += 1;
                } else {
                    self.setbacks.push((now, Answer::Refused));
                    if next.link == UNPLANNED {
                        break 'race Snag::Refusal;
                    }
                    step = next.link;
                }
            };
            (node, entered, is_run) = (end.link, Cycle(end.cycle(entered).0 + 1), false);
            references += end.reference as usize;
            instructions += u64::from(end.count);
            if entered >= self.checkpoint_due || nodes[node as usize].wary {
                break Snag::Entry;
            }
        };

        let ending = is_run.then_some((last_ending, core.p));
        self.position = Position {
            node,
            entered,
            references,
            instructions,
            ending,
            step,
        };
        self.file = core.file;
        if is_run && last_ending.0 >= Ending::GAVE_UP.0 {
            self.position.step = core.last.0.slot.into();
        }
        snag
    }

    /// Takes a checkpoint if one is due, and translates the next block if need be.
    fn prepare_block(&mut self) -> ControlFlow<Cycle> {
        let Position {
            node,
            entered,
            references,
            ..
        } = self.position;
        if entered >= self.checkpoint_due {
            self.take_checkpoint()?;
        }
        let (situation, node) = (
            &self.plans.situations[node as usize],
            &mut self.plans.nodes[node as usize],
        );
        if !node.wary {
            return Continue(());
        }
        let Some(start) =
            self.blocks
                .translate::<true>(situation.control.p, self.design, self.memory)
        else {
            return Break(entered);
        };
        let block = self.blocks.block(start);
        // A store that has been run for its value may land too late for a fetch to see it.
        let words = self.bounds.relocate(block.first)..=self.bounds.relocate(block.last);
        let late = references - situation.backlog()..references;
        if situation.awaits_store()
            && self
                .trail
                .lend()
                .writes(late)
                .any(|(address, _)| words.contains(&address))
        {
            self.memory.translations_are_stale |= !block.is_return;
            return Break(entered);
        }
        if node.start == UNTRANSLATED {
            (node.start, node.edges) = (start, self.plans.edges.len() as u32);
            node.wary = block.is_return && situation.awaits_store();
            self.plans
                .edges
                .extend(block.exits.iter().map(|_| UNPLANNED));
        }
        Continue(())
    }

    fn plan_exit(&mut self) -> ControlFlow<Cycle> {
        let Position {
            node,
            entered,
            ending,
            ..
        } = self.position;
        let Some((Ending(exit @ ..0x200), target)) = ending else {
            if matches!(ending, Some((Ending::NO_RETURN, _))) {
                self.memory.distrust(
                    self.bounds
                        .relocate(self.plans.situations[node as usize].control.p),
                );
            }
            return Break(entered);
        };
        self.position.step = self.plan();
        let edge = self.plans.nodes[node as usize].edges + exit % Ending::COMPUTED;
        if exit < Ending::COMPUTED {
            self.plans.edges[edge as usize] = self.position.step;
        } else {
            self.plans
                .computed_edges
                .insert(computed_edge(edge, target), self.position.step);
        }
        Continue(())
    }

    /// Goes on from the present step, whose offer has just been noted as a setback.
    pub fn follow_setback(&mut self, answer: Answer) -> ControlFlow<Cycle> {
        let step = self.position.step;
        let known = match answer {
            Answer::Held => self
                .plans
                .after_hold
                .get(&step)
                .copied()
                .unwrap_or(UNPLANNED),
            _ => self.plans.steps[step as usize].link,
        };
        let now = self.plans.steps[step as usize].cycle(self.position.entered);
        if known == UNPLANNED && (now - self.position.entered).0 > INTERVAL {
            // Only a reference that is starved of its bank makes a block last this long.
            return Break(now + 1);
        }
        self.position.step = if known == UNPLANNED {
            self.plan()
        } else {
            known
        };
        match answer {
            Answer::Held => _ = self.plans.after_hold.insert(step, self.position.step),
            _ => self.plans.steps[step as usize].link = self.position.step,
        }
        Continue(())
    }

    fn plan(&mut self) -> u32 {
        let from = self.plans.situations[self.position.node as usize].clone();
        let start = self.plans.nodes[self.position.node as usize].start;
        self.position
            .passage(
                &from,
                self.blocks.block(start),
                &self.setbacks,
                self.bounds,
                self.design,
            )
            .plan(self.plans)
    }
}

impl Position {
    /// The passage through `block`, which has been run.
    pub fn passage<'a>(
        &self,
        from: &'a Situation,
        block: &'a crate::engine::blocks::Block,
        setbacks: &'a [(Cycle, Answer)],
        bounds: Bounds,
        design: &'a Design,
    ) -> Passage<'a> {
        let (Ending(exit), target) = self.ending.unwrap_or((Ending(0), Address::ZERO));
        let setbacks = &setbacks[setbacks.partition_point(|&(cycle, _)| cycle < self.entered)..];
        let exit = block.exits[(exit % Ending::COMPUTED) as usize];
        Passage {
            from,
            entered: self.entered,
            block,
            exit,
            target,
            setbacks,
            bounds,
            design,
        }
    }
}
