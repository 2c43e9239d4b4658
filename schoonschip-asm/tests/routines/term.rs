//! The current term: its powers and its string.

mod gammas;

use cdc6600::{Address, Float, Word};

use crate::bench::{Bench, Outcome, address, value};

const MU: i64 = 0o401;
const NU: i64 = 0o402;
const P: i64 = 0o1001;
const Q: i64 = 0o1002;
const I: i64 = 0o2001;
const A: i64 = 0o2002;
const B: i64 = 0o2003;
const D: i64 = 0o3001;
const EPF: i64 = 0o3002;
const G: i64 = 0o3003;
const DB: i64 = 0o3013;
const F: i64 = 0o3040;
const ZERO: i64 = 0o3400;
const PDQ: i64 = 0o6042;
const MINUS: i64 = 0o10000;

fn words(items: &[&[i64]]) -> Vec<Word> {
    let item = |item: &&[i64]| {
        let head = (0o2000 + item.len() as i64) << 48 | item[0];
        [&[head], &item[1..]].concat()
    };
    items.iter().flat_map(item).map(Word::from_signed).collect()
}

impl Bench {
    /// A term whose string has these items, each a code and its arguments.
    fn holding(items: &[&[i64]]) -> Bench {
        let mut bench = Bench::new();
        let mut at = address("STRING");
        for word in words(items) {
            bench.write(at, word);
            at = at.offset(1);
        }
        bench.write(at, Word::ZERO.complement());
        bench.write(address("TOP"), at.sign_extended());
        bench
    }

    fn between(&self, from: Address, to: Address) -> Vec<Word> {
        let addresses = (from.bits()..to.bits()).map(Address::new);
        addresses.map(|at| self.read(at)).collect()
    }

    fn string(&self) -> Vec<Word> {
        self.between(address("STRING"), self.read(address("TOP")).address())
    }

    fn powers(&self) -> Vec<(i64, i32)> {
        let powers = self.between(self.read(address("FIRST")).address(), address("POWEND"));
        let split = |word: &Word| (word.to_signed() >> 18, word.address().to_signed());
        powers.iter().map(split).collect()
    }

    fn coefficient(&self) -> f64 {
        Float::unpack(self.read(address("COEF"))).unwrap().to_f64()
    }
}

#[test]
fn powers_stay_in_order_and_leave_at_zero() {
    let mut bench = Bench::new();
    for power in [
        [B, 2],
        [PDQ, -1],
        [A, 3],
        [MU, 1],
        [B, -2],
        [A, 124],
        [B, 0],
    ] {
        bench.call("RAISE", &power);
    }
    assert_eq!(bench.powers(), [(MU, 1), (A, 127), (PDQ, -1)]);
    assert_eq!(bench.call("POWEROF", &[PDQ]), -1);
    assert_eq!(bench.call("POWEROF", &[B]), 0);
    let outcome = bench.attempt("RAISE", &[A, 1].map(Word::from_signed));
    assert_eq!(outcome, Outcome::Fault("AN EXPONENT PASSES 127".into()));
}

#[test]
fn powers_of_i_go_round() {
    for (first, second) in (0..2).flat_map(|first| (-5..6).map(move |second| (first, second))) {
        let mut bench = Bench::new();
        bench.call("RAISE", &[I, first]);
        bench.call("RAISE", &[I, second]);
        let turn = (first + second).rem_euclid(4);
        assert_eq!(bench.coefficient(), if turn < 2 { 1.0 } else { -1.0 });
        assert_eq!(bench.call("POWEROF", &[I]), turn % 2);
    }
}

#[test]
fn tidy_contracts_into_functions_but_not_loops() {
    let mut bench = Bench::holding(&[&[G, NU, MU + MINUS], &[D, NU, MU], &[P, NU], &[F, A]]);
    bench.call("TIDY", &[]);
    assert_eq!(bench.string(), words(&[&[G, NU, P], &[F, A]]));
    assert_eq!(bench.coefficient(), -1.0);
}

#[test]
fn tidy_sorts_what_commutes() {
    let mut bench = Bench::holding(&[&[F], &[EPF, P, Q, ZERO + 2, ZERO + 1], &[P, MU], &[Q, NU]]);
    bench.call("TIDY", &[]);
    let sorted = words(&[&[Q, NU], &[P, MU], &[EPF, ZERO + 2, ZERO + 1, Q, P], &[F]]);
    assert_eq!((bench.string(), bench.coefficient()), (sorted, -1.0));
    let mut bench = Bench::holding(&[&[EPF, MU, Q, NU, P], &[P, MU]]);
    assert_eq!(bench.attempt("TIDY", &[]), Outcome::Vanished);
}

#[test]
fn tidy_turns_items_into_numbers_and_powers() {
    let mut bench = Bench::holding(&[&[P, MU], &[D, NU, NU], &[DB, ZERO + 5, ZERO + 2], &[Q, MU]]);
    bench.call("TIDY", &[]);
    assert_eq!((bench.string(), bench.powers()), (vec![], vec![(PDQ, 1)]));
    assert_eq!(bench.coefficient(), 40.0);
}

#[test]
fn renaming_keeps_signs_but_zero_has_none() {
    let mut bench = Bench::holding(&[&[F, A, B, A + MINUS]]);
    bench.call("RENAME", &[A, B + MINUS]);
    assert_eq!(bench.string(), words(&[&[F, B + MINUS, B, B]]));
    bench.call("RENAME", &[B, ZERO]);
    assert_eq!(bench.string(), words(&[&[F, ZERO, ZERO, ZERO]]));
}

#[test]
fn integer_arguments_wrap_at_128() {
    let mut bench = Bench::new();
    assert_eq!(bench.call("SIGNED", &[-130]), ZERO + MINUS + 2);
    assert_eq!(bench.call("SIGNED", &[-128]), ZERO);
    assert_eq!(bench.call("INTEGER", &[ZERO + MINUS + 2]), -2);
}

#[test]
fn a_dummy_takes_its_value_once() {
    let mut bench = Bench::new();
    let dummy = value("T.DUMMY") << 48 | 1;
    let mut unify = |pattern: i64, argument| {
        bench.attempt(
            "UNIFY",
            &[Word::new(pattern as u64), Word::from_signed(argument)],
        );
        bench.registers.x[6] == Word::ZERO
    };
    assert!(unify(dummy | 1 << 47 | MINUS, A));
    assert!(unify(dummy, A + MINUS));
    assert!(!unify(dummy, A));
}
