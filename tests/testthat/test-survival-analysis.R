test_that("tests and estimates agree with survival, with and without ties", {
  skip_if_not_installed("survival")
  outcome <- survival::Surv(time, event) ~ arm
  for (seed in 1:12) {
    trial <- simulate_survival(20 * seed, 10, 0.7, 12, 18, attr_rate = 0.1 * seed %% 2, seed = seed)
    if (seed %% 3 == 0) trial$time <- ceiling(trial$time)
    ours <- analyze_survival(trial, conf_level = 0.9)
    cox <- summary(survival::coxph(outcome, trial), conf.int = 0.9)
    expect_within(ours$tests$statistic, c(survdiff_z(trial), -cox$coefficients[, "z"]), 1e-6)
    expect_within(ours$tests$p_value[2], cox$waldtest[["pvalue"]], 1e-6)
    figures <- unname(as.matrix(ours$estimates[c("estimate", "conf_low", "conf_high")]))
    expect_within(figures[1, ], cox$conf.int[c(1, 3, 4)], 1e-6)
    curves <- survival::survfit(outcome, trial, conf.int = 0.9, conf.type = "log-log")
    expect_equal(figures[3:4, ], unname(do.call(cbind, quantile(curves, 0.5))))

    at_margin <- survival::coxph(outcome, trial, init = log(1.3), iter.max = 0)
    z <- sign(log(1.3) - cox$coefficients[, "coef"]) * sqrt(at_margin$score)
    ours <- analyze_survival(trial, margin = 1.3, sides = 1)$tests
    expect_within(c(ours$statistic[1], ours$p_value[1]), c(z, pnorm(-z)), 1e-8)
  }
})

test_that("with a margin, harm is never a finding", {
  trial <- simulate_survival(400, 12, 3, 12, 12, seed = 1)
  expect_identical(analyze_survival(trial, margin = 1.2)$tests$p_value, c(1, 1))
  expect_lt(analyze_survival(trial)$tests$p_value[1], 1e-6)
})

test_that("the arms are read by their labels, and never guessed", {
  trial <- simulate_survival(80, 12, 0.6, 12, 12, seed = 1)
  expected <- analyze_survival(trial)
  own <- data.frame(
    Months = trial$time, Status = c("Alive", "dead")[trial$event + 1],
    Arm = c("B", "A")[trial$arm + 1]
  )
  expect_refusal(analyze_survival(own, "months", "status"), "`treatment = ")
  analysis <- analyze_survival(own, "months", "status", treatment = "A")
  expect_identical(analysis$tests, expected$tests)
  expect_match(printed_text(analysis), "Treatment is \"A\": 40 patients")
  expect_lte(max(nchar(printed(analysis))), 80)
  expect_identical(ggplot2::layer_data(plot(analysis)), ggplot2::layer_data(plot(trial)))
})

test_that("an undefined test says why", {
  trial <- data.frame(time = 1:4, event = 0, arm = c("control", "treatment"))
  expect_match(analyze_survival(trial)$tests$note, "no events")
  trial$event <- c(1, 0)
  analysis <- analyze_survival(trial)
  expect_match(analysis$tests$note[2], "monotone")
  expect_identical(is.na(tidy(analysis)$estimate), c(TRUE, TRUE, FALSE, TRUE))
  expect_match(analyze_survival(trial[c(1, 3), ])$tests$note, "empty")
})

test_that("a milestone's survival has the log-log interval of survfit()", {
  trial <- data.frame(time = c(3, rep(20, 19), 1:20), event = 1, arm = rep(1:0, each = 20))
  estimates <- analyze_survival(trial, test = c("rmst(12)", "milestone(12)"))$estimates
  ours <- estimates[match(paste0("milestone(12)_", c("control", "treatment")), estimates$term), ]
  fit <- survival::survfit(survival::Surv(time, event) ~ arm, trial, conf.type = "log-log")
  theirs <- summary(fit, times = 12)
  expect_equal(c(ours$estimate, ours$conf_low, ours$conf_high), with(theirs, c(surv, lower, upper)))
})

test_that("heavy ties draw a note under a margin, and only then", {
  trial <- simulate_survival(400, 4, 1, 12, 12, seed = 1)
  notes <- function(step, margin) {
    trial$time <- step * ceiling(trial$time / step)
    analyze_survival(trial, margin = margin)$tests$note
  }
  expect_match(notes(3, 1.3), "heavily tied")
  expect_true(all(is.na(c(notes(3, 1), notes(0.25, 1.3)))))
})

test_that("`strata` is another name for `stratum`", {
  analyse <- function(...) {
    analyze_survival(survival::veteran, Surv(time, status) ~ I(trt == 2), time_unit = "days", ...)
  }
  expect_identical(analyse(strata = "celltype"), analyse(stratum = "celltype"))
  expect_refusal(analyse(strata = "celltype", stratum = "prior"), "both given")
})
