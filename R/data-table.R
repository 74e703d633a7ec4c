# Users' data, as one layer for every `analyze_*()`: finds the columns and their complete rows.
# The other `data-*.R` files open files, and read each kind of column.
#
# `wanted` maps the arguments that name columns to their values, as in `list(time = "FU")`.
# A column is a list of its `values`, its `name`, and the `rows` that they came from.

# The columns of an analysis that has no follow-up times. `roles` is as in `expand_formula()`.
# `...` go to `open_table()`.
read_columns <- function(data, wanted, roles = NULL, ..., frame = parent.frame()) {
  table <- open_table(data, wanted, roles, reader_options(frame), ...)
  drop_incomplete(take_columns(table), table)
}

# The checked arguments of the reader, from the analysis that has them. Those left out are NULL.
reader_options <- function(frame) {
  option <- function(name, ...) if (!is.null(frame[[name]])) check_single(frame[[name]], name, ...)
  list(
    time_unit = option("time_unit", check_choices, names(units_per_month)),
    date_order = option("date_order", check_choices, c("dmy", "mdy")),
    decimal_mark = option("decimal_mark", check_choices, c(".", ",")),
    paramcd = option("paramcd", check_texts),
    event_value = frame$event_value
  )
}

# The user's `data`, the `rows` of it to analyse, the `wanted` columns with any formula expanded,
# and the `options`. Entries of `wanted` that are `optional` may be NULL, and those that take
# `several` may name more than one column.
open_table <- function(data, wanted, roles, options, optional = NULL, several = NULL) {
  wanted <- tryCatch(wanted, error = function(error) {
    remedy <- "Give column names in quotes, as in `time = \"months\"`."
    refuse(paste0("A column's name could not be read: ", conditionMessage(error), "."), remedy)
  })
  outcome <- roles$outcome %||% names(wanted)[1]
  # survival's functions take the formula first.
  if (inherits(data, "formula")) {
    swapped <- wanted[[outcome]]
    wanted[[outcome]] <- data
    data <- swapped
  }
  wanted <- wanted[!(names(wanted) %in% optional & vapply(wanted, is.null, NA))]
  formula <- if (!is.null(roles) && inherits(wanted[[outcome]], "formula")) wanted[[outcome]]
  for (argument in setdiff(names(wanted), if (!is.null(formula)) outcome)) {
    wanted[[argument]] <- check_texts(wanted[[argument]], argument)
    if (!argument %in% several) check_single(wanted[[argument]], argument, check_texts)
  }
  if (!is.null(formula)) {
    wanted <- expand_formula(formula, wanted, roles)
  }
  names <- c(unlist(Filter(is.character, wanted)), all.vars(formula))
  data <- open_data(data, names, options$decimal_mark)
  rows <- endpoint_rows(data, options$paramcd)
  # In a table of one flag, a row with a blank is not empty: see `with_blank_non_events()`.
  if (ncol(data) > 1 || !is_blank_or_event(data, options$event_value)) {
    rows <- filled_rows(data, rows)
  }
  list(data = data, rows = rows, wanted = wanted, options = options, formula = formula)
}

# A column for each wanted entry. Further columns of an entry follow it, under the same name.
take_columns <- function(table) {
  entries <- lapply(table$wanted, function(entry) {
    if (is.character(entry) || is.list(entry)) as.list(entry) else list(entry)
  })
  arguments <- rep(names(entries), lengths(entries))
  entries <- stats::setNames(unlist(entries, recursive = FALSE), arguments)
  names <- names(table$data)
  variables <- all.vars(table$formula)
  positions <- unlist(Map(function(entry, argument) {
    if (is.character(entry)) require_column(names, entry, argument, entry %in% variables) else NA
  }, entries, arguments))
  for (twice in positions[duplicated(positions, incomparables = NA)]) {
    culprits <- unique(arguments[positions %in% twice])
    refuse(paste(format_list(ticked(culprits)), "name the same column."), argument = culprits[1])
  }
  check_grouping_marks(table$data, names[stats::na.omit(positions)])
  Map(take_column, entries, positions, arguments, list(table))
}

# The column of one entry. Its `role` is the argument that named it.
take_column <- function(entry, position, role, table) {
  is_named <- is.character(entry)
  values <- if (is_named) table_values(table, position) else evaluate_term(entry, table)
  name <- if (is_named) names(table$data)[position] else deparse1(entry[[2]])
  column <- c(as_column(values, name, table), list(role = role, computed = !is_named))
  column$in_formula <- !is_named || entry %in% all.vars(table$formula)
  # To coxph(), the text that a term computes is a category, whatever it spells.
  column$is_category <- column$is_factor || (!is_named && is.character(values))
  column$takes_event_value <- role %in% c("event", "response", "toxic")
  column$is_status <- role == "event" && has_surv_outcome(table$formula)
  if (column$takes_event_value && is_named) {
    column <- with_blank_non_events(column, values, table$options$event_value)
  }
  column
}
