//! A timing chain: what goes in comes out a fixed number of cycles later.

/// Carries sets of up to eight signals for up to eight cycles.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct DelayLine(u64);

impl DelayLine {
    /// Makes signal `number` come out `cycles` from now.
    #[inline(always)]
    pub fn send(&mut self, number: u8, cycles: u8) {
        self.0 |= 1 << (8 * (cycles - 1) + number);
    }

    /// Lets a cycle pass, and returns the set of signals that come out.
    #[inline(always)]
    pub fn advance(&mut self) -> u8 {
        let arrived = self.0 as u8;
        self.0 >>= 8;
        arrived
    }

    pub fn is_empty(&self) -> bool {
        self.0 == 0
    }
}
