//! The ranks of many times in a sorted list.

/// A binary search waits for each load before the next, so this many advance side by side.
const LANES: usize = 8;

/// Whether a time comes before or after the equal ones in the list.
#[derive(Clone, Copy, PartialEq)]
pub enum Tied {
    Before,
    After,
}

/// Calls `found` with the index of each of `times`, and how many of `sorted` come before it.
/// No time may be negative or NaN.
#[inline]
pub fn for_each_rank(
    sorted: &[f64],
    times: &[f64],
    tied: Tied,
    mut found: impl FnMut(usize, usize),
) {
    if sorted.is_empty() {
        return (0..times.len()).for_each(|index| found(index, 0));
    }
    // Such times compare as their bits do. This is all ones if an item is below a bound: the
    // compiler would turn a comparison into a branch, which is mispredicted half the time.
    let below = |item: usize, bound: i64| ((sorted[item].to_bits() as i64 - bound) >> 63) as usize;
    for (start, batch) in (0..).step_by(LANES).zip(times.chunks(LANES)) {
        // The last time also fills any spare lanes.
        let bounds: [i64; LANES] = std::array::from_fn(|lane| {
            batch[lane.min(batch.len() - 1)].to_bits() as i64 + i64::from(tied == Tied::After)
        });
        // Each rank lies from its lane's `first` to `size` beyond that.
        let (mut first, mut size) = ([0; LANES], sorted.len());
        while size > 1 {
            let half = size / 2;
            for lane in 0..LANES {
                first[lane] += half & below(first[lane] + half, bounds[lane]);
            }
            size -= half;
        }
        for lane in 0..LANES {
            if lane < batch.len() {
                found(
                    start + lane,
                    first[lane] + (1 & below(first[lane], bounds[lane])),
                );
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    fn times() -> impl Strategy<Value = Vec<f64>> {
        let time = (0..=30_u8).prop_map(|k| f64::from(k) / f64::from(30 - k));
        prop::collection::vec(time, 0..40)
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_places_are_the_partition_points(mut sorted in times(), times in times()) {
            sorted.sort_unstable_by(f64::total_cmp);
            for tied in [Tied::Before, Tied::After] {
                let mut places = vec![usize::MAX; times.len()];
                for_each_rank(&sorted, &times, tied, |index, place| places[index] = place);
                let plain = times.iter().map(|time| {
                    sorted.partition_point(|x| x < time || (x == time && tied == Tied::After))
                });
                prop_assert_eq!(places, plain.collect::<Vec<_>>());
            }
        }
    }
}
