# The monitoring of a survival trial against rpact's analysis, and a forecast against an exact law.

events <- c(205, 285, 393)
z <- c(1.5, 1.9, 2.2)
design <- design_sequential(c(0.5, 0.75, 1), 0.025, sides = 1)
ours <- monitor_survival(
  power_survival(hr = 0.72, events = 387, sequential = design), z = z, events = events
)
their_design <- rpact::getDesignGroupSequential(
  informationRates = events / 393, typeOfDesign = "asUser",
  userAlphaSpending = update_sequential(design, events, 387)$alpha_spent
)
their_data <- rpact::getDataset(
  cumulativeEvents = events, cumulativeLogRanks = -z, cumulativeAllocationRatios = c(1, 1, 1)
)
theirs <- rpact::getFinalConfidenceInterval(their_design, their_data, directionUpper = FALSE)

cut <- simulate_survival(300, 12, 1, 24, events = 80, seed = 1)
last_entry <- forecast_events(
  cut, 100, n = nrow(cut) + 50, enroll_rate = 10, nsim = 4000, seed = 1
)$forecast[2, c("month", "month_low", "month_high")]

rbind(
  compare(
    "monitoring: adjusted hazard ratio and its interval", "rpact",
    unlist(ours$estimates[1, c("estimate", "conf_low", "conf_high")]),
    c(theirs$medianUnbiased, theirs$finalConfidenceInterval), 1e-4
  ),
  compare_shares(
    "forecast: end of enrolment at a known rate", "the gamma law",
    stats::pgamma(unlist(last_entry), 50, 10), c(0.5, 0.05, 0.95), 4000
  )
)
