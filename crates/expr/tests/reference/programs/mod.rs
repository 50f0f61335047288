//! Seeded random programs, as trees and as text.

mod generator;
mod grammar;
mod spelling;
pub(crate) mod tree;

pub(crate) use generator::Random;
pub(crate) use spelling::Speller;

/// The program of a seed, its text, and the generator that drew them.
pub(crate) fn draw(seed: u64) -> (tree::Source, String, Random) {
    let mut random = Random(seed.wrapping_mul(0x2545_f491_4f6c_dd1d));
    let source = generator::generate(&mut random);
    let text = Speller(&mut random).program(&source, "A");
    (source, text, random)
}
