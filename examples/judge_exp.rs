//! Library Checker's `exp_of_formal_power_series`.

use std::error::Error;
use std::io::{self, BufWriter, Write};

use fpseries::{Mod998244353, Series};

fn main() -> Result<(), Box<dyn Error>> {
    let input = io::read_to_string(io::stdin())?;
    let mut numbers = input.split_ascii_whitespace();
    let len = numbers.next().ok_or("expected the number of terms")?.parse::<usize>()?;
    let terms = numbers.map(str::parse::<u32>).collect::<Result<Vec<_>, _>>()?;
    let exp = Series::new(Mod998244353, terms, len)?.exp()?;
    let mut out = BufWriter::new(io::stdout().lock());
    for (i, term) in exp.coefficients().iter().enumerate() {
        write!(out, "{term}{}", if i + 1 < len { ' ' } else { '\n' })?;
    }
    Ok(out.flush()?)
}
