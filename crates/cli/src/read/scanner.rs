//! From text to rows of numbers.

use super::errors::{ERROR_CELL, Hash, Neighbours, SKIPPED, classify, error_code, is_heading};
use super::layout::{Doubt, Layout, Row, Shape};
use super::number::{self, THOUSANDS, has_decimal_comma, is_grouped, plain};
use super::reading::{InputFormat, Reading, refusal};
use super::tokens::{LINE_ENDS, bare, ends_token, is_separator};
use crate::digits;
use crate::failure::Result;
use crate::format::BFILE_MARK;

const FIXED_SPACES: [char; 4] = ['\u{a0}', '\u{202f}', '\u{2009}', '\u{2007}'];

/// The start of a line that tells whether it is a heading.
const HEADING_BYTES: usize = 4096;

/// No column that is too narrow for its number is this wide.
const RULE_HASHES: usize = 20;

pub(super) fn scan(text: &str, format: InputFormat, shape: Shape) -> Result<Reading> {
    let is_marked = format == InputFormat::Auto && text.starts_with(BFILE_MARK);
    let layout = Layout::new(if is_marked { InputFormat::Bfile } else { format }, shape);
    let mut scanner = Scanner {
        text,
        at: 0,
        line: 1,
        row: Row::default(),
        layout,
        brackets: Vec::new(),
        quote: None,
        separators: 0,
        tabs: 0,
    };
    scanner.skip_heading();
    while scanner.at < text.len() {
        scanner.plain_numbers()?;
        if let Some(c) = text[scanner.at..].chars().next() {
            scanner.step(c)?;
        }
    }
    if let Some(&(bracket, line)) = scanner.brackets.last() {
        return Err(refusal(
            line,
            &bracket.to_string(),
            "is never closed: the file may be cut short",
        ));
    }
    scanner.end_row()?;
    scanner.layout.finish()
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    line: usize,
    row: Row<'a>,
    layout: Layout<'a>,
    /// The open brackets, with their lines.
    brackets: Vec<(char, usize)>,
    /// Where the open quotation starts.
    quote: Option<usize>,
    /// Commas or semicolons, and tabs, since the last number of the row.
    separators: usize,
    tabs: usize,
}

impl<'a> Scanner<'a> {
    fn rest_of_line(&self) -> &'a str {
        let rest = &self.text[self.at..];
        &rest[..rest.find(LINE_ENDS).unwrap_or(rest.len())]
    }

    fn skip_heading(&mut self) {
        let rest = &self.text[self.at..];
        let start =
            rest.get(..HEADING_BYTES).unwrap_or(rest).split(LINE_ENDS).next().unwrap_or(rest);
        if self.layout.shape == Shape::Unknown && is_heading(start, self.layout.heading.is_none()) {
            if start.split(ends_token).next().is_some_and(|first| number::parse(first).is_ok()) {
                let reading = "starts with a number, but is skipped as a title: put a # before a title or a note";
                self.layout.warn(self.line, start, reading);
            }
            self.layout.heading = Some(start);
            self.at += self.rest_of_line().len();
        }
        self.row = Row { line: self.line, start: self.at, ..Row::default() };
    }

    /// The fast path: small integers, each followed by one space or new line, or by a comma once
    /// commas are known to separate.
    fn plain_numbers(&mut self) -> Result<()> {
        let (bytes, mut failure) = (self.text.as_bytes(), None);
        while failure.is_none() {
            let start = self.at;
            self.same_again();
            digits::parse_run(bytes, self.at, |is_negative, value, next| {
                let is_followed = matches!(next, b' ' | b'\n' | b'\r')
                    || (next == b',' && self.layout.commas_separate);
                let Some(magnitude) = i64::try_from(value).ok().filter(|_| is_followed) else {
                    return false;
                };
                let end = self.at
                    + usize::from(is_negative)
                    + 1
                    + value.checked_ilog10().unwrap_or(0) as usize;
                failure = self
                    .plain_number(if is_negative { -magnitude } else { magnitude }, end, next)
                    .err();
                // A line may end in two bytes.
                failure.is_none() && self.at == end + 1 && self.repeated_separator() != Some(next)
            });
            if self.at == start {
                break;
            }
        }
        failure.map_or(Ok(()), Err)
    }

    /// The separator that, after one more plain number, would leave all as it is now.
    #[inline(always)]
    fn repeated_separator(&self) -> Option<u8> {
        match (self.row.len, self.separators + self.tabs, self.brackets.len()) {
            (1.., 0, _) => Some(b' '),
            (0, 0, 0) if self.layout.is_plain_column() => Some(b'\n'),
            _ => None,
        }
    }

    /// Takes the numbers that only lengthen a row or a column, which need no other bookkeeping.
    fn same_again(&mut self) {
        let Some(separator) = self.repeated_separator() else { return };
        let (values, before) = (&mut self.layout.values, self.at);
        let known = values.len();
        self.at = digits::parse_run(self.text.as_bytes(), before, |is_negative, value, next| {
            let magnitude = i64::try_from(value).ok().filter(|_| next == separator);
            magnitude
                .map(|value| values.push_integer(if is_negative { -value } else { value }))
                .is_some()
        });
        let count = values.len() - known;
        if separator == b' ' {
            self.row.len += count;
        } else if count > 0 {
            self.layout.add_plain_rows(count);
            self.line += count;
            (self.row.line, self.row.start) = (self.line, self.at);
        }
    }

    #[inline(always)]
    fn plain_number(&mut self, value: i64, end: usize, next: u8) -> Result<()> {
        self.before_number(&self.text[self.at..end])?;
        self.layout.values.push_integer(value);
        self.at = end;
        match next {
            b' ' => self.at += 1,
            b',' => (self.at, self.separators) = (end + 1, 1),
            _ => self.end_line(next.into())?,
        }
        Ok(())
    }

    #[inline(always)]
    fn before_number(&mut self, token: &'a str) -> Result<()> {
        if self.row.len == 0 {
            (self.row.indent, self.row.depth) = (self.separators, self.brackets.len());
        } else if self.separators > 1 {
            return Err(refusal(
                self.line,
                token,
                "follows an empty cell: write 0 for a term that is zero",
            ));
        } else if self.tabs > 1 && self.separators == 0 {
            self.layout.doubt(Doubt::EmptyCell, self.line, token);
        }
        (self.row.len, self.separators, self.tabs) = (self.row.len + 1, 0, 0);
        Ok(())
    }

    #[inline(always)]
    fn end_row(&mut self) -> Result<()> {
        if self.row.len > 0 {
            self.row.text = &self.text[self.row.start..self.at];
            self.row.is_padded = self.separators + self.tabs > 0;
            self.layout.add_row(&self.row)?;
        }
        (self.row, self.separators, self.tabs) =
            (Row { line: self.line, start: self.at, ..Row::default() }, 0, 0);
        Ok(())
    }

    #[inline(always)]
    fn end_line(&mut self, c: char) -> Result<()> {
        // Within brackets a line end is only a space.
        if self.brackets.is_empty() {
            self.end_row()?;
        }
        self.at += c.len_utf8()
            + usize::from(c == '\r' && self.text.as_bytes().get(self.at + 1) == Some(&b'\n'));
        (self.line, self.quote) = (self.line + 1, None);
        if self.brackets.is_empty() {
            (self.row.line, self.row.start) = (self.line, self.at);
            if self.layout.is_empty() {
                self.skip_heading();
            }
        }
        Ok(())
    }

    fn step(&mut self, c: char) -> Result<()> {
        let (rest, line) = (&self.text[self.at..], self.line);
        match plain(c) {
            _ if LINE_ENDS.contains(&c) => return self.end_line(c),
            '#' => return self.hash(),
            ',' | ';' => self.separators += 1,
            '\t' => self.tabs += 1,
            '"' => self.quotation_mark(c)?,
            '=' if rest.starts_with("=\"") => {}
            open @ ('[' | '{' | '(') => {
                if self.row.len > 0 {
                    return Err(refusal(
                        line,
                        self.rest_of_line(),
                        "has a bracket among the numbers: brackets may only wrap them all",
                    ));
                }
                self.separators = 0;
                self.brackets.push((open, line));
            }
            close @ (']' | '}' | ')') => {
                if !self.brackets.pop().is_some_and(|(open, _)| {
                    matches!((open, close), ('[', ']') | ('{', '}') | ('(', ')'))
                }) {
                    return Err(refusal(line, &c.to_string(), "closes no bracket"));
                }
                self.end_row()?;
            }
            _ if c.is_whitespace() => {}
            _ => return self.token(),
        }
        self.at += c.len_utf8();
        Ok(())
    }

    /// Skips a comment, unless it stands where a term may be missing.
    fn hash(&mut self) -> Result<()> {
        let (rest, line) = (self.rest_of_line(), self.line);
        let before = self.text[..self.at].rsplit(LINE_ENDS).next().unwrap_or_default();
        let (word, kind) = classify(rest);
        let starts_line = bare(before.trim()).is_empty();
        match kind {
            Hash::Error => return Err(refusal(line, word, ERROR_CELL)),
            Hash::Run if !starts_line => return Err(refusal(line, word, ERROR_CELL)),
            Hash::Run => self.hash_line(word, self.at - before.len()),
            Hash::Doubtful if starts_line => self.layout.doubt(Doubt::Skipped, line, word),
            Hash::Doubtful if before.trim_end_matches([' ', '"']).ends_with(is_separator) => {
                self.layout.warn(line, word, SKIPPED);
            }
            _ => {}
        }
        self.at += rest.len();
        Ok(())
    }

    /// A line of nothing but hashes is a banner or a cell, by the lines around it.
    fn hash_line(&mut self, hashes: &'a str, start: usize) {
        let above = Neighbours::of(self.text[..start].rsplit(LINE_ENDS));
        let below = Neighbours::of(self.text[self.at..].split(LINE_ENDS).skip(1));
        let (is_long, is_on_top) = (hashes.len() >= RULE_HASHES, self.layout.is_empty());
        let is_underline = above.comment.is_some_and(|comment| comment.len() <= hashes.len());
        let is_header = is_long || is_underline || below.comment.is_some() || below.is_title;
        let is_footer = is_long && below.is_nothing;
        if above.is_framed || below.is_framed || is_footer || (is_on_top && is_header) {
            return;
        }
        let is_likely_banner = is_long || above.comment.or(below.comment).is_some();
        let doubt = if is_likely_banner { Doubt::Skipped } else { Doubt::Hashes };
        self.layout.doubt(doubt, self.line, hashes);
    }

    fn quotation_mark(&mut self, mark: char) -> Result<()> {
        let Some(start) = self.quote.take() else {
            self.quote = Some(self.at + mark.len_utf8());
            return Ok(());
        };
        let cell = self.text[start..self.at].trim();
        let is_alone = self.row.len == 0
            && self.separators == 0
            && self.rest_of_line().trim_end().len() == mark.len_utf8();
        match cell {
            "" if is_alone => {
                Err(refusal(self.line, "\"\"", "is an empty cell: write 0 for a term that is zero"))
            }
            _ if is_grouped(cell, &[',', ' ']) => Err(refusal(self.line, cell, THOUSANDS)),
            _ if has_decimal_comma(cell) => {
                Err(refusal(self.line, cell, "is ambiguous: it may have a decimal comma"))
            }
            _ => Ok(()),
        }
    }

    fn token(&mut self) -> Result<()> {
        let (rest, line) = (&self.text[self.at..], self.line);
        let len = rest.find(ends_token).unwrap_or(rest.len());
        let (token, before) = (bare(&rest[..len]), &self.text[..self.at]);
        self.at += len;
        if token.is_empty() || token == "```" {
            return Ok(());
        }
        // A number and its neighbours may be one number after all.
        let run = |belongs: fn(char) -> bool| {
            rest[..rest.find(|c| !belongs(c)).unwrap_or(rest.len())]
                .trim_end_matches(|c: char| !c.is_ascii_digit())
        };
        if rest[len..].starts_with(',')
            && !self.layout.commas_separate
            && !before.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with(',')
        {
            self.layout.examine_commas(line, run(|c| c.is_ascii_digit() || ",.+-eE".contains(c)));
        }
        if rest[len..].starts_with(FIXED_SPACES) && len <= 4 {
            let grouped = run(|c| c.is_ascii_digit() || c == '-' || FIXED_SPACES.contains(&c));
            if is_grouped(grouped, &FIXED_SPACES) {
                self.layout.doubt(Doubt::Grouped, line, grouped);
            }
        }
        if self.row.len > 0
            && self.separators == 0
            && token.len() == 3
            && token.starts_with('0')
            && token.bytes().all(|b| b.is_ascii_digit())
        {
            let previous =
                before.strip_suffix(' ').and_then(|before| before.rsplit(ends_token).next());
            if let Some(previous) =
                previous.filter(|previous| is_grouped(&format!("{previous} {token}"), &[' ']))
            {
                self.layout.doubt(
                    Doubt::Grouped,
                    line,
                    &self.text[before.len() - 1 - previous.len()..self.at],
                );
            }
        }
        let value = number::parse(token).map_err(|cause| {
            let cell = rest.split(|c| is_separator(c) || LINE_ENDS.contains(&c)).next();
            match cell.and_then(error_code) {
                Some(code) => refusal(line, code, "is a spreadsheet's error: a term is missing"),
                None => refusal(line, token, cause),
            }
        })?;
        self.layout.examine_point(line, token);
        self.before_number(token)?;
        self.layout.values.push(value);
        Ok(())
    }
}
