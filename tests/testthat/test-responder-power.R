# Simulated trials, their power and their size.

test_that("a drawn trial follows the model", {
  n <- 40000
  trial <- responder_trial(
    n = n, responders = c(0.2, 0.5), hr = c(0.1, 0.6), median_control = 6, delay = 2,
    enroll_rate = n / 20, duration = 40, ratio = 2, attr_rate = 0.2
  )
  expect_named(trial, c("arm", "entry", "time", "event", "response"))
  expect_gt(stats::ks.test(diff(trial$entry), "pexp", n / 20)$p.value, 0.001)
  # The arms are mixed from the first patients on.
  expect_share(c(mean(trial$arm[1:2000]), mean(trial$arm)), 2 / 3, c(2000, n))
  treated <- trial[trial$arm == 1, ]
  expect_share(tabulate(treated$response + 1) / nrow(treated), c(0.3, 0.2, 0.5), nrow(treated))
  expect_true(all(trial$response[trial$arm == 0] == 0))
  expect_within(max(trial$entry + trial$time), 40, 1e-12)

  expect_hazard <- function(happened, months, hazard) {
    expect_within(sum(happened) / sum(months) / hazard, 1, 4 / sqrt(sum(happened)))
  }
  for (response in 0:2) {
    class <- trial[trial$response == response, ]
    late <- class$time > 2
    expect_hazard(class$event[!late], pmin(class$time, 2), log(2) / 6)
    hr <- c(1, 0.1, 0.6)[response + 1]
    expect_hazard(class$event[late], class$time[late] - 2, hr * log(2) / 6)
  }
  dropped <- trial$event == 0 & trial$entry + trial$time < 40 - 1e-9
  expect_hazard(dropped, trial$time, -log(0.8) / 12)
})

test_that("the power is that of PRIMEplus's tests", {
  # Their standard errors, 0.008 and 0.013, are those of 3,000 and 1,200 trials.
  expect_share(responder_power(test = "lrt")$power, 0.746, 10000, 3000)
  expect_share(responder_power(rerandomizations = 99, nsim = 2000)$power, 0.72, 2000, 1200)
})

test_that("a replay gets its replicate's decision, although that stopped permuting early", {
  tests <- c("lrt", "rerand", "logrank")
  for (effect in list(list(0.6, 0.4), list(c(0.3, 0.4), c(0.2, 0.6)))) {
    scenario <- function(fun, ...) fun(n = 70, responders = effect[[1]], hr = effect[[2]], ...)
    replayed <- vapply(1:20, function(replicate) {
      trial <- scenario(responder_trial, replicate = replicate)
      analysis <- analyze_responder(trial, effect[[1]], 1, rerandomizations = 39, seed = 1)
      analysis$tests$p_value <= 0.05
    }, logical(3))
    result <- scenario(responder_power, test = tests, rerandomizations = 39, nsim = 1:20)
    expect_equal(matrix(result$power * result$nsim, 3), t(apply(replayed, 1, cumsum)))
    expect_true(all(rowSums(replayed) %in% 3:17))
  }
})

test_that("a row does not depend on the threads, or on the rest of its grid", {
  scenarios <- data.frame(responders = I(list(0.6, c(0.4, 0.6))), hr = I(list(0.4, c(0.3, 0.7))))
  run <- function(threads, rows) {
    withr::local_options(trialpower.threads = threads)
    responder_power(
      n = 50, responders = NULL, hr = NULL, scenarios = scenarios[rows, ], rerandomizations = 19,
      nsim = 100
    )
  }
  expect_identical(run(2, 1:2), run(1, 1:2))
  expect_identical(run(1, 1:2)$power, c(run(1, 1)$power, run(1, 2)$power))
})

test_that("enrolment that falls short is reported, with a warning", {
  expect_warning(
    result <- responder_power(enroll_rate = 1.5, test = "logrank", nsim = 4000),
    "only 89 of 100 patients", class = "trialpower_warning"
  )
  expected <- sum(stats::ppois(0:99, 90, lower.tail = FALSE))
  expect_within(result$mean_enrolled, expected, 4 * sqrt(90 / 4000))
  expect_match(printed_text(result), "On average only")
  expect_match(protocol_text(result), "power\\. On average only")
  expect_warning(trial <- responder_trial(enroll_rate = 1e-9), "Only 0 of 100")
  expect_identical(nrow(trial), 0L)
})

test_that("trials without a test are counted in `failed`", {
  expect_warning(
    result <- responder_power(delay = 70, test = c("lrt", "rerand"), nsim = 50),
    "no treated patient is followed beyond the delay", class = "trialpower_warning"
  )
  expect_identical(c(result$failed, result$power), c(50, 50, 0, 0))
  tiny <- quietly(responder_power(n = 2, delay = 0, duration = 1000, test = "lrt", nsim = 2000))
  expect_share(tiny$failed / 2000, 0.5, 2000)
  expect_identical(tiny$failed_because, "a group is empty")
  eventless <- quietly(responder_power(median_control = 1e6, n = 20, test = "lrt", nsim = 20))
  expect_identical(eventless$failed_because, "there are no events")
})

test_that("cured groups and shares that sum to exactly 1 leave no fit unconverged", {
  result <- responder_power(
    responders = c(0.1, 0.2, 0.7), hr = list(c(0, 0.5, 0.8), c(1, 1, 1)), test = "lrt", nsim = 300
  )
  expect_identical(result$failed, c(0, 0))
  expect_gt(result$power[1], result$power[2] + 0.2)
})

test_that("the size reaches its target in a run of other replicates", {
  for (test in c("lrt", "rerand")) {
    settings <- list(hr = 0.25, test = test, rerandomizations = 19)
    size <- do.call(responder_size, c(settings, nsim = 1000))
    check <- do.call(responder_power, c(settings, n = size$n, nsim = 3000, seed = 2))
    expect_share(check$power, 0.8, 3000, 3000)
  }
})

test_that("the search for a size ends where enrolment does", {
  expect_refusal(
    responder_size(enroll_rate = 1, test = "lrt", nsim = 500),
    paste0("At the limit, ", stats::qpois(0.999, 60), ",.*Raise `enroll_rate`")
  )
})

test_that("impossible designs are refused", {
  expect_refusal(responder_power(responders = c(0.5, 0.6), hr = c(1, 1)), "sum to at most 1")
  expect_refusal(responder_power(responders = c(0.2, 0.3)), "same length.*not 2 and 1")
  expect_refusal(responder_trial(hr = c(0.2, 0.3)), "same length")
  expect_refusal(responder_power(n = 200001), "limit is 200,000 patients")
  expect_refusal(responder_power(rerandomizations = 18), "Use at least 19")
  expect_refusal(responder_power(delay = -1), "`delay`")
  expect_refusal(responder_size(hr = 1), "Every `hr` is 1")
  expect_refusal(responder_size(delay = 60), "ends before the `delay`")
})

test_that("results print, plot and report, also after a trip through a CSV file", {
  groups <- list(responders = c(0.3, 0.4), hr = c(0.1, 0.4), nsim = 100)
  results <- list(
    do.call(responder_power, c(groups, n = 30, rerandomizations = 19)),
    do.call(responder_size, c(groups, test = "logrank"))
  )
  for (result in results) {
    file <- withr::local_tempfile(fileext = ".csv")
    utils::write.csv(result, file, row.names = FALSE)
    restored <- utils::read.csv(file)
    expect_identical(protocol_text(restored), protocol_text(result))
    expect_match(protocol_text(result), "0.10 in 30% and 0.40 in 40% .* effect in the other 30%")
    expect_identical(type1_error(restored)$type1, type1_error(result)$type1)
    expect_lte(max(nchar(printed(result))), 80)
    expect_match(printed_text(result), "responders 0.3 0.4 .* two-sided at alpha 0.05")
    expect_identical(tidy(result)$power, result$power)
    expect_true(result$n %in% ggplot2::layer_data(plot(result), 4)$x)

    expect_match(report_text(restored), "Hazard ratio of responders 0.1, 0.4 0.0631.*ders = c\\(0.")
  }
})

test_that("a trial and its analysis plot the Kaplan-Meier curves of the arms", {
  trial <- responder_trial()
  curves <- ggplot2::layer_data(plot(analyze_responder(trial, 0.6, 1)))
  expect_identical(ggplot2::layer_data(plot(trial)), curves)
  treated <- survival::survfit(survival::Surv(time, event) ~ 1, trial[trial$arm == 1, ])
  expect_equal(curves$y[curves$group == 2], c(1, treated$surv))
})
