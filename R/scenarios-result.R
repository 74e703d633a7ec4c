# An earlier result as the `scenarios` of a call.

is_result <- function(x) {
  is.data.frame(x) && (inherits(x, "trialpower_result") || all(c("study", "verb") %in% names(x)))
}

# The inputs that the result `x` has for these `parameters`, under the arguments' names.
result_scenarios <- function(x, study, parameters) {
  arguments <- names(parameters)
  rows <- as.data.frame(x)
  if (!all(rows[["study"]] %in% study$name)) {
    problem <- "`scenarios` is a result of another study type."
    refuse(problem, "Give a data frame of arguments instead.", "scenarios")
  }
  columns <- stats::setNames(column_names(parameters), arguments)
  # Columns that were picked by hand were meant as arguments.
  picked <- is.null(rows[["verb"]])
  for (name in arguments[picked & arguments %in% names(rows) & !columns %in% names(rows)]) {
    refuse(
      paste0("In a result, ", ticked(name), " is an output, so `scenarios` cannot supply it."),
      paste0("Keep the column ", ticked(columns[[name]]), ", or give the argument."), "scenarios"
    )
  }
  if (!picked) {
    rows <- typed_rows(study, restore_inputs(rows, study$parameters))
  }
  # A search that completes a design keeps the one that it was given apart. Another verb's design
  # can be its start.
  is_start <- vapply(study$parameters[arguments], function(parameter) {
    !is.null(parameter$structure) && is.null(parameter$column)
  }, NA) & !columns %in% names(rows)
  columns <- c(label = "label", replace(columns, is_start, arguments[is_start]))
  columns <- columns[columns %in% names(rows)]
  rows <- stats::setNames(rows[columns], names(columns))
  rows <- rows[present_columns(rows)]
  # A function that has only formulas can still take a simulated result's assumptions.
  lacking <- setdiff(rows[["method"]], parameters$method$choices)
  if (length(lacking) > 0 && all(lacking %in% study$parameters$method$choices)) {
    notify(paste0("This function has no `method = ", quoted(lacking[1]), "`, and uses its own."))
    rows$method <- NULL
  }
  if (anyNA(rows[["label"]])) {
    rows$label <- NULL
  }
  # Rows of a formula have no `nsim`.
  if (anyNA(rows[["nsim"]])) {
    rows$nsim[is.na(rows$nsim)] <- max(rows$nsim, na.rm = TRUE)
  }
  has_parts <- any(lengths(lapply(study$verbs, `[[`, "part")) > 0)
  repeated <- has_parts & duplicated(combination(rows, names(rows)))
  if (ncol(rows) > 0) rows[!repeated, , drop = FALSE]
}
