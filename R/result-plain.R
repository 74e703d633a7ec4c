# A result's inputs by their plain names, for documents, plots and forms.

# A parameter's label with its unit, as in "Follow-up (months)".
plain_label <- function(parameter) {
  paste0(parameter$label, sprintf(" (%s)", parameter$unit))
}

# The cells of a parameter's column, as a reader would say them. A number keeps the digits that were
# typed, unless it is to have fewer `digits`.
plain_values <- function(cells, parameter, digits = 15) {
  one <- function(cell) {
    if (all(is.na(cell))) {
      "none"
    } else if (is.character(cell) && !is.null(parameter$structure)) {
      number <- numbers_or_texts(cell)
      if (is.numeric(number)) one(number) else parameter$structure$describe(cell)
    } else if (is.character(cell)) {
      if (cell %in% parameter$choices) parameter$choice_labels[[cell]] else cell
    } else if (is.logical(cell)) {
      toString(ifelse(cell, "yes", "no"))
    } else if (parameter$kind == "probability") {
      toString(format_percent(signif(cell, digits)))
    } else {
      toString(ifelse(cell == Inf, "no limit", format_stated(signif(cell, digits))))
    }
  }
  vapply(as.list(unclass(cells)), one, "", USE.NAMES = FALSE)
}

# The inputs among `names` that have a value, and that bear on some row of the result.
bearing_inputs <- function(result, names = result$inputs) {
  bears <- function(name) any(result$parameters[[name]]$applies(result$rows), na.rm = TRUE)
  Filter(bears, present_columns(result$rows[names]))
}

# The columns `names` of a result as text, under their plain labels.
plain_columns <- function(result, names) {
  brief <- brief_rows(result)
  columns <- lapply(names, function(name) {
    parameter <- result$parameters[[name]]
    if (is.null(parameter)) {
      format_values(brief[[name]])
    } else if (identical(brief[[name]], result$rows[[name]])) {
      plain_values(result$rows[[name]], parameter)
    } else {
      brief[[name]]
    }
  })
  stats::setNames(columns, vapply(names, column_label, "", result = result))
}

column_label <- function(result, name) {
  parameter <- result$parameters[[name]] %||% result$study$parameters[[name]]
  if (name == "label") "Scenario" else if (is.null(parameter)) name else plain_label(parameter)
}

# A factor that names each row by its values in `columns`, in order of appearance.
plain_row_labels <- function(result, columns, with_names = TRUE) {
  columns <- naming_columns(result$rows, columns)
  cells <- plain_columns(result, columns)
  named <- with_names & columns != "label"
  parts <- Map(paste0, ifelse(named, paste0(names(cells), ": "), ""), cells)
  labels <- if (length(parts) > 0) do.call(paste, c(unname(parts), sep = "; ")) else ""
  labels <- rep_len(labels, nrow(result$rows))
  factor(labels, unique(labels))
}

# The assumptions that all rows share, as a caption. The input `along` is on an axis.
fixed_caption <- function(result, along = NULL) {
  rows <- typed_rows(result$study, result$rows)
  names <- setdiff(result$inputs, c(varying_inputs(result), along, "target_power", "nsim", "seed"))
  names <- bearing_inputs(result, intersect(names, present_columns(rows)))
  stated <- vapply(names, function(name) {
    parameter <- result$parameters[[name]]
    value <- plain_values(rows[[name]][1], parameter)
    unit <- if (grepl("[0-9]$", value)) parameter$unit
    paste(c(paste0(parameter$label, ":"), value, unit), collapse = " ")
  }, "")
  text <- c(
    if (length(stated) > 0) paste0(paste(stated, collapse = "; "), "."),
    if (any(is_simulated(rows))) "With 95% Monte Carlo intervals."
  )
  paste(strwrap(paste(text, collapse = " "), 100), collapse = "\n")
}
