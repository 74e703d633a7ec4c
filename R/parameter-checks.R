# What follows from a parameter's fields: its check, and the form of its column.

# The column of values that the argument `x` stands for.
check_parameter <- function(x, name, parameter) {
  if (parameter$is_vector) {
    check_vectors(x, name, parameter)
  } else if (parameter$may_be_na && is.atomic(x) && anyNA(x)) {
    check_column(x, name, replace(parameter, "may_be_na", FALSE), optional = TRUE)
  } else if (parameter$kind == "structured") {
    check_structured(x, name, parameter$structure)
  } else if (may_be_structured(x, name, parameter$structure)) {
    check_number <- function(x) check_values(x, name, parameter)
    numbers_or_texts(check_structured(x, name, parameter$structure, check_number))
  } else {
    check_values(x, name, parameter)
  }
}

# Whether `x` is other than the plain numbers that a `structure` may take the place of.
may_be_structured <- function(x, name, structure) {
  !is.null(structure) &&
    (is.list(x) || is.character(x) || is.factor(x) || !is.null(structure$arguments_of(x, name)))
}

check_vectors <- function(x, name, parameter) {
  vectors <- if (is.list(x) && !is.data.frame(x) && length(x) > 0) unclass(x) else list(x)
  check <- if (parameter$may_be_na) check_values_with_gaps else check_values
  new_vectors(lapply(unname(vectors), check, name, parameter))
}

# A vector of numbers, in which NA stands for none.
check_values_with_gaps <- function(x, name, parameter) {
  gaps <- if (is.numeric(x) || is.logical(x)) is.na(x) & !is.nan(x)
  if (!any(gaps)) {
    return(check_values(x, name, parameter))
  }
  values <- rep(NA_real_, length(x))
  if (all(gaps)) values else replace(values, !gaps, check_values(x[!gaps], name, parameter))
}

check_values <- function(x, name, parameter) {
  within_bounds <- function(x, ...) {
    hint <- function(bad) parameter$hint
    check_numbers(x, name, parameter$lower, parameter$upper, parameter$closed, hint = hint, ...)
  }
  values <- switch(parameter$kind,
    number = within_bounds(x),
    count = within_bounds(x, whole = TRUE),
    probability = {
      ends <- parameter$closed & c(parameter$lower == 0, parameter$upper == 1)
      within_bounds(check_probabilities(x, name, zero = ends[1], one = ends[2]))
    },
    choice = check_choices(x, name, parameter$choices),
    flag = check_flags(x, name),
    text = check_texts(if (is.factor(x)) as.character(x) else x, name)
  )
  if (is.null(parameter$rule)) values else parameter$rule(`dim<-`(values, dim(x)), name)
}

# A column of `scenarios`, where NA is the only way to leave an optional argument out.
check_column <- function(column, name, parameter, optional) {
  if (parameter$is_vector) {
    column <- as_vectors(column)
  }
  present <- !(optional & is_absent(column))
  values <- absent_value(parameter)[rep(1, length(column))]
  if (any(present)) {
    values[present] <- check_parameter(column[present], name, parameter)
  }
  values
}

# The cell of an argument that was left out.
absent_value <- function(parameter) {
  if (parameter$is_vector) {
    return(new_vectors(list(NA_real_)))
  }
  switch(parameter$kind, choice = , text = , structured = NA_character_, flag = NA, NA_real_)
}

# One cell as the argument that gives it, for the call that reproduces a result.
as_argument <- function(cell, parameter) {
  if (is.null(parameter$structure) || !is.character(cell)) {
    return(cell)
  }
  number <- numbers_or_texts(cell)
  if (is.numeric(number)) number else structured_call(cell, parameter$structure)
}

# Undoes what a CSV file, or binding to another study type's result, does to a column.
restore_column <- function(column, parameter) {
  if (parameter$is_vector) {
    return(as_vectors(column))
  }
  if (is.list(column)) {
    column <- unlist(column)
  }
  if (is.factor(column) || is.character(column)) {
    text <- as.character(column)
    text[!is.null(parameter$structure) & !nzchar(text)] <- NA
    if (parameter$kind %in% c("number", "count", "probability")) numbers_or_texts(text) else text
  } else if (parameter$kind == "flag" && all(column %in% c(0, 1, NA))) {
    as.logical(column)
  } else if (is.integer(column)) {
    as.double(column)
  } else if (is.logical(column) && all(is.na(column))) {
    absent_value(parameter)[rep(1, length(column))]
  } else {
    column
  }
}

# Restores the columns of these `parameters`. A result that was stored before a parameter existed
# gets its default, as do such rows in a bound result.
restore_inputs <- function(rows, parameters) {
  names(parameters) <- column_names(parameters)
  present <- intersect(names(parameters), names(rows))
  rows[present] <- Map(restore_column, rows[present], parameters[present])
  for (name in names(Filter(function(parameter) parameter$is_new, parameters))) {
    parameter <- parameters[[name]]
    filler <- absent_value(parameter)
    # A row that has no `nsim` was not simulated.
    if (!is.null(parameter$default) && name != "nsim") {
      filler <- check_parameter(parameter$default, name, parameter)
    }
    if (!name %in% present) {
      rows <- with_columns_before(rows, "study", stats::setNames(list(filler), name))
    }
    rows[[name]][is_absent(rows[[name]])] <- filler
  }
  rows
}
