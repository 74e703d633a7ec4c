# Simulated CRM trials, against dfcrm's values and a plain-R simulation.

five_doses <- function(n, ...) evaluate_crm(five_toxicities, five_guesses, 0.3, n, ..., seed = 1)

test_that("24 patients in cohorts of 3 give the operating characteristics of dfcrm", {
  result <- five_doses(24, cohort = 3, nsim = 1e5)
  expect_identical(result$selected[1], 0)
  expect_share(result$selected[-1], c(0.001, 0.123, 0.625, 0.235, 0.017), 1e5, 1e4)
  # The patients at a dose have a standard deviation below 6.
  expect_within(result$patients[-1], c(3.62, 5.99, 10.06, 3.83, 0.50), 4 * 6 * sqrt(1.1e-4))
  expect_equal(c(sum(result$selected), result$expected_n[1]), c(1, 24))
  expect_identical(result$accuracy[1], result$selected[4])
  expected <- result$patients[-1] * five_toxicities
  expect_within(result$toxicities[-1], expected, 4 * sqrt(expected / 1e5))
})

test_that("a stopping rule, a higher start and a short last cohort match a plain-R simulation", {
  withr::local_seed(1)
  toxicity <- c(0.3, 0.4, 0.5, 0.6, 0.7)
  trials <- replicate(4000, reference_crm_trial(toxicity, five_guesses, 0.25, 15, 2, 2, 0.8))
  result <- evaluate_crm(
    toxicity, five_guesses, 0.25, 15, cohort = 2, start_dose = 2, stop_toxic = 0.8, nsim = 1e5
  )
  expect_gt(result$selected[1], 0.2)
  expect_row_means(result$selected, outer(0:5, trials[1, ], "=="))
  expect_row_means(result$patients[-1], trials[-1, ])
})

test_that("a trial with certain outcomes takes the path that analyze_crm() advises", {
  toxicity <- c(0, 0, 0, 1, 1)
  for (model in c("empiric", "logistic")) {
    dose <- c(1, 1)
    for (cohort in 1:10) {
      trial <- data.frame(dose, toxic = toxicity[dose])
      fit <- quietly(analyze_crm(trial, five_guesses, 0.3, cohort = 2, model = model))
      dose <- c(dose, rep(fit$next_dose, 2))
    }
    result <- evaluate_crm(toxicity, five_guesses, 0.3, 20, cohort = 2, model = model, nsim = 3)
    expect_equal(result$patients[-1], fit$doses$patients)
    expect_identical(result$dose[result$selected == 1], fit$mtd)
  }
})

test_that("neither threads nor other scenarios change a result", {
  run <- function(threads, ...) {
    withr::local_options(trialpower.threads = threads)
    evaluate_crm(five_toxicities, five_guesses, 0.3, ..., nsim = 2000, seed = 1)
  }
  grid <- run(2, n = c(12, 20), prior_sd = c(0.5, 1), model = c("empiric", "logistic"))
  alone <- run(1, n = 20, prior_sd = 1, model = "logistic")
  expect_identical(as.list(grid[43:48, ]), as.list(alone))
})

test_that("the size is the first whole number of cohorts with the accuracy", {
  found <- samplesize_crm(c(0.58, 0.725), five_toxicities, five_guesses, 0.3, cohort = 3, seed = 1)
  long <- five_doses(c(found$n - 3, found$n), cohort = 3, nsim = 5e4)
  accuracy <- long$accuracy[long$dose == 0]
  expect_identical(accuracy >= found$target_accuracy, c(FALSE, FALSE, TRUE, TRUE))
  expect_within(found$accuracy, accuracy[3:4], 4 * sqrt(found$accuracy_se^2 + 0.25 / 5e4))
  expect_identical(found$accuracy_confirmed[1], five_doses(found$n[1], cohort = 3)$accuracy[1])
})

test_that("an accuracy out of reach is an error that says why", {
  expect_refusal(
    samplesize_crm(0.95, c(0.1, 0.299, 0.302, 0.5, 0.6), five_guesses, 0.3, cohort = 10, seed = 1),
    "`accuracy` reaches 0.95. At the limit, 1000"
  )
})

test_that("designs that make no sense are refused", {
  expect_refusal(evaluate_crm(five_toxicities, rev(five_guesses), 0.3, 24), "must rise")
  expect_refusal(evaluate_crm(five_toxicities, c(0, 0.1, 0.2, 0.3, 0.4), 0.3, 24), "`skeleton`")
  expect_refusal(evaluate_crm(five_toxicities[-1], five_guesses, 0.3, 24), "`toxicity` has 4")
  expect_refusal(five_doses(24, start_dose = 6), "`skeleton` has 5 doses")
  expect_refusal(five_doses(2, cohort = 3), "larger than `n`")
  expect_refusal(five_doses(1001), "1000")
  expect_refusal(type1_error(five_doses(6, nsim = 10)), "no test to verify")
})

test_that("both verbs print, plot and write their protocol and report", {
  result <- five_doses(c(12, 24), cohort = 3, stop_toxic = 0.9, nsim = 500)
  expect_presentable(
    result, "intervals\\): n = 12.*right: 3.*seed 1", "more than 90% likely.*dose 3"
  )
  expect_match(report_text(result), "The next dose after.*Scenario 2.*evaluate_crm\\(")

  curves <- list(middle = five_toxicities, low = c(0.15, 0.3, 0.5, 0.6, 0.7))
  sizes <- samplesize_crm(0.6, curves, five_guesses, 0.3, cohort = 3, nsim = 500, seed = 1)
  expect_presentable(sizes, "for a target accuracy of 0.6", "Scenario: middle.*is needed .* of 60%")
  expect_match(printed_text(sizes[2, ]), "Result: low .*target 0.6.*selecting dose 2")
  expect_identical(plot(sizes)$labels$y, "Accuracy")
  expect_match(report_text(sizes[1, ]), "samplesize_crm\\( accuracy = 0.6")
})

test_that("a size is right where the accuracy rises in uneven steps", {
  # 200,000 trials give 0.589, 0.629, 0.640 and 0.673 from 21 to 30 patients.
  found <- samplesize_crm(
    c(0.62, 0.648), five_toxicities, five_guesses, 0.3, cohort = 3, seed = c(1, 6)
  )
  expect_identical(found$n, c(24, 30, 24, 30))
  expect_share(found$accuracy, c(0.629, 0.673), 3e4, 2e5)
})
