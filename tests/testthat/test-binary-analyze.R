# The analysis of two rates, against prop.test() and fisher.test(), and the replay of a trial.

test_that("the reference values reproduce", {
  trial <- two_arm_trial(11, 48, 21, 50)
  ours <- analyze_binary(trial)
  expect_within(c(ours$tests$statistic[1], ours$tests$p_value[2]), c(2.013845, 0.053987), 5e-7)
  expect_within(term_values(ours, "difference")[-1], c(0.00518, 0.36459), 5e-6)
  with_margin <- analyze_binary(trial, margin = 0.1)$tests
  expect_within(with_margin$statistic[1], 3.057124, 5e-7)
  expect_match(with_margin$note[2], "no margin")
  expect_drawable(ours)
})

test_that("random tables equal prop.test() and fisher.test()", {
  withr::local_seed(3)
  for (i in 1:24) {
    sizes <- sample(2:40, 2)
    counts <- c(sample(sizes[1] - 1, 1), sample(0:sizes[2], 1))
    sides <- i %% 2 + 1
    better <- if (i %% 3 == 0) "lower" else "higher"
    side <- if (sides == 2) "two.sided" else if (better == "higher") "less" else "greater"
    trial <- two_arm_trial(counts[1], sizes[1], counts[2], sizes[2])
    ours <- analyze_binary(trial, sides = sides, better = better)
    score <- suppressWarnings(prop.test(counts, sizes, alternative = side, correct = FALSE))
    fisher <- fisher.test(cbind(counts, sizes - counts), alternative = side)
    expect_equal(ours$tests$p_value, unname(c(score$p.value, fisher$p.value)))
    limits <- term_values(ours, "difference")
    expect_true(limits[2] <= limits[1] && limits[1] <= limits[3])
    expect_identical(limits[2] > 0 || limits[3] < 0, abs(ours$tests$statistic[1]) > qnorm(0.975))
  }
})

test_that("a small unbalanced trial has a liberal score test, and is told so", {
  tables <- expand.grid(control = 0:2, treated = 0:20)
  fits <- lapply(Map(two_arm_trial, tables$control, 2, tables$treated, 20), analyze_binary)
  chance <- function(marks, ...) region_chance(matrix(marks %in% TRUE, 3), ...)
  p_values <- vapply(fits, function(fit) fit$tests$p_value, numeric(2))
  size <- function(test) {
    max(vapply(1:19 / 20, function(p) chance(p_values[test, ] <= 0.05, p, p), 0))
  }
  expect_gt(size(1), 0.06)
  expect_lte(size(2), 0.05)
  limits <- vapply(fits, term_values, numeric(3), "difference")
  expect_gt(chance(limits[2, ] <= 0.3 & 0.3 <= limits[3, ], 0.3, 0.6), 0.94)
  expect_match(printed_text(fits[[20]]), "expects fewer than 5")
  expect_no_match(printed_text(analyze_binary(two_arm_trial(11, 48, 21, 50))), "fewer than 5")
  expect_match(fits[[1]]$tests$note[1], "same outcome")
})

test_that("a replay gives its replicate's decision", {
  looks <- design_sequential(c(0.5, 1), alpha = 0.025, sides = 1)
  designs <- list(
    list(p_control = 0.2, p_treatment = 0.45, ratio = 2, dropout = 0.2),
    list(p_control = 0.3, p_treatment = 0.2, margin = 0.1, better = "lower"),
    list(p_control = 0.5, p_treatment = 0.25, better = "lower", dropout = 0.1, sequential = looks)
  )
  for (design in designs) {
    ask <- function(verb, ...) do.call(verb, c(list(n = 80, seed = 4, ...), design))
    decisions <- vapply(1:12, function(i) {
      trial <- ask(simulate_binary, replicate = i)
      settings <- design[intersect(names(design), c("margin", "better"))]
      z <- do.call(analyze_binary, c(list(trial), settings))$tests$statistic[1]
      z > if (is.null(design$sequential)) qnorm(0.975) else looks$z[1 + (nrow(trial) > 36)]
    }, NA)
    expect_setequal(decisions, c(TRUE, FALSE))
    running <- ask(power_binary, method = "simulation", nsim = 1:12)
    expect_equal(running$power * 1:12, cumsum(decisions))
  }
})

test_that("data that make no comparison are refused", {
  trial <- two_arm_trial(1, 5, 3, 5)
  expect_refusal(analyze_binary(trial[1:5, ]), "one arm only")
  expect_refusal(analyze_binary(trial, margin = 10), "^`margin`")
  expect_refusal(analyze_binary(trial, sides = 3), "^`sides`")
  expect_refusal(simulate_binary(2, 0.2, 0.4, dropout = 0.6), "evaluable patient in each arm")
})

test_that("strata give the Cochran-Mantel-Haenszel test, and an interval that inverts it", {
  responses <- c(12, 9, 4, 5, 4, 0)
  sizes <- c(30, 25, 12, 28, 26, 10)
  trial <- data.frame(
    site = rep(c(1:3, 1:3), sizes), arm = rep(rep(1:0, each = 3), sizes),
    response = rep(rep(1:0, 6), rbind(responses, sizes - responses))
  )
  analysis <- analyze_binary(trial, stratum = "site")
  theirs <- with(trial, stats::mantelhaen.test(arm, response, site, correct = FALSE))
  expect_identical(analysis$tests$test, c("cmh", "score", "fisher"))
  expect_equal(analysis$tests$p_value[1], theirs$p.value)
  difference <- function(analysis) unlist(analysis$estimates[3, c(2, 4, 5)], use.names = FALSE)
  expect_within(difference(analysis), c(0.234148, 0.086410, 0.374940), 1e-6)
  with_margin <- analyze_binary(trial, strata = "site", margin = 0.1)
  expect_within(with_margin$tests$statistic[1], 4.237974, 1e-6)
  expect_identical(analyze_binary(trial, response ~ arm + strata(site)), analysis)
  expect_refusal(analyze_binary(trial, stratum = "site", strata = "site"), "both given")

  harms <- analyze_binary(trial, response == 0 ~ arm, strata = "site", better = "lower")
  expect_equal(harms$tests[1, ], analysis$tests[1, ])
  expect_equal(difference(harms), -difference(analysis)[c(1, 3, 2)])
  trial <- rbind(trial, c(4, 1, 1), c(4, 1, 0))
  expect_message(lone <- analyze_binary(trial, strata = "site"), "leave out 2 patients")
  expect_equal(lone$tests[1, ], analysis$tests[1, ])
})
