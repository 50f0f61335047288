//! The whole surface beside FLINT: every shared operation, every kind of modulus, and lengths that a
//! seed draws.

mod algebra;
mod answer;
mod arithmetic;
mod draw;
mod factors;
mod map;
mod series;

use std::error::Error;
use std::path::Path;

use fpseries::Word;

use crate::timing::{self, Contender};
use draw::Draw;

const MODULI: [(&str, u64); 11] = [
    ("2", 2),
    ("3", 3),
    ("251", 251),
    ("65521", 65_521),
    ("998244353", 998_244_353),
    ("10^9+7", 1_000_000_007),
    ("2013265921", 2_013_265_921),
    ("2^40−87", (1 << 40) - 87),
    ("50-bit NTT", 0x3_fff3_0000_0001),
    ("2^64−2^32+1", u64::MAX - (1 << 32) + 2),
    ("2^64−59", u64::MAX - 58),
];

/// A cell's length lies between two neighbours.
const BANDS: [usize; 9] = [4, 12, 40, 130, 500, 3_000, 20_000, 150_000, 1_000_000];

/// Ours and FLINT's, or `None` if the operation has no answer for this modulus and length.
type Rivals = Option<[Contender<'static>; 2]>;

struct Operation<W: Word> {
    name: &'static str,
    /// The end of its last band. The slower operations stop early, so that a sweep takes minutes.
    longest: usize,
    rivals: fn(&mut Draw<W>, usize) -> Rivals,
}

impl<W: Word> Operation<W> {
    fn new(name: &'static str, longest: usize, rivals: fn(&mut Draw<W>, usize) -> Rivals) -> Self {
        Self { name, longest, rivals }
    }

    fn all() -> Vec<Self> {
        [arithmetic::operations(), series::operations(), algebra::operations()]
            .into_iter()
            .flatten()
            .collect()
    }
}

struct Cell {
    operation: &'static str,
    /// Indices into [`MODULI`] and [`BANDS`].
    modulus: usize,
    band: usize,
    len: usize,
    /// FLINT's time over ours.
    ratio: f64,
}

/// Which cells to run.
pub struct Selection<'a> {
    pub seed: u64,
    /// All, if there are none.
    pub operations: &'a [String],
    pub modulus: Option<u64>,
    /// Bands that end past this are left out.
    pub longest: usize,
}

/// The cells of one operation and modulus.
fn row<W: Word>(
    index: usize,
    modulus: usize,
    selection: &Selection,
) -> Result<Vec<Cell>, Box<dyn Error>> {
    let (operation, (label, value)) = (Operation::<W>::all().swap_remove(index), MODULI[modulus]);
    let (name, mut cells) = (operation.name, Vec::new());
    for (band, ends) in BANDS.windows(2).enumerate() {
        if ends[1] > operation.longest.min(selection.longest) {
            break;
        }
        let mut draw = Draw::<W>::new(value, (selection.seed, name, band));
        let len = draw.length(ends[0]..ends[1]);
        if let Some(rivals) = (operation.rivals)(&mut draw, len) {
            timing::check(&rivals)
                .map_err(|_| format!("FLINT disagrees on {name} mod {label} at {len}"))?;
            let [ours, theirs] = timing::least_times(rivals);
            cells.push(Cell { operation: name, modulus, band, len, ratio: theirs / ours });
        }
    }
    Ok(cells)
}

fn geometric_mean<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> f64 {
    let logs: Vec<_> = cells.into_iter().map(|cell| cell.ratio.ln()).collect();
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}

/// Prints each cell as its length and FLINT's time over ours, and then the worst.
pub fn run(selection: &Selection, map: Option<&Path>) -> Result<(), Box<dyn Error>> {
    let names: Vec<_> = Operation::<u32>::all().iter().map(|operation| operation.name).collect();
    if let Some(unknown) = selection.operations.iter().find(|op| !names.contains(&op.as_str())) {
        return Err(format!("the sweep has no {unknown}; it has {}", names.join(", ")).into());
    }
    let mut cells = Vec::new();
    for (index, name) in names.iter().enumerate() {
        if !selection.operations.is_empty() && !selection.operations.iter().any(|op| op == name) {
            continue;
        }
        for (modulus, &(label, value)) in MODULI.iter().enumerate() {
            if selection.modulus.is_some_and(|wanted| wanted != value) {
                continue;
            }
            let row = if value >> 32 == 0 { row::<u32> } else { row::<u64> };
            let row = row(index, modulus, selection)?;
            if !row.is_empty() {
                let shown = row.iter().map(|cell| format!("{:>8}:{:<6.2}", cell.len, cell.ratio));
                println!("{name:<16}{label:>12}{}", shown.collect::<String>());
            }
            cells.extend(row);
        }
    }
    if let Some(path) = map {
        std::fs::write(path, map::svg(&cells)?)?;
    }
    cells.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
    let behind = cells.partition_point(|cell| cell.ratio < 0.95);
    println!(
        "\n{} cells, with a geometric mean of {:.2}; {behind} are behind by more than 5%. The worst:",
        cells.len(),
        geometric_mean(&cells)
    );
    for Cell { operation, modulus, len, ratio, .. } in cells.iter().take(behind.max(3)) {
        println!("{ratio:.2} {operation} mod {} at {len}", MODULI[*modulus].0);
    }
    Ok(())
}
