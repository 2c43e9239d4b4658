//! A stand-in for a processor that takes no time of its own.

use cdc6600::{Byte, Channel, Cycle, Device, Signal};

pub struct Bench<D> {
    pub device: D,
    pub now: Cycle,
    channel: Channel,
}

impl<D: Device> Bench<D> {
    pub fn new(device: D) -> Self {
        let (now, channel) = Default::default();
        Bench {
            device,
            now,
            channel,
        }
    }

    fn signal(&mut self, signal: Signal) {
        self.device.signal(signal, &mut self.channel, self.now);
    }

    /// Lets time pass until `done`, and says whether that ever comes.
    fn wait(&mut self, done: fn(&Channel) -> bool) -> bool {
        while !done(&self.channel) {
            let Some(wake) = self.device.wake_at() else {
                return false;
            };
            self.now = wake.max(self.now + 1);
            self.signal(Signal::Wake);
        }
        true
    }

    /// Whether the device accepts the function.
    pub fn try_function(&mut self, code: u16) -> bool {
        self.channel.activate();
        self.channel.put(Byte::new(code));
        self.signal(Signal::Function(Byte::new(code)));
        let accepted = self.wait(|channel| !channel.is_active());
        self.disconnect();
        accepted
    }

    pub fn function(&mut self, code: u16) -> &mut Self {
        assert!(self.try_function(code), "{code:04o} was not accepted");
        self
    }

    pub fn status(&mut self, code: u16) -> u16 {
        match self.device.status(Byte::new(code), self.now) {
            Some(status) => status.value.bits(),
            None => self.function(code).input(1)[0],
        }
    }

    /// The status once time has changed it.
    pub fn next_status(&mut self, code: u16) -> u16 {
        let until = self.device.status(Byte::new(code), self.now).unwrap().until;
        if until != Cycle::NEVER {
            self.now = until;
        }
        self.status(code)
    }

    /// Takes up to `count` bytes, stopping at a disconnect or where a processor would hang.
    pub fn input(&mut self, count: usize) -> Vec<u16> {
        self.channel.activate();
        self.signal(Signal::Activated);
        let mut bytes = Vec::new();
        while bytes.len() < count && self.wait(|c| c.is_full() || !c.is_active()) {
            let Some(byte) = self.channel.take() else {
                break;
            };
            bytes.push(byte.bits());
            self.signal(Signal::Emptied);
        }
        self.disconnect();
        bytes
    }

    /// Sends bytes, and gives the number that the device took.
    pub fn output(&mut self, bytes: &[u16]) -> usize {
        self.channel.activate();
        self.signal(Signal::Activated);
        let taken = bytes.iter().take_while(|&&byte| {
            self.channel.put(Byte::new(byte));
            self.signal(Signal::Filled);
            self.wait(|channel| !channel.is_full())
        });
        let taken = taken.count();
        self.disconnect();
        taken
    }

    fn disconnect(&mut self) {
        if self.channel.is_active() {
            self.channel.disconnect();
            self.signal(Signal::Disconnected);
        }
    }

    pub fn millis(&self) -> u64 {
        self.now.0 / Cycle::from_millis(1).0
    }
}
