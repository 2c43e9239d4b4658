//! The margins: indentation on the left, and columns 73 to 80 on the right.

use std::collections::BTreeSet;

use super::line::{LAST_COLUMN, Line, OPERATORS};

const CARD_COLUMNS: usize = 80;
const OPTION_COLUMNS: usize = 4;

/// Takes away what is no part of any statement: an indent that every line has, and sequence
/// numbers. Options are set aside. Whatever else lies past column 72 is text.
pub fn clear(lines: &mut Vec<Line>) {
    dedent(lines);
    let mut follows_data = false;
    for line in lines.iter_mut() {
        if follows_data || line.text.starts_with(['*', 'C']) {
            set_options_aside(line);
        }
        follows_data = line.text.starts_with("*DATA");
    }
    // A number that touches the text is known by ending where those that stand clear do.
    let clear_numbers = lines.iter().filter(|line| has_clear_number(&line.text));
    let ends: BTreeSet<usize> = clear_numbers.map(|line| line.text.len()).collect();
    for line in lines.iter_mut() {
        if ends.contains(&line.text.len()) && may_have_number(&line.text) {
            line.text
                .truncate(line.text[..LAST_COLUMN].trim_end().len());
        }
    }
    lines.retain(|line| !line.text.is_empty() || !line.options.is_empty());
}

/// A deck has its `*` cards in column 1, so an indent that all lines share came with the pasting.
fn dedent(lines: &mut [Line]) {
    let indent = |line: &Line| line.text.len() - line.text.trim_start().len();
    let shared = lines.iter().map(indent).min().unwrap_or(0);
    for line in lines {
        line.text.drain(..shared);
        line.indent = shared;
    }
}

fn set_options_aside(line: &mut Line) {
    let Some((statement, margin)) = split(&line.text) else {
        return;
    };
    let (options, number) = margin.split_at(margin.len().min(OPTION_COLUMNS));
    if statement.ends_with("  ")
        && options.contains('/')
        && is_number(&options.replace('/', " "))
        && is_number(number)
    {
        let slash_or_blank = |mark| if mark == '/' { mark } else { ' ' };
        line.options = options.chars().map(slash_or_blank).collect();
        line.text.truncate(statement.trim_end().len());
    }
}

/// Columns 1 to 72 and the rest, of a line that ends in columns 73 to 80.
fn split(text: &str) -> Option<(&str, &str)> {
    (LAST_COLUMN + 1..=CARD_COLUMNS)
        .contains(&text.len())
        .then(|| text.split_at(LAST_COLUMN))
}

/// Sequence fields often begin with the name of the deck, so letters count.
fn is_number(field: &str) -> bool {
    field.chars().all(|c| c.is_ascii_alphanumeric() || c == ' ')
}

fn may_have_number(text: &str) -> bool {
    split(text).is_some_and(|(_, margin)| is_number(margin))
}

/// Whether the margin holds a number that cannot be the next thing in the statement.
fn has_clear_number(text: &str) -> bool {
    split(text).is_some_and(|(statement, margin)| {
        let operand_is_due = statement.trim_end().ends_with(OPERATORS);
        is_number(margin) && statement.ends_with("   ") && !operand_is_due
    })
}
