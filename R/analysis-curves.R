# Whole Kaplan-Meier curves, for plots and medians.

# A row for time 0, and one for each distinct time.
survival_steps <- function(time, event) {
  counts <- rbind(0, unname(rowsum(cbind(1, event), time)))
  at_risk <- rev(cumsum(rev(counts[, 1])))
  events <- counts[, 2]
  survival <- cumprod(1 - events / at_risk)
  data.frame(
    time = c(0, sort(unique(time))), events, censored = counts[, 1] > events, survival,
    std_error = survival * sqrt(cumsum(events / (at_risk * (at_risk - events))))
  )
}

# The times at which the Kaplan-Meier curve and the two edges of its band fall to a half.
median_estimate <- function(term, time, event, conf_level) {
  if (!any(event == 1)) {
    return(estimate_table(term, NA_real_))
  }
  steps <- survival_steps(time, event)
  steps <- steps[steps$events > 0, ]
  band <- survival_estimates(term, steps$survival, steps$std_error, conf_level)
  # A curve that rests at exactly a half has its median in the middle of that stretch.
  halfway <- function(curve) {
    ends <- steps$time[c(which(curve <= 0.5 + 1e-9)[1], which(curve < 0.5 - 1e-9)[1])]
    if (is.na(ends[2])) ends[1] else mean(ends)
  }
  data.frame(
    term, estimate = halfway(steps$survival), std_error = NA_real_,
    conf_low = halfway(band$conf_low), conf_high = halfway(band$conf_high)
  )
}
