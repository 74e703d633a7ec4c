# The parameters, tests and limits of a xenograft experiment.

# Within these, one fit is short enough for Ctrl-C.
pdx_max_lines <- 5000
pdx_max_mice <- 1e6

# Two ways to state one thing.
pdx_pairs <- list(c("median_treatment", "hr"), c("tau2", "icc"))

pdx_tests <- c(
  anova = "t test of a mixed ANOVA of log time, with random lines",
  frailty = "Wald test of a Weibull model with a normal frailty for each line",
  anova_fixed = "t test of an ANOVA of log time, with lines as fixed effects",
  weibull_fixed = "Wald test of a Weibull model with lines as fixed effects"
)

pdx_test_names <- c(
  anova = "mixed ANOVA", frailty = "Weibull frailty model", anova_fixed = "ANOVA with fixed lines",
  weibull_fixed = "Weibull model with fixed lines"
)

pdx_is_anova <- function(test) {
  test %in% c("anova", "anova_fixed")
}

# The bounds keep every simulated time finite and above zero. A result has NA for the other
# outcome's `sigma2` or `shape`, and its rows can be `scenarios`.
pdx_parameters <- function() {
  list(
    lines = count_parameter("Tumour lines", "tumour lines"),
    animals = count_parameter("Mice per arm per line", "mice in each arm of each line"),
    median_control = positive_parameter(
      "Median on control", "median time on control, in a typical line"
    ),
    median_treatment = positive_parameter(
      "Median on treatment", "median time on treatment, in a typical line", main = TRUE,
      range = effect_range("median_control", log, exp)
    ),
    test = choice_parameter("Test", "test", pdx_test_names),
    outcome = choice_parameter(
      "Distribution", "distribution of the times",
      c(lognormal = "log-normal", weibull = "Weibull"), default = "lognormal"
    ),
    hr = hazard_ratio_parameter(
      "Hazard ratio", "hazard ratio within a line, treatment to control", 1e-6, 1e6, main = TRUE,
      replaces = "median_treatment"
    ),
    tau2 = positive_parameter(
      "Variance between lines", "variance between lines", 0, 100, main = TRUE, replaces = "icc"
    ),
    icc = probability_parameter(
      "Intraclass correlation", "share of the variance that is between lines", zero = TRUE,
      main = TRUE
    ),
    sigma2 = positive_parameter(
      "Variance within a line", "variance of log time within a line", 1e-6, 100, default = 1,
      may_be_na = TRUE, main = TRUE
    ),
    shape = positive_parameter(
      "Weibull shape", "Weibull shape", 0.2, 1000, default = 1, may_be_na = TRUE, main = TRUE
    ),
    follow_up = number_parameter(
      "Follow-up", "time at which mice are censored", 0, closed = c(FALSE, TRUE), default = Inf,
      main = TRUE
    ),
    time_unit = choice_parameter(
      "Unit of time", "unit of the medians and the follow-up",
      c(days = "days", weeks = "weeks", months = "months", years = "years"), is_new = TRUE
    )
  )
}

pdx_mice <- function(rows, animals = rows$animals) {
  2 * rows$lines * animals
}

# A result holds both forms of the effect and of the variance, but a call or a plot takes one of
# each. The form that was typed has fewer values, or fewer digits, and the other is implied.
pdx_implied <- function(columns) {
  length_typed <- function(name) {
    values <- unique(columns[[name]])
    tryCatch(
      sum(100 + nchar(spell_values(check_parameter(values, name, pdx_parameters()[[name]])))),
      trialpower_error = function(error) Inf
    )
  }
  other <- function(pair) pair[-which.min(vapply(pair, length_typed, 0))]
  lapply(stats::setNames(nm = vapply(pdx_pairs, other, "")), function(name) TRUE)
}
