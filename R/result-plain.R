# A result's inputs by their plain names, for documents, plots and forms.

# A parameter's label with its unit, as in "Follow-up (months)".
plain_label <- function(parameter) {
  paste0(parameter$label, sprintf(" (%s)", parameter$unit))
}

# The cells of a parameter's column, as a reader would say them. A number keeps the digits that were
# typed, unless it is a fraction that is to have fewer `digits`.
plain_values <- function(cells, parameter, digits = 15) {
  one <- function(cell) {
    if (all(is.na(cell))) {
      "none"
    } else if (is.character(cell) && !is.null(parameter$structure)) {
      number <- numbers_or_texts(cell)
      if (is.numeric(number)) one(number) else parameter$structure$describe(cell)
    } else if (is.character(cell)) {
      describe <- parameter[["describe"]] %||% identity
      if (cell %in% parameter$choices) parameter$choice_labels[[cell]] else describe(cell)
    } else if (is.logical(cell)) {
      toString(ifelse(cell, "yes", "no"))
    } else if (parameter$kind == "probability") {
      toString(format_percent(signif(cell, digits)))
    } else {
      rounded <- ifelse(cell == round(cell), cell, signif(cell, digits))
      text <- ifelse(cell == Inf, "no limit", format_stated(rounded))
      toString(replace(text, is.na(cell), "none"))
    }
  }
  vapply(as.list(unclass(cells)), one, "", USE.NAMES = FALSE)
}

# The inputs among `names` that have a value, and that bear on some row of the result.
bearing_inputs <- function(result, names = result$inputs) {
  bears <- function(name) any(result$parameters[[name]]$applies(result$rows), na.rm = TRUE)
  Filter(bears, present_columns(result$rows[names]))
}

# The inputs `names` of a result's first row as text, by name. A significance level takes in its
# sides, and an allocation reads as in "2:1".
stated_inputs <- function(result, names) {
  row <- result$rows[1, , drop = FALSE]
  stated <- vapply(names, function(name) plain_values(row[[name]], result$parameters[[name]]), "")
  # A user's own study gives these names any meaning.
  is_shared <- function(name) name %in% names && !isTRUE(result$parameters[[name]]$in_dots)
  if (is_shared("ratio")) {
    stated[["ratio"]] <- paste(format_stated(c(row$ratio, 1) / min(row$ratio, 1)), collapse = ":")
  }
  if (is_shared("alpha") && is_shared("sides")) {
    verification <- result$study$verification
    share <- if (is.null(verification)) 1 else verification$alpha_share(row)
    stated[["alpha"]] <- paste0(format_percent(row$alpha * share), ", ", sided(row$sides * share))
    stated <- stated[names != "sides"]
  }
  stated
}

# The columns `names` of a result as text, under their plain labels.
plain_columns <- function(result, names) {
  columns <- lapply(names, function(name) {
    cells <- result$rows[[name]]
    parameter <- result$parameters[[name]]
    if (is.null(parameter)) {
      format_values(cells)
    } else if (!is.null(parameter$structure) && is.character(cells)) {
      plain_structured_names(cells, parameter)
    } else {
      plain_values(cells, parameter)
    }
  })
  stats::setNames(columns, vapply(names, column_label, "", result = result))
}

# Short names for structured values: the settings, in plain words, that set each apart.
plain_structured_names <- function(texts, parameter) {
  distinct <- unique(texts)
  is_structured <- !is.na(distinct) & is.na(constant_numbers(distinct))
  settings <- lapply(distinct[is_structured], function(text) {
    value <- new_value(parameter$structure$constructor, structured_arguments(text))
    plain_settings(value, parameter)
  })
  common <- Reduce(intersect, settings)
  names <- plain_values(distinct, parameter)
  # A lone value, among numbers or beside none, keeps its whole description.
  if (length(settings) > 1) {
    names[is_structured] <- vapply(settings, function(own) {
      paste(if (all(own %in% common)) own[1] else setdiff(own, common), collapse = "; ")
    }, "")
  }
  make.unique(names, " #")[match(texts, distinct)]
}

# A phrase for each plain setting within a `value`, after the `path` of names that leads to it.
plain_settings <- function(value, parameter, path = NULL) {
  label <- mid_sentence(plain_label(parameter))
  if (inherits(value, "trialpower_value")) {
    parts <- parameter$structure$parameters[names(value)]
    unlist(Map(plain_settings, unclass(value), parts, list(path)), use.names = FALSE)
  } else if (is.list(value)) {
    steps <- names(value) %||% paste(sub("s$", "", label), seq_along(value))
    paths <- lapply(steps, function(step) c(path, step))
    unlist(Map(plain_settings, value, list(parameter), paths), use.names = FALSE)
  } else {
    values <- paste0(plain_values(value, parameter), sprintf(" (%s)", names(value)))
    paste(c(path, label, toString(values)), collapse = " ")
  }
}

# A label within a sentence. One that opens with an abbreviation or a name keeps its case.
mid_sentence <- function(labels) {
  is_word <- grepl("^[A-Z][a-z]", labels) & !grepl("^Weibull", labels)
  ifelse(is_word, paste0(tolower(substring(labels, 1, 1)), substring(labels, 2)), labels)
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
  values <- stated_inputs(result, names)
  stated <- vapply(names(values), function(name) {
    parameter <- result$parameters[[name]]
    value <- values[[name]]
    unit <- if (grepl("[0-9]$", value)) parameter$unit
    paste(c(paste0(parameter$label, ":"), value, unit), collapse = " ")
  }, "")
  text <- c(
    if (length(stated) > 0) paste0(paste(stated, collapse = "; "), "."),
    if (any(is_simulated(rows))) "With 95% Monte Carlo intervals."
  )
  paste(strwrap(paste(text, collapse = " "), 100), collapse = "\n")
}
