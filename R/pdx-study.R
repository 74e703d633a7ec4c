# The xenograft experiment, described for the shared layer.

# Where the search for a size gives up.
pdx_max_animals <- 1000

study_pdx <- function() {
  new_study(
    "pdx", "a xenograft experiment", pdx_parameters(),
    verbs = list(
      power = power_verb(
        pdx_animals_variable, wrong_way = pdx_wrong_way, also_needed = "n",
        view = power_view(pdx_lines)
      ),
      samplesize = size_verb(
        pdx_animals_variable, "animals", check = pdx_check_effect, wrong_way = pdx_wrong_way,
        compute = pdx_sizes, also_needed = c("n", "minimal"),
        parameters = list(lines = replace(pdx_parameters()$lines, "default", list(3:10))),
        view = power_view(pdx_lines, plot = pdx_plot_sizes)
      )
    ),
    form = pdx_form,
    words = pdx_words(),
    report = pdx_report(),
    complete = pdx_complete,
    implied = pdx_implied,
    job = pdx_job(),
    power = function(rows) cbind(n = pdx_mice(rows), simulate_power(pdx_job(), rows)),
    verification = new_verification(
      single_null(function(trials) replace(trials, "median_treatment", trials["median_control"])),
      tests = pdx_rivals,
      # The t tests hold their level far better than the Wald tests.
      remedies = function(row, problem) Filter(function(x) x$test == "anova", pdx_rivals(row))
    ),
    plot_data = pdx_plot_mice
  )
}

pdx_job <- function() {
  new_job(
    rs_pdx_job, cost = pdx_cost,
    assumed_side = function(rows) side_of_effect(rows, rows$median_treatment - rows$median_control)
  )
}

# The frailty model takes an integral for each line.
pdx_cost <- function(rows) {
  per_mouse <- ifelse(startsWith(rows$test, "anova"), 0.014, 0.11)
  0.1 + per_mouse * pdx_mice(rows) + 2 * rows$lines * (rows$test == "frailty")
}

# The t tests take no censored mouse, and the Weibull models need Weibull times.
pdx_rivals <- function(row) {
  labels <- c(
    anova = "the mixed-model t test", anova_fixed = "the t test with fixed line effects",
    frailty = "the Weibull frailty test", weibull_fixed = "the Weibull test with fixed line effects"
  )
  is_allowed <- rep(c(is.infinite(row$follow_up), row$outcome == "weibull"), each = 2)
  choices_of("test", labels[is_allowed | names(labels) == row$test])
}

pdx_check_effect <- function(rows) {
  refuse_rows(
    rows, rows$median_treatment == rows$median_control,
    "The two arms have the same median, so no size reaches the target.",
    "Assume another `median_treatment` or `hr`.", "median_treatment"
  )
}

pdx_sizes <- function(study, verb, rows) {
  found <- solve_rows(study$job, verb, rows)
  mice <- lapply(found[c("animals", "animals_low", "animals_high")], pdx_mice, rows = rows)
  found[c("n", "n_low", "n_high")] <- mice
  # Calibrated rows of one scenario differ in their nominal level.
  apart <- c("lines", "label", "defaults", if (!is.null(rows[["target_alpha"]])) "alpha")
  scenario <- combination(rows, setdiff(names(rows), apart))
  found$minimal <- pdx_is_minimal(rows$lines, found$animals, scenario)
  with_outputs(rows, found)
}

# Whether each row needs fewer animals than every row of its scenario that has fewer lines.
pdx_is_minimal <- function(lines, animals, scenario) {
  fewest_before <- function(i) min(Inf, animals[scenario == scenario[i] & lines < lines[i]])
  animals < vapply(seq_along(lines), fewest_before, 0)
}

pdx_wrong_way <- function(rows) {
  problem <- paste(
    "`median_treatment` is below `median_control`, so treated mice do worse,",
    "but a one-sided test looks for them to do better."
  )
  ifelse(rows$median_treatment < rows$median_control & rows$sides == 1, problem, NA)
}

pdx_animals_variable <- function(row) {
  new_size_variable(
    min = if (row$lines == 1) 2 else 1,
    # A plotted curve must reach the row's own size.
    max = min(max(pdx_max_animals, 2 * row[["animals"]]), pdx_max_mice / pdx_mice(row, 1)),
    start = 4, column = "animals",
    limit = paste0(
      "With ", format_count(row$lines, "line"), ", the effect is too small or too few mice have ",
      "an event. Check the assumptions, or use more `lines`."
    )
  )
}
