//! Boots an emulated CDC 6600 and runs card decks on it.
