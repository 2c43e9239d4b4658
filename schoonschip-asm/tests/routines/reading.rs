//! The scanner, the name lists and the parser.

use cdc6600::{Address, Float, Word, display_code};

use crate::bench::{Bench, Outcome, address, value};

const MINUS: i64 = 0o10000;
const ZERO: i64 = 0o3400;
const END: i64 = 0;

fn name(text: &str) -> Word {
    let codes = text
        .chars()
        .map(|c| u64::from(display_code::encode(c).unwrap()));
    Word::new(codes.fold(0, |word, code| word << 6 | code) << (60 - 6 * text.len()))
}

impl Bench {
    /// The built-in names, the vectors P and Q, and a statement with this text.
    fn scanning(text: &str) -> Bench {
        let mut bench = Bench::new();
        bench.call("INBUILT", &[value("F.DD")]);
        bench.declare("P", "Q.VECTOR");
        bench.declare("Q", "Q.VECTOR");
        for c in text.chars() {
            bench.registers.x[6] = Word::new(display_code::encode(c).unwrap().into());
            bench.call("INTORING", &[]);
        }
        bench
    }

    fn declare(&mut self, text: &str, kind: &str) -> i64 {
        self.call("DECLARE", &[name(text).to_signed(), value(kind)])
    }

    fn taken(&self) -> i64 {
        self.read(address("SCANPOS")).to_signed()
    }

    fn words_at(&self, first: i64, count: u32) -> Vec<i64> {
        let first = Address::new(first as u32);
        (0..count)
            .map(|n| self.read(first.offset(n)).to_signed())
            .collect()
    }
}

#[test]
fn a_word_is_its_first_five_characters_and_its_length() {
    let mut bench = Bench::scanning("ASYMM2X,1");
    bench.call("GETWORD", &[]);
    assert_eq!(bench.registers.x[6..], [name("ASYMM"), Word::new(7)]);
    assert_eq!((bench.call("GETWORD", &[]), bench.taken()), (0, 7));
}

#[test]
fn accept_takes_only_what_is_asked_for() {
    let mut bench = Bench::scanning("**");
    assert_eq!(
        (bench.call("ACCEPT", &[value("CH.PLUS")]), bench.taken()),
        (0, 0)
    );
    assert!(bench.call("STARNEXT", &[]) != 0 && bench.taken() == 0);
    assert!(bench.call("ACCEPT", &[value("CH.STAR")]) != 0);
    assert_eq!((bench.call("STARNEXT", &[]), bench.taken()), (0, 1));
}

#[test]
fn the_ring_goes_round() {
    let mut bench = Bench::scanning("");
    for count in ["SCANPOS", "SCANEND"] {
        bench.write(address(count), Word::new((1 << 20) - 2));
    }
    for digit in "12345".chars() {
        bench.registers.x[6] = Word::new(display_code::encode(digit).unwrap().into());
        bench.call("INTORING", &[]);
    }
    assert_eq!(bench.call("GETINT", &[]), 12345);
}

#[test]
fn integers_have_signs_but_zero_has_none() {
    for (text, integer) in [("131071", 131_071), ("-007.", -7), ("+-+-3", 3), ("-0", 0)] {
        let mut bench = Bench::scanning(text);
        bench.call("GETINT", &[]);
        assert_eq!(bench.registers.x[6], Word::from_signed(integer), "{text}");
    }
}

#[test]
fn numbers_are_read_as_rust_reads_them() {
    let long = "3.14159265358979323846264338327950288E+2";
    for text in [
        "831",
        "0.",
        ".5",
        "-83.1E1",
        "8310.0E-1",
        "1E300",
        "7E-250",
        long,
    ] {
        let mut bench = Bench::scanning(text);
        bench.call("GETREAL", &[]);
        let found = Float::unpack(bench.registers.x[6]).unwrap().to_f64();
        let exact: f64 = text.parse().unwrap();
        assert!(
            (found - exact).abs() <= exact.abs() * 1e-14,
            "{text}: {found}"
        );
    }
}

#[test]
fn names_get_their_codes_in_order_and_keep_them() {
    let mut bench = Bench::scanning("");
    let names = [
        ("MU", "Q.INDEX"),
        ("K", "Q.VECTOR"),
        ("F", "Q.FUNARG"),
        ("A", "Q.SYMBOL"),
    ];
    for _ in 0..2 {
        let codes = names.map(|(text, kind)| bench.declare(text, kind));
        assert_eq!(codes, [0o401, 0o1003, 0o1053, 0o2002]);
    }
    for (code, text) in [(0o401, "MU"), (0o1053, "F"), (0o3013, "F"), (0o2002, "A")] {
        bench.call("NAMEOF", &[code]);
        assert_eq!(bench.registers.x[1], name(text));
    }
    let confused = bench.attempt("DECLARE", &[name("MU"), Word::new(0o2000)]);
    assert!(matches!(confused, Outcome::Fault(cause) if cause.starts_with("CONFUSED")));
}

#[test]
fn arguments_are_coded_as_in_the_papers() {
    let arguments = [
        ("QDP", 0o6042),
        ("-Q(3)", MINUS + 0o4103),
        ("G5", 0o1045),
        ("NU", 0o401),
        ("KDP", 0o6043),
        ("-127", MINUS + ZERO + 127),
        ("-0", ZERO),
    ];
    for (text, code) in arguments {
        assert_eq!(
            Bench::scanning(text).call("GETARG", &[value("G.GUESS")]),
            code,
            "{text}"
        );
    }
}

#[test]
fn bracket_arguments_with_one_text_are_one_word() {
    let mut bench = Bench::scanning("(A+B)(B+A)(A+B)(A+B+A)");
    let [first, second, twin, longer] = [(); 4].map(|()| bench.call("GETARG", &[1]));
    assert!(first == twin && first != second && first != longer);
}

#[test]
fn a_template_has_its_powers_first() {
    let mut bench = Bench::scanning("-G(J,P)/A**2*P(Q)+B");
    let template = bench.call("GETTERM", &[]);
    let minus_one = -(0o1720_4000 << 36);
    let powers = [0o2002 << 18 | 0o777775, 0o6042 << 18 | 1];
    let gamma = [0o2003 << 48 | 0o3003, 0o401, 0o1001];
    let words = [&[0, minus_one, 0], &powers[..], &[END], &gamma, &[END]].concat();
    assert_eq!((bench.words_at(template, 10), bench.taken()), (words, 17));
}
