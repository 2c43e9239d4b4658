//! The output store, and the line that results are spelled into.

use cdc6600::{Address, Cycle, Word, display_code};

use crate::bench::{Bench, Outcome, address, value};

/// The first symbol after I.
const A: i64 = 0o2002;

impl Bench {
    fn with_open_store() -> Bench {
        let mut bench = Bench::new();
        for routine in ["SETUPNU", "OPENOUT", "NEWLINE"] {
            bench.call(routine, &[]);
        }
        bench
    }

    /// Sends a term to the store, and gives the cycles that OUTPUT took.
    fn output(&mut self, coefficient: i64, powers: &[(i64, i64)]) -> Cycle {
        self.call("UNITTERM", &[]);
        self.call("DFLOAT", &[coefficient]);
        self.write(address("COEF"), self.registers.x[6]);
        for &(code, exponent) in powers {
            self.call("RAISE", &[code, exponent]);
        }
        self.step("OUTPUT")
    }

    fn count(&self, name: &str) -> i64 {
        self.read(address(name)).to_signed()
    }

    /// The keys of the sorted result, as their quantities without the zeros at the end.
    fn sorted_keys(&mut self) -> Vec<Vec<u64>> {
        let result = Address::new(self.call("CLOSEOUT", &[]) as u32);
        let link = |word: Word| Address::new(word.field(0, 18) as u32);
        let mut at = link(self.read(result.offset(value("RS.PLACE") as u32)));
        let mut keys = Vec::new();
        while at.bits() != 0 {
            let words = (3..self.read(at).field(18, 11) as u32).map(|n| self.read(at.offset(n)));
            let bytes = words.flat_map(|word| (0..5).map(move |n| word.field(48 - 12 * n, 12)));
            let mut key: Vec<u64> = bytes.collect();
            key.truncate(
                key.iter()
                    .rposition(|&byte| byte != 0)
                    .map_or(0, |last| last + 1),
            );
            keys.push(key);
            at = link(self.read(at));
        }
        keys
    }

    fn line(&self) -> String {
        let columns = 1..(self.count("PUTAT") - value("LINE")) as u32;
        let code = |n| self.read(address("LINE").offset(n)).bits() as u8;
        columns.map(code).map(display_code::decode).collect()
    }
}

#[test]
fn a_term_of_four_powers_meets_its_like_in_under_500_cycles() {
    let mut bench = Bench::with_open_store();
    let powers = [(A, 1), (A + 1, 2), (A + 2, -3), (A + 3, 4)];
    bench.output(2, &powers);
    // The first sum raises the peak of the record, and the second does not.
    for coefficient in [3, 1] {
        let cycles = bench.output(coefficient, &powers);
        assert!(cycles < Cycle::from_micros(50), "{cycles}");
    }
    assert_eq!(bench.count("EQUALS"), 2);
}

#[test]
fn a_cancelled_record_serves_only_a_term_of_its_size() {
    let mut bench = Bench::with_open_store();
    let many: Vec<(i64, i64)> = (0..40).map(|n| (A + n, 1)).collect();
    bench.output(1, &[(A, 1)]);
    bench.output(-1, &[(A, 1)]);
    assert_eq!(bench.count("CANCELS"), 1);
    // Its 21 words go by the same list of vacant records as 5 do.
    bench.output(1, &many);
    bench.output(1, &[(A, 2)]);
    assert_eq!(bench.count("NUFREE") - bench.count("NUFLOOR"), 5 + 21);
    assert_eq!(bench.sorted_keys().len(), 2);
}

#[test]
fn sorted_keys_have_outside_and_inside() {
    let mut bench = Bench::with_open_store();
    bench.write(address("OUTSIDE"), Word::from_signed(A + 1));
    bench.output(1, &[(A + 1, -127), (0o6042, 2)]);
    bench.output(1, &[(A, 127)]);
    bench.output(1, &[]);
    let keys: [&[u64]; 3] = [
        &[],
        &[0, 0o2002, 0o3777, 0o1577],
        &[0o2003, 0o1777, 0, 0o3401, 0o6042, 0o1402],
    ];
    assert_eq!(bench.sorted_keys(), keys);
}

#[test]
fn a_short_key_is_laid_out_as_a_long_one_is() {
    let sorted = |b_list| {
        let mut bench = Bench::with_open_store();
        bench.write(address("OUTSIDE"), Word::from_signed(b_list));
        let powers = [(0o401, 2), (A, -1), (A + 1, 127), (A + 2, -64), (A + 3, 1)];
        for chosen in 0..32 {
            let is_chosen = |n: &usize| chosen >> n & 1 == 1;
            let term: Vec<_> = (0..5).filter(is_chosen).map(|n| powers[n]).collect();
            bench.write(address("INDICES"), Word::from_signed(1));
            bench.output(1, &term);
        }
        bench.sorted_keys()
    };
    // A B list rules the short cut out, even one whose symbol is in no term.
    assert_eq!(sorted(0).len(), 32);
    assert_eq!(sorted(0), sorted(A + 9));
}

#[test]
fn integers_are_put_right_justified() {
    for number in [0, 7, 10, -1, -305, (1 << 47) - 1, 1 - (1 << 47)] {
        let mut bench = Bench::with_open_store();
        bench.call("PUTRIGHT", &[number, 4]);
        bench.call("PUTINT", &[number]);
        assert_eq!(bench.line(), format!("{number:4}{number}"));
    }
}

#[test]
fn each_complaint_of_the_monitor_has_its_message() {
    for (file, error, cause) in [
        ("TAPEA", 1, "THE DISK IS FULL"),
        ("TAPEA", 3, "A FILE ON THE DISK CANNOT BE READ"),
        ("COMMON", 1, "THE COMMON TAPE IS FULL"),
    ] {
        let mut bench = Bench::new();
        bench.write(
            address("WRITEFET"),
            display_code::encode_word(file).unwrap(),
        );
        // With no monitor the call returns at once, and the code that CIO stored is the status.
        let back = 0o0400 << 48 | u64::from(address("MONITOR").bits()) << 30;
        bench.write(address("MONITOR").offset(1), Word::new(back));
        bench.registers.b[2] = address("WRITEFET");
        let outcome = bench.attempt("CIO", &[Word::new(error << 9 | 0o17)]);
        assert_eq!(outcome, Outcome::Fault(cause.into()));
    }
}
