# A formula means what it means to coxph(), or is refused.

cohort <- withr::with_seed(1, {
  x <- stats::rnorm(200)
  data.frame(
    x, age = stats::rnorm(200, 60, 8), marker = x + stats::rnorm(200), site = 1:50,
    time = stats::rexp(200, 0.03 * exp(x)), event = c(1, 1, 1, 0), arm = rep(0:1, each = 100)
  )
})

log_hr <- function(...) analyze_marker(..., time_unit = "months")$estimates[1, 2:3]

cox <- function(formula, data) {
  environment(formula) <- asNamespace("survival")
  fit <- suppressWarnings(survival::coxph(formula, data))
  data.frame(estimate = stats::coef(fit)[[1]], std_error = sqrt(fit$var[1, 1]))
}

test_that("brackets group terms, and the formula may come first, second or third", {
  formula <- Surv(time, event) ~ marker + (age + x)
  right <- cox(formula, cohort)
  expect_equal(log_hr(cohort, Inf, formula), right, tolerance = 1e-6)
  expect_equal(log_hr(cohort, formula, Inf), right, tolerance = 1e-6)
  expect_equal(log_hr(cohort, formula, horizon = Inf), right, tolerance = 1e-6)
  expect_equal(log_hr(formula, cohort, Inf), right, tolerance = 1e-6)
  expect_equal(log_hr(formula, Inf, cohort), right, tolerance = 1e-6)
  expect_refusal(log_hr(cohort, formula), "`horizon` is missing")
})

test_that("a term with another meaning is refused", {
  terms <- c(
    "cluster(site)", "survival::frailty.gamma(site)", "offset(x)", "arm:x", "(arm * x)", "x / age",
    "x^2", "tt(x)", ".", "strata(site, na.group = TRUE)"
  )
  for (term in terms) {
    formula <- stats::as.formula(paste("Surv(time, event) ~ arm +", term))
    expect_refusal(analyze_survival(cohort, formula), "cannot take the term")
    expect_refusal(analyze_marker(cohort, formula, 24), "cannot take the term")
  }
  expect_refusal(
    analyze_survival(cohort, Surv(time, event) ~ arm + strata(site), stratum = "age"), "one place"
  )
})

test_that("a comparison knows value labels, and overlooks case", {
  cohort$status <- haven::labelled(cohort$event, c(Alive = 0, Dead = 1))
  cohort$text <- c("Dead", "dead ", "DEAD", "Alive")
  events <- function(code) {
    formula <- stats::as.formula(paste("Surv(time,", code, ") ~ arm"))
    analyze_survival(cohort, formula, time_unit = "months")$data$event
  }
  codes <- c(
    "status != 'Alive'", "'Dead' == status", "status %in% 'dead'", "status == 1", "text == 'dead'",
    "ifelse(status == 'Alive', 0, 1)"
  )
  for (code in codes) expect_equal(events(code), cohort$event)
  cohort$text[1] <- "N/A"
  expect_message(events("text %in% 'Dead'"), "missing in 1 row, where `%in%` gives FALSE")
  expect_warning(events("status != 'Living'"), "No row of `status` has \"Living\"")
})

test_that("a factor status is censoring, the event, and then competing deaths", {
  outcomes <- function(s, formula = Surv(time, s) ~ marker) {
    data <- data.frame(time = 1:12, s, marker = 0:1)
    data$both <- survival::Surv(data$time, data$s)
    data <- suppressMessages(analyze_marker(data, formula, Inf))$data
    c(sum(data$event), sum(data$death))
  }
  expect_equal(outcomes(factor(c(1, 1, 2), 0:2)), c(8, 4))
  expect_equal(outcomes(factor(c(1, 1, 2))), c(4, 0))
  expect_equal(outcomes(factor(c("b", "a", "b"))), c(8, 0))
  states <- factor(c(0, 1, 2, 2), 0:2, c("censor", "relapse", "death"))
  expect_equal(outcomes(states), c(3, 6))
  expect_equal(outcomes(states, both ~ marker), c(3, 6))
})

test_that("a category with no event leaves the marker's estimate defined", {
  few <- cohort[1:60, ]
  for (rare in c("A first level", "Last level")) {
    few$stage <- replace(rep(c("Early", "Later"), c(25, 35)), c(4, 8), rare)
    formula <- Surv(time, event) ~ marker + stage
    expect_equal(log_hr(few, formula, Inf), cox(formula, few), tolerance = 1e-5)
  }
  # This covariate puts every event in order, which leaves the marker nothing to explain.
  expect_true(is.na(log_hr(few, Surv(time, event) ~ marker + rank(time), Inf)$estimate))
})
