# The monitoring of a running trial, against the values of rpact and gsDesign.

plan_with <- function(timing = c(0.5, 0.75, 1), events = 387, ...) {
  design <- design_sequential(timing, 0.025, 0.9, sides = 1, ...)
  power_survival(hr = 0.72, events = events, sequential = design)
}
plan <- plan_with()
adjusted <- function(x) c(x$tests$p_value[1], unlist(x$estimates[1, c(2, 4, 5)], use.names = FALSE))
expect_adjusted <- function(x, values) expect_within(adjusted(x), values, 10^-c(6, 5, 5, 5))

test_that("a trial that continues has its bounds and its outlook", {
  first <- monitor_survival(plan, z = 1.5, events = 205, hr = 0.8)
  expect_identical(first$decision, "continue")
  expect_within(first$looks$look_z, c(2.86690, 2.36569, 2.01470), 5e-6)
  expect_identical(first$looks$z, c(1.5, NA, NA))
  expect_identical(adjusted(first), rep(NA_real_, 4))
  outlook <- first$outlook
  expect_identical(outlook$effect, c("trend", "planned", "stated", "predictive"))
  expect_within(outlook$hr, c(0.81097, 0.72, 0.8, 0.81097), 5e-6)
  expect_within(outlook$power, c(0.52689, 0.80785, 0.56328, 0.51958), 1e-5)
  expect_within(outlook$power_any_look, c(0.53682, 0.81318, 0.57281, 0.52728), 1e-5)
  informed <- monitor_survival(plan, z = 1.5, events = 205, prior_events = 80)$outlook[3, ]
  expect_within(c(informed$power, informed$power_any_look), c(0.59044, 0.59804), 1e-5)
})

test_that("after a stop the p-value, estimate and interval follow the stage-wise order", {
  second <- monitor_survival(plan, z = c(NA, 2.7), events = c(205, 285))
  expect_identical(second$decision, "efficacy")
  expect_null(second$outlook)
  expect_adjusted(second, c(0.0045460, 0.72983, 0.57768, 0.92395))
  expect_match(printed_text(second), "estimate is approximate")

  last <- function(plan) monitor_survival(plan, z = c(1.5, 1.9, 2.2), events = c(205, 285, 393))
  expect_adjusted(last(plan), c(0.0179701, 0.80537, 0.65966, 0.98571))
  bound <- last(plan_with(futility_spending = "obrien_fleming", binding = TRUE))
  expect_within(bound$looks$look_z[3], 1.96028, 1e-5)
  expect_adjusted(bound, c(0.0171449, 0.80228, 0.65463, 0.98364))

  futile <- monitor_survival(plan_with(futility_spending = "obrien_fleming"), z = 0.3, events = 205)
  expect_identical(futile$decision, "futility")
  expect_within(futile$looks$look_z_futility[1], 0.47445, 1e-5)
  expect_adjusted(futile, c(0.382089, 0.95896, 0.72929, 1.26096))
  expect_match(printed_text(futile), "leans against treatment")
})

test_that("a look is the last by `final` or by its count, and passed looks are dropped", {
  early <- monitor_survival(plan, z = c(1.5, 2.05), events = c(205, 340), final = TRUE)
  expect_within(early$looks$look_z, c(2.86690, 1.96831), 5e-6)
  expect_adjusted(early, c(0.0207483, 0.80116, 0.64759, 0.99148))
  over <- monitor_survival(plan, z = c(1.5, 1.9), events = c(205, 390))
  expect_identical(c(over$decision, nrow(over$looks)), c("not significant", "2"))
  expect_identical(monitor_survival(plan, z = 1, events = 300)$looks$events, c(300, 387))
  expect_refusal(monitor_survival(plan, z = c(1, 1), events = c(390, 400)), "was the final")

  # Dropping a look must not move the futility bound of an earlier one.
  futile <- plan_with(1:4 / 4, futility_spending = "pocock")
  bound <- function(...) monitor_survival(futile, ...)$looks$look_z_futility[1]
  expect_equal(bound(z = c(1, 2), events = c(100, 300)), bound(z = 1, events = 100))
})

test_that("the p-value is at alpha exactly where the last decision turns", {
  two_sided <- power_survival(hr = 0.72, events = 387, sequential = design_sequential(c(0.5, 1)))
  at <- function(z) monitor_survival(two_sided, z = c(0, z), events = c(200, 390))
  bound <- at(0)$looks$look_z[2]
  expect_within(adjusted(at(bound + 1e-9))[c(1, 4)], c(0.05, 1), 1e-6)
  harm <- at(-bound - 1e-9)
  expect_identical(harm$decision, "harm")
  expect_within(adjusted(harm)[c(1, 3)], c(0.05, 1), 1e-6)
})

test_that("a margin and a shorter time mirror the hazard ratios", {
  design <- design_sequential(c(0.5, 1), 0.025, sides = 1, futility_hr = 0.8)
  mirrored <- power_survival(
    hr = 1, events = 400, margin = 1.25, better = "shorter", ratio = 2, sequential = design
  )
  look <- monitor_survival(mirrored, z = 1, events = 180)
  expect_equal(look$outlook$hr[1:2], c(0.8 * exp(1 / sqrt(180 * 2 / 9)), 1))
  expect_equal(look$looks$look_z_futility, c(0, NA))
})

test_that("data give the latest look, on the scale of the Cox model", {
  skip_if_not_installed("survival")
  deaths <- subset(survival::colon, etype == 2 & rx != "Lev")
  analyse <- function(...) {
    analyze_survival(deaths, "time", "status", "rx", treatment = "Lev+5FU", time_unit = "days", ...)
  }
  analysis <- analyse()
  halves <- plan_with(c(0.5, 1), 290)
  second <- monitor_survival(halves, analysis, z = NA, events = 150)
  expect_identical(second$decision, "efficacy")
  expect_adjusted(second, c(0.0024140, 0.69565, 0.54962, 0.88905))
  expect_no_match(printed_text(second), "approximate")
  cox <- survival::coxph(survival::Surv(time, status) ~ I(rx != "Obs"), deaths)
  expect_within(adjusted(monitor_survival(halves, analysis))[2], exp(coef(cox)), 1e-6)

  stratified <- analyse(stratum = "node4", margin = 1.3)
  expect_within(monitor_survival(halves, stratified)$looks$z, 3.179313, 1e-6)
})

test_that("an earlier crossing ends the trial there", {
  expect_warning(
    ended <- monitor_survival(plan, z = c(3.1, 1), events = c(205, 285)), "Look 1 crossed",
    class = "trialpower_warning"
  )
  expect_identical(ended$decision, "efficacy")
  expect_equal(ended$tests$p_value[1], pnorm(-3.1))
  overruled <- plan_with(futility_spending = "obrien_fleming")
  expect_no_warning(monitor_survival(overruled, z = c(0, 2), events = c(205, 285)))
})

test_that("a plan or a look that cannot be monitored is refused with its remedy", {
  design <- design_sequential(c(0.5, 1))
  expect_refusal(monitor_survival(design, z = 1, events = 100), "plan <- power_survival")
  fixed <- power_survival(hr = 0.7, events = 300)
  expect_refusal(monitor_survival(fixed, z = 1, events = 100), "no interim")
  weighted <- power_survival(500, 12, 0.6, 18, 18, test = "fh(0,1)", sequential = design)
  expect_refusal(monitor_survival(weighted, z = 1, events = 100), "Only the log-rank")
  expect_refusal(monitor_survival(plan, z = c(1, NA), events = c(100, 200)), "latest `z`")
  expect_refusal(monitor_survival(plan, z = c(1, 1), events = c(200, 100)), "must rise")
  expect_refusal(monitor_survival(plan, z = 1, events = c(100, 200)), "same length")
  late <- power_survival(500, 12, 0.6, 18, 18, delay = 6, sequential = design)
  expect_warning(look <- monitor_survival(late, z = 1, events = 180), "assumes a constant")
  expect_equal(look$outlook$hr[2], late$hr_average)
})

test_that("a monitored trial has its text, plot and a report whose code makes it again", {
  first <- monitor_survival(plan, z = 1.5, events = 205, hr = 0.8)
  second <- monitor_survival(plan, z = c(1.5, 2.7), events = c(205, 285))
  arms <- c(control = "docetaxel", treatment = "ABC-123")
  expect_snapshot({
    first
    protocol_text(first, endpoint = "overall survival", arms = arms)
    second
    protocol_text(second)
  })
  expect_identical(ggplot2::layer_data(plot(second), 6)$y, c(1.5, 2.7))
  again <- eval(parse(text = monitoring_code(first)))
  expect_equal(again[c("looks", "outlook")], first[c("looks", "outlook")])
  skip_if_not(rlang::is_installed(c("htmltools", "base64enc")))
  file <- write_report(second, withr::local_tempfile(fileext = ".html"))
  expect_match(toString(readLines(file)), "Monitoring report.*ratio is 0.730 .*Biometrics 40")
})
