# Rank-sum power and size, against exact values and a plain-R simulation.

test_that("power matches the exact reference, as does the plain-R recursion", {
  reference <- read_reference("wilcox-power.csv")
  n <- reference$n_1 + reference$n_2
  scenarios <- data.frame(n, prop = reference$n_1 / n, reference[c("median_1", "median_2")])
  result <- power_wilcox(scenarios = scenarios, nsim = 3e5, seed = 1)
  expect_share(result$power, reference$power, 3e5)
  expect_equal(as.list(result[c("n_1", "n_2")]), as.list(reference[c("n_1", "n_2")]))
  ratio <- reference$median_1 / reference$median_2
  expect_within(
    mapply(exact_wilcox_power, reference$n_1, reference$n_2, ratio), reference$power, 5e-6
  )
  expect_share(type1_error(through_csv(result[2, ]))$type1, reference$power[4], 3e5)
})

test_that("lognormal counts in random groups match a plain-R simulation", {
  withr::local_seed(1)
  rejects <- replicate(3000, {
    high <- stats::runif(40) < 0.4
    value <- round(stats::rlnorm(40, log(ifelse(high, 2.5, 1.5)), 0.7))
    stats::wilcox.test(value[high], value[!high], "greater", exact = FALSE)$p.value <= 0.05
  })
  result <- power_wilcox(
    40, 0.4, 2.5, 1.5, sides = 1, distribution = "lognormal", sdlog = 0.7, counts = TRUE,
    random_groups = TRUE, seed = 1
  )
  expect_share(result$power, mean(rejects), 1e4, 3000)
  expect_within(result$n_1, 16, 4 * sqrt(40 * 0.24 / 1e4))
})

test_that("values follow their stated distributions, in random order", {
  study <- simulate_wilcox(4000, 0.5, 12, 6, seed = 1)
  high <- study$value[study$group == "high"]
  expect_gt(stats::ks.test(high, "pexp", log(2) / 12)$p.value, 0.001)
  expect_within(stats::cor(high, seq_along(high)), 0, 4 / sqrt(2000))
  study <- simulate_wilcox(4000, 0.5, 12, 6, distribution = "lognormal", sdlog = 2, seed = 1)
  expect_gt(stats::ks.test(study$value[study$group == "low"], "plnorm", log(6), 2)$p.value, 0.001)
})

test_that("replayed studies give the same decisions and medians under wilcox.test()", {
  for (options in list(list(), list(counts = TRUE, random_groups = TRUE, sdlog = 0.8))) {
    options$distribution <- if (length(options) > 0) "lognormal"
    model <- c(list(n = 45, prop = 0.3, median_1 = 6, median_2 = 3, seed = 4), options)
    studies <- lapply(1:40, function(i) do.call(simulate_wilcox, c(model, replicate = i)))
    p_values <- vapply(studies, function(study) base_wilcox(study)$p.value, 0)
    alpha <- c(0.01, 0.05, 0.1, 0.3)
    result <- do.call(power_wilcox, c(model, list(alpha = alpha, nsim = 40)))
    expect_equal(result$power, colMeans(outer(p_values, alpha, "<=")))
    medians <- vapply(studies, function(s) tapply(s$value, s$group, stats::median), c(0, 0))
    expect_equal(c(result$mean_median_1[1], result$mean_median_2[1]), unname(rowMeans(medians)))
  }
})

test_that("threads change nothing", {
  run <- function(threads) {
    withr::local_options(trialpower.threads = threads)
    power_wilcox(c(30, 120), 0.3, 2, 1, random_groups = TRUE, nsim = 5000, seed = 1)
  }
  expect_identical(run(1), run(2))
})

test_that("sizes follow the teeth of the exact power", {
  # A smooth fit gives 26 for the first, and 103 to 106 for the second.
  for (case in list(c(prop = 0.2, ratio = 10), c(prop = 0.1, ratio = 4))) {
    found <- samplesize_wilcox(0.9, case[["prop"]], case[["ratio"]], 1, seed = 1:3)
    exact <- exact_wilcox_curve(found$n[1] - 6:0, case[["prop"]], case[["ratio"]])
    expect_identical(exact >= 0.9, rep(c(FALSE, TRUE), c(6, 1)))
    expect_within(found$power, exact[7], 4 * found$power_se)
  }
})

test_that("a large size and a detectable median have the target's exact power", {
  size <- samplesize_wilcox(0.8, 0.5, 1, 1.7, seed = 1)
  expect_within(exact_wilcox_curve(size$n, 0.5, 1.7), size$power, 4 * size$power_se)
  effect <- detectable_wilcox(30, 0.8, 0.2, 6.4, seed = 1)
  expect_within(exact_wilcox_power(6, 24, effect$median_1 / 6.4), 0.8, 4 * effect$power_se)
})

test_that("groups too small for any significant outcome are pointed out", {
  expect_warning(tiny <- power_wilcox(6, 0.5, 1e6, 1, nsim = 100), "possible p-value is 0.1")
  expect_identical(tiny$power, 0)
  expect_match(c(printed_text(tiny), protocol_text(tiny)), "No outcome can be significant")
  expect_refusal(detectable_wilcox(6, 0.8, 0.5, 1), "No outcome can be significant")
  # A p-value of exactly alpha rejects.
  expect_identical(power_wilcox(6, 0.5, 1e9, 1, sides = 1, nsim = 100, seed = 1)$power, 1)
})

test_that("an empty group is refused if it is certain, and counted as failed if it is chance", {
  expect_refusal(power_wilcox(10, 0.04, 2, 1), "group 1 is empty")
  expect_refusal(simulate_wilcox(10, 0.96, 2, 1), "group 2 is empty")
  expect_refusal(samplesize_wilcox(0.8, 1e-8, 2, 1), "empty")
  expect_warning(result <- power_wilcox(20, 0.1, 2, 1, random_groups = TRUE, seed = 1), "empty")
  expect_share(result$failed / 1e4, 0.9^20, 1e4)
})

test_that("assumptions that leave nothing to find are refused", {
  expect_refusal(samplesize_wilcox(0.8, 0.5, 2, 2), "equals `median_2`")
  expect_refusal(samplesize_wilcox(0.8, 0.5, 1, 2, sides = 1), "below `median_2`")
  expect_warning(power_wilcox(30, 0.5, 1, 2, sides = 1, nsim = 10), "below `median_2`")
  expect_refusal(power_wilcox(2e6, 0.5, 2, 1), "1,000,000")
  expect_refusal(power_wilcox(30, 20, 2, 1), "write 0.2")
})

test_that("every verb prints, plots and writes its protocol and report", {
  curve <- power_wilcox(30, 0.2, 12.4, 6.4, alpha = c(0.01, 0.05, 0.2), nsim = 1000, seed = 1)
  expect_presentable(curve, "alpha power 0.01", "30 patients .in groups of 6 and 24")
  expect_identical(ggplot2::layer_data(plot(curve), 2)[c("x", "y")], list2DF(list(
    x = curve$alpha, y = curve$power
  )))
  size <- samplesize_wilcox(0.8, 0.5, 4, 1, distribution = "lognormal", nsim = 500, seed = 1)
  expect_presentable(size, "Sample size for a rank-sum", "log-normal values.*A total of")
  effect <- detectable_wilcox(30, 0.8, 0.5, 6.4, random_groups = TRUE, nsim = 500, seed = 1)
  expect_presentable(effect, "Result median_1", "6.4 in group 2.*a median in group 1 of")
  expect_match(
    report_text(curve[2, ]), "type I error.*Median in group 1 12.4 10.9.*power_wilcox\\("
  )
  expect_match(report_text(size), "type I error.*Median in group 2 1 0.8.*samplesize_wilcox\\(")
  expect_match(
    report_text(effect), "type I error.*Median in group 2 6.4 5.12.*detectable_wilcox\\("
  )
  expect_drawable(simulate_wilcox(30, 0.2, 12.4, 6.4, seed = 1))
})

test_that("an `sdlog` that no row uses is pointed out", {
  expect_warning(power_wilcox(30, 0.2, 12, 6, sdlog = 2, nsim = 10), "`sdlog` has no effect")
})
