# The user's own study, described for the shared layer.

stored_custom_study <- function(rows) {
  definition <- shared_definition(rows)
  if (!is.null(definition)) study_custom(definition, rows)
}

# `values` has some values of the arguments of `simulate`, which show their kinds.
study_custom <- function(definition, values) {
  size_variable <- function(row) {
    ends <- definition$size_range
    new_size_variable(
      ends[1], ends[2], start = max(32, ends[1]), step = definition$size_step,
      limit = "Assume a larger effect, or widen `size_range`.", column = definition$size
    )
  }
  verb <- function(make, ..., compute, solved = NULL) {
    make(
      ..., view = power_view(text = custom_finding_text),
      parameters = stats::setNames(vector("list", length(solved)), solved),
      call_arguments = function(arguments) c(list(study = definition), arguments),
      compute = function(study, verb, rows) {
        rows <- compute(study, verb, rows)
        rows$warned <- round(rows$warned * rows$nsim)
        with_outputs(rows, list(definition = new_definitions(rep(list(definition), nrow(rows)))))
      }
    )
  }
  has_null <- !is.null(custom_null_values(definition))
  hypotheses <- names(definition[["hypotheses"]])
  new_study(
    "custom", definition$title, custom_parameters(definition, values),
    verbs = list(
      power = verb(power_verb, size_variable, compute = compute_power),
      samplesize = verb(
        size_verb, size_variable, definition$size, compute = compute_solution,
        solved = definition$size
      ),
      detectable = verb(
        effect_verb, function(row) custom_effect_variable(definition), definition$effect,
        compute = compute_solution, solved = definition$effect
      )
    ),
    words = custom_words(definition, names(values)),
    job = new_job(
      custom_start(definition), custom_measures,
      hypotheses = if (!is.null(hypotheses)) function(row) hypotheses,
      success = function(row) definition$success,
      remedy = function(row) custom_replay_text(definition, row)
    ),
    verification = new_verification(
      function(trials) custom_nulls(definition, trials),
      null_count = function(rows) max(2^length(hypotheses) - 1, 1),
      route = function(rows) if (has_null) "simulation" else "none",
      reason = function(row) {
        if (!has_null) {
          "The type I error was not verified, because the study defines no null hypothesis."
        }
      },
      remedies = function(row, problem) custom_remedies(problem, length(hypotheses) > 1)
    ),
    id = definition$id
  )
}

custom_remedies <- function(problem, has_several) {
  if (problem == "undefined") {
    advice("The study needs a test that can be computed under the null hypothesis.")
  } else if (problem == "level" && has_several) {
    valid <- "Each p-value must be valid whichever of the other hypotheses are true, and"
    advice(
      paste(valid, "`test` must adjust for their number, as with `p.adjust()`."),
      paste(valid, "the tests must be adjusted for their number.")
    )
  }
}

custom_parameters <- function(definition, values) {
  defaults <- custom_defaults(definition)
  parameters <- lapply(stats::setNames(nm = names(defaults)), function(name) {
    default <- if (!rlang::is_missing(defaults[[name]])) defaults[[name]]
    value <- values[[name]] %||% default
    kind <- if (is.logical(value)) "flag" else "number"
    parameter <- if (name == definition$size) {
      count_parameter(name, "the size")
    } else {
      new_parameter(
        if (is.character(value) || is.factor(value)) "text" else kind, name, "",
        closed = c(TRUE, TRUE), is_vector = is.list(value), main = TRUE
      )
    }
    c(replace(parameter, "default", list(default)), in_dots = TRUE)
  })
  c(parameters, list(nsim = shared_parameter("nsim", default = 1000)))
}

# The defaults of `simulate`. One that is no single constant is NULL, and is left to the function.
custom_defaults <- function(definition) {
  lapply(formals(definition$simulate), function(default) {
    if (rlang::is_missing(default)) {
      return(rlang::missing_arg())
    }
    is_negative <- rlang::is_call(default, "-", n = 1) && is.numeric(default[[2]])
    if (is_negative) -default[[2]] else if (is.atomic(default) && !anyNA(default)) default
  })
}

custom_measures <- function(means) {
  if (any(means[, colnames(means) == ".repeats"] == 1, na.rm = TRUE)) {
    caution(
      "Every replicate gave the same p-value, so `simulate` probably sets a seed.",
      "Take `set.seed()` out of it, and give `seed` to this call instead."
    )
  }
  own <- means[, !colnames(means) %in% c(".warned", ".repeats"), drop = FALSE]
  c(list(warned = unname(means[, ".warned"])), mean_columns(own))
}

# The scale is the distance from the end of the range that has no effect.
custom_effect_variable <- function(definition) {
  ends <- definition$effect_range
  no_effect <- unlist(lapply(custom_null_values(definition), `[[`, definition$effect))
  ends <- ends[order(abs(ends - c(no_effect, ends)[1]))]
  room <- abs(diff(ends))
  new_search_variable(
    definition$effect,
    value = function(at) ends[1] + sign(diff(ends)) * at,
    scale = function(effect) abs(effect - ends[1]),
    range = room * c(1e-6, 1), start = room / 4,
    limit = paste0("Raise ", ticked(definition$size), ", or widen `effect_range`.")
  )
}

custom_replay_text <- function(definition, row) {
  replay <- list(seed = row$seed, replicate = row$failed_replicate)
  call <- as.call(
    c(quote(simulate_custom), quote(study), custom_arguments(definition, row), replay)
  )
  paste0("To see one such study, run ", deparse1(call), ".")
}
