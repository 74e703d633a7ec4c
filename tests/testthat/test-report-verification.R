# What a report says of the real test, and of its rivals.

report_parts <- function(x, blocks) {
  result <- quietly(open_for_document(x, NULL, NULL))
  blocks(result, split_scenarios(result))
}

test_that("stops for harm are told apart from benefit in every table", {
  crossing <- power_survival(
    800, 15, hr_steps(c(1.8, 0.45), c(0, 6)), 12, 36, sequential = design_sequential(c(0.5, 1))
  )
  crossing <- quietly(verify_design(crossing, nsim = 2000))
  share <- function(cell) as.double(sub("%.*", "", cell)) / 100
  verified <- report_parts(crossing, verification_blocks)
  expect_share(share(verified[[2]]$columns$`Of which, the opposite conclusion`), 0.37, 2000)
  expect_match(verified[[2]]$columns$Verdict, "with a caution")
  expect_match(verified[[3]]$text, "that of showing harm is")
  expect_no_match(verified[[3]]$text, "`")
  monitoring <- monitoring_blocks(open_result(crossing))[[1]]
  at_first_look <- monitoring$columns$`Chance of stopping, as assumed`[monitoring$groups == "Harm"]
  expect_equal(share(at_first_look[1]), 0.37, tolerance = 0.03)
})

test_that("a table of results says that its design falls short", {
  liberal <- power_gep(238, specificity = 0.95, sides = 2, nsim = 500, seed = 1)
  caption <- report_parts(liberal, finding_table_block)[[1]]$text
  expect_match(caption, "The design falls short: see")
})

test_that("the caption counts the simulated studies behind both error rates", {
  power <- quietly(type1_error(power_gep(nsim = 300, seed = 1), nsim = 2000))
  expect_match(verification_caption(open_result(power)), "from 300 to 2000 simulated studies")
})

test_that("a count that often never comes is given no date", {
  curve <- survival_curve(survival = 0.6, at = 24, cure = 0.55)
  size <- samplesize_survival(
    0.9, curve_control = curve, hr = 0.65, accrual = 24, follow_up = 48,
    sequential = design_sequential(c(0.5, 1), power = 0.9)
  )
  result <- open_result(quietly(verify_design(size, nsim = 1000)))
  expect_no_match(names(default_table(result)), "month")
  expect_identical(monitoring_blocks(result)[[1]]$columns$Month[2], no_value)
  moves <- sensitivity(result)
  expect_true(all(is.na(moves$month)))
  # With more cured, the count is out of reach.
  expect_true(is.na(moves["curve_control.cure", "at_high"]))
})

test_that("a Bayesian design holds only at its assumed rate", {
  bayes <- power_binary(100, 0.2, 0.45, method = "bayes", prior_control = beta_prior(12, 48))
  verdict <- report_parts(bayes, verification_blocks)[[2]]$columns$Verdict
  expect_identical(verdict, "holds at the assumed rate")
})

test_that("the report on GOG-210 has the sizes that its other tests need", {
  size <- samplesize_gep(power = 0.9, seed = 1)
  columns <- report_parts(size, function(result, scenarios) rival_blocks(scenarios))[[1]]$columns
  tests <- c("(chosen)", "Cox", "Log-rank", "calibrated")
  lines <- vapply(tests, grep, 0, columns$Test, fixed = TRUE)
  # A size's Monte Carlo interval is about 1% wide on either side, and a calibrated one's 3%.
  errors <- as.double(columns$`Total sample size`[lines]) / c(553, 444, 432, 472) - 1
  expect_true(all(abs(errors) < c(0.025, 0.025, 0.025, 0.06)))
})
