//! The ways to read the cell that begins at a given byte.

use std::borrow::Cow;

/// The most closing marks that are tried for one cell, by each rule.
const MAX_CLOSINGS: usize = 6;

/// The characters 0x80 to 0x9f of Windows-1252. Its others are those of Unicode.
const WINDOWS_1252: [u16; 32] = [
    0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160, 0x2039,
    0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
    0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quoting {
    /// Any quotation mark is text.
    Bare,
    /// A mark inside the cell is doubled, as in RFC 4180.
    Doubled,
    /// A mark inside the cell follows a backslash, as from R's `write.table()`.
    Escaped,
    /// The cell was put in quotes with no care for the marks inside it.
    Unescaped,
}

/// The bytes of a cell, without its padding or its enclosing marks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    start: u32,
    end: u32,
    pub quoting: Quoting,
}

impl Cell {
    #[inline]
    pub fn is_quoted(&self) -> bool {
        self.quoting != Quoting::Bare
    }

    #[inline]
    pub fn is_blank(&self) -> bool {
        self.start == self.end && !self.is_quoted()
    }
}

/// A cell, and where the `next` one begins. The last cell of a record is followed by a new record.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    pub cell: Cell,
    pub next: usize,
    pub is_last: bool,
}

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    pub bytes: &'a [u8],
    /// A space stands for any run of spaces and tabs.
    pub separator: u8,
    /// The style that is tried first: `Doubled` or `Escaped`.
    usual: Quoting,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8], separator: u8, usual: Quoting) -> Self {
        Self {
            bytes,
            separator,
            usual,
        }
    }

    #[inline]
    pub fn raw(self, cell: Cell) -> &'a [u8] {
        &self.bytes[cell.start as usize..cell.end as usize]
    }

    /// Only the bytes that are not UTF-8 are Windows-1252, so a stray one changes nothing else.
    pub fn text(self, cell: Cell) -> Cow<'a, str> {
        let raw = self.raw(cell);
        let legacy = |&byte: &u8| match byte {
            0x80..=0x9f => char::from_u32(WINDOWS_1252[usize::from(byte - 0x80)].into()),
            _ => Some(char::from(byte)),
        };
        let text: Cow<str> = match std::str::from_utf8(raw) {
            Ok(text) => text.into(),
            Err(_) => (raw.utf8_chunks())
                .flat_map(|part| {
                    part.valid()
                        .chars()
                        .chain(part.invalid().iter().filter_map(legacy))
                })
                .collect(),
        };
        match cell.quoting {
            Quoting::Doubled if raw.contains(&b'"') => text.replace("\"\"", "\"").into(),
            Quoting::Escaped if raw.contains(&b'"') => text.replace("\\\"", "\"").into(),
            _ => text,
        }
    }

    pub fn spans_lines(self, cell: Cell) -> bool {
        cell.is_quoted() && self.raw(cell).contains(&b'\n')
    }

    pub fn next_line(self, at: usize) -> usize {
        (self.find(at, |byte| byte == b'\n') + 1).min(self.bytes.len())
    }

    /// The position of the first such byte from `at`, or the end of the text.
    #[inline]
    fn find(self, at: usize, is_sought: impl Fn(u8) -> bool) -> usize {
        let found = self.bytes[at..].iter().position(|&byte| is_sought(byte));
        found.map_or(self.bytes.len(), |offset| at + offset)
    }

    #[inline]
    fn is_padding(self, byte: u8) -> bool {
        byte == b' ' || byte == b'\r' || (byte == b'\t' && self.separator != b'\t')
    }

    #[inline]
    fn skip_padding(self, at: usize) -> usize {
        match self.bytes.get(at) {
            Some(&byte) if byte > b' ' => at,
            _ => self.find(at, |byte| !self.is_padding(byte)),
        }
    }

    /// The cell from `start` to `end`, if a separator or the line's end comes at `after`.
    #[inline(always)]
    fn reading(self, [start, end, after]: [usize; 3], quoting: Quoting) -> Option<Reading> {
        let at = self.skip_padding(after);
        let (next, is_last) = match self.bytes.get(at) {
            None => (at, true),
            Some(b'\n') => (at + 1, true),
            Some(&byte) if byte == self.separator => (at + 1, false),
            Some(_) if self.separator == b' ' && at > after => (at, false),
            Some(_) => return None,
        };
        let cell = Cell {
            start: start as u32,
            end: end as u32,
            quoting,
        };
        Some(Reading {
            cell,
            next,
            is_last,
        })
    }

    /// The first separator or line end from `at`. A large file spends most of its time here, so
    /// eight bytes are tested at once: the lowest bit that `zeros` sets marks the first zero byte.
    #[inline]
    fn cell_end(self, mut at: usize) -> usize {
        const ONES: u64 = u64::MAX / 255;
        let zeros = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
        let other = if self.separator == b' ' { b'\t' } else { b'\n' };
        while let Some(chunk) = self.bytes[at..].first_chunk() {
            let equal = |byte: u8| zeros(u64::from_le_bytes(*chunk) ^ (ONES * u64::from(byte)));
            let found = equal(self.separator) | equal(b'\n') | equal(other);
            if found != 0 {
                return at + found.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
        self.find(at, |byte| [self.separator, b'\n', other].contains(&byte))
    }

    /// The cell up to the next separator, with any quotation marks as text.
    #[inline(always)]
    pub fn bare(self, at: usize) -> Reading {
        let start = self.skip_padding(at);
        let after = self.cell_end(start);
        let mut end = after;
        while end > start && self.is_padding(self.bytes[end - 1]) {
            end -= 1;
        }
        self.reading([start, end, after], Quoting::Bare)
            .expect("a bare cell ends at a separator or at the end of its line")
    }

    /// Where the text of the cell at `at` starts, if it opens with a quotation mark.
    #[inline]
    pub fn opening(self, at: usize) -> Option<usize> {
        let at = self.skip_padding(at);
        (self.bytes.get(at) == Some(&b'"')).then_some(at + 1)
    }

    /// The quoted cell whose text begins at `start`, if it closes in the usual style.
    pub fn quoted(self, start: usize) -> Option<Reading> {
        self.closed(start, self.usual)
    }

    fn closed(self, start: usize, quoting: Quoting) -> Option<Reading> {
        let mut at = start;
        loop {
            let mark = self.find(at, |byte| byte == b'"');
            self.bytes.get(mark)?;
            at = match quoting {
                Quoting::Doubled if self.bytes.get(mark + 1) == Some(&b'"') => mark + 2,
                Quoting::Escaped if self.bytes[mark - 1] == b'\\' => mark + 1,
                _ => return self.reading([start, mark, mark + 1], quoting),
            };
        }
    }

    /// The cells that end at one of the marks from `start`, as far as the first byte that `stops`.
    fn closings(
        self,
        start: usize,
        quoting: Quoting,
        stops: impl Fn(usize) -> bool,
    ) -> Vec<Reading> {
        (start..self.bytes.len())
            .take_while(|&at| !stops(at))
            .filter(|&at| self.bytes[at] == b'"')
            .filter_map(|mark| self.reading([start, mark, mark + 1], quoting))
            .take(MAX_CLOSINGS)
            .collect()
    }

    /// Every reading of the cell at `at` that ends in another place, the likeliest first.
    pub fn readings(self, at: usize) -> Vec<Reading> {
        let Some(start) = self.opening(at) else {
            return vec![self.bare(at)];
        };
        let styles = [self.usual, Quoting::Doubled, Quoting::Escaped];
        let mut found: Vec<_> = (styles.iter())
            .filter_map(|&style| self.closed(start, style))
            .collect();
        // write.table() does not escape a backslash, so one may come just before the closing mark.
        let is_plain_mark = |at: usize| self.bytes[at] == b'"' && self.bytes[at - 1] != b'\\';
        found.extend(
            self.closings(start, Quoting::Escaped, is_plain_mark)
                .into_iter()
                .rev(),
        );
        let is_closed = found.iter().any(|found| !self.spans_lines(found.cell));
        found.push(self.bare(at));
        if !is_closed {
            found.extend(self.closings(start, Quoting::Unescaped, |at| self.bytes[at] == b'\n'));
        }
        let mut distinct: Vec<Reading> = Vec::new();
        for reading in found {
            if distinct.iter().all(|other| other.next != reading.next) {
                distinct.push(reading);
            }
        }
        distinct
    }
}
