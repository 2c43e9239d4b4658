//! The central processor's registers, and the exchange package that carries them.

use crate::{Address, MEMORY_WORDS, Word};
use std::fmt;
use std::ops::{BitAnd, BitOr, Index, IndexMut};

/// A set of the three conditions that can cause an error exit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Conditions(u8);

impl Conditions {
    /// No condition.
    pub const NONE: Conditions = Conditions(0);
    /// An address at or beyond FL.
    pub const ADDRESS: Conditions = Conditions(1);
    /// An infinite operand in the add, multiply or divide unit.
    pub const INFINITE: Conditions = Conditions(2);
    /// An indefinite operand in the add, multiply or divide unit.
    pub const INDEFINITE: Conditions = Conditions(4);
    /// All three.
    pub const ALL: Conditions = Conditions(7);

    /// The set that the low three bits of `code` stand for.
    pub const fn new(code: u8) -> Conditions {
        Conditions(code & 7)
    }

    /// The code stored at RA, which is also the exit mode that selects these conditions.
    pub const fn bits(self) -> u8 {
        self.0
    }

    /// Whether every condition of `other` is in this set.
    pub const fn contains(self, other: Conditions) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Conditions {
    type Output = Conditions;
    fn bitor(self, other: Conditions) -> Conditions {
        Conditions(self.0 | other.0)
    }
}

impl BitAnd for Conditions {
    type Output = Conditions;
    fn bitand(self, other: Conditions) -> Conditions {
        Conditions(self.0 & other.0)
    }
}

impl fmt::Display for Conditions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = [
            "address out of range",
            "infinite operand",
            "indefinite operand",
        ];
        let present: Vec<_> = (0..3)
            .filter(|bit| self.0 >> bit & 1 != 0)
            .map(|bit| names[bit])
            .collect();
        if present.is_empty() {
            f.pad("none")
        } else {
            f.pad(&present.join(" and "))
        }
    }
}

/// Everything that an exchange jump swaps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// The word being run, relative to RA.
    pub p: Address,
    /// The reference address, added to every address of the program.
    pub ra: Address,
    /// The field length. Addresses from here on are out of range.
    pub fl: Address,
    /// The conditions that cause an error exit.
    pub exit_mode: Conditions,
    /// The address registers.
    pub a: [Address; 8],
    /// The increment registers. B0 is always zero.
    pub b: [Address; 8],
    /// The operand registers.
    pub x: [Word; 8],
}

impl Registers {
    /// A program at `p` that has all of memory, no exit conditions and zero in every register.
    pub fn at(p: Address) -> Registers {
        Registers {
            p,
            fl: Address::new(MEMORY_WORDS as u32),
            ..Registers::default()
        }
    }

    /// The registers in an exchange package.
    pub fn from_package(package: &[Word; 16]) -> Registers {
        let field = |word: usize, low: u32| Address::new(package[word].field(low, 18) as u32);
        Registers {
            p: field(0, 36),
            ra: field(1, 36),
            fl: field(2, 36),
            exit_mode: Conditions::new(package[3].field(48, 3) as u8),
            a: std::array::from_fn(|n| field(n, 18)),
            b: std::array::from_fn(|n| if n == 0 { Address::ZERO } else { field(n, 0) }),
            x: std::array::from_fn(|n| package[8 + n]),
        }
    }

    /// The exchange package that holds these registers.
    pub fn to_package(&self) -> [Word; 16] {
        let upper = [
            self.p.0,
            self.ra.0,
            self.fl.0,
            u32::from(self.exit_mode.0) << 12,
            0,
            0,
            0,
            0,
        ];
        std::array::from_fn(|n| match n {
            0..8 => Word(
                u64::from(upper[n]) << 36 | u64::from(self.a[n].0) << 18 | u64::from(self.b[n].0),
            ),
            _ => self.x[n - 8],
        })
    }
}

/// One of the 24 operating registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
#[rustfmt::skip]
pub enum Register {
    X0, X1, X2, X3, X4, X5, X6, X7,
    A0, A1, A2, A3, A4, A5, A6, A7,
    #[default]
    B0, B1, B2, B3, B4, B5, B6, B7,
}

impl Register {
    #[rustfmt::skip]
    const ALL: [Register; 24] = {
        use Register::*;
        [X0, X1, X2, X3, X4, X5, X6, X7, A0, A1, A2, A3, A4, A5, A6, A7, B0, B1, B2, B3, B4, B5, B6, B7]
    };

    pub(crate) const fn x(number: u8) -> Register {
        Self::ALL[number as usize & 7]
    }

    pub(crate) const fn a(number: u8) -> Register {
        Self::ALL[8 + (number as usize & 7)]
    }

    pub(crate) const fn b(number: u8) -> Register {
        Self::ALL[16 + (number as usize & 7)]
    }

    /// The first operand of increment instruction `opcode`.
    pub(crate) const fn incremented(opcode: u8, j: u8) -> Register {
        const GROUPS: [Register; 8] = {
            use Register::*;
            [A0, B0, X0, X0, A0, A0, B0, B0]
        };
        Self::ALL[GROUPS[opcode as usize & 7] as usize + (j as usize & 7)]
    }

    /// The register as a member of a [`RegisterSet`].
    pub(crate) const fn bit(self) -> u32 {
        1 << self as u32
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}

/// Registers as bits: X0-X7 from bit 0, then A0-A7, then B0-B7.
pub(crate) type RegisterSet = u32;

/// The numbers of the bits set in `set`, lowest first.
#[inline(always)]
pub(crate) fn members(set: impl Into<u32>) -> impl Iterator<Item = u8> {
    let mut left = set.into();
    std::iter::from_fn(move || {
        (left != 0).then(|| {
            let lowest = left.trailing_zeros() as u8;
            left &= left - 1;
            lowest
        })
    })
}

pub(crate) fn registers_in(set: RegisterSet) -> impl Iterator<Item = Register> {
    members(set).map(|number| Register::ALL[usize::from(number)])
}

/// The operating registers in one array, as the engines use them.
#[derive(Clone, Copy, Default)]
pub(crate) struct RegisterFile(pub [u64; 24]);

impl Index<Register> for RegisterFile {
    type Output = u64;
    #[inline(always)]
    fn index(&self, register: Register) -> &u64 {
        &self.0[register as usize]
    }
}

impl IndexMut<Register> for RegisterFile {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut u64 {
        &mut self.0[register as usize]
    }
}

/// The registers that a program cannot change.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub ra: Address,
    pub fl: Address,
    pub exit_mode: Conditions,
}

impl Bounds {
    /// The absolute address of `address`, whether or not it is in range.
    #[inline(always)]
    pub fn relocate(&self, address: Address) -> Address {
        Address((self.ra.0 + address.0) % MEMORY_WORDS as u32)
    }

    /// The absolute address of `address`, if it is in range.
    #[inline(always)]
    pub fn check(&self, address: Address) -> Option<Address> {
        (address < self.fl).then(|| self.relocate(address))
    }
}

impl Registers {
    pub(crate) fn split(&self) -> (RegisterFile, Bounds) {
        let mut file = RegisterFile::default();
        for n in 0..8 {
            file.0[n] = self.x[n].0;
            file.0[8 + n] = self.a[n].0.into();
            file.0[16 + n] = self.b[n].0.into();
        }
        file[Register::b(0)] = 0;
        (
            file,
            Bounds {
                ra: self.ra,
                fl: self.fl,
                exit_mode: self.exit_mode,
            },
        )
    }

    pub(crate) fn join(p: Address, file: &RegisterFile, bounds: Bounds) -> Registers {
        Registers {
            p,
            ra: bounds.ra,
            fl: bounds.fl,
            exit_mode: bounds.exit_mode,
            x: std::array::from_fn(|n| Word(file.0[n])),
            a: std::array::from_fn(|n| Address(file.0[8 + n] as u32)),
            b: std::array::from_fn(|n| Address(file.0[16 + n] as u32)),
        }
    }
}
