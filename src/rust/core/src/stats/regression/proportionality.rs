//! The check of proportional hazards of Grambsch and Therneau.
//!
//! It is the score test of adding a column times g(t) to the fitted model. Here g is 1 less the
//! Kaplan-Meier curve just before t, as in `cox.zph(transform = "km")` of the R package survival.

use super::linear::dot;
use super::Fit;
use crate::error::Undefined;

impl Fit<'_> {
    /// For each column, the signed root of its chi-square. Every weight must be 1.
    pub fn proportionality(&self) -> Result<Vec<Result<f64, Undefined>>, Undefined> {
        self.coefficients()?;
        let sets = &self.likelihood.sets;
        let (mut survival, mut times) = (1.0, Vec::with_capacity(sets.events.len()));
        for tied in sets.events.chunk_by(|a, b| a.start == b.start) {
            times.extend(tied.iter().map(|_| 1.0 - survival));
            survival *= 1.0 - tied.len() as f64 / (sets.records.len() - tied[0].start) as f64;
        }
        let mean = times.iter().sum::<f64>() / times.len() as f64;
        times.iter_mut().for_each(|time| *time -= mean);
        let squares: Vec<_> = times.iter().map(|time| time * time).collect();
        let [cross, own] = [&times, &squares].map(|g| self.likelihood.derivatives_with(g));
        let test = |j: usize| {
            let cell = |k: usize| cross.information[j.max(k)][j.min(k)];
            let with_model: Vec<_> = (0..cross.score.len()).map(cell).collect();
            let explained = dot(&with_model, &self.information.solve(with_model.clone()));
            let variance = own.information[j][j] - explained;
            (variance > 1e-12 * own.squares[j])
                .then(|| cross.score[j] / variance.sqrt())
                .ok_or(Undefined::ZERO_VARIANCE)
        };
        Ok((0..cross.score.len()).map(test).collect())
    }
}
