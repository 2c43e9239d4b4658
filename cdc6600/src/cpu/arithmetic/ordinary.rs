//! Floating-point sums and products of ordinary numbers, in few host instructions.
//!
//! Between zero and 2^48 the biased exponent is linear, nothing is infinite or indefinite, and the
//! upper half of a sum needs only 64 bits. For anything else these functions give `None`.

use super::floating::{COEFFICIENT, Precision, product_half};
use super::integer::sign_fill;

/// The biased exponent of minus zero, just above the negative ones.
const INDEFINITE: u64 = 0o1777;

/// The unrounded, single-precision sum.
#[inline(always)]
pub(crate) fn add(left: u64, right: u64) -> Option<u64> {
    let magnitudes = (left ^ sign_fill(left), right ^ sign_fill(right));
    let (large, small) = (
        magnitudes.0.max(magnitudes.1),
        magnitudes.0.min(magnitudes.1),
    );
    if large >> 48 >= INDEFINITE - 1 {
        return None;
    }
    let places = ((large >> 48) - (small >> 48)).min(63);
    let aligned = (small & COEFFICIENT) >> places;
    if (left ^ right) >> 59 == 0 {
        let sum = (large & COEFFICIENT) + aligned;
        let carry = sum >> 48;
        return Some(((large & !COEFFICIENT) + (carry << 48) + (sum >> carry)) ^ sign_fill(left));
    }
    if large & COEFFICIENT <= aligned || places > 48 {
        return None;
    }
    let borrow = u64::from(aligned << places != small & COEFFICIENT);
    Some((large - aligned - borrow) ^ sign_fill(if large == magnitudes.0 { left } else { right }))
}

#[inline(always)]
pub(crate) fn multiply(left: u64, right: u64, precision: Precision) -> Option<u64> {
    let sign = sign_fill(left ^ right);
    let (left, right) = (left ^ sign_fill(left), right ^ sign_fill(right));
    if (left >> 48).wrapping_sub(1) >= INDEFINITE - 1
        || (right >> 48).wrapping_sub(1) >= INDEFINITE - 1
    {
        return None;
    }
    let upper = if precision == Precision::Double {
        0
    } else {
        48
    };
    let exponent = ((left >> 48) + (right >> 48) + upper).wrapping_sub(INDEFINITE);
    if exponent.wrapping_sub(1) >= INDEFINITE - 1 {
        return None;
    }
    let (coefficient, shifted) = product_half(left, right, precision);
    Some(((exponent - u64::from(shifted)) << 48 | coefficient) ^ sign)
}

#[cfg(test)]
mod tests {
    use super::super::floating;
    use super::*;
    use crate::Word;

    #[test]
    fn they_agree_with_the_general_case() {
        let (rng, mut answered) = (&mut fastrand::Rng::with_seed(6600), 0);
        let mut number = || {
            let exponent =
                [0o1720, 0o1720, 0o1777, 0o1000, 0o60][rng.usize(..5)] + 30 - rng.u64(..=0o116);
            let coefficient = [rng.u64(..), u64::MAX, 1 << 63][rng.usize(..3)]
                >> (16 + rng.u32(..48) * rng.u32(..2));
            (exponent << 48 | coefficient) ^ (Word::MASK * rng.u64(..2))
        };
        for _ in 0..500_000 {
            let (left, right) = (number(), number());
            let mut check = |quick: Option<u64>, general: u64| {
                assert_eq!(
                    quick.unwrap_or(general),
                    general,
                    "{left:020o} {right:020o}"
                );
                answered += u32::from(quick.is_some());
            };
            check(
                add(left, right),
                floating::add(left, right, Precision::Single),
            );
            for precision in [Precision::Single, Precision::Rounded, Precision::Double] {
                check(
                    multiply(left, right, precision),
                    floating::multiply(left, right, precision),
                );
            }
        }
        assert!(answered > 500_000);
    }
}
