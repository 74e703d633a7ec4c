//! Fisher's exact test, with the two-sided p-value of R's `fisher.test()`: the probability of
//! all tables that are no likelier than the one observed.

use crate::stats::pmf::Pmf;
use std::ops::Range;

/// Tables this close in probability are equally likely, as in `fisher.test()`.
const TIE: f64 = 1.0 + 1e-7;
/// A p-value that equals alpha but for rounding error rejects.
const SLACK: f64 = 1.0 + 1e-12;

/// The tables with too many responses in one arm, given the total. The edge is the most extreme
/// table that is still accepted.
#[derive(Clone, Copy)]
struct Tail {
    /// The edge's responses and non-responses, in this arm and in the other.
    own: [f64; 2],
    other: [f64; 2],
    /// The null probability of the edge, and of all the tables beyond it.
    edge: f64,
    beyond: f64,
}

impl Tail {
    /// The tail of the second of `sizes`, with nothing beyond `responses`.
    fn new(sizes: [u64; 2], total: u64, responses: u64, edge: f64) -> Self {
        let cells = |size: u64, responses: u64| [responses as f64, (size - responses) as f64];
        Self {
            own: cells(sizes[1], responses),
            other: cells(sizes[0], total - responses),
            edge,
            beyond: 0.0,
        }
    }

    /// The probability of the first table beyond the edge.
    fn next(&self) -> f64 {
        self.edge * (self.own[1] * self.other[0] / ((self.own[0] + 1.0) * (self.other[1] + 1.0)))
    }

    /// Moves `responses` from the other arm to this one.
    fn shift(&mut self, responses: f64) {
        self.own = [self.own[0] + responses, self.own[1] - responses];
        self.other = [self.other[0] - responses, self.other[1] + responses];
    }

    fn reject_edge(&mut self) {
        self.beyond += self.edge;
        self.shift(-1.0);
        self.edge *= (self.own[0] + 1.0) * (self.other[1] + 1.0) / (self.own[1] * self.other[0]);
    }

    fn accept_next(&mut self, next: f64) {
        self.edge = next;
        self.beyond -= next;
        self.shift(1.0);
    }

    /// One more patient responds. The edge keeps this arm's count, and passes its probability
    /// beyond if that patient is in this arm. `share` is 1 over the non-responders.
    fn add_response(&mut self, share: f64) {
        let total = self.own[0] + self.other[0];
        self.beyond += self.edge * self.own[1] * share;
        self.edge *= self.other[1] * (total + 1.0) * share / (self.other[0] + 1.0);
        self.other = [self.other[0] + 1.0, self.other[1] - 1.0];
    }
}

/// The tables with one total that the test rejects, as a tail for each arm.
#[derive(Clone, Copy)]
struct Tails {
    benefit: Tail,
    /// Only a two-sided test moves this one.
    harm: Tail,
    two_sided: bool,
}

impl Tails {
    /// Rejects only the tables that are `negligible` beside the likeliest.
    fn outermost(sizes: [u64; 2], total: u64, negligible: f64, two_sided: bool) -> Self {
        let null = Pmf::hypergeometric(sizes, total, negligible);
        let (low, high) = (null.values().start, null.values().end - 1);
        Self {
            benefit: Tail::new(sizes, total, high, null.chance(high)),
            harm: Tail::new([sizes[1], sizes[0]], total, total - low, null.chance(low)),
            two_sided,
        }
    }

    /// The responses on treatment that are not rejected.
    fn accepted(&self) -> Range<u64> {
        let start = if self.two_sided {
            self.harm.other[0]
        } else {
            0.0
        };
        start as u64..(self.benefit.own[0] + 1.0) as u64
    }

    fn size(&self) -> f64 {
        self.benefit.beyond + self.harm.beyond
    }

    /// Rejects the least likely table, or both edges if they tie, for as long as the p-value
    /// that they would have is `allowed`. Returns the first p-value that is not.
    fn reject_while(&mut self, allowed: impl Fn(&Self, f64) -> bool) -> f64 {
        loop {
            let (high, low) = (self.benefit.edge, self.harm.edge);
            let take_high = !self.two_sided || high <= low * TIE;
            let take_low = self.two_sided && low <= high * TIE;
            let taken = if take_high { high } else { 0.0 } + if take_low { low } else { 0.0 };
            let p_value = self.size() + taken;
            // The last table has the p-value 1, and nothing lies inside it.
            if p_value > 1.0 - 1e-9 {
                return 1.0;
            }
            if !allowed(self, p_value) {
                return p_value;
            }
            if take_high {
                self.benefit.reject_edge();
            }
            if take_low {
                self.harm.reject_edge();
            }
        }
    }

    /// Accepts tables again until the rest are within `alpha`, and less likely than both edges.
    fn accept_until_valid(&mut self, alpha: f64) {
        loop {
            let high = self.benefit.next();
            let low = if self.two_sided {
                self.harm.next()
            } else {
                0.0
            };
            let likeliest = high.max(low);
            let in_order =
                !self.two_sided || likeliest * TIE < self.benefit.edge.min(self.harm.edge);
            if likeliest == 0.0 || (in_order && self.size() <= alpha) {
                return;
            }
            if high >= low {
                self.benefit.accept_next(high);
            } else {
                self.harm.accept_next(low);
            }
        }
    }
}

/// The p-value of a table. One side looks for benefit.
pub fn p_value(responses: [u64; 2], sizes: [u64; 2], two_sided: bool) -> f64 {
    let mut tails = Tails::outermost(sizes, responses[0] + responses[1], 1e-290, two_sided);
    let is_accepted = |tails: &Tails| tails.accepted().contains(&responses[1]);
    tails.reject_while(|tails, _| is_accepted(tails));
    if is_accepted(&tails) {
        1.0
    } else {
        tails.size()
    }
}

/// The test's boundary at one total after another. It moves by about a table each time, so
/// carrying it on costs a few operations, where finding it afresh costs a whole distribution.
pub struct Boundary {
    sizes: [u64; 2],
    total: u64,
    alpha: f64,
    tails: Tails,
}

impl Boundary {
    pub fn new(sizes: [u64; 2], total: u64, alpha: f64, two_sided: bool) -> Self {
        let mut tails = Tails::outermost(sizes, total, alpha * 1e-15, two_sided);
        tails.reject_while(|_, p_value| p_value <= alpha * SLACK);
        Self {
            sizes,
            total,
            alpha,
            tails,
        }
    }

    /// The responses on treatment at which the test does not reject.
    #[inline]
    pub fn accepted(&self) -> Range<u64> {
        self.tails.accepted()
    }

    /// Moves to the next total, which must not be above the number of patients.
    #[inline]
    pub fn advance(&mut self) {
        let updated = self.update_tails();
        self.total += 1;
        if !updated {
            *self = Self::new(self.sizes, self.total, self.alpha, self.tails.two_sided);
        }
    }

    /// Returns false if a tail's edge would be an impossible table at the next total, or if a
    /// p-value is so near alpha that the rounding error gathered on the way could decide it.
    fn update_tails(&mut self) -> bool {
        let (tails, alpha) = (&mut self.tails, self.alpha);
        if tails.benefit.other[1] == 0.0 || (tails.two_sided && tails.harm.other[1] == 0.0) {
            return false;
        }
        let share = ((self.sizes[0] + self.sizes[1] - self.total) as f64).recip();
        tails.benefit.add_response(share);
        if tails.two_sided {
            tails.harm.add_response(share);
        }
        tails.accept_until_valid(alpha);
        let refused = tails.reject_while(|_, p_value| p_value <= alpha);
        let rounding_error = 1e-8 * alpha + 1e-13;
        tails.size() < alpha - rounding_error && refused > alpha + rounding_error
    }
}
