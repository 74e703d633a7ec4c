# Two arms with historical controls: reference values, and a plain-R sum over every table.

history <- function(...) beta_prior(responses = 20, patients = 100, discount = 0.5, ...)
bayes <- function(..., verb = power_binary) verb(..., method = "bayes")

test_that("the reference values reproduce", {
  at <- function(p_control, robust) {
    bayes(60, p_control, 0.5, 0.025, sides = 1, ratio = 2, prior_control = history(robust = robust))
  }
  plain <- at(2:4 / 10, 0)
  robust <- at(2:4 / 10, 0.5)
  expect_within(c(plain$power[1], robust$power[1]), c(0.936317, 0.812580), 5e-7)
  expect_within(plain$type1, c(0.009683, 0.098685, 0.329338), 5e-7)
  expect_within(robust$type1, c(0.009325, 0.047471, 0.073684), 5e-7)
  expect_within(c(plain$type1_max[1], robust$type1_max[1]), c(1, 0.073804), c(5e-4, 5e-7))
})

test_that("random designs equal a sum over every table, whichever rate is better", {
  withr::local_seed(2)
  for (i in 1:8) {
    controls <- sample(6:14, 1)
    responses <- sample(5:15, 1)
    prior <- function(a, b, responses) {
      beta_prior(a, b, responses = responses, patients = 40, discount = 0.4, robust = i %% 2 / 3)
    }
    region <- reference_bayes_region(prior(1, 2, responses), controls, 2 * controls, 0.05)
    common <- vapply(1:99 / 100, function(p) region_chance(region, p, p), 0)
    expected <- c(region_chance(region, 0.25, 0.6), common[25], max(common))
    ask <- function(...) {
      result <- bayes(3 * controls, ..., alpha = 0.1, ratio = 2)
      c(result$power, result$type1, result$type1_max)
    }
    expect_equal(ask(0.25, 0.6, prior_control = prior(1, 2, responses)), expected)
    flipped <- prior(2, 1, 40 - responses)
    expect_equal(ask(0.75, 0.4, better = "lower", prior_control = flipped), expected)
  }
})

test_that("the searches find the first size and the nearest rate", {
  ask <- function(...) bayes(..., p_control = 0.2, ratio = 2, prior_control = history(robust = 0.5))
  size <- ask(p_treatment = 0.5, verb = samplesize_binary)
  curve <- ask(n = 3 * 8:25, p_treatment = 0.5)
  expect_equal(size$n, min(curve$n[curve$power >= 0.8]))
  effect <- ask(n = 60, verb = detectable_binary)
  expect_within(ask(n = 60, p_treatment = effect$p_treatment)$power, 0.8, 1e-8)
})

test_that("a prior that decides the trial is refused, and one that only may mislead is not", {
  sure <- function(responses) beta_prior(responses = responses, patients = 5000)
  expect_refusal(bayes(6, 0.2, 0.5, prior_control = sure(0)), "decides the trial.*succeeds")
  expect_refusal(bayes(60, 0.2, 0.5, prior_control = sure(5000)), "decides the trial.*fails")
  expect_refusal(
    bayes(6, 0.8, 0.5, better = "lower", prior_control = sure(5000)), "decides the trial.*succeeds"
  )
  expect_gt(bayes(200, 0.8, 0.9, prior_control = sure(1000))$type1, 1 - 1e-9)
  expect_equal(bayes(2, 0.2, 0.5)$power, 0)
})

test_that("a search does not pass off type I error as power", {
  low <- function(responses) beta_prior(responses = responses, patients = 500)
  expect_refusal(
    bayes(60, 0.8, 0.2, prior_control = low(2), verb = detectable_binary), "no effect at all"
  )
  expect_warning(
    bayes(0.8, 0.2, 0.5, prior_control = low(40), verb = samplesize_binary),
    "owes its power to a type I error", class = "trialpower_warning"
  )
})

test_that("the drift is stated and plotted, and calibration keeps the level", {
  design <- bayes(60, 0.2, 0.5, ratio = 2, prior_control = history())
  expect_match(printed_text(design), "It is 9.9% at a rate of 30%")
  expect_match(report_text(design), "9.9% at a rate of 30%.*true rate in both arms")
  drawn <- ggplot2::layer_data(plot(design, type = "drift"), 2)
  expect_within(drawn$y[c(20, 30, 40)], c(0.009683, 0.098685, 0.329338), 5e-7)
  drifted <- bayes(60, 0.3, 0.6, ratio = 2, prior_control = history())
  expect_warning(verify_design(drifted), "type I error is 9.9%", class = "trialpower_warning")
  expect_lte(calibrate_alpha(drifted)$type1, 0.025)
})

test_that("a grid mixes methods and priors, and can be run again", {
  grid <- power_binary(
    40, 0.2, 0.5, method = c("score", "fisher", "bayes"),
    prior_control = list(beta_prior(), history())
  )
  expect_identical(is.na(grid$type1_max), grid$method != "bayes")
  expect_equal(grid$power[grid$method == "score"], rep(power_binary(40, 0.2, 0.5)$power, 2))
  expect_identical(power_binary(scenarios = grid)$power, grid$power)
  expect_repeatable(bayes(40, 0.2, 0.5, prior_control = history(robust = 0.2)))
})

test_that("what the Bayesian rule cannot do is refused", {
  expect_refusal(power_binary(60, 0.2, 0.5, prior_control = history()), "no effect without")
  expect_refusal(bayes(60, 0.2, 0.5, margin = 0.1), "takes no `margin`")
  expect_refusal(bayes(60, 0.2, 0.5, sequential = design_sequential(1:2 / 2)), "no interim looks")
  expect_refusal(bayes(20002, 0.2, 0.5), "at most 20,000")
  expect_refusal(plot(power_binary(60, 0.2, 0.5), type = "drift"), "bayes")
})
