# Group sequential designs, described for the shared layer.

study_sequential <- function() {
  view <- new_view(sequential_lines, sequential_finding_text, sequential_table, sequential_plot)
  new_study(
    "sequential", "a group sequential design", sequential_parameters(),
    verbs = list(design = new_verb(
      "Group sequential design", design_rows, view, fun = "design_sequential",
      check = check_target, part = "look",
      needed = function(result) {
        c(names(bound_decimals), names(design_outputs), "p_nominal", "power")
      }
    )),
    words = sequential_words(),
    form = sequential_form,
    complete = complete_sequential
  )
}

sequential_parameters <- function() {
  spending <- function(label, meaning, ...) {
    choice_parameter(label, meaning, spending_names, ...)
  }
  list(
    timing = number_parameter(
      "Information fractions", "information fractions of the looks", 1e-9, 1 + 1e-8,
      is_vector = TRUE, hint = timing_remedy, rule = check_timing, column = "all_timing",
      listed = FALSE
    ),
    alpha = shared_parameter(
      "alpha", meaning = "type I error, in total over sides and looks", lower = 1e-10, upper = 0.5,
      closed = c(TRUE, TRUE)
    ),
    power = shared_parameter("power", rule = check_design_power),
    sides = shared_parameter("sides"),
    spending = spending("Alpha spending", "alpha spending function", default = "obrien_fleming"),
    gamma = number_parameter(
      "Gamma of the alpha spending", "parameter of the alpha spending", -20, 10
    ),
    futility_power = probability_parameter(
      "Futility threshold", "conditional power below which to stop", zero = TRUE, is_vector = TRUE
    ),
    futility_spending = spending("Beta spending", "beta spending function"),
    futility_gamma = number_parameter(
      "Gamma of the beta spending", "parameter of the beta spending", -20, 10
    ),
    efficacy = flag_parameter(
      "May stop for efficacy", "whether each interim look may stop for efficacy", is_vector = TRUE,
      default = TRUE, is_new = TRUE, applies = function(rows) !vapply(rows$efficacy, all, NA)
    ),
    futility_hr = positive_parameter(
      "Hazard ratio for futility", "observed hazard ratio beyond which to stop", 1e-3, 1e3,
      is_vector = TRUE, may_be_na = TRUE, is_new = TRUE
    ),
    binding = flag_parameter(
      "Futility is binding", "whether a stop for futility is compulsory", default = FALSE,
      is_new = TRUE, applies = function(rows) rows$binding
    ),
    observed = positive_parameter(
      "Observed information", "events or patients at each look so far", is_vector = TRUE,
      is_new = TRUE, listed = FALSE, in_form = FALSE
    ),
    planned = positive_parameter(
      "Planned information", "events or patients planned in all", is_new = TRUE, listed = FALSE,
      in_form = FALSE
    )
  )
}
