# The single-arm trial of one response rate, described for the shared layer.

study_rate <- function() {
  view <- power_view(
    rate_lines, rate_finding_text, plot = plot_rate_designs,
    exhibits = rate_exhibits
  )
  new_study(
    "rate", "a single-arm trial of a response rate", rate_parameters(),
    verbs = list(
      power = power_verb(
        rate_size_variable, view = view, also_needed = rate_columns,
        compute = function(study, verb, rows) rate_answers(rows), chance_if = rate_chance_if,
        check = function(rows) {
          if (any(rows$p1 < rows$p0)) {
            caution("`p1` is below `p0`, but the test looks for a higher rate.")
          }
        }
      ),
      samplesize = size_verb(
        rate_size_variable, view = view, compute = rate_sizes,
        also_needed = rate_columns, chance_if = rate_chance_if, check = check_rate_effect
      ),
      detectable = effect_verb(
        rate_effect_variable, "p1", view = view, compute = rate_effects,
        also_needed = rate_columns, chance_if = rate_chance_if
      )
    ),
    form = rate_form,
    words = rate_words(),
    complete = complete_rate,
    power = rate_power,
    verification = new_verification(
      route = function(rows) "exact",
      with_level = function(rows, alpha) {
        list(alpha = alpha, threshold = ifelse(is.na(rows$threshold), NA_real_, 1 - alpha))
      }
    ),
    plot_data = plot_rates
  )
}

rate_parameters <- function() {
  parameters <- response_parameters()
  parameters$alpha[c("lower", "closed")] <- list(1e-15, c(TRUE, FALSE))
  c(parameters, list(
    n = shared_parameter("n", lower = 1, upper = 1e5),
    prior = prior_parameter(
      "Prior", "the prior", applies = function(rows) !is.na(rows$threshold) | !is.na(rows$futility)
    ),
    threshold = probability_parameter(
      "Posterior threshold", "posterior chance of exceeding p0 that means success", lower = 0.5,
      upper = 1 - 1e-12
    ),
    futility = structured_parameter("Futility rule", "the futility rule", futility_structure())
  ))
}

complete_rate <- function(rows) {
  refuse_rows(
    rows, all(is.na(rows$threshold) & is.na(rows$futility)) & rows$prior != vague_prior,
    "`prior` has no effect on the exact binomial test.",
    "For a Bayesian rule, give a `threshold` such as 0.975.", "prior"
  )
  refuse_rows(
    rows, is_bop2(rows) & !is.na(rows$threshold), "BOP2 sets its own final bound.",
    "Leave `threshold` out.", "threshold"
  )
  if (!is.null(rows[["n"]])) {
    refuse_rows(
      rows, vapply(futility_looks(rows), max, 0) >= rows$n,
      function(row) paste0("`futility` has a look at or beyond `n` (", format_number(row$n), ")."),
      "List only the interim looks.", "futility"
    )
    refuse_rows(
      rows, rows$n > max_rate_patients(rows),
      function(row) paste0("With this `futility`, `n` is at most ", max_rate_patients(row), "."),
      argument = "n"
    )
  }
  if (!is.null(rows[["p1"]]) && any(is_bop2(rows))) {
    check_rate_effect(rows[is_bop2(rows), ])
  }
  rows
}

check_rate_effect <- function(rows) {
  refuse_order(rows, "p1", "above", "p0", "`p1` is the response rate of a drug worth pursuing.")
}

rate_size_variable <- function(row) {
  new_size_variable(max(futility_looks(row)[[1]], 0, na.rm = TRUE) + 1, max_rate_patients(row))
}

rate_effect_variable <- function(row) {
  new_search_variable(
    "p1", value = function(at) row$p0 + at, scale = function(rate) rate - row$p0,
    range = c(1e-9, (1 - row$p0) * (1 - 1e-9)), start = row$p1 - row$p0, limit = NULL
  )
}
