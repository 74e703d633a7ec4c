# An assumption that came from a pilot says so, and no other does.

cohort <- simulate_gep(200, recur_rate = 0.4, seed = 1)
pilot <- analyze_gep(cohort)
from_pilot <- power_gep(100, attr_rate = 0.1, pilot = pilot, nsim = 100, seed = 1)

assumptions_of <- function(x) {
  result <- open_result(x)
  paste(c(result$study$words$assumptions(assumed_row(result), NULL), pilot_sentence(result)),
        collapse = " ")
}

test_that("the pilot is credited with its size, for the inputs that the user did not override", {
  credit <- sprintf(
    "The recurrence rate, sensitivity and specificity were estimated from a pilot of %d %s %d rec",
    nrow(cohort), "patients with", sum(cohort$event)
  )
  expect_match(assumptions_of(from_pilot), credit)
  expect_match(assumptions_of(from_pilot), sprintf("that %.1f%% of", 100 * from_pilot$recur_rate))
  expect_identical(assumptions_of(through_csv(from_pilot)), assumptions_of(from_pilot))
  own <- power_gep(100, 0.3, 0.6, 0.7, 0.1, pilot = pilot, nsim = 100, seed = 1)
  expect_no_match(assumptions_of(own), "pilot")
  expect_no_match(assumptions_of(through_csv(own)), "pilot")
  mixed <- rbind(power_gep(nsim = 100, seed = 1), from_pilot)
  expect_no_match(assumptions_of(mixed[1, ]), "pilot")
  expect_identical(assumptions_of(mixed[2, ]), assumptions_of(from_pilot))
})

test_that("a result holds the pilot's counts, and nothing that grows with the pilot", {
  larger <- analyze_gep(simulate_gep(5000, recur_rate = 0.4, seed = 1))
  again <- power_gep(100, attr_rate = 0.1, pilot = larger, nsim = 100, seed = 1)
  expect_identical(again$pilot_n, 5000)
  expect_identical(length(serialize(again, NULL)), length(serialize(from_pilot, NULL)))
})

test_that("the credit survives a rounded size and a calibration, but not an override", {
  rounded <- power_gep(120, sensitivity = 0.6, scenarios = through_csv(from_pilot))
  expect_identical(rounded$pilot_inputs, "recur_rate specificity")
  expect_equal(rounded$pilot_n, 200)
  expect_identical(quietly(calibrate_alpha(from_pilot))$pilot_inputs, from_pilot$pilot_inputs)
})

test_that("times that were only assumed to be months are said to be", {
  doubt <- "had no unit, and were taken as months"
  text <- function(...) {
    plain <- as.data.frame(as.list(cohort))
    assumptions_of(power_gep(100, pilot = quietly(analyze_gep(plain, ...)), nsim = 100, seed = 1))
  }
  expect_match(text(), doubt)
  expect_no_match(text(time_unit = "months"), doubt)
})

test_that("a xenograft pilot's censoring and unit are stated", {
  ask <- function(...) power_pdx(6, 3, ..., nsim = 50, seed = 1)
  mice <- analyze_pdx(pdx_pilot)
  uncensored <- ask(pilot = mice, time_unit = "days")
  censored <- sprintf("48 mice \\(%d censored\\) in 6 lines", sum(pdx_pilot$event == 0))
  expect_match(assumptions_of(uncensored), paste0("[0-9] days on control.*", censored))
  expect_match(pdx_censoring_caution(uncensored), "Unlike the pilot")
  expect_null(pdx_censoring_caution(ask(pilot = mice, follow_up = 60)))
  in_months <- quietly(analyze_pdx(pdx_pilot, time_unit = "days"))
  expect_match(assumptions_of(quietly(ask(pilot = in_months))), "[0-9] months on control")
  expect_refusal(quietly(ask(pilot = in_months, time_unit = "days")), "converted to months")
  expect_refusal(ask(24, 48, time_unit = "fortnights"), "`time_unit`")
})

test_that("a curve from a pilot keeps the pilot's size, which changes no figure", {
  curve <- pilot_curve(simulate_survival(80, 12, 1, 24, 12, seed = 1))
  stated <- survival_curve(survival = curve$survival, at = curve$at)
  result <- power_survival(
    150, curve_control = list(curve, stated), hr = 0.6, accrual = 12, follow_up = 12
  )
  expect_identical(result$power[1], result$power[2])
  expect_match(assumptions_of(through_csv(result)[1, ]), "from a pilot of 80 patients")
  expect_no_match(assumptions_of(result[2, ]), "pilot")
})
