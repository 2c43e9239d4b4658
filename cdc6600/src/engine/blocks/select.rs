//! Picks the handler for an instruction.

use super::core::Handler;
use super::ops;
use crate::cpu::meaning::{Class, Routing, writes_b_too};
use crate::cpu::registers::Register;
use crate::cpu::stack::is_near;
use crate::isa::cp::Instruction;
use crate::{Address, Design};

/// Turns a value known only at run time into the constant `$name`, for each value listed.
macro_rules! as_constant {
    ($name:ident = $value:expr, [$($case:literal)*], $body:expr) => {
        match $value {
            $($case => {
                const $name: u8 = $case;
                $body as Handler
            })*
            _ => ops::give_up,
        }
    };
}

pub(super) fn always_jumps(instruction: Instruction) -> bool {
    matches!(instruction.opcode, 0o04 | 0o06) && instruction.i == instruction.j
}

/// The handler for `instruction` in word `p`, or `None` if it does nothing.
pub(super) fn handler<const TIMED: bool>(
    instruction: Instruction,
    p: Address,
    fl: Address,
    design: &Design,
) -> Option<Handler> {
    let Instruction {
        opcode,
        i,
        constant,
        ..
    } = instruction;
    let routing = Routing::of(instruction);
    let fixed = opcode == 0o51 && instruction.j == 0 && constant < fl;
    Some(match Class::of(instruction) {
        Class::Pass => return None,
        Class::Compute if routing.result == Register::B0 => return None,
        Class::Compute if writes_b_too(opcode) && routing.companion != Register::B0 => {
            as_constant!(OPCODE = opcode, [0o24 0o25 0o26], ops::compute::<OPCODE, true>)
        }
        Class::Compute if matches!(opcode, 0o30..=0o33 | 0o40..=0o42) => {
            as_constant!(OPCODE = opcode, [0o30 0o31 0o32 0o33 0o40 0o41 0o42], ops::compute_ordinary::<OPCODE>)
        }
        Class::Compute => as_constant!(OPCODE = opcode, [
            0o10 0o11 0o12 0o13 0o14 0o15 0o16 0o17 0o20 0o21 0o22 0o23 0o24 0o25 0o26 0o27
            0o34 0o35 0o36 0o37 0o43 0o44 0o45 0o47
            0o50 0o51 0o52 0o53 0o54 0o55 0o56 0o57 0o60 0o61 0o62 0o63 0o64 0o65 0o66 0o67
            0o70 0o71 0o72 0o73 0o74 0o75 0o76 0o77
        ], ops::compute::<OPCODE, false>),
        Class::Load if fixed => ops::load::<{ ops::FIXED }, TIMED>,
        Class::Store if fixed => ops::store::<{ ops::FIXED }, TIMED>,
        Class::Load => {
            as_constant!(OPCODE = opcode, [0o50 0o51 0o52 0o53 0o54 0o55 0o56 0o57], ops::load::<OPCODE, TIMED>)
        }
        Class::Store => {
            as_constant!(OPCODE = opcode, [0o50 0o51 0o52 0o53 0o54 0o55 0o56 0o57], ops::store::<OPCODE, TIMED>)
        }
        Class::Branch if !TIMED && is_near(p, constant, design) => branch::<TIMED, true>(opcode, i),
        Class::Branch => branch::<TIMED, false>(opcode, i),
        Class::Jump => ops::jump::<TIMED>,
        Class::ReturnJump => ops::call::<TIMED>,
        Class::Stop => ops::give_up,
    })
}

fn branch<const TIMED: bool, const NEAR: bool>(opcode: u8, i: u8) -> Handler {
    match opcode {
        0o03 => as_constant!(I = i, [0 1 2 3 4 5 6 7], ops::branch::<0o03, I, TIMED, NEAR>),
        _ => {
            as_constant!(OPCODE = opcode, [0o04 0o05 0o06 0o07], ops::branch::<OPCODE, 0, TIMED, NEAR>)
        }
    }
}
