# What a marker study refuses, and what it warns of.

power_with <- function(...) ask_marker(power_marker, n = 200, ...)

test_that("impossible assumptions are refused", {
  expect_refusal(power_with(death_rate = 0.8), "`recur_rate` \\+ `death_rate` must be below 1")
  expect_refusal(power_with(hr_covariate = 2, correlation = 1), "`correlation`")
  expect_refusal(power_with(hr_covariate = 2, correlation = -1), "`correlation`")
  expect_refusal(power_with(subcohort = 0.007), "fewer than two patients")
  expect_refusal(power_with(prevalence = NULL), "`prevalence`")
})

test_that("an option without its partner is refused", {
  expect_refusal(power_with(correlation = 0.3), "no effect without `hr_covariate`")
  expect_refusal(power_with(hr_death = 2), "no effect without a `death_rate`")
  expect_refusal(power_with(hr_interaction = 2), "no effect without `hr_treatment`")
  expect_refusal(power_with(ratio = 2), "no effect without `hr_treatment`")
  expect_refusal(power_with(test = "interaction"), "needs `hr_treatment`")
  expect_refusal(power_with(test = "interaction_lrt"), "needs `hr_treatment`")
  expect_refusal(power_with(width = 0.1), "no effect without a measure")
  expect_refusal(power_with(test = "npv"), "needs `width`")
})

test_that("in a grid, a row without the partner ignores the option", {
  expect_equal(power_with(death_rate = c(0, 0.2), hr_death = 2)$power[1], power_with()$power)
})

test_that("a test that the design does not allow is refused", {
  score <- function(...) power_with(continuous = TRUE, prevalence = NULL, ...)
  for (test in c("logrank", "gray", "cif")) {
    expect_refusal(score(test = test), "a score needs `prevalence`")
  }
  expect_refusal(score(test = "ppv", width = 0.1), "a score needs `prevalence`")
  expect_refusal(power_with(test = "auc", width = 0.1), "needs a score")
  for (test in c("lrt", "interaction_lrt", "fine_gray", "logrank", "gray")) {
    expect_refusal(power_with(test = test, hr_treatment = 1, subcohort = 0.5), "whole cohort")
  }
  expect_refusal(ask_marker(samplesize_marker, n = 500, test = "lrt"), "whole cohort")
})

test_that("a measure has no type I error and no detectable effect", {
  expect_refusal(type1_error(power_with(test = "npv", width = 0.1)), "no test to verify")
  expect_refusal(
    ask_marker(detectable_marker, n = 200, hr = NULL, test = "npv"), "no effect to detect"
  )
})

test_that("what is solved for cannot also be given, not even in `scenarios`", {
  size <- function(...) ask_marker(samplesize_marker, ...)
  effect <- function(...) ask_marker(detectable_marker, n = 200, ...)
  expect_refusal(size(n = 500, subcohort = 0.5), "`subcohort` is what is solved for")
  expect_refusal(size(scenarios = data.frame(n = 500, subcohort = 0.5)), "is what is solved for")
  expect_refusal(size(scenarios = data.frame(n = c(500, NA))), "in some rows")
  expect_refusal(effect(), "`hr` is what is solved for")
  expect_refusal(effect(hr = NULL, scenarios = data.frame(hr = 2)), "`hr` is what is solved for")
  expect_refusal(
    effect(test = "interaction", hr_treatment = 1, hr_interaction = 2), "`hr_interaction` is what"
  )
  expect_refusal(effect(test = c("cox", "interaction"), hr_treatment = 1), "separate calls")
})

test_that("no size is sought for no effect", {
  expect_refusal(ask_marker(samplesize_marker, hr = 1), "`hr` is 1")
  expect_refusal(ask_marker(samplesize_marker, hr = 1, death_rate = 0.2, hr_death = 2), "`hr` is 1")
  expect_refusal(
    ask_marker(samplesize_marker, test = "interaction", hr_treatment = 0.7), "`hr_interaction` is 1"
  )
})

test_that("a one-sided test that looks away from the effect is pointed out", {
  one_sided <- function(...) power_with(sides = 1, ...)
  expect_warning(one_sided(hr = 0.5), "`hr` is below 1", class = "trialpower_warning")
  expect_warning(one_sided(hr = 0.5, death_rate = 0.1, hr_death = 0.5), "`hr` is below 1")
  expect_warning(one_sided(hr = 1, hr_treatment = 1, hr_interaction = 0.5), "recur less often")
  expect_warning(one_sided(hr = 1, death_rate = 0.3, hr_death = 3, test = "gray"), "less often")
  expect_warning(
    one_sided(test = "interaction_lrt", hr_treatment = 1, hr_interaction = 2), "is above 1"
  )
  expect_no_warning(one_sided(hr = 0.9, death_rate = 0.3, hr_death = 0.2, test = "gray"))
  expect_refusal(ask_marker(samplesize_marker, hr = 0.5, sides = 1), "`hr` is below 1")
})

test_that("an unadjusted test with a correlated covariate warns, in the paragraph too", {
  for (test in c("logrank", "gray", "cif")) {
    expect_warning(
      result <- power_with(test = test, hr_covariate = 2, correlation = 0.4), "credits the marker",
      class = "trialpower_warning"
    )
  }
  expect_match(protocol_text(result), "power\\. An unadjusted test credits the marker")
  expect_no_warning(power_with(test = "logrank", hr_covariate = 2))
  expect_no_warning(power_with(hr_covariate = 2, correlation = 0.4))
})

test_that("a Wald test that often fails suggests the likelihood ratio test", {
  expect_warning(power_with(prevalence = 0.9, hr = 6), "monotone.*`test = \"lrt\"`")
  expect_equal(power_with(prevalence = 0.9, hr = 6, test = "lrt")$failed, 0)
})

test_that("an interval that covers too seldom draws a caution", {
  result <- quietly(ask_marker(
    power_marker, n = 300, continuous = TRUE, subcohort = 0.02, test = "auc", width = 0.4,
    nsim = 1000
  ))
  expect_match(printed_text(result), "covers the true value in only .* a larger subcohort")
})
