//! The plot of time per term against length.

use std::fmt::Write;

const COLOURS: [&str; 3] = ["#1f77b4", "#2ca02c", "#d62728"];
const LEFT: f64 = 60.0;
const TOP: f64 = 40.0;
const WIDTH: f64 = 560.0;
const HEIGHT: f64 = 320.0;

/// Nanoseconds per term at each length, for us and for FLINT.
pub struct Curve {
    pub op: &'static str,
    /// Each starts and ends at a power of two.
    pub octaves: Vec<Vec<(usize, [f64; 2])>>,
}

impl Curve {
    /// The most that our cost per n·log n rises above its value at the power of two below, in
    /// percent.
    pub fn worst_rise(&self) -> (usize, f64) {
        let cost = |&(n, [ours, _]): &(usize, [f64; 2])| ours / (n as f64).log2();
        let rises = self.octaves.iter().flat_map(|points| {
            points.iter().map(|point| (point.0, (cost(point) / cost(&points[0]) - 1.0) * 100.0))
        });
        rises.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }
}

/// Both axes are logarithmic: 2^10 to 2^20 terms, and 4 to 256 ns.
pub fn svg(curves: &[Curve]) -> Result<String, std::fmt::Error> {
    let x = |n: usize| LEFT + ((n as f64).log2() - 10.0) / 10.0 * WIDTH;
    let y = |ns: f64| TOP + HEIGHT - (ns.log2() - 2.0) / 6.0 * HEIGHT;
    let (right, bottom, mut out) = (LEFT + WIDTH, TOP + HEIGHT, String::new());
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 740 410" font-family="sans-serif" font-size="12">"#
    )?;
    writeln!(out, r#"<rect width="740" height="410" fill="white"/>"#)?;
    writeln!(
        out,
        r#"<text x="{LEFT}" y="24" font-size="14">Nanoseconds per term, mod 998244353, on one thread (lower is better)</text>"#
    )?;
    for bits in 10..=20 {
        let x = x(1 << bits);
        writeln!(
            out,
            r##"<path d="M{x} {TOP}V{bottom}" stroke="#ddd"/><text x="{x}" y="378" text-anchor="middle">2^{bits}</text>"##
        )?;
    }
    for ns in (2..=8).map(|bits| f64::from(1 << bits)) {
        let y = y(ns);
        writeln!(
            out,
            r##"<path d="M{LEFT} {y:.1}H{right}" stroke="#ddd"/><text x="54" y="{y:.1}" dy="4" text-anchor="end">{ns}</text>"##
        )?;
    }
    writeln!(out, r#"<text x="340" y="400" text-anchor="middle">terms</text>"#)?;
    for (row, (Curve { op, octaves }, colour)) in curves.iter().zip(COLOURS).enumerate() {
        let mut points = octaves.concat();
        points.dedup_by_key(|point| point.0);
        for (who, (name, dashes)) in
            [("fpseries", "none"), ("FLINT", "4 3")].into_iter().enumerate()
        {
            let path: Vec<_> =
                points.iter().map(|&(n, ns)| format!("{:.1},{:.1}", x(n), y(ns[who]))).collect();
            let (path, key) = (path.join(" "), TOP + 20.0 * (7 - row - 4 * who) as f64);
            writeln!(
                out,
                r#"<g fill="none" stroke="{colour}" stroke-width="1.6" stroke-dasharray="{dashes}">"#
            )?;
            writeln!(out, r#"<polyline points="{path}"/><path d="M628 {key}h20"/></g>"#)?;
            writeln!(out, r#"<text x="652" y="{key}" dy="4">{name} {op}</text>"#)?;
        }
    }
    Ok(out + "</svg>\n")
}
