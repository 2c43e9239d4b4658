//! Magnetic tape, and the `.tap` file that stands for it.

use std::sync::Arc;

use bitvec::prelude::*;
use cdc6600::Byte;

/// What lies between two gaps on a tape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Record {
    /// A file mark.
    FileMark,
    /// Data. Two bytes fill three octets, high bits first.
    Data {
        /// The data as the host file holds it.
        octets: Arc<[u8]>,
        /// Whether it reads with a parity error.
        damaged: bool,
    },
}

/// A reel of tape.
///
/// ```
/// use cdc6600::Byte;
/// use peripherals::{Record, Tape};
///
/// let record = Record::from_bytes(&[Byte::new(0o1234), Byte::new(0o5670)]);
/// let tape = Tape { records: vec![record, Record::FileMark] };
/// assert_eq!(tape.to_tap(), [3, 0, 0, 0, 0x29, 0xCB, 0xB8, 3, 0, 0, 0, 0, 0, 0, 0]);
/// assert_eq!(Tape::from_tap(&tape.to_tap()), Ok(tape));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tape {
    /// All that is written on it, from the load point on.
    pub records: Vec<Record>,
}

/// Why a file is no tape.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("corrupt tape, or not a .tap file: record {record} at offset {offset} {fault}")]
pub struct TapeError {
    record: usize,
    offset: usize,
    fault: &'static str,
}

const BYTE_BITS: usize = 12;

// Lengths with a meaning of their own in SIMH's form of the file.
const END_OF_MEDIUM: u32 = 0xFFFF_FFFF;
const ERASE_GAP: u32 = 0xFFFF_FFFE;
const DAMAGED: u32 = 0x8000_0000;
const LONGEST_RECORD: u32 = 0x00FF_FFFF;
/// Many times what a reel holds; it bounds the memory that a file of marks can take.
const MOST_RECORDS: usize = 1 << 20;

impl Record {
    /// A record of these bytes. An odd number of them leaves four zero bits in the last octet.
    pub fn from_bytes(bytes: &[Byte]) -> Record {
        let mut bits = bitvec![u8, Msb0; 0; bytes.len() * BYTE_BITS];
        for (field, byte) in bits.chunks_mut(BYTE_BITS).zip(bytes) {
            field.store_be(byte.bits());
        }
        Record::Data {
            octets: bits.into_vec().into(),
            damaged: false,
        }
    }

    /// The bytes that a 607 reads from it.
    pub fn bytes(&self) -> Vec<Byte> {
        let fields = self.octets().view_bits::<Msb0>().chunks(BYTE_BITS);
        fields
            .take(self.byte_count())
            .map(|field| Byte::new(field.load_be::<u16>() << (BYTE_BITS - field.len())))
            .collect()
    }

    /// How many bytes that is. Four bits left over are fill; eight begin a last byte.
    pub fn byte_count(&self) -> usize {
        (self.octets().len() * 8 + 4) / BYTE_BITS
    }

    /// Whether it reads with a parity error.
    pub fn is_damaged(&self) -> bool {
        matches!(self, Record::Data { damaged: true, .. })
    }

    fn octets(&self) -> &[u8] {
        match self {
            Record::FileMark => &[],
            Record::Data { octets, .. } => octets,
        }
    }
}

impl Tape {
    /// Reads a `.tap` file, with or without SIMH's pad after a record of odd length.
    pub fn from_tap(file: &[u8]) -> Result<Tape, TapeError> {
        let length_at = |at: usize| Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?));
        let mut records = Vec::new();
        let mut offset = 0;
        while offset < file.len() {
            let error = |fault| TapeError {
                record: records.len() + 1,
                offset,
                fault,
            };
            if records.len() == MOST_RECORDS {
                return Err(error("is more than any reel holds"));
            }
            let header = length_at(offset).ok_or(error("is cut short"))?;
            let start = offset + 4;
            offset = match header {
                END_OF_MEDIUM => break,
                ERASE_GAP => start,
                0 => {
                    records.push(Record::FileMark);
                    start
                }
                _ if !(1..=LONGEST_RECORD).contains(&(header & !DAMAGED)) => {
                    return Err(error("has an impossible length"));
                }
                _ => {
                    let length = (header & !DAMAGED) as usize;
                    let end = start + length;
                    length_at(end).ok_or(error("is cut short"))?;
                    let trailer = (end..=end + length % 2)
                        .find(|&at| length_at(at) == Some(header))
                        .ok_or(error("has different lengths at its two ends"))?;
                    records.push(Record::Data {
                        octets: file[start..end].into(),
                        damaged: header & DAMAGED != 0,
                    });
                    trailer + 4
                }
            };
        }
        Ok(Tape { records })
    }

    /// The `.tap` file, without padding, as DtCyber reads it.
    pub fn to_tap(&self) -> Vec<u8> {
        let mut file = Vec::new();
        for record in &self.records {
            let octets = record.octets();
            let flag = if record.is_damaged() { DAMAGED } else { 0 };
            let length = (octets.len() as u32 | flag).to_le_bytes();
            file.extend(length);
            if !octets.is_empty() {
                file.extend(octets);
                file.extend(length);
            }
        }
        file
    }
}
