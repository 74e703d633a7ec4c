simulated <- function(..., nsim = 10000) {
  power_survival(..., method = "simulation", nsim = nsim, seed = 1)
}

test_that("simulated trials confirm the formulas", {
  trials <- data.frame(
    n = c(496, 626, 700, 500), hr = c(0.7, 1, 0.8, 0.75), margin = c(1, 1.3, 1, 1),
    attr_rate = c(0, 0, 0.15, 0.05), events = c(NA, NA, NA, 300)
  )
  formula <- power_survival(median_control = 12, accrual = 24, follow_up = 12, scenarios = trials)
  ours <- simulated(median_control = 12, accrual = 24, follow_up = 12, scenarios = trials)
  expect_share(ours$power, formula$power, 10000)
  expect_within(ours$mean_events, formula$events, 4 * sqrt(formula$events / 10000))
  # The mean date of a count differs from the date of its mean by order 1 / n.
  expect_within(ours$mean_duration, formula$duration, 0.1)
  expect_share(type1_error(ours)$type1, c(0.05, 0.025, 0.05, 0.05), 10000)
})

test_that("a sequential trial holds its alpha and its power, look by look", {
  designs <- list(
    design_sequential(1:4 / 4, spending = "pocock"),
    design_sequential(c(0.5, 0.75, 1), 0.025, sides = 1, futility_power = c(0.2, 0.3))
  )
  for (design in designs) {
    formula <- power_survival(600, 12, 0.75, 24, 12, sequential = design)
    ours <- type1_error(simulated(600, 12, 0.75, 24, 12, sequential = design), nsim = 20000)
    # A futility rule does not bind, so the type I error does not count on it.
    expect_share(ours$type1, design$alpha[1], 20000)
    expect_share(ours$power, formula$power, 10000)
    expect_share(ours$look_efficacy[[1]], formula$look_efficacy[[1]], 10000)
    expect_share(ours$look_futility[[1]], formula$look_futility[[1]], 10000)
    # No size has a standard deviation above half its range.
    expect_within(ours$expected_n, formula$expected_n, 4 * diff(range(ours$look_n[[1]])) / 200)
  }
})

test_that("a simulated trial has the stated arms, entry, survival and dropout", {
  trial <- simulate_survival(30000, 10, 0.5, 20, 240, ratio = 2, attr_rate = 0.2, seed = 1)
  expect_named(trial, c("arm", "entry", "time", "event"))
  expect_identical(c(table(trial$arm)), c("0" = 10000L, "1" = 20000L))
  expect_gt(ks.test(trial$entry, "punif", 0, 20)$p.value, 0.001)
  expect_within(cor(trial$entry, trial$time), 0, 4 / sqrt(30000))
  for (arm in 1:2) {
    own <- trial[trial$arm + 1 == arm, ]
    hazards <- c(log(2) / 10 * c(1, 0.5)[arm], -log(0.8) / 12)
    expect_gt(ks.test(own$time, "pexp", sum(hazards))$p.value, 0.001)
    expect_share(mean(own$event), hazards[1] / sum(hazards), nrow(own))
  }
  early <- simulate_survival(500, 12, 0.7, 24, events = 60, seed = 1)
  expect_identical(sum(early$event), 60L)
  expect_lt(nrow(early), 500)
})

test_that("replayed trials give the same decisions in survdiff()", {
  skip_if_not_installed("survival")
  design <- design_sequential(c(0.5, 1), 0.2, futility_power = 0.2)
  plans <- list(list(follow_up = 6), list(events = 50), list(events = 60, sequential = design))
  for (plan in plans) {
    arguments <- c(list(120, 12, 0.65, 24, ratio = 2, attr_rate = 0.1), plan)
    trials <- lapply(1:25, function(i) {
      do.call(simulate_survival, c(arguments, seed = 1, replicate = i))
    })
    z <- vapply(trials, survdiff_z, 0)
    expect_within(vapply(trials, function(x) analyze_survival(x)$tests$statistic[1], 0), z, 1e-9)
    events <- vapply(trials, function(trial) sum(trial$event), 0)
    bound <- if (is.null(plan$sequential)) qnorm(0.975) else design$z[events / 30]
    result <- do.call(simulated, c(arguments, list(nsim = 25)))
    expect_equal(c(result$power, result$mean_events), c(mean(abs(z) > bound), mean(events)))
  }
  expect_setequal(events, c(30, 60))
})

test_that("a row is the same on any threads and beside any other rows", {
  designs <- list(NULL, design_sequential(1:3 / 3))
  grid <- function(threads) {
    withr::local_options(trialpower.threads = threads)
    power_survival(
      200, 12, 0.7, 24, 12,
      method = c("freedman", "simulation"), sequential = designs, nsim = 2000, seed = 1
    )
  }
  result <- grid(1)
  expect_identical(grid(2), result)
  for (i in 1:2) {
    alone <- simulated(200, 12, 0.7, 24, 12, sequential = designs[[i]], nsim = 2000)
    expect_identical(as.list(alone[survival_columns]), as.list(result[2 * i, survival_columns]))
  }
  expect_false(anyNA(type1_error(through_csv(result))$type1))
  expect_repeatable(result)
  skip_if_not_installed("future")
  withr::local_options(trialpower.backend = "future")
  expect_identical(grid(1), result)
})

test_that("simulated sizes and effects are near the formula's, and can be presented", {
  both <- c("schoenfeld", "simulation")
  sizes <- samplesize_survival(0.8, 12, 0.65, 24, 12, method = both, nsim = 2000, seed = 1)
  effects <- detectable_survival(260, 0.8, 12, 24, 12, method = both, nsim = 2000, seed = 1)
  # Twice a 95% interval is four standard errors.
  expect_within(sizes$n[2], sizes$n[1], sizes$n_high[2] - sizes$n_low[2])
  expect_within(effects$hr[2], effects$hr[1], effects$hr_high[2] - effects$hr_low[2])
  expect_identical(sizes$n_control, sizes$n_treatment)
  expect_identical(
    sizes$power_confirmed[2], simulated(sizes$n[2], 12, 0.65, 24, 12, nsim = 2000)$power
  )
  expect_repeatable(sizes)
  expect_repeatable(effects)
  counted <- function(events) {
    samplesize_survival(
      0.8, 12, 0.65, 24, 12, method = both[2], events = events, nsim = 2000, seed = 1
    )
  }
  expect_repeatable(counted(200))
  expect_refusal(counted(100), "too few")
  expect_match(report_text(sizes), "Verified type I error.*Hazard ratio 0.65 0.596")
})

test_that("trials that fall short of their events, or have none, are reported", {
  expect_warning(
    short <- simulated(100, 12, 0.7, 24, attr_rate = 0.2, events = 70, nsim = 1000), "short of"
  )
  expect_lt(short$mean_events, 70)
  expect_warning(empty <- simulated(4, 1200, 0.7, 1, 1, nsim = 1000), "no events")
  expect_gt(empty$failed, 900)
  expect_refusal(simulated(2e6, 12, 0.7, 24, 12), "at most 1,000,000")
})

test_that("with looks and a long follow-up, the last look waits for its events, not the date", {
  design <- design_sequential(c(0.5, 0.75, 1), power = 0.9)
  size <- samplesize_survival(0.9, 6, 0.7, 12, 120, sequential = design)
  at_count <- function(...) power_survival(scenarios = size, events = size$events, ...)
  expect_within(size$expected_duration, at_count()$expected_duration, 0.1)
  expect_equal(size$duration, at_count()$duration)
  # The mean month of the 337th of 338 events is a little before the month that expects it.
  simulated <- at_count(method = "simulation", nsim = 4000, seed = 1)
  expect_within(size$expected_duration, simulated$expected_duration, 3)
})
