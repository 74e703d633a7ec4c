# Grids, seeds and the checks of arguments.

quick_power <- function(...) power_gep(..., nsim = 100, seed = 1)

test_that("vectors are crossed with each other and with the rows of `scenarios`", {
  assays <- data.frame(label = c("a", "b"), sensitivity = c(0.5, 0.6), specificity = c(0.7, 0.8))
  result <- quick_power(n = c(500, 600), scenarios = assays)
  expect_identical(result$n, c(500, 600, 500, 600))
  expect_identical(result$specificity, c(0.7, 0.7, 0.8, 0.8))
  expect_identical(result$label, c("a", "a", "b", "b"))
  expect_identical(result$power[4], quick_power(600, sensitivity = 0.6, specificity = 0.8)$power)
  expect_identical(quick_power(scenarios = expand.grid(test = "cox"))$test, "cox")
})

test_that("set.seed() governs a drawn seed, and a given seed leaves R's generator alone", {
  drawn <- function(seed) withr::with_seed(seed, power_gep(nsim = 100))
  expect_identical(drawn(1), drawn(1))
  expect_false(drawn(1)$seed == drawn(2)$seed)
  expect_identical(power_gep(nsim = 100, seed = drawn(1)$seed), drawn(1))

  withr::local_seed(3)
  before <- .Random.seed
  samplesize_gep(nsim = 100, seed = -5)
  simulate_gep(seed = 1e14)
  expect_identical(.Random.seed, before)
})

test_that("a value that a wrapper passes on is not taken for the default", {
  wrapper <- function(size = 600) power_gep(n = size, nsim = 10, seed = 1)
  expect_identical(wrapper()$n, 600)
  expect_false("n" %in% strsplit(wrapper()$defaults, " ")[[1]])
})

test_that("bad values name the argument, the value and what is allowed", {
  expect_refusal(power_gep(recur_rate = 5.7), "`recur_rate`.*below 1, not 5.7.*write 0.057")
  expect_refusal(power_gep(n = NA), "`n`.*not NA")
  expect_refusal(power_gep(n = c(650, 10.5)), "`n` must be a whole number.*not 10.5")
  expect_refusal(power_gep(n = 1e7 + 1), "to 10,000,000")
  expect_refusal(power_gep(nsim = 2e9), "to 1,000,000,000")
  expect_refusal(power_gep(n = factor(650)), "class factor")
  expect_refusal(power_gep(test = "100%s"), "\"logrank\" or \"cox\", not \"100%s\"")
  expect_refusal(simulate_gep(n = c(10, 20)), "`n` must be a single value")
  expect_refusal(power_gep(n = 2:1001, alpha = 1:101 / 1000), "101,000 rows")
  expect_identical(quick_power(n = 500 * 1.1)$n, 550)

  error <- tryCatch(protocol_text(power_gep(alpha = 2)), error = identity)
  expect_identical(error$argument, "alpha")
  expect_identical(error$call, quote(power_gep()))
})

test_that("a misspelt, surplus, missing or repeated argument is an error", {
  expect_refusal(power_gep(sensitivty = 0.5), "Did you mean `sensitivity`")
  expect_refusal(samplesize_gep(n = 100), "`n` is not an argument")
  expect_refusal(power_gep(650, 0.057, 0.5, 0.8, 0.1, 0.05, "km"), "unnamed")
  expect_refusal(assurance_gep(650, 10, 10, 10), "`false_pos` is missing")
  expect_refusal(analyze_gep(), "`data` is missing")
  expect_refusal(power_gep(n = 100, scenarios = data.frame(n = 200)), "given twice")
  expect_refusal(power_gep(scenarios = data.frame(alpah = 0.1)), "`alpah` of `scenarios`")
  expect_refusal(power_gep(scenarios = list(n = 100)), "a data frame")
  expect_refusal(power_gep(scenarios = data.frame(n = c(100, NA))), "`n`.*NA")
})

test_that("an error or a panic in Rust becomes an R error, with its text untouched", {
  expect_refusal(from_rust(list(error = "100%s%n")), "100%s%n")
  expect_refusal(
    from_rust(rs_gep_draw(list(n = "text"), list())), "`n` is missing or has the wrong type"
  )
  expect_refusal(from_rust(rs_job_tallies(1)), "not a running job")
  # A block of a row that does not exist makes a worker thread panic.
  panic <- callr::r(function() {
    package <- asNamespace("trialpower")
    rows <- trialpower::power_gep(nsim = 1, seed = 1)
    blocks <- data.frame(row = c(2, 2), seed = 1, first = 0, count = 1)
    tryCatch(package$run_blocks(package$start_gep, rows, blocks, 2), error = identity)
  })
  expect_s3_class(panic, "trialpower_error")
  expect_match(conditionMessage(panic), "internal error")
})

test_that("days inside a curve or steps draw the doubt that plain months do", {
  trial <- function(...) power_survival(300, accrual = 24, follow_up = 12, ...)
  days <- survival_curve(365)
  expect_warning(
    trial(curve_control = days, hr = 0.7, attr_rate = 0.1), "`median` of `curve_control` is 365"
  )
  expect_warning(
    trial(median_control = 12, hr = list(0.7, hr_steps(c(0.6, 1), c(0, 360))), attr_rate = 0.1),
    "`from` of `hr` is 360 months.*11.8 months"
  )
  expect_silent(trial(curve_control = days, hr = 0.7))
})

test_that("an answer for a treatment that is assumed to be worse says so", {
  answers <- function(hr) {
    list(
      samplesize_survival(0.8, 12, hr, 24, 12), samplesize_binary(0.8, 0.2, 0.2 / hr),
      samplesize_pdx(0.8, 4.8, 4.8 / hr, lines = 5, nsim = 200, seed = 1),
      samplesize_responder(0.8, 0.6, hr, 6, 1, 16, 40, test = "logrank", nsim = 200, seed = 1)
    )
  }
  says_so <- function(x) grepl("assumed to be worse", quietly(printed_text(x)))
  expect_identical(vapply(quietly(answers(3)), says_so, NA), rep(TRUE, 4))
  expect_identical(vapply(quietly(answers(1 / 3)), says_so, NA), rep(FALSE, 4))
})
