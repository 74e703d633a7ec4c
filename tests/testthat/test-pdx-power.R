# Simulated power and sizes, against exact and published values, and replay.

published <- split(read_reference("pdx-published-power.csv"), ~model)
weibull <- function(verb, ...) {
  verb(..., median_control = log(2) / 0.3, outcome = "weibull", tau2 = 0.2, follow_up = 8, seed = 1)
}

test_that("the fixed ANOVA has its exact noncentral t power", {
  result <- power_pdx(
    c(1, 3, 8), c(2, 5), 10, c(10, 16), c(0.01, 0.1),
    test = "anova_fixed", sides = 1:2, sigma2 = 0.5, icc = 0.4, nsim = 1e5, seed = 1
  )
  exact <- with(
    result, reference_pdx_power(lines, animals, log(median_treatment / 10), 0.5, alpha, sides)
  )
  expect_share(result$power, exact, 1e5)
  expect_identical(result$n, 2 * result$lines * result$animals)
  expect_true(all(result$mean_censored == 0 & result$failed == 0))
})

test_that("the mixed ANOVA gives the published table", {
  table <- published$anova
  result <- power_pdx(
    median_control = 1, median_treatment = exp(0.5), tau2 = 0.2, sigma2 = 0.5,
    scenarios = table[c("lines", "animals")], seed = 1
  )
  expect_share(result$power, table$power, 1e4, 2000)
  expect_within(result$power, table$power, 0.04)
})

test_that("the frailty test gives the published table, and under 0.1% of its fits fail", {
  table <- published$frailty
  result <- weibull(power_pdx, hr = exp(0.5), scenarios = table[c("lines", "animals")], nsim = 5000)
  expect_share(result$power, table$power, 5000, 2000)
  expect_lt(max(result$failed), 5)
})

test_that("times follow their law at any shape, so the medians are those asked for", {
  for (shape in c(0.5, 2, 6)) {
    mice <- simulate_pdx(2, 1e4, 2.4, 4.8, outcome = "weibull", shape = shape, tau2 = 0, seed = 1)
    in_medians <- mice$time / c(2.4, 4.8)[mice$arm + 1]
    for (at in c(0.8, 1, 1.2)) {
      expect_share(tapply(in_medians > at, mice$arm, mean), 0.5^(at^shape), 2e4)
    }
  }
})

test_that("a large experiment gives back its parameters", {
  expect_recovers <- function(truth, test, ...) {
    fit <- analyze_pdx(simulate_pdx(2000, 5, 30, ..., seed = 1), test = test)
    expect_within(pdx_term(fit, names(truth)), truth, 4 * pdx_term(fit, names(truth), "std_error"))
  }
  expect_recovers(
    c(log_ratio = log(1.5), median_control = 30, tau2 = 0.1, sigma2 = 0.3), "anova",
    median_treatment = 45, icc = 0.25, sigma2 = 0.3
  )
  expect_recovers(
    c(log_hr = log(0.4), median_control = 30, tau2 = 0.7, shape = 2.5), "frailty",
    outcome = "weibull", hr = 0.4, shape = 2.5, tau2 = 0.7, follow_up = 45
  )
})

test_that("an effect whose hazard ratio overflows is still fitted", {
  result <- power_pdx(3, 4, 1, 1e6, outcome = "weibull", shape = 100, nsim = 100, seed = 1)
  expect_identical(c(result$power, result$failed), c(1, 0))
})

test_that("the share censored has its closed form", {
  result <- power_pdx(4, 3, 10, 20, tau2 = 0.5, follow_up = 25, nsim = 4000, seed = 1)
  # A share of 24 mice varies at most as much as that of 4 independent lines.
  expect_share(result$mean_censored, mean(pnorm(log(c(10, 20) / 25) / sqrt(1.5))), 4 * 4000)
  mice <- simulate_pdx(4, 3, 10, 20, follow_up = 25, seed = 1)
  expect_identical(mice$time == 25, mice$event == 0)
  expect_identical(max(mice$time), 25)
})

test_that("each replicate replays with the same decision", {
  models <- list(
    anova = list(), anova_fixed = list(outcome = "weibull"), frailty = list(follow_up = 30),
    weibull_fixed = list(outcome = "weibull", shape = 1.5, follow_up = 40)
  )
  for (test in names(models)) {
    run <- function(verb, ...) do.call(verb, c(list(3, 3, 12, 24, seed = 9, ...), models[[test]]))
    p_values <- vapply(1:25, function(i) {
      analyze_pdx(run(simulate_pdx, replicate = i), test = test)$tests$p_value
    }, 0)
    result <- run(power_pdx, test = test, nsim = 1:25)
    expect_equal(result$power * 1:25, cumsum(p_values < 0.05))
  }
})

test_that("threads and the rest of the grid change nothing", {
  run <- function(threads, ...) {
    withr::local_options(trialpower.threads = threads)
    tidy(weibull(power_pdx, ..., hr = 0.6, nsim = 500))
  }
  grid <- run(1, c(7, 3), c(4, 2))
  expect_identical(run(2, c(7, 3), c(4, 2)), grid)
  expect_identical(as.list(run(1, 3, 4)), as.list(grid[2, ]))
})

test_that("the size is the fewest animals whose exact power reaches the target", {
  sizes <- samplesize_pdx(
    c(0.8, 0.9), 10, c(13, 20, 60), lines = c(1, 3, 6, 10), test = "anova_fixed", seed = 1
  )
  exact <- function(animals) {
    reference_pdx_power(sizes$lines, animals, log(sizes$median_treatment / 10), 1)
  }
  error <- 4 * sizes$power_se
  expect_within(sizes$power, exact(sizes$animals), error)
  expect_true(all(exact(sizes$animals) > sizes$target_power - error))
  fewest <- 1 + (sizes$lines == 1)
  one_fewer <- exact(pmax(sizes$animals - 1, fewest))
  expect_true(all(sizes$animals == fewest | one_fewer < sizes$target_power + error))
  expect_equal(sizes[c("n", "n_low")], 2 * sizes$lines * sizes[c("animals", "animals_low")],
               ignore_attr = TRUE)
})

test_that("a pair is minimal when no other of its scenario beats it", {
  sizes <- samplesize_pdx(c(0.8, 0.9), 24, 60, lines = c(10:3, 5), nsim = 2000, seed = 1)
  beaten <- with(sizes, mapply(function(l, a, target) {
    any(target_power == target & lines <= l & animals <= a & (lines < l | animals < a))
  }, lines, animals, target_power))
  expect_identical(sizes$minimal, !beaten)
  expect_setequal(sizes$minimal, c(TRUE, FALSE))
})

test_that("a frailty size is confirmed by the power at it and below it", {
  size <- weibull(samplesize_pdx, hr = 0.4, lines = 6, nsim = 2000)
  power <- weibull(power_pdx, 6, size$animals - 0:1, hr = 0.4, nsim = 2000)$power
  expect_identical(size$power_confirmed, power[1])
  expect_true(power[2] < 0.8 && power[1] > 0.8 - 4 * sqrt(0.16 / 2000))
})

test_that("the type I error is that of equal medians", {
  exact <- type1_error(power_pdx(3, 3, 10, 30, test = "anova_fixed", nsim = 1e5, seed = 1))
  expect_share(exact$type1, 0.05, 1e5)
  wald <- type1_error(weibull(power_pdx, 3, 3, hr = c(0.5, 1), nsim = 2000))
  expect_identical(wald$type1, wald$power[c(2, 2)])
})
