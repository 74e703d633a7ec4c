test_that("Fisher's power and size are brute force with fisher.test()", {
  withr::local_seed(1)
  for (sizes in list(c(3, 3), c(12, 12), c(8, 16), c(21, 7), c(10, 15))) {
    for (sides in 1:2) {
      rates <- sort(runif(2, 0.1, 0.9))
      alpha <- sample(c(0.05, 0.1), 1)
      p_value <- function(control, treatment) {
        table <- cbind(c(treatment, control), rev(sizes) - c(treatment, control))
        fisher.test(table, alternative = c("greater", "two.sided")[sides], conf.int = FALSE)$p.value
      }
      ours <- power_binary(
        sum(sizes), rates[1], rates[2], alpha,
        sides = sides, ratio = sizes[2] / sizes[1], method = "fisher"
      )
      brute_force <- function(rates) reference_binary_power(sizes, rates, alpha, p_value)
      expect_within(ours$power, brute_force(rates), 1e-12)
      expect_within(ours$type1, brute_force(rates[c(1, 1)]), 1e-12)
    }
  }
})

test_that("the score test's power and size are brute force too", {
  sizes <- c(14, 28)
  chi_squared <- function(...) suppressWarnings(prop.test(c(...), sizes, correct = FALSE)$p.value)
  ours <- power_binary(42, 0.5, 0.2, ratio = 2, method = "exact")
  expect_within(ours$power, reference_binary_power(sizes, c(0.5, 0.2), 0.05, chi_squared), 1e-12)
  expect_within(ours$type1, reference_binary_power(sizes, c(0.5, 0.5), 0.05, chi_squared), 1e-12)
  margin <- function(...) reference_margin_p(c(...), sizes, 0.2)
  ours <- power_binary(42, 0.8, 0.85, ratio = 2, margin = 0.2, method = "exact")
  expect_within(ours$power, reference_binary_power(sizes, c(0.8, 0.85), 0.025, margin), 1e-12)
  expect_within(ours$type1, reference_binary_power(sizes, c(0.8, 0.6), 0.025, margin), 1e-12)
})

test_that("in a large trial the exact power nears the formula's", {
  powers <- power_binary(1e5, 0.3, 0.308, method = c("score", "exact", "fisher"))
  expect_within(powers$power[2:3], powers$power[1], c(0.001, 0.003))
  expect_within(powers$type1[2:3], 0.05, 0.001)
})

test_that("n is the first size to reach the target, and n_stable follows the last to miss it", {
  cases <- data.frame(
    p_control = c(0.4, 0.05, 0.42, 0.45), p_treatment = c(0.65, 0.3, 0.58, 0.65),
    ratio = c(1, 2, 1, 0.5), method = c("fisher", "exact", "exact", "fisher")
  )
  sizes <- samplesize_binary(seq(0.7, 0.9, 0.04), scenarios = cases)
  for (i in seq_len(nrow(cases))) {
    curve <- power_binary((1:600) * c(2, 3, 2, 3)[i], scenarios = cases[i, ])
    found <- sizes[sizes$p_control == cases$p_control[i], ]
    first <- vapply(found$target_power, function(x) which(curve$power >= x)[1], 0)
    last <- vapply(found$target_power, function(x) max(which(curve$power < x)), 0)
    expect_identical(c(found$n, found$n_stable), curve$n[c(first, last + 1)])
  }
  expect_true(any(sizes$n_stable > sizes$n))
  expect_match(protocol_text(sizes[sizes$n_stable > sizes$n, ]), "stays at the target from")
})

test_that("dropout leaves the evaluable trial as it was, and the detectable rate has the power", {
  lost <- c(0, 0.2, 0.5)
  sizes <- samplesize_binary(0.8, 0.2, 0.5, ratio = 1.5, dropout = lost, method = "fisher")
  expect_identical(sizes$power, rep(sizes$power[1], 3))
  found <- detectable_binary(c(40, 90), 0.8, 0.2, method = c("exact", "fisher"))
  again <- power_binary(scenarios = tidy(found)[c("n", "p_control", "p_treatment", "method")])
  expect_within(again$power - verify_design(again)$power_opposite, 0.8, 1e-8)
  expect_identical(samplesize_binary(0.8, 0.001, 0.999, method = "fisher")$n, 8)
})

test_that("the exact methods refuse what they cannot do", {
  fisher <- function(...) power_binary(..., method = "fisher")
  expect_refusal(fisher(100, 0.5, 0.5, margin = 0.1), "no `margin`")
  expect_refusal(fisher(100, 0.2, 0.4, sequential = design_sequential(1:2 / 2)), "no interim looks")
  expect_refusal(fisher(2e5, 0.2, 0.4), "at most 100,000")
  expect_refusal(fisher(100, 0.2, 0.4, 1e-300), "Raise `alpha`")
  expect_refusal(fisher(4, 0.2, 0.4, dropout = 0.9), "evaluable patient")
  expect_refusal(samplesize_binary(0.8, 0.2, 0.205, method = "exact"), "limit is 20,000")
  expect_refusal(power_binary(100, 0.05, 0.05, margin = 0.1, method = "exact"), "Narrow `margin`")
})

test_that("`test` is another name for `method`", {
  calls <- alist(
    power_binary(60, 0.2, 0.5), samplesize_binary(0.8, 0.2, 0.6), detectable_binary(30, 0.8, 0.2)
  )
  for (call in calls) {
    with <- function(...) eval(as.call(c(as.list(call), list(...))))
    expect_identical(with(test = c("fisher", "wald")), with(method = c("fisher", "wald")))
    expect_refusal(with(test = "fisher", method = "fisher"), "two names for one argument")
    expect_refusal(with(test = "logrank"), "^`test` must be")
  }
  exact <- data.frame(test = "exact")
  expect_identical(power_binary(60, 0.2, 0.5, scenarios = exact)$method, "exact")
  expect_refusal(power_binary(60, 0.2, 0.5, scenarios = exact, method = "wald"), "given twice")
})
