//! The real-time clock, and for how long a program that reads it would go the same way.

use super::processor::Processor;
use crate::cpu::arithmetic::integer::SHORT;
use crate::io::port::Effect;
use crate::{Byte, Cycle};

/// How many instructions are followed in search of the one that discards a reading.
const LOOKAHEAD: usize = 16;
const SIGN: u64 = 1 << 17;

/// A 12-bit count of microseconds.
pub(super) fn reading(now: Cycle) -> Byte {
    Byte::new((now.0 / Cycle::MAJOR.0) as u16)
}

/// The effect of an `IAN` that has just put the clock in A.
pub(super) fn effect_of_reading(processor: &mut Processor, now: Cycle) -> Effect {
    let Some(slack) = slack(processor) else {
        return Effect::Lasting;
    };
    processor.watch.note_clock();
    Effect::Repeatable {
        until: Cycle::MAJOR * (now.0 / Cycle::MAJOR.0 + slack + 1),
    }
}

/// How much greater the reading in A could be without changing anything but A, until A is loaded
/// afresh. `None` if the reading is stored, or used in a way that is not followed here.
///
/// While A depends on the reading it is the reading plus a constant, and `slack` keeps it so.
fn slack(processor: &Processor) -> Option<u64> {
    let (mut p, mut a) = (processor.p, processor.a);
    let mut slack = u64::from(Byte::MASK) - a;
    // The room left in the low `bits` of A before they carry.
    let room = |a: u64, bits: u32| !a & ((1 << bits.min(18)) - 1);
    for _ in 0..LOOKAHEAD {
        let instruction = processor.decode(p);
        let mut next = p.offset(instruction.form().words());
        match instruction.opcode {
            0o00 | 0o24 | 0o25 => {}
            0o01 => next = processor.operand_address(instruction),
            opcode @ 0o03..=0o07 => {
                slack = slack.min(match opcode {
                    0o04 | 0o05 if a == 0 => 0,
                    0o06 | 0o07 if a < SIGN => SIGN - 1 - a,
                    _ => slack,
                });
                if Processor::jumps(opcode, a) {
                    next = p.offset(instruction.signed_d() as u16);
                }
            }
            0o10 if instruction.d >= 0o40 => {
                return Some(slack.min(room(a, (0o77 - instruction.d).into())));
            }
            opcode @ (0o12 | 0o22) => {
                let mask = if opcode == 0o12 {
                    instruction.d.into()
                } else {
                    u64::from(instruction.constant())
                };
                if mask & 1 == 0 || mask & (mask + 1) != 0 {
                    return Some(slack.min(room(a, mask.trailing_zeros())));
                }
                slack = slack.min(room(a, mask.trailing_ones()));
                a &= mask;
            }
            0o16 | 0o17 | 0o21 | 0o31 | 0o32 | 0o41 | 0o42 | 0o51 | 0o52 => {
                a = processor.accumulate(instruction, a);
                // The adder steps from -1 to +0.
                slack = slack.min((SHORT - 1).saturating_sub(a));
            }
            0o14 | 0o15 | 0o20 | 0o30 | 0o36 | 0o37 | 0o40 | 0o46 | 0o47 | 0o50 | 0o56 | 0o57
            | 0o70 => return Some(slack),
            _ => return None,
        }
        p = next;
    }
    None
}
