//! What is assumed of the patients of each arm and layer.

use super::link::{least_ratio, Link};
use super::protocol::{Comparison, Endpoint, MAX_ARMS, MAX_LAYERS};
use crate::curves::{Enrolment, Hazard, Strata};
use crate::error::{ensure, Error};

/// A value for each layer, and within it for each arm.
pub type ByCell<T> = Vec<Vec<T>>;

#[derive(Clone, Debug)]
pub struct Times {
    pub hazards: ByCell<Hazard>,
    /// The monthly hazard of dropping out.
    pub dropout: f64,
}

#[derive(Clone, Debug)]
pub struct Response {
    pub rates: ByCell<f64>,
    /// The months from entry until it is known.
    pub lag: f64,
}

#[derive(Clone, Debug)]
pub struct Assumptions {
    pub arms: usize,
    pub layers: Strata,
    pub enrolment: Enrolment,
    /// OS, then PFS.
    pub times: [Option<Times>; 2],
    pub response: Option<Response>,
    /// Kendall's tau of PFS and OS. Zero gives the least that their order allows.
    pub kendall: f64,
}

impl Assumptions {
    /// The assumptions, if they cover every cell and the endpoint of each of the `comparisons`.
    pub fn checked(self, comparisons: &[Comparison]) -> Result<Self, Error> {
        fn covers<T>(cells: &ByCell<T>, layers: usize, arms: usize) -> bool {
            cells.len() == layers && cells.iter().all(|layer| layer.len() == arms)
        }
        let (layers, arms) = (self.layers.all().len(), self.arms);
        ensure(
            (2..=MAX_ARMS).contains(&arms)
                && layers <= MAX_LAYERS
                && (self.times.iter().flatten()).all(|times| covers(&times.hazards, layers, arms))
                && (self.response.iter()).all(|response| covers(&response.rates, layers, arms)),
            "an endpoint needs values for each of 2 to 5 arms, in each of at most 4 layers",
        )?;
        let is_assumed = |comparison: &Comparison| match comparison.endpoint {
            Endpoint::Response => self.response.is_some(),
            time => self.times[time as usize].is_some(),
        };
        ensure(
            comparisons.iter().all(is_assumed),
            "each comparison needs the assumptions of its endpoint",
        )?;
        Ok(self)
    }

    /// Makes the null hypothesis of a comparison true, in every layer of its population.
    pub fn remove_effect(&mut self, comparison: Comparison) {
        fn as_control<T: Clone>(cells: &mut ByCell<T>, comparison: Comparison) {
            for layer in &mut cells[..comparison.layers] {
                for arm in (1..layer.len()).filter(|&arm| comparison.treats(arm)) {
                    layer[arm] = layer[0].clone();
                }
            }
        }
        if let Some(Some(times)) = self.times.get_mut(comparison.endpoint as usize) {
            as_control(&mut times.hazards, comparison);
        } else if let Some(response) = &mut self.response {
            as_control(&mut response.rates, comparison);
        }
    }

    /// Where both times are assumed: a cell's link, and the `least_ratio` behind it with its month.
    pub fn link(&self, layer: usize, arm: usize) -> Option<(Link, f64, f64)> {
        let [Some(os), Some(pfs)] = &self.times else {
            return None;
        };
        let (ratio, month) = least_ratio(&pfs.hazards[layer][arm], &os.hazards[layer][arm]);
        Some((Link::new(ratio, self.kendall), ratio, month))
    }
}
