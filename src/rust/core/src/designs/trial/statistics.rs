//! The one-sided tests, stratified by layer. A positive z favours treatment.

use super::protocol::{Cell, Comparison, MAX_LAYERS};
use crate::error::Undefined;
use crate::stats::logrank::tie_correction;

/// One patient's follow-up on one endpoint.
#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    pub time: f64,
    pub event: bool,
    pub cell: Cell,
}

/// What one layer adds to a test.
#[derive(Clone, Copy, Debug, Default)]
struct Score {
    benefit: f64,
    variance: f64,
    /// For response, the patients whose outcome is known.
    events: f64,
}

/// The scores of one treatment against control, which serve every population.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scores([Score; MAX_LAYERS]);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Statistic {
    pub events: f64,
    pub z: Result<f64, Undefined>,
}

impl Scores {
    /// The log-rank scores of records that are sorted from the longest time to the shortest.
    pub fn logrank(records: &[Record], comparison: Comparison) -> Self {
        let groups = comparison.groups();
        let mut scores = Self::default();
        // Going back in time, everyone met so far is at risk.
        let mut at_risk = [[0.0; 3]; MAX_LAYERS];
        let place = |record: &Record| {
            let Cell { arm, layer } = record.cell;
            (usize::from(layer), groups[usize::from(arm)])
        };
        for tied in records.chunk_by(|a, b| a.time == b.time) {
            if let [alone] = tied {
                // Whether it is an event cannot be predicted, so that takes no branch.
                const EVENTS: [[f64; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [0.0; 2], [0.0; 2]];
                let (layer, group) = place(alone);
                at_risk[layer][group] += 1.0;
                let events = EVENTS[group | usize::from(!alone.event) << 1];
                scores.0[layer].add_risk_set(at_risk[layer], events);
                continue;
            }
            let mut events = [[0.0; 3]; MAX_LAYERS];
            for record in tied {
                let (layer, group) = place(record);
                at_risk[layer][group] += 1.0;
                events[layer][group] += f64::from(record.event);
            }
            for (layer, [control, treated, _]) in events.into_iter().enumerate() {
                scores.0[layer].add_risk_set(at_risk[layer], [control, treated]);
            }
        }
        scores
    }

    /// The scores for a difference in rates, with the weights of Mantel and Haenszel.
    pub fn response(known: impl Iterator<Item = (Cell, bool)>, comparison: Comparison) -> Self {
        Self(
            response_tables(known, comparison).map(|[sizes, responses]| {
                let events = sizes[0] + sizes[1];
                if sizes.contains(&0.0) {
                    return Score {
                        events,
                        ..Score::default()
                    };
                }
                let weight = sizes[0] * sizes[1] / events;
                let pooled = (responses[0] + responses[1]) / events;
                Score {
                    benefit: weight * (responses[1] / sizes[1] - responses[0] / sizes[0]),
                    variance: weight * pooled * (1.0 - pooled),
                    events,
                }
            }),
        )
    }

    /// The test in the population of so many layers.
    pub fn statistic(&self, layers: usize) -> Statistic {
        let sum = |of: fn(&Score) -> f64| self.0[..layers].iter().map(of).sum::<f64>();
        let (events, variance) = (sum(|score| score.events), sum(|score| score.variance));
        let z = if variance > 0.0 {
            Ok(sum(|score| score.benefit) / variance.sqrt())
        } else if events == 0.0 {
            Err(Undefined::NO_EVENTS)
        } else {
            Err(Undefined::ZERO_VARIANCE)
        };
        Statistic { events, z }
    }
}

impl Score {
    #[inline]
    fn add_risk_set(&mut self, [control, treated, _]: [f64; 3], events: [f64; 2]) {
        let (at_risk, all_events) = (control + treated, events[0] + events[1]);
        let share = treated / at_risk.max(1.0);
        self.benefit += all_events * share - events[1];
        self.variance += all_events * share * (1.0 - share) * tie_correction(at_risk, all_events);
        self.events += all_events;
    }
}

/// For each layer, the patients and then the responses of control and treatment.
pub fn response_tables(
    known: impl Iterator<Item = (Cell, bool)>,
    comparison: Comparison,
) -> [[[f64; 2]; 2]; MAX_LAYERS] {
    let groups = comparison.groups();
    let mut counts = [[[0_u32; 3]; 2]; MAX_LAYERS];
    for (cell, responds) in known {
        let [sizes, responses] = &mut counts[usize::from(cell.layer)];
        let group = groups[usize::from(cell.arm)];
        sizes[group] += 1;
        responses[group] += u32::from(responds);
    }
    counts.map(|layer| layer.map(|[control, treated, _]| [control, treated].map(f64::from)))
}
