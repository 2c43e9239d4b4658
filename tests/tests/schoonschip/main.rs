//! SCHOONSCHIP as its users meet it: a deck in, a listing out.

mod engine;
mod listings;
mod support;
