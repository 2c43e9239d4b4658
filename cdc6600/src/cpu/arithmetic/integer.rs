//! Ones' complement addition, shifts and masks.

use crate::Word;

const WORD: u64 = Word::MASK;
/// The width of the A and B registers, and of a peripheral processor's A.
pub(crate) const SHORT: u64 = (1 << 18) - 1;

// The 6600's adders subtract, with an end-around borrow. So a result is minus zero only for
// (-0) + (-0) and (-0) - (+0).

#[inline(always)]
fn sum(left: u64, right: u64, ones: u64) -> u64 {
    (left + right).min((left + right).wrapping_sub(ones))
}

#[inline(always)]
fn difference(left: u64, right: u64, ones: u64) -> u64 {
    left.wrapping_sub(right).min(left + ones - right)
}

#[inline(always)]
pub(crate) fn add(left: u64, right: u64) -> u64 {
    sum(left, right, WORD)
}

#[inline(always)]
pub(crate) fn sub(left: u64, right: u64) -> u64 {
    difference(left, right, WORD)
}

#[inline(always)]
pub(crate) fn add_short(left: u64, right: u64) -> u64 {
    sum(left, right, SHORT)
}

#[inline(always)]
pub(crate) fn sub_short(left: u64, right: u64) -> u64 {
    difference(left, right, SHORT)
}

/// All ones if `word` is negative, else zero.
#[inline(always)]
pub(crate) fn sign_fill(word: u64) -> u64 {
    ((word << 4) as i64 >> 63) as u64 & WORD
}

#[inline(always)]
pub(crate) fn extend_short(short: u64) -> u64 {
    ((short << 46) as i64 >> 46) as u64 & WORD
}

/// Orders 18-bit numbers, with minus zero just below plus zero.
#[inline(always)]
pub(crate) fn short_less(left: u64, right: u64) -> bool {
    ((left << 46) as i64) < (right << 46) as i64
}

/// Left and around by `count`, which is below 64.
#[inline(always)]
pub(crate) fn rotate(word: u64, count: u64) -> u64 {
    let count = if count >= 60 { count - 60 } else { count };
    (word << (count & 63) | word >> (60u64.wrapping_sub(count) & 63)) & WORD
}

/// Right and off by `count`, which is below 64, extending the sign.
#[inline(always)]
pub(crate) fn shift_right(word: u64, count: u64) -> u64 {
    ((word << 4) as i64 >> (count & 63) >> 4) as u64 & WORD
}

/// Left by a positive B register, right by a negative one.
#[inline(always)]
pub(crate) fn shift_nominally_left(word: u64, count: u64) -> u64 {
    match (count >> 17, !count & 0o3777) {
        (0, _) => rotate(word, count & 0o77),
        (_, right @ 0..64) => shift_right(word, right),
        _ => 0,
    }
}

/// `count` ones from the top.
#[inline(always)]
pub(crate) fn mask(count: u64) -> u64 {
    WORD & !(WORD >> (count & 63))
}
