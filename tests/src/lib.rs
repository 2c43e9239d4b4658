//! Whole-machine tests: decks go in at the card reader and listings come out. They are in `tests/`.
