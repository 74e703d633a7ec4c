# Each check-*.R file beside this one evaluates to rows of the validation vignette's table.

# One row: the largest difference between our values and a reference's, and what is allowed.
compare <- function(method, reference, ours, theirs, tolerance) {
  stopifnot(length(ours) > 0, length(ours) == length(theirs))
  data.frame(method, reference, tolerance, difference = max(abs(ours - theirs)))
}

# The same for simulated shares, which may differ by four standard errors of the least precise.
compare_shares <- function(method, reference, ours, theirs, nsim, their_nsim = Inf) {
  std_error <- sqrt(max(theirs * (1 - theirs) * (1 / nsim + 1 / their_nsim)))
  compare(method, reference, ours, theirs, 4 * std_error)
}

read_reference <- function(name) {
  utils::read.csv(system.file("reference", name, package = "trialpower"), comment.char = "#")
}
