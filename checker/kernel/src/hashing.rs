//! Hash tables for short keys, which a hostile file may have chosen.
//!
//! A key's bytes are cut into words, the coefficients of a polynomial. Its hash is the value,
//! modulo a prime, at a point that each process draws at random. Two keys of at most n words agree
//! at no more than n of the 2⁶⁰ points, so no file can aim at a collision. Tables compare whole
//! keys: only speed rests on this.

use std::hash::{BuildHasher, BuildHasherDefault, Hasher, RandomState};
use std::sync::LazyLock;

pub type HashMap<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<Polynomial>>;
pub type HashSet<K> = std::collections::HashSet<K, BuildHasherDefault<Polynomial>>;

const PRIME_BITS: u32 = 61;

/// A Mersenne prime: to reduce a number modulo it, add its high bits to its low ones.
const PRIME: u64 = (1 << PRIME_BITS) - 1;

/// The point has this many random bits, so it lies below the prime.
const POINT_BITS: u32 = 60;

/// A word has at most this many bytes, so that it lies below the prime too.
const WORD_BYTES: usize = 7;

/// 2⁶⁴ over the golden ratio, the usual odd factor for scattering consecutive numbers.
const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;

static POINT: LazyLock<u64> =
    LazyLock::new(|| RandomState::new().hash_one(()) >> (u64::BITS - POINT_BITS));

/// The value so far. It is reduced only as far as to stay below 2⁶² + 2⁶¹.
#[derive(Default)]
pub struct Polynomial(u64);

impl Hasher for Polynomial {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(WORD_BYTES) {
            // The leading 1 tells a word's length, and keeps it from being zero.
            let word = chunk
                .iter()
                .fold(1, |word, &byte| word << 8 | u64::from(byte));
            let product = u128::from(self.0 + word) * u128::from(*POINT);
            self.0 = (product as u64 & PRIME) + (product >> PRIME_BITS) as u64;
        }
    }

    /// The sizes in keys are lengths, tags and positions, which the limits keep below 2³².
    fn write_usize(&mut self, size: usize) {
        self.write_u32(size as u32);
    }

    /// Consecutive keys have evenly spaced values. A one-to-one mix scatters them over all 64 bits.
    fn finish(&self) -> u64 {
        let mixed = (self.0 ^ self.0 >> 32).wrapping_mul(SCATTER);
        mixed ^ mixed >> 32
    }
}
