//! The graph along which rejected hypotheses pass their alpha on (Bretz et al. 2009).

use crate::engine::conclusion::MAX_HYPOTHESES;
use crate::error::{ensure, Error};

/// Weights are typed to 15 digits, so a sum this near to 1 is 1.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Debug, Default)]
pub struct Graph {
    alphas: Vec<f64>,
    /// A row for each hypothesis: the share that it passes to each other, and last the share that
    /// it passes to none.
    weights: Vec<f64>,
}

impl Graph {
    /// `weights` has a row for each hypothesis, one after another.
    pub fn new(alphas: &[f64], weights: &[f64]) -> Result<Self, Error> {
        let size = alphas.len();
        ensure(
            (1..=MAX_HYPOTHESES).contains(&size) && weights.len() == size * size,
            "a graph needs 1 to 16 hypotheses, and a weight for each pair",
        )?;
        ensure(
            alphas.iter().chain(weights).all(|x| *x >= 0.0) && alphas.iter().sum::<f64>() < 1.0,
            "alphas and weights must not be negative, and the alphas must sum to less than 1",
        )?;
        let mut rows = Vec::with_capacity(size * (size + 1));
        for (own, row) in weights.chunks(size).enumerate() {
            let unpassed = 1.0 - row.iter().sum::<f64>();
            ensure(
                row[own] == 0.0 && unpassed >= -ROUNDING,
                "a hypothesis passes at most all of its alpha, and none to itself",
            )?;
            rows.extend(row);
            rows.push(if unpassed > ROUNDING { unpassed } else { 0.0 });
        }
        Ok(Self {
            alphas: alphas.to_vec(),
            weights: rows,
        })
    }

    /// The alpha that each hypothesis holds now, which is 0 once it is rejected.
    pub fn alphas(&self) -> &[f64] {
        &self.alphas
    }

    /// As `clone_from`, but sure to keep its buffers.
    pub fn reset_to(&mut self, other: &Self) {
        self.alphas.clone_from(&other.alphas);
        self.weights.clone_from(&other.weights);
    }

    /// Passes on the alpha of a hypothesis, and joins up the paths that led through it.
    pub fn reject(&mut self, rejected: usize) {
        let (size, width) = (self.alphas.len(), self.alphas.len() + 1);
        let mut passed = [0.0; MAX_HYPOTHESES + 1];
        passed[..width].swap_with_slice(&mut self.weights[rejected * width..][..width]);
        let alpha = std::mem::take(&mut self.alphas[rejected]);
        for (own, row) in self.weights.chunks_mut(width).enumerate() {
            self.alphas[own] += alpha * passed[own];
            let through = std::mem::take(&mut row[rejected]);
            if through == 0.0 {
                continue;
            }
            for (weight, onward) in row.iter_mut().zip(passed) {
                *weight += through * onward;
            }
            row[own] = 0.0;
            // This is 1 less the share that would come back. As a sum it loses no digits where
            // that share is nearly 1, so no row can come to pass on more than it has.
            let leaving: f64 = row.iter().sum();
            if leaving > 0.0 {
                row.iter_mut().for_each(|weight| *weight /= leaving);
            } else {
                row[size] = 1.0;
            }
        }
    }

    /// The same hypotheses, each on its own: at its initial alpha, or else at the largest that it
    /// can reach.
    pub fn without_passing(&self) -> Self {
        let level = |(hypothesis, &alpha): (usize, &f64)| {
            if alpha > 0.0 {
                alpha
            } else {
                self.largest_alpha(hypothesis)
            }
        };
        Self {
            alphas: self.alphas.iter().enumerate().map(level).collect(),
            weights: vec![0.0; self.weights.len()],
        }
    }

    /// What a hypothesis holds once every other that can be rejected has been.
    pub fn largest_alpha(&self, hypothesis: usize) -> f64 {
        let mut graph = self.clone();
        while let Some(other) =
            (0..self.alphas.len()).find(|&other| other != hypothesis && graph.alphas[other] > 0.0)
        {
            graph.reject(other);
        }
        graph.alphas[hypothesis]
    }

    /// For each hypothesis, the positive alphas that it can come to hold, in rising order.
    pub fn reachable_alphas(&self) -> Vec<Vec<f64>> {
        let mut found = vec![Vec::new(); self.alphas.len()];
        // The order of rejection does not matter, so each set is visited once.
        let mut is_seen = vec![false; 1 << self.alphas.len()];
        let mut pending = vec![(0, self.clone())];
        while let Some((rejected, graph)) = pending.pop() {
            for (hypothesis, &alpha) in graph.alphas.iter().enumerate() {
                if alpha <= 0.0 {
                    continue;
                }
                found[hypothesis].push(alpha);
                let further = rejected | 1 << hypothesis;
                if !std::mem::replace(&mut is_seen[further], true) {
                    let mut next = graph.clone();
                    next.reject(hypothesis);
                    pending.push((further, next));
                }
            }
        }
        for alphas in &mut found {
            alphas.sort_unstable_by(f64::total_cmp);
            alphas.dedup_by(|later, earlier| *later - *earlier <= ROUNDING * *earlier);
        }
        found
    }
}
