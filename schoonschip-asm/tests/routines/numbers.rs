//! Arithmetic on coefficients.

use cdc6600::{Float, Word};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::bench::{Bench, Outcome};

type Double = [Word; 2];

impl Bench {
    fn double(&mut self, routine: &str, words: &[Word]) -> Double {
        assert_eq!(self.attempt(routine, words), Outcome::Returned, "{routine}");
        [self.registers.x[6], self.registers.x[7]]
    }

    fn float(&mut self, integer: i64) -> Double {
        self.double("DFLOAT", &[Word::from_signed(integer)])
    }

    fn apply(&mut self, routine: &str, a: Double, b: Double) -> Double {
        self.double(routine, &[a, b].concat())
    }

    fn ratio(&mut self, above: i64, below: i64) -> Double {
        let (above, below) = (self.float(above), self.float(below));
        self.apply("DDIV", above, below)
    }

    fn whole(&mut self, number: Double) -> Option<i64> {
        let [value, rest] = self.double("DWHOLE", &number);
        (rest.to_signed() == 0).then_some(value.to_signed())
    }
}

/// The number times 2**`scale`, cut to an integer.
fn scaled(number: Double, scale: i32) -> i128 {
    let half = |word| {
        let float = Float::unpack(word).unwrap();
        let magnitude = match (i128::from(float.coefficient), float.exponent + scale) {
            (0, _) => 0,
            (coefficient, left @ 0..) => coefficient << left,
            (coefficient, right) => coefficient >> (-right).min(127),
        };
        if float.negative {
            -magnitude
        } else {
            magnitude
        }
    };
    half(number[0]) + half(number[1])
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(6600), ..Default::default() })]

    #[test]
    fn integers_of_92_bits_are_exact(factors in prop::array::uniform4(-(1i64 << 46)..1 << 46)) {
        let mut bench = Bench::new();
        let [a, b, c, d] = factors.map(|n| bench.float(n));
        let (ab, cd) = (bench.apply("DMUL", a, b), bench.apply("DMUL", c, d));
        let [a, b, c, d] = factors.map(i128::from);
        prop_assert_eq!(scaled(ab, 0), a * b);
        prop_assert_eq!(scaled(bench.apply("DADD", ab, cd), 0), a * b + c * d);
    }

    #[test]
    fn quotients_have_92_good_bits(above in -(1i64 << 20)..1 << 20, below in 1i64..1 << 20) {
        let exact = (i128::from(above) << 105) / i128::from(below);
        let found = scaled(Bench::new().ratio(above, below), 105);
        prop_assert!((found - exact).abs() <= (exact.abs() >> 92) + 2);
    }

    #[test]
    fn integer_arithmetic_cuts_towards_zero(a in -(1i64 << 23)..1 << 23, b in -999i64..999) {
        let mut bench = Bench::new();
        prop_assert_eq!(bench.call("IMUL", &[a, b]), a * b);
        prop_assume!(b != 0);
        prop_assert_eq!(bench.call("IDIV", &[a, b]), a / b);
        prop_assert_eq!(bench.call("IDIV", &[a * b, b]), a);
    }
}

#[test]
fn thirds_add_up_and_cancel() {
    let mut bench = Bench::new();
    let (third, two_thirds) = (bench.ratio(1, 3), bench.ratio(2, 3));
    let (one, minus_one) = (bench.apply("DADD", third, two_thirds), bench.float(-1));
    assert_eq!(bench.whole(one), Some(1));
    assert_eq!(bench.whole(two_thirds), None);
    assert_eq!(bench.apply("DADD", one, minus_one), [Word::ZERO; 2]);
}

#[test]
fn powers_go_both_ways_within_the_range() {
    let mut bench = Bench::new();
    let power = |[upper, lower]: Double, n| [upper, lower, Word::from_signed(n)];
    let (three, half, large) = (bench.float(-3), bench.ratio(1, 2), bench.float(1 << 40));
    let found = bench.double("DPOWER", &power(three, 55));
    assert_eq!(scaled(found, 0), (-3i128).pow(55));
    let found = bench.double("DPOWER", &power(half, -20));
    assert_eq!(bench.whole(found), Some(1 << 20));
    let range = Outcome::Fault("A NUMBER IS OUTSIDE THE FLOATING RANGE".into());
    assert_eq!(bench.attempt("DPOWER", &power(large, 27)), range);
    assert_eq!(bench.attempt("DPOWER", &power(large, -23)), range);
}
