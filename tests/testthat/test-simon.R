# Simon's designs, against clinfun's values and a brute-force search.

rule <- function(designs) unname(as.matrix(designs[c("r1", "n1", "r", "n")]))

test_that("optimal and minimax designs match the reference, also past 100 patients", {
  reference <- read_reference("simon.csv")
  found <- samplesize_simon(scenarios = unique(reference[c("p0", "p1", "alpha", "power")]))
  found <- found[found$design %in% c("optimal", "minimax"), ]
  expect_identical(found$design, reference$design)
  expect_equal(rule(found), rule(reference))
  expect_within(found$expected_n, reference$expected_n, 5e-5)
  expect_within(found$early_stop, reference$early_stop, 5e-5)
})

test_that("all designs match a brute-force search", {
  withr::local_seed(1)
  # Each row has p0, p1, alpha and the power.
  p0 <- stats::runif(8, 0.02, 0.6)
  goals <- rbind(
    c(0.05, 0.25, 0.05, 0.9), c(0.1, 0.3, 0.05, 0.8), c(0.7, 0.95, 0.1, 0.8),
    c(0.1, 0.85, 0.2, 0.6),
    unname(cbind(p0, p0 + 0.32, stats::runif(8, 0.03, 0.2), stats::runif(8, 0.6, 0.9)))
  )
  for (i in seq_len(nrow(goals))) {
    goal <- goals[i, ]
    found <- samplesize_simon(goal[4], goal[1], goal[2], goal[3])
    two_stage <- found[found$design != "single_stage", ]
    best <- best_by_weight(brute_force_simon(goal[1], goal[2], goal[3], goal[4], max(found$n) + 10))
    expect_equal(unique(rule(two_stage)), rule(best))
    expect_identical(two_stage$design[c(1, nrow(two_stage))], c("optimal", "minimax"))
    for (rate in 1:2) {
      expect_equal(
        two_stage[[c("type1", "power")[rate]]],
        with(two_stage, mapply(reference_simon_power, r1, n1, r, n, goal[rate]))
      )
    }
  }
})

test_that("the single stage is the first exact test with the power, and stays so from n_stable", {
  found <- samplesize_simon(c(0.8, 0.9), c(0.05, 0.2), 0.4, alpha = c(0.025, 0.1))
  for (single in split(found[found$design == "single_stage", ], 1:8)) {
    critical <- stats::qbinom(1 - single$alpha, 1:300, single$p0)
    power <- stats::pbinom(critical, 1:300, 0.4, lower.tail = FALSE)
    meets <- power >= single$target_power
    expect_equal(c(single$n, single$n_stable), c(which(meets)[1], max(which(!meets)) + 1))
    expect_equal(c(single$r, single$power), c(critical[single$n], power[single$n]))
    expect_equal(single$type1, stats::pbinom(single$r, single$n, single$p0, lower.tail = FALSE))
  }
})

test_that("a search near the limit ends with designs that meet the goal", {
  found <- samplesize_simon(0.8, 0.48, 0.52)
  optimal <- found[1, ]
  expect_gt(optimal$n, 1000)
  expect_lte(with(optimal, reference_simon_power(r1, n1, r, n, 0.48)), 0.05)
  expect_gte(with(optimal, reference_simon_power(r1, n1, r, n, 0.52)), 0.8)
})

test_that("power_simon() is the binomial sum, at any rate", {
  p <- c(0, 0.001, 0.2, 0.4, 0.99, 1)
  result <- power_simon(3, 13, 12, 43, p)
  expect_equal(result$power, mapply(reference_simon_power, 3, 13, 12, 43, p))
  expect_equal(result$early_stop, stats::pbinom(3, 13, p))
  expect_equal(result$expected_n, 43 - 30 * stats::pbinom(3, 13, p))
})

test_that("impossible rates and rules are refused", {
  expect_refusal(samplesize_simon(0.8, 0.4, 0.4), "`p1` must be above `p0`")
  expect_refusal(samplesize_simon(0.8, 0.4, 0.2), "`p1` must be above `p0`")
  expect_refusal(samplesize_simon(0.8, 0.4, 0.400001), "too close.*1000 patients")
  expect_refusal(samplesize_simon(0.8, 20, 40), "write 0.2")
  expect_refusal(samplesize_simon(0.04, 0.2, 0.4), "above `alpha`")
  expect_refusal(samplesize_simon(0.3, 0.2, 0.4), "`power`.*at least 0.5")
  expect_refusal(samplesize_simon(0.8, 0.2, 0.4, 1e-12), "`alpha`")
  expect_refusal(power_simon(13, 13, 14, 43, 0.2), "`r1` must be below `n1`")
  expect_refusal(power_simon(3, 13, 12, 13, 0.2), "`n` must be above `n1`")
  expect_refusal(power_simon(3, 13, 43, 43, 0.2), "`r` must be below `n`")
  expect_refusal(power_simon(3, 13, 2, 43, 0.2), "`r` must be at least `r1`")
})

test_that("the rule is spelt out, in the print, the protocol and the report", {
  words <- "[Tt]reat 13 patients, and .*stop if 3 or fewer respond.*30 more.*13 or more of all 43"
  designs <- samplesize_simon(0.8, 0.2, 0.4)
  expect_presentable(designs, words, words)
  expect_no_match(protocol_text(designs[designs$design == "minimax", ]), "optimal")
  expect_match(report_text(designs), "Optimal 13 3 43 13 74.7% 21 4.96% 80.0%")
  expect_identical(type1_error(designs)$type1, designs$type1)

  several <- samplesize_simon(0.9, 0.05, c(0.25, 0.9))
  expect_presentable(several, "Designs: p1 = 0.25.*second cannot change", "none responds")
  expect_length(protocol_text(several), 2)

  power <- power_simon(3, 13, 12, 43, c(0.2, 0.4))
  expect_presentable(power, words, "active with a probability of 5.0%")
  expect_match(report_text(power), "Declared active 1 20% 13 3 43 13 74.7% 21 5.0%.*power_simon\\(")
  expect_drawable(power_simon(3, 13, 12, 40:50, 0.4))
})
