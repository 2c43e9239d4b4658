//! Sectors kept in a nameless temporary file, so that a full disk costs the host little memory.
//!
//! A slot is never rewritten while anyone holds it, so clones of a disk share the file and still
//! each keep their own contents.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A temporary file of slots of `SIZE` octets. It is made on the first write.
#[derive(Clone, Default)]
pub struct Spill<const SIZE: usize>(Arc<Mutex<Slots>>);

#[derive(Default)]
struct Slots {
    file: Option<File>,
    count: u64,
    free: Vec<u64>,
}

/// The right to one slot. Dropping it frees the slot.
pub struct Slot<const SIZE: usize> {
    spill: Spill<SIZE>,
    number: u64,
}

impl<const SIZE: usize> Spill<SIZE> {
    pub fn keep(&self, contents: &[u8; SIZE]) -> io::Result<Slot<SIZE>> {
        let mut slots = self.lock();
        let number = slots.free.pop().unwrap_or(slots.count);
        slots.count = slots.count.max(number + 1);
        slots.file_at(number * SIZE as u64)?.write_all(contents)?;
        Ok(Slot {
            spill: self.clone(),
            number,
        })
    }

    fn lock(&self) -> MutexGuard<'_, Slots> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Slots {
    fn file_at(&mut self, offset: u64) -> io::Result<&mut File> {
        let file = match self.file.take() {
            Some(file) => file,
            None => tempfile::tempfile()?,
        };
        let file = self.file.insert(file);
        file.seek(SeekFrom::Start(offset))?;
        Ok(file)
    }
}

impl<const SIZE: usize> Slot<SIZE> {
    pub fn contents(&self) -> io::Result<[u8; SIZE]> {
        let mut contents = [0; SIZE];
        let mut slots = self.spill.lock();
        let file = slots.file_at(self.number * SIZE as u64)?;
        file.read_exact(&mut contents)?;
        Ok(contents)
    }
}

impl<const SIZE: usize> Drop for Slot<SIZE> {
    fn drop(&mut self) {
        self.spill.lock().free.push(self.number);
    }
}
