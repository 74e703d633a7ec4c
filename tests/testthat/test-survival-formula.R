random_survival <- function(count) {
  margin <- ifelse(runif(count) < 0.5, 1, runif(count, 1.1, 1.5))
  data.frame(
    median_control = runif(count, 4, 40), hr = margin * runif(count, 0.55, 0.85), margin,
    accrual = runif(count, 6, 36), follow_up = runif(count, 3, 24),
    ratio = sample(c(0.5, 1, 1.5, 2), count, TRUE), attr_rate = sample(c(0, 0.1), count, TRUE)
  )
}

test_that("the known sizes are reproduced, and rounded only once", {
  size <- samplesize_survival(0.9, 12, 0.7, 24, 12)
  expect_within(c(size$events_exact, size$n_exact), c(330.38, 494.75), 0.005)
  expect_identical(c(size$events, size$n_control, size$n, size$duration), c(331, 248, 496, 36))
  size <- samplesize_survival(0.8, 12, 1, 24, 12, 0.025, sides = 1, margin = 1.3)
  expect_within(c(size$events_exact, size$n_exact), c(456.10, 625.22), 0.005)
  expect_identical(c(size$events, size$n), c(457, 626))
  expect_identical(samplesize_survival(0.8, 12, 1, 24, 12, margin = 1.3)$n_exact, size$n_exact)
})

test_that("sizes and timelines agree with rpact, with margins, ratios, dropout and looks", {
  skip_if_not_installed("rpact")
  withr::local_seed(1)
  for (row in map_rows(random_survival(12), identity)) {
    design <- random_design(if (row$margin > 1) 1 else 2)
    ours <- samplesize_survival(design$target_power[1], sequential = design, scenarios = row)
    theirs <- rpact::getSampleSizeSurvival(
      rpact_design(design), lambda2 = log(2) / row$median_control, hazardRatio = row$hr,
      thetaH0 = row$margin, accrualTime = c(0, row$accrual), followUpTime = row$follow_up,
      dropoutRate1 = row$attr_rate, dropoutRate2 = row$attr_rate, allocationRatioPlanned = row$ratio
    )
    expect_within(ours$n_exact / theirs$maxNumberOfSubjects, 1, 1e-4)
    expect_identical(ours$look_events[[1]], ceiling(c(theirs$eventsPerStage)))
    expect_within(ours$look_time[[1]], c(theirs$analysisTime), 1e-3)
    expect_within(ours$look_n[[1]], c(theirs$numberOfSubjects), 3)
    expect_within(ours$expected_events / theirs$expectedEventsH1, 1, 0.01)
    expect_within(ours$expected_duration / theirs$studyDuration, 1, 0.01)
  }
  theirs <- rpact::getSampleSizeSurvival(
    lambda2 = log(2) / 12, hazardRatio = 0.6, accrualTime = c(0, 24), followUpTime = 12,
    allocationRatioPlanned = 2, typeOfComputation = "Freedman"
  )
  ours <- samplesize_survival(0.8, 12, 0.6, 24, 12, ratio = 2, method = "freedman")
  expect_within(ours$n_exact / theirs$maxNumberOfSubjects, 1, 1e-6)
})

test_that("Lachin and Foulkes's size is the one worked out by integration", {
  withr::local_seed(2)
  for (row in map_rows(random_survival(6), identity)) {
    shares <- c(1, row$ratio) / (1 + row$ratio)
    sd <- function(hazards) {
      chances <- vapply(
        hazards, reference_event_chance, 0, row$attr_rate, row$accrual, row$accrual + row$follow_up
      )
      sqrt(sum(1 / (shares * chances)))
    }
    hazards <- log(2) / row$median_control * c(1, row$hr)
    null <- c(1, row$margin) * sum(shares * hazards) / sum(shares * c(1, row$margin))
    n <- ((qnorm(0.975) * sd(null) + qnorm(0.8) * sd(hazards)) / log(row$hr / row$margin))^2
    expect_equal(samplesize_survival(scenarios = row, method = "lachin_foulkes")$n_exact, n)
  }
})

test_that("a size reaches its target, and the detectable hazard ratio inverts it", {
  withr::local_seed(3)
  rows <- cbind(random_survival(60), method = c("schoenfeld", "freedman", "lachin_foulkes"))
  for (design in list(NULL, design_sequential(1:3 / 3, futility_spending = "pocock"))) {
    sizes <- samplesize_survival(0.85, sequential = design, scenarios = rows)
    given <- cbind(rows, n = sizes$n)
    powers <- power_survival(sequential = design, scenarios = given)
    expect_true(all(powers$power >= 0.85))
    expect_identical(powers$power, sizes$power)
    given$hr <- NULL
    given$hr <- detectable_survival(power = 0.85, sequential = design, scenarios = given)$hr
    given$n <- NULL
    expect_equal(samplesize_survival(0.85, sequential = design, scenarios = given)$n_exact, sizes$n)
  }
})

test_that("an event count sets the power and the duration", {
  counts <- c(40, 200, 331)
  result <- power_survival(500, 12, 0.7, 24, sides = 1, attr_rate = 0.1, events = counts)
  expect_equal(result$power, pnorm(-log(0.7) * sqrt(counts / 4) - qnorm(0.95)))
  expected <- function(month) {
    250 * sum(vapply(log(2) / 12 * c(1, 0.7), reference_event_chance, 0, 0.1, 24, month))
  }
  expect_equal(vapply(result$duration, expected, 0), counts)
  expect_match(printed_text(result), "before enrolment ends")
  # The mean of the last of n exponential times is a harmonic sum.
  last <- power_survival(200, 10 * log(2), 1, 0, events = 200)$duration / 10
  expect_within(last, sum(1 / 1:200), 0.005)
  hr <- detectable_survival(500, 0.8, 12, 24, events = 300)$hr
  expect_equal(hr, exp(-(qnorm(0.975) + qnorm(0.8)) * sqrt(4 / 300)))
  size <- samplesize_survival(0.9, 12, 0.7, 24, 12, events = 400)
  expect_within(size$n_exact, 494.75 * 400 / 330.38, 0.02)
  expect_within(size$duration, 36, 0.2)
})

test_that("a design with no answer says what to change, and a huge effect has one", {
  size <- function(hr, ...) samplesize_survival(0.9, 12, hr, 24, 12, ...)
  expect_refusal(size(1), "no effect.*`margin`")
  expect_refusal(size(1.3, margin = 1.3), "Widen `margin`")
  expect_refusal(size(1.2, sides = 1), "`hr` below 1")
  expect_refusal(size(1, margin = 0.1), "such as 1.3")
  expect_refusal(size(0.9999), "limit is 10,000,000")
  expect_refusal(size(0.995, method = "simulation"), "limit is 1,000,000")
  expect_refusal(size(0.7, events = 300), "Raise `events` to 331")
  expect_refusal(power_survival(300, 12, 0.7, 24, events = 301), "Lower `events`")
  expect_refusal(power_survival(300, 12, 0.7, 24, attr_rate = 0.3, events = 250), "drop out")
  expect_refusal(power_survival(300, 12, 0.7, 24), "`follow_up` is missing")
  expect_refusal(power_survival(300, 12, 0.7, 0, 0), "no time")
  expect_refusal(detectable_survival(4, 0.99, 1200, 1, 1), "Raise `n`")
  expect_warning(power_survival(300, 12, 1.4, 24, 12, margin = 1.3), "whole `margin`")
  expect_identical(size(1e-9)$n, 2)
})

test_that("a formula draws no seed, and its results can be presented", {
  withr::local_seed(4)
  before <- .Random.seed
  result <- samplesize_survival(0.9, 12, 0.7, 24, 12, attr_rate = 0.1)
  expect_identical(.Random.seed, before)
  expect_identical(c(result$nsim, result$seed), c(NA_real_, NA_real_))
  for (words in c("Schoenfeld", "0.025 on each side", "not a hazard", "rounded up once")) {
    expect_match(printed_text(result), words)
  }
  design <- design_sequential(c(0.5, 0.75, 1), power = 0.9)
  sequential <- samplesize_survival(0.9, 12, 0.7, 24, 12, sequential = design)
  expect_match(protocol_text(sequential), "337 events.*169 and 253 .*0.0031 .* 0.018 .* 0.044")
  expect_repeatable(result)
  expect_repeatable(sequential)
  expect_repeatable(power_survival(400, 12, 0.7, 24, events = 300, sequential = design))
  expect_repeatable(detectable_survival(c(200, 400), 0.8, 12, 24, 12, margin = 1.2))
})
