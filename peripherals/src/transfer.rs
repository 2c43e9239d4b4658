//! Bytes that pass between a moving medium and the channel at the medium's pace.
//!
//! A processor that is late holds the medium up; no data is lost.

use cdc6600::{Byte, Channel, Cycle};

#[derive(Clone, Debug)]
pub struct Transfer {
    bytes: Vec<Byte>,
    moved: usize,
    /// When the next byte is under the head.
    due: Cycle,
    pace: Cycle,
}

impl Transfer {
    /// A transfer whose first byte is due at `due`. One that receives begins with no bytes.
    pub fn new(bytes: Vec<Byte>, due: Cycle, pace: Cycle) -> Transfer {
        Transfer {
            bytes,
            moved: 0,
            due,
            pace,
        }
    }

    pub fn bytes(&self) -> &[Byte] {
        &self.bytes
    }

    pub fn due(&self) -> Cycle {
        self.due
    }

    pub fn is_sent(&self) -> bool {
        self.moved == self.bytes.len()
    }

    /// Offers the next byte to the channel. Gives the cycle to try again, if only time is lacking.
    pub fn send(&mut self, channel: &mut Channel, now: Cycle) -> Option<Cycle> {
        if self.is_sent() || !channel.is_active() || channel.is_full() {
            return None;
        }
        if now < self.due {
            return Some(self.due);
        }
        channel.put(self.bytes[self.moved]);
        self.step();
        None
    }

    /// Takes a byte from the channel. Gives the cycle to try again, if only time is lacking.
    pub fn receive(&mut self, channel: &mut Channel, now: Cycle) -> Option<Cycle> {
        if channel.is_full() && now < self.due {
            return Some(self.due);
        }
        self.bytes.push(channel.take()?);
        self.step();
        None
    }

    fn step(&mut self) {
        self.moved += 1;
        self.due += self.pace;
    }
}
