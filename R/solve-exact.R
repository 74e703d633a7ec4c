# The search for an effect where power has no Monte Carlo error.

# For all rows at once, the least effect up to `most` that `passes(effects)`, or NA. Power can
# fall again at extreme effects, so a scan comes before the bisection.
least_effect <- function(passes, most) {
  low <- numeric(length(most))
  high <- rep(NA_real_, length(most))
  for (share in (1:24 / 24)^2) {
    high <- ifelse(is.na(high) & passes(share * most), share * most, high)
    low <- ifelse(is.na(high), share * most, low)
    if (!anyNA(high)) break
  }
  for (step in if (!anyNA(high)) 1:36) {
    middle <- (low + high) / 2
    passed <- passes(middle)
    high[passed] <- middle[passed]
    low[!passed] <- middle[!passed]
  }
  high
}
