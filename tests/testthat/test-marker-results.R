# What the paragraphs and plots of a marker study say.

test_that("a paragraph states every assumption", {
  result <- ask_marker(
    power_marker, n = 400, hr_covariate = 1.5, correlation = 0.3, death_rate = 0.1, hr_death = 1.2,
    hr_treatment = 0.8, hr_interaction = 0.6, ratio = 2, subcohort = 0.5, attr_rate = 0.05
  )
  text <- protocol_text(result, arms = c(treatment = "ABC", high = "mutant", low = "wild-type"))
  phrases <- c(
    "400 patients with a random subcohort of 200", "randomised 2:1 to ABC or control",
    "20% for recurrence and 10% for earlier death", "30% of patients are mutant",
    "hazard ratio is 2 for mutant against wild-type patients on control", "correlation of 0.3",
    "for death is 1.20", "ABC is 0.80 in wild-type patients", "ratio of 0.60 in mutant patients",
    "5% of patients are lost", "Lin and Ying", "adjusted for a clinical score and the arm"
  )
  for (phrase in phrases) {
    expect_match(text, phrase, fixed = TRUE)
  }
})

test_that("a paragraph names what its test compares", {
  text <- function(...) protocol_text(ask_marker(power_marker, n = 200, continuous = TRUE, ...))
  expect_match(text(), "depends on a continuous score.*Cox model")
  expect_no_match(text(), "30%")
  expect_match(text(test = "gray"), "test of the cumulative incidence.*top 30% as marker-high")
  expect_match(text(test = "auc", width = 0.2), "ROC curve will be no wider than 0.2 with a prob")
  named <- protocol_text(ask_marker(power_marker, n = 200), endpoint = "metastasis")
  expect_no_match(named, "recur")
})

test_that("the plot of assays passes through the result, and ends at the whole cohort", {
  result <- ask_marker(power_marker, n = 400, subcohort = 0.3)
  curve <- plot(result, type = "assays")$data
  expect_equal(max(curve$mean_assays), 400)
  on_curve <- stats::approx(curve$mean_assays, curve$power, result$mean_assays)$y
  expect_share(on_curve, result$power, 200, 200)
  unsampled <- ask_marker(power_marker, n = 400, test = "lrt")
  expect_refusal(plot(unsampled, type = "assays"), "allows a subcohort")
})

test_that("the curves of incidence allow for deaths and weights, and end at the estimates", {
  study <- simulate_marker(300, 0.3, 2, 0.4, 48, death_rate = 0.4, subcohort = 0.5, seed = 1)
  analysis <- analyze_marker(study, 48, conf_level = 0.8)
  curves <- plot(analysis)$data
  ppv <- analysis$estimates[analysis$estimates$term == "ppv", ]
  ends <- curves[curves$time == 48, ]
  expect_equal(ends$.y, c(1 - marker_estimate(analysis, "npv")[1], ppv$estimate))
  expect_equal(ends$.low[2], ppv$conf_low)
})

test_that("the curves of a score state their own, unadjusted ratio up to the horizon", {
  study <- simulate_marker(300, 0.4, 2, horizon = 48, continuous = TRUE, hr_covariate = 2, seed = 1)
  subtitle <- plot(analyze_marker(study, 24, cutoff = 0))$labels$subtitle
  study$marker <- study$marker > 0
  ratio <- exp(marker_estimate(analyze_marker(study, 24, covariates = NULL), "log_hr")[1])
  expect_match(subtitle, sprintf("^Unadjusted hazard ratio %.2f", ratio))
})
