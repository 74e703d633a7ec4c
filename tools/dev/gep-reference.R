# Makes the values of inst/reference/gep-power.csv, patient by patient in base R. It shares no code
# with the package, which it never loads.
#
#   Rscript tools/dev/gep-reference.R [replicates] [file]
#
# It fails if a value lies over four standard errors from the stored one. Given a file, it writes
# its own table there. The stored table came from another run, so the two agree within Monte Carlo
# error and not digit for digit.
arguments <- commandArgs(trailingOnly = TRUE)
nsim <- as.double(c(arguments, 50000)[1])
horizon <- 48
critical <- qnorm(0.95)

draw_study <- function(design) {
  recurrence <- rexp(design$n, -log(1 - design$recur_rate) / horizon)
  dropout <- rexp(design$n, -log(1 - design$attr_rate) / 12)
  event <- recurrence <= dropout & recurrence < horizon
  is_case <- if (design$label_by == "latent") recurrence < horizon else event
  chance_high <- c(1 - design$specificity, design$sensitivity)[is_case + 1]
  time <- pmin(recurrence, dropout, horizon)
  list(time = time, event = event, high = runif(design$n) < chance_high)
}

# The Kaplan-Meier estimate and Greenwood's variance, from the numbers at risk at a group's events.
# The variance is NaN for a curve that has reached zero, and NA for one that ends too early.
kaplan_meier <- function(at_risk, reaches_horizon) {
  survival <- prod(1 - 1 / at_risk)
  variance <- survival^2 * sum(1 / (at_risk * (at_risk - 1)))
  c(survival = survival, variance = if (reaches_horizon) variance else NA)
}

# Times are continuous, so no two events are tied. An undefined test does not reject.
analyse_study <- function(study) {
  events <- which(study$event)[order(study$time[study$event])]
  in_high <- study$high[events]
  passed <- findInterval(study$time, study$time[events])
  at_risk <- function(group) rev(cumsum(rev(tabulate(passed[group], length(events)))))
  risk_high <- at_risk(study$high)
  risk_low <- at_risk(!study$high)
  followed <- study$high[study$time == horizon]
  high <- kaplan_meier(risk_high[in_high], any(followed))
  low <- kaplan_meier(risk_low[!in_high], any(!followed))
  z_km <- (low[["survival"]] - high[["survival"]]) / sqrt(low[["variance"]] + high[["variance"]])
  share <- risk_high / (risk_high + risk_low)
  z_logrank <- sum(in_high - share) / sqrt(sum(share * (1 - share)))
  c(
    power_km = isTRUE(z_km > critical), power_logrank = isTRUE(z_logrank > critical),
    surv_low = low[["survival"]], surv_high = high[["survival"]], events = length(events)
  )
}

stored <- read.csv("inst/reference/gep-power.csv", comment.char = "#")
decimals <- c(power_km = 4, power_logrank = 4, surv_low = 4, surv_high = 4, events = 2)
made <- replace(stored, "nsim", nsim)
errors <- stored[names(decimals)]
set.seed(1)
for (i in seq_len(nrow(stored))) {
  design <- as.list(stored[i, ])
  values <- replicate(nsim, analyse_study(draw_study(design)))
  means <- rowMeans(values)
  made[i, names(decimals)] <- round(means, decimals)
  # The stored value has its own Monte Carlo error, and was rounded.
  variance <- apply(values, 1, var) * (1 / nsim + 1 / design$nsim) + 10^(-2 * decimals) / 12
  errors[i, ] <- (means - unlist(design[names(decimals)])) / sqrt(variance)
}

print(made, row.names = FALSE)
cat("\nDifferences from the stored table, in standard errors:\n")
print(round(errors, 1), row.names = FALSE)
if (length(arguments) > 1) {
  heading <- readLines("inst/reference/gep-power.csv", 1)
  options(scipen = 10)
  table <- capture.output(write.csv(made, row.names = FALSE, quote = FALSE))
  writeLines(c(heading, table), arguments[2])
}
quit(status = as.integer(max(abs(errors)) > 4))
