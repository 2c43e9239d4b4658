//! Running a deck, and reading what it printed.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use cdc6600::{Config, Cycle};
use deadstart::{Deck, Ending, Installation, Job, Printout, SystemTape};
use peripherals::TapeUnit;

/// The field length of the 1973 program.
pub const ORIGINAL_FIELD: u32 = 25_600;

static TAPE: LazyLock<SystemTape> = LazyLock::new(|| {
    let tape = SystemTape::default().with_program(Job::SCHOONSCHIP, schoonschip_asm::program());
    tape.unwrap()
});

/// What a job left behind.
pub struct Run {
    pub listing: String,
    pub ending: Ending,
    pub messages: Vec<String>,
    pub cpu: Cycle,
    pub installation: Installation,
}

/// Cards are lines, or are parted by ` ; `.
pub fn job(cards: &str) -> Job {
    let deck = Deck::punch(&cards.replace(" ; ", "\n"), None).unwrap();
    Job::schoonschip("test", &deck)
}

pub fn run(cards: &str) -> Run {
    run_job(&job(cards))
}

pub fn in_original_field(deck: &str) -> Run {
    run_job(&job(deck).with_field_length(ORIGINAL_FIELD))
}

pub fn run_job(job: &Job) -> Run {
    run_with_common(job, None)
}

pub fn run_with_common(job: &Job, common: Option<TapeUnit>) -> Run {
    let mut installation = Installation::for_jobs(Config::default(), &TAPE, common);
    installation.submit(job);
    let Printout { listing, dayfile } = installation.run_jobs().remove(0);
    Run {
        listing: listing.replace('\x0c', ""),
        ending: dayfile.ending(),
        messages: dayfile.messages().map(String::from).collect(),
        cpu: installation.machine().stats().cpu_cycles,
        installation,
    }
}

impl Run {
    /// The terms of each result, from a job that must have ended well.
    pub fn results(&self) -> Vec<Vec<String>> {
        assert_eq!(self.ending, Ending::Completed, "{}", self.listing);
        results(&self.listing)
    }

    /// The last result, as its terms in sorted order with a blank between them.
    pub fn result(&self) -> String {
        self.results().pop().expect(&self.listing).join(" ")
    }

    /// The messages that begin with `kind`, ERROR or WARNING, as (card, cause).
    pub fn reported(&self, kind: &str) -> Vec<(usize, &str)> {
        let reports = self.messages.iter().filter_map(|message| {
            let (place, cause) = message.strip_prefix(kind)?.trim().split_once(' ')?;
            Some((place.split_once(',')?.0.parse().ok()?, cause))
        });
        reports.collect()
    }

    /// The cause of the one error of a job that must have aborted.
    pub fn error(&self) -> &str {
        assert_eq!(self.ending, Ending::Aborted, "{}", self.listing);
        let errors = self.reported("ERROR");
        assert_eq!(errors.len(), 1, "{}", self.listing);
        errors[0].1
    }
}

/// The figures after `title` in a listing, where they are given.
pub fn counts(listing: &str, title: &str) -> Vec<u64> {
    let figure = |line: &str| {
        let rest = line.trim_start().strip_prefix(title)?;
        rest.split_whitespace().next()?.parse().ok()
    };
    listing.lines().filter_map(figure).collect()
}

/// Each result of a listing as sorted terms such as `-2.*A*B`, with the outer brackets multiplied
/// out: the coefficient, then what stood outside, then what stood inside.
pub fn results(listing: &str) -> Vec<Vec<String>> {
    let mut found = Vec::new();
    let mut body = String::new();
    for line in listing.lines() {
        let continues = !body.is_empty() && (line.is_empty() || line.starts_with(' '));
        if line.starts_with(['+', '-']) || continues {
            body.extend(line.chars().filter(|c| *c != ' '));
        }
        if let Some(sum) = body.strip_suffix("+0.").or(body.strip_suffix("+0")) {
            let mut terms: Vec<String> = split_sum(sum).into_iter().flat_map(spread).collect();
            terms.sort();
            found.push(terms);
            body.clear();
        }
    }
    found
}

/// The signed terms of a sum.
fn split_sum(sum: &str) -> Vec<&str> {
    let (mut terms, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in sum.char_indices() {
        depth += i32::from(c == '(') - i32::from(c == ')');
        let factor = sum[start..at].trim_start_matches(['+', '-']);
        let in_number = factor.ends_with('E') && factor.chars().all(|c| "0123456789.E".contains(c));
        if at > 0 && depth == 0 && "+-".contains(c) && !(in_number && factor.contains('.')) {
            terms.push(&sum[start..at]);
            start = at;
        }
    }
    terms.extend((!sum.is_empty()).then(|| &sum[start..]));
    terms
}

/// Multiplies out a term of the form `+outside*(inside)`.
fn spread(term: &str) -> Vec<String> {
    let mut depth = 0;
    let opening = term.char_indices().rev().find(|&(_, c)| {
        depth += i32::from(c == ')') - i32::from(c == '(');
        depth == 0
    });
    let Some((before, inside)) = opening.map(|(at, _)| term.split_at(at)) else {
        return vec![term.into()];
    };
    let outside = before.strip_suffix('*').filter(|_| inside.starts_with('('));
    let Some(outside) = outside.filter(|o| !o.ends_with('*') && !o.ends_with("CONJG")) else {
        return vec![term.into()];
    };
    let joined = |term: &str| {
        let (sign, rest) = match term.strip_prefix('-') {
            Some(rest) => ('-', rest),
            None => ('+', term.trim_start_matches('+')),
        };
        let (number, factors) = match rest.starts_with(|c: char| c.is_ascii_digit()) {
            true => rest.split_once('*').unwrap_or((rest, "")),
            false => ("", rest),
        };
        let parts = [number, &outside[1..], factors];
        let parts: Vec<&str> = parts
            .into_iter()
            .filter(|p| !["", "1."].contains(p))
            .collect();
        format!("{sign}{}", parts.join("*"))
    };
    let inside = split_sum(&inside[1..inside.len() - 1]);
    inside.into_iter().map(joined).collect()
}

/// A path from the root of the project.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(relative)
}

/// The decks of a folder, in order.
pub fn decks_in(folder: &str) -> Vec<PathBuf> {
    let entries = path(folder).read_dir().unwrap().map(|e| e.unwrap().path());
    let is_deck = |path: &PathBuf| path.extension().is_some_and(|e| e == "deck");
    let mut decks: Vec<PathBuf> = entries.filter(is_deck).collect();
    decks.sort();
    assert!(!decks.is_empty());
    decks
}

#[test]
fn a_listing_is_read_term_by_term() {
    let listing =
        "  (X)\n\n- 5.E-1*E + E - A**(-1)\n\n+ F((A-B))\n   * (2. - B\n     + 1.)\n\n+ 0.\n";
    let terms = "+2.*F((A-B)) +E +F((A-B)) -5.E-1*E -A**(-1) -F((A-B))*B";
    assert_eq!(results(listing), [terms.split(' ').collect::<Vec<_>>()]);
}
