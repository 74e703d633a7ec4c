# The power at the chosen size as each assumption moves.

blocks_of <- function(x) {
  result <- open_result(x)
  sensitivity_blocks(result, split_scenarios(result))
}

kinds <- function(blocks) vapply(blocks, `[[`, "", "kind")

ends <- function(moves, name, columns = c("at_low", "at_high")) {
  unlist(moves[name, columns], use.names = FALSE)
}

test_that("the sensitivity is the power at the chosen size, over a reviewer's ranges", {
  size <- samplesize_survival(0.8, 12, 0.9, 24, 12, attr_rate = 0.1)
  moves <- sensitivity(open_result(size))
  power <- function(...) power_survival(..., scenarios = size)$power
  expect_identical(ends(moves, "hr", c("low", "high")), c("0.881", "0.919"))
  expect_equal(ends(moves, "hr"), power(hr = c(0.881, 0.919)))
  expect_equal(ends(moves, "attr_rate"), power(attr_rate = c(0, 0.2)))
  expect_no_match(names(blocks_of(size)[[1]]$columns), "month")
})

test_that("an analysis that waits for its events keeps its power, and its date moves", {
  size <- samplesize_survival(
    0.8, 12, 0.7, 24, 12, attr_rate = 0.05, sequential = design_sequential(c(0.5, 1))
  )
  moves <- sensitivity(open_result(size))
  expect_false("follow_up" %in% rownames(moves))
  expect_identical(ends(moves, "median_control"), rep(size$power, 2))
  # The events expected by a month, from uniform entry and competing exponential times.
  events_by <- function(month, median) {
    hazards <- log(2) / median * c(1, 0.7)
    leaving <- hazards - log(0.95) / 12
    staying <- (exp(-leaving * (month - 24)) - exp(-leaving * month)) / (24 * leaving)
    size$n * mean(hazards / leaving * (1 - staying))
  }
  months <- ends(moves, "median_control", c("month_low", "month_high"))
  expect_equal(mapply(events_by, months, c(9.6, 14.4)), rep(ceiling(size$events), 2))
  # Only the hazard ratio moves the power, so the bars are those of the date.
  expect_identical(levels(blocks_of(size)[[2]]$plot$data$panel), "Month of the final analysis")
})

test_that("a count of events that never comes has no power and no date", {
  counted <- power_survival(100, 12, 0.7, 24, events = 80, attr_rate = 0.1)
  columns <- blocks_of(counted)[[1]]$columns
  dropout <- vapply(columns, `[`, "", match("Dropout in 12 months", columns$Assumption))
  expect_identical(unname(dropout[6:8]), c("20%", no_value, "never"))
})

test_that("the values inside curves and steps move, and dropout with any enrolment", {
  power <- function(hr = 0.6, cure = 0.2) {
    power_survival(
      400, curve_control = survival_curve(12, cure = cure), hr = hr_steps(c(1, hr), c(0, 3)),
      enroll_rate = 15, follow_up = 12
    )
  }
  moves <- sensitivity(open_result(power()))
  expect_identical(ends(moves, "hr.hr", c("low", "high")), c("1, 0.542", "1, 0.665"))
  expect_equal(moves["hr.hr", "at_high"], power(hr = 0.665)$power)
  expect_equal(moves["curve_control.cure", "at_low"], power(cure = 0.163)$power)
  expect_identical(ends(moves, "attr_rate", c("low", "high")), c("0%", "5%"))
})

test_that("an assumption that hardly matters gets a note, and one bar gets no plot", {
  blocks <- blocks_of(power_survival(200, 2, 0.7, 24, 24))
  expect_identical(blocks[[1]]$columns$Assumption, c("Hazard ratio", "Dropout in 12 months"))
  expect_match(blocks[[2]]$text, "less than one percentage point with median on control")
  expect_identical(kinds(blocks), c("table", "note"))
  expect_identical(kinds(blocks_of(power_binary(200, 0.2, 0.4))), c("table", "figure"))
})

test_that("scenarios share the table, unless they are that analysis themselves", {
  table <- blocks_of(samplesize_rate(p0 = 0.2, p1 = c(0.4, 0.5)))[[1]]
  expect_match(table$groups, "^Scenario [12] [(]Response rate worth pursuing: [45]0%[)]$")
  expect_null(blocks_of(power_simon(r1 = 3, n1 = 13, r = 12, n = 43, p = c(0.2, 0.4))))
})

test_that("where the formula's power is too high, the table has that of the real test", {
  size <- quietly(verify_design(samplesize_survival(0.9, 116.6, 0.5, 0, 60, ratio = 0.25)))
  moves <- sensitivity(open_result(size))
  expect_share(moves$reached[1], 0.813, 1e4)
  real <- power_survival(
    size$n, 116.6, 0.574, 0, 60, ratio = 0.25, method = "simulation", nsim = 1e4, seed = 2
  )
  expect_share(moves["hr", "at_high"], real$power, 5e3)
  expect_match(blocks_of(size)[[1]]$text, "the actual power of the test")
})
