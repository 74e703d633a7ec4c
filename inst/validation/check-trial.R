design <- design_trial(
  list(
    pfs = trial_hypothesis("pfs", 0.005, tested_at = 1, pass_to = "os"),
    os = trial_hypothesis("os", 0.02, pass_to = "pfs")
  ),
  list(trial_look("pfs", 200), trial_look("os", 210))
)
assumptions <- list(
  n = 300, design = design, pfs = trial_endpoint(6, 0.65), os = trial_endpoint(14, 0.68),
  accrual = 18, prevalence = c(pos = 0.4), seed = 1
)
bounds <- tidy(do.call(power_trial, c(assumptions, nsim = 100)), table = "bounds")
bounds <- bounds[bounds$hypothesis == "os", ]
their_bounds <- function(alpha) {
  rpact::getDesignGroupSequential(
    informationRates = c(bounds$events[1] / 210, 1), typeOfDesign = "asOF", alpha = alpha
  )$criticalValues
}

patients <- do.call(simulate_trial, assumptions)
strata <- survival::strata
logrank <- survival::survdiff(
  survival::Surv(os, os_event) ~ arm + strata(pos), patients[patients$look == 2, ]
)

rbind(
  compare(
    "trial: bounds of OS at each alpha that it can reach", "rpact", bounds$z,
    c(their_bounds(0.02), their_bounds(0.025)), 1e-4
  ),
  compare(
    "trial: stratified log-rank chi-square", "survival::survdiff()",
    analyze_trial(patients, design)$looks$statistic[3]^2, logrank$chisq, 1e-8
  )
)
