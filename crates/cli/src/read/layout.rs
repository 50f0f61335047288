//! What the rows of a file amount to: a list, indices and values, or something ambiguous.

use fpseries_expr::limits::MAX_TERMS;
use fpseries_expr::{Coefficients, Rational};

use super::number::{THOUSANDS, has_decimal_comma, is_grouped};
use super::{InputFormat, refusal};
use crate::failure::{Failure, Result};

/// So much of the end of a row is enough to tell whether its last cell is one grouped number.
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
}

pub(super) struct Layout<'a> {
    format: InputFormat,
    pub values: Coefficients,
    /// The last line above the data.
    pub heading: Option<&'a str>,
    rows: usize,
    first: Row<'a>,
    /// Rows of more than one number, and those of them whose first follows that of the row before.
    wide_rows: usize,
    counting_rows: usize,
    last_index: Option<Rational>,
    /// The first row that is not the next index and a value.
    irregular: Option<Row<'a>>,
    /// The first place of each doubt, and what would settle some of them.
    doubts: [Option<(usize, &'a str)>; 7],
    pub commas_separate: bool,
    spaces_separate: bool,
    points: usize,
}

impl<'a> Layout<'a> {
    pub(super) fn new(format: InputFormat) -> Self {
        let (is_told, (values, first, last_index, irregular, doubts)) =
            (format != InputFormat::Auto, Default::default());
        let (commas_separate, spaces_separate) = (is_told, is_told);
        Self {
            format,
            values,
            heading: None,
            rows: 0,
            first,
            wide_rows: 0,
            counting_rows: 0,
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
        if self.format == InputFormat::Bfile
            && (row.len != 2
                || !index.is_int()
                || self.last_index.as_ref().is_some_and(|last| *last >= index))
        {
            return Err(refusal(
                row.line,
                row.text.trim(),
                "is not an index, higher than the last, and a value",
            ));
        }
        if row.len != 2 || !index.is_int() || (self.rows > 1 && !follows) {
            self.irregular.get_or_insert(*row);
        }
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

    pub(super) fn finish(self) -> Result<Coefficients> {
        if self.is_empty() {
            return Err(Failure::malformed(
                "there are no coefficients: it is empty, or has no numbers below its title",
            ));
        }
        if self.rows == 1 && self.first.indent > 0 {
            return Err(misaligned(&self.first));
        }
        let is_auto = self.format == InputFormat::Auto;
        let is_indexed = self.format == InputFormat::Bfile
            || (is_auto && self.rows > 1 && self.irregular.is_none());
        if is_auto {
            self.check_doubts(is_indexed)?;
        }
        match self.irregular {
            _ if is_indexed => self.indexed(),
            Some(row) if is_auto && self.is_table() => Err(refusal(
                row.line,
                row.text.trim(),
                "is ambiguous: this looks like a table, but not of an index that counts up and then a value; if every number is a term, add --input-format list",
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
        }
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
        is_reversed || (rows > 1 && len <= 2 * rows && [',', ';', '\t'].into_iter().any(is_headed))
    }

    fn is_nearly_indexed(&self, irregular: &Row) -> bool {
        let is_empty_cell = irregular.len == 1 && irregular.is_padded && !self.first.is_padded;
        let is_mostly_counting = 2 * self.counting_rows + usize::from(self.rows > 3) >= self.rows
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

    fn indexed(self) -> Result<Coefficients> {
        let mut terms = Coefficients::default();
        for row in 0..self.rows {
            let index = self.values.get(2 * row);
            let Some(index) =
                usize::try_from(index.numerator()).ok().filter(|&index| index < MAX_TERMS)
            else {
                let cause = format!(
                    "is an index that is negative or past the limit of {MAX_TERMS} terms; if it is a term, add --input-format list"
                );
                return Err(refusal(self.first.line + row, &index.to_string(), &cause));
            };
            (terms.len()..index).for_each(|_| terms.push_integer(0));
            terms.push(self.values.get(2 * row + 1));
        }
        Ok(terms)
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
