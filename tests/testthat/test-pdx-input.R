# Arguments, pilots and data: what they imply, and what is refused.

quick <- function(...) power_pdx(4, 3, ..., nsim = 200, seed = 1)
pilot <- analyze_pdx(pdx_pilot)
plain_pilot <- analyze_pdx(simulate_pdx(6, 4, 24, 40, icc = 0.5, seed = 1))

test_that("either form of the effect or the variance gives the other", {
  by_hr <- quick(10, hr = 0.25, outcome = "weibull", shape = 2)
  expect_equal(by_hr, quick(10, 20, outcome = "weibull", shape = 2))
  expect_equal(quick(10, 20, icc = 0.2, sigma2 = 2), quick(10, 20, tau2 = 0.5, sigma2 = 2))
})

test_that("the defaults follow the outcome and the censoring", {
  result <- quick(10, 20, outcome = c("lognormal", "weibull"), follow_up = c(Inf, 90), shape = 2)
  expect_identical(result$test, c("anova", "frailty", "frailty", "frailty"))
  expect_equal(
    tidy(result)[1:2, c("tau2", "icc", "sigma2", "shape")],
    data.frame(tau2 = c(1 / 9, 0.1), icc = c(0.1, NA), sigma2 = c(1, NA), shape = c(NA, 2))
  )
  inputs <- result[seq_len(match("seed", names(result)))]
  expect_identical(power_pdx(scenarios = inputs)$power, result$power)
})

test_that("arguments that contradict each other are refused", {
  expect_refusal(quick(10, 20, icc = 0.5, tau2 = 1), "`tau2` and `icc` are both given")
  expect_refusal(quick(10, 20, icc = 0.5, scenarios = data.frame(tau2 = 2)), "both given")
  expect_refusal(quick(10, 20, hr = 0.5, outcome = "weibull"), "and `hr` are both given")
  expect_refusal(quick(10), "`median_treatment` is missing")
  expect_refusal(quick(10, hr = 0.5), "`hr` applies only to `outcome = \"weibull\"`")
  expect_refusal(quick(10, 20, shape = 2), "`shape` applies only")
  expect_refusal(quick(10, 20, outcome = "weibull", icc = 0.2), "`icc` applies only")
  expect_refusal(quick(10, 20, outcome = "weibull", sigma2 = 2), "`sigma2` applies only")
  expect_refusal(quick(10, 20, sigma2 = NA), "`sigma2` must be a number")
  expect_refusal(quick(10, 20, test = "anova", follow_up = 30), "Use `test = \"frailty\"`")
})

test_that("the limits are refused at once", {
  expect_refusal(power_pdx(1, 1, 10, 20), "allows no test")
  expect_refusal(power_pdx(5001, 2, 10, 20), "`lines` must be a whole number from 1 to 5000")
  expect_refusal(power_pdx(100, 1e4, 10, 20), "2,000,000 mice")
  expect_refusal(simulate_pdx(1e7, 1e7, 10, 20), "the limit is 10,000,000")
  expect_refusal(quick(10, 20, icc = 0.9999), "`tau2` must be at most 100")
  expect_refusal(analyze_pdx(simulate_pdx(5001, 1, 10, 20, seed = 1)), "has 5001 lines")
})

test_that("an effect that is absent, tiny or the wrong way has no size", {
  expect_refusal(samplesize_pdx(0.8, 10, 10), "the same median")
  expect_refusal(samplesize_pdx(0.8, 10, 10.01, seed = 1), "At the limit, 1000")
  expect_refusal(samplesize_pdx(0.8, 10, 5, sides = 1), "treated mice do worse")
  expect_warning(quick(10, 5, sides = 1), "treated mice do worse", class = "trialpower_warning")
})

test_that("replicates in which an arm has no events count as failed", {
  expect_warning(result <- quick(10, 200, follow_up = 10), "an arm has no events")
  expect_gt(result$failed, 150)
})

test_that("a pilot stands in for the assumptions", {
  figures <- function(x) x[!grepl("^(defaults|pilot_)", names(x))]
  same <- function(a, b) expect_equal(figures(a), figures(b))
  fit <- as.list(setNames(pilot$estimates$estimate, pilot$estimates$term))
  same(quick(pilot = pilot), quick(
    fit$median_control, outcome = "weibull", hr = exp(fit$log_hr), shape = fit$shape,
    tau2 = fit$tau2
  ))
  fit <- plain_pilot$estimates$estimate
  by_hand <- quick(fit[2], fit[2] * exp(fit[1]), tau2 = fit[3], sigma2 = fit[4])
  same(quick(pilot = plain_pilot), by_hand)
  expect_identical(dim(simulate_pdx(3, 2, pilot = pilot, seed = 1)), c(12L, 4L))
})

test_that("an argument overrides the pilot, in either of its forms", {
  changed <- quick(median_treatment = 70, shape = 3, pilot = pilot)
  expect_equal(changed$hr, (pdx_term(pilot, "median_control") / 70)^3)
  expect_identical(quick(icc = 0.2, pilot = plain_pilot)$icc, 0.2)
  expect_equal(
    quick(c(1, 5), pilot = plain_pilot)$median_treatment,
    c(1, 5) * exp(pdx_term(plain_pilot, "log_ratio"))
  )
  mixed <- quick(pilot = pilot, scenarios = data.frame(tau2 = c(NA, 2)))
  expect_identical(mixed$tau2, c(pdx_term(pilot, "tau2"), 2))
})

test_that("another outcome keeps the pilot's medians and its variances of log time", {
  for (pilot in list(pilot, plain_pilot)) {
    rows <- quick(pilot = pilot, outcome = c("lognormal", "weibull"))
    expect_equal(rows$median_treatment[1], rows$median_treatment[2])
    expect_equal(c(rows$tau2[1], rows$sigma2[1]), c(rows$tau2[2], pi^2 / 6) / rows$shape[2]^2)
  }
})

test_that("a doubtful tau2 is warned of only when it is used", {
  doubts <- c(no_line_effect = "is zero", small = "rests on only 4 lines")
  for (case in names(doubts)) {
    doubtful <- analyze_pdx(reference_pdx_case(case))
    expect_warning(quick(pilot = doubtful), doubts[[case]], class = "trialpower_warning")
    expect_silent(quick(pilot = doubtful, tau2 = 0.2))
  }
})

test_that("a pilot that cannot serve is refused", {
  expect_refusal(quick(pilot = pdx_pilot), "Analyse the data first")
  expect_refusal(quick(pilot = analyze_gep(simulate_gep(seed = 1))), "result of `analyze_pdx")
  fixed <- analyze_pdx(pdx_pilot, test = "weibull_fixed")
  expect_refusal(quick(pilot = fixed), "no estimate of `tau2`")
  expect_identical(quick(pilot = fixed, tau2 = 0.3)$shape, pdx_term(fixed, "shape"))
  cured <- analyze_pdx(transform(pdx_pilot, event = event * (1 - arm)))
  expect_refusal(quick(pilot = cured), "because an arm has no events")
})

test_that("the shipped pilot is what its help page says", {
  mice <- simulate_pdx(
    6, 4, 24, 36, outcome = "weibull", shape = 2, tau2 = 0.4, follow_up = 60, seed = 1
  )
  expect_equal(pdx_pilot, transform(mice, time = round(time, 1)))
})

test_that("a laboratory's own labels are read", {
  sheet <- with(pdx_pilot, data.frame(
    Days = as.character(time), Status = c("alive", "Dead")[event + 1],
    Group = c("Vehicle", "drug ")[arm + 1], Model = paste0(c("PDX-", "pdx-"), line)
  ))
  expect_identical(analyze_pdx(sheet, "days", "status", "group", "model")$tests, pilot$tests)
  sheet$Group <- c("A", "B")[pdx_pilot$arm + 1]
  expect_refusal(analyze_pdx(sheet, "Days", "Status", "Group", "Model"), "treatment = ")
  expect_identical(analyze_pdx(plain_pilot$data[-4], event = NULL)$tests, plain_pilot$tests)
})

test_that("a line of one mouse is pointed out as a possible slip", {
  slipped <- transform(pdx_pilot, line = replace(as.character(line), 2, "l"))
  expect_message(analyze_pdx(slipped), "only one mouse has \"l\"", class = "trialpower_message")
})

test_that("data that no model fits are refused, or give a note", {
  expect_refusal(analyze_pdx(within(pdx_pilot, time[3] <- 0)), "time of zero: row 3")
  for (test in c("anova", "anova_fixed")) {
    expect_refusal(analyze_pdx(pdx_pilot, test = test), "11 are censored.*\"frailty\"")
  }
  undefined <- list(
    "an arm has no events" = transform(pdx_pilot, event = event * arm),
    "there are no events" = transform(pdx_pilot, event = 0),
    "a group is empty" = subset(pdx_pilot, arm == 0),
    "the variance is zero" = transform(pdx_pilot, time = 7 + arm, event = 1),
    "no degrees of freedom" = pdx_pilot[c(1, 5), ]
  )
  for (note in names(undefined)) {
    analysis <- analyze_pdx(undefined[[note]])
    expect_true(all(is.na(c(analysis$tests$p_value, analysis$estimates$estimate))))
    expect_match(printed_text(analysis), note)
  }
})

test_that("a pilot whose times were converted says that the design is in months", {
  mice <- transform(pdx_pilot, time = as.difftime(time, units = "days"))
  pilot <- quietly(analyze_pdx(mice))
  design <- function(...) power_pdx(5, 3, ..., nsim = 200, seed = 1)
  expect_message(months <- design(pilot = pilot, follow_up = 60 / 30.4375), "are in months")
  expect_silent(days <- design(pilot = analyze_pdx(pdx_pilot), follow_up = 60))
  expect_identical(months$power, days$power)
})
