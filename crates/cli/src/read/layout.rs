//! What the rows of a file amount to: a list, indices and values, or something ambiguous.

use fpseries_expr::limits::MAX_TERMS;
use fpseries_expr::{Coefficients, Rational};

use super::errors::{ERROR_CELL, SKIPPED};
use super::number::{THOUSANDS, has_decimal_comma, is_grouped};
use super::reading::{InputFormat, Reading, refusal, remark};
use crate::failure::{Failure, Result};

/// The end of a row that tells whether its last cell is one grouped number.
const CELL_BYTES: usize = 4096;

/// A line, or what one pair of brackets holds.
#[derive(Clone, Copy, Default)]
pub(super) struct Row<'a> {
    pub line: usize,
    pub start: usize,
    pub text: &'a str,
    /// Numbers in it, empty cells before the first, and brackets around it.
    pub len: usize,
    pub indent: usize,
    pub depth: usize,
    /// Whether a separator follows its last number.
    pub is_padded: bool,
}

/// A sign that the numbers may not be what they seem. The rest of the file may settle it.
#[derive(Clone, Copy)]
pub(super) enum Doubt {
    /// `1,234`, or `3,0`.
    ThousandsComma,
    DecimalComma,
    /// `1,024`.
    PaddedGroup,
    /// `1 234` alone on its line.
    SpacedRow,
    /// `1.000`.
    Point,
    /// Digits in groups, which nothing else explains.
    Grouped,
    /// Two tabs together.
    EmptyCell,
    /// `#####` alone on its line, which in a single column is a term too wide for it.
    Hashes,
    /// A line that is more likely a comment than such a cell.
    Skipped,
}

/// What is known of the columns before they are scanned.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Unknown,
    Column,
    Indexed,
}

pub(super) struct Layout<'a> {
    format: InputFormat,
    pub shape: Shape,
    warnings: Vec<String>,
    pub values: Coefficients,
    /// The last line above the data.
    pub heading: Option<&'a str>,
    rows: usize,
    first: Row<'a>,
    /// Rows of more than one number, and those of them whose first follows that of the row before.
    wide_rows: usize,
    counting_rows: usize,
    /// Rows of two whose first is one less than that of the row before.
    falling_rows: usize,
    /// Whether the second row's index is below the first's.
    is_falling: bool,
    last_index: Option<Rational>,
    /// The first row that is not the next index and a value.
    irregular: Option<Row<'a>>,
    /// The first place of each doubt, and what would settle some of them.
    doubts: [Option<(usize, &'a str)>; 9],
    pub commas_separate: bool,
    spaces_separate: bool,
    points: usize,
}

impl<'a> Layout<'a> {
    pub(super) fn new(format: InputFormat, shape: Shape) -> Self {
        let is_told = format != InputFormat::Auto;
        let (values, first, last_index, irregular, doubts) = Default::default();
        let (commas_separate, spaces_separate) = (is_told, is_told);
        Self {
            format,
            shape,
            warnings: Vec::new(),
            values,
            heading: None,
            rows: 0,
            first,
            wide_rows: 0,
            counting_rows: 0,
            falling_rows: 0,
            is_falling: false,
            last_index,
            irregular,
            doubts,
            commas_separate,
            spaces_separate,
            points: 0,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub(super) fn doubt(&mut self, doubt: Doubt, line: usize, token: &'a str) {
        self.doubts[doubt as usize].get_or_insert((line, token));
    }

    pub(super) fn warn(&mut self, line: usize, token: &str, reading: &str) {
        self.warnings.push(remark(line, token, reading));
    }

    /// Looks at digits that commas join with no space.
    pub(super) fn examine_commas(&mut self, line: usize, run: &'a str) {
        if is_grouped(run, &[',']) {
            // No term is written with a leading zero.
            self.doubt(
                if run.contains(",0") { Doubt::PaddedGroup } else { Doubt::ThousandsComma },
                line,
                run,
            );
        } else if has_decimal_comma(run) {
            self.doubt(Doubt::DecimalComma, line, run);
        } else {
            self.commas_separate |= run.contains(',');
        }
    }

    pub(super) fn examine_point(&mut self, line: usize, token: &'a str) {
        self.points += usize::from(token.contains('.'));
        if is_grouped(token, &['.']) {
            self.doubt(Doubt::Point, line, token);
        }
    }

    #[inline(always)]
    pub(super) fn add_row(&mut self, row: &Row<'a>) -> Result<()> {
        if self.rows == 0 {
            self.first = *row;
        }
        self.rows += 1;
        if row.indent != self.first.indent || row.depth != self.first.depth {
            return Err(misaligned(
                if row.indent < self.first.indent || row.depth < self.first.depth {
                    &self.first
                } else {
                    row
                },
            ));
        }
        if row.len > 1 || self.last_index.is_some() || self.irregular.is_none() {
            self.examine_row(row)?;
        }
        Ok(())
    }

    /// Whether a row of one bare number would now change only the count of rows.
    pub(super) fn is_plain_column(&self) -> bool {
        let is_bare = self.first.indent == 0 && self.first.depth == 0;
        is_bare && self.last_index.is_none() && self.irregular.is_some()
    }

    pub(super) fn add_plain_rows(&mut self, count: usize) {
        self.rows += count;
    }

    fn examine_row(&mut self, row: &Row<'a>) -> Result<()> {
        let index = self.values.get(self.values.len() - row.len);
        let follows = self.last_index.as_ref().is_some_and(|last| last + Rational::ONE == index);
        let falls = row.len == 2
            && self.last_index.as_ref().is_some_and(|last| last - Rational::ONE == index);
        if self.rows == 2 {
            self.is_falling = self.last_index.as_ref().is_some_and(|last| *last > index);
        }
        let is_out_of_order =
            |last: &Rational| if self.is_falling { *last <= index } else { *last >= index };
        if self.format == InputFormat::Bfile
            && (row.len != 2
                || !index.is_int()
                || self.last_index.as_ref().is_some_and(is_out_of_order))
        {
            let direction = if self.is_falling { "lower" } else { "higher" };
            let cause = format!("is not an index, {direction} than the last, and a value");
            return Err(refusal(row.line, row.text.trim(), &cause));
        }
        let is_next = if self.is_falling { falls } else { follows };
        if row.len != 2
            || !index.is_int()
            || (self.rows > 1 && !is_next)
            || self.shape == Shape::Column
        {
            self.irregular.get_or_insert(*row);
        }
        self.falling_rows += usize::from(falls);
        self.wide_rows += usize::from(row.len > 1);
        self.counting_rows += usize::from(follows && (row.len > 1 || self.last_index.is_some()));
        self.last_index = (row.len > 1 || follows).then_some(index);
        if row.len > 1 && !self.spaces_separate {
            // In a row of cells, the grouped number may be only the last one.
            let end = row.text.get(row.text.len().saturating_sub(CELL_BYTES)..).unwrap_or(row.text);
            let cell = end.rsplit([',', ';', '\t']).next().unwrap_or_default().trim();
            self.spaces_separate = cell.contains(' ') && !is_grouped(cell, &[' ']);
            if is_grouped(cell, &[' ']) {
                self.doubt(Doubt::SpacedRow, row.line, cell);
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Reading> {
        if self.wide_rows == 0 {
            if let Some((line, hashes)) = self.doubts[Doubt::Hashes as usize] {
                return Err(refusal(line, hashes, ERROR_CELL));
            }
            if let Some((line, word)) = self.doubts[Doubt::Skipped as usize] {
                self.warn(line, word, SKIPPED);
            }
        }
        if self.is_empty() {
            return Err(Failure::malformed(
                "there are no coefficients: it is empty, or has no numbers below its title",
            ));
        }
        if self.rows == 1 && self.first.indent > 0 {
            return Err(misaligned(&self.first));
        }
        let is_auto = self.format == InputFormat::Auto;
        let is_regular = self.irregular.is_none();
        // Too many lists start like this for one step down to make an index.
        let is_falling_pair = self.is_falling && self.rows == 2 && !self.is_table();
        let is_indexed = self.format == InputFormat::Bfile
            || (is_auto
                && is_regular
                && (self.rows > 1 && !is_falling_pair || self.shape == Shape::Indexed));
        if is_auto && is_regular && is_falling_pair {
            let reading = "and the next row are read as four terms; if each is an index and a value, add --input-format bfile";
            self.warn(self.first.line, self.first.text.trim(), reading);
        }
        if is_auto {
            self.check_doubts(is_indexed)?;
        }
        let terms = match self.irregular {
            _ if is_indexed => self.indexed(),
            Some(row) if is_auto && self.is_table() => Err(refusal(
                row.line,
                row.text.trim(),
                "is ambiguous: this looks like a table, but not of an index that counts by ones and a value; if every number is a term, add --input-format list",
            )),
            Some(row)
                if is_auto
                    && self.rows > 1
                    && (self.first.depth > 0 && self.wide_rows > 0
                        || self.is_nearly_indexed(&row)) =>
            {
                Err(refusal(
                    row.line,
                    row.text.trim(),
                    "is ambiguous: other rows look like an index and a value, but here one is missing, extra or out of order; say which with --input-format bfile or list",
                ))
            }
            _ => Ok(self.values),
        };
        Ok(Reading { terms: terms?, warnings: self.warnings })
    }

    /// Whether there are two columns: by their header, or because the second counts up.
    fn is_table(&self) -> bool {
        let (rows, len) = (self.rows, self.values.len());
        let cells = |text: &str, separator| {
            text.split(separator).filter(|cell| !cell.trim().is_empty()).count()
        };
        let is_headed = |separator| {
            self.first.text.contains(separator)
                && self.heading.is_some_and(|heading| cells(heading, separator) == 2)
        };
        let counts_up = |row: usize| {
            self.values.get(2 * row - 1) + Rational::ONE == self.values.get(2 * row + 1)
        };
        let is_reversed =
            rows > 2 && self.wide_rows == rows && len == 2 * rows && (1..rows).all(counts_up);
        let is_split = self.shape == Shape::Indexed || (self.shape == Shape::Column && len > rows);
        is_split
            || is_reversed
            || (rows > 1 && len <= 2 * rows && [',', ';', '\t'].into_iter().any(is_headed))
    }

    fn is_nearly_indexed(&self, irregular: &Row) -> bool {
        let is_empty_cell = irregular.len == 1 && irregular.is_padded && !self.first.is_padded;
        let falling_rows = if self.falling_rows > 2 { self.falling_rows } else { 0 };
        let is_mostly_counting =
            2 * self.counting_rows.max(falling_rows) + usize::from(self.rows > 3) >= self.rows
                && 2 * self.wide_rows >= self.rows;
        is_mostly_counting && (self.rows > 2 || is_empty_cell)
    }

    fn check_doubts(&self, is_indexed: bool) -> Result<()> {
        let numbers_in = |run: &str| run.split(',').count();
        let is_whole_file = |run: &str| numbers_in(run) == self.values.len();
        let commas_part_cells = is_indexed && self.first.text.contains(',');
        let commas_in_doubt = !(self.commas_separate || commas_part_cells || self.is_table());
        let as_list = "; if these are separate terms, add --input-format list";
        for (doubt, place) in [
            Doubt::ThousandsComma,
            Doubt::DecimalComma,
            Doubt::PaddedGroup,
            Doubt::SpacedRow,
            Doubt::Point,
            Doubt::Grouped,
            Doubt::EmptyCell,
        ]
        .into_iter()
        .zip(self.doubts)
        {
            let Some((line, token)) = place else { continue };
            let cause = match doubt {
                Doubt::ThousandsComma
                    if commas_in_doubt && !(self.first.depth > 0 && is_whole_file(token)) =>
                {
                    THOUSANDS
                }
                Doubt::DecimalComma
                    if commas_in_doubt && self.first.depth == 0 && !is_whole_file(token) =>
                {
                    "is ambiguous: it may have a decimal comma"
                }
                Doubt::SpacedRow if !self.spaces_separate && !is_indexed && self.rows > 1 => {
                    THOUSANDS
                }
                Doubt::Point
                    if self.points < if is_indexed { self.rows } else { self.values.len() } =>
                {
                    return Err(refusal(line, token, THOUSANDS));
                }
                Doubt::PaddedGroup => THOUSANDS,
                Doubt::Grouped if !is_indexed => THOUSANDS,
                Doubt::EmptyCell if !is_indexed => "follows an empty cell, between two tabs",
                _ => continue,
            };
            return Err(refusal(line, token, &format!("{cause}{as_list}")));
        }
        Ok(())
    }

    fn indexed(&self) -> Result<Coefficients> {
        let (mut terms, mut pole) = (Coefficients::default(), 0);
        for step in 0..self.rows {
            let row = if self.is_falling { self.rows - 1 - step } else { step };
            let index = self.values.get(2 * row);
            let degree = i32::try_from(index.numerator()).ok().map(i64::from);
            if step == 0 {
                pole = degree.map_or(0, |degree| degree.min(0).unsigned_abs() as usize);
            }
            let Some(position) = degree
                .map(|degree| (degree + pole as i64) as usize)
                .filter(|&position| position.max(pole) < MAX_TERMS)
            else {
                let cause = format!(
                    "is an index past the limit of {MAX_TERMS} terms; if it is a term, add --input-format list"
                );
                return Err(refusal(self.first.line + row, &index.to_string(), &cause));
            };
            (terms.len()..position).for_each(|_| terms.push_integer(0));
            terms.push(self.values.get(2 * row + 1));
        }
        Ok(terms.with_pole(pole))
    }
}

fn misaligned(row: &Row) -> Failure {
    let cause = if row.indent > 0 {
        "starts with an empty cell: write 0 for a term that is zero"
    } else {
        "is ambiguous: brackets may only wrap all the numbers, and a negative one needs a minus sign"
    };
    refusal(row.line, row.text.trim(), cause)
}
