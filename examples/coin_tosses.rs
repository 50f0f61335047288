//! Coin `i` of `n` shows heads with a chance of `p[i]` percent. For each `k`, print the chance of exactly `k`
//! heads, modulo 998244353.

use fpseries::{Mod998244353 as P, Poly};

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let numbers: Vec<_> = input.split_whitespace().map(|s| s.parse::<i64>().unwrap()).collect();
    let (n, p) = (numbers[0] as usize, &numbers[1..]);

    let chances: Poly<P> = p.iter().map(|&p| Poly::from_signed(P, &[100 - p, p]) / 100).product();
    println!("{}", (0..=n).map(|k| chances[k].to_string()).collect::<Vec<_>>().join(" "));
}
