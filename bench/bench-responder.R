# The re-randomisation test against one Cox fit, and how it grows with the patients.

# PRIMEplus's default trial, with enrolment kept to the same months at any size.
responder_trial <- function(n) {
  simulate_responder(n, 0.6, 0.5, log(2) / 0.117, 1, 15.83 * n / 500, 60, seed = 1)
}

permute <- function(trial, times) {
  function() analyze_responder(trial, 0.6, 1, rerandomizations = times, seed = 1)
}

trial <- responder_trial(500)
cox_fits <- function() {
  for (i in 1:100) survival::coxph(survival::Surv(time, event) ~ arm, trial)
}
seconds <- best_seconds(cox_fits, permute(trial, 10000), rounds = 9)
report_ratio(
  "Speed of a permutation with its fit at n = 500, against `coxph()`", seconds / c(100, 10000),
  at_least = 50
)

# Runs of about the same length feel a busy machine alike.
seconds <- best_seconds(permute(responder_trial(5000), 1000), permute(trial, 10000), rounds = 9)
report_ratio(
  "Time for a permutation at n = 5,000, against 500", seconds / c(1000, 10000),
  at_most = 12
)

# R's own memory would hide that of a small trial, so this takes large ones, less a tiny one.
megabytes <- vapply(c(200000, 20000, 100), function(n) {
  peak_mb(
    function(n) {
      options(trialpower.threads = 1)
      power_responder(n, 0.6, 0.5, 6, 1, n / 30, 60, rerandomizations = 19, nsim = 1, seed = 1)
      NULL
    },
    n
  )
}, 0)
added <- megabytes[1:2] - megabytes[3]
report(
  "Memory of a replicate at n = 200,000, against 20,000", added[1] / added[2],
  paste(format(added, digits = 2), "MB", collapse = " / "),
  at_most = 12
)
report_memory_growth(
  function(nsim) power_responder(20, 0.6, 0.5, 6, 1, 15, 60, test = "logrank", nsim = nsim), 1e6
)

default_job <- function() {
  power_responder(500, 0.6, 0.5, log(2) / 0.117, 1, 15.83, 60, nsim = 50, seed = 1)
}
seconds <- best_seconds(default_job, rounds = 3)
report(
  "Seconds for the default job, projected from 50 of its 10,000 trials", 200 * seconds,
  "in full: `bench/responder-full-job.R`"
)
