ours <- function(...) samplesize_survival(0.8, 12, 0.7, 24, 12, ratio = 2, attr_rate = 0.1, ...)
theirs <- function(...) {
  rpact::getSampleSizeSurvival(
    ..., lambda2 = log(2) / 12, hazardRatio = 0.7, accrualTime = c(0, 24), followUpTime = 12,
    allocationRatioPlanned = 2, dropoutRate1 = 0.1, dropoutRate2 = 0.1
  )
}
size <- function(name, result, reference) {
  compare(
    paste0("survival: ", name, ", as a ratio"), "rpact",
    result$n_exact / reference$maxNumberOfSubjects, 1, 1e-4
  )
}
design <- design_sequential(c(0.5, 0.75, 1), 0.025, sides = 1)
their_design <- rpact::getDesignGroupSequential(
  informationRates = design$timing, typeOfDesign = "asOF"
)

# The standard deviation of the log hazard ratio, from each arm's chance of an event.
log_hr_sd <- function(hazards) {
  chance <- function(hazard) {
    exit <- hazard - log(0.9) / 12
    hazard / exit * integrate(pexp, 12, 36, rate = exit)$value / 24
  }
  sqrt(sum(c(3, 1.5) / vapply(hazards * log(2) / 12, chance, 0)))
}
by_arm <- ((qnorm(0.975) * log_hr_sd(c(0.8, 0.8)) + qnorm(0.8) * log_hr_sd(c(1, 0.7))) / log(0.7))^2

simulated <- type1_error(power_survival(
  500, 12, 0.7, 24, events = 300, method = "simulation", sequential = design, seed = 1
))
their_trials <- rpact::getSimulationSurvival(
  their_design, lambda2 = log(2) / 12, hazardRatio = 0.7, directionUpper = FALSE,
  accrualTime = c(0, 24), maxNumberOfSubjects = 500, plannedEvents = 300 * design$timing,
  maxNumberOfIterations = 3000, seed = 1
)
trial <- simulate_survival(500, 12, 0.7, 24, events = 300, seed = 1)
outcome <- survival::Surv(time, event) ~ arm
chi_squared <- function(...) analyze_survival(trial, ...)$tests$statistic[1]^2

rbind(
  size("Schoenfeld's size", ours(), theirs()),
  size("its size with a margin", ours(margin = 1.2), theirs(thetaH0 = 1.2)),
  size("its size with three looks", ours(sequential = design), theirs(their_design)),
  size("Freedman's size", ours(method = "freedman"), theirs(typeOfComputation = "Freedman")),
  compare(
    "survival: Lachin and Foulkes's size", "numerical integration",
    ours(method = "lachin_foulkes")$n_exact, by_arm, 1e-4
  ),
  compare_shares(
    "survival: simulated power, three looks", "rpact's simulation",
    simulated$power, their_trials$overallReject, 10000, 3000
  ),
  compare_shares("survival: its type I error", "the nominal level", simulated$type1, 0.025, 10000),
  compare(
    "survival: log-rank test", "survdiff()",
    chi_squared(), survival::survdiff(outcome, trial)$chisq, 1e-8
  ),
  compare(
    "survival: score test at a margin", "coxph()", chi_squared(margin = 1.3),
    survival::coxph(outcome, trial, init = log(1.3), iter.max = 0)$score, 1e-8
  )
)
