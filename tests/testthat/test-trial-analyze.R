# The analysis of a trial with several hypotheses, against survival, rpact and published decisions.

test_that("the example of gMCPLite has its decisions, alphas and bounds", {
  tests <- data.frame(
    hypothesis = rep(names(six_hypotheses()$hypotheses), c(3, 3, 2, 2, 1, 1)),
    look = c(1:3, 1:3, 1:2, 1:2, 1, 1),
    events = c(185, 245, 295, 529, 700, 800, 265, 310, 675, 750, 378, 940),
    p_value = c(0.03, 1e-4, 1e-6, 0.2, 0.15, 0.1, 0.2, 0.001, 0.3, 0.2, 1e-5, 0.1),
    timing = c(rep(c(185, 245, 295) / 295, 2), rep(c(265, 310) / 310, 2), 1, 1)
  )
  found <- analyze_trial(tests[12:1, ], six_hypotheses())$tests
  expect_identical(found$look, c(2, NA, 2, NA, 1, NA))
  expect_identical(found$rejected, !is.na(found$look))
  expect_equal(found$p_value, c(1e-4, 0.1, 0.001, 0.2, 1e-5, 0.1))
  expect_equal(found$alpha, c(0.01, 0.02, 0.004, 0.004, 0.0005, 0.001))
  expect_within(found$p_nominal, c(0.004348, 0.017440, 0.003449, 0.003637, 0.0005, 0.001), 5.1e-7)
  expect_refusal(analyze_trial(tests[-5], six_hypotheses()), "`os_pos` has no planned count")
})

dual_tests <- function(p_value, events = c(120, 80, 140)) {
  data.frame(hypothesis = c("pfs", "os", "os"), look = c(1, 1, 2), events, p_value)
}

test_that("a bound is rpact's at the observed events, and at the alpha that was passed on", {
  skip_if_not_installed("rpact")
  found <- analyze_trial(dual_tests(c(0.001, 0.3, 0.3), c(120, 90, 150)), dual_design())$tests
  spent <- 2 * pnorm(qnorm(0.0125) / sqrt(90 / 140))
  peer <- rpact::getDesignGroupSequential(
    informationRates = c(0.6, 1), typeOfDesign = "asUser", userAlphaSpending = c(spent, 0.025)
  )
  expect_within(found$p_nominal[2], peer$stageLevels[2], 1e-7)
})

test_that("late alpha serves a hypothesis's latest test, and with `look_back` any earlier one", {
  late <- analyze_trial(dual_tests(c(0.02, 0.3, 0.001)), dual_design())$tests
  expect_identical(late$look, c(2, 2))
  expect_equal(late$alpha, c(0.025, 0.02))

  sequence <- function(look_back) {
    hypotheses <- list(
      pfs = trial_hypothesis("pfs", 0.025, tested_at = 2, pass_to = "os"),
      os = trial_hypothesis("os")
    )
    tests <- replace(dual_tests(c(0.01, 1e-4, 0.2)), "look", c(2, 1, 2))
    analyze_trial(tests, design_trial(hypotheses, dual_design()$looks, look_back = look_back))$tests
  }
  expect_identical(sequence(FALSE)$rejected, c(TRUE, FALSE))
  expect_equal(as.list(sequence(TRUE)[2, c("look", "p_value")]), list(look = 2, p_value = 1e-4))
})

test_that("a test with no new events replaces the one before, and an undefined one is skipped", {
  repeated <- analyze_trial(dual_tests(c(0.5, 0.3, 0.3), c(120, 80, 80)), dual_design())$tests
  skipped <- analyze_trial(dual_tests(c(0.5, NA, 0.3)), dual_design())$tests
  expect_equal(c(repeated$p_nominal[2], skipped$p_nominal[2]), c(0.02, 0.02))
  expect_match(skipped$note[2], "look 1 was skipped")
  early <- dual_tests(0.3, c(120, 145, 160))
  expect_warning(analyze_trial(early, dual_design()), "`os` has spent all.*`max_timing`")
  expect_gt(analyze_trial(early, dual_design(max_timing = 0.6))$tests$p_nominal[2], 0.019)
})

test_that("futility is noted, and not enforced", {
  looks <- list(trial_look("pfs", 120, z_futility = c(os = 0)), trial_look("os", 140))
  found <- analyze_trial(dual_tests(c(0.5, 0.7, 0.001)), dual_design(looks))$tests
  expect_match(found$note, "futility rule was met at look 1")
  expect_true(found$rejected[2])
  expect_true(all(is.na(analyze_trial(dual_tests(0.4), dual_design(looks))$tests$note)))
})

test_that("faulty data are refused by hypothesis or row", {
  analyse <- function(...) analyze_trial(replace(dual_tests(0.1), ...), dual_design())
  expect_refusal(analyse("look", c(2, 1, 2)), "`pfs` is not tested at look 2")
  expect_refusal(analyse("look", 1), "`os` has two rows for look 1")
  expect_refusal(analyse("events", c(9, 80, 70)), "`os` has a lower `events` at look 2")
  expect_refusal(analyse("p_value", c(0.1, 4, 0.1)), "`p_value` must be from 0 to 1, but row 2")
  expect_refusal(analyse("hypothesis", "dfs"), "row 1 has \"dfs\"")
  patients <- small_trial(verb = simulate_trial)
  expect_refusal(analyze_trial(patients[-7], dual_design()), "no column `os_event`")
  patients[c("a", "b")] <- list(patients$id <= 50, patients$id > 40)
  expect_refusal(analyze_trial(patients, dual_design()), "nested, but row 1 is in `a`")
})

# Two arms, two subgroups and all three endpoints.
rich_design <- design_trial(
  list(
    a = trial_hypothesis("os", 0.01, arm = "high", population = "mid", pass_to = c("b", "c")),
    b = trial_hypothesis("pfs", 0.01, arm = "low", planned = 110, pass_to = c(a = 0.7, c = 0.3)),
    c = trial_hypothesis("response", 0.005, arm = "high", planned = 200, pass_to = "a")
  ),
  list(trial_look("b", 60, z_futility = c(pfs = 1)), trial_look("a", 60, gap = 3)),
  ratio = c(low = 1, high = 2)
)
rich_trial <- function(verb, ...) {
  small_trial(
    verb = verb, n = 240, design = rich_design, prevalence = c(top = 0.2, mid = 0.6), kendall = 0.7,
    os = trial_endpoint(curve_control = survival_curve(14, cure = 0.1), hr = 0.6, attr_rate = 0.1),
    pfs = trial_endpoint(
      c(top = 4, mid = 5, all = 5.5), list(high = c(top = 0.6, mid = 0.65, rest = 0.8), low = 0.66),
      attr_rate = 0.2
    ),
    response = trial_endpoint(p_control = 0.2, p_treatment = 0.42, lag = 3), ...
  )
}

test_that("the tests and estimates of patients are those of survival, with ties or without", {
  skip_if_not_installed("survival")
  exact <- rich_trial(simulate_trial)
  tied <- replace(exact, c("os", "pfs"), ceiling(exact[c("os", "pfs")]))
  for (patients in list(exact, tied)) {
    analysis <- analyze_trial(patients, rich_design)
    patients$layer <- patients$top + patients$mid
    own <- list(
      a = patients[patients$arm != "low" & patients$mid, ], b = patients[patients$arm != "high", ],
      c = patients[patients$arm != "low", ]
    )
    z <- Map(function(own, endpoint) {
      vapply(split(own, own$look), reference_trial_z, 0, endpoint)
    }, own, c("os", "pfs", "response"))
    expect_within(analysis$looks$statistic, unlist(z), 1e-9)
    strata <- survival::strata
    last <- own$a[own$a$look == 2, ]
    fit <- survival::coxph(survival::Surv(os, os_event) ~ arm + strata(layer), last)
    expect_within(unlist(analysis$estimates[1, 2:3]), c(coef(fit), sqrt(fit$var)), 1e-6)
  }
  file <- withr::local_tempfile(fileext = ".csv")
  write.csv(exact, file, row.names = FALSE)
  expect_equal(analyze_trial(file, rich_design)$tests, analyze_trial(exact, rich_design)$tests)
  expect_drawable(exact)
  expect_drawable(analysis)
})

test_that("replayed trials have the very decisions of the simulation", {
  result <- rich_trial(power_trial, nsim = 25)
  rejected <- vapply(1:25, function(replicate) {
    patients <- rich_trial(simulate_trial, replicate = replicate)
    tests <- quietly(analyze_trial(patients, result$design))$tests
    is_futile <- any(grepl("futility", tests$note))
    look <- ifelse(is_futile & tests$look > 1, NA, tests$look)
    c(is_futile, t(outer(look, 1:2, `<=`)) %in% TRUE)
  }, logical(7))
  expect_equal(rowMeans(rejected), c(result$stop_futility, result$look_power[[1]]))
  expect_gt(length(unique(rowMeans(rejected))), 4)
})
