# The xenograft experiment, described for the shared layer.

# Within these, one fit is short enough for Ctrl-C.
pdx_max_lines <- 5000
pdx_max_mice <- 1e6
# Where the search for a size gives up.
pdx_max_animals <- 1000

study_pdx <- function() {
  new_study(
    name = "pdx",
    title = "a xenograft experiment",
    parameters = pdx_parameters(),
    wrong_way = pdx_wrong_way,
    job = rs_pdx_job,
    power = function(rows) cbind(n = pdx_mice(rows), simulate_power(study_pdx(), rows)),
    null = function(rows) replace(rows, "median_treatment", rows["median_control"]),
    size = "animals",
    size_dial = pdx_animals_dial,
    sketch_nsim = function(row) if (pdx_is_anova(row$test)) 10000 else 2000,
    outputs = c(n = "mice in all", mean_censored = "share of the mice censored"),
    main_assumptions = c("median_treatment", "hr", "tau2", "icc", "sigma2", "shape", "follow_up"),
    design_text = pdx_design_text,
    assumption_text = pdx_assumption_text,
    test_text = pdx_test_text,
    size_text = pdx_size_text,
    notes = pdx_notes,
    plot_data = pdx_plot_mice,
    needed = function(result) {
      c(default_needed(result), "n", if (result$verb == "samplesize") "minimal")
    },
    call_arguments = function(arguments) arguments[!names(arguments) %in% pdx_implied(arguments)],
    finding_text = pdx_finding_text,
    finding_columns = pdx_finding_columns,
    plot = pdx_plot_result
  )
}

pdx_tests <- c(
  anova = "t test of a mixed ANOVA of log time, with random lines",
  frailty = "Wald test of a Weibull model with a normal frailty for each line",
  anova_fixed = "t test of an ANOVA of log time, with lines as fixed effects",
  weibull_fixed = "Wald test of a Weibull model with lines as fixed effects"
)

pdx_is_anova <- function(test) {
  test %in% c("anova", "anova_fixed")
}

# The bounds keep every simulated time finite and above zero.
pdx_parameters <- function() {
  # A result has NA for the other outcome's parameter, and its rows can be `scenarios`.
  of_one_outcome <- function(parameter) {
    new_parameter(parameter$meaning, function(x, name) {
      if (is.atomic(x) && anyNA(x)) {
        check_column(x, name, parameter, optional = TRUE)
      } else {
        parameter$check(x, name)
      }
    })
  }
  list(
    lines = count_parameter("tumour lines"),
    animals = count_parameter("mice in each arm of each line"),
    median_control = positive_parameter("median time on control, in a typical line"),
    median_treatment = positive_parameter("median time on treatment, in a typical line"),
    test = choice_parameter("test", names(pdx_tests)),
    outcome = choice_parameter("distribution of the times", c("lognormal", "weibull")),
    hr = positive_parameter("hazard ratio within a line, treatment to control", 1e-6, 1e6),
    tau2 = positive_parameter("variance between lines", 0, 100),
    icc = probability_parameter("share of the variance that is between lines", zero = TRUE),
    sigma2 = of_one_outcome(positive_parameter("variance of log time within a line", 1e-6, 100)),
    shape = of_one_outcome(positive_parameter("Weibull shape", 0.2, 1000)),
    follow_up = number_parameter("time at which mice are censored", 0, Inf, closed = c(FALSE, TRUE))
  )
}

pdx_mice <- function(rows, animals = rows$animals) {
  2 * rows$lines * animals
}

pdx_wrong_way <- function(rows) {
  problem <- paste(
    "`median_treatment` is below `median_control`, so treated mice do worse,",
    "but a one-sided test looks for them to do better."
  )
  ifelse(rows$median_treatment < rows$median_control & rows$sides == 1, problem, NA)
}

pdx_animals_dial <- function(row) {
  new_size_dial(
    min = if (row$lines == 1) 2 else 1,
    # A plotted curve must reach the row's own size.
    max = min(max(pdx_max_animals, 2 * row[["animals"]]), pdx_max_mice / pdx_mice(row, 1)),
    start = 4,
    limit = paste0(
      "With ", format_count(row$lines, "line"), ", the effect is too small or too few mice have ",
      "an event. Check the assumptions, or use more `lines`."
    )
  )
}

# A result holds both forms of the effect and of the variance, but a call or a plot takes one of
# each. This names the others. The form that was typed has fewer values, or fewer digits.
pdx_implied <- function(columns) {
  length_typed <- function(name) {
    values <- unique(columns[[name]])
    tryCatch(
      sum(100 + nchar(sprintf("%.15g", pdx_parameters()[[name]]$check(values, name)))),
      trialpower_error = function(error) Inf
    )
  }
  vapply(pdx_pairs, function(pair) pair[-which.min(vapply(pair, length_typed, 0))], "")
}
