# Studies of 650 patients drawn from gbsg. Each peer draws its study and analyses it, as we do.
cohort <- with(survival::gbsg, data.frame(
  time = pmin(rfstime / 30.4375, 60), event = status * (rfstime / 30.4375 <= 60),
  marker = -log1p(pgr), nodes = log(nodes)
))
pilot_of <- function(data) analyze_marker(data, 60, covariates = "nodes", time_unit = "months")
pilot <- pilot_of(cohort)
ours <- function(nsim, ..., n = 650, from = pilot) {
  function() {
    suppressWarnings(
      power_marker(n, pilot = from, resample = TRUE, nsim = nsim, seed = 1, ...),
      classes = "trialpower_small_pilot"
    )
  }
}
theirs <- function(analyse) {
  function() for (i in 1:30) analyse(cohort[sample.int(nrow(cohort), 650, replace = TRUE), ])
}
outcome <- survival::Surv(time, event) ~ marker + nodes
control <- survival::coxph.control()

each <- best_seconds(
  ours = ours(1e4), smaller = ours(5000, hr = 1.3),
  coxph = theirs(function(study) survival::coxph(outcome, study)),
  bare = theirs(function(study) {
    survival::coxph.fit(
      cbind(study$marker, study$nodes), survival::Surv(study$time, study$event), NULL, NULL, NULL,
      control, NULL, "efron", NULL, resid = FALSE
    )
  }),
  rounds = 3
) / c(1e4, 5000, 30, 30)
report_ratio(
  "Speed of a resampled replicate, against `coxph()`", each[c("coxph", "ours")], at_least = 50,
  aim = 150
)
report_ratio("The same, against `coxph.fit()`", each[c("bare", "ours")])
report_ratio("With a smaller `hr`, against `coxph()`", each[c("coxph", "smaller")])

each <- best_seconds(
  theirs(function(study) {
    survival::concordance(survival::Surv(time, event) ~ marker, study, reverse = TRUE)
  }),
  ours(5000, test = "c_index", width = 0.1), rounds = 3
) / c(30, 5000)
report_ratio("Speed of Harrell's C, against `concordance()`", each, at_least = 50)

each <- best_seconds(
  theirs(function(study) {
    full <- survival::coxph(outcome, study)
    clinical <- survival::coxph(survival::Surv(time, event) ~ nodes, study)
    survival::concordance(full, clinical)
  }),
  ours(2000, test = "c_gain", width = 0.1), rounds = 3
) / c(30, 2000)
report_ratio(
  "Speed of a fitted gain, against two `coxph()` fits and their `concordance()`", each,
  at_least = 30
)

copies <- cohort[rep(seq_len(nrow(cohort)), 10), ]
larger <- pilot_of(withr::with_seed(1, transform(copies, marker = jitter(marker))))
for (test in c("cox", "c_index")) {
  sized <- function(...) ours(1000, test = test, width = if (test != "cox") 0.1, ...)
  seconds <- best_seconds(
    study = sized(n = 6500), pilot = sized(from = larger), usual = sized(), rounds = 3
  )
  for (what in c("study", "pilot")) {
    report_ratio(
      sprintf("Time of `\"%s\"` for ten times the %s", test, what), seconds[c(what, "usual")],
      at_most = 14
    )
  }
}
