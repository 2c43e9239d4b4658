//! The floating-point format: a sign, a biased 11-bit exponent and a 48-bit integer coefficient.

use crate::Word;

/// A floating-point number taken apart. Its value is `±coefficient × 2^exponent`.
///
/// ```
/// use cdc6600::{Float, Word};
///
/// let one = Float { negative: false, exponent: -47, coefficient: 1 << 47 };
/// assert_eq!(one.pack(), Some(Word::new(0o1720_4000_0000_0000_0000)));
/// assert_eq!(Float::unpack(Word::new(0o6056_1777_7777_7777_7777)).map(Float::to_f64), Some(-3.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Float {
    /// Whether the packed word is complemented.
    pub negative: bool,
    /// The power of two, from -1023 to 1022.
    pub exponent: i32,
    /// The magnitude, below 2^48. It is normalized when bit 47 is set.
    pub coefficient: u64,
}

impl Float {
    /// Plus infinity, the result of an overflow.
    pub const INFINITE: Word = Word::new(0o3777 << 48);
    /// The indefinite form, the result of 0/0 and its like.
    pub const INDEFINITE: Word = Word::new(0o1777 << 48);

    /// The number in `word`, or `None` if it is infinite or indefinite.
    pub fn unpack(word: Word) -> Option<Float> {
        let negative = word.is_negative();
        let magnitude = if negative { word.complement() } else { word };
        let exponent = match magnitude.field(48, 11) as i32 {
            0o1777 | 0o3777 => return None,
            biased @ 0o2000.. => biased - 0o2000,
            biased => biased - 0o1777,
        };
        Some(Float {
            negative,
            exponent,
            coefficient: magnitude.field(0, 48),
        })
    }

    /// The word for this number, or `None` if the exponent or the coefficient does not fit.
    pub fn pack(self) -> Option<Word> {
        let biased = match self.exponent {
            0..=0o1776 => self.exponent + 0o2000,
            -0o1777..0 => self.exponent + 0o1777,
            _ => return None,
        };
        let magnitude = Word::new((biased as u64) << 48 | self.coefficient);
        let word = if self.negative {
            magnitude.complement()
        } else {
            magnitude
        };
        (self.coefficient >> 48 == 0).then_some(word)
    }

    /// The nearest host number. The largest 6600 numbers are beyond its range.
    pub fn to_f64(self) -> f64 {
        let magnitude = self.coefficient as f64 * f64::from(self.exponent).exp2();
        if self.negative { -magnitude } else { magnitude }
    }
}
