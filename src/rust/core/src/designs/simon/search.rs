//! The search for two-stage designs. It needs no upper limit on the size, because it stops once no
//! larger design can be better.

use super::{expected_size, Goal, TwoStage};
use crate::error::{ensure, Error};
use crate::stats::binomial::BinomialTable;

/// Guards the time and memory. A search that gets this far fails, and names no design.
const LARGEST_SIZE: usize = 5000;

/// The responses among some number of patients.
struct Stage {
    null: BinomialTable,
    active: BinomialTable,
    /// The most responses that a rule can ask of these patients and still have the power.
    most_needed: usize,
}

impl Stage {
    fn new(goal: &Goal, patients: usize) -> Self {
        let [null, active] = goal.responses(patients);
        Self {
            most_needed: active.largest_reached(goal.power),
            null,
            active,
        }
    }
}

#[derive(Clone, Copy)]
struct Candidate {
    design: TwoStage,
    expected_n: f64,
}

/// The designs that minimise some weighted mean of the largest and the expected size,
/// from the minimax to the optimal one. No design has fewer than `fewest` patients.
pub fn admissible_designs(goal: &Goal, fewest: usize) -> Result<Vec<TwoStage>, Error> {
    let mut stages = Vec::new();
    let mut hull: Vec<Candidate> = Vec::new();
    for n in fewest.max(2).. {
        ensure(
            n <= LARGEST_SIZE,
            "no design was proved optimal within 5,000 patients",
        )?;
        stages.extend((stages.len()..=n).map(|patients| Stage::new(goal, patients)));
        let mut to_beat = hull.last().map_or(f64::INFINITY, |best| best.expected_n);
        // With its strictest rule, a first stage has a least expected size, which grows with n.
        // So once every first stage is beaten, it is beaten at all larger sizes too.
        let mut hopeful = n as f64 <= to_beat;
        let mut best = None;
        for (n1, first) in stages[..n].iter().enumerate() {
            let least = expected_size(n1, n, first.null.at_least(first.most_needed));
            if first.most_needed > 0 && least < to_beat {
                hopeful = true;
                if let Some(found) = best_rule(goal, &stages, n1, n, to_beat) {
                    to_beat = found.expected_n;
                    best = Some(found);
                }
            }
        }
        if !hopeful {
            break;
        }
        if let Some(best) = best {
            extend_hull(&mut hull, best);
        }
    }
    Ok(hull.iter().map(|candidate| candidate.design).collect())
}

/// The rule for these sizes with the least expected size, if that is below `to_beat`. Of
/// several final boundaries it takes the highest, which has the lowest type I error.
fn best_rule(
    goal: &Goal,
    stages: &[Stage],
    n1: usize,
    n: usize,
    mut to_beat: f64,
) -> Option<Candidate> {
    let (first, second) = (&stages[n1], &stages[n - n1]);
    let mut best = None;
    // The rule needs `early` responses to go on, and `total` in all.
    for total in (1..=stages[n].most_needed).rev() {
        let strictest = first.most_needed.min(total);
        let mut type1 = first.null.both_at_least(strictest, &second.null, total);
        if type1 > goal.alpha {
            // Asking for less, at either stage, only adds to the error.
            break;
        }
        let mut power = first.active.both_at_least(strictest, &second.active, total);
        for early in (1..=strictest).rev() {
            let expected_n = expected_size(n1, n, first.null.at_least(early));
            if type1 > goal.alpha || expected_n >= to_beat {
                break;
            }
            if power >= goal.power {
                let (r1, r) = (early - 1, total - 1);
                let design = TwoStage { r1, n1, r, n };
                best = Some(Candidate { design, expected_n });
                to_beat = expected_n;
                break;
            }
            let rest = total - (early - 1);
            type1 += first.null.exactly(early - 1) * second.null.at_least(rest);
            power += first.active.exactly(early - 1) * second.active.at_least(rest);
        }
    }
    best
}

/// Adds a larger design with a smaller expected size to the lower convex hull.
fn extend_hull(hull: &mut Vec<Candidate>, next: Candidate) {
    let slope = |from: &Candidate, to: &Candidate| {
        (to.expected_n - from.expected_n) / (to.design.n - from.design.n) as f64
    };
    while matches!(&hull[..], [.., a, b] if slope(a, b) >= slope(b, &next)) {
        hull.pop();
    }
    hull.push(next);
}
