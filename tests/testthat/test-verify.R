# The true error rates of a design, its cautions and their remedies.

lopsided <- samplesize_survival(0.9, 116.6, 0.5, 0, 60, ratio = 0.25)

test_that("the known shortfalls are found, and a sound design draws no warning", {
  expect_warning(checked <- verify_design(lopsided), "power is 8[01].*method = \"simulation\"")
  expect_identical(checked$n, 503)
  expect_share(checked$power_actual, 0.813, 1e4, 1e4)
  liberal <- list(
    power_gep(238, specificity = 0.95, sides = 2, seed = 1),
    power_gep(111, specificity = 0.95, test = "logrank", alpha = 0.01, seed = 1, nsim = 4000),
    power_pdx(3, 3, 24, 48, outcome = "weibull", seed = 1, nsim = 4000)
  ) |> quietly()
  for (i in 1:3) {
    checked <- verify_rows(open_result(liberal[[i]]))
    expect_warning(warn_of_problems(checked, budget = 0), "well above the intended.*Use `")
    expect_share(checked$rows$type1, c(0.596, 0.049, 0.08)[i], checked$rows$nsim, 1e4)
  }
  sound <- expect_silent(verify_design(power_gep(seed = 1)))
  expect_share(sound$type1, 0.028, 1e4, 1e4)
  expect_match(printed_text(power_gep(seed = 1)), sprintf("type1 %.3f true type I", sound$type1))
})

test_that("a formula's true rates are those of survdiff() and prop.test()", {
  withr::local_seed(1)
  rejects <- function(hr) {
    arm <- rep(0:1, c(10, 40))
    time <- rexp(50, log(2) / 12 * hr^arm)
    survival::survdiff(survival::Surv(pmin(time, 6), time < 6) ~ arm)$chisq > qchisq(0.95, 1)
  }
  checked <- quietly(verify_design(power_survival(50, 12, 0.3, 0, 6, ratio = 4)))
  expect_share(mean(replicate(400, suppressWarnings(rejects(0.3)))), checked$power_actual, 400, 1e4)

  checked <- verify_design(power_binary(24, 0.2, 0.7))
  rejected <- outer(0:12, 0:12, Vectorize(function(a, b) {
    isTRUE(suppressWarnings(prop.test(c(a, b), c(12, 12), correct = FALSE))$p.value < 0.05)
  }))
  chance <- function(rate) sum(outer(dbinom(0:12, 12, 0.2), dbinom(0:12, 12, rate)) * rejected)
  expect_equal(c(checked$type1, checked$power_actual), c(chance(0.2), chance(0.7)))
})

test_that("a shortfall reaches the print, the paragraph and the report, with a remedy that works", {
  expect_warning(
    size <- samplesize_gep(specificity = 0.95, sides = 2, nsim = 2000, seed = 1), "Use `test"
  )
  for (result in list(size, lopsided)) {
    checked <- quietly(verify_design(result))
    figure <- format_chance(if (result$study == "gep") checked$type1 else checked$power_actual)
    shown <- quietly(printed_text(result))
    expect_match(shown, paste0("Caution.* is ", figure, ",.* Use `"))
    report <- if (result$study == "gep") quietly(report_text(result))
    expect_match(c(quietly(protocol_text(result)), report), "(is|only) [0-9.]+%,.* would give")
    mended <- follow_remedy(result, if (result$study == "gep") "level" else "power", seed = 5)
    expect_silent(verify_design(mended))
  }
})

test_that("verification leaves R's generator alone, and only the calls that should do it", {
  withr::local_seed(1)
  before <- .Random.seed
  sound <- power_survival(200, 12, 0.7, 24, 12)
  actual <- verify_design(sound)$power_actual
  expect_identical(verify_design(through_csv(sound))$power_actual, actual)
  expect_identical(.Random.seed, before)
  expect_null(sound[["type1"]])
  expect_null(type1_error(sound)[["power_actual"]])
  expect_null(power_gep(nsim = 100)[["type1"]])
  expect_gte(detectable_gep(nsim = 100, seed = 1)$type1_nsim, 100)
  expect_match(printed_text(power_gep(1:11 * 100, nsim = 100) |> quietly()), "Not verified yet")
  expect_match(printed_text(power_survival(9e5, 12, 0.99, 24, 12)), "Not verified yet")
  expect_match(protocol_text(power_survival(2e6, 12, 0.99, 24, 12)), "too large to simulate")
})

test_that("a test that is exact by construction is not simulated, and says why", {
  exact <- power_wilcox(30, 0.4, 20, 6.4, nsim = 100, seed = 1)
  expect_null(verify_design(exact)[["type1"]])
  expect_match(c(printed_text(exact), protocol_text(exact)), "by construction")
  expect_identical(type1_error(exact)$type1_nsim, 100)
  expect_refusal(verify_design(design_sequential(c(0.5, 1))), "no test to verify")
})

test_that("a calibrated level holds in other replicates, from above and from below", {
  calibrated <- calibrate_alpha(power_gep(300, test = c("km", "logrank"), nsim = 5000, seed = 1))
  expect_identical(calibrated$target_alpha, c(0.05, 0.05))
  expect_identical(sign(calibrated$alpha - 0.05), c(1, -1))
  fresh <- quietly(type1_error(power_gep(seed = 77, scenarios = calibrated), nsim = 4e4))
  expect_share(fresh$type1, 0.05, 4e4, 2e4)
  expect_match(protocol_text(through_csv(calibrated)), "calibrated by simulation under the stated")
  expect_no_match(printed_text(calibrated), "Caution")

  size <- quietly(samplesize_gep(specificity = 0.9, test = "logrank", nsim = 4000, seed = 1))
  size <- calibrate_alpha(size)
  fresh <- quietly(type1_error(power_gep(seed = 77, nsim = 2e4, scenarios = size)))
  expect_share(fresh$type1, 0.05, 2e4, 16000)
  expect_share(fresh$power, 0.8, 2e4, 12000)
})

test_that("calibration goes through interim looks, and is exact where the test is enumerated", {
  looks <- design_sequential(c(0.5, 1), sides = 1)
  trial <- power_survival(40, 12, 0.4, 0, 24, ratio = 3, sequential = looks)
  calibrated <- quietly(calibrate_alpha(trial))
  expect_lt(calibrated$alpha, 0.045)
  expect_identical(structured_setting(calibrated$sequential, "alpha"), calibrated$alpha)
  expect_share(calibrated$type1, 0.05, 1e4, 4e4)

  fisher <- calibrate_alpha(power_binary(40, 0.3, 0.7, method = "fisher"))
  expect_lte(fisher$type1, 0.05)
  expect_gt(power_binary(40, 0.3, 0.7, 1.01 * fisher$alpha, method = "fisher")$type1, 0.05)
  never <- quietly(power_gep(10, recur_rate = 0.01, test = "cox", nsim = 500, seed = 1))
  expect_refusal(calibrate_alpha(never), "No nominal level")
})

test_that("a calibrated size keeps its level where the level is saw-toothed in the size", {
  size <- samplesize_rate(0.8, 0.12, 0.37, futility = futility_rule(10))
  expect_lte(expect_silent(calibrate_alpha(size))$type1, 0.05)
})

test_that("few replicates or a low level neither hide a shortfall nor invent one", {
  few <- power_pdx(3, 3, 24, 48, outcome = "weibull", nsim = 50, seed = 1)
  for (hidden in list(few, type1_error(few))) {
    expect_match(quietly(c(printed_text(hidden), protocol_text(hidden))), "well above the intended")
  }
  low <- verify_rows(open_result(power_gep(test = "logrank", alpha = 0.001, nsim = 100, seed = 1)))
  expect_true(falls_short(low))
  expect_gte(false_rejections(low$rows), 50)

  # A sound test at 0.001 makes one false rejection in 100 about one time in ten.
  low$rows[c(paste0("type1", share_suffixes), "type1_nsim")] <-
    c(share_columns("type1", 0.01, 100), 100)
  expect_false(falls_short(low))
  expect_match(verification_sentences(low), "is inconclusive", all = FALSE)
  expect_match(verification_remarks(low), "inconclusive.*`nsim = 200000`")
})

test_that("a calibration rests on enough replicates, and is not advised where it must fail", {
  calibrated <- calibrate_alpha(power_gep(300, test = "logrank", alpha = 0.01, nsim = 50, seed = 1))
  fresh <- quietly(type1_error(power_gep(seed = 77, scenarios = calibrated), nsim = 1e5))
  expect_share(fresh$type1, 0.01, 1e5, 4e4)
  expect_refusal(calibrate_alpha(power_gep(alpha = 1e-7, nsim = 50)), "cannot be calibrated")

  sparse <- quietly(power_marker(
    90, 0.28, 4, 0.05, 48, 0.001, death_rate = 0.2, test = "fine_gray", nsim = 50, seed = 1
  ))
  calibration <- new_change(list(), calibrated = TRUE)
  expect_true(remedy_cannot_work(open_result(sparse), calibration, 1e5))
  expect_false(remedy_cannot_work(open_result(calibrated), calibration, 1e5))
})

test_that("a row that was edited reaches no document", {
  simulated <- verify_design(power_gep(nsim = 2000, seed = 1))
  size <- samplesize_gep(nsim = 1000, seed = 1)
  formula <- verify_design(samplesize_binary(0.9, 0.2, 0.4))
  edited <- list(
    replace(simulated, "n", 600), replace(simulated, "test", "logrank"),
    replace(simulated, "type1", 0.01), replace(size, "target_power", 0.9),
    replace(size, "sensitivity", 0.6), replace(formula, "p_treatment", 0.35),
    replace(formula, "target_power", 0.8), replace(samplesize_simon(0.8, 0.1, 0.3), "p0", 0.15),
    rbind(simulated, replace(simulated, "alpha", 0.025))
  )
  for (x in edited) {
    expect_refusal(protocol_text(x), "do not follow from its inputs")
  }
  expect_refusal(report_text(edited[[1]]), "do not follow from its inputs")
  expect_match(protocol_text(quietly(power_gep(scenarios = edited[[1]]))), "600 patients")
})

test_that("an assumption that was probably not meant runs, with one warning", {
  doubts <- list(
    "survival rate" = quote(power_survival(300, 0.54, 0.7, 24, 12)),
    "in days" = quote(power_survival(300, 12, 0.7, 720, 12, attr_rate = 0.1)),
    "write 0.7" = quote(power_survival(300, 12, 70, 24, 12)),
    "write `ratio = 2`" = quote(power_binary(300, 0.2, 0.4, ratio = 2:1)),
    "in years.*percentage" = quote(power_survival(300, 0.54, 70, 24, 12))
  )
  for (pattern in names(doubts)) {
    expect_match(gsub("\n", " ", capture_warnings(eval(doubts[[pattern]]))), pattern)
    expect_length(capture_warnings(eval(doubts[[pattern]])), 1)
  }
  expect_silent(power_survival(300, 365, 0.7, 720, 365, ratio = c(2, 1)))
})

test_that("a calibration that was not tried says what to do if it fails", {
  liberal <- verify_rows(open_result(power_gep(238, specificity = 0.95, sides = 2, seed = 1)))
  expect_match(
    find_remedy(liberal, "level", budget = 0)$code,
    "^Use `calibrate_alpha\\(\\)`, and verify the result. If no level will do, plan for more"
  )
})

test_that("a calibration that narrowly misses its proof is not called a failure", {
  result <- open_result(power_survival(42, 13, 0.34, 0, 24, ratio = 5, alpha = 0.01))
  verdict <- function(count, calibrated) {
    interval <- binom.test(count, 2e4)$conf.int
    result$rows[c("type1", "type1_low", "type1_high", "type1_nsim")] <-
      list(count / 2e4, interval[1], interval[2], 2e4)
    remedy_outcome(result, "level", calibrated)
  }
  expect_identical(vapply(c(200, 240, 320), verdict, "", TRUE), c("mended", "unclear", "failed"))
  expect_identical(verdict(240, FALSE), "failed")
})
