# Both samplers against the plain-R reference, in distribution.

skip_if_not_installed("survival")

# Each comparison is at the level of four standard errors.
expect_same_law <- function(ours, theirs) {
  expect_share(mean(is.na(ours)), mean(is.na(c(ours, theirs))), length(ours))
  ours <- round(ours[!is.na(ours)], 6)
  theirs <- round(theirs[!is.na(theirs)], 6)
  # Ties only make the test conservative.
  expect_gt(suppressWarnings(stats::ks.test(ours, theirs, exact = FALSE))$p.value, 6e-5)
}

models <- list(
  "GOG-210" = list(),
  "high recurrence" = list(n = 150, recur_rate = 0.8, attr_rate = 0.3),
  "no attrition" = list(n = 200, recur_rate = 0.2, attr_rate = 0),
  "10 patients" = list(n = 10, recur_rate = 0.5, specificity = 0.6),
  "5,000 patients" = list(n = 5000),
  "latent labels" = list(n = 200, recur_rate = 0.5, attr_rate = 0.3, label_by = "latent"),
  "Weibull times" = list(n = 200, recur_rate = 0.3, shape = 0.5, horizon = 24),
  "assay failures" = list(n = 200, recur_rate = 0.3, assay_failure = 0.3)
)

for (name in names(models)) {
  test_that(paste("simulated studies follow the reference with", name), {
    withr::local_seed(1)
    model <- models[[name]]
    horizon <- c(model$horizon, 48)[1]
    studies <- seq_len(if (identical(model$n, 5000)) 60 else 150)
    ours <- lapply(studies, function(i) do.call(simulate_gep, c(model, seed = 1, replicate = i)))
    theirs <- lapply(studies, function(i) do.call(reference_gep_study, model))
    both <- function(measure) list(unlist(lapply(ours, measure)), unlist(lapply(theirs, measure)))

    do.call(expect_same_law, both(nrow))
    for (group in c("MR-Low", "MR-High")) {
      do.call(expect_same_law, both(function(s) sum(s$event[s$GEP == group])))
      do.call(expect_same_law, both(function(s) s$FU[s$GEP == group & s$event == 1]))
      do.call(expect_same_law, both(function(s) s$FU[s$GEP == group & s$event == 0]))
    }
    # The rows are in random order.
    do.call(expect_same_law, both(function(s) s$FU[1]))

    our_z <- sapply(ours, function(s) analyze_gep(s, horizon = horizon)$tests$statistic)
    their_z <- sapply(theirs, reference_gep_z, horizon)
    for (test in 1:4) {
      expect_same_law(our_z[test, ], their_z[test, ])
    }
  })
}

test_that("the model options together give the reference's power", {
  withr::local_seed(2)
  model <- list(n = 200, recur_rate = 0.3, label_by = "latent", shape = 3, assay_failure = 0.4)
  theirs <- reference_gep_power(1000, function() do.call(reference_gep_study, model))
  ours <- do.call(power_gep, c(model, test = "logrank", seed = 2))
  expect_share(ours$power, theirs, 1e4, 1000)
})

test_that("the assurance is the reference's power, averaged over the pilot's posterior", {
  withr::local_seed(3)
  theirs <- reference_gep_power(1000, function() {
    reference_gep_study(200, 0.3, stats::rbeta(1, 3.5, 2.5), stats::rbeta(1, 14.5, 5.5))
  })
  ours <- assurance_gep(200, 3, 2, 14, 5, recur_rate = 0.3, test = "logrank", seed = 3)
  expect_share(ours$power, theirs, 1e4, 1000)
  # A huge pilot leaves nothing unknown.
  certain <- assurance_gep(650, 545e3, 455e3, 785e3, 215e3, seed = 4, nsim = 1e5)
  expect_share(certain$power, 0.9405, 1e5, 4e6)
  expect_share(type1_error(certain)$type1, 0.0283, 1e5, 4e6)
})

test_that("the reference has the target power at the detectable sensitivity", {
  withr::local_seed(4)
  found <- detectable_gep(200, recur_rate = 0.2, test = "logrank", seed = 5)
  theirs <- reference_gep_power(1000, function() reference_gep_study(200, 0.2, found$sensitivity))
  expect_share(theirs, 0.8, 1000, 3e4)
})
