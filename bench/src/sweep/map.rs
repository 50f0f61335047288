//! The sweep as a heat map: a row for each operation, and a block of lengths for each modulus.

use std::fmt::Write;

use super::{BANDS, Cell, MODULI, geometric_mean};

const LEFT: usize = 110;
const TOP: usize = 76;
const WIDTH: usize = 9;
const HEIGHT: usize = 13;
const BLOCK: usize = WIDTH * BANDS.len();

/// The least ratio of each class, and its colour.
const CLASSES: [(f64, &str); 7] = [
    (0.0, "#b2182b"),
    (0.7, "#ef8a62"),
    (0.95, "#deebf7"),
    (1.5, "#9ecae1"),
    (2.5, "#4292c6"),
    (5.0, "#2171b5"),
    (10.0, "#08306b"),
];

pub(super) fn svg(cells: &[Cell]) -> Result<String, std::fmt::Error> {
    let rows: Vec<_> = cells.chunk_by(|a, b| a.operation == b.operation).collect();
    let (right, bottom) = (LEFT + BLOCK * MODULI.len(), TOP + HEIGHT * rows.len());
    let mut out = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} {}" font-family="sans-serif" font-size="11">"#,
        right + 44,
        bottom + 10
    );
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    writeln!(
        out,
        r#"<text x="{LEFT}" y="20" font-size="14">FLINT's time over ours. Under each modulus, lengths rise from 4 to 10^6. Geometric mean: {:.2}</text>"#,
        geometric_mean(cells)
    )?;
    for (i, (least, colour)) in CLASSES.iter().enumerate() {
        let x = LEFT + i * BLOCK;
        writeln!(
            out,
            r#"<path d="M{x} 32h12v12h-12" fill="{colour}"/><text x="{}" y="42">from {least}</text>"#,
            x + 15
        )?;
    }
    for (i, (label, _)) in MODULI.iter().enumerate() {
        writeln!(out, r#"<text x="{}" y="{}">{label}</text>"#, LEFT + i * BLOCK, TOP - 6)?;
    }
    for (row, y) in rows.into_iter().zip((TOP..).step_by(HEIGHT)) {
        let (baseline, name, mean) = (y + HEIGHT - 3, row[0].operation, geometric_mean(row));
        writeln!(out, r#"<text x="{}" y="{baseline}" text-anchor="end">{name}</text>"#, LEFT - 6)?;
        writeln!(out, r#"<text x="{right}" y="{baseline}">{mean:.1}</text>"#)?;
        for (class, (_, colour)) in CLASSES.iter().enumerate() {
            let class_of = |cell: &Cell| CLASSES.iter().rposition(|class| cell.ratio >= class.0);
            let mut path = String::new();
            for cell in row.iter().filter(|cell| class_of(cell) == Some(class)) {
                let x = LEFT + cell.modulus * BLOCK + cell.band * WIDTH;
                write!(path, "M{x} {y}h{0}v{1}h-{0}", WIDTH - 1, HEIGHT - 1)?;
            }
            if !path.is_empty() {
                writeln!(out, r#"<path d="{path}" fill="{colour}"/>"#)?;
            }
        }
    }
    Ok(out + "</svg>\n")
}
