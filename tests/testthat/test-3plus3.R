# The 3+3 design, against a case worked by hand and a plain-R simulation.

test_that("two doses match the hand calculation", {
  # At 0.2, a cohort has no toxicity with the chance 0.512, and one with 0.384.
  # At 0.5, a dose passes with the chance 11/64, and has at most 1 of 6 with 7/64.
  passes <- 0.512 + 0.384 * 0.512
  plain <- evaluate_3plus3(c(0.2, 0.5), de_escalate = FALSE)
  expect_equal(plain$selected, c(1 - passes, passes * 53 / 64, passes * 11 / 64))
  expect_equal(plain$patients, c(0, 3 + 3 * 0.384, passes * (3 + 3 * 3 / 8)))

  strict <- evaluate_3plus3(c(0.2, 0.5), target = 0.25)
  selected <- c((0.384 * 0.512 + 0.512 * 0.896) * 57 / 64, passes * 7 / 64)
  patients <- c(3 + 3 * 0.384 + 3 * 0.512 * 57 / 64, passes * 4.5)
  expect_equal(strict$selected, c(1 - sum(selected), selected))
  expect_equal(strict$patients, c(0, patients))
  expect_equal(strict$toxicities, c(0, patients * c(0.2, 0.5)))
  expect_equal(
    unlist(strict[1, c("expected_n", "max_n", "accuracy", "accuracy_near", "patients_right")]),
    c(sum(patients), 12, selected[1], sum(selected), patients[1]),
    ignore_attr = TRUE
  )
})

test_that("five doses match a plain-R simulation", {
  withr::local_seed(1)
  for (de_escalate in c(TRUE, FALSE)) {
    trials <- replicate(20000, reference_3plus3_trial(five_toxicities, de_escalate))
    exact <- evaluate_3plus3(five_toxicities, de_escalate = de_escalate)
    expect_share(tabulate(trials[1, ] + 1, 6) / 20000, exact$selected, 20000)
    expect_row_means(c(exact$patients[-1], exact$toxicities[-1]), trials[-1, ])
  }
})

test_that("the chances add up to 1, and a scenario does not depend on the others", {
  withr::local_seed(2)
  curves <- lapply(sample(12, 200, TRUE), function(doses) sort(stats::runif(doses)))
  curves <- c(curves, list(0, 1, c(0, 0, 1)))
  result <- evaluate_3plus3(curves, de_escalate = c(TRUE, FALSE), target = 0.3)
  scenario <- cumsum(result$dose == 0)
  expect_within(tapply(result$selected, scenario, sum), 1, 1e-14)
  expect_gte(min(result$selected), 0)
  for (i in c(1, 2, 50, 201)) {
    alone <- evaluate_3plus3(curves[[i]], target = 0.3)
    columns <- c("dose", "right", "selected", "accuracy", "accuracy_near", "expected_n")
    expect_equal(result[scenario == i, columns], alone[columns], ignore_attr = TRUE)
  }
})

test_that("doses equally near the target are all right, and no target scores nothing", {
  tied <- evaluate_3plus3(c(0.05, 0.1, 0.2, 0.3, 0.5, 0.6), target = 0.25)
  expect_identical(tied$dose[tied$right], c(3, 4))
  expect_equal(tied$accuracy_near[1], sum(tied$selected[tied$dose %in% 2:5]))
  unscored <- evaluate_3plus3(five_toxicities)
  expect_true(all(is.na(unscored[c("right", "accuracy", "accuracy_near", "patients_right")])))
  expect_presentable(unscored, "15.41 expected size max_n 30", "At most 30")
  expect_no_match(printed_text(unscored), "right")
})

test_that("named scenarios print, plot and write their protocol and report", {
  result <- evaluate_3plus3(list(steep = five_toxicities, short = c(0.4, 0.35)), target = 0.3)
  expect_identical(result$label, rep(c("steep", "short"), c(6, 3)))
  expect_presentable(result, "Doses: steep.*right: 3.*Doses: short.*falls", "true MTD, dose 3")
  expect_length(protocol_text(result), 2)
  expect_match(printed_text(result[result$dose == 1, ]), "15.41 expected size")
  expect_match(report_text(result), "The decision table.*Operating char.*evaluate_3plus3\\(")
  expect_refusal(type1_error(result), "no test to verify")
})

test_that("what is no curve of toxicity is refused", {
  expect_refusal(evaluate_3plus3(c(5, 10)), "write 0.05")
  expect_refusal(evaluate_3plus3(numeric()), "`toxicity`")
  expect_refusal(evaluate_3plus3(c(0.1, NA)), "`toxicity`")
  expect_refusal(evaluate_3plus3(rep(0.1, 31)), "30 doses")
  expect_refusal(evaluate_3plus3(matrix(0.1, 2, 3)), "list\\(\\)")
})

test_that("where every dose is too toxic, the right decision is no dose", {
  toxicity <- c(0.45, 0.55, 0.65, 0.75, 0.85)
  result <- evaluate_3plus3(toxicity, target = 0.25)
  expect_identical(result$right, c(TRUE, rep(FALSE, 5)))
  expect_within(result$accuracy, 0.831, 5e-4)
  expect_identical(result$accuracy_near, result$accuracy)
  expect_match(protocol_text(result), "every dose is too toxic with a probability of 83%")
  expect_identical(which(evaluate_3plus3(c(0.35, 0.5), target = 0.25)$right), 2L)

  skeleton <- c(0.05, 0.12, 0.25, 0.4, 0.55)
  crm <- evaluate_crm(toxicity, skeleton, 0.25, 24, stop_toxic = 0.9, nsim = 500, seed = 1)
  expect_identical(crm$accuracy[1], crm$selected[1])
  expect_refusal(samplesize_crm(0.8, toxicity, skeleton, 0.25), "`stop_toxic")
  size <- samplesize_crm(0.8, toxicity, skeleton, 0.25, stop_toxic = 0.9, nsim = 500, seed = 1)
  there <- evaluate_crm(scenarios = size, nsim = 2000, seed = 2)
  expect_share(there$selected[1], size$accuracy, 2000, 500)
})
