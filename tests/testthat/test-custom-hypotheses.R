# A user's own study with several hypotheses, against the closed forms of independent z tests.

two_endpoints <- function(success, test = function(z) stats::pnorm(-z), ...) {
  define_study(
    simulate = function(n, pfs, os) {
      c(pfs = stats::rnorm(1, pfs * sqrt(n)), os = stats::rnorm(1, os * sqrt(n)))
    },
    test = test, hypotheses = list(pfs = list(pfs = 0), os = list(os = 0)), success = success, ...
  )
}

run <- function(study, os = 0.3, nsim = 2000) {
  power_custom(study, n = 100, pfs = 0.3, os = os, alpha = 0.025, nsim = nsim, seed = 1)
}

each <- pnorm(3 - qnorm(0.975))

test_that("each hypothesis has its power, and `success` says which counts", {
  result <- run(two_endpoints("os"), os = 0.2)
  weaker <- pnorm(2 - qnorm(0.975))
  expect_share(
    unlist(result[c("power_pfs", "power_os", "power_any", "power_all")]),
    c(each, weaker, 1 - (1 - each) * (1 - weaker), each * weaker), 2000
  )
  expect_identical(result$power, result$power_os)
  expect_match(printed_text(result), "power_pfs .*power_all")
})

test_that("co-primary endpoints are verified with one of them useless", {
  checked <- expect_silent(verify_design(run(two_endpoints("all"))))
  expect_identical(checked$power, checked$power_all)
  expect_share(checked$type1, 0.025 * each, 2000)
  expect_match(checked$type1_at, "^only the null hypothesis of")

  pooled <- function(z) c(pfs = 1, os = 1) * pnorm(-sum(z) / sqrt(2))
  result <- run(two_endpoints("all", pooled), nsim = 500)
  expect_warning(checked <- verify_design(result), "p.adjust")
  expect_share(checked$type1, pnorm(3 / sqrt(2) - qnorm(0.975)), 500)
})

test_that("either of two unadjusted endpoints falls short, and the remedy works", {
  expect_warning(checked <- verify_design(run(two_endpoints("any"))), "of pfs and os are true")
  expect_share(checked$type1, 1 - 0.975^2, 2000)
  adjusted <- two_endpoints("any", function(z) p.adjust(pnorm(-z), "holm"))
  expect_share(expect_silent(verify_design(run(adjusted)))$type1, 0.025, 2000)
})

test_that("the worst null is run again on fresh replicates, so its estimate is unbiased", {
  # Under each of the seven nulls the error is 0.5. The highest estimate would average 0.6.
  coin <- define_study(
    function(n, a = 1, b = 1, c = 1) stats::runif(8)[1 + a + 2 * b + 4 * c],
    function(u) c(a = u, b = u, c = u), hypotheses = list(a = c(a = 0), b = c(b = 0), c = c(c = 0))
  )
  errors <- type1_error(power_custom(coin, n = 2, alpha = 0.5, nsim = 20, seed = 1:30))$type1
  expect_share(mean(errors), 0.5, 600)
})

test_that("a hypothesis that the assumptions make true counts as true", {
  # `os` is always rejected, and is assumed to be useless.
  careless <- two_endpoints("any", function(z) c(pfs = 1, os = 0))
  checked <- type1_error(run(careless, os = 0, nsim = 20))
  expect_identical(checked$type1_at, "the null hypotheses of pfs and os are true")
})

test_that("sizes, workers and stored results carry the hypotheses", {
  study <- two_endpoints("all")
  size <- samplesize_custom(study, each^2, pfs = 0.3, os = 0.3, alpha = 0.025, nsim = 400, seed = 1)
  # Power gains 0.006 a patient, and the search has at least 1,200 replicates near its answer.
  expect_within(size$n, 100, 4 * sqrt(0.2 / 1200) / 0.006)
  expect_identical(size$power_all, size$power_confirmed)
  here <- type1_error(run(study, nsim = 100))
  local_workers()
  expect_identical(type1_error(run(study, nsim = 100)), here)
})

test_that("one undefined test leaves the other its rejection", {
  partial <- two_endpoints("any", function(z) list(pfs = NA, os = t.test(z[2] + 1:9), gap = 1))
  expect_warning(result <- run(partial, nsim = 40), "could not be computed in 100")
  expect_identical(unlist(result[c("power_pfs", "power_os", "failed", "mean_gap")], FALSE, FALSE),
                   c(0, 1, 40, 1))
})

test_that("hypotheses that cannot work are refused by name", {
  define <- function(...) define_study(function(n, a, power_b) 1, function(x) x, ...)
  for (name in c("low", "high", "se", "any", "all", "actual", "opposite", "confirmed", "b")) {
    expect_refusal(define(hypotheses = setNames(list(list(a = 0)), name)), paste0("power_", name))
  }
  expect_refusal(define(hypotheses = list(`a b` = list(a = 0))), "part of a column's name")
  expect_refusal(define(hypotheses = list(a = 0)), "1 to 6 named hypotheses")
  expect_refusal(define(hypotheses = setNames(rep(list(c(a = 0)), 7), letters[3:9])), "1 to 6")
  expect_refusal(define(hypotheses = list(h = list(n = 0))), "`hypotheses`")
  expect_refusal(define(hypotheses = list(h = list(a = 0)), null = list(a = 0)), "place of `null`")
  expect_refusal(define(hypotheses = list(h = list(a = 0)), success = "g"), "`success`")
  expect_refusal(run(two_endpoints("any", function(z) 0.5)), "p-value for `pfs` and `os`, by name")
})

test_that("a study that sets its own seed draws a warning", {
  stuck <- define_study(function(n) withr::with_seed(1, stats::rnorm(n)), function(x) t.test(x))
  expect_warning(power_custom(stuck, n = 10, nsim = 100), "probably sets a seed")
})
