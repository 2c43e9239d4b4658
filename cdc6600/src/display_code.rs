//! Display code: six bits a character, ten characters a word.
//!
//! ```
//! use cdc6600::display_code::{decode_word, encode_word};
//!
//! let request = encode_word("CIO").unwrap();
//! assert_eq!(request.to_string(), "03111700000000000000");
//! assert_eq!(decode_word(request), "CIO:::::::");
//! ```

use crate::Word;

/// The ASCII character that stands for each code in host files.
pub const CHARACTERS: &[u8; 64] =
    b":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%\"_!&'?<>@\\^;";

/// The code of the blank.
pub const BLANK: u8 = 0o55;

/// The code of `character`, if it has one. Lower case counts as upper case.
pub fn encode(character: char) -> Option<u8> {
    let ascii = u8::try_from(character.to_ascii_uppercase()).ok()?;
    CHARACTERS
        .iter()
        .position(|&known| known == ascii)
        .map(|code| code as u8)
}

/// The character for the low six bits of `code`.
pub const fn decode(code: u8) -> char {
    CHARACTERS[(code & 0o77) as usize] as char
}

/// `text` left-justified with zero fill, if it is at most ten characters that all have codes.
pub fn encode_word(text: &str) -> Option<Word> {
    let mut bits = 0;
    for (place, character) in text.chars().enumerate() {
        bits |= u64::from(encode(character)?) << (6 * 9usize.checked_sub(place)?);
    }
    Some(Word::new(bits))
}

/// All ten characters of `word`.
pub fn decode_word(word: Word) -> String {
    (0..10)
        .rev()
        .map(|place| decode(word.field(6 * place, 6) as u8))
        .collect()
}
