# Futility as a hazard ratio, binding futility and assurance, against rpact and gsDesign's values.

looks <- function(timing, power = 0.9, ...) design_sequential(timing, 0.025, power, sides = 1, ...)
by_hr <- looks(c(0.4, 0.7, 1), futility_hr = c(1, 0.9))
binding <- looks(c(0.5, 0.75, 1), futility_spending = "obrien_fleming", binding = TRUE)

test_that("a design alone cannot place a futility bound that is a hazard ratio", {
  expect_true(all(is.na(by_hr[c("z_futility", "inflation", "drift", "stop_futility_h0")])))
  expect_identical(by_hr$z, looks(c(0.4, 0.7, 1))$z)
  expect_match(protocol_text(by_hr), "worse than 1 at the first or 0.90 at the second")
  expect_no_match(printed_text(by_hr), "NA")
  expect_refusal(power_binary(200, 0.2, 0.4, sequential = by_hr), "has `futility_hr`")
  expect_refusal(conditional_power(by_hr, 1, 1), "has `futility_hr`")
  expect_refusal(looks(c(0.5, 1), futility_hr = 1, futility_power = 0.2), "two ways")
  expect_refusal(looks(1:4 / 4, futility_hr = c(1, 0.9)), "`futility_hr` has 2 values")
})

test_that("a survival trial is sized with that rule obeyed", {
  size <- samplesize_survival(0.9, hr = 0.7, sequential = by_hr)
  expect_within(size$events_exact, 347.02, 0.005)
  expect_within(size$look_z_futility[[1]][1:2], c(0, 0.82106), 5e-6)
  expect_equal(size$look_hr_futility[[1]], c(1, 0.9, NA))
  dated <- samplesize_survival(0.9, 12, 0.7, 24, 12, sequential = by_hr)
  expect_equal(dated$events_exact, size$events_exact)
  fixed <- verify_design(power_survival(hr = 0.7, events = 350, sequential = by_hr), nsim = 5000)
  expect_within(fixed$power, 0.90235, 5e-6)
  expect_share(fixed$power_actual, 0.901, 5000, 40000)
  detected <- detectable_survival(power = fixed$power, events = 350, sequential = by_hr)
  expect_within(detected$hr, 0.7, 1e-6)

  late <- samplesize_survival(0.8, 12, 0.6, 18, 18, delay = 2, sequential = by_hr)
  fewer <- power_survival(late$n - 2, scenarios = late)
  expect_identical(c(fewer$power, late$power) >= 0.8, c(FALSE, TRUE))
  mirrored <- looks(c(0.4, 0.7, 1), futility_hr = 1 / c(1, 0.9))
  shorter <- power_survival(hr = 1 / 0.7, events = 350, sequential = mirrored, better = "shorter")
  expect_equal(shorter$power, fixed$power)
  expect_refusal(samplesize_survival(0.9, hr = 0.95, sequential = by_hr), "is stricter than")
})

test_that("NA leaves a look without that rule, also through text", {
  design <- looks(1:3 / 3, futility_hr = c(NA, 0.9))
  gap <- power_survival(hr = 0.5, events = 90, sequential = design)
  expect_equal(gap$look_hr_futility[[1]], c(NA, 0.9, NA))
  expect_identical(gap$look_futility[[1]][1], 0)
  expect_repeatable(gap)
})

test_that("binding futility lowers the efficacy bounds", {
  expect_within(binding$z, c(2.96259, 2.35867, 1.96268), 5e-6)
  expect_within(binding$z_futility[1:2], c(0.29870, 1.25139), 1e-5)
  expect_within(binding$inflation, 1.05318, 1e-5)
  expect_within(sum(binding$stop_efficacy_h0), 0.025, 1e-8)
  early <- looks(
    c(16 / 140, 1), 0.8, spending = "hsd", gamma = -4, futility_spending = "hsd",
    futility_gamma = -2, binding = TRUE
  )
  expect_within(c(early$z, early$z_futility[1]), c(3.45976, 1.95974, -1.45573), 1e-5)
  expect_within(early$inflation, 1.00912, 1e-5)
  first_bound <- function(observed) update_sequential(binding, observed, 387)$z[1]
  expect_equal(first_bound(c(205, 285, 420)), first_bound(205))
  expect_match(protocol_text(binding), "will stop for futility .* compulsory")
  expect_refusal(
    design_sequential(c(0.5, 1), futility_spending = "pocock", binding = TRUE), "`sides = 1`"
  )
  expect_refusal(looks(c(0.5, 1), futility_power = 0.2, binding = TRUE), "`futility_spending`")
})

test_that("verification obeys a binding rule, without which alpha would be exceeded", {
  steep <- looks(1:4 / 4, futility_spending = "pocock", binding = TRUE)
  overruled <- function(x) sum(stopping_chances(replace(x, "z_futility", NA_real_), 0)$benefit)
  expect_within(overruled(binding), 0.0275, 5e-5)
  expect_gt(overruled(steep), 0.025 + 6 * sqrt(0.025 * 0.975 / 20000))
  survival <- power_survival(hr = 0.7, events = 120, sequential = steep)
  expect_share(type1_error(survival, nsim = 20000)$type1, 0.025, 20000)
  binary <- power_binary(4000, 0.45, 0.5, sequential = steep)
  expect_share(type1_error(binary, nsim = 20000)$type1, 0.025, 20000)
})

test_that("assurance is the power averaged over the prior", {
  plain <- assurance_survival(331, 0.7, 80, alpha = 0.025, sides = 1)
  expect_within(c(plain$power, plain$power_limit), c(0.71456, 0.94465), 5e-6)
  expect_identical(assurance_survival(331, 0.7, 80)$power, plain$power)
  at_hr <- power_survival(hr = 0.7, events = 331, alpha = 0.025, sides = 1)
  expect_equal(plain$power_at_hr, at_hr$power)
  expect_match(printed_text(plain), "chosen for its success")

  spending <- looks(c(0.5, 0.75, 1), futility_spending = "obrien_fleming")
  expect_within(assurance_survival(360, 0.7, 80, sequential = spending)$power, 0.71369, 5e-6)
  hr <- exp(qnorm(ppoints(400), log(0.8), 2 / sqrt(50)))
  power <- quietly(
    power_survival(hr = hr, events = 300, ratio = 2, margin = 1.1, sequential = spending)
  )
  averaged <- assurance_survival(300, 0.8, 50, ratio = 2, margin = 1.1, sequential = spending)
  expect_within(averaged$power, mean(power$power), 1e-4)
})

test_that("an assurance is verified with a hazard ratio for each trial, counting benefit alone", {
  designs <- list(NULL, design_sequential(c(0.5, 1), futility_hr = 1.2))
  verified <- verify_design(assurance_survival(150, 0.8, 20, sequential = designs), nsim = 5000)
  expect_share(verified$power_actual, verified$power, 5000)
  expect_share(verified$type1, 0.025, 5000)
})
