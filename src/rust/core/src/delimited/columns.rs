//! The type of each column. Only plain numbers are converted, and only where their decimal mark is
//! beyond doubt. Anything else stays text, so that the caller can name a cell that it cannot read.

use super::Table;

/// A missing number is NaN.
#[derive(Clone, Debug, PartialEq)]
pub enum Column {
    /// Whole numbers that fit 32 bits.
    Integers(Vec<f64>),
    Numbers(Vec<f64>),
    /// `TRUE` and `FALSE`.
    Flags(Vec<Option<bool>>),
    /// Text with few values: the first row of each, and for every row the index of its value.
    Labels {
        firsts: Vec<usize>,
        indices: Vec<u8>,
    },
    /// See `Table::text()`.
    Texts,
}

/// Whole numbers of more digits are identifiers, which a double would round.
const MAX_DIGITS: usize = 15;

/// Up to this many values, to search them is quicker than for R to make a string for every row.
const MAX_LABELS: usize = 16;

#[derive(Default)]
struct Numbers {
    values: Vec<f64>,
    mark: Option<u8>,
    /// Whether some value's mark cannot be one of thousands, as that of 1.250 could.
    shows_mark: bool,
}

impl Numbers {
    /// Adds a number, or returns `None` if the text is none or has the other decimal mark.
    #[inline]
    fn push(&mut self, text: &[u8]) -> Option<()> {
        let unsigned = text.strip_prefix(b"-").unwrap_or(text);
        let digits = unsigned.iter().take_while(|b| b.is_ascii_digit()).count();
        let (whole, rest) = unsigned.split_at(digits);
        // A leading zero tells the label 01 from the label 1.
        if digits > MAX_DIGITS || matches!(whole, [b'0', _, ..]) {
            return None;
        }
        match *rest {
            [] if digits > 0 => {
                let size = whole.iter().fold(0, |n, b| 10 * n + i64::from(b - b'0'));
                let is_negative = unsigned.len() < text.len();
                self.values
                    .push(if is_negative { -size } else { size } as f64);
                return Some(());
            }
            [mark @ (b'.' | b','), ..] if *self.mark.get_or_insert(mark) == mark => {
                self.shows_mark |= rest.len() != 4 || !matches!(digits, 1..=3) || whole == b"0";
            }
            [b'e' | b'E', ..] => {}
            _ => return None,
        }
        let text = std::str::from_utf8(text).ok()?;
        let value: f64 = match self.mark {
            Some(b',') => text.replace(',', ".").parse().ok()?,
            _ => text.parse().ok()?,
        };
        value.is_finite().then(|| self.values.push(value))
    }

    fn into_column(self) -> Column {
        let is_integer = |&x: &f64| x.is_nan() || (x.abs() < 2e9 && f64::from(x as i32) == x);
        if self.mark.is_none() && self.values.iter().all(is_integer) {
            Column::Integers(self.values)
        } else {
            Column::Numbers(self.values)
        }
    }
}

fn cells<'a>(table: &'a Table, column: usize) -> impl Iterator<Item = &'a [u8]> {
    (0..table.rows()).map(move |row| {
        let cell = table.row(row).get(column);
        cell.map_or(&[][..], |&cell| table.scanner.raw(cell))
    })
}

fn numbers(table: &Table, column: usize) -> Option<Numbers> {
    let (mut numbers, mut has_codes) = (Numbers::default(), false);
    for text in cells(table, column) {
        match text {
            b"" | b"NA" => numbers.values.push(f64::NAN),
            b"N/A" | b"#N/A" | b"." => {
                has_codes = true;
                numbers.values.push(f64::NAN);
            }
            _ => numbers.push(text)?,
        }
    }
    // In a flag that is 1 or blank, a blank may mean "no", and must stay apart from "N/A".
    let mut present = numbers.values.iter().filter(|value| !value.is_nan());
    let first = present.next();
    (!has_codes || present.any(|value| Some(value) != first)).then_some(numbers)
}

fn flags(table: &Table, column: usize) -> Option<Column> {
    let flag = |text: &[u8]| match text {
        b"TRUE" | b"True" | b"true" => Some(Some(true)),
        b"FALSE" | b"False" | b"false" => Some(Some(false)),
        b"" | b"NA" => Some(None),
        _ => None,
    };
    let flags: Option<_> = cells(table, column).map(flag).collect();
    flags.map(Column::Flags)
}

fn labels(table: &Table, column: usize) -> Option<Column> {
    let (mut values, mut firsts, mut indices) = (Vec::new(), Vec::new(), Vec::new());
    for (row, text) in cells(table, column).enumerate() {
        let index = values.iter().position(|&value| value == text);
        indices.push(index.unwrap_or(values.len()) as u8);
        if index.is_none() {
            (values.len() < MAX_LABELS).then(|| values.push(text))?;
            firsts.push(row);
        }
    }
    Some(Column::Labels { firsts, indices })
}

pub fn read(table: &Table, width: usize, decimal_mark: Option<u8>) -> Vec<Column> {
    let numbers: Vec<_> = (0..width).map(|column| numbers(table, column)).collect();
    let is_shown = |mark: u8| {
        let shows = |column: &Numbers| column.shows_mark && column.mark == Some(mark);
        numbers.iter().flatten().any(shows)
    };
    let file_mark = match (is_shown(b'.'), is_shown(b',')) {
        _ if table.scanner.separator == b',' => Some(b'.'),
        (true, false) => Some(b'.'),
        (false, true) => Some(b','),
        _ => None,
    };
    let is_certain = |column: &Numbers| match decimal_mark {
        _ if column.mark.is_none() => true,
        Some(_) => column.mark == decimal_mark,
        None => column.shows_mark || column.mark == file_mark,
    };
    let typed = |(column, numbers): (usize, Option<Numbers>)| {
        (numbers.filter(is_certain).map(Numbers::into_column))
            .or_else(|| flags(table, column))
            .or_else(|| labels(table, column))
            .unwrap_or(Column::Texts)
    };
    numbers.into_iter().enumerate().map(typed).collect()
}
