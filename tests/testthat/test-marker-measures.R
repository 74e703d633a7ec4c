# The measures of a risk model, goals and criteria: against survival, and a separate simulation.

score_model <- function(verb = power_marker, ...) {
  usual <- list(n = 1000, prevalence = 0.5, horizon = 60, attr_rate = 0.05, continuous = TRUE)
  do.call(ask_marker, c(verb, utils::modifyList(usual, list(...))))
}

estimates_of <- function(analysis, terms) {
  unname(vapply(terms, marker_estimate, numeric(2), analysis = analysis))
}

test_that("the concordances and the gain equal those of survival, with ties and deaths", {
  for (death_rate in c(0, 0.2)) {
    study <- simulate_marker(
      300, 0.3, 1.8, horizon = 48, continuous = TRUE, attr_rate = 0.1, hr_covariate = 1.5,
      death_rate = death_rate, seed = 2
    )
    study[c("time", "marker")] <- list(ceiling(study$time), round(study$marker, 1))
    analysis <- analyze_marker(study, 48)
    fits <- lapply(c("marker + covariate", "covariate"), function(terms) {
      survival::coxph(stats::reformulate(terms, "survival::Surv(time, event)"), study)
    })
    followed <- survival::Surv(replace(study$time, study[["death"]] == 1, 48), study$event)
    concordance <- function(score, ...) {
      survival::concordance(followed ~ score, reverse = TRUE, influence = 1, ...)
    }
    of <- function(fit) c(fit$concordance, sqrt(fit$var))
    expect_within(marker_estimate(analysis, "c_index"), of(concordance(study$marker)), 1e-8)
    halves <- lapply(fits, function(fit) concordance(fit$linear.predictors))
    gain <- c(
      halves[[1]]$concordance - halves[[2]]$concordance,
      sqrt(sum((halves[[1]]$dfbeta - halves[[2]]$dfbeta)^2))
    )
    expect_within(marker_estimate(analysis, "c_gain"), gain, 1e-8)
    if (death_rate == 0) {
      uno <- of(concordance(study$marker, timewt = "n/G2"))
      expect_within(marker_estimate(analysis, "uno_c"), uno, 1e-8)
    } else {
      expect_false("uno_c" %in% analysis$estimates$term)
    }
  }
})

test_that("locked models have the estimates of a separate calculation", {
  terms <- c("c_index", "uno_c", "auc", "slope", "oe", "net_benefit(0.4)", "c_gain", "auc_gain")
  expected <- rbind(
    c(0.672529, 0.654577, 0.703919, 1.141601, 1.045900, 0.197398, 0.023100, 0.019764),
    c(0.016038, 0.016073, 0.027219, 0.113111, 0.045685, 0.030852, 0.004926, 0.008581)
  )
  analysis <- locked_pilot(risk_threshold = c(0.4, 0.999))
  expect_within(estimates_of(analysis, terms), expected, 1e-6)
  expect_identical(marker_estimate(analysis, "net_benefit(0.999)"), c(0, NA))
  expect_within(smooth_calibration(analysis, c(0.3, 0.5, 0.7)), c(0.3310, 0.5070, 0.7624), 1e-4)

  cohort <- subset(survival::mgus2, !is.na(mspike))
  cohort$time <- ifelse(cohort$pstat == 1, cohort$ptime, cohort$futime)
  cohort$p <- -expm1(-0.04 * exp(0.8 * cohort$mspike))
  with_deaths <- analyze_marker(
    cohort, 180, event = "pstat", death = "death", risk = "p", risk_threshold = 0.1,
    time_unit = "months"
  )
  expect_within(
    estimates_of(with_deaths, c("c_index", "slope", "oe", "net_benefit(0.1)")),
    c(0.645131, 0.027754, 1.048911, 0.204991, 0.830106, 0.078685, 0.012507, 0.007230), 1e-6
  )
})

test_that("each measure has the true value, the width and the coverage of a separate simulation", {
  tests <- c("c_index", "uno_c", "slope", "oe", "net_benefit(0.15)", "log_hr", "risk_diff")
  gains <- score_model(
    hr = 1.6, hr_covariate = 1.8, correlation = 0.3, test = c("c_gain", "auc_gain"), width = 0.05,
    nsim = 500
  )
  x <- rbind(score_model(test = tests, width = 0.26, nsim = 500), gains)
  expect_within(x$true_value, c(0.6836, 0.6832, 1, 1, 0.0839, 0.6931, 0.1819, 0.032, 0.035), 0.002)
  widths <- c(0.0775, 0.0769, 0.4419, 0.2543, 0.0536, 0.3063, 0.1032, 0.0488, 0.0552)
  expect_within(x$mean_width / widths, 1, c(rep(0.015, 7), 0.04, 0.04))
  expect_share(x$coverage, c(rep(0.95, 7), 0.964, 0.961), 500, 4000)
  expect_share(x$power[c(4, 8)], c(0.781, 0.568), 500, 4000)
})

test_that("a true value is the estimate of a very large study, also with deaths and arms", {
  given <- list(
    recur_rate = 0.3, hr = 2, horizon = 60, continuous = TRUE, attr_rate = 0.1, death_rate = 0.3,
    hr_death = 2, hr_covariate = 1.5, hr_treatment = 0.6, hr_interaction = 0.5, seed = 1
  )
  tests <- c("c_index", "slope", "c_gain", "net_benefit(0.2)", "log_hr")
  x <- do.call(power_marker, c(n = 300, given, list(test = tests, width = 0.5, nsim = 1)))
  large <- analyze_marker(do.call(simulate_marker, c(n = 1e5, given)), 60, risk_threshold = 0.2)
  found <- estimates_of(large, tests)
  expect_within(x$true_value, found[1, ], 4 * found[2, ])
})

test_that("a fitted gain that covers too seldom draws a warning, and its analysis a note", {
  cohort <- subset(survival::mgus2, !is.na(mspike))
  cohort$time <- ifelse(cohort$pstat == 1, cohort$ptime, cohort$futime)
  pilot <- analyze_marker(
    cohort, 180, "time", "pstat", "mspike", covariates = "age", death = "death",
    time_unit = "months"
  )
  expect_match(pilot$notes[["c_gain"]], "may be too narrow")
  expect_warning(
    power_marker(
      1000, pilot = pilot, resample = TRUE, test = "auc_gain", width = 0.2, nsim = 400, seed = 1
    ),
    "covers the true value in only"
  )
  expect_length(gbsg_pilot()$notes, 0)
})

test_that("a goal has the power and the type I error of a separate simulation", {
  goals <- data.frame(test = c("risk_diff", "npv"), goal = c(0.02, 0.93))
  x <- type1_error(power_marker(
    650, 0.057, 4.14, 0.234, 48, attr_rate = 0.15, scenarios = goals, nsim = 3000, seed = 1
  ))
  expect_share(c(x$power, x$type1), c(0.643, 0.820, 0.014, 0.015), 3000, 4000)
  expect_identical(promised_level(open_result(x)), c(0.025, 0.025))
  expect_match(protocol_text(x[2, ]), "97.5% lower confidence limit of the negative .* above 0.93")
})

test_that("a low group with no recurrence has its exact limit", {
  given <- list(
    n = 80, recur_rate = 0.1, hr = 1e6, prevalence = 0.25, horizon = 48, attr_rate = 0.05, seed = 1
  )
  known <- vapply(1:40, function(i) {
    study <- quietly(do.call(simulate_marker, c(given, replicate = i)))
    sum(study$marker == 0 & study$time == 48)
  }, 0)
  x <- quietly(do.call(power_marker, c(given, test = "npv", goal = 0.927, nsim = 40)))
  expect_equal(x$power, mean(0.025^(1 / known) > 0.927))
  expect_within(x$power, 0.5, 0.4)
  sampled <- quietly(
    do.call(power_marker, c(given, test = "npv", goal = 0.5, subcohort = 0.5, nsim = 40))
  )
  expect_identical(sampled$failed, 40)
})

test_that("criteria are met together, and name the one that binds", {
  criteria <- marker_criteria(
    width = c(slope = 0.4, oe = 0.25, c_index = 0.1), goal = c(npv = 0.84)
  )
  x <- score_model(n = 1300, test = criteria, nsim = 600)
  expect_share(x$power, 0.735, 600, 4000)
  expect_identical(x$limiting, "slope")
  alone <- score_model(n = 1300, test = "npv", goal = 0.84, nsim = 600)
  expect_match(x$chances, paste0("npv goal 0.84: ", format_fixed(alone$power), "$"))
  expect_match(protocol_text(x), "criterion 1 is the hardest")
  expect_match(describe_criteria(x$test), "^calibration slope with a width of at most 0.4; .*0.84$")
  expect_identical(power_marker(scenarios = x)$power, x$power)
  mixed <- score_model(
    n = 1300, test = c("npv", "cox; oe width 0.2", criteria), goal = 0.84, nsim = 600
  )
  expect_identical(as.list(mixed[3, c("power", "chances")]), as.list(x[c("power", "chances")]))
})

test_that("verification takes each criterion alone, and reports the most liberal", {
  design <- function(...) {
    power_marker(400, 0.057, 4.14, 0.1, 48, attr_rate = 0.15, nsim = 4000, seed = 1, ...)
  }
  x <- quietly(
    verify_design(design(test = marker_criteria("logrank", goal = c(npv = 0.9))), nsim = 4000)
  )
  expect_share(x$type1, type1_error(design(test = "logrank"))$type1_directional, 4000, 4000)
  expect_match(x$type1_at, "log-rank")
  expect_identical(verdicts(open_result(x)), "falls short")
})

test_that("failed assays are weighted, as in a separate calculation", {
  cohort <- survival::nwtco
  has_result <- (cohort$in.subcohort | cohort$rel == 1) & cohort$seqno %% 5 != 0
  cohort$marker <- ifelse(has_result, cohort$histol == 2, NA)
  analysis <- cohort_analysis(
    cohort, Surv(edrel, rel) ~ marker + stage, 48, subcohort = "in.subcohort"
  )
  expect_within(
    estimates_of(analysis, c("log_hr", "risk_diff")), c(1.435809, 0.160531, 0.286178, 0.041758),
    1e-6
  )
  x <- power_marker(
    1500, 0.1, 2, 0.3, 60, subcohort = 0.15, assay_failure = 0.3, test = c("cox", "log_hr"),
    width = 1, nsim = 1500, seed = 1
  )
  expect_share(c(x$power[1], x$coverage[2]), c(0.786, 0.954), 1500, 4000)
  expect_within(x$mean_assays, 225 + 0.1 * 1275, 1.5)
})

test_that("a C index gives its hazard ratio", {
  expect_within(
    hr_from_c(c(0.7, 0.75, 0.5, 0.3), c(0.2, 0.057, 0.2, 0.2)), c(2.155, 2.644, 1, 1 / 2.155), 5e-4
  )
  x <- score_model(
    hr = hr_from_c(0.85, 0.4), recur_rate = 0.4, attr_rate = 0, test = "c_index", width = 0.1,
    nsim = 1
  )
  expect_within(x$true_value, 0.85, 0.002)
  expect_refusal(hr_from_c(70, 0.2), "0.7")
})

test_that("what a measure cannot do is refused", {
  refuses <- function(pattern, ...) expect_refusal(score_model(...), pattern)
  refuses("takes no `goal`", test = "slope", goal = 0.8)
  refuses("\"lrt\"", test = "c_gain", goal = 0.01, hr_covariate = 2)
  refuses("needs a clinical score", test = "auc_gain", width = 0.1)
  refuses("not both", test = "npv", goal = 0.8, width = 0.1)
  refuses("competing deaths", test = "uno_c", width = 0.1, death_rate = 0.1)
  refuses("whole cohort", test = marker_criteria("cox", width = c(oe = 0.2)), subcohort = 0.5)
  refuses("give 0.95", test = "npv", goal = 95)
  refuses("`goal` has no effect", goal = 0.9)
  refuses("truly 0.891", samplesize_marker, n = NULL, test = "npv", goal = 0.95)
  expect_refusal(detectable_marker(500, 0.8, 0.2, 0.3, 48, test = "cox; lrt"), "several criteria")
  texts <- c("net_benefit(2)", "net_benefit", "cox; stop()", "slope width x", "cox; npv")
  for (text in texts) {
    refuses("`test`", test = text)
  }
  expect_refusal(marker_criteria(), "from 1 to 20")
  expect_refusal(marker_criteria(width = 0.4), "named by a measure")
  expect_refusal(marker_criteria(width = c(oe = 0.4, oe = 0.3)), "twice")
})

test_that("a search that starts above its target is refused", {
  expect_refusal(
    quietly(detectable_marker(
      2000, 0.8, 0.2, 0.3, 48, test = "logrank", hr_covariate = 2, correlation = 0.5, nsim = 100,
      seed = 1
    )),
    "already 1.000.*`correlation`.*\"cox\""
  )
})
