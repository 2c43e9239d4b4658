//! A cycle-level CDC 6600: central processor, peripheral processors and channels.
