# The re-randomisation test against one Cox fit, and how it grows with the patients.

# PRIMEplus's default trial, with enrolment kept to the same months at any size.
responder_trial <- function(n, hr = 0.5, replicate = 1) {
  simulate_responder(
    n, 0.6, hr, log(2) / 0.117, 1, 15.83 * n / 500, 60, seed = 1, replicate = replicate
  )
}

# A trial whose statistic is below 1, so that every permutation needs its fit.
null_trial <- function(n) {
  trials <- lapply(1:10, responder_trial, n = n, hr = 1)
  Find(function(trial) analyze_responder(trial, 0.6, 1)$tests$statistic[1] < 1, trials)
}

permute <- function(trial, times) {
  function() analyze_responder(trial, 0.6, 1, rerandomizations = times, seed = 1)
}

default_job <- function(nsim, hr = 0.5) {
  function() power_responder(500, 0.6, hr, log(2) / 0.117, 1, 15.83, 60, nsim = nsim, seed = 1)
}

trial <- responder_trial(500)
nulls <- lapply(c(large = 5000, small = 500), null_trial)
cox <- cox_tasks(trial$time, trial$event, trial$arm, 100)
each <- best_seconds(
  coxph = cox$coxph, bare = cox$bare, replicate = default_job(1000), weaker = default_job(200, 0.6),
  fitted = permute(nulls$small, 10000), spared = permute(trial, 1e5)
) / c(100, 100, 1000, 200, 10000, 1e5)
report_ratio(
  "Time for a whole replicate at the defaults, in `coxph()` calls", each[c("replicate", "coxph")],
  at_most = 2, aim = 0.5
)
report_ratio("The same, in `coxph.fit()` calls", each[c("replicate", "bare")])
report_ratio("Time for one with `hr = 0.6`, against the defaults", each[c("weaker", "replicate")])
report_ratio(
  "Speed of a permutation with its fit at n = 500, against `coxph()`", each[c("coxph", "fitted")],
  at_least = 50
)
report_ratio("The same, against `coxph.fit()`", each[c("bare", "fitted")])
report_ratio("Speed of a permutation at a clear effect, against none", each[c("fitted", "spared")])

# Runs of about the same length feel a busy machine alike.
seconds <- best_seconds(permute(nulls$large, 1000), permute(nulls$small, 10000), rounds = 9)
report_ratio(
  "Time for a permutation at n = 5,000, against 500", seconds / c(1000, 10000),
  at_most = 12
)

report_memory(
  "Memory of a replicate at n = 200,000, against 20,000",
  function(n) {
    options(trialpower.threads = 1)
    power_responder(n, 0.6, 0.5, 6, 1, n / 30, 60, rerandomizations = 19, nsim = 1, seed = 1)
    NULL
  },
  c(200000, 20000, 100)
)
report_memory_growth(
  function(nsim) power_responder(20, 0.6, 0.5, 6, 1, 15, 60, test = "logrank", nsim = nsim), 1e6
)
report("Seconds for the default job of 10,000 trials", best_seconds(default_job(10000), rounds = 1))
