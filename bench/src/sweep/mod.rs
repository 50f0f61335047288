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

use fpseries::{UBig, Word};

use crate::timing::{self, Contender};
use crate::wide;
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

/// The bits of the primes past one word.
const WIDE_BITS: [u64; 4] = [127, 255, 521, 2048];

/// The characteristic and the degree of each extension field.
const FIELDS: [(u64, usize); 4] = [(2, 8), (2, 64), (3, 5), (2_013_265_921, 4)];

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
    /// Indices into [`MODULI`], [`WIDE_BITS`] or [`FIELDS`], and into [`BANDS`].
    modulus: usize,
    band: usize,
    len: usize,
    /// FLINT's time over ours.
    ratio: f64,
}

/// Which cells to run. A modulus past one word is named by its bits, and a field as `2^8`.
pub struct Selection<'a> {
    pub seed: u64,
    /// All, if there are none.
    pub operations: &'a [String],
    pub modulus: Option<&'a str>,
    /// Bands that end past this are left out.
    pub longest: usize,
}

impl Selection<'_> {
    fn has_operation(&self, name: &str) -> bool {
        self.operations.is_empty() || self.operations.iter().any(|op| op == name)
    }

    fn has_modulus(&self, modulus: impl ToString) -> bool {
        self.modulus.is_none_or(|wanted| wanted == modulus.to_string())
    }
}

/// The least time of any other contender, over that of the first.
fn ratio(contenders: &mut [Contender]) -> f64 {
    let times = timing::least_times(contenders);
    times[1..].iter().copied().fold(f64::INFINITY, f64::min) / times[0]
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
        if let Some(mut rivals) = (operation.rivals)(&mut draw, len) {
            timing::check(&rivals)
                .map_err(|_| format!("FLINT disagrees on {name} mod {label} at {len}"))?;
            cells.push(Cell { operation: name, modulus, band, len, ratio: ratio(&mut rivals) });
        }
    }
    Ok(cells)
}

/// The cells of one operation over a long prime or an extension. The larger the field, the sooner its bands end.
fn wide_row<M: wide::Kind>(
    operation: &wide::Operation<M>,
    modulus: usize,
    ring: M,
    selection: &Selection,
) -> Result<Vec<Cell>, Box<dyn Error>> {
    let (name, mut cells) = (operation.name, Vec::new());
    let is_large = ring.description().order > UBig::ONE << 1024;
    let longest = if is_large { operation.longest / 3 } else { operation.longest };
    for (band, ends) in BANDS.windows(2).enumerate() {
        if ends[1] > longest.min(selection.longest) {
            break;
        }
        let mut draw = wide::Draw::new(ring, (selection.seed, name, band));
        let len = draw.length(ends[0]..ends[1]);
        if !operation.suits(ring, len) {
            continue;
        }
        let mut contenders = operation.contenders(&mut draw, len, false);
        if contenders.len() == 1 {
            continue;
        }
        timing::check(&contenders)
            .map_err(|peer| format!("{peer} disagrees on {name} for {ring:?} at {len}"))?;
        cells.push(Cell { operation: name, modulus, band, len, ratio: ratio(&mut contenders) });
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
    for (index, _) in names.iter().enumerate().filter(|(_, name)| selection.has_operation(name)) {
        for (modulus, &(label, value)) in MODULI.iter().enumerate() {
            if selection.has_modulus(value) {
                let row = if value >> 32 == 0 { row::<u32> } else { row::<u64> };
                cells.extend(printed(row(index, modulus, selection)?, label));
            }
        }
    }
    if let Some(path) = map {
        std::fs::write(path, map::svg(&cells)?)?;
    }
    summarise(cells, &MODULI.map(|(label, _)| label));

    let primes = WIDE_BITS.map(|bits| {
        (format!("{bits} bits"), selection.has_modulus(bits).then(|| wide::prime(bits)))
    });
    run_wide(selection, &primes)?;
    let fields = FIELDS.map(|(p, k)| {
        let label = format!("{p}^{k}");
        let field = selection.has_modulus(&label).then(|| wide::field(p, k));
        (label, field)
    });
    run_wide(selection, &fields)
}

/// For each label, the ring if it is selected.
fn run_wide<M: wide::Kind>(
    selection: &Selection,
    rings: &[(String, Option<M>)],
) -> Result<(), Box<dyn Error>> {
    let mut cells = Vec::new();
    for operation in wide::operations().iter().filter(|op| selection.has_operation(op.name)) {
        for (modulus, (label, ring)) in rings.iter().enumerate() {
            if let Some(ring) = *ring {
                cells.extend(printed(wide_row(operation, modulus, ring, selection)?, label));
            }
        }
    }
    summarise(cells, &rings.iter().map(|(label, _)| label.as_str()).collect::<Vec<_>>());
    Ok(())
}

fn printed(row: Vec<Cell>, label: &str) -> Vec<Cell> {
    if let Some(Cell { operation, .. }) = row.first() {
        let shown = row.iter().map(|cell| format!("{:>8}:{:<6.2}", cell.len, cell.ratio));
        println!("{operation:<16}{label:>12}{}", shown.collect::<String>());
    }
    row
}

fn summarise(mut cells: Vec<Cell>, labels: &[&str]) {
    if cells.is_empty() {
        return;
    }
    cells.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
    let behind = cells.partition_point(|cell| cell.ratio < 0.95);
    println!(
        "\n{} cells, with a geometric mean of {:.2}; {behind} are behind by more than 5%. The worst:",
        cells.len(),
        geometric_mean(&cells)
    );
    for Cell { operation, modulus, len, ratio, .. } in cells.iter().take(behind.max(3)) {
        println!("{ratio:.2} {operation} mod {} at {len}", labels[*modulus]);
    }
    println!();
}
