//! Sums in a small field of odd characteristic, by tables and without a branch.

/// Each half of an element's digits is written in base `2p − 1`, where the sum of two has no carry.
pub(super) struct Adder {
    /// The two halves of each element, in 16 bits each.
    widened: Vec<u32>,
    /// What each half of a sum adds to its number.
    narrowed: [Vec<u16>; 2],
}

/// The number whose digits in base `to` are those of `number` in base `from`, modulo `prime`.
fn rebased(number: u32, [from, to]: [u32; 2], prime: u32) -> u32 {
    match number {
        0 => 0,
        _ => rebased(number / from, [from, to], prime) * to + number % from % prime,
    }
}

impl Adder {
    /// For at most 2^16 elements and a prime below 2^8, which keeps a half below 2^13.
    pub(super) fn new(prime: u32, degree: u32) -> Self {
        let (base, digits) = (2 * prime - 1, [degree.div_ceil(2), degree / 2]);
        let (middle, wide) = (prime.pow(digits[0]), |half| rebased(half, [prime, base], prime));
        let narrowed = |digits: u32, place: u32| {
            let sums = 0..base.pow(digits);
            sums.map(|sum| (rebased(sum, [base, prime], prime) * place) as u16).collect()
        };
        let elements = 0..prime.pow(degree);
        Self {
            widened: elements.map(|a| wide(a % middle) | wide(a / middle) << 16).collect(),
            narrowed: [narrowed(digits[0], 1), narrowed(digits[1], middle)],
        }
    }

    /// The sum, as a function that holds its tables in registers.
    #[inline(always)]
    pub(super) fn add(&self) -> impl Fn(u64, u64) -> u64 + Copy {
        let (widened, [low, high]) =
            (&self.widened[..], self.narrowed.each_ref().map(Vec::as_slice));
        move |a, b| {
            let sum = (widened[a as usize] + widened[b as usize]) as usize;
            (low[sum & 0xffff] + high[sum >> 16]).into()
        }
    }
}
