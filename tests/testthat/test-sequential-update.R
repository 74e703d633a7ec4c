test_that("a look for futility alone spends no alpha", {
  design <- one_sided_design(c(0.5, 1), futility_spending = "obrien_fleming", efficacy = FALSE)
  expect_identical(design$z[1], Inf)
  expect_within(
    c(design$z[2], design$z_futility[1], design$inflation[1]), c(1.95996, 0.55599, 1.05247), 1e-5
  )
  expect_repeatable(design)
  expect_match(protocol_text(design), "No alpha is spent at the interim analysis")

  later <- one_sided_design(1:3 / 3, futility_power = 0.1, efficacy = c(FALSE, TRUE))
  expect_equal(later$z[2:3], one_sided_design(2:3 / 3)$z, tolerance = 1e-6)
  trial <- power_survival(
    150, 12, 0.6, 12, events = 120, sequential = later, method = c("schoenfeld", "simulation"),
    nsim = 2000, seed = 1
  )
  expect_identical(trial$look_hr[[1]][1], NA_real_)
  expect_share(trial$look_efficacy[[2]], trial$look_efficacy[[1]], 2000)
  expect_match(protocol_text(trial[2, ]), "about [0-9.]+ and [0-9.]+\\..* futility.* about 0")
})

test_that("updated bounds have the known values", {
  two <- update_sequential(one_sided_design(c(0.5, 1)), c(160, 330), 300)
  expect_within(two$z, c(2.85578, 1.97433), 1e-5)
  three <- update_sequential(one_sided_design(c(0.5, 0.75, 1)), c(205, 285, 393), 387)
  expect_within(three$z, c(2.86690, 2.39299, 2.01369), 1e-5)
  expect_repeatable(three)
  expect_match(protocol_text(two), "83.5% power at the planned effect.*and 80% power")
})

test_that("past bounds never move, and a trial on plan keeps its design", {
  rules <- list(list(), list(futility_power = 0.15), list(futility_spending = "pocock"))
  for (rule in rules) {
    design <- do.call(design_sequential, c(list(c(0.4, 0.7, 1)), rule))
    bounds <- function(design, looks = 1:3) c(design$z[looks], design$z_futility[looks])
    on_plan <- update_sequential(design, c(80, 140), 200)
    expect_equal(bounds(on_plan), bounds(design), tolerance = 1e-6)
    first <- update_sequential(design, 95, 200)
    expect_equal(first$timing, c(95, 140, 200) / 200)
    for (final in c(170, 230)) {
      last <- update_sequential(first, c(95, 150, final), 200)
      expect_equal(bounds(last, 1), bounds(first, 1), tolerance = 1e-6)
      expect_equal(last$alpha_spent[3], 0.05)
    }
  }
})

test_that("updated bounds hold alpha, and give their power, on random walks", {
  withr::local_seed(1)
  counts <- c(130, 170, 260)
  design <- update_sequential(one_sided_design(1:3 / 3, spending = "pocock"), counts, 300)
  steps <- matrix(rnorm(3e5, sd = sqrt(diff(c(0, counts)))), 3)
  z <- rbind(steps[1, ], steps[1, ] + steps[2, ], colSums(steps)) / sqrt(counts)
  crossing <- function(drift) mean(colSums(z + drift * sqrt(counts / 260) > design$z) > 0)
  expect_share(c(crossing(0), crossing(design$drift[1])), c(0.025, design$power[1]), 1e5)
  trial <- power_survival(hr = 0.7, events = 260, sequential = design)
  expect_identical(trial$look_events[[1]], counts)
  expect_share(crossing(-log(0.7) * sqrt(260) / 2), trial$power, 1e5)
  expect_equal(conditional_power(design, 2, 1)$timing, 170 / 260)
})

test_that("counts and flags that make no design are refused", {
  design <- design_sequential(c(0.5, 0.75, 1))
  expect_refusal(update_sequential(design, 1:4 * 20, 100), "more counts than")
  expect_refusal(update_sequential(design, c(50, 40), 100), "must rise")
  expect_refusal(update_sequential(design, 80, 100), "looks to come")
  expect_refusal(update_sequential(design, c(50, 100), 100), "final analysis")
  expect_refusal(update_sequential(design, c(50, NA), 100), "`observed`")
  expect_refusal(update_sequential(design, 50), "`planned`")
  expect_refusal(update_sequential(design, 50, c(100, 120)), "`planned`")
  expect_refusal(update_sequential(NULL, 50, 100), "`design`")
  expect_refusal(design_sequential(1:2 / 2, observed = 50), "go together")
  expect_refusal(design_sequential(1:2 / 2, efficacy = FALSE), "no futility rule")
  expect_refusal(
    design_sequential(1:3 / 3, futility_power = 0.1, efficacy = c(FALSE, TRUE, TRUE)), "one flag"
  )
})

test_that("a second update must extend the first, against the same plan", {
  design <- one_sided_design(c(0.5, 0.75, 1), power = 0.9)
  updated <- update_sequential(design, c(205, 300), 387)
  expect_refusal(update_sequential(updated, c(205, 300), 500), "Keep `planned = 387`")
  for (observed in list(205, c(205, 310), c(200, 300, 390))) {
    expect_refusal(update_sequential(updated, observed, 387), "must start with .* 205, 300")
  }
  expect_identical(update_sequential(updated, c(205, 300), 387)$z, updated$z)
  overrun <- update_sequential(updated, c(205, 300, 500), 387)
  expect_equal(overrun$z[1:2], updated$z[1:2], tolerance = 1e-6)
  expect_equal(overrun$alpha_spent[3], 0.025)
})

test_that("a survival trial takes its events from an updated design", {
  design <- one_sided_design(c(0.5, 0.75, 1), power = 0.9)
  updated <- update_sequential(design, c(205, 300), 387)
  trial <- power_survival(
    700, 12, 0.7, 24, 12, sequential = updated, nsim = 200, seed = 1,
    method = c("schoenfeld", "asymptotic", "simulation")
  )
  expect_identical(trial$events, rep(387, 3))
  expect_identical(unique(unclass(trial$look_events)), list(c(205, 300, 387)))
  expect_no_match(quietly(protocol_text(trial[1, ])), "468")
  expect_identical(power_survival(hr = 0.7, sequential = updated)$power, trial$power[1])
  expect_identical(detectable_survival(700, 0.9, 12, 24, 12, sequential = updated)$events, 387)
  expect_identical(
    samplesize_survival(0.9, 12, 0.7, 24, 12, sequential = updated)$n,
    samplesize_survival(0.9, 12, 0.7, 24, 12, events = 387)$n
  )
  replay <- simulate_survival(700, 12, 1, 24, 12, sequential = updated, seed = 1)
  expect_identical(sum(replay$event), 387L)
  ended <- update_sequential(updated, c(205, 300, 393), 387)
  expect_identical(power_survival(700, 12, 0.7, 24, 12, sequential = ended)$events, 393)

  expect_refusal(power_survival(700, 12, 0.7, 24, events = 468, sequential = updated), "at 387")
  expect_refusal(power_survival(300, 12, 0.7, 24, sequential = updated), "count of `sequential`")
  expect_refusal(samplesize_survival(0.9, 12, 0.8, 24, 12, sequential = updated), "Lower `power`")
  expect_refusal(samplesize_survival(0.9, hr = 0.7, sequential = updated), "no size left")
})

test_that("the level of a trial under way is never calibrated", {
  updated <- update_sequential(one_sided_design(c(0.5, 1)), 12, 20)
  liberal <- power_survival(60, 12, 0.3, 6, ratio = 5, sequential = updated)
  expect_refusal(calibrate_alpha(liberal), "would move its past bounds")
  expect_gt(quietly(verify_design(liberal))$type1_low, 1.25 * 0.025)
  expect_no_match(quietly(printed_text(liberal)), "calibrate_alpha")
})

test_that("a binary trial has the patients of an updated design", {
  updated <- update_sequential(one_sided_design(c(0.5, 0.75, 1)), c(205, 300), 387)
  expect_identical(power_binary(387, 0.2, 0.33, sequential = updated)$look_n[[1]], c(205, 300, 387))
  expect_refusal(power_binary(500, 0.2, 0.33, sequential = updated), "ends at 387 patients")
  expect_refusal(detectable_binary(500, 0.8, 0.2, sequential = updated), "ends at 387 patients")
  expect_refusal(samplesize_binary(0.8, 0.2, 0.33, sequential = updated), "no size left")
})
