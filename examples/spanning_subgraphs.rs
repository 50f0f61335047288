//! A graph has `n ≤ 20` vertices, numbered from 0, and `m` edges. Count the subsets of the edges that
//! connect it, modulo 998244353.

use fpseries::{Mod998244353 as P, Residue, Result, convolutions::sets};

fn main() -> Result<()> {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let numbers: Vec<_> = input.split_whitespace().map(|s| s.parse::<usize>().unwrap()).collect();
    let (n, edges) = (numbers[0], numbers[2..].chunks(2));

    // Any subgraph on a set of vertices is a set of connected ones.
    let masks: Vec<usize> = edges.map(|ends| 1 << ends[0] | 1 << ends[1]).collect();
    let inside = |set: usize| masks.iter().filter(|&&mask| mask & !set == 0).count();
    let subgraphs = (0..1 << n).map(|set| Residue::new(P, 2).pow(inside(set)).map(u32::from));
    println!("{}", sets::log(P, &subgraphs.collect::<Result<Vec<_>>>()?)?[(1 << n) - 1]);
    Ok(())
}
