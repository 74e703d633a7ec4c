random_binary <- function(count) {
  p_control <- runif(count, 0.25, 0.65)
  margin <- ifelse(runif(count) < 0.5, 0, runif(count, 0.05, 0.2))
  data.frame(
    p_control, p_treatment = p_control - margin + runif(count, 0.05, 0.3), margin,
    ratio = sample(c(0.5, 1, 1.5, 2, 3), count, TRUE), alpha = runif(count, 0.01, 0.2)
  )
}

test_that("the known sizes are reproduced", {
  sizes <- samplesize_binary(0.9, 0.2, 0.4, method = c("score", "wald", "pooled"))
  pooled <- 2 * 0.3 * 0.7 * (qnorm(0.975) + qnorm(0.9))^2 / 0.2^2
  expect_identical(sizes$n_control, c(109, 106, ceiling(pooled)))
  expect_identical(sizes$n, sizes$n_control + sizes$n_treatment)
  expect_equal(sizes$half_width[1], qnorm(0.975) * sqrt((0.16 + 0.24) / 109))
  sizes <- samplesize_binary(
    0.8, 0.8, 0.8, 0.025, sides = 1, margin = 0.1, method = c("score", "wald")
  )
  expect_within(sizes$n_exact[1], 508.44, 0.005)
  expect_identical(sizes$n_control[2], 252)
})

test_that("the score method is power.prop.test()", {
  withr::local_seed(1)
  for (row in map_rows(random_binary(20), identity)) {
    sides <- sample(2, 1)
    rates <- row$p_control + c(0, runif(1, 0.05, 0.3))
    theirs <- function(...) {
      power.prop.test(
        ..., p1 = rates[1], sig.level = row$alpha, alternative = c("one", "two")[sides], tol = 1e-10
      )
    }
    ours <- function(verb, ...) verb(..., p_control = rates[1], alpha = row$alpha, sides = sides)
    size <- ours(samplesize_binary, p_treatment = rates[2])
    expect_equal(size$n_exact, 2 * theirs(p2 = rates[2], power = 0.8)$n)
    expect_equal(size$power, theirs(n = size$n / 2, p2 = rates[2], strict = TRUE)$power)
    expect_equal(ours(detectable_binary, n = 200)$p_treatment, theirs(n = 100, power = 0.8)$p2)
  }
})

test_that("sizes agree with rpact, with margins, ratios and interim looks", {
  skip_if_not_installed("rpact")
  withr::local_seed(2)
  for (row in map_rows(random_binary(20), identity)) {
    design <- if (runif(1) < 0.5) {
      design_sequential(1, row$alpha, sides = 1)
    } else {
      random_design(if (row$margin > 0) 1 else 2)
    }
    looks <- nrow(design) > 1
    fixed <- rpact::getDesignGroupSequential(kMax = 1, alpha = row$alpha)
    theirs <- rpact::getSampleSizeRates(
      if (looks) rpact_design(design) else fixed,
      pi1 = row$p_treatment, pi2 = row$p_control, thetaH0 = -row$margin,
      allocationRatioPlanned = row$ratio
    )
    ours <- samplesize_binary(
      design$target_power[1], sequential = if (looks) design,
      scenarios = cbind(row[1:4], design[1, c("alpha", "sides")])
    )
    expect_within(ours$n_exact / theirs$maxNumberOfSubjects, 1, 1e-4)
    if (looks) {
      expect_within(ours$expected_n, theirs$expectedNumberOfSubjectsH1, 2)
      expect_identical(ours$look_n[[1]], ceiling(round(design$timing * ours$n, 8)))
    }
  }
})

test_that("a size reaches its target, and the detectable rate inverts it", {
  withr::local_seed(3)
  rows <- cbind(random_binary(60), method = c("score", "wald", "pooled"), dropout = c(0, 0.15))
  for (design in list(NULL, design_sequential(1:3 / 3, power = 0.85, futility_power = 0.1))) {
    given <- if (is.null(design)) rows else rows[names(rows) != "alpha"]
    sizes <- samplesize_binary(0.85, sequential = design, scenarios = given)
    given$n <- sizes$n
    powers <- power_binary(sequential = design, scenarios = given)
    expect_true(all(powers$power >= 0.85))
    expect_identical(tidy(powers)[binary_columns], tidy(sizes)[binary_columns])
    given$p_treatment <- NULL
    given$p_treatment <-
      detectable_binary(power = 0.85, sequential = design, scenarios = given)$p_treatment
    given$n <- NULL
    expect_equal(samplesize_binary(0.85, sequential = design, scenarios = given)$n_exact, sizes$n)
  }
})

test_that("each arm is rounded up, and then again after dropout", {
  withr::local_seed(4)
  rows <- random_binary(300)
  plain <- samplesize_binary(scenarios = rows)
  expect_identical(plain$n_control, ceiling(plain$n_exact / (1 + rows$ratio)))
  expect_identical(plain$n_treatment, ceiling(plain$n_exact * rows$ratio / (1 + rows$ratio)))
  for (lost in c(10, 30, 55)) {
    sizes <- samplesize_binary(scenarios = rows, dropout = lost / 100)
    # In whole numbers, which have no floating-point error.
    expect_identical(sizes$n_control, -((-100 * plain$n_control) %/% (100 - lost)))
    expect_identical(sizes$n_treatment, -((-100 * plain$n_treatment) %/% (100 - lost)))
  }
})

test_that("sides, margins and the better direction mean what the help says", {
  power <- function(...) power_binary(300, ..., method = c("score", "wald", "exact"))$power
  expect_equal(power(0.8, 0.8, margin = 0.1), power(0.8, 0.8, 0.025, sides = 1, margin = 0.1))
  expect_equal(
    power(0.3, 0.25, margin = 0.1, ratio = 2, better = "lower"),
    power(0.7, 0.75, margin = 0.1, ratio = 2)
  )
  expect_equal(power(0.4, 0.25), power(0.25, 0.4))
  expect_equal(power(0.4, 0.4)[1:2], c(0.05, 0.05))
  expect_equal(power(0.4, 0.3, margin = 0.1)[1:2], c(0.025, 0.025))
  expect_lt(detectable_binary(300, 0.8, 0.4, better = "lower")$p_treatment, 0.4)
  sequential <- function(...) power_binary(300, ..., sequential = design_sequential(1:3 / 3))$power
  expect_equal(sequential(0.4, 0.25), sequential(0.25, 0.4))
  expect_equal(sequential(0.4, 0.4), 0.05, tolerance = 1e-7)
})

test_that("a design with no answer says what to change, and a huge effect has one", {
  expect_refusal(samplesize_binary(0.8, 0.3, 0.3), "no effect.*`margin`")
  expect_refusal(samplesize_binary(0.8, 0.8, 0.7, margin = 0.1), "Widen `margin`")
  expect_refusal(samplesize_binary(0.8, 0.4, 0.2, sides = 1), "`better`")
  futile <- design_sequential(c(0.5, 1), futility_power = 0.2)
  expect_refusal(samplesize_binary(0.8, 0.4, 0.2, sequential = futile), "stop for futility")
  expect_refusal(samplesize_binary(0.8, 0.3, 0.30001), "limit is 10,000,000")
  expect_refusal(samplesize_binary(0.8, 20, 40), "write 0.2")
  expect_refusal(detectable_binary(10, 0.9, 0.8), "Raise `n`")
  expect_warning(power_binary(100, 0.8, 0.6, margin = 0.1), "whole `margin`")
  expect_warning(power_binary(100, 0.4, 0.2, sides = 1), "one-sided")
  expect_identical(samplesize_binary(0.8, 0.001, 0.999, method = "wald")$n, 2)
})

test_that("the print and the protocol name the formula, the sides, dropout and the rounding", {
  result <- samplesize_binary(0.8, 0.8, 0.8, margin = 0.1, dropout = 0.1)
  expect_match(printed_text(result), "Method \"score\" is the normal approximation")
  expect_match(printed_text(result), "one-sided at alpha 0.025 \\(the bound of a two-sided 95%")
  expect_match(printed_text(result), "divided by 1 - dropout and rounded up again")
  expect_match(protocol_text(result), "margin of 10 percentage points.*568 patients")
  designs <- list(NULL, design_sequential(1:3 / 3, futility_power = 0.2))
  sequential <- samplesize_binary(0.8, 0.2, 0.4, sequential = designs)
  expect_repeatable(result)
  expect_repeatable(sequential)
  expect_repeatable(power_binary(c(60, 90), 0.2, 0.4, method = c("wald", "fisher")))
  methods <- c("score", "exact")
  expect_repeatable(detectable_binary(60, 0.8, 0.6, better = "lower", method = methods))
  report <- report_text(through_csv(sequential))
  expect_match(report, "Rate on treatment 40% 35.4%.*design_sequential\\(")
})
