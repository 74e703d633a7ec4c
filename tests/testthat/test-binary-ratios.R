# Risk and odds ratios, against mantelhaen.test() and the values of ratesci and rmeta.

ratios <- function(x) as.vector(t(x$estimates[4:5, c("estimate", "conf_low", "conf_high")]))

trial <- function(responses, sizes) {
  cells <- expand.grid(site = seq_len(length(sizes) / 2), arm = 1:0, response = 1:0)
  cells[rep(seq_len(nrow(cells)), c(responses, sizes - responses)), ]
}

test_that("stratified ratios are Mantel and Haenszel's", {
  data <- trial(c(12, 9, 4, 5, 4, 0), c(30, 25, 12, 28, 26, 10))
  found <- analyze_binary(data, stratum = "site")
  expect_within(ratios(found), c(2.682987, 1.354563, 5.314200, 3.726594, 1.558723, 8.909535), 1e-6)
  peer <- mantelhaen.test(table(data[c("arm", "response", "site")]), correct = FALSE)
  expect_equal(ratios(found)[4:6], c(peer$estimate, peer$conf.int), ignore_attr = TRUE)
  expect_within(unlist(found$estimates[3, c(2, 4, 5)]), c(0.234148, 0.086410, 0.374940), 1e-6)
  with_margin <- analyze_binary(data, stratum = "site", margin = 0.1)
  expect_within(with_margin$tests$statistic[1], 4.237974, 1e-6)
  one_arm <- rbind(data, data.frame(site = 4, arm = 1, response = c(1, 1, 0)))
  expect_equal(ratios(quietly(analyze_binary(one_arm, stratum = "site"))), ratios(found))

  skip_if_not_installed("survival")
  colon <- transform(subset(survival::colon, etype == 1 & rx != "Lev"), free = 1 - status)
  found <- analyze_binary(
    colon, "free", "rx", treatment = "Lev+5FU", event_value = 1, stratum = "node4"
  )
  expect_within(ratios(found), c(1.377577, 1.185659, 1.600560, 2.040149, 1.466222, 2.838732), 1e-6)
  expect_within(found$tests$statistic[1], 4.251554, 1e-6)
})

test_that("one table has the usual intervals, and a ratio of 0 or infinity has none", {
  found <- ratios(analyze_binary(trial(c(12, 5), c(30, 28))))
  ends <- c(0, -1, 1) * qnorm(0.975)
  expect_equal(found[1:3], 0.4 / (5 / 28) * exp(ends * sqrt(1 / 12 - 1 / 30 + 1 / 5 - 1 / 28)))
  expect_equal(found[4:6], 12 * 23 / (18 * 5) * exp(ends * sqrt(sum(1 / c(12, 18, 5, 23)))))
  expect_identical(ratios(analyze_binary(trial(c(4, 0), c(12, 10)))), rep(c(Inf, NA, NA), 2))
  expect_identical(ratios(analyze_binary(trial(c(0, 4), c(12, 10)))), rep(c(0, NA, NA), 2))
})
