# Power, sizes and replay, against a separate simulation and the published script.

test_that("power and means match a separate simulation", {
  reference <- read_reference("gep-power.csv")
  for (test in c("km", "logrank")) {
    ours <- power_gep(scenarios = reference[1:6], test = test, nsim = 1e5, seed = 1)
    expect_share(ours$power, reference[[paste0("power_", test)]], 1e5, reference$nsim)
  }
  # The counts vary less than Poisson ones, and a curve's standard deviation is under 0.1.
  expect_within(ours$mean_events, reference$events, 4 * sqrt(reference$events / 1e5) + 0.005)
  expect_within(ours$mean_surv_low, reference$surv_low, 4 * 0.1 / sqrt(1e5))
  expect_within(ours$mean_surv_high, reference$surv_high, 4 * 0.1 / sqrt(1e5))
})

test_that("the defaults give the table of the published script", {
  ours <- power_gep(seed = 2, nsim = 1e5)
  expect_share(ours$power, 0.937, 1e5, 1e4)
  published <- c(
    mean_recur_rate = 0.057, mean_sensitivity = 0.544, mean_specificity = 0.785,
    mean_surv_high = 0.867, mean_surv_low = 0.966, mean_hr = 4.6
  )
  # Four standard errors of the script's 10,000 replicates, and its rounding.
  deviation <- c(0.011, 0.1, 0.023, 0.034, 0.01, 2.2)
  expect_within(unlist(ours[names(published)]), published, 0.04 * deviation + c(rep(5e-4, 5), 0.05))
})

test_that("the sizes are those of the separate simulation", {
  assays <- data.frame(sensitivity = c(0.545, 0.495), specificity = c(0.785, 0.735))
  sizes <- samplesize_gep(c(0.8, 0.9), scenarios = assays, seed = 3)
  expected <- c(414, 551, 793, 1073)
  expect_within(sizes$n, expected, 4 * (sizes$n_high - sizes$n_low) / (2 * 1.96) + 1)
  expect_true(all(sizes$power >= sizes$target_power))
  again <- power_gep(scenarios = sizes[c("n", "sensitivity", "specificity")], seed = 3)
  expect_identical(sizes$power_confirmed, again$power)
})

test_that("replayed studies add up to exactly the reported result", {
  models <- list(
    list(n = 120, recur_rate = 0.1),
    list(n = 60, recur_rate = 0.3, label_by = "latent", shape = 2, assay_failure = 0.2)
  )
  for (model in models) {
    tests <- c("km", "km_loglog", "logrank", "cox")
    result <- quietly(do.call(power_gep, c(model, list(test = tests, nsim = 100, seed = 4))))
    analyses <- lapply(1:100, function(i) {
      analyze_gep(do.call(simulate_gep, c(model, seed = 4, replicate = i)))
    })
    p_values <- sapply(analyses, function(analysis) analysis$tests$p_value)
    expect_identical(result$power, rowSums(p_values < 0.05, na.rm = TRUE) / 100)
    expect_identical(result$failed, rowSums(is.na(p_values)))

    terms <- sapply(analyses, function(x) stats::setNames(x$estimates$estimate, x$estimates$term))
    means <- rowMeans(terms, na.rm = TRUE)
    for (term in c("surv_low", "surv_high", "recur_rate", "sensitivity", "specificity")) {
      expect_equal(result[[paste0("mean_", term)]][1], means[[term]])
    }
    expect_equal(result$geomean_hr[1], exp(means[["log_hr"]]))
    expect_equal(result$mean_hr[1], mean(exp(terms["log_hr", ]), na.rm = TRUE))
  }
})

test_that("two sides at twice the level add only the rejections of the other tail", {
  levels <- data.frame(alpha = c(0.025, 0.05), sides = 1:2)
  result <- power_gep(scenarios = levels, seed = 5)
  expect_identical(result$power[1], result$power[2])
  reversed <- power_gep(sensitivity = 0.455, specificity = 0.215, sides = 2, nsim = 1e4, seed = 6)
  expect_share(reversed$power, result$power[2], 1e4, 1e4)
})

test_that("edge values that make sense work", {
  perfect <- power_gep(sensitivity = 1, attr_rate = 0, nsim = 1000, seed = 7)
  expect_identical(c(perfect$power, perfect$mean_surv_low, perfect$mean_hr), c(1, 1, NA))
  expect_identical(nrow(simulate_gep(2, assay_failure = 0.999999, seed = 7)), 0L)

  expect_warning(
    tiny <- power_gep(c(2, 10), seed = 7), "of 2 rows, mostly because a group is empty",
    class = "trialpower_warning"
  )
  expect_true(all(tiny$power <= 1 - tiny$failed / tiny$nsim))
  expect_gt(tiny$failed[1], 9000)
})

test_that("an effect that points the wrong way, or nowhere, is called out", {
  expect_warning(power_gep(sensitivity = 0.1, nsim = 10), "less often")
  expect_warning(assurance_gep(650, 1, 20, 50, 50, nsim = 10), "less often")
  expect_refusal(samplesize_gep(sensitivity = 0.1), "less often")
  expect_refusal(samplesize_gep(sensitivity = 0.215), "recur alike")
  expect_refusal(detectable_gep(specificity = 0), "`specificity`")
  expect_silent(power_gep(sensitivity = 0.215, nsim = 10, seed = 1))
})

test_that("the print says when the Kaplan-Meier test is liberal, and only then", {
  rows <- data.frame(
    specificity = c(0.95, 0.2, 0.785, 0.5, 0.95), sides = c(2, 1, 1, 2, 2),
    test = c("km", "km", "km", "km", "km_loglog")
  )
  result <- quietly(power_gep(sensitivity = 0.9, scenarios = rows, seed = 1))
  flagged <- vapply(1:5, function(i) grepl("well above", quietly(printed_text(result[i, ]))), NA)
  # The last keeps its level in total, but spends it all on one side.
  expect_identical(flagged, c(TRUE, TRUE, FALSE, FALSE, TRUE))
  errors <- quietly(type1_error(result))
  expect_identical(errors$type1 > 0.05 + 4 * sqrt(0.0475 / 1e4), flagged & 1:5 < 5)
  expect_gt(errors$type1_directional[5], 0.025 + 4 * sqrt(0.025 * 0.975 / 1e4))
})

test_that("a pilot that points the wrong way is named in the warning", {
  expect_warning(assurance_gep(650, 1, 3, 7, 3, nsim = 1000, seed = 1), "In the pilot.*\nIs `sides")
})
