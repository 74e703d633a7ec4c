# Trials with several hypotheses, against an independent implementation of the same model. Its
# powers rest on 100,000 trials, and its type I errors on 50,000.

nsim <- 3000
trials <- lapply(reference_trials, function(trial) trial(nsim))
stacked <- function(table) do.call(rbind, lapply(trials, tidy, table = table))
column <- function(name) unlist(lapply(trials, `[[`, name), use.names = FALSE)

test_that("the formula gives the months, counts, events and powers of the eight designs", {
  expect_within(column("look_month"), c(
    40.25, 65.12, 28.67, 36.19, 66.75, 255.17, 24, 32, 42, 31.14, 48.89, 18, 26.49, 44.15, 20.16,
    29.94, 20.83, 27.83, 37.09
  ), 0.0051)
  hypotheses <- stacked("hypotheses")
  expect_identical(hypotheses$planned, c(
    433, 495, 321, 457, 330, 425, 250, 430, 285, 588, 297, 607, 378, 756, 420, 428, 425, 340, 832,
    520, 181, 430, 360
  ))
  expect_within(hypotheses$power_formula, c(
    0.9297, 0.9005, 0.9264, 0.9916, 0.9005, 0.9341, 0.6851, 0.7334, 0.8994, 0.8588, 0.8497, 0.9530,
    0.8912, 0.9530, 0.7553, 0.4659, 0.9337, 0.4338, 0.8001, 0.7086, 0.3821, 0.7623, 0.7003
  ), 5.1e-5)
  expect_within(stacked("looks")$events, c(
    476.3, 630.4, 298.2, 495, 349.3, 386.2, 457.1, 518.1, 272.4, 330, 344.7, 425.5, 250, 657.5,
    126.2, 430, 173.2, 234.8, 284.7, 363.2, 488.9, 588, 256.9, 297, 313.2, 529.4, 606.8, 635.9, 378,
    378, 378, 756, 756, 756, 294, 420, 301.4, 427.8, 130.6, 277, 482.6, 72.9, 165.7, 340, 583, 832,
    357.7, 520.4, 119.4, 181.3, 325.2, 429.6, 481.6, 200, 290, 360
  ), 0.051)
  expect_within(column("kendall_reached")[c(1, 2, 8)], c(0.4290, 0.5529, 0.7359), 5.1e-5)
})

test_that("sizes, layers and bounds are those of the reference", {
  expect_identical(trials$nested$n, 1050)
  expect_within(trials$nested$n_exact, 1048.5, 0.051)
  sized <- samplesize_trial(
    c(os_pos = 0.9), six_hypotheses(), nsim = 20,
    scenarios = tidy(trials$six)[c("os", "pfs", "response", "prevalence", "enroll_rate", "seed")]
  )
  expect_within(sized$n_exact, 757.5, 0.051)

  lung <- trial_model(tidy(trials$lung))$endpoints
  expect_within(c(lung$os$factor[2], lung$pfs$factor[2]), 0.54452, 5.1e-6)
  expect_within(c(lung$os$hr[2], lung$pfs$hr[2]), c(0.79517, 0.71909), 5.1e-6)
  expect_within(tidy(trials$lung, table = "looks")$hr[8], 0.7123, 5.1e-5)

  delayed <- tidy(trials$delayed, table = "bounds")
  bounds <- rbind(tidy(trials$gastric, table = "bounds"), delayed[delayed$alpha == 0.015, ])
  expect_within(
    bounds$z, c(2.5758, 1.96, 2.7791, 2.072, 2.6623, 1.9814, 2.8334, 2.5315, 2.2358), 5.1e-5
  )
  # A first look's bound has a closed form. The reference rounds this one up, from 0.669847.
  first <- exp(2 * qnorm(0.015 * expm1(4 * 200 / 360) / expm1(4)) / sqrt(200))
  expect_within(
    bounds$hr, c(0.7897, 0.8356, 0.7248, 0.8301, 0.7347, 0.8369, first, 0.7428, 0.79), 5.1e-5
  )
  six <- tidy(trials$six, table = "bounds")
  expect_within(
    unique(six$alpha[six$hypothesis == "os_pos"]),
    c(0.01, 0.01025, 0.0105, 0.01125, 0.0117143, 0.0125, 0.014, 0.015, 0.025), 5.1e-8
  )
})

test_that("the simulated powers are those of the reference", {
  # The references have three decimals.
  expect_power <- function(actual, expected) {
    std_error <- sqrt(expected * (1 - expected) * (1 / nsim + 1e-5))
    expect_within(actual, expected, 4 * std_error + 5e-4)
  }
  expect_power(column("power"), c(0.979, 0.971, 0.732, 0.999, 0.807, 0.773, 0.797, 0.817))
  expect_power(column("power_all"), c(0.901, 0.881, 0.597, 0.828, 0.519, 0.369, 0.329, 0.711))
  expect_power(column("stop_futility"), c(0, 0, 0, 0, 0, 0.182, 0, 0))
  expect_power(stacked("hypotheses")$power_alone, c(
    0.929, 0.900, 0.924, 0.991, 0.900, 0.932, 0.732, 0.765, 0.898, 0.858, 0.847, 0.952, 0.898,
    0.956, 0.752, 0.466, 0.942, 0.455, 0.797, 0.706, 0.381, 0.752, 0.694
  ))
  expect_power(stacked("looks")$power, c(
    0.935, 0.967, 0.471, 0.912, 0.942, 0.957, 0.756, 0.885, 0.800, 0.912, 0.758, 0.892, 0.732,
    0.732, 0, 0.597, 0.457, 0.804, 0.925, 0.429, 0.772, 0.905, 0.752, 0.902, 0.925, 0.671, 0.868,
    0.907, 0.953, 0.977, 0.984, 0.984, 0.992, 0.994, 0.398, 0.775, 0.219, 0.551, 0, 0.439, 0.770, 0,
    0, 0.372, 0.461, 0.797, 0.294, 0.661, 0.080, 0.329, 0.284, 0.759, 0.790, 0.090, 0.425, 0.738
  ))
  # No duration has a standard deviation above 13 months.
  expect_within(
    column("expected_duration"), c(53.4, 30.5, 254.9, 32.2, 45.5, 39.4, 29.1, 32.5),
    4 * 13 / sqrt(nsim)
  )

  linked <- power_trial(kendall = 0.8, scenarios = trials$gastric)
  expect_power(
    c(linked$hypothesis_power[[1]], linked$power, linked$power_all), c(0.948, 0.909, 0.950, 0.908)
  )
  capped <- design_trial(
    list(
      pfs = trial_hypothesis("pfs", 0.005, tested_at = 1, pass_to = "os"),
      os = trial_hypothesis("os", 0.02, pass_to = "pfs", max_timing = 0.6)
    ),
    list(trial_look("pfs", 433, min_follow_up = 3), trial_look("os", 495, gap = 6))
  )
  sooner <- power_trial(
    design = list(trials$gastric$design, capped), os = trial_endpoint(12, 0.74, attr_rate = 0.02),
    scenarios = trials$gastric
  )
  looks <- tidy(sooner, table = "looks")
  expect_power(looks$power[looks$hypothesis == "os"], c(0.794, 0.909, 0.641, 0.913))
})

test_that("the sets of true hypotheses, and their familywise errors, are those of the reference", {
  expected <- list(
    gastric = c(all = 0.0233, pfs = 0.0255, os = 0.0257),
    lung = c(
      all = 0.0250, pfs_pos = 0.0229, `pfs_pos+pfs_all` = 0.0181, os_pos = 0.0251,
      `pfs_pos+os_pos` = 0.0228, `pfs_pos+pfs_all+os_pos` = 0.0239, `os_pos+os_all` = 0.0255,
      `pfs_pos+os_pos+os_all` = 0.0248
    ),
    renal = c(all = 0.0278, dfs = 0.0275, os = 0.0260),
    six = c(
      all = 0.0223, os_pos = 0.0185, `os_pos+os_all` = 0.0211, pfs_pos = 0.0213,
      `pfs_pos+pfs_all` = 0.0216, orr_pos = 0.0203, `orr_pos+orr_all` = 0.0170,
      `os_pos+pfs_pos+orr_pos` = 0.0158
    ),
    doses = c(all = 0.0233, high = 0.0237, low = 0.0254),
    gate = c(all = 0.0251, pfs = 0.0170, os = 0.0114),
    nested = c(all = 0.0247, `os_mid+os_top` = 0.0233, os_top = 0.0210),
    delayed = c(all = 0.0217, pfs = 0.0235, os = 0.0250)
  )
  for (name in names(expected)) {
    nulls <- tidy(trials[[name]], table = "nulls")
    every <- paste(tidy(trials[[name]], table = "hypotheses")$hypothesis, collapse = "+")
    expect_identical(nulls$true_nulls[1], every)
    labels <- replace(nulls$true_nulls, 1, "all")
    expect_setequal(labels, names(expected[[name]]))
    expect_share(nulls$type1, expected[[name]][labels], nsim, 50000)
  }
  nulls <- tidy(trials$lung, table = "nulls")
  expect_identical(trials$lung$type1_at, nulls$true_nulls[which.max(nulls$type1)])
})
