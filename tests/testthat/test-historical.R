# The one-sample log-rank test, against survdiff() with an offset and a plain-R simulation.

usual <- function(verb, ..., hr = 0.6) {
  verb(..., median_control = 12, hr = hr, accrual = 24, follow_up = 12)
}

# Patients followed for a uniform time between the `ends`, with times rounded up to a `step`.
followed <- function(n, hr = 1, ends = c(12, 36), step = NULL) {
  onset <- rexp(n, hr * log(2) / 12)
  time <- pmin(onset, runif(n, ends[1], ends[2]))
  data.frame(time = if (is.null(step)) time else step * ceiling(time / step), event = onset == time)
}

test_that("the test equals survdiff() with an offset", {
  skip_if_not_installed("survival")
  ours <- analyze_historical(survival::ovarian, 18, "futime", "fustat", time_unit = "days")
  found <- c(ours$observed, ours$expected, ours$tests$statistic)
  expect_within(found, c(12, 19.72125, 1.738682), 5e-6)
  expect_drawable(ours)

  withr::local_seed(1)
  for (step in list(NULL, 1, 3)) {
    trial <- followed(25, 0.7, step = step)
    cohort <- followed(30, step = step)
    curve <- survival::survfit(survival::Surv(time, event) ~ 1, cohort)
    trial$expected <- exp(-stepfun(curve$time, c(0, curve$cumhaz))(trial$time))
    theirs <- survival::survdiff(survival::Surv(time, event) ~ offset(expected), trial)
    z <- function(adjust) {
      quietly(analyze_historical(trial, historical = cohort, adjust = adjust))$tests$statistic
    }
    expect_equal(z(FALSE), sign(theirs$exp - theirs$obs) * sqrt(theirs$chisq))
    expect_equal(z(TRUE), z(FALSE) / sqrt(1 + 25 / 30))
  }
})

test_that("the size and the power agree with a plain simulation and the reference values", {
  withr::local_seed(2)
  patients <- followed(40 * 20000, 0.6)
  total <- function(x) colSums(matrix(x, 40))
  expected <- total(patients$time) * log(2) / 12
  plain <- mean((expected - total(patients$event)) / sqrt(expected) > qnorm(0.95))
  cohorts <- data.frame(n_historical = c(Inf, 160, 160, 40, 40), adjust = 1:5 %% 2 == 1)
  ours <- type1_error(usual(power_historical, 40, scenarios = cohorts, seed = 1))
  expect_share(ours$power[1], plain, 10000, 20000)
  expect_share(ours$type1, c(0.040, 0.060, 0.040, 0.097, 0.034), 10000, 40000)
  expect_share(ours$power, c(0.805, 0.774, 0.716, 0.702, 0.495), 10000, 40000)
})

test_that("a replay gives its replicate's decision", {
  for (n_historical in c(Inf, 30)) {
    ask <- function(verb, ...) {
      usual(verb, 30, n_historical = n_historical, attr_rate = 0.1, delay = 1, seed = 3, ...)
    }
    decisions <- vapply(1:15, function(i) {
      trial <- ask(simulate_historical, replicate = i)
      quietly(analyze_historical(trial, if (n_historical == Inf) 12))$tests$p_value < 0.05
    }, NA)
    expect_setequal(decisions, c(TRUE, FALSE))
    expect_equal(ask(power_historical, nsim = 1:15)$power * 1:15, cumsum(decisions))
  }
})

test_that("small cohorts and times that are tied alike keep the level", {
  sizes <- data.frame(n = c(10, 40, 100, 10), n_historical = c(10, 10, 10, 200))
  small <- usual(power_historical, hr = 1, scenarios = sizes, nsim = 4000, seed = 1)
  expect_lte(max(small$power_high), 0.05)

  # The binding itself, since a thousand calls of the reader would take too long.
  withr::local_seed(4)
  fit <- function(trial, cohort) {
    patients <- list(
      time = c(cohort$time, trial$time), event = as.integer(c(cohort$event, trial$event)),
      group = rep(0:1, c(nrow(cohort), nrow(trial)))
    )
    from_rust(rs_historical_analyze(patients, settings))
  }
  settings <- c(list(adjust = TRUE), curve_columns(NA_character_, "control_"))
  z <- replicate(1000, fit(followed(40, step = 3), followed(20, step = 3))$z)
  expect_lte(mean(z > qnorm(0.95)), 0.05)
  covers <- replicate(500, {
    limits <- ratio_estimate(fit(followed(40, 0.6), followed(80)), 1.5, 0.95)
    limits$conf_low < 0.6 && 0.6 < limits$conf_high
  })
  expect_share(mean(covers), 0.95, 500)
})

test_that("data on which the test misleads draw a warning, and others none", {
  withr::local_seed(5)
  expect_doubt <- function(code, text) expect_warning(code, text, class = "trialpower_warning")
  scanned <- followed(40, step = 3)
  expect_doubt(analyze_historical(scanned, 12), "steps of 3")
  expect_doubt(analyze_historical(scanned, historical = followed(160)), "steps of 3")
  expect_silent(analyze_historical(scanned, historical = followed(160, step = 3)))
  expect_silent(analyze_historical(followed(200, step = 1 / 30), 12))
  short <- followed(40, ends = c(6, 12))
  expect_doubt(analyze_historical(followed(40), historical = short), "followed for less time")
  both <- usual(simulate_historical, 20, n_historical = 8, seed = 1)
  expect_doubt(analyze_historical(as.data.frame(both), 12), "Column `arm` has 2 values")
  expect_match(printed_text(analyze_historical(both)), "so few events")
  expect_drawable(analyze_historical(both))
  no_events <- analyze_historical(followed(3), historical = data.frame(time = 40, event = 0))
  expect_match(no_events$tests$note, "expects no events")
})

test_that("the searches reach the power, and an unadjusted test is caught", {
  size <- usual(samplesize_historical, nsim = 4000, seed = 1)
  expect_within(size$n, 40, 2)
  effect <- detectable_historical(40, 0.805, 12, 24, 12, nsim = 4000, seed = 1)
  expect_within(effect$hr, 0.6, 0.015)
  liberal <- usual(power_historical, 40, n_historical = 40, adjust = FALSE, nsim = 2000, seed = 1)
  expect_warning(verify_design(liberal), "type I error.*Use", class = "trialpower_warning")
  expect_share(calibrate_alpha(liberal)$type1, 0.05, 2000, 8000)
})

test_that("a result can be written up and run again", {
  grid <- usual(power_historical, 30, n_historical = c(Inf, 60), nsim = 500, seed = 1)
  expect_repeatable(grid)
  expect_identical(power_historical(scenarios = grid)$power, grid$power)
  expect_match(report_text(grid[2, ]), "comes from 60 patients.*Danzer")
})

test_that("what cannot be answered is refused", {
  trial <- data.frame(time = 1:3, event = 1)
  expect_refusal(analyze_historical(trial), "`median_control` is missing")
  expect_refusal(analyze_historical(trial, 12, historical = trial), "`historical`")
  expect_refusal(analyze_historical(trial, historical = trial[2]), "^`historical` has no column")
  expect_refusal(analyze_historical(trial, historical = trial - 2), "^In `historical`")
  expect_refusal(usual(samplesize_historical, hr = 1.2), "assumed to be worse")
  expect_refusal(usual(samplesize_historical, hr = 1), "no effect")
  expect_refusal(usual(power_historical, 40, n_historical = 10.5), "^`n_historical`")
  expect_refusal(usual(power_historical, 2e6), "^`n`")
  expect_refusal(power_historical(40, 12, 0.6, 0, 0), "no time for an event")
  expect_warning(usual(power_historical, 9, hr = 2, nsim = 9, seed = 1), "assumed to be worse")
})

test_that("a cohort that caps the power ends the search, and the remedy says so", {
  size <- function(...) {
    samplesize_historical(0.8, 12, 0.6, 12, 12, n_historical = 30, ..., nsim = 400, seed = 1)
  }
  expect_error(size(), "At the limit, 3000,.*caps the power", class = "trialpower_error")
  expect_warning(size(adjust = FALSE), "Use `adjust = TRUE`.*historical cohort is too small")
})

test_that("a pilot's curve that is taken as known draws a caution with its size", {
  curve <- quietly(pilot_curve(simulate_survival(60, 12, 1, 24, 12, seed = 1)))
  trial <- function(verb, ...) {
    verb(..., curve_control = curve, accrual = 24, follow_up = 12, nsim = 200, seed = 1)
  }
  pattern <- "estimated from 60 patients.*`n_historical = 60`"
  expect_warning(known <- trial(power_historical, 60, hr = 0.6), pattern)
  expect_warning(trial(samplesize_historical, hr = 0.6), pattern)
  expect_warning(trial(detectable_historical, 60), pattern)
  expect_identical(known$n_historical, Inf)
  expect_match(quietly(printed_text(known)), paste0("Caution.*", pattern))
  expect_match(quietly(protocol_text(known)), "estimated from 60 patients, but the test takes")
  allowed <- expect_silent(trial(power_historical, 60, hr = 0.6, n_historical = 60))
  expect_no_match(quietly(protocol_text(allowed)), "takes it as known")
  patients <- simulate_historical(30, 12, 0.6, 24, 12, seed = 1)
  expect_warning(analyze_historical(patients, curve_control = curve), "60 patients.*`historical`")
})
