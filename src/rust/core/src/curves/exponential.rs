//! Exponential survival and dropout with uniform entry, and the events to expect of them.

use crate::stats::roots::rising_root;

/// The case of a `Model` that has closed forms. Each pair holds control, then treatment.
#[derive(Clone, Copy, Debug)]
pub struct Exponential {
    pub hazards: [f64; 2],
    pub dropout: f64,
    pub accrual: f64,
}

impl Exponential {
    /// The chance that a patient of each arm has entered and had an event by `time`, which may
    /// be infinite.
    pub fn event_chances(&self, time: f64) -> [f64; 2] {
        let entering = time.min(self.accrual);
        let entered = if time < self.accrual {
            time / self.accrual
        } else {
            1.0
        };
        self.hazards.map(|hazard| {
            let exit = hazard + self.dropout;
            // All who entered are followed for `time - entering`, and then for a uniform spell.
            let early = -(-exit * (time - entering)).exp_m1();
            let late = (1.0 - early) * uniform_exit_chance(exit * entering);
            entered * hazard / exit * (early + late)
        })
    }

    /// When arms of these sizes expect so many `events`: never, if too many drop out first.
    pub fn time_of(&self, sizes: [f64; 2], events: f64) -> f64 {
        let excess = |time: f64| {
            let chances = self.event_chances(time);
            sizes[0] * chances[0] + sizes[1] * chances[1] - events
        };
        if excess(f64::INFINITY) <= 1e-9 * events {
            return f64::INFINITY;
        }
        // Events come no sooner than at the highest hazard with everyone at risk throughout, and
        // after 40 times the mean time to an event or dropout, no one is left.
        let [slow, fast] = [f64::min, f64::max].map(|pick| pick(self.hazards[0], self.hazards[1]));
        let earliest = events / (fast * (sizes[0] + sizes[1]));
        let latest = self.accrual + 40.0 / (slow + self.dropout);
        rising_root(|log| excess(log.exp()), earliest.ln(), latest.ln(), 1e-12).exp()
    }
}

/// 1 - (1 - exp(-x)) / x: the chance of an exit when the cumulative hazard is uniform up to x.
fn uniform_exit_chance(x: f64) -> f64 {
    if x < 1e-4 {
        x * (0.5 - x * (1.0 / 6.0 - x / 24.0))
    } else {
        1.0 + (-x).exp_m1() / x
    }
}
