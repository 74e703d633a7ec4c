# Curves from pilots and from figures, against survfit() and isoreg().

expected_events <- function(curve, accrual, follow_up) {
  power_survival(1000, NULL, 1, accrual, follow_up, curve_control = curve)$events
}
from_figure <- function(time, height) pilot_curve(data.frame(time, height), survival = "height")
height_at <- function(curve, months) {
  exp(approx(c(0, curve$at), log(c(1, curve$survival)), months)$y)
}

test_that("a pilot's curve gives the events of its Kaplan-Meier curve", {
  skip_if_not_installed("survival")
  in_days <- function(data, time) pilot_curve(data, time, "status", time_unit = "days")
  curves <- list(
    in_days(survival::lung, "time"),
    in_days(subset(survival::colon, etype == 1 & rx == "Obs"), "time"),
    in_days(survival::gbsg, "rfstime")
  )
  expect_identical(lengths(lapply(curves, `[[`, "at")), c(30L, 27L, 27L))
  events <- mapply(expected_events, curves, c(12, 24, 24), c(12, 48, 48))
  expect_within(events, c(742.91, 547.03, 506.90), 0.005)
  lung <- power_survival(300, NULL, 0.7, 18, 12, 0.025, sides = 1, curve_control = curves[[1]])
  expect_within(lung$power, 0.7617, 5e-5)
  expect_match(format(curves[[1]]), "pilot of 228 patients, with 7.[.]?.?% event-free at 6 months")
})

test_that("a plateau is followed, and so does not inflate the size", {
  skip_if_not_installed("survival")
  pilot <- data.frame(
    time = c(qexp(ppoints(550), log(2) / 12), seq(60, 240, length.out = 450)),
    event = rep(1:0, c(550, 450))
  )
  curve <- pilot_curve(pilot)
  expect_length(curve$at, 10)
  expect_within(expected_events(curve, 24, 48), 529.38, 0.005)
  months <- 1:60 * 2
  heights <- summary(survival::survfit(survival::Surv(time, event) ~ 1, pilot), months)$surv
  expect_within(height_at(curve, months), heights, 0.007)
  size <- function(x) samplesize_survival(0.8, NULL, 0.7, 24, 48, curve_control = x)$n
  expect_within(size(curve) / size(survival_curve(survival = heights, at = months)), 1, 0.01)
})

test_that("digitised heights are averaged, made to fall and thinned", {
  jittered <- from_figure(1:4 * 6, c(0.9, 0.8, 0.801, 0.6))
  expect_identical(jittered$at, c(6, 12, 18, 24, 48))
  expect_within(jittered$survival, c(0.9, 0.8005, 0.8005, 0.6, 0.337079), 5e-7)
  expect_message(
    untidy <- from_figure(c(24, -0.1, 0, 6, 6, 12, 18), c(60, 100, 100, 95, 85, 80, 80.1)),
    "as percentages"
  )
  expect_equal(untidy, jittered)

  withr::local_seed(1)
  heights <- exp(-(1:400 / 200)^1.5) + runif(400, -0.005, 0.005)
  curve <- from_figure(1:400 / 10, heights)
  fitted <- pmin(-isoreg(-heights)$yf, 1)
  kept <- utils::head(seq_along(curve$at), -1)
  expect_equal(curve$survival[kept], fitted[round(10 * curve$at[kept])])
  expect_within(height_at(curve, 1:400 / 10), fitted, 0.01)
  expect_message(from_figure(1:400, rep(40:1 / 41, each = 10)), "limit of 60 points")
})

test_that("a figure that was misread is named, and other routes point here", {
  expect_warning(from_figure(1:5, c(0.9, 0.8, 0.5, 0.7, 0.4)), "rows 3 and 4")
  expect_refusal(from_figure(1:4, c(0.1, 0.2, 0.3, 0.4)), "do not fall")
  expect_refusal(
    survival_curve(survival = c(0.9, 0.8, 0.801, 0.6), at = 1:4 * 6),
    "point 3, at month 18.*\n.*pilot_curve"
  )
  expect_refusal(
    survival_curve(survival = 0.99^(1:61), at = 1:61), "61 points, .* is 60.\n.*pilot_curve"
  )
  expect_refusal(
    pilot_curve(data.frame(time = 1:20, S = 0.95^(0:19)), event = "S"),
    "`survival = \"S\"`.*survival_curve"
  )
})
