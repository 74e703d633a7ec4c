# The null hypotheses of a user's own study: one, or up to six that are named.

max_custom_hypotheses <- 6

# Each hypothesis with the arguments that make it true. A lone `null` has no name.
custom_null_values <- function(definition) {
  definition[["hypotheses"]] %||% if (!is.null(definition$null)) list(definition$null)
}

check_custom_null <- function(null, arguments, name = "null") {
  if (is.null(null)) {
    return(NULL)
  }
  null <- if (is.atomic(null)) as.list(null) else null
  is_value <- function(x) is.atomic(x) && length(x) > 0 && !anyNA(x)
  if (!is.list(null) || !rlang::is_named(null) || !all(vapply(null, is_value, NA))) {
    refuse_value(name, "a named list of values, such as `list(delta = 0)`", null)
  }
  check_choices(names(null), name, arguments)
  as.list(null)
}

# The parts `hypotheses` and `success` of a definition, which one with a lone `null` lacks.
check_custom_hypotheses <- function(hypotheses, success, null, arguments, size) {
  if (is.null(hypotheses)) {
    check_single(success, "success", check_choices, c("any", "all"))
    return(NULL)
  }
  if (!is.null(null)) {
    refuse("`hypotheses` takes the place of `null`.", "Give one of them.", "hypotheses")
  }
  names <- check_hypothesis_names(hypotheses, arguments)
  hypotheses <- lapply(hypotheses, check_custom_null, setdiff(arguments, size), "hypotheses")
  success <- check_single(success, "success", check_choices, c("any", "all", names))
  list(hypotheses = hypotheses, success = success)
}

check_hypothesis_names <- function(hypotheses, arguments) {
  names <- names(hypotheses)
  is_sized <- length(hypotheses) %in% seq_len(max_custom_hypotheses)
  is_named <- rlang::is_named(hypotheses) & !anyDuplicated(names)
  has_arguments <- function(values) length(names(values)) > 0
  if (!is.list(hypotheses) || !all(is_sized, is_named, vapply(hypotheses, has_arguments, NA))) {
    refuse_value(
      "hypotheses", paste("a list of 1 to", max_custom_hypotheses, "named hypotheses"), hypotheses,
      "Write it as in `list(pfs = list(hr_pfs = 1), os = list(hr_os = 1))`."
    )
  }
  columns <- paste0("power_", names)
  for (name in names[make.names(columns) != columns]) {
    refuse(
      paste("The hypothesis", quoted(name), "cannot be part of a column's name."),
      "Use letters, digits and underscores.", "hypotheses"
    )
  }
  is_taken <- is_result_column(columns) | names %in% c("any", "all") | columns %in% arguments
  for (name in names[is_taken]) {
    refuse(
      paste0(
        "The hypothesis ", quoted(name), " would give the column ", ticked(paste0("power_", name)),
        ", but a result needs that name."
      ),
      "Rename the hypothesis.", "hypotheses"
    )
  }
  for (name in intersect(c("power_any", "power_all"), arguments)) {
    refuse_argument_name(name)
  }
  names
}

# The trials under every non-empty set of true hypotheses.
custom_nulls <- function(definition, trials) {
  hypotheses <- custom_null_values(definition)
  sets <- seq_len(2^length(hypotheses) - 1)
  of_row <- rep(seq_len(nrow(trials)), each = length(sets))
  set <- rep(sets, nrow(trials))
  trials <- trials[of_row, , drop = FALSE]
  for (i in seq_along(hypotheses)) {
    trials <- with_null_values(trials, bitwAnd(set, 2^(i - 1)) > 0, hypotheses[[i]])
  }
  if (is.null(names(hypotheses))) {
    return(new_nulls(trials))
  }
  # The values of one hypothesis, or the user's own assumptions, may make another true as well.
  is_true <- matrix(vapply(hypotheses, has_values, logical(nrow(trials)), trials), nrow(trials))
  true <- apply(is_true, 1, function(own) names(hypotheses)[own], simplify = FALSE)
  error <- if (definition$success == "all") {
    rejection_rule(max(sets), all = TRUE)
  } else {
    rejection_rule(vapply(true, hypothesis_set, 0L, names(hypotheses)))
  }
  new_nulls(trials, of_row, error, vapply(true, true_nulls_text, ""))
}

with_null_values <- function(trials, chosen, values) {
  for (name in names(values)) {
    value <- values[[name]]
    if (length(value) > 1 || is.list(trials[[name]])) {
      trials[[name]] <- new_vectors(as.list(unclass(trials[[name]])))
      value <- list(value)
    }
    trials[[name]][chosen] <- value
  }
  trials
}

has_values <- function(values, trials) {
  Reduce(`&`, Map(function(value, name) {
    is_same <- function(cell) length(cell) == length(value) && isTRUE(all(cell == value))
    vapply(as.list(trials[[name]]), is_same, NA)
  }, values, names(values)))
}

# What the columns of these hypotheses mean, for a print.
hypothesis_outputs <- function(names) {
  if (length(names) > 0) {
    meanings <- paste("chance of rejecting", c(names, "any hypothesis", "every hypothesis"))
    stats::setNames(meanings, paste0("power_", c(names, "any", "all")))
  }
}
