//! Wilcoxon's signed-rank test, two-sided, with the conventions of SciPy's `scipy.stats.wilcoxon`:
//! zero differences are dropped, ties share their mean rank, and there is no continuity correction.

use statrs::function::erf::erfc;

/// Up to this many pairs the p-value is exact, if there are no ties or zeros...
const MAX_EXACT: usize = 50;
/// ...and up to this many also if there are. Past these it is the normal approximation.
const MAX_EXACT_WITH_TIES: usize = 13;

/// The result of a test.
#[derive(Clone, Copy, Debug)]
pub struct SignedRank {
    /// The smaller of the sums of positive and of negative ranks.
    pub statistic: f64,
    /// 1 if no pair differs.
    pub p: f64,
}

/// Tests whether the differences between paired values are centred on 0.
pub fn signed_rank(first: &[f64], second: &[f64]) -> SignedRank {
    let mut differences: Vec<f64> =
        first.iter().zip(second).map(|(a, b)| a - b).filter(|&difference| difference != 0.0).collect();
    differences.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    // Doubled, so that a shared rank is whole.
    let (mut ranks, mut positive) = (Vec::new(), 0);
    for tie in differences.chunk_by(|a, b| a.abs() == b.abs()) {
        let rank = 2 * ranks.len() + tie.len() + 1;
        ranks.extend(tie.iter().map(|_| rank));
        positive += rank * tie.iter().filter(|&&difference| difference > 0.0).count();
    }
    let total: usize = ranks.iter().sum();
    let smaller = positive.min(total - positive);

    let is_plain = ranks.len() == first.len() && ranks.windows(2).all(|pair| pair[0] != pair[1]);
    let p = if ranks.is_empty() || first.len() <= if is_plain { MAX_EXACT } else { MAX_EXACT_WITH_TIES } {
        // The chance of each sum up to the one seen, as each rank in turn takes either sign.
        let mut chance = vec![0.0; smaller + 1];
        chance[0] = 1.0;
        for &rank in &ranks {
            (0..=smaller).rev().for_each(|sum| {
                chance[sum] = (chance[sum] + sum.checked_sub(rank).map_or(0.0, |rest| chance[rest])) / 2.0
            });
        }
        2.0 * chance.iter().sum::<f64>()
    } else {
        let variance = ranks.iter().map(|&rank| (rank * rank) as f64 / 4.0).sum::<f64>();
        erfc((total as f64 / 2.0 - smaller as f64) / (2.0 * variance).sqrt())
    };
    SignedRank { statistic: smaller as f64 / 2.0, p: p.min(1.0) }
}
