curve_values <- function(months, ...) {
  rows <- as.data.frame(quietly(power_survival(100, accrual = 12, follow_up = 12, ...)))
  model_at(rows, cbind(months), rs_curves_values)
}

test_that("a curve goes through its points, and has the stated form between them", {
  months <- c(0, 3, 14, 50)
  control <- function(curve) curve_values(months, curve_control = curve, hr = 0.7)$survival_control
  expect_equal(control(survival_curve(survival = 0.54, at = 36)), 0.54^(months / 36))
  expect_equal(control(survival_curve(14, shape = 1.5)), 0.5^((months / 14)^1.5))
  expect_equal(control(survival_curve(14, cure = 0.3)), 0.3 + 0.7 * (2 / 7)^(months / 14))
  pieces <- survival_curve(survival = c(0.8, 0.4), at = c(6, 14))
  expect_equal(control(pieces), c(1, sqrt(0.8), 0.4, 0.4 / 2^4.5))
})

test_that("the hazard ratio multiplies the whole hazard, from its delay, in each stratum", {
  months <- c(3, 6, 18)
  cured <- curve_values(months, curve_control = survival_curve(14, cure = 0.3), hr = 0.6)
  expect_equal(cured$survival_treatment, cured$survival_control^0.6)
  late <- curve_values(months, median_control = 12, hr = 0.5, delay = 6)
  expect_equal(late$survival_treatment, 0.5^(c(3, 6, 12) / 12))
  expect_equal(curve_values(months, median_control = 12, hr = hr_steps(c(1, 0.5), c(0, 6))), late)
  mixed <- curve_values(12, median_control = 12, hr = 0.5, strata = risk_strata(c(0.6, 0.4), 1:2))
  expect_equal(mixed$survival_control, 0.6 * 0.5 + 0.4 * 0.25)
})

test_that("a pilot that is too small for a curve is refused", {
  expect_refusal(pilot_curve(simulate_survival(6, 12, 1, 24, 12, seed = 1)), "survival_curve")
})

test_that("an impossible curve, effect, enrolment or set of strata says what is wrong", {
  expect_refusal(survival_curve(), "either a `median`")
  expect_refusal(survival_curve(12, survival = 0.5, at = 3), "either a `median`")
  expect_refusal(survival_curve(survival = 0.5), "same length")
  expect_refusal(survival_curve(survival = 54, at = 36), "0.54")
  expect_refusal(survival_curve(survival = c(0.5, 0.6), at = 1:2), "rises with time")
  expect_refusal(survival_curve(survival = c(0.6, 0.5), at = 2:1), "must rise")
  expect_refusal(survival_curve(survival = 1, at = 12), "no one has an event")
  expect_refusal(survival_curve(survival = 0.3, at = 36, cure = 0.4), "40% is impossible")
  expect_refusal(survival_curve(12, cure = 0.5), "50% is impossible")
  expect_refusal(survival_curve(survival = c(0.6, 0.5), at = 1:2, shape = 2), "takes no `shape`")
  expect_refusal(survival_curve(c(12, 15)), "`median`")
  expect_refusal(survival_curve(12, shape = 0), "`shape`")
  expect_refusal(survival_curve(1e-6, shape = 50), "too steep")
  expect_refusal(hr_steps(c(1, 0.5), c(1, 6)), "rise from 0")
  expect_refusal(hr_steps(c(1, 0.5), 0), "same length")
  expect_refusal(hr_steps(rep(1, 61), 0:60), "at most 60")
  expect_refusal(hr_steps(c(1, 0), 0:1), "`hr`")
  expect_refusal(enroll_steps(c(5, 0), 0:1), "last `rate`")
  expect_refusal(risk_strata(c(0.5, 0.4), 1:2), "sum to 1")
  expect_refusal(risk_strata(c(0.5, 0.5)), "`risk`")
  expect_warning(survival_curve(0.54), "survival", class = "trialpower_warning")
})

test_that("each value prints, plots and comes back from its text", {
  values <- list(
    `30% cured.* with a median of 14 months` = survival_curve(14, cure = 0.3),
    `33.3% event-free at 36 months` = survival_curve(survival = 1 / 3, at = 36),
    `1.40 at first and 0.50 from month 4` = hr_steps(c(1.4, 0.5), c(0, 4)),
    `5 at first and 15 from month 3` = enroll_steps(c(5, 15), c(0, 3)),
    `60% and 40% of the patients` = risk_strata(c(0.6, 0.4), c(1, 3))
  )
  for (words in names(values)) {
    value <- values[[words]]
    expect_match(printed_text(value), words)
    expect_gt(nrow(ggplot2::layer_data(plot(value))), 0)
    text <- structured_text(unclass(value))
    expect_identical(read_structured(text, value_structure(value)), value)
  }
})

test_that("the plots of a result show its curves and its calendar", {
  trial <- power_survival(300, 12, 0.6, follow_up = 12, delay = 4, enroll_rate = 20, ramp_up = 6)
  curves <- plot(trial, type = "curves")$data
  expect_equal(min(curves$value[curves$kind == "Control"]), 0.5^(30 / 12))
  calendar <- plot(trial, type = "calendar")$data
  expect_equal(as.vector(tapply(calendar$value, calendar$kind, max)), c(300, trial$events))
  expect_refusal(plot(trial, type = "bounds"), "no interim looks")
  expect_refusal(plot(samplesize_survival(hr = 0.7), type = "curves"), "events alone")
})

test_that("stored text is read or refused, and never evaluated", {
  withr::local_seed(1)
  withr::local_envvar(TRIALPOWER_EVALUATED = "no")
  texts <- list(
    curve_control = c("median 12; shape 2; cure 0.2", "survival 0.8 0.4; at 6 14"),
    hr = "hr 1.4 0.5; from 0 4", enroll_rate = "rate 5 15; from 0 3",
    strata = "share 0.6 0.4; risk 1 3",
    sequential = "timing 0.5 1; efficacy FALSE; futility_power 0.1; observed 40; planned 90"
  )
  words <- c(
    "0", "1", "-1", "0.5", "0.999999", "1e-6", "1e-300", "40", "1e6", "1e999", "Inf", "NA", "TRUE",
    "", ";", "at", "cure", "...", "x", "\u00e9", "Sys.setenv(TRIALPOWER_EVALUATED='yes')"
  )
  refusals <- vapply(1:100, function(i) {
    name <- sample(names(texts), 1)
    parts <- strsplit(gsub(";", " ;", sample(texts[[name]], 1)), " ")[[1]]
    parts[sample(length(parts), 1)] <- sample(words, 1)
    arguments <- list(n = 100, curve_control = "median 12", hr = 0.7, enroll_rate = 10)
    arguments[[name]] <- gsub(" ;", ";", paste(parts, collapse = " "), useBytes = TRUE)
    refusal_of(stopifnot(do.call(power_survival, c(arguments, follow_up = 12))$power <= 1))
  }, "")
  expect_read_or_refused(refusals)
  expect_identical(Sys.getenv("TRIALPOWER_EVALUATED"), "no")
})
