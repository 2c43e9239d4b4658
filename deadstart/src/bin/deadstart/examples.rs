//! `deadstart examples`: the decks and programs that are built in.

use crate::failure::Failure;
use crate::files;

/// Each example's name and text.
const EXAMPLES: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// List the built-in decks and programs, or print one
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  deadstart examples
  deadstart examples kaon-decay | deadstart run -
  deadstart examples compton > mine.deck")]
pub struct Args {
    /// The example to print: its name, or enough of it to tell it from the rest
    name: Option<String>,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let Some(wanted) = args.name else {
        return files::print(index(EXAMPLES));
    };
    match matching(&wanted.to_lowercase()).as_slice() {
        [(_, text)] => files::print(text),
        [] => Err(Failure::usage(format!(
            "no example is called {wanted}; `deadstart examples` lists them"
        ))),
        several => Err(Failure::usage(format!(
            "{wanted} could be any of these:\n{}",
            index(several)
        ))),
    }
}

/// The examples that fit best: by whole name, else by beginning, else by any part.
fn matching(wanted: &str) -> Vec<(&'static str, &'static str)> {
    let misfit = |name: &str| {
        let file = name.rsplit('/').next()?;
        let is_whole = |name: &str| name == wanted || name.split('.').next() == Some(wanted);
        let fits = [
            is_whole(name),
            is_whole(file),
            file.starts_with(wanted),
            name.contains(wanted),
        ];
        fits.iter().position(|&fits| fits)
    };
    let best = EXAMPLES.iter().filter_map(|(name, _)| misfit(name)).min();
    let examples = EXAMPLES.iter().copied();
    examples
        .filter(|(name, _)| best.is_some() && misfit(name) == best)
        .collect()
}

fn index(examples: &[(&str, &str)]) -> String {
    let width = examples.iter().map(|(name, _)| name.len()).max();
    let width = width.unwrap_or(0);
    let line = |(name, text): &(&str, &str)| format!("{name:width$}  {}", summary(name, text));
    let lines = examples.iter().map(line);
    lines.map(|line| format!("{}\n", line.trim_end())).collect()
}

/// The first sentence of the first comment.
fn summary(name: &str, text: &str) -> String {
    let mark = if name.ends_with(".deck") { "C " } else { "*" };
    let comments = text.lines().skip_while(|line| !line.starts_with(mark));
    let words = comments
        .map_while(|line| line.strip_prefix(mark))
        .flat_map(|line| line.trim_start_matches('*').split_whitespace());
    let comment = words.collect::<Vec<_>>().join(" ");
    let sentence = comment.split(". ").next().unwrap_or_default();
    sentence.trim_end_matches('.').into()
}
