# The reader of censored times, for every analysis that has them.

# Reads the `wanted` columns, `time` and `event` among them, by the options of the calling
# analysis. Returns the `time` in months, the `event` (0/1), all the `columns`, a sentence of
# `reading`, the `rows` of the data, and the `unit`: "months", or NA if that is in doubt.
# `months_assumed` says that nothing showed the unit, and the times were divided by `per_month`.
#
# `fixed` names an argument that the call gave in months, and `default_horizon` is a horizon that
# it did not give. With `any_unit`, the analysis has no need of months. `zero` says whether a time
# may be 0. `may_be_gaps` is as in `drop_incomplete()`, and `...` go to `open_table()`.
read_follow_up <- function(data, wanted, roles, ..., fixed = NULL, default_horizon = Inf,
                           any_unit = FALSE, zero = TRUE, optional = NULL, may_be_gaps = NULL,
                           event_reader = read_outcome, frame = parent.frame(),
                           fn = sys.function(sys.parent())) {
  named_event <- was_given("event", frame, fn)
  table <- open_table(
    data, c(wanted, list(censored = frame$censored, entry_date = frame$entry_date)),
    c(outcome = "time", as.list(roles)), reader_options(frame),
    optional = c("event", "censored", "entry_date", optional), ...
  )
  columns <- follow_up_columns(table, named_event, may_lack_event = any_unit)
  columns <- drop_incomplete(columns, table, may_be_gaps)
  timed <- read_times(columns, table$options, zero)
  events <- event_reader(columns, table$options)
  # A competing death is an outcome too, so it is no sign that only one kind of row is left.
  ended <- pmax(events$event, events[["death"]] %||% 0L)
  warn_of_dropping(columns$event %||% columns$censored %||% columns$time, ended)
  refuse_cells(
    columns$time, timed$marked & events$event == 1,
    "marks a time as censored with a +, but the row has an event", "Correct one of the two."
  )
  months <- in_months(timed$times, timed$column, table, fixed)
  late <- sum(events$event[months$times > default_horizon])
  if (!months$known && late > sum(events$event) / 2) {
    months$doubt <- months$doubt %||% paste0(
      "the default `horizon` of ", default_horizon, " leaves out ", format_number(late), " of ",
      format_count(sum(events$event), "event")
    )
  }
  if (!any_unit && !is.null(months$doubt)) {
    warn_of_unit(columns$time, months$doubt)
  }
  is_months <- months$known || (!any_unit && is.null(months$doubt))
  is_assumed <- is_months && !months$known && !says_months(columns$time, table$data)
  events$reading <- c(events$reading, if (is_assumed) assumed_months_text(columns$time))
  c(events, list(
    months_assumed = is_assumed, per_month = months$per_month %||% 1,
    time = months$times, columns = columns, rows = nrow(table$data),
    unit = if (is_months) "months" else NA_character_
  ))
}

# The wanted columns. The events come from `event` or `censored`, or else from `time` itself: a
# Surv column, or text such as "12.5+".
follow_up_columns <- function(table, named_event, may_lack_event) {
  event <- table$wanted$event
  in_formula <- has_surv_outcome(table$formula)
  has_event <- named_event & !is.null(event)
  if (!is.null(table$wanted$censored)) {
    return(censored_columns(table, in_formula || has_event))
  }
  # The event column is needed only if the times do not say who is censored.
  is_absent <- !any(named_event, in_formula) && length(find_column(names(table$data), event)) == 0
  if (is_absent) {
    table$wanted$event <- NULL
  }
  columns <- with_own_events(take_columns(table), has_event)
  if (is.null(columns$event) && !any(grepl(censoring_mark, levels(columns$time$values)))) {
    if (is_absent) {
      require_column(names(table$data), event, "event")
    } else if (!may_lack_event) {
      refuse_value("event", "the name of a column", NULL)
    }
  }
  columns
}

censored_columns <- function(table, has_event) {
  # To name the event's own column in `censored` only says how to read it.
  event <- table$wanted$event
  if (is.character(event) && column_key(event) == column_key(table$wanted$censored)) {
    has_event <- FALSE
  }
  for (name in c(if (has_event) "event", if (!is.null(table$options$event_value)) "event_value")) {
    refuse(paste(ticked(name), "and `censored` are both given."), "Give one of them.", "censored")
  }
  table$wanted$event <- NULL
  take_columns(table)
}

# A Surv column brings its own events.
with_own_events <- function(columns, has_event) {
  if (!is.null(columns$time$status)) {
    if (has_event) {
      problem <- paste("`event` is given, but", ticked(columns$time$name), "holds the events.")
      refuse(problem, "Leave `event` out.", "event")
    }
    columns$event <- columns$time$status
  }
  columns
}

censoring_mark <- " ?[+]$"

# The `times` since entry, the `column` with its unit, and which times are `marked` as censored.
read_times <- function(columns, options, zero) {
  stripped <- strip_mark(columns$time, censoring_mark)
  column <- stripped$column
  if (is.null(columns$entry_date)) {
    times <- read_numbers(column)
    refuse_cells(column, times < 0, "has a negative time", "Correct it, or set it to NA.")
  } else {
    times <- days_between(columns$entry_date, column, options$date_order)
    column$unit <- "days"
  }
  if (!zero) {
    refuse_cells(column, times == 0, "has a time of zero", "This analysis needs times above 0.")
  }
  list(times = times, column = column, marked = stripped$marked)
}

# The `event` of each row, and a sentence of `reading`.
read_outcome <- function(columns, options) {
  if (!is.null(columns$censored)) {
    return(read_events(columns$censored, censors = TRUE))
  }
  if (!is.null(columns$event)) {
    return(read_events(columns$event, options$event_value))
  }
  if (!is.null(options$event_value)) {
    refuse("`event_value` is given, but there is no `event` column.", argument = "event_value")
  }
  marked <- strip_mark(columns$time, censoring_mark)$marked
  list(
    event = as.integer(!marked),
    reading = if (any(marked)) {
      paste0("In ", ticked(columns$time$name), ", a + marks a censored time.")
    } else {
      "No time is censored."
    }
  )
}

# Splits what `read_follow_up()` has `read` by the column `group`. `words` and `chosen` are as in
# `read_groups()`. Returns the `subjects`, with `time`, `event` and `group`, the `reading` of
# their labels, and the `labels` to show for group 0 and group 1.
read_subjects <- function(read, group, words, chosen, unit = c("patient", "patients")) {
  groups <- read_groups(read$columns[[group]], words, chosen)
  count <- function(groups) tabulate(groups + 1L, 2)
  contents <- paste0(
    format_count(count(groups$group), unit[1], unit[2]), ", ",
    format_count(count(groups$group[read$event == 1]), "event")
  )
  list(
    subjects = list(time = read$time, event = read$event, group = groups$group),
    reading = c(group_reading(words$names, groups$labels, contents), read$reading),
    labels = shown_labels(groups$labels, read$columns[[group]], words)
  )
}
