# Binding results whose columns differ.

#' @rdname results
#' @export
rbind.trialpower_result <- function(..., deparse.level = 1) { # nolint: object_name_linter.
  parts <- Filter(Negate(is.null), list(...))
  if (all(vapply(parts, is.data.frame, NA))) {
    columns <- do.call(c, unname(lapply(parts, as.list)))
    # The inputs and outputs of every part stay ahead of `study`, and so of the user's columns.
    leading <- unlist(lapply(parts, function(part) cumsum(names(part) == "study") == 0))
    columns <- columns[order(!leading)]
    parts <- lapply(parts, with_columns, columns[!duplicated(names(columns))])
  }
  as_result(do.call(rbind.data.frame, parts))
}

# `rows` with these `columns`. Any that it lacks has missing values of that column's type.
with_columns <- function(rows, columns) {
  for (name in setdiff(names(columns), names(rows))) {
    model <- columns[[name]]
    blank <- if (is.list(model)) new_vectors(list(NA_real_)) else model[NA_integer_]
    rows[[name]] <- blank[rep(1, nrow(rows))]
  }
  as.data.frame(rows)[names(columns)]
}

# The names of the columns that only came from binding `result` to other results.
foreign_columns <- function(result) {
  empty <- setdiff(names(result$rows), present_columns(result$rows))
  inputs <- input_column_names(result$study, names(result$study$parameters))
  suspect <- empty %in% c("label", inputs) | startsWith(empty, "type1")
  setdiff(empty[suspect], c(result$inputs, result$study$needed(result)))
}
