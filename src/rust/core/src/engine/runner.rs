//! Runs blocks of replicates on any number of threads, in short slices of time.
//!
//! One thread at a time adds a block's replicates to its tally, in order. A block can pause
//! after any replicate, so neither threads nor pauses change a bit of the result.

use super::conclusion::Conclusion;
use super::stream::{stream, Stream};
use super::tally::{Bookmark, Mean, Tally};
use crate::error::Error;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// A study that can be drawn and tested: all that the runner needs of a study type.
pub trait Design: Sync {
    /// Buffers that a thread reuses from one replicate to the next, also across scenarios.
    type Scratch: Default;

    /// Names of the quantities to average, in the order of `means`. Scenarios may differ in them.
    fn measures(&self) -> Vec<String>;

    /// Draws one study, adds its measures to `means`, and tests it.
    fn replicate(
        &self,
        rng: &mut Stream,
        scratch: &mut Self::Scratch,
        means: &mut [Mean],
    ) -> Conclusion;

    /// As `replicate`, for a design whose replicates can outlast a slice. Past the deadline it
    /// may note its progress in `bookmark` and return nothing, with `means` untouched. It is
    /// then called again with that bookmark, and the stream from its beginning.
    #[inline]
    fn replicate_until(
        &self,
        _deadline: Instant,
        _bookmark: &mut Bookmark,
        rng: &mut Stream,
        scratch: &mut Self::Scratch,
        means: &mut [Mean],
    ) -> Option<Conclusion> {
        Some(self.replicate(rng, scratch, means))
    }
}

/// The replicates `first..first + count` of one scenario.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub scenario: usize,
    pub seed: i64,
    pub first: u64,
    pub count: u64,
}

/// Work in progress, whatever its design.
pub trait Run {
    /// Works until the job is done or `slice` has passed, and returns the replicates left.
    fn advance(&mut self, threads: usize, slice: Duration) -> Result<u64, Error>;
    /// The measures of all the scenarios.
    fn measures(&self) -> &[String];
    /// For each block, its mean of the measure of that name, which is empty if it has none.
    fn means(&self, measure: &str) -> Vec<Mean>;
    /// A tally for each block.
    fn tallies(&self) -> &[Tally];
}

pub struct Job<D> {
    scenarios: Vec<D>,
    blocks: Vec<Block>,
    /// Those of all scenarios, and those of each.
    measures: Vec<String>,
    own_measures: Vec<Vec<String>>,
    tallies: Vec<Tally>,
}

impl<D: Design> Job<D> {
    pub fn new(scenarios: Vec<D>, blocks: Vec<Block>) -> Self {
        let own_measures: Vec<_> = scenarios.iter().map(Design::measures).collect();
        let mut measures = Vec::new();
        for name in own_measures.iter().flatten() {
            if !measures.contains(name) {
                measures.push(name.clone());
            }
        }
        let empty = |block: &Block| Tally::new(own_measures[block.scenario].len());
        let tallies = blocks.iter().map(empty).collect();
        Self {
            scenarios,
            blocks,
            measures,
            own_measures,
            tallies,
        }
    }
}

impl<D: Design> Run for Job<D> {
    fn advance(&mut self, threads: usize, slice: Duration) -> Result<u64, Error> {
        let deadline = Instant::now() + slice;
        let unfinished: Vec<_> = std::iter::zip(&self.blocks, &mut self.tallies)
            .filter(|(block, tally)| tally.replicates < block.count)
            .collect();
        let threads = threads.min(unfinished.len());
        let queue = Mutex::new(unfinished.into_iter());
        let take_block = || queue.lock().ok()?.next();
        on_threads(threads, || {
            let mut scratch = D::Scratch::default();
            while let Some((block, tally)) = take_block() {
                // A thread's own copy shares no cache line with another thread's tally.
                let mut own = tally.clone();
                let scenario = &self.scenarios[block.scenario];
                let in_time = run_block(scenario, block, &mut own, &mut scratch, deadline);
                tally.clone_from(&own);
                if !in_time {
                    break;
                }
            }
        })?;
        Ok(std::iter::zip(&self.blocks, &self.tallies)
            .map(|(block, tally)| block.count - tally.replicates)
            .sum())
    }

    fn measures(&self) -> &[String] {
        &self.measures
    }

    fn means(&self, measure: &str) -> Vec<Mean> {
        let place = |names: &Vec<String>| names.iter().position(|name| name == measure);
        let places: Vec<_> = self.own_measures.iter().map(place).collect();
        std::iter::zip(&self.blocks, &self.tallies)
            .map(|(block, tally)| {
                places[block.scenario].map_or(Mean::default(), |i| tally.means[i])
            })
            .collect()
    }

    fn tallies(&self) -> &[Tally] {
        &self.tallies
    }
}

/// Continues a block, and returns false if the deadline passed.
fn run_block<D: Design>(
    scenario: &D,
    block: &Block,
    tally: &mut Tally,
    scratch: &mut D::Scratch,
    deadline: Instant,
) -> bool {
    // Reading the clock would slow cheap replicates, so they read it ever more rarely.
    const QUICK: Duration = Duration::from_micros(100);
    let mut stride = 1;
    let mut last_reading = Instant::now();
    while tally.replicates < block.count {
        for offset in tally.replicates..block.count.min(tally.replicates + stride) {
            let mut rng = stream(block.seed, block.first + offset);
            let (bookmark, means) = (&mut tally.bookmark, &mut tally.means);
            match scenario.replicate_until(deadline, bookmark, &mut rng, scratch, means) {
                Some(conclusion) => tally.record(conclusion),
                None => return false,
            }
        }
        let now = Instant::now();
        if now >= deadline {
            return false;
        }
        if now - last_reading < QUICK {
            stride *= 4;
        }
        last_reading = now;
    }
    true
}

/// Runs `work` once on each thread. The pool ends with the call, because a pool that
/// outlives it would hang in a forked child, where its threads do not exist.
fn on_threads(threads: usize, work: impl Fn() + Sync) -> Result<(), Error> {
    if threads <= 1 {
        work();
        return Ok(());
    }
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads - 1)
        .build_scoped(rayon::ThreadBuilder::run, |pool| {
            pool.in_place_scope(|scope| {
                scope.spawn_broadcast(|_, _| work());
                work();
            });
        })
        .map_err(|error| Error(format!("could not start {threads} threads: {error}")))
}

/// The tally of the first `count` replicates of one scenario, run on this thread.
pub fn run_serially<D: Design>(scenario: &D, seed: i64, count: u64) -> Tally {
    let mut tally = Tally::new(scenario.measures().len());
    let mut scratch = D::Scratch::default();
    for replicate in 0..count {
        let mut rng = stream(seed, replicate);
        let conclusion = scenario.replicate(&mut rng, &mut scratch, &mut tally.means);
        tally.record(conclusion);
    }
    tally
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_share, seeded};
    use proptest::prelude::*;
    use rand::Rng;

    /// Rejects when a uniform number falls below the given chance.
    struct Lottery(f64);

    impl Design for Lottery {
        type Scratch = ();

        fn measures(&self) -> Vec<String> {
            vec!["ticket".to_owned()]
        }

        fn replicate(&self, rng: &mut Stream, _: &mut (), means: &mut [Mean]) -> Conclusion {
            let ticket: f64 = rng.random();
            means[0].add(ticket);
            Conclusion::success(ticket < self.0)
        }
    }

    fn finish(blocks: &[Block], threads: usize, slice: Duration) -> Vec<Tally> {
        let mut job = Job::new(vec![Lottery(0.3), Lottery(0.6)], blocks.to_vec());
        while job.advance(threads, slice).unwrap() > 0 {}
        job.tallies
    }

    fn block(scenario: usize, first: u64, count: u64) -> Block {
        Block {
            scenario,
            seed: 7,
            first,
            count,
        }
    }

    #[test]
    fn each_block_runs_its_own_scenario() {
        let blocks = [block(0, 0, 50_000), block(1, 0, 50_000)];
        let tallies = finish(&blocks, 2, Duration::from_secs(1));
        assert_share(tallies[0].rejections(), 50_000, 0.3);
        assert_eq!(tallies[1], run_serially(&Lottery(0.6), 7, 50_000));
    }

    #[test]
    fn a_slice_ends_before_the_work_does() {
        let mut job = Job::new(vec![Lottery(0.5)], vec![block(0, 0, 1 << 40)]);
        assert_eq!(job.advance(1, Duration::ZERO), Ok((1 << 40) - 1));
    }

    proptest! {
        #![proptest_config(seeded(20))]

        #[test]
        fn threads_and_pauses_change_nothing(threads in 1..4_usize, count in 1..40_u64) {
            let blocks: Vec<_> = (0..5).map(|i| block(i % 2, i as u64 * count, count)).collect();
            prop_assert_eq!(
                finish(&blocks, threads, Duration::ZERO),
                finish(&blocks, 1, Duration::from_secs(1))
            );
        }
    }
}
