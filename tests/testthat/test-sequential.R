test_that("three O'Brien-Fleming looks have the known bounds", {
  design <- design_sequential(c(0.5, 0.75, 1), power = 0.9)
  expect_identical(design$timing, c(0.5, 0.75, 1))
  expect_within(design$z, c(2.9626, 2.3590, 2.0141), 5e-5)
  expect_within(design$p_nominal, c(0.00305, 0.01832, 0.04400), 5e-6)
  expect_within(design$inflation, 1.0183, 5e-5)
  expect_within(cumsum(design$stop_efficacy_h0), design$alpha_spent, 1e-8)
  expect_within(design$alpha_spent[3], 0.05, 1e-15)
})

test_that("random designs agree with rpact", {
  skip_if_not_installed("rpact")
  withr::local_seed(1)
  for (futility in rep(c(FALSE, TRUE), c(20, 5))) {
    design <- if (futility) random_design(1, TRUE) else random_design()
    theirs <- rpact_design(design)
    costs <- rpact::getDesignCharacteristics(theirs)
    expect_within(design$z, theirs$criticalValues, 1e-4)
    expect_within(design$alpha_spent, theirs$alphaSpent, 1e-6)
    expect_within(design$inflation, costs$inflationFactor, 1e-4)
    expect_within(design$expected_h0, costs$averageSampleNumber0, 1e-4)
    expect_within(design$expected_h1, costs$averageSampleNumber1, 1e-4)
    if (futility) {
      expect_within(head(design$z_futility, -1), theirs$futilityBounds, 1e-4)
      expect_within(head(design$stop_futility_h1, -1), costs$futilityProbabilities, 1e-5)
    }
  }
})

test_that("futility by conditional power meets its thresholds and does not bind", {
  plain <- design_sequential(c(0.5, 0.75, 1), 0.025, 0.9, sides = 1)
  design <- design_sequential(c(0.5, 0.75, 1), 0.025, 0.9, sides = 1, futility_power = c(0.2, 0.3))
  at_bound <- function(look) conditional_power(design, look, design$z_futility[look])$power
  expect_within(c(at_bound(1), at_bound(2)), c(0.2, 0.3), 1e-9)
  expect_identical(design$z, plain$z)
  expect_within(sum(design$stop_efficacy_h1), 0.9, 1e-8)
  expect_lt(sum(design$stop_efficacy_h0), 0.025)
  skipped <- design_sequential(c(0.5, 0.75, 1), futility_power = c(0, 0.3))
  expect_identical(is.na(skipped$z_futility), c(TRUE, FALSE, TRUE))
  skip_if_not_installed("rpact")
  costs <- rpact::getDesignCharacteristics(rpact_design(design))
  expect_within(design$inflation, costs$inflationFactor, 1e-4)
})

test_that("conditional power is the share of random walks that go on to win", {
  withr::local_seed(2)
  design <- design_sequential(c(0.4, 0.7, 1), power = 0.9, spending = "pocock")
  ours <- conditional_power(design, 1, 1.3, effect = c("trend", "design"))
  drifts <- c(1.3 / sqrt(0.4), (qnorm(0.975) + qnorm(0.9)) * sqrt(design$inflation[1]))
  for (i in 1:2) {
    second <- 1.3 * sqrt(0.4) + rnorm(2e5, 0.3 * drifts[i], sqrt(0.3))
    last <- second + rnorm(2e5, 0.3 * drifts[i], sqrt(0.3))
    expect_share(mean(last > design$z[3]), ours$power[i], 2e5)
    wins <- second / sqrt(0.7) > design$z[2] | last > design$z[3]
    expect_share(mean(wins), ours$power_any_look[i], 2e5)
  }
  futile <- design_sequential(c(0.5, 1), futility_power = 0.2)
  expect_identical(
    conditional_power(futile, 1, c(-3.5, 0, 2, 3.5))$decision,
    c("harm", "futility", "continue", "efficacy")
  )
})

test_that("a very early look, or none, leaves the fixed design", {
  for (timing in list(1, c(0.01, 1), c(1e-6, 0.001, 0.02, 1))) {
    design <- design_sequential(timing, futility_spending = "obrien_fleming")
    expect_within(tail(design$z, 1), qnorm(0.975), 1e-8)
    expect_within(design$inflation, 1, 1e-7)
    expect_identical(samplesize_binary(0.8, 0.2, 0.4, sequential = design)$n, 164)
  }
  spent <- 2 * pnorm(qnorm(0.0125) / sqrt(0.01))
  expect_within(design_sequential(c(0.01, 1))$z[1], -qnorm(spent), 1e-8)
})

test_that("vectors give several designs, and gamma goes only to those that take it", {
  designs <- design_sequential(
    list(c(0.5, 1), 1:3 / 3), spending = c("pocock", "hsd"), gamma = c(-4, 0)
  )
  expect_identical(nrow(designs), 3L * (2L + 3L))
  linear <- designs[designs$gamma %in% 0, ]
  expect_within(linear$alpha_spent, 0.05 * linear$timing, 1e-15)
  expect_identical(nrow(power_binary(200, 0.2, 0.4, sequential = designs)), 6L)
  expect_repeatable(designs)
})

test_that("designs and conditional powers can be presented", {
  design <- design_sequential(1:3 / 3, futility_spending = "hsd", futility_gamma = -2)
  expect_repeatable(design)
  expect_repeatable(conditional_power(design, 1:2, c(0.5, 2)))
  expect_match(printed_text(design), "two-sided at alpha 0.05 \\(0.025 on each side\\)")
  expect_match(protocol_text(design), "futility.*Hwang-Shih-DeCani beta spending.*non-binding")
  expect_equal(
    conditional_power(through_csv(design), 1, 1)$power, conditional_power(design, 1, 1)$power
  )
  expect_refusal(type1_error(design), "no test to verify")
  expect_match(report_text(design), sprintf(" %.2f ", design$z[2]))
  expect_match(report_text(conditional_power(design, 1, 1)), "design = design_sequential\\(")
})

test_that("a bad design gets an error that says what to change", {
  for (timing in list(c(0.5, 0.9), c(0.75, 0.5, 1), c(0.5, 0.5, 1), c(50, 100), c(0, 1))) {
    expect_refusal(design_sequential(timing), "`timing` must be.*as in c\\(0.5, 0.75, 1\\)")
  }
  expect_refusal(design_sequential(c(0.5, 0.50001, 1)), "Drop one")
  expect_refusal(design_sequential(1:21 / 21), "limit is 20")
  two <- function(...) design_sequential(c(0.5, 1), ...)
  expect_refusal(two(power = 0.04), "above `alpha`")
  expect_refusal(two(spending = "hsd"), "needs `gamma`")
  expect_refusal(two(gamma = -4), "no effect")
  expect_refusal(two(futility_power = c(0.2, 0.3)), "1 interim look")
  expect_refusal(two(futility_power = 0.2, futility_spending = "pocock"), "Give one")
  expect_refusal(two(futility_power = 0.95), "Lower `futility_power`")
  expect_refusal(design_sequential(c(0.01, 1), futility_power = 0.5), "do not reach a `power`")
  expect_refusal(
    design_sequential(c(0.9, 1), spending = "pocock", futility_power = 0.7), "reaches its efficacy"
  )
  expect_refusal(conditional_power(two(), 2, 1), "`look` must be an interim look")
})

test_that("only a whole, unaltered design is taken, and it supplies the level", {
  design <- design_sequential(c(0.5, 1), 0.1, 0.9, sides = 1)
  power <- function(...) power_binary(200, 0.2, 0.4, ...)
  mixed <- power(scenarios = list2DF(list(sequential = list(design, NULL))))
  expect_identical(c(mixed$alpha, mixed$sides), c(0.1, 0.05, 1, 2))
  expect_refusal(power(alpha = 0.05, sequential = design), "Leave `alpha` out")
  expect_refusal(power(sequential = design[1, ]), "every row")
  expect_refusal(power(sequential = power()), "result of `design_sequential")
  expect_refusal(power(sequential = "timing 1; alpha stop()"), "result of `design_sequential")
  expect_message(samplesize_binary(, 0.2, 0.4, sequential = design), "default `power` of 0.8")
  design$z[1] <- 3
  expect_refusal(power(sequential = design), "not those that its settings give")
})
