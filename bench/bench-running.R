# Monitoring, against rpact's analysis of the same look. Both make the bounds for the events
# observed, and the adjusted estimate and interval.
events <- c(205, 285)
z <- c(1.5, 2.7)
plan <- power_survival(
  hr = 0.72, events = 387, sequential = design_sequential(c(0.5, 0.75, 1), 0.025, sides = 1)
)
their_design <- rpact::getDesignGroupSequential(
  informationRates = c(0.5, 0.75, 1), typeOfDesign = "asOF"
)
their_data <- rpact::getDataset(
  cumulativeEvents = events, cumulativeLogRanks = -z, cumulativeAllocationRatios = c(1, 1)
)
seconds <- best_seconds(
  theirs = function() {
    utils::capture.output(invisible(suppressMessages(rpact::getAnalysisResults(
      their_design, their_data, directionUpper = FALSE, maxInformation = 387
    ))))
  },
  ours = function() for (i in 1:10) monitor_survival(plan, z = z, events = events),
  rounds = 3
) / c(1, 10)
report_ratio("Speed of `monitor_survival()`, against rpact's analysis", seconds, at_least = 5)

# A trial of `n` patients, cut when 30% have had an event and some are still to enter.
cut_of <- function(n) simulate_survival(n, 12, 0.7, 24, events = 0.3 * n, seed = 1)
forecast_of <- function(n) {
  cut <- cut_of(n)
  function() forecast_events(cut, events = c(0.5, 0.7) * n, n = n, seed = 1)
}
whole <- simulate_survival(1000, 12, 0.7, 24, 0, seed = 1)
seconds <- best_seconds(
  small = forecast_of(1000), large = forecast_of(10000),
  coxph = cox_tasks(whole$time, whole$event, whole$arm, 20)$coxph, rounds = 2
) / c(1, 1, 20)
report_ratio(
  "Time of a forecast of 10,000 replicates on 1,000 patients, in `coxph()` calls",
  seconds[c("small", "coxph")], at_most = 200
)
report_ratio("Time for 10,000 patients, against 1,000", seconds[c("large", "small")], at_most = 14)
