# The ways to state when a survival trial ends, against rpact's values and plain arithmetic.

sized <- function(power, ...) samplesize_survival(power, ..., alpha = 0.025, sides = 1)
powered <- function(n, ...) power_survival(n, ..., alpha = 0.025, sides = 1)
followed <- function(n, ...) followup_survival(n, 0.9, ..., alpha = 0.025, sides = 1)
rate <- function(survival, at = 24) survival_curve(survival = survival, at = at)
looks <- function(timing, ...) design_sequential(timing, 0.025, 0.9, sides = 1, ...)

test_that("two rates at one month need no calendar", {
  size <- sized(0.9, curve_control = rate(0.5, 60), curve_treatment = rate(0.55, 60))
  expect_within(size$events_exact, 1920.78, 0.005)
  expect_identical(c(size$n, size$max_follow_up, size$follow_up), c(4044, 60, 60))
  expect_true(is.na(size$duration) && is.na(size$accrual))
  expect_identical(sized(0.9, curve_control = rate(0.5, 60), hr = size$hr)$n, 4044)

  both <- sized(
    0.9, curve_control = rate(0.2), curve_treatment = rate(0.4),
    method = c("schoenfeld", "freedman")
  )
  expect_within(both$events_exact[1], 132.45, 0.005)
  expect_identical(both$n, c(190, 200))
  text <- protocol_text(both[1, ])
  expect_no_match(text, "enrol|at once")
  expect_match(text, "190 patients followed for 24 months each")
  expect_refusal(plot(both, type = "calendar"), "no calendar")
})

test_that("looks with no calendar have no dates, and end with the follow-up on purpose", {
  size <- sized(
    0.9, curve_control = rate(0.2), curve_treatment = rate(0.35),
    sequential = looks(1:5 / 5, spending = "pocock")
  )
  expect_within(size$events_exact, 274.51, 0.005)
  expect_identical(size$n, 380)
  expect_identical(size$look_time[[1]], rep(NA_real_, 5))
  expect_no_warning(verified <- verify_design(size, nsim = 2000))
  expect_gt(verified$short_of_events, 0.05)
  expect_match(protocol_text(verified), "once follow-up is complete")
})

test_that("two medians give events alone, and say what would give a size", {
  size <- sized(0.95, median_control = 5.7, median_treatment = 8.55)
  expect_within(size$events_exact, 316.17, 0.005)
  expect_identical(size$n, NA_real_)
  expect_match(printed_text(size), "give accrual and follow_up")
  apart <- sized(0.9, curve_control = rate(0.5, 12), curve_treatment = rate(0.5, 18))
  expect_identical(c(apart$n, apart$events), c(NA, 256))
})

test_that("a flat share lost counts in the size, and takes its time to enrol", {
  size <- sized(
    0.95, 5.7, median_treatment = 8.55, accrual = 18, follow_up = 12, dropout = 0.1,
    sequential = looks(c(0.5, 1))
  )
  expect_identical(c(size$events, size$n), c(318, 414))
  paced <- powered(
    600, 12, 0.7, enroll_rate = 30, follow_up = 12, dropout = 0.1, nsim = 2000, seed = 1,
    method = c("schoenfeld", "asymptotic", "simulation")
  )
  expect_within(paced$events, 345.97, 0.005)
  expect_within(paced$power[1], 0.9126, 5e-5)
  expect_within(paced$mean_events[3], 345.97, 4 * sqrt(540 / 4 / 2000))
  expect_equal(paced$power[2], powered(540, 12, 0.7, 20, 12, method = "asymptotic")$power)
  expect_identical(nrow(simulate_survival(600, 12, 0.7, 20, 12, dropout = 0.1, seed = 1)), 540L)
})

test_that("`max_follow_up` censors each patient, in formulas and in simulation", {
  limited <- function(...) sized(0.9, 12, 0.7, 24, ..., attr_rate = 0.05, max_follow_up = 18)
  expect_within(c(limited()$n_exact, limited(6)$n_exact), c(586.70, 669.49), 0.005)
  expect_identical(limited()$duration, 42)
  trial <- simulate_survival(20000, 12, 1, 24, max_follow_up = 18, seed = 1)
  expect_identical(max(trial$time), 18)
  expect_share(mean(trial$event), 1 - 2^-1.5, 20000)

  # With complete follow-up, the milestone test compares two binomial rates.
  milestone <- powered(
    200, curve_control = rate(0.2), curve_treatment = rate(0.4), test = "milestone(24)"
  )
  expect_within(milestone$power, pnorm(0.2 / sqrt((0.16 + 0.24) / 100) - qnorm(0.975)), 1e-6)
  expect_refusal(powered(300, 12, 0.7, 24, events = 250, max_follow_up = 18), "within 18 months")
})

test_that("`duration` replaces the follow-up, which the result states", {
  dated <- function(fun, first, ...) fun(first, 15, median_treatment = 20, enroll_rate = 32, ...)
  power <- dated(powered, 664, duration = 36)
  expect_within(c(power$events, power$power), c(418.91, 0.8375), c(0.005, 5e-5))
  expect_equal(c(power$target_duration, power$duration, power$follow_up), c(36, 36, 15.25))
  expect_within(dated(sized, 0.9, duration = 36)$n_exact, 906.27, 0.005)
  expect_equal(
    sized(0.9, 12, 0.6, 18, duration = 36, delay = 6)$n_exact,
    sized(0.9, 12, 0.6, 18, 18, delay = 6)$n_exact
  )
  expect_repeatable(powered(100, 15, 0.6, enroll_rate = 32, duration = 36, dropout = 0.1))

  expect_refusal(dated(sized, 0.9, duration = 24), "highest power is 0.665")
  expect_refusal(dated(powered, 800, duration = 24), "Enrolment takes 25 months")
  expect_refusal(dated(powered, 664, duration = 36, follow_up = 12), "`follow_up` and `duration`")
  expect_refusal(dated(powered, 664, duration = 36, events = 300), "`events` and `duration`")
})

test_that("the follow-up is the first that reaches the power", {
  plain <- followed(450, 12, 0.7, 24)
  expect_within(c(plain$follow_up, plain$duration, plain$power), c(16.713, 40.713, 0.9), 5e-4)
  expect_match(answer_text(open_result(plain)), "followed for 16.7 further months")
  late <- followed(600, 12, 0.6, 18, delay = 6)
  expect_within(c(late$follow_up, late$events), c(20.177, 445.29), c(5e-4, 0.005))
  expect_refusal(followed(300, 12, 0.7, 24), "highest is 0.871")

  enough <- followed(2000, 12, 0.7, 24)
  expect_identical(c(enough$follow_up, enough$power), c(0, powered(2000, 12, 0.7, 24, 0)$power))
  waning <- hr_steps(c(0.5, 1.3), c(0, 9))
  first <- followed(600, 12, waning, 6)$follow_up
  power <- powered(600, 12, waning, 6, c(0.99 * first, first, 60))$power
  expect_identical(power >= 0.9, c(FALSE, TRUE, FALSE))
  simulated <- powered(450, 12, 0.7, 24, 12, method = "simulation", nsim = 10)
  expect_message(again <- followup_survival(power = 0.9, scenarios = simulated), "uses its own")
  expect_identical(again$follow_up, plain$follow_up)
  expect_refusal(followed(450, 12, 0.7, 24, test = "maxcombo"), "no formula")
})

test_that("an event rule holds the analysis within its window, and keeps alpha", {
  rules <- list(
    event_rule(330, min_follow_up = 18), event_rule(350, max_month = 38),
    event_rule(300, min_follow_up = 15, max_month = 48)
  )
  ruled <- rbind(
    powered(500, 12, 0.6, 18, delay = 6, events = rules[[1]]),
    powered(500, 12, 0.7, 24, events = rules[[2]]),
    powered(500, 12, 0.7, 24, events = rules[[3]], sequential = looks(c(0.8, 1)))
  )
  expect_identical(ruled$duration, c(36, 38, 39))
  expect_within(ruled$events, c(358.28, 348.91, 355.89), 0.005)
  expect_within(ruled$power, c(0.8103, 0.9148, 0.9096), 5e-5)
  expect_within(ruled$look_z[[3]][2], 2.0681, 5e-5)
  expect_no_warning(verified <- verify_design(ruled, nsim = 6000))
  expect_share(verified$power_actual, c(0.808, 0.912, 0.908), 6000, 40000)
  expect_share(verified$type1, 0.025, 6000)
  expect_share(verified$short_of_events[2], 0.518, 6000, 40000)
  expect_match(protocol_text(verified[2, ]), "chance of ending at month 38 with fewer than 350")
  expect_repeatable(powered(100, 12, 0.6, 12, events = event_rule(60, max_month = 30)))
  expect_refusal(sized(0.9, 12, 0.7, 24, 12, events = rules[[1]]), "size cannot be found")
})

test_that("under an event rule each trial has the last bound of its own events", {
  design <- looks(c(0.5, 1), spending = "pocock")
  trial <- list(
    120, 12, 0.6, 12, events = event_rule(40, min_follow_up = 12), sequential = design, seed = 3
  )
  rejects <- vapply(1:30, function(i) {
    data <- do.call(simulate_survival, c(trial, replicate = i))
    events <- sum(data$event)
    bounds <- update_sequential(design, unique(c(20, events)), 40)$z
    analyze_survival(data)$tests$statistic[1] > bounds[1 + (events > 20)]
  }, NA)
  simulated <- do.call(power_survival, c(trial, method = "simulation", nsim = 30))
  expect_equal(simulated$power, mean(rejects))
})

test_that("a look that comes after the cap is skipped, and leaves its alpha to the last", {
  capped <- powered(
    500, 12, 0.7, 24, events = event_rule(400, max_month = 30), sequential = looks(c(0.5, 0.9, 1))
  )
  two_looks <- update_sequential(looks(c(0.5, 1)), c(200, capped$events), 400)
  expect_equal(capped$look_z[[1]][-2], two_looks$z, tolerance = 1e-6)
  expect_identical(c(capped$look_efficacy[[1]][2], capped$look_time[[1]][2]), c(0, NA))
  expect_share(verify_design(capped, nsim = 4000)$power_actual, capped$power, 4000)
})

test_that("with a delay, treatment passes through its median or its rate", {
  late <- rbind(
    powered(600, 12, median_treatment = 16, delay = 3, accrual = 20, follow_up = 18),
    powered(
      500, curve_control = rate(0.4), curve_treatment = rate(0.55), delay = 6, accrual = 18,
      follow_up = 18
    ),
    powered(500, 12, 0.6, 18, 18, delay = 6)
  )
  expect_within(late$hr, c(9 / 13, 0.536605, 0.6), 5e-7)
  expect_within(late$power, c(0.8560, 0.9014, 0.8103), 5e-5)
  expect_within(late$hr_average, c(0.74971, 0.67621, 0.74012), 1e-5)
  score <- function(time, average = late$hr_average[2], hazard = -log(0.4) / 24, hr = late$hr[2]) {
    control <- exp(-hazard * time)
    treated <- exp(-hazard * (pmin(time, 6) + hr * pmax(time - 6, 0)))
    events <- treated * hazard * ifelse(time > 6, hr, 1)
    share <- treated * average / (control + treated * average)
    pmin((36 - time) / 18, 1) * (events - (control * hazard + events) * share)
  }
  parts <- Map(integrate, list(score), c(0, 6, 18), c(6, 18, 36), rel.tol = 1e-10)
  expect_within(sum(vapply(parts, `[[`, 0, "value")), 0, 1e-8)
  expect_identical(powered(500, 12, 0.7, 18, 18)$hr_average, 0.7)
  expect_match(
    protocol_text(verify_design(late[1, ], nsim = 1000)),
    "hazard ratio of 0.692 after 3 months with no effect.*expected to be about 0.75"
  )

  huge <- analyze_survival(simulate_survival(1e5, 12, 0.6, 18, 18, delay = 6, seed = 1))$estimates
  expect_within(huge$estimate[1], late$hr_average[3], 4 * huge$std_error[1])
  lately <- function(...) powered(500, 12, ..., accrual = 18, follow_up = 18)
  expect_refusal(lately(median_treatment = 16, delay = 16), "alike until")
  expect_refusal(lately(median_treatment = 16, delay = 13), "no hazard ratio gives")
  expect_refusal(lately(curve_treatment = survival_curve(16, cure = 0.2), delay = 3), "one point")
})

test_that("a call that gives too little is told all that it lacks", {
  expect_refusal(power_survival(hr = 0.7), "shortest way is to give `events`")
  expect_refusal(power_survival(300, hr = 0.7), "give `median_control` .* `accrual` .* `follow_up`")
  expect_refusal(power_survival(300, 12, 0.7), "`max_follow_up` does for the calendar")
  expect_refusal(power_survival(300, 12, 0.7, 24), "give `follow_up` [(]or `duration`, or else")
  expect_refusal(power_survival(300, 12, 0.7, duration = 36), "give `accrual` [^,]*$")
})
