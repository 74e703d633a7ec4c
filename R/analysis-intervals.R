# Rows of an analysis's `$estimates` whose intervals must stay within their range.

# Survival, with the interval taken on the log(-log) scale. It has none at 0 or 1.
survival_estimates <- function(term, estimate, std_error, conf_level) {
  spread <- exp(stats::qnorm((1 + conf_level) / 2) * std_error / (-estimate * log(estimate)))
  inside <- ifelse(estimate > 0 & estimate < 1, 1, NA)
  data.frame(
    term, estimate, std_error,
    conf_low = inside * estimate^spread, conf_high = inside * estimate^(1 / spread)
  )
}

# A proportion, with Clopper and Pearson's exact interval.
binomial_estimate <- function(term, successes, trials, conf_level) {
  if (trials == 0) {
    return(estimate_table(term, NA_real_))
  }
  tail <- (1 - conf_level) / 2
  estimate <- successes / trials
  data.frame(
    term, estimate, std_error = sqrt(estimate * (1 - estimate) / trials),
    conf_low = stats::qbeta(tail, successes, trials - successes + 1),
    conf_high = stats::qbeta(1 - tail, successes + 1, trials - successes)
  )
}

# The chance of dropping out within 12 months at a constant hazard, with the exact Poisson
# interval of the count.
attrition_estimate <- function(dropouts, months, conf_level) {
  if (is.na(dropouts) || months == 0) {
    return(estimate_table("attr_rate", NA_real_))
  }
  tail <- (1 - conf_level) / 2
  chance <- function(count) -expm1(-12 * count / months)
  data.frame(
    term = "attr_rate", estimate = chance(dropouts),
    std_error = (1 - chance(dropouts)) * 12 * sqrt(dropouts) / months,
    conf_low = chance(stats::qgamma(tail, dropouts)),
    conf_high = chance(stats::qgamma(1 - tail, dropouts + 1))
  )
}

# A ratio with its Wald interval, from the `variance` of its logarithm. 0 and infinity have none.
wald_ratio <- function(term, ratio, variance, conf_level) {
  std_error <- if (is.finite(log(ratio)) && variance > 0) sqrt(variance) else NA_real_
  on_log_scale <- estimate_table(term, log(ratio), std_error, conf_level)
  data.frame(
    term, estimate = replace(ratio, is.nan(ratio), NA), std_error = ratio * std_error,
    exp(on_log_scale[c("conf_low", "conf_high")])
  )
}
