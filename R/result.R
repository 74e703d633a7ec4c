# A result is a data frame that describes itself: its inputs, its outputs, and the columns
# `study`, `verb`, `defaults` and `version`. Its methods read those, never an attribute.

new_result <- function(study, verb, rows, outputs) {
  rows[names(outputs)] <- outputs
  if (!is.null(rows[["failed_because"]])) {
    warn_of_failures(rows$failed, rows$nsim, rows$failed_because)
  }
  about <- list(
    study = study$name, verb = verb, defaults = rows$defaults, version = package_version_text()
  )
  rows$defaults <- NULL
  rows[names(about)] <- about
  as_result(rows)
}

as_result <- function(x) {
  rownames(x) <- NULL
  structure(x, class = c("trialpower_result", "data.frame"))
}

package_version_text <- function() {
  unname(getNamespaceVersion("trialpower"))
}

# What the methods need to know of a result: its `study`, `verb` and `function_name`, its plain
# `rows`, and its `inputs` (the columns that were arguments). `lost` names any needed columns
# that are gone, and then the rest is not to be relied on.
inspect_result <- function(x) {
  rows <- as.data.frame(x)
  is_one <- function(name) length(unique(rows[[name]])) == 1
  study <- if (is_one("study") && is_one("verb")) find_study(rows$study[1])
  verb <- as.character(rows[["verb"]][1])
  function_name <- if (!is.null(study)) study$function_name(verb)
  if (!isTRUE(function_name %in% getNamespaceExports("trialpower"))) {
    return(list(lost = c("study", "verb")))
  }
  arguments <- intersect(names(formals(get(function_name, topenv()))), names(study$parameters))
  inputs <- input_column_names(study, arguments)
  result <- list(
    study = study, verb = verb, function_name = function_name, rows = rows,
    arguments = arguments, inputs = inputs,
    parameters = stats::setNames(study$parameters[arguments], inputs)
  )
  result$lost <- setdiff(c(inputs, "version", study$needed(result)), names(rows))
  if (length(result$lost) == 0) {
    result$rows[inputs] <- Map(restore_column, rows[inputs], result$parameters)
    result$rows[foreign_columns(result)] <- NULL
  }
  result
}

# Undoes what a CSV file, or binding to another study type's result, does to a column.
restore_column <- function(column, parameter) {
  if (isTRUE(parameter$is_vector)) {
    as_vectors(column)
  } else if (inherits(column, "trialpower_vectors")) {
    unlist(column)
  } else if (is.factor(column)) {
    as.character(column)
  } else if (is.integer(column)) {
    as.double(column)
  } else {
    column
  }
}

default_needed <- function(result) {
  solved <- solved_column(result$study, result$verb)
  chance <- result$study$chance
  intervals <- outer(c(chance, solved), c("_low", "_high"), paste0)
  simulated <- c(paste0(chance, "_se"), intervals, "failed")
  c(chance, solved, if (!all(is.na(result$rows[["nsim"]]))) simulated)
}

# As `inspect_result()`, for the methods that cannot do without a whole result.
open_result <- function(x) {
  if (missing(x)) {
    refuse_absent("x", "a result of a function such as `power_gep()`")
  }
  if (!is.data.frame(x) || nrow(x) == 0) {
    refuse_value("x", "a result of a function such as `power_gep()`, with at least one row", x)
  }
  if (length(unique(paste(x[["study"]], x[["verb"]]))) > 1) {
    refuse(
      "`x` has rows from more than one function.",
      "Take them one function at a time, as with `split(x, paste(x$study, x$verb))`.", "x"
    )
  }
  result <- inspect_result(x)
  if (length(result$lost) > 0) {
    refuse(
      paste0(
        "`x` is not a whole result of one function: it lacks ",
        format_list(ticked(result$lost)), "."
      ),
      "Use the result as it was returned, or a selection of its rows.", "x"
    )
  }
  result
}

# The result cut down to some of its rows.
with_rows <- function(result, which) {
  result$rows <- result$rows[which, , drop = FALSE]
  result
}

# The columns that the user added, which come after the package's own.
own_names <- function(rows) {
  added <- present_columns(rows[-seq_len(match("version", names(rows)))])
  added[added != "label" & !startsWith(added, "type1")]
}

is_simulated <- function(rows) {
  !is.na(rows[["nsim"]] %||% rep(NA, nrow(rows)))
}

# For each row, the number of its combination of values in `columns`.
combination <- function(rows, columns) {
  parts <- c(list(character(nrow(rows))), unname(lapply(rows[columns], as.character)))
  key <- do.call(paste, c(parts, sep = "\r"))
  match(key, unique(key))
}

# The inputs that differ between rows, led by the scenarios' `label` if there is one.
varying_inputs <- function(result) {
  rows <- result$rows
  varies <- vapply(rows[result$inputs], function(column) length(unique(column)) > 1, NA)
  c(intersect("label", names(rows)), result$inputs[varies])
}

# A result for each scenario: a row, or the rows that share their inputs.
split_scenarios <- function(result) {
  scenario <- if (!is.null(result$study$part)) {
    combination(result$rows, varying_inputs(result))
  } else {
    seq_len(nrow(result$rows))
  }
  lapply(unname(split(seq_along(scenario), scenario)), with_rows, result = result)
}

# The call that makes the scenario of the result's first row again.
result_call <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  given <- present_columns(row[result$inputs])
  arguments <- lapply(given, function(name) result$parameters[[name]]$as_code(row[[name]][[1]]))
  names(arguments) <- result$arguments[match(given, result$inputs)]
  as.call(c(as.name(result$function_name), result$study$call_arguments(arguments)))
}
