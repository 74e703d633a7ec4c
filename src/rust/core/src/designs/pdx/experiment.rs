//! The data of one experiment, simulated or real.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mouse {
    pub log_time: f64,
    pub event: bool,
}

/// Mice in the order of their cells. A cell is one arm of one line, and may be empty.
#[derive(Clone, Debug, Default)]
pub struct Experiment {
    mice: Vec<Mouse>,
    /// Where each cell ends.
    ends: Vec<usize>,
    censored: usize,
}

impl Experiment {
    /// From each mouse's line, whether it was treated, and its outcome, in any order.
    pub fn from_data(mut rows: Vec<(u64, bool, Mouse)>) -> Self {
        rows.sort_by_key(|&(line, treated, _)| (line, treated));
        let mut experiment = Self::default();
        for line in rows.chunk_by(|a, b| a.0 == b.0) {
            for treated in [false, true] {
                let cell = line.iter().filter(|row| row.1 == treated);
                experiment.push_cell(cell.map(|row| row.2));
            }
        }
        experiment
    }

    pub fn clear(&mut self) {
        self.mice.clear();
        self.ends.clear();
        self.censored = 0;
    }

    /// Adds a line's control mice, and at the next call its treated ones.
    #[inline]
    pub fn push_cell(&mut self, mice: impl Iterator<Item = Mouse>) {
        let start = self.mice.len();
        self.mice.extend(mice);
        self.censored += self.mice[start..].iter().filter(|m| !m.event).count();
        self.ends.push(self.mice.len());
    }

    pub fn mice(&self) -> &[Mouse] {
        &self.mice
    }

    pub fn censored(&self) -> usize {
        self.censored
    }

    /// The two cells of each line.
    pub fn lines(&self) -> impl Iterator<Item = [&[Mouse]; 2]> {
        self.ends.chunks_exact(2).scan(0, |start, ends| {
            let cells = [&self.mice[*start..ends[0]], &self.mice[ends[0]..ends[1]]];
            *start = ends[1];
            Some(cells)
        })
    }
}
