//! The bounds of a running trial, whose looks have not fallen on their planned counts.

use super::{check_timing, efficacy_bounds, Design, Futility, Plan};
use crate::error::{ensure, Error};

impl Plan<'_> {
    /// The design once its first looks have had the information `observed`, of a `planned` total.
    ///
    /// Errors are spent by observed / planned, and the effect stays the planned one, so no bound
    /// depends on a later look. The times and the drift are relative to the last look.
    pub fn update(&self, observed: &[f64], planned: f64) -> Result<Design, Error> {
        let every_look: Vec<_> = (0..self.timing.len()).collect();
        self.update_some(observed, planned, &every_look)
    }

    /// As `update`, for a trial that holds only the looks `kept`, which count from 0 and end in
    /// the last. Dropping a look leaves the planned effect, and so the past bounds, as they were.
    pub fn update_some(
        &self,
        observed: &[f64],
        planned: f64,
        kept: &[usize],
    ) -> Result<Design, Error> {
        let original = self.design()?;
        ensure(
            kept.last() == Some(&(self.timing.len() - 1))
                && kept.windows(2).all(|pair| pair[0] < pair[1]),
            "the looks that are kept must rise to the last",
        )?;
        let last = kept.len() - 1;
        ensure(
            observed.len() <= kept.len(),
            "more looks were observed than the design has",
        )?;
        let mut of_plan: Vec<_> = observed.iter().map(|count| count / planned).collect();
        of_plan.extend(kept[observed.len()..].iter().map(|&look| self.timing[look]));
        ensure(
            of_plan[..last].iter().all(|&time| time < 1.0),
            "an interim look must have less than the planned information",
        )?;
        let reached = of_plan[last];
        let timing: Vec<_> = of_plan.iter().map(|time| time / reached).collect();
        ensure(
            reached > 0.0 && check_timing(&timing).is_ok(),
            "the information must rise from look to look, including the looks still to come",
        )?;
        // The last look spends all that is left.
        of_plan[last] = 1.0;
        let is_for_futility = |&place: &usize| self.futility_only.contains(&kept[place]);
        let futility_only: Vec<_> = (0..last).filter(is_for_futility).collect();
        let spender = Plan {
            timing: &of_plan,
            futility_only: &futility_only,
            ..*self
        };
        let spent = spender.spent();
        let mut looks = efficacy_bounds(&timing, &spent, self.two_sided);
        let drift = original.drift.map(|drift| drift * reached.sqrt());
        match (self.futility, drift) {
            (Futility::Trend(thresholds), _) => {
                let own: Vec<_> = kept[..last].iter().map(|&look| thresholds[look]).collect();
                spender.set_trend_bounds(&mut looks, &own, original.looks[kept[last]].benefit)?;
            }
            (Futility::Spending(spending), Some(drift)) => {
                spender.spend_beta(&mut looks, spending, drift);
            }
            (Futility::Binding(spending), Some(drift)) => {
                spender.spend_both(&mut looks, spending, drift);
            }
            _ => {}
        }
        Ok(Design {
            looks,
            spent,
            drift,
        })
    }
}
