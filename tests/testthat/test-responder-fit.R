# The fit, against PRIMEplus, a plain-R likelihood and survival.

test_that("the default fit matches PRIMEplus's best, and the plain likelihood agrees there", {
  fits <- read_reference("responder-fits.csv")
  numbers <- function(text) scan(text = text, quiet = TRUE)
  for (fit in split(fits, fits$case)) {
    data <- responder_case(fit$case)
    shares <- numbers(fit$responders)
    analysis <- analyze_responder(data, shares, fit$delay)
    expect_true(analysis$converged)
    expect_within(c(analysis$loglik, analysis$loglik_null), c(fit$loglik, fit$loglik_null), 1e-4)
    expect_within(analysis$estimates$estimate, numbers(fit$log_hr), 2e-3)
    expect_within(analysis$tests$statistic[1], fit$lrt, 2e-4)
    expect_within(p_value_of(analysis, "lrt") / fit$p_value, 1, 1e-4)

    plain <- plain_mixture_at(analysis, data, shares, fit$delay)
    expect_within(plain$loglik, analysis$loglik, 1e-8)
    expect_within(as.matrix(analysis$membership[plain$late, ]), plain$weights, 1e-10)
    # A maximum is a fixed point of EM.
    expect_within(plain$log_hr, analysis$estimates$estimate, 1e-4)
    expect_within(plain$hazard / analysis$baseline$hazard, 1, 1e-4)
  }
})

test_that("the plain likelihood agrees on random trials, with ties, dropout and shares up to 1", {
  withr::local_seed(4)
  for (replicate in 1:25) {
    groups <- sample(4, 1)
    shares <- prop.table(runif(groups, 0.3, 1)) * sample(c(0.4, 0.8, 1), 1)
    delay <- sample(c(0, 1.3, 2.55), 1)
    data <- responder_trial(
      responders = shares, hr = runif(groups, 0.2, 1.5), delay = delay, duration = 20,
      attr_rate = 0.3, ratio = 2, replicate = replicate
    )
    data$time <- if (replicate %% 2 == 0) ceiling(data$time * 2) / 2 else data$time
    analysis <- quietly(analyze_responder(data, shares, delay))
    delay <- analysis$delay
    expect_true(analysis$converged)
    expect_within(plain_mixture_at(analysis, data, shares, delay)$loglik, analysis$loglik, 1e-4)
    expect_within(rowSums(analysis$membership), 1, 1e-12)
  }
})

test_that("the likelihood never falls from one step to the next", {
  data <- responder_case("two_groups_apart")
  path <- vapply(1:10, function(steps) {
    fit <- quietly(analyze_responder(data, c(0.25, 0.35), 2, start = c(1, -6), max_iter = steps))
    plain_mixture_at(fit, data, c(0.25, 0.35), 2)$loglik
  }, 0)
  expect_true(all(diff(path) > -1e-9))
  expect_gt(path[10], path[1] + 1)
})

test_that("one start can end at the lower of two maxima, and a matrix of starts keeps the best", {
  fit <- function(start) {
    analyze_responder(responder_case("two_groups_apart"), c(0.25, 0.35), 2, start = start)
  }
  lower <- fit(c(-0.2, -3))
  expect_true(lower$converged)
  expect_lt(lower$loglik, fit(NULL)$loglik - 0.01)
  expect_within(fit(rbind(c(-0.2, -3), c(-3, -0.2)))$loglik, fit(NULL)$loglik, 1e-6)
})

test_that("the standard error is the curvature of the plain profile likelihood", {
  data <- responder_case("no_delay")
  analysis <- analyze_responder(data, 0.5, 0)
  profile <- vapply(analysis$estimates$estimate + c(-0.02, 0, 0.02), function(log_hr) {
    plain_profile(data, 0.5, 0, log_hr, analysis$baseline$hazard)
  }, 0)
  expect_within(analysis$estimates$std_error, 0.02 / sqrt(-diff(diff(profile))), 1e-3)
})

test_that("if all respond at once and none is censored, the fit is Breslow's Cox model", {
  data <- responder_trial(responders = 1, hr = 0.6, delay = 0, duration = 500)
  data$time <- ceiling(data$time)
  analysis <- analyze_responder(data, 1, 0)
  cox <- survival::coxph(survival::Surv(time, event) ~ arm, data, ties = "breslow")
  expect_within(analysis$estimates$estimate, coef(cox), 1e-4)
  expect_within(analysis$estimates$std_error, sqrt(vcov(cox)), 1e-5)
  expect_within(analysis$tests$statistic[1], 2 * diff(cox$loglik), 1e-6)
  expect_equal(unique(analysis$membership$non_responder[data$arm == 1]), 0)
})

test_that("the log-rank z is survdiff()'s, and positive for benefit", {
  data <- responder_case("tied_times")
  reference <- survival::survdiff(survival::Surv(time, event) ~ arm, data)
  z <- (reference$exp[2] - reference$obs[2]) / sqrt(reference$var[2, 2])
  expect_within(analyze_responder(data, 0.4, 3)$tests$statistic[2], z, 1e-10)
})

test_that("a merge and the boundaries are reported in words", {
  merged <- analyze_responder(responder_case("two_groups_merge"), c(0.25, 0.35), 2)
  expect_match(printed_text(merged), "Groups 1 and 2 merged")
  expect_length(analyze_responder(responder_case("two_groups_apart"), c(0.25, 0.35), 2)$notes, 0)

  data <- data.frame(time = c(1:10, 11:20), event = rep(1:0, each = 10), arm = rep(0:1, each = 10))
  cured <- analyze_responder(data, 0.5, 0.5)
  expect_true(cured$converged)
  expect_identical(c(cured$estimates$estimate, cured$estimates$std_error), c(-Inf, NA))
  expect_match(printed_text(cured), "Group 1 is at the boundary .* cured")
  expect_within(plain_mixture_at(cured, data, 0.5, 0.5)$loglik, cured$loglik, 1e-4)

  harmed <- analyze_responder(transform(data, arm = 1 - arm), 1, 0.5)
  expect_match(harmed$notes, "infinite hazard ratio")
})

test_that("a fit that did not converge says so, and gives no p-value", {
  data <- responder_case("one_group")
  expect_warning(
    analysis <- analyze_responder(data, 0.6, 1, max_iter = 1, rerandomizations = 19),
    "did not converge in 1 iteration", class = "trialpower_warning"
  )
  expect_false(analysis$converged)
  expect_identical(is.na(analysis$tests$p_value), c(TRUE, TRUE, FALSE))
  expect_match(printed_text(analysis), "lrt: the fit did not converge")
})

test_that("an event at the delay is not late", {
  data <- data.frame(time = c(2, 2, 2, 2, 3, 3, 4, 5), event = 1, arm = rep(1:0, c(5, 3)))
  expect_identical(analyze_responder(data, 0.5, 2)$membership$group_1[1:4], rep(0.5, 4))
})

test_that("times in whole months or weeks keep the level, wherever the delay falls", {
  trials <- lapply(1:150, function(i) responder_trial(n = 200, hr = 1, replicate = i))
  for (case in list(c(1, 3), c(1, 2.9), c(1, 2.5), c(7 / 30.4375, 2.98))) {
    p_values <- vapply(trials, function(trial) {
      trial$time <- case[1] * ceiling(trial$time / case[1])
      p_value_of(quietly(analyze_responder(trial, 0.6, case[2])), "lrt")
    }, 0)
    expect_lt(mean(p_values < 0.05), 0.05 + 3 * sqrt(0.05 * 0.95 / 150))
  }
  monthly <- transform(trials[[1]], time = ceiling(time))
  expect_message(moved <- analyze_responder(monthly, 0.6, 2.9), "moved up from 2.9 to .* 3\\.")
  expect_identical(moved$tests, analyze_responder(monthly, 0.6, 3)$tests)
  expect_identical(expect_silent(analyze_responder(trials[[1]], 0.6, 2.9))$delay, 2.9)
})

test_that("membership follows the rows of the data, whatever their order or gaps", {
  data <- responder_case("tied_times")
  analysis <- analyze_responder(data, 0.4, 3)
  expect_equal(unique(analysis$membership$non_responder[data$arm == 0]), 1)
  expect_equal(unique(analysis$membership$group_1[data$arm == 1 & data$time < 3]), 0.4)
  order <- c(150:76, NA, 1:75)
  shuffled <- analyze_responder(data[order, ], 0.4, 3)
  expect_identical(shuffled$membership$group_1, analysis$membership$group_1[order])
  expect_identical(tidy(shuffled, "baseline"), analysis$baseline)
})

test_that("rounding error moves no patient across the delay", {
  data <- responder_case("tied_times")
  tenths <- analyze_responder(transform(data, time = time / 10), 0.4, 0.1 + 0.2)
  expect_equal(tenths$tests, analyze_responder(data, 0.4, 3)$tests)
})

test_that("labelled arms and events are read, and shown", {
  data <- responder_case("one_group")
  labelled <- data.frame(OS = data$time, Dead = data$event == 1, Rx = c("A", "B")[data$arm + 1])
  analysis <- analyze_responder(labelled, 0.6, 1, "OS", "Dead", "Rx", treatment = "B")
  expect_identical(analysis$tests, analyze_responder(data, 0.6, 1)$tests)
  expect_match(printed_text(analysis), paste("Treatment is \"B\":", sum(data$arm), "patients"))
  expect_lte(max(nchar(printed(analysis))), 80)
  expect_refusal(analyze_responder(labelled, 0.6, 1, "OS", "Dead", "Rx"), "treatment = ")
})

test_that("data and settings that allow no fit are refused", {
  data <- responder_case("one_group")
  refused <- function(pattern, data, responders = 0.6, delay = 1, ...) {
    expect_refusal(analyze_responder(data, responders, delay, ...), pattern)
  }
  refused("sum to at most 1, not 1.1", data, c(0.5, 0.6))
  refused("For 60%, write 0.6", data, 60)
  refused("single value", data, list(0.5, 0.6))
  refused("limit is 10", data, rep(0.05, 11))
  refused("one arm only", data[data$arm == 1, ])
  refused("no events", transform(data, event = 0))
  refused("no treated patient is followed beyond the delay", data, delay = 100)
  refused("no events after the delay", transform(data, event = event * (time < 1)))
  refused("event at time zero: row 1", transform(data, time = replace(time, 1, 0)))
  refused("for each responder group: 1, not 2", data, start = c(0, -1))
  refused("at most 1000 rows", data, start = matrix(0, 1001))
  refused("limit is 2000 patients", data[rep(1:200, 11), ], rep(0.05, 10))
  refused("`tol`", data, tol = 0)
  expect_refusal(analyze_responder(data, 0.6), "`delay` is missing")
})

test_that("a fit whose three ratios all run to 0 converges in the installed library", {
  shares <- c(0.136, 0.05, 0.05)
  trial <- simulate_responder(
    112, shares, c(0, 0, 0), log(2) / 0.117, 2.54, 15.83, 60, seed = 1, replicate = 60
  )
  fit <- quietly(analyze_responder(trial, responders = shares, delay = 2.54, rerandomizations = 0))
  expect_true(fit$converged)
  expect_identical(fit$estimates$estimate[1:3], rep(-Inf, 3))
})
