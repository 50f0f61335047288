//! Count the connected simple graphs on `n` labelled vertices, modulo 998244353.

use fpseries::{Factorials, Mod998244353 as P, Residue, Result, Series};

fn main() -> Result<()> {
    let n = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse::<usize>().unwrap();
    let table = Factorials::new(P, n + 1)?;

    // A graph is a set of connected ones, and each new vertex may join any earlier one.
    let (mut graphs, mut count, mut choices) =
        (Series::zero(P, n + 1)?, Residue::one(P), Residue::one(P));
    for k in 0..=n {
        graphs.set_coefficient(k, count * table.inverse_factorials()[k])?;
        (count, choices) = (count * choices, choices * 2);
    }
    println!("{}", Residue::new(P, graphs.log()?[n]) * table.factorials()[n]);
    Ok(())
}
