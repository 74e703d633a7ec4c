# One response rate: reference values, a plain-R enumeration and binom.test().

bounds_of <- function(result) c(stats::na.omit(result$look_r[[1]]), result$r)

test_that("the reference designs reproduce", {
  expect_design <- function(result, bounds, type1, power) {
    expect_equal(bounds_of(result), bounds)
    expect_within(c(result$type1, result$power), c(type1, power), 5e-7)
  }
  size <- samplesize_rate(0.8, 0.2, 0.4)
  expect_equal(c(size$n, size$n_stable), c(35, 38))
  expect_design(size, 11, 0.034357, 0.804825)
  predictive <- power_rate(40, 0.2, 0.4, threshold = 0.95, futility = futility_rule(1:3 * 10))
  expect_design(predictive, c(0, 3, 7, 12), 0.041438, 0.861808)
  rule <- futility_rule(seq(10, 35, 5), "bop2")
  bop2 <- power_rate(40, 0.2, 0.4, 0.1, prior = beta_prior(0.2, 0.8), futility = rule)
  expect_design(bop2, c(1, 2, 4, 5, 7, 9, 10), 0.097428, 0.881487)
  borrow <- function(prior) quietly(power_rate(20, 0.2, 0.4, threshold = 0.975, prior = prior))
  expect_design(borrow(adults(discount = 0.2)), 4, 0.370352, 0.949048)
  expect_design(borrow(adults(robust = 0.5)), 6, 0.086693, 0.749989)
})

test_that("random designs equal a plain enumeration", {
  withr::local_seed(1)
  for (i in 1:24) {
    n <- sample(20:45, 1)
    p0 <- runif(1, 0.1, 0.5)
    prior <- beta_prior(
      runif(1, 0.2, 2), runif(1, 0.5, 2), responses = round(30 * p0) + 3, patients = 30,
      discount = runif(1, 0, 0.5), robust = sample(c(0, 0.3), 1)
    )
    threshold <- if (i %% 3 > 0) runif(1, 0.9, 0.99)
    rule <- c("posterior", "predictive")[i %% 2 + 1]
    futility <- futility_rule(sort(sample(5:(n - 1), 3)), rule, runif(1, 0.01, 0.3))
    ours <- quietly(
      power_rate(n, p0, p0 + 0.2, prior = prior, threshold = threshold, futility = futility)
    )
    bounds <- reference_rate_bounds(n, p0, 0.05, prior, threshold, futility)
    behaviour <- function(p) unname(reference_rate_behaviour(c(futility$looks, n), bounds, p))
    expect_equal(bounds_of(ours), bounds)
    expect_equal(c(ours$type1, ours$expected_n), behaviour(p0))
    expect_equal(c(ours$power, ours$expected_n_p1), behaviour(p0 + 0.2))
    expect_equal(ours$early_stop, sum(ours$look_stop[[1]]))
  }
})

test_that("BOP2 equals a search of every pair of cutoffs", {
  sizes <- c(8, 16, 24)
  tunings <- expand.grid(lambda = 500:999 / 1000, gamma = 0:100 / 100)
  bounds <- vapply(sizes, function(m) {
    posterior <- pbeta(0.3, 1 + 0:m, 1 + m:0, lower.tail = FALSE)
    findInterval(tunings$lambda * (m / 24)^tunings$gamma, posterior) - 1
  }, tunings$lambda)
  bounds <- bounds[!duplicated(bounds %*% 100^(0:2)), ]
  at <- function(p) apply(bounds, 1, reference_rate_behaviour, sizes = sizes, p = p)
  null <- at(0.3)
  power <- at(0.55)["success", ] * (null["success", ] <= 0.1)
  ours <- power_rate(24, 0.3, 0.55, 0.1, futility = futility_rule(c(8, 16), "bop2"))
  expect_equal(ours$power, max(power))
  expect_equal(ours$expected_n, min(null["expected_n", power > max(power) - 1e-12]))
})

test_that("the searches find the first size and the lowest rate, under every rule", {
  designs <- list(
    list(), list(threshold = 0.975), list(threshold = 0.99, prior = adults(robust = 0.5)),
    list(futility = futility_rule(10)), list(futility = futility_rule(10, "bop2")),
    list(threshold = 0.95, futility = futility_rule(c(5, 10), "posterior", 0.4))
  )
  for (design in designs) {
    ask <- function(verb, ...) quietly(do.call(verb, c(list(..., p0 = 0.2), design)))
    size <- ask(samplesize_rate, p1 = 0.4)
    curve <- ask(power_rate, n = 11:60, p1 = 0.4)
    expect_equal(size$n, min(curve$n[curve$power >= 0.8]))
    expect_equal(size$n_stable, max(curve$n[curve$power < 0.8]) + 1)
    effect <- ask(detectable_rate, n = 30)
    expect_identical(ask(power_rate, n = 30, p1 = effect$p1 + c(-1e-6, 1e-6))$power >= 0.8, 0:1 > 0)
  }
})

test_that("a size that borrowing bought states its price, and the size that keeps alpha", {
  expect_warning(
    size <- samplesize_rate(0.8, 0.2, 0.4, threshold = 0.975, prior = adults(discount = 0.2)),
    "type I error of 0.59.*needs 35 patients, not 4", class = "trialpower_warning"
  )
  expect_match(quietly(protocol_text(size)), "power, but at a true type I error of 59.*not 4")
  expect_match(quietly(printed_text(size)), "buys power with type I error")
  expect_warning(verify_design(size), "type I error is 59", class = "trialpower_warning")
  calibrated <- expect_silent(calibrate_alpha(size))
  expect_equal(c(calibrated$n, calibrated$r), c(35, 11))
  expect_equal(calibrated$threshold, 1 - calibrated$alpha)
})

test_that("a calibrated rule that borrows is compared at an equal true level", {
  borrowing <- function(...) {
    prior <- adults(discount = 0.2)
    calibrate_alpha(quietly(power_rate(30, 0.2, 0.4, threshold = 0.975, prior = prior, ...)))
  }
  calibrated <- borrowing()
  expect_equal(calibrated$power, pbinom(qbinom(0.95, 30, 0.2), 30, 0.4, lower.tail = FALSE))
  for (text in c(printed_text(calibrated), protocol_text(calibrated))) {
    expect_match(text, "borrowing gains nothing: the exact binomial test has the same power")
    expect_no_match(text, "buys power")
  }

  # The prior also moves the futility bounds, so the two designs differ.
  rule <- futility_rule(c(10, 20), "posterior", 0.6)
  vague <- calibrate_alpha(power_rate(30, 0.2, 0.4, threshold = 0.975, futility = rule))
  expect_match(
    printed_text(borrowing(futility = rule)),
    sprintf("does not borrow has a power of %.1f%%", 100 * vague$power)
  )
})

test_that("a size is not held up by looks that come after it", {
  size <- function(looks, ...) samplesize_rate(0.8, 0.2, 0.4, futility = futility_rule(looks), ...)
  expect_message(found <- size(1:5 * 10), "loses its looks at 40 and 50")
  reference <- function(n) {
    rule <- futility_rule(Filter(function(look) look < n, 1:5 * 10))
    bounds <- reference_rate_bounds(n, 0.2, 0.05, beta_prior(), NULL, rule)
    reference_rate_behaviour(c(rule$looks, n), bounds, 0.4)[[1]]
  }
  powers <- vapply(11:36, reference, 0)
  expect_identical(c(found$n, (11:36)[powers >= 0.8]), c(36, 36))
  expect_equal(found$power, powers[26])
  expect_identical(found, expect_silent(size(1:3 * 10)))

  expect_message(unwatched <- size(60, prior = beta_prior(0.2, 0.8)), "look at 60")
  plain <- samplesize_rate(0.8, 0.2, 0.4)
  expect_identical(unwatched[names(plain) != "defaults"], plain[names(plain) != "defaults"])
})

test_that("BOP2 takes its stated 1,000 patients with any number of looks", {
  rule <- futility_rule(1:99 * 10, "bop2")
  design <- power_rate(1000, 0.2, 0.25, futility = rule)
  behaviour <- function(p) reference_rate_behaviour(c(rule$looks, 1000), bounds_of(design), p)[[1]]
  expect_equal(c(design$type1, design$power), c(behaviour(0.2), behaviour(0.25)))
  expect_lte(design$type1, 0.05)
})

test_that("grids mix priors and rules, and a result can be run again", {
  rules <- list(NULL, futility_rule(10), futility_rule(c(10, 20), "bop2"))
  priors <- list(beta_prior(), adults(discount = 0.1))
  grid <- power_rate(30, 0.2, 0.45, prior = priors, futility = rules)
  alone <- power_rate(30, 0.2, 0.45, prior = priors[[2]], futility = rules[[3]])
  same <- grid$prior == alone$prior & grid$futility %in% alone$futility
  expect_identical(grid$power[same], alone$power)
  expect_identical(power_rate(scenarios = grid)$power, grid$power)
  expect_equal(power_rate(scenarios = through_csv(grid))$power, grid$power)
  expect_repeatable(power_rate(30, 0.2, 0.45, futility = rules))
  mixed <- data.frame(n = c(30, 40), threshold = c(NA, 0.95))
  expect_equal(power_rate(p0 = 0.2, p1 = 0.4, scenarios = mixed)$r, c(10, 12))
})

test_that("the stopping rule is given in words and as a table", {
  design <- power_rate(40, 0.2, 0.4, threshold = 0.95, futility = futility_rule(1:3 * 10))
  words <- "none of the first 10, at most 3 of the first 20.*13 or more of 40"
  expect_match(printed_text(design), paste0(words, ".* 30 7 34.7% 3.2%"))
  expect_match(report_text(design), paste0(words, ".*The stopping rule"))
  expect_match(format(adults(robust = 0.5)), "40 responses in 100 earlier patients, and mixed")
  expect_drawable(adults(robust = 0.5))
  expect_drawable(futility_rule(10))
})

test_that("the analysis equals binom.test() and the plain posterior", {
  prior <- adults(discount = 0.3, robust = 0.5)
  for (x in c(0, 3, 8, 23)) {
    ours <- analyze_rate(responders(x, 23), 0.2, n = 40, prior = prior, threshold = 0.975)
    expect_equal(ours$tests$p_value, binom.test(x, 23, 0.2, "greater")$p.value)
    expect_equal(term_values(ours, "rate"), c(x / 23, binom.test(x, 23)$conf.int))
    expect_equal(ours$posterior, reference_above(prior, x, 23, 0.2))
    expect_equal(ours$r, reference_rate_bounds(40, 0.2, 0.05, prior, 0.975))
    expect_equal(ours$predictive, reference_predictive(prior, x, 23, ours$r, 40))
    limits <- term_values(ours, "posterior_rate")[-1]
    above <- vapply(limits, function(limit) reference_above(prior, x, 23, limit), 0)
    expect_within(above, c(0.975, 0.025), 1e-7)
  }
  expect_drawable(ours)
})

test_that("a rule that leaves nothing to the data is refused", {
  decided <- "decides the trial before it starts"
  expect_refusal(power_rate(20, 0.2, 0.4, threshold = 0.975, prior = adults()), decided)
  expect_refusal(detectable_rate(20, 0.8, 0.2, threshold = 0.975, prior = adults()), decided)
  expect_refusal(
    analyze_rate(responders(1, 10), 0.2, n = 20, threshold = 0.975, prior = adults()), decided
  )
  expect_refusal(power_rate(1, 0.2, 0.4), "cannot succeed")
  expect_refusal(analyze_rate(responders(1, 1), 0.2, n = 1), "cannot succeed")
  expect_refusal(power_rate(40, 0.5, 0.7, futility = futility_rule(1, cutoff = 0.9)), "stops for")
  bop2 <- futility_rule(10, "bop2")
  expect_refusal(power_rate(20, 0.2, 0.4, prior = adults(), futility = bop2), "no BOP2 design")
})

test_that("arguments that do not fit together are refused", {
  bop2 <- futility_rule(10, "bop2")
  expect_refusal(power_rate(20, 0.2, 0.4, prior = adults()), "no effect on the exact")
  expect_refusal(power_rate(20, 0.2, 0.4, threshold = 0.9, futility = bop2), "its own final bound")
  expect_refusal(power_rate(10, 0.2, 0.4, futility = bop2), "at or beyond `n`")
  expect_refusal(power_rate(1001, 0.2, 0.4, futility = bop2), "at most 1000")
  expect_refusal(power_rate(20, 0.2, 0.4, alpha = 1e-20), "^`alpha` must be")
  expect_refusal(power_rate(20, 0.2, 0.4, threshold = 0.4), "^`threshold` must be")
  expect_refusal(power_rate(20, 0.2, 0.4, threshold = 0.9, prior = 1), "beta_prior")
  expect_refusal(samplesize_rate(0.8, 0.4, 0.2), "`p1` must be above")
  expect_refusal(samplesize_rate(0.8, 0.2, 0.21, futility = futility_rule(2000)), "No size up to")
  expect_refusal(
    detectable_rate(4, 0.5, 0.2, threshold = 0.975, prior = adults(discount = 0.2)), "no effect"
  )
  expect_refusal(beta_prior(responses = 5, patients = 4), "`patients` must be at least")
  expect_refusal(beta_prior(discount = 20), "`discount`")
  expect_refusal(futility_rule(c(20, 10)), "that rise")
  expect_refusal(futility_rule(10, "bop2", 0.1), "its own cutoffs")
  expect_refusal(analyze_rate(responders(3, 10), 0.2, n = 9), "more than the planned")
  expect_warning(power_rate(20, 0.4, 0.2), "below `p0`", class = "trialpower_warning")
})
