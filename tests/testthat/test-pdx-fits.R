# The four fits, against nlme, lm(), survival, integrate() and reference values.

skip_if_not_installed("nlme")
skip_if_not_installed("survival")

uncensored <- function(icc, seed) simulate_pdx(6, 4, 24, 40, icc = icc, seed = seed)
thinned <- function(mice, seed) mice[withr::with_seed(seed, sample(nrow(mice), 33)), ]
with_sum_contrasts <- function(mice) {
  mice$line <- stats::C(factor(mice$line), "contr.sum")
  mice
}

expect_like_lme <- function(mice) {
  ours <- analyze_pdx(mice)
  fit <- reference_pdx_lme(mice)
  arm <- summary(fit)$tTable["arm", ]
  expect_within(
    c(unlist(ours$tests[2:3]), ours$df, ours$estimates$std_error[1]),
    arm[c("t-value", "p-value", "DF", "Std.Error")], 1e-4
  )
  expect_within(
    replace(ours$estimates$estimate, 2, log(pdx_term(ours, "median_control"))),
    c(rev(nlme::fixef(fit)), nlme::getVarCov(fit), fit$sigma^2), 1e-4
  )
  pdx_term(ours, "tau2")
}

expect_like_survreg <- function(ours, theirs) {
  expect_within(ours$estimates$estimate[1:4] / theirs$estimate, 1, 1e-6)
  expect_within(ours$estimates$std_error[1:4] / theirs$std_error, 1, 1e-4)
  expect_within(ours$loglik, theirs$loglik, 1e-7)
}

test_that("the mixed ANOVA equals lme(), balanced or not, inside and on the boundary", {
  for (prepare in list(function(mice, seed) mice, thinned)) {
    tau2 <- mapply(
      function(icc, seed) expect_like_lme(prepare(uncensored(icc, seed), seed)),
      c(0, 0, 0.3, 0.9), 1:12
    )
    expect_true(any(tau2 == 0) && any(tau2 > 1))
  }
})

test_that("the mixed ANOVA has the intervals of lme(), and errors from the REML information", {
  mice <- thinned(uncensored(0.5, 1), 1)
  fixed <- nlme::intervals(reference_pdx_lme(mice), level = 0.9)$fixed
  ours <- analyze_pdx(mice, conf_level = 0.9)$estimates
  limits <- as.matrix(ours[c("conf_low", "estimate", "conf_high")])
  expect_within(rbind(log(limits[2, ]), limits[1, ]), fixed, 1e-5)
  # lme() takes this curvature to only two digits.
  variances <- ours$estimate[3:4]
  information <- optimHess(log(variances), function(at) -reference_pdx_reml(mice, exp(at)))
  expect_within(ours$std_error[3:4] / variances, sqrt(diag(solve(information))), 1e-5)
})

test_that("a line in one arm counts as in lme(), also when every line is", {
  mice <- uncensored(0.5, 2)
  one <- mice[mice$line != 1 | mice$arm == 1, ]
  expect_like_lme(one)
  expect_match(printed_text(analyze_pdx(one)), "6 lines. In one arm only: \"1\"")
  nested <- mice[mice$arm == as.integer(mice$line) %% 2, ]
  expect_like_lme(nested)
  expect_identical(analyze_pdx(nested)$df, 4)
  for (test in c("anova_fixed", "weibull_fixed")) {
    expect_identical(analyze_pdx(nested, test = test)$tests$note, "no line has mice in both arms")
  }
})

test_that("the fixed ANOVA equals lm()", {
  mice <- uncensored(0.3, 3)
  for (mice in list(mice, thinned(mice, 3), mice[mice$line != 1 | mice$arm == 1, ])) {
    ours <- analyze_pdx(mice, test = "anova_fixed")
    fit <- lm(log(time) ~ arm + line, with_sum_contrasts(mice))
    expect_within(unlist(ours$tests[2:3]), coef(summary(fit))["arm", 3:4], 1e-10)
    limits <- as.matrix(ours$estimates[c("conf_low", "conf_high")])
    expect_within(rbind(log(limits[2, ]), limits[1, ]), confint(fit)[1:2, ], 1e-10)
    expect_equal(pdx_term(ours, c("tau2", "sigma2")), c(NA, sigma(fit)^2))
  }
})

test_that("the frailty fit equals the reference fits", {
  fits <- read_reference("pdx-frailty-fits.csv")
  terms <- c("hazard", "shape", "log_hr", "tau2")
  for (expected in split(fits, fits$case)) {
    ours <- analyze_pdx(reference_pdx_case(expected$case))
    expect_within(
      c(pdx_term(ours, terms), pdx_term(ours, "log_hr", "std_error"), ours$loglik),
      unlist(expected[c(terms, "log_hr_se", "loglik")]), 1e-4
    )
    expect_within(ours$tests$statistic, -expected$log_hr / expected$log_hr_se, 1e-4)
  }
})

test_that("the frailty likelihood equals integrate(), and its curvature gives the errors", {
  wide <- simulate_pdx(6, 2, 2, 3, outcome = "weibull", tau2 = 40, follow_up = 3, seed = 2)
  one_arm <- subset(reference_pdx_case("small"), line != 1 | arm == 0)
  terms <- c("log_hr", "hazard", "shape", "tau2")
  for (mice in list(wide, reference_pdx_case("heavy_censoring"), one_arm, pdx_pilot)) {
    ours <- analyze_pdx(mice)
    loglik <- function(at) do.call(reference_pdx_loglik, c(list(mice), at))
    expect_within(ours$loglik, loglik(pdx_term(ours, terms)), 1e-6)
  }
  # Relative steps, since the pilot's hazard is tiny.
  at <- pdx_term(ours, terms)
  information <- optimHess(rep(0, 4), function(step) -loglik(at * exp(step)))
  relative_errors <- pdx_term(ours, terms, "std_error") / abs(at)
  expect_within(relative_errors / sqrt(diag(solve(information))), 1, 2e-3)
})

test_that("on its boundary, the frailty fit is survreg() without lines", {
  mice <- reference_pdx_case("no_line_effect")
  ours <- analyze_pdx(mice)
  expect_like_survreg(ours, reference_pdx_survreg(mice, ~arm))
  expect_identical(unlist(ours$estimates[5, -1], use.names = FALSE), c(0, NA, NA, NA))
  expect_match(printed_text(ours), "on its boundary")
})

test_that("the fixed Weibull fit equals survreg()", {
  one_arm <- subset(reference_pdx_case("small"), line != 1 | arm == 0)
  for (mice in list(pdx_pilot, reference_pdx_case("unbalanced"), one_arm)) {
    theirs <- reference_pdx_survreg(with_sum_contrasts(mice), ~ arm + line)
    expect_like_survreg(analyze_pdx(mice, test = "weibull_fixed"), theirs)
  }
})

test_that("a fixed line without events drops out of the test", {
  mice <- reference_pdx_case("medium")
  ours <- analyze_pdx(mice, test = "weibull_fixed")
  theirs <- reference_pdx_survreg(mice[mice$line > 2, ], ~ arm + factor(line))
  expect_within(ours$tests$statistic, -theirs$estimate[1] / theirs$std_error[1], 1e-4)
  expect_identical(pdx_term(ours, c("hazard", "median_control")), c(NA_real_, NA))
  expect_match(printed_text(ours), "A line without events")
})

test_that("one line gives the tests of two samples, and no tau2", {
  mice <- simulate_pdx(1, 8, 24, 40, seed = 1)
  for (test in c("anova", "anova_fixed")) {
    ours <- analyze_pdx(mice, test = test)
    expect_equal(ours$tests$p_value, t.test(log(time) ~ arm, mice, var.equal = TRUE)$p.value)
    expect_identical(pdx_term(ours, "tau2"), NA_real_)
  }
  for (test in c("frailty", "weibull_fixed")) {
    ours <- analyze_pdx(mice, test = test)
    expect_like_survreg(ours, reference_pdx_survreg(mice, ~arm))
    expect_identical(pdx_term(ours, "tau2"), NA_real_)
  }
})

test_that("the unit of time and the order of the rows change no p-value", {
  mice <- thinned(uncensored(0.3, 4), 4)
  for (test in c("anova", "frailty", "anova_fixed", "weibull_fixed")) {
    plain <- analyze_pdx(mice, test = test)
    for (unit in c(1e-12, 7, 86400e6)) {
      scaled <- analyze_pdx(transform(mice, time = unit * time)[33:1, ], test = test)
      expect_within(scaled$tests$p_value, plain$tests$p_value, 1e-10)
      expect_equal(pdx_term(scaled, "median_control") / unit, pdx_term(plain, "median_control"))
    }
  }
})

test_that("one side looks for treated mice doing better", {
  mice <- simulate_pdx(4, 4, 24, 96, seed = 1)
  for (test in c("anova", "frailty", "anova_fixed", "weibull_fixed")) {
    p_value <- function(...) analyze_pdx(mice, test = test, ...)$tests$p_value
    expect_equal(p_value(sides = 1), p_value() / 2)
    expect_equal(p_value(sides = 1, treatment = 0), 1 - p_value() / 2)
  }
})
