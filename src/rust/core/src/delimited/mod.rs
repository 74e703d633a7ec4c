//! Delimited text as people and programs write it, with stray quotation marks and all.
//!
//! A parser that follows one standard takes the mark in `"5 cm mass` to open a cell, and swallows
//! the rows below it. Here a mark quotes a cell only if the table keeps its shape. `cells` finds
//! the ways to read one cell, `records` chooses among them, and `columns` gives each its type.

mod cells;
mod columns;
mod records;

pub use columns::Column;

use crate::error::{ensure, Error};
use cells::{Cell, Quoting, Scanner};
use records::{Record, Shape};
use std::borrow::Cow;

/// These keep a small file with a wide header and many empty lines from filling the memory.
const MAX_CELLS: usize = 200_000_000;
const MAX_COLUMNS: usize = 1_000_000;
/// Fixed-width exports pad a cell with zeros. A longer run is a block of the file that was lost.
const MAX_PADDING: usize = 255;
/// A preview ends early beyond this many bytes, once it has `LEAST_PREVIEW` records.
const PREVIEW_BYTES: usize = 1 << 18;
const LEAST_PREVIEW: usize = 8;

/// Text in UTF-8 or Windows-1252, with line feeds and without a byte-order mark.
pub struct Text<'a>(Cow<'a, [u8]>);

impl<'a> Text<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        ensure(u32::try_from(bytes.len()).is_ok(), "it is too large")?;
        let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        // Old programs end a file with Ctrl-Z.
        let mut bytes = Cow::from(bytes.strip_suffix(b"\x1a").unwrap_or(bytes));
        if bytes.contains(&0) {
            let is_binary = bytes.iter().any(|byte| (1..=8).contains(byte));
            let is_damaged = bytes
                .split(|&byte| byte != 0)
                .any(|run| run.len() > MAX_PADDING);
            ensure(
                !is_binary && !is_damaged,
                "it has zero bytes, so it is damaged, or neither text nor a format that is read",
            )?;
            bytes.to_mut().retain(|&byte| byte != 0);
        }
        let first_break = bytes.iter().position(|byte| b"\r\n".contains(byte));
        let from_break = &bytes[first_break.unwrap_or(bytes.len())..];
        if from_break.iter().find(|&&byte| byte != b'\r') == Some(&b'\n') {
            return Ok(Self(bytes));
        }
        let feed = |&byte| if byte == b'\r' { b'\n' } else { byte };
        Ok(Self(bytes.iter().map(feed).collect()))
    }

    /// The cells of the first `most` records, among which the caller finds the header.
    pub fn preview(&self, separator: u8, most: usize) -> Result<Vec<Vec<Cow<'_, str>>>, Error> {
        let scanner = Scanner::new(&self.0, separator, Quoting::Doubled);
        let (mut rows, mut at) = (Vec::new(), 0);
        while at < self.0.len()
            && rows.len() < most
            && (at < PREVIEW_BYTES || rows.len() < LEAST_PREVIEW)
        {
            let record = Record::plain(scanner, at, true);
            ensure(
                record.cells.len() <= MAX_COLUMNS,
                "it has over a million columns",
            )?;
            rows.push(record.cells.iter().map(|&c| scanner.text(c)).collect());
            at = record.next;
        }
        Ok(rows)
    }

    /// The table below the record with the index `header` in the preview.
    pub fn table(
        &self,
        separator: u8,
        header: usize,
        most_rows: usize,
    ) -> Result<Table<'_>, Error> {
        let read = |quoting| {
            let scanner = Scanner::new(&self.0, separator, quoting);
            Table::read(scanner, header, most_rows)
        };
        let doubled = read(Quoting::Doubled)?;
        if doubled.irregular == [0; 2] || !self.0.windows(2).any(|pair| pair == b"\\\"") {
            return Ok(doubled);
        }
        let escaped = read(Quoting::Escaped)?;
        Ok(if escaped.irregular < doubled.irregular {
            escaped
        } else {
            doubled
        })
    }
}

/// A row for each record below the header. A comment is an empty row, so that the others keep
/// their numbers.
pub struct Table<'a> {
    scanner: Scanner<'a>,
    header_width: usize,
    cells: Vec<Cell>,
    /// Where each row's cells begin, and where the last row's end.
    bounds: Vec<u32>,
    /// The first row that has something beyond the header's last column.
    pub overfull_row: Option<usize>,
    /// Counts the records that do not fit, and those whose quotation marks are out of place.
    irregular: [usize; 2],
    pub comments: usize,
    /// The rows that start with `#`, but are whole rows.
    pub marked_rows: Vec<usize>,
}

impl<'a> Table<'a> {
    fn read(scanner: Scanner<'a>, header: usize, most_rows: usize) -> Result<Self, Error> {
        let as_previewed = Scanner::new(scanner.bytes, scanner.separator, Quoting::Doubled);
        let mut record = Record::plain(as_previewed, 0, true);
        for _ in 0..header {
            record = Record::plain(as_previewed, record.next, true);
        }
        let shape = Shape::new(scanner, &record);
        let mut table = Self {
            scanner,
            header_width: record.cells.len(),
            cells: Vec::new(),
            bounds: vec![0],
            overfull_row: None,
            irregular: [0; 2],
            comments: 0,
            marked_rows: Vec::new(),
        };
        while record.next < scanner.bytes.len() {
            let at = record.next;
            let is_regular = shape.read(at, &mut record);
            if scanner.bytes[at] != b'#' {
                table.irregular[0] += usize::from(!shape.fits(&record.cells));
                let is_stray = |&c: &Cell| !c.is_quoted() && scanner.raw(c).ends_with(b"\"");
                table.irregular[1] += usize::from(!is_regular || record.cells.iter().any(is_stray));
            } else if shape.is_filled_row(&record.cells) {
                table.marked_rows.push(table.rows());
            } else {
                table.comments += 1;
                record.cells.clear();
                record.next = scanner.next_line(at);
            }
            let mut extra = record.cells.iter().skip(table.header_width);
            if table.overfull_row.is_none() && !extra.all(Cell::is_blank) {
                table.overfull_row = Some(table.rows());
            }
            table.cells.extend_from_slice(&record.cells);
            table.bounds.push(table.cells.len() as u32);
            ensure(table.rows() <= most_rows, "it has too many rows")?;
            ensure(
                table.cells.len().max(table.rows() * table.header_width) <= MAX_CELLS,
                "it has over 200 million cells",
            )?;
        }
        Ok(table)
    }

    pub fn rows(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    fn row(&self, index: usize) -> &[Cell] {
        &self.cells[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    fn filled_rows(&self) -> impl Iterator<Item = &[Cell]> {
        let rows = (0..self.rows()).map(|index| self.row(index));
        rows.filter(|cells| !cells.iter().all(Cell::is_blank))
    }

    /// Whether every row has one cell more than the header, as when row names have no heading.
    pub fn has_unnamed_column(&self) -> bool {
        let is_longer = |cells: &[Cell]| cells.len() == self.header_width + 1;
        self.overfull_row.is_some() && self.filled_rows().all(is_longer)
    }

    pub fn is_first_column_quoted(&self) -> bool {
        self.filled_rows().all(|cells| cells[0].is_quoted())
    }

    /// The columns of the header, and any unnamed one. `decimal_mark` is the user's.
    pub fn columns(&self, decimal_mark: Option<u8>) -> Vec<Column> {
        let width = self.header_width + usize::from(self.has_unnamed_column());
        columns::read(self, width, decimal_mark)
    }

    /// A cell as text, or `None` for a blank and for R's `NA`.
    pub fn text(&self, row: usize, column: usize) -> Option<Cow<'a, str>> {
        let text = self.scanner.text(*self.row(row).get(column)?);
        (!matches!(&*text, "" | "NA")).then_some(text)
    }
}

#[cfg(test)]
mod tests;
