//! The examples in the manual are true.
//!
//! A `deck` block is a whole deck. The lines of the `listing` block after it are lines of its
//! listing, in their order, blanks aside, and among them is every error and warning.

use std::fs;

use crate::support::{path, run};

fn squeezed(text: &str) -> impl Iterator<Item = String> {
    let lines = text.lines().map(|line| line.replace(' ', ""));
    lines.filter(|line| !line.is_empty())
}

fn shows(shown: &str, listing: &str) -> bool {
    let is_complaint = |line: &String| line.starts_with("ERROR") || line.starts_with("WARNING");
    let complaints = |text| squeezed(text).filter(is_complaint).count();
    let mut printed = squeezed(listing);
    squeezed(shown).all(|line| printed.any(|other| other == line))
        && complaints(shown) == complaints(listing)
}

#[test]
fn an_excerpt_must_be_in_order_and_hide_no_complaint() {
    assert!(shows("+A\n\n+ 0", "X\n+ A\nY\n+0\n"));
    assert!(!shows("+0\n+A", "+ A\n+0\n"));
    assert!(!shows("+A", "+ A\nWARNING X\n"));
}

#[test]
fn every_example_prints_what_the_manual_shows() {
    let pages = path("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut examples = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|e| e == "md")) {
        let text = fs::read_to_string(&page).unwrap();
        let mut blocks = text.split("```").skip(1).step_by(2);
        while let Some(deck) = blocks.find_map(|block| block.strip_prefix("deck\n")) {
            let shown = blocks
                .next()
                .and_then(|block| block.strip_prefix("listing\n"));
            let shown = shown.unwrap_or_else(|| panic!("{page:?}: no listing follows\n{deck}"));
            let listing = run(deck).listing;
            assert!(
                shows(shown, &listing),
                "{page:?} shows\n{shown}\nof\n{listing}"
            );
            examples += 1;
        }
    }
    assert!(examples > 0);
}
