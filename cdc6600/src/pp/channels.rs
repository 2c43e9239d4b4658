//! The channel instructions, 64-77 (T36).

use super::barrel::{Attempt, Barrel, Surroundings};
use super::clock;
use super::processor::Phase;
use crate::cpu::arithmetic::integer::SHORT;
use crate::io::port::{CLOCK, Effect};
use crate::{Byte, Cycle, PpId};

impl Barrel {
    pub(super) fn use_channel(
        &mut self,
        pp: PpId,
        now: Cycle,
        world: &mut Surroundings,
    ) -> Attempt {
        let instruction = self.processors[pp.index()].instruction;
        let channel = usize::from(instruction.d & 0o17);
        self.prepare_channel(channel, Some(pp), now, world);
        let (processor, port) = (&mut self.processors[pp.index()], &mut self.ports[channel]);
        // The clock is always active and full, and what lies beyond it never is either.
        let (active, full) = match channel {
            CLOCK => (true, true),
            _ => (port.lines.channel.is_active(), port.lines.channel.is_full()),
        };
        let (opcode, wake_before) = (instruction.opcode, port.wake);
        processor
            .watch
            .note_channel(channel, port.lines, opcode >= 0o70 && channel != CLOCK);
        self.interested[channel] |= pp.bit();

        let effect = match opcode {
            0o64..=0o67 => {
                if [active, !active, full, !full][usize::from(opcode & 3)] {
                    processor.p = instruction.m;
                }
                processor.then(1, Phase::Begin);
                return Attempt::Done;
            }
            0o70 | 0o71 if full => {
                let (byte, effect) = port
                    .input(now)
                    .unwrap_or((clock::reading(now), Effect::Lasting));
                if opcode == 0o71 {
                    processor.write(processor.p, byte);
                    Effect::Lasting
                } else {
                    processor.a = byte.0.into();
                    if channel == CLOCK {
                        clock::effect_of_reading(processor, now)
                    } else {
                        effect
                    }
                }
            }
            0o71 | 0o73 if !active => {
                if opcode == 0o71 {
                    processor.write(processor.p, Byte::ZERO);
                }
                processor.then(1, Phase::Resume);
                self.unsettle(pp);
                return Attempt::Done;
            }
            0o72 | 0o73 if active && !full && now < port.next_output => return Attempt::Again,
            0o72 if active && !full => port.output(Byte::new(processor.a as u16), now),
            0o73 if !full => port.output(processor.read(processor.p), now),
            0o74 if !active && channel < CLOCK => port.activate(now),
            0o75 if active => port.disconnect(now),
            0o76 if !active && channel < CLOCK => port.function(Byte::new(processor.a as u16), now),
            0o77 if !active && channel < CLOCK => port.function(instruction.m, now),
            _ => return Attempt::Hung(channel),
        };

        if processor.phase == Phase::Channel {
            processor.then(1, Phase::Begin);
        } else {
            // A count of zero wraps round, and so means "until the channel is disconnected".
            (processor.p, processor.a) =
                (processor.p.offset(1), processor.a.wrapping_sub(1) & SHORT);
            processor.then(
                1,
                if processor.a == 0 {
                    Phase::Resume
                } else {
                    processor.phase
                },
            );
        }
        let rescheduled = port.wake != wake_before;
        match effect {
            Effect::Repeatable { until } => processor.watch.note_expiry(until),
            Effect::Lasting => self.unsettle(pp),
        }
        if rescheduled {
            self.note_wakes();
        }
        if channel != CLOCK {
            self.channel_changed(channel, Some(pp), now);
        }
        Attempt::Done
    }
}
