# A gastric cancer trial of 700 patients, with PFS and OS as dual primary endpoints.
dual <- function(looks) {
  design_trial(
    list(
      pfs = trial_hypothesis("pfs", 0.005, tested_at = 1, pass_to = "os"),
      os = trial_hypothesis("os", 0.02, pass_to = "pfs")
    ),
    looks
  )
}
gastric <- list(
  n = 700, pfs = trial_endpoint(8, 0.69, attr_rate = 0.05),
  os = trial_endpoint(20, 0.74, attr_rate = 0.02), enroll_rate = enroll_steps(c(5, 20), c(0, 3)),
  seed = 1
)
counted <- dual(list(trial_look("pfs", 433), trial_look("os", 495)))
their_design <- rpact::getDesignGroupSequential(
  informationRates = c(298 / 495, 1), typeOfDesign = "asOF", alpha = 0.02
)
rpact_os <- function() {
  rpact::getSimulationSurvival(
    their_design, lambda2 = log(2) / 20, hazardRatio = 0.74, directionUpper = FALSE,
    dropoutRate1 = 0.02, dropoutRate2 = 0.02, accrualTime = c(0, 3), accrualIntensity = c(5, 20),
    maxNumberOfSubjects = 700, plannedEvents = c(298, 495), maxNumberOfIterations = 3000, seed = 1
  )
}
each <- best_seconds(
  rpact_os, function() do.call(power_trial, c(gastric, list(design = counted, nsim = 20000))),
  rounds = 3
) / c(3000, 20000)
report_ratio(
  "Speed of a trial of PFS and OS with its graph, against rpact on OS alone", each,
  at_least = 4, aim = 10
)

open <- dual(list(trial_look("pfs", min_follow_up = 3), trial_look("os", gap = 6)))
patients <- simulate_survival(500, 12, 0.7, 24, 12, seed = 1)
seconds <- best_seconds(
  function() {
    with_threads(2, do.call(samplesize_trial, c(gastric, list(power = 0.9, design = open))))
  },
  cox_tasks(patients$time, patients$event, patients$arm, 200)$coxph,
  rounds = 3
)
report_ratio(
  "Time for its verified size on two threads, in `coxph()` calls on 500 patients",
  seconds / c(1, 200), at_most = 2000
)

report_memory_growth(function(nsim) {
  design <- design_trial(
    list(
      pfs = trial_hypothesis("pfs", 0.005, pass_to = "os"),
      os = trial_hypothesis("os", 0.02, pass_to = "pfs")
    ),
    list(trial_look("os", 20), trial_look("os", 30))
  )
  power_trial(
    40, design, trial_endpoint(20, 0.5), trial_endpoint(8, 0.5), accrual = 6, nsim = nsim, seed = 1
  )
}, 1e6)
