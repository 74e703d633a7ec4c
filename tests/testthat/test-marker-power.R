# The simulation against a separate one, against its own replay, and against its model.

test_that("the baseline hazards are the stored ones", {
  reference <- read_reference("marker-power.csv")
  solved <- from_rust(rs_marker_true_values(as.list(reference[2:19]), list()))
  expect_within(solved$lambda, reference$lambda, 2e-5 * reference$lambda)
  expect_within(solved$mu, reference$mu, 2e-5 * reference$mu)
})

test_that("powers and type I errors agree with a separate simulation", {
  reference <- read_reference("marker-power.csv")
  nsim <- 1000
  result <- quietly(type1_error(power_marker(scenarios = reference[2:19], nsim = nsim, seed = 1)))
  expect_share(result$power, reference$power, nsim, 4000)
  # A count has at most a Poisson variance.
  error <- 4 * sqrt(reference$mean_events * (1 / nsim + 1 / 4000))
  expect_within(result$mean_events, reference$mean_events, error)
  expect_within(result$mean_assays, reference$mean_assays, error)

  confounded <- reference$design == "adjusted" & reference$test == "logrank"
  known <- !is.na(reference$type1) & !confounded
  expect_share(result$type1[known], reference$type1[known], nsim, 4000)
  # The stored figure keeps the correlation, which the null hypothesis of this test removes.
  idle <- replace(reference[confounded, 2:19], "hr", 1)
  expect_warning(kept <- power_marker(scenarios = idle, nsim = nsim, seed = 1), "credits")
  expect_share(kept$power, reference$type1[confounded], nsim, 4000)
  expect_share(result$type1[confounded], 0.05, nsim)

  failing <- reference$design %in% c("rare_low", "thin_subcohort") & reference$test == "cox"
  expect_share(result$failed[failing] / nsim, 0.13, nsim, 4000)
})

test_that("the precision of each measure agrees with a separate simulation", {
  reference <- read_reference("marker-precision.csv")
  result <- power_marker(scenarios = reference[2:20], nsim = 1000, seed = 1)
  expect_within(result$true_value, reference$true_value, 1e-5)
  expect_share(result$coverage, reference$coverage, 1000, 4000)
  expect_share(result$power, pmin(pmax(reference$power, 0.001), 0.999), 1000, 4000)
  # No width varies by more than a fifth of its mean.
  expect_within(result$mean_width / reference$mean_width, 1, 4 * 0.2 * sqrt(1 / 1000 + 1 / 4000))
})

test_that("a large study has the assumed risks, shares and ratios", {
  skip_if_not_installed("survival")
  n <- 20000
  study <- simulate_marker(
    n, 0.3, 2, 0.25, 36, hr_covariate = 1.5, correlation = -0.4, death_rate = 0.2, hr_death = 3,
    hr_treatment = 0.7, hr_interaction = 0.5, ratio = 2, seed = 1
  )
  expect_named(study, c("time", "event", "marker", "death", "covariate", "arm", "risk"))
  expect_share(colMeans(study[c("event", "death", "marker", "arm")]), c(0.3, 0.2, 0.25, 2 / 3), n)
  expect_within(stats::cor(study$marker, study$covariate), -0.4, 4 / sqrt(n))
  expect_ratios <- function(formula, ratios) {
    fit <- survival::coxph(formula, study)
    expect_within(fit$coefficients, log(ratios), 4 * sqrt(diag(fit$var)))
  }
  expect_ratios(survival::Surv(time, event) ~ covariate + marker * arm, c(1.5, 2, 0.7, 0.5))
  expect_ratios(survival::Surv(time, death) ~ marker + covariate + arm, c(3, 1, 1))
})

test_that("the subcohort is rounded half up, and it and the cases alone are assayed", {
  study <- simulate_marker(50, 0.3, 2, 0.4, 48, subcohort = 0.25, seed = 1)
  expect_equal(sum(study$subcohort), 13)
  expect_equal(!is.na(study$marker), study$subcohort == 1 | study$event == 1)
})

test_that("survival and cmprsk make each replicate's decision on its replay", {
  skip_if_not_installed("survival")
  skip_if_not_installed("cmprsk")
  plain <- list(n = 120, recur_rate = 0.4, hr = 1.6, prevalence = 0.4, horizon = 48, seed = 3)
  full <- c(plain, hr_covariate = 1.5, death_rate = 0.2, hr_treatment = 1, hr_interaction = 0.6)
  designs <- list(
    list(c(plain, attr_rate = 0.1), c("cox", "lrt", "logrank")),
    list(c(plain, death_rate = 0.2), c("fine_gray", "gray", "cif")),
    list(full, c("cox", "lrt", "interaction", "interaction_lrt", "fine_gray")),
    list(c(plain, subcohort = 0.5), c("cox", "cif")),
    list(c(full, continuous = TRUE, subcohort = 0.5), c("cox", "interaction"))
  )
  for (design in designs) {
    tests <- design[[2]]
    # At this level, about half of the replicates reject.
    asked <- c(design[[1]], list(test = tests, alpha = 0.2, nsim = 1:6))
    result <- do.call(power_marker, asked)
    studies <- lapply(1:6, function(i) do.call(simulate_marker, c(design[[1]], replicate = i)))
    for (test in tests) {
      z <- vapply(studies, reference_marker_z, 0, test = test, horizon = 48)
      own <- result[result$test == test, ]
      expect_equal(own$power * own$nsim, cumsum(abs(z) > stats::qnorm(0.9))[own$nsim])
    }
  }
})

test_that("the replays of a measure give its mean width, coverage and power", {
  design <- list(
    n = 200, recur_rate = 0.3, hr = 2, prevalence = 0.3, horizon = 48, continuous = TRUE,
    attr_rate = 0.1, death_rate = 0.1, subcohort = 0.5, seed = 1
  )
  measures <- c("sensitivity", "specificity", "ppv", "npv", "auc")
  result <- do.call(power_marker, c(design, list(test = measures, width = 0.2, nsim = 8)))
  ends <- vapply(1:8, function(i) {
    study <- do.call(simulate_marker, c(design, replicate = i))
    found <- analyze_marker(study, 48, cutoff = stats::qnorm(0.7))$estimates
    as.matrix(found[match(measures, found$term), c("conf_low", "conf_high")])
  }, matrix(0, 5, 2))
  low <- unname(ends[, 1, ])
  high <- unname(ends[, 2, ])
  expect_equal(result$mean_width, rowMeans(high - low))
  expect_equal(result$power, rowMeans(high - low <= 0.2))
  expect_equal(result$coverage, rowMeans(low <= result$true_value & result$true_value <= high))
})

test_that("a row does not depend on the threads or on its neighbours", {
  ask <- function(n) ask_marker(power_marker, n = n, hr_covariate = 2, subcohort = 0.5, nsim = 600)
  alone <- withr::with_options(list(trialpower.threads = 1), ask(200))
  shared <- withr::with_options(list(trialpower.threads = 2), ask(c(150, 200)))
  expect_identical(shared$power[2], alone$power)
  expect_identical(shared$mean_assays[2], alone$mean_assays)
})

test_that("the null hypothesis removes what each test looks for, and no more", {
  full <- list(
    n = 200, hr_covariate = 2, correlation = 0.4, death_rate = 0.2, hr_death = 2,
    hr_treatment = 0.7, hr_interaction = 0.5, nsim = 400
  )
  ask <- function(...) {
    quietly(do.call(ask_marker, c(power_marker, utils::modifyList(full, list(...)))))
  }
  idle <- function(...) ask(hr_interaction = 1, ...)$power
  size <- function(test) quietly(type1_error(ask(test = test)))$type1
  expect_equal(size("cox"), idle(hr = 1, hr_death = 1))
  expect_equal(size("gray"), idle(test = "gray", hr = 1, hr_death = 1, correlation = 0))
  expect_equal(size("interaction_lrt"), idle(test = "interaction_lrt"))
})

test_that("every test holds its level in a balanced study", {
  tests <- names(marker_test_names)
  result <- power_marker(
    200, 0.5, 1, 0.5, 48, test = tests, death_rate = 0.2, hr_treatment = 0.8, nsim = 2000, seed = 1
  )
  expect_share(result$power, 0.05, 2000)
})

test_that("a level that is too high is flagged, and the remedy mends it", {
  rare <- function(test) {
    ask_marker(
      power_marker, n = 400, recur_rate = 0.15, hr = 4, prevalence = 0.9, test = test, nsim = 4000
    )
  }
  expect_warning(verify_design(rare("cif")), "well above the intended 5%.*`test = \"logrank\"`")
  expect_lt(verify_design(rare("logrank"))$type1_low, 1.25 * 0.05)

  thin <- ask_marker(
    power_marker, n = 150, hr = 2, continuous = TRUE, subcohort = 0.06, nsim = 2000
  )
  expect_warning(verify_design(thin), "well above the intended 5%.*calibrate_alpha")
  fresh <- ask_marker(
    power_marker, n = 150, hr = 1, continuous = TRUE, subcohort = 0.06, nsim = 4000, seed = 2,
    alpha = calibrate_alpha(thin)$alpha
  )
  expect_share(fresh$power, 0.05, 4000, 2000)
})
