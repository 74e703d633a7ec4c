# BOIN: reference values, and a plain-R walk over every path.

dose_course <- function(toxic, patients) {
  outcomes <- unlist(Map(function(x, n) rep(1:0, c(x, n - x)), toxic, patients))
  data.frame(dose = rep(seq_along(patients), patients), toxic = outcomes)
}

test_that("the reference values reproduce", {
  table <- design_boin(0.3, 12)
  expect_within(c(table$escalate_rate[1], table$de_escalate_rate[1]), c(0.236491, 0.358519), 5e-7)
  expect_equal(c(table$escalate, table$de_escalate, table$drop), c(0, 1, 2, 2, 2:5, 3, 4, 5, 7))
  trial <- analyze_boin(dose_course(c(0, 2, 1, 3), c(3, 6, 9, 6)), 0.3)
  expect_within(trial$doses$estimate, c(0.016129, 0.169083, 0.169083, 0.5), 5e-7)
  expect_equal(c(trial$mtd, trial$next_dose), c(3, 3))
  expect_drawable(trial)
  exact <- evaluate_boin(five_toxicities, 0.3, 24)
  expect_within(exact$selected[-1], c(0.005789, 0.213903, 0.544143, 0.210730, 0.025223), 5e-7)
  expect_within(exact$patients[-1], c(3.836, 7.103, 8.747, 3.690, 0.620), 5e-4)
})

test_that("the table follows the rules at every target", {
  for (target in c(0.05, 0.2, 0.33, 0.7)) {
    table <- design_boin(target, 40, cohort = 1)
    plain <- vapply(1:40, function(n) {
      drops <- reference_boin_drops(0:n, n, target)
      step <- reference_boin_step(0:n, n, target)
      c(max(which(step == 1)), which(step == -1 | drops)[1], which(drops)[1]) - 1
    }, numeric(3))
    expect_equal(rbind(table$escalate, table$de_escalate, table$drop), plain)
  }
})

test_that("random designs equal a walk over every path", {
  withr::local_seed(1)
  for (i in 1:8) {
    design <- list(
      toxicity = sort(runif(i %% 4 + 1, 0, 0.7)), target = runif(1, 0.15, 0.4),
      n = sample(7:10, 1), cohort = sample(2:3, 1), start_dose = 1 + (i %% 4 > 1),
      enough = if (i > 4) 6 else Inf
    )
    ours <- do.call(evaluate_boin, design)
    expect_equal(c(ours$selected, ours$patients[-1]), do.call(reference_boin, design))
  }
})

test_that("the analysis follows the same rules", {
  withr::local_seed(2)
  for (i in 1:25) {
    patients <- sample(c(3, 6, 9), 4, replace = TRUE)
    toxic <- rbinom(4, patients, c(0.1, 0.2, 0.3, 0.4))
    open <- min(which(reference_boin_drops(toxic, patients, 0.25)) - 1, 5)
    ours <- analyze_boin(dose_course(toxic, patients), 0.25, doses = 5)
    expect_equal(ours$mtd, reference_boin_choice(toxic, patients, open, 0.25))
    expect_equal(ours$next_dose, min(4 + reference_boin_step(toxic[4], patients[4], 0.25), open))
  }
  expect_match(printed_text(analyze_boin(dose_course(3, 3), 0.3)), "dose 1 is too toxic")
  expect_equal(analyze_boin(dose_course(2, 6), 0.3, enough = 6)$next_dose, 0)
})

test_that("beyond its limit it simulates, says so, and agrees with the enumeration", {
  # Eight cohorts never reach the sixteenth dose, which only puts the design over the limit.
  many <- c(five_toxicities, rep(0.9, 11))
  expect_message(
    both <- evaluate_boin(list(many, many[1:8]), 0.3, 24, nsim = 20000, seed = 1),
    "simulated 20,000 times", class = "trialpower_message"
  )
  simulated <- both[!is.na(both$nsim), ]
  exact <- both[is.na(both$nsim), ]
  expect_share(simulated$selected[2:6], exact$selected[2:6], 20000)
  # A dose's patients lie between 0 and 24, so their standard deviation is at most 12.
  expect_within(simulated$patients[1:9], exact$patients, 4 * 12 / sqrt(20000))
  expect_match(protocol_text(simulated), "20,000 simulated")
  expect_no_match(protocol_text(simulated), "exact")
  again <- quietly(evaluate_boin(scenarios = both))
  expect_identical(again$selected, both$selected)
})

test_that("an exact evaluation leaves R's generator alone", {
  withr::local_seed(3)
  before <- .Random.seed
  exact <- expect_silent(evaluate_boin(five_toxicities, 0.3, 12))
  expect_identical(.Random.seed, before)
  expect_true(all(is.na(c(exact$seed, exact$nsim))))
})

test_that("the three designs share a plot", {
  results <- list(
    evaluate_3plus3(five_toxicities, target = 0.3),
    evaluate_crm(five_toxicities, five_guesses, 0.3, 24, cohort = 3, nsim = 200, seed = 1),
    evaluate_boin(five_toxicities, 0.3, 24)
  )
  bars <- plot(do.call(rbind, results))$data
  expect_identical(levels(bars$scenario), c("3+3", "CRM", "BOIN"))
  expect_equal(
    bars$.y[bars$panel == "Selected as the MTD (%)"] / 100,
    unlist(lapply(results, `[[`, "selected"))
  )
})

test_that("the table and the evaluation can be written up and run again", {
  table <- design_boin(0.3, 6, cohort = 1)
  expect_repeatable(table)
  expect_match(protocol_text(table), "With 3, 4, 5 and 6 patients")
  exact <- evaluate_boin(five_toxicities, 0.3, 12, enough = c(6, Inf))
  expect_repeatable(exact)
  expect_match(report_text(exact[exact$enough == 6, ]), "least 6 patients.*The decision table")
  expect_refusal(verify_design(exact), "no test to verify")
})

test_that("impossible designs and data are refused", {
  expect_refusal(design_boin(0.8, 12), "^`target`")
  expect_refusal(design_boin(0.3, 2), "`n` must be at least `cohort`")
  expect_refusal(design_boin(0.3, 1001), "^`n`")
  expect_refusal(evaluate_boin(five_toxicities, 0.3, 12, start_dose = 6), "beyond the last dose")
  expect_refusal(evaluate_boin(five_toxicities, 0.3, 12, enough = 0), "^`enough`")
  expect_refusal(analyze_boin(dose_course(c(0, 0), c(3, 3)), 0.3, doses = 1), "not on offer")
  expect_refusal(analyze_boin(dose_course(0, 1001), 0.3), "more than 1000")
  amounts <- data.frame(dose = c(5, 10), toxic = 0)
  expect_warning(analyze_boin(amounts, 0.3), "never skips", class = "trialpower_warning")
})
