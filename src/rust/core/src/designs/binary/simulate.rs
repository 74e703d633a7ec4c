//! One simulated trial, through its looks. Each stage draws only its two counts of responses,
//! so a replicate costs the same at any size.

use super::{check_margin, check_rates, check_sizes, Statistic, MAX_PATIENTS};
use crate::engine::conclusion::{Conclusion, Decision, Side};
use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::Mean;
use crate::error::{ensure, Error, Undefined};
use crate::sequential::{record_stop, stop_measures};
use rand::seq::SliceRandom;
use rand_distr::{Binomial, Distribution};

/// An analysis. The trial stops if z is above `benefit`, or below `harm` or `futility`.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    /// The evaluable patients so far.
    pub sizes: [u64; 2],
    pub benefit: f64,
    pub harm: f64,
    pub futility: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Patient {
    pub treated: bool,
    pub responds: bool,
    /// The first look, from 0, that includes this patient.
    pub look: u32,
}

pub struct Scenario {
    /// Each look, with the responses that each arm gains before it.
    stages: Vec<(Look, [Binomial; 2])>,
    statistic: Statistic,
    margin: f64,
    /// Whether a stop for harm counts as rejecting.
    two_sided: bool,
    /// The side whose stops count as efficacy.
    pub assumed_side: Side,
}

impl Scenario {
    pub fn new(
        rates: [f64; 2],
        looks: &[Look],
        statistic: Statistic,
        margin: f64,
        two_sided: bool,
    ) -> Result<Self, Error> {
        check_rates(rates)?;
        check_margin(margin)?;
        let last = looks
            .last()
            .ok_or(Error("a trial needs an analysis".to_owned()))?;
        check_sizes(last.sizes, MAX_PATIENTS)?;
        let (mut stages, mut seen) = (Vec::new(), [0, 0]);
        for &look in looks {
            ensure(
                look.sizes[0] >= seen[0] && look.sizes[1] >= seen[1],
                "an arm cannot shrink from one look to the next",
            )?;
            let gain = |arm: usize| {
                Binomial::new(look.sizes[arm] - seen[arm], rates[arm])
                    .map_err(|cause| Error(cause.to_string()))
            };
            stages.push((look, [gain(0)?, gain(1)?]));
            seen = look.sizes;
        }
        Ok(Self {
            stages,
            statistic,
            margin,
            two_sided,
            assumed_side: Side::Benefit,
        })
    }

    /// Shows each stage's new responses to `record`, and returns the last look and its decision.
    fn run(&self, rng: &mut Stream, mut record: impl FnMut([u64; 2])) -> (usize, Decision) {
        let (mut index, mut responses) = (0, [0, 0]);
        loop {
            let (look, gains) = &self.stages[index];
            let gained = [gains[0].sample(rng), gains[1].sample(rng)];
            record(gained);
            responses = [responses[0] + gained[0], responses[1] + gained[1]];
            let z = if look.sizes.contains(&0) {
                Err(Undefined::EMPTY_GROUP)
            } else {
                self.statistic.z(responses, look.sizes, self.margin)
            };
            // An interim look without a test lets the trial go on.
            let stops = z.is_ok_and(|z| z > look.benefit || z < look.harm.max(look.futility));
            if stops || index + 1 == self.stages.len() {
                let harm = if self.two_sided {
                    look.harm
                } else {
                    f64::NEG_INFINITY
                };
                return (index, z.map(|z| Side::beyond(z, harm, look.benefit)));
            }
            index += 1;
        }
    }

    /// The patients of the replicate with this stream, as far as the look at which it ended.
    /// Their order within a stage is drawn last, which leaves the replicate's own draws alone.
    pub fn draw(&self, rng: &mut Stream) -> Vec<Patient> {
        let mut gains = Vec::new();
        let _ = self.run(rng, |gained| gains.push(gained));
        let (mut patients, mut seen) = (Vec::new(), [0, 0]);
        for (index, ((look, _), gained)) in (0..).zip(self.stages.iter().zip(gains)) {
            let first = patients.len();
            for arm in 0..2 {
                patients.extend((0..look.sizes[arm] - seen[arm]).map(|place| Patient {
                    treated: arm == 1,
                    responds: place < gained[arm],
                    look: index,
                }));
            }
            patients[first..].shuffle(rng);
            seen = look.sizes;
        }
        patients
    }
}

impl Design for Scenario {
    type Scratch = ();

    /// The evaluable patients at the end, then the ways of stopping at each look.
    fn measures(&self) -> Vec<String> {
        let by_look = stop_measures(self.stages.len());
        std::iter::once("n".to_owned()).chain(by_look).collect()
    }

    fn replicate(&self, rng: &mut Stream, _: &mut (), means: &mut [Mean]) -> Conclusion {
        let (last, decision) = self.run(rng, |_| ());
        if let [n, by_look @ ..] = means {
            n.add(self.stages[last].0.sizes.iter().sum::<u64>() as f64);
            record_stop(by_look, last, decision, self.assumed_side);
        }
        decision.into()
    }
}
