//! Tables whose columns are not simply an index and then a value: swapped, or beside notes.

use fpseries_expr::Rational;

use super::errors::{Hash, classify, is_error_code, is_missing};
use super::layout::Shape;
use super::number::{self, plain};
use super::reading::InputFormat;
use super::tokens::{LINE_ENDS, bare, is_separator};

const COLUMNS_MAX: usize = 64;
const INDEX_NAMES: [&str; 7] = ["n", "k", "i", "j", "#", "index", "idx"];
/// Between spaces, these are as likely to start a title.
const INDEX_WORDS: [&str; 5] = ["degree", "deg", "power", "exponent", "order"];
const NOTE_NAMES: [&str; 6] = ["note", "comment", "remark", "source", "reference", "description"];

/// The columns that matter, with each row on the line where it was.
pub(super) struct Columns {
    pub text: String,
    pub shape: Shape,
}

struct Table<'a> {
    /// A space stands for any run of them.
    delimiter: char,
    header: Option<Vec<&'a str>>,
    /// Each with the number of lines above it.
    rows: Vec<(usize, Vec<&'a str>)>,
}

/// `None` if the text is no table, or one that reads rightly as it stands.
pub(super) fn columns(text: &str, format: InputFormat) -> Option<Columns> {
    if format == InputFormat::List {
        return None;
    }
    let table =
        ['\t', ';', ',', ' '].into_iter().find_map(|delimiter| Table::split(text, delimiter))?;
    let width = table.rows.iter().map(|(_, cells)| cells.len()).max()?;
    let (notes, numeric): (Vec<_>, Vec<_>) = (0..width)
        .filter(|&column| table.column(column).any(|cell| !content(cell).is_empty()))
        .partition(|&column| table.is_notes(column));
    match numeric[..] {
        [value] if !notes.is_empty() && table.is_lone_value(value) => Some(table.keep(&[value])),
        [first, second] => {
            let is_swapped = table.is_swapped(first, second);
            let [index, value] = if is_swapped { [second, first] } else { [first, second] };
            let (counts, is_named) = (table.counts(index), table.is_named_index(index));
            let is_headed = notes.first().is_some_and(|&note| table.name(note).is_some());
            let is_beside_notes = !notes.is_empty()
                && (is_named || (counts && table.len() > if is_headed { 1 } else { 2 }));
            // Under such a header the rows are no list, though they may have a gap or be only two.
            let is_unclear = is_named && (!counts || table.len() <= 2);
            let is_spaced = is_named && second > first + 1;
            (is_swapped || is_beside_notes || is_spaced || is_unclear)
                .then(|| table.keep(&[index, value]))
        }
        _ => None,
    }
}

impl<'a> Table<'a> {
    /// `None` unless the header, or else the first row, has several cells.
    fn split(text: &'a str, delimiter: char) -> Option<Self> {
        let mut table = Self { delimiter, header: None, rows: Vec::new() };
        for (number, line) in records(text) {
            let start = line.trim_start();
            if start.starts_with('#') && !start[1..].starts_with([',', ';']) {
                match classify(start).1 {
                    Hash::Error => return None,
                    // The scanner tells a banner from a cell by the lines around it.
                    _ if !table.rows.is_empty() => table.rows.push((number, vec![line])),
                    _ if table.header.is_none() => {
                        let names = cells(start.trim_start_matches('#').trim(), delimiter)
                            .unwrap_or_default();
                        let is_header = names.len() == 2
                            && names.iter().any(|name| is_among(name, &INDEX_NAMES));
                        table.header = is_header.then_some(names);
                    }
                    _ => {}
                }
                continue;
            }
            let cells = cells(line, delimiter)?;
            if cells.iter().all(|cell| content(cell).is_empty() || is_rule(cell)) {
                continue;
            }
            if table.rows.is_empty() && !table.is_first_row(&cells) {
                table.header = Some(cells).filter(|cells| cells.len() > 1);
            } else if table.rows.is_empty() && table.header.is_none() && cells.len() < 2 {
                return None;
            } else {
                table.rows.push((number, cells));
            }
        }
        table.rows.iter().any(|(_, cells)| cells.len() > 1).then_some(table)
    }

    /// A title may have a number among its words, and a header may have one as its last name.
    fn is_first_row(&self, cells: &[&str]) -> bool {
        let mut filled = cells.iter().filter(|cell| !content(cell).is_empty());
        let values = filled.clone().filter(|cell| is_value(cell)).count();
        let starts_with_value = filled.next().is_some_and(|cell| is_value(cell));
        match self.delimiter {
            ' ' => starts_with_value && (values > 1 || self.header.is_some() || cells.len() == 1),
            _ => starts_with_value || values > 1 || (values == 1 && self.header.is_some()),
        }
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &'a str> {
        let rows = self.rows.iter().filter(|(_, cells)| !is_hash_line(cells));
        rows.map(move |(_, cells)| cells.get(column).copied().unwrap_or_default())
    }

    fn len(&self) -> usize {
        self.column(0).count()
    }

    fn name(&self, column: usize) -> Option<&'a str> {
        self.header.as_ref()?.get(column).copied()
    }

    fn is_named_index(&self, column: usize) -> bool {
        let Some(name) = self.name(column) else { return false };
        let is_title =
            self.name(3).is_some() || self.name(0).is_some_and(|word| word.ends_with(','));
        match self.delimiter {
            ' ' => !is_title && is_among(name, &INDEX_NAMES),
            _ => is_among(name, &INDEX_NAMES) || is_among(name, &INDEX_WORDS),
        }
    }

    fn is_notes(&self, column: usize) -> bool {
        let name = content(self.name(column).unwrap_or_default()).trim_end_matches(['s', 'S']);
        let values = self.column(column).filter(|cell| is_value(cell)).count();
        let filled = self.column(column).filter(|cell| !content(cell).is_empty()).count();
        is_among(name, &NOTE_NAMES) || 2 * values < filled
    }

    /// Whether the column goes up by ones, or down.
    fn counts(&self, column: usize) -> bool {
        let index = |cell| number::parse(content(cell)).ok().filter(Rational::is_int);
        let indices: Option<Vec<_>> = self.column(column).map(index).collect();
        indices.is_some_and(|indices| {
            [Rational::ONE, Rational::NEG_ONE]
                .iter()
                .any(|step| indices.windows(2).all(|pair| &pair[0] + step == pair[1]))
        })
    }

    /// The only column of numbers may be the index of values that are not numbers.
    fn is_lone_value(&self, column: usize) -> bool {
        let is_headed = self.delimiter != ' ' && self.header.is_some();
        is_headed && !self.is_named_index(column) && !self.counts(column)
    }

    fn is_swapped(&self, first: usize, second: usize) -> bool {
        let is_named = self.is_named_index(second) && !self.is_named_index(first);
        // Two words above two rows may be a title above a list.
        let is_headed =
            self.name(second).is_some() && self.len() > if self.delimiter == ' ' { 2 } else { 1 };
        match (self.counts(first), self.counts(second)) {
            (true, false) => false,
            (false, true) => is_named || (is_headed && !self.is_named_index(first)),
            _ => is_named,
        }
    }

    fn keep(&self, columns: &[usize]) -> Columns {
        let (mut text, mut line) = (String::new(), 0);
        for (number, cells) in &self.rows {
            text.extend(std::iter::repeat_n('\n', number - line));
            line = *number;
            let cell = |&column: &usize| cells.get(column).copied().unwrap_or_default();
            match columns.iter().map(cell).collect::<Vec<_>>()[..] {
                _ if is_hash_line(cells) => text += cells[0],
                [value] if content(value).is_empty() => text += "\"\"",
                ref kept => text += &kept.join(";"),
            }
        }
        Columns { text, shape: if columns.len() == 2 { Shape::Indexed } else { Shape::Column } }
    }
}

/// Each line with the number above it, and with those after it that a quoted cell runs on to.
fn records(mut rest: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut number = 0;
    std::iter::from_fn(move || {
        let line_end =
            |from: usize| rest[from..].find(LINE_ENDS).map_or(rest.len(), |at| from + at);
        let (text, mut end) = (Some(rest).filter(|rest| !rest.is_empty())?, line_end(0));
        let opens_cell = |(before, _): (&str, &str)| {
            before.ends_with(is_separator)
                && !before.starts_with('#')
                && before.matches('"').count() % 2 == 0
        };
        if text[..end].rsplit_once('"').is_some_and(opens_cell) {
            let is_close = |&(at, _): &(usize, &str)| {
                text[end + at + 1..]
                    .chars()
                    .next()
                    .is_none_or(|c| is_separator(c) || LINE_ENDS.contains(&c))
            };
            let close = text[end..].match_indices('"').step_by(2).find(is_close);
            end = close.map_or(end, |(at, _)| line_end(end + at));
        }
        let (record, after) = text.split_at(end);
        rest = after.strip_prefix("\r\n").or(after.strip_prefix(LINE_ENDS)).unwrap_or(after);
        let above = number;
        number += 1 + record.matches('\n').count();
        Some((above, bare(record)))
    })
}

/// The cells of a line, with their quotes. `None` if there are too many for a table.
fn cells(line: &str, delimiter: char) -> Option<Vec<&str>> {
    let (mut cells, mut start, mut is_quoted) = (Vec::new(), 0, false);
    for (at, c) in line.char_indices().chain([(line.len(), '\n')]) {
        let cell = &line[start..at];
        let is_delimiter = if delimiter == ' ' { c.is_whitespace() } else { plain(c) == delimiter };
        let is_apart = cell.ends_with(' ') || (delimiter == ' ' && cell.is_empty() && at > 0);
        let is_comment =
            plain(c) == '#' && is_apart && !is_quoted && classify(&line[at..]).1 == Hash::Comment;
        let is_end = is_comment || at == line.len();
        if c == '"' && (cell.trim().is_empty() || cell.trim_start().starts_with('"')) {
            is_quoted = !is_quoted;
        } else if is_end || (is_delimiter && !is_quoted) {
            start = (at + c.len_utf8()).min(line.len());
            // Between spaces, a note is all that follows its first word.
            let is_in_note = delimiter == ' '
                && cells.len() > 2
                && cells.last().is_some_and(|last: &&str| !is_value(last));
            if delimiter != ' ' || !(cell.is_empty() || is_in_note && is_value(cells[0])) {
                cells.push(cell.trim());
            }
            if cells.len() > COLUMNS_MAX {
                return None;
            }
            if is_end {
                break;
            }
        }
    }
    Some(cells)
}

fn content(cell: &str) -> &str {
    bare(cell.trim_matches(|c: char| plain(c) == '"' || c.is_whitespace()))
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(content(name)))
}

fn is_rule(cell: &str) -> bool {
    cell.len() > 2 && cell.chars().all(|c| "-=*_ ".contains(c))
}

fn is_hash_line(cells: &[&str]) -> bool {
    matches!(cells, [line] if line.trim_start().starts_with('#'))
}

/// Whether a cell is meant as a number, well written or not, or stands for a missing one.
fn is_value(cell: &str) -> bool {
    let cell = content(cell.strip_prefix('=').unwrap_or(cell));
    let is_date = cell.split('-').filter(|part| part.parse::<u16>().is_ok()).count() == 3;
    let uncommented = cell.chars().map(plain).take_while(|&c| c != '#');
    let is_numeral = uncommented.clone().any(char::is_numeric)
        && uncommented.filter(|c| c.is_alphabetic()).all(|c| "eE".contains(c));
    (is_numeral && !is_date)
        || is_missing(cell)
        || is_error_code(cell)
        || (cell.starts_with('#') && classify(cell).1 != Hash::Comment)
}
