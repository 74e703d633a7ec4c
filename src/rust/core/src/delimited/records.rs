//! Which quotation marks quote a cell: those that leave the record in the shape of the others.

use super::cells::{Cell, Quoting, Reading, Scanner};

/// The records that show a table's shape.
const SAMPLE: usize = 1000;
/// The most readings of one record that are compared, which keeps the work linear.
const MAX_ATTEMPTS: usize = 200;

#[derive(Clone, Default)]
pub struct Record {
    pub cells: Vec<Cell>,
    /// Where the following record begins.
    pub next: usize,
}

impl Record {
    /// Each cell is quoted if it closes in the usual style, on a later line only if it `may_join`.
    pub fn plain(scanner: Scanner, at: usize, may_join: bool) -> Self {
        let mut record = Self::default();
        record.refill(scanner, at, may_join);
        record
    }

    /// As `plain`. Returns the numbers of cells that open with a mark, and that also close.
    #[inline]
    fn refill(&mut self, scanner: Scanner, at: usize, may_join: bool) -> [usize; 2] {
        let (mut opened, mut closed) = (0, 0);
        self.cells.clear();
        self.next = at;
        loop {
            let quoted = scanner.opening(self.next).and_then(|start| {
                opened += 1;
                let found = scanner.quoted(start)?;
                (may_join || !scanner.spans_lines(found.cell)).then_some(found)
            });
            closed += usize::from(quoted.is_some());
            if self.push(quoted.unwrap_or_else(|| scanner.bare(self.next))) {
                return [opened, closed];
            }
        }
    }

    /// Every quotation mark is text.
    fn literal(scanner: Scanner, at: usize) -> Self {
        let mut record = Self {
            cells: Vec::new(),
            next: at,
        };
        while !record.push(scanner.bare(record.next)) {}
        record
    }

    /// Adds a cell, and says whether it ends the record.
    #[inline]
    fn push(&mut self, reading: Reading) -> bool {
        self.cells.push(reading.cell);
        self.next = reading.next;
        reading.is_last
    }
}

/// What the first records of a table have in common.
pub struct Shape<'a> {
    scanner: Scanner<'a>,
    width: usize,
    /// The columns whose cells mostly start as a number or a date does.
    numeric: Vec<usize>,
    /// For each column, whether the file's writer quotes its cells as a rule.
    is_quoted: Vec<bool>,
}

fn starts_as_number(text: &[u8]) -> bool {
    matches!(
        text,
        [b'0'..=b'9', ..] | [b'-' | b'+' | b'.' | b',' | b'<' | b'>', b'0'..=b'9', ..]
    )
}

fn is_missing(text: &[u8]) -> bool {
    matches!(text, b"" | b"." | b"NA" | b"N/A" | b"#N/A" | b"NaN") || text.starts_with(b"[Not ")
}

impl<'a> Shape<'a> {
    pub fn new(scanner: Scanner<'a>, header: &Record) -> Self {
        let (mut sample, mut at) = (Vec::new(), header.next);
        while sample.len() < SAMPLE && at < scanner.bytes.len() {
            let record = Record::plain(scanner, at, true);
            at = record.next;
            if !record.cells.iter().all(Cell::is_blank) {
                sample.push(record.cells);
            }
        }
        // Rows may lack the header's empty last cells, or have a row name before their own.
        let named = header.cells.len();
        let trimmed = header.cells.iter().rposition(|cell| !cell.is_blank());
        let width = [trimmed.map_or(named, |last| last + 1), named + 1]
            .into_iter()
            .find(|&width| {
                2 * sample.iter().filter(|row| row.len() == width).count() > sample.len()
            })
            .unwrap_or(named);
        sample.retain(|cells| cells.len() >= width);
        let count = |column: usize, test: &dyn Fn(Cell) -> bool| {
            sample.iter().filter(|cells| test(cells[column])).count()
        };
        let is_numeric = |&column: &usize| {
            let present = count(column, &|cell| !is_missing(scanner.raw(cell)));
            2 * count(column, &|cell| starts_as_number(scanner.raw(cell))) > present
        };
        let quotes_header = header.cells.iter().all(Cell::is_quoted);
        let is_quoted = |column| {
            let on_one_line = |cell: Cell| cell.is_quoted() && !scanner.spans_lines(cell);
            let is_bare = |cell: Cell| !cell.is_quoted();
            quotes_header && count(column, &on_one_line) > count(column, &is_bare)
        };
        Self {
            scanner,
            width,
            numeric: (0..width).filter(is_numeric).collect(),
            is_quoted: (0..width).map(is_quoted).collect(),
        }
    }

    /// Reads the record at `at`, and says whether its plainest reading would do.
    #[inline]
    pub fn read(&self, at: usize, record: &mut Record) -> bool {
        let [opened, closed] = record.refill(self.scanner, at, true);
        let is_regular = opened == 0
            || (opened == closed && self.fits(&record.cells) && !self.swallows_rows(at, record));
        if !is_regular {
            *record = self
                .best_reading(at)
                .unwrap_or_else(|| Record::plain(self.scanner, at, false));
        }
        is_regular
    }

    /// Whether there is a cell for each column, and nothing beyond them.
    #[inline]
    pub fn fits(&self, cells: &[Cell]) -> bool {
        (cells.get(self.width..)).is_some_and(|extra| extra.iter().all(Cell::is_blank))
    }

    /// The number of numeric columns whose cell passes the `test`.
    fn count_numeric(&self, cells: &[Cell], test: fn(&[u8]) -> bool) -> usize {
        let present = self.numeric.iter().map_while(|&column| cells.get(column));
        present
            .filter(|&&cell| test(self.scanner.raw(cell)))
            .count()
    }

    fn words_among_numbers(&self, cells: &[Cell]) -> usize {
        self.count_numeric(cells, |text| !starts_as_number(text) && !is_missing(text))
    }

    /// Whether the cells could be a patient's row. Prose may have as many commas as a row has, but
    /// lacks its numbers. A row that leaves out its last cells must have every number.
    fn is_row(&self, cells: &[Cell]) -> bool {
        let numeric = self.numeric.len();
        if self.fits(cells) {
            2 * self.words_among_numbers(cells) <= numeric + 1
                && (numeric == 0 || self.words_among_numbers(cells) < numeric)
        } else {
            numeric > 1 && self.count_numeric(cells, starts_as_number) == numeric
        }
    }

    /// A spreadsheet pads a comment with empty cells, so a row must have more than its first.
    pub fn is_filled_row(&self, cells: &[Cell]) -> bool {
        self.is_row(cells) && !cells[1..].iter().all(Cell::is_blank)
    }

    /// Whether the record at `at` joins lines of which two or more are rows in themselves.
    fn swallows_rows(&self, mut at: usize, record: &Record) -> bool {
        let is_doubtful = |(column, &cell): (usize, &Cell)| {
            self.is_quoted.get(column) != Some(&true) && self.scanner.spans_lines(cell)
        };
        if !record.cells.iter().enumerate().any(is_doubtful) {
            return false;
        }
        let mut rows = 0;
        while at < record.next && rows < 2 {
            let line = Record::literal(self.scanner, at);
            let is_row = self.is_row(&line.cells)
                || self.is_row(&Record::plain(self.scanner, at, false).cells);
            rows += usize::from(is_row);
            at = line.next;
        }
        rows == 2
    }

    /// Of the readings that swallow no rows and have no cell too many, the one with the fewest
    /// words in numeric columns, and then one that fits. The search is depth first.
    fn best_reading(&self, at: usize) -> Option<Record> {
        let mut best: Option<((usize, bool), Record)> = None;
        let mut record = Record::default();
        // The readings that are yet to be tried, each with the number of cells before it.
        let mut untried = Vec::new();
        let branch = |untried: &mut Vec<_>, column: usize, at: usize| {
            let readings = self.scanner.readings(at).into_iter().rev();
            untried.extend(readings.map(|reading| (column, reading)));
        };
        branch(&mut untried, 0, at);
        let mut attempts = 0;
        while let Some((column, reading)) = untried.pop().filter(|_| attempts < MAX_ATTEMPTS) {
            record.cells.truncate(column);
            let is_last = record.push(reading);
            let is_overfull = column >= self.width && !reading.cell.is_blank();
            if !is_last && !is_overfull {
                branch(&mut untried, column + 1, record.next);
                continue;
            }
            attempts += 1;
            let is_short = record.cells.len() < self.width;
            let is_careless = |cell: &Cell| cell.quoting == Quoting::Unescaped;
            if is_overfull || (is_short && record.cells.iter().any(is_careless)) {
                continue;
            }
            let faults = (self.words_among_numbers(&record.cells), is_short);
            let is_better = best.as_ref().map_or(true, |(least, _)| faults < *least);
            if is_better && !self.swallows_rows(at, &record) {
                best = Some((faults, record.clone()));
                if faults == (0, false) {
                    break;
                }
            }
        }
        best.map(|(_, record)| record)
    }
}
