# One column of a user's table, brought to plain numbers or text.

is_missing_text <- function(text) {
  words <- "^(|[.]|#?n/a|n[.]a[.]|nan|null|#null!|<na>|\\[(not [a-z]+|unknown)\\])$"
  is.na(text) | text == "NA" | grepl(words, text, ignore.case = TRUE)
}

# Brings a column to numbers or logicals, or else to a factor of tidy text, with NA for what is
# missing. It keeps a labelled column's `labels`. A difftime becomes a number of its `unit`, and
# a date, marked `is_date`, a number of days.
plain_column <- function(values, name) {
  column <- list(name = name, is_factor = is.factor(values), is_ordered = is.ordered(values))
  if (inherits(values, "haven_labelled")) {
    column$labels <- attr(values, "labels", exact = TRUE)
    values <- without_declared_missing(values)
  } else if (inherits(values, "difftime")) {
    column$unit <- if (units(values) == "weeks") "weeks" else "days"
    values <- as.double(values, units = column$unit)
  } else if (inherits(values, c("Date", "POSIXt"))) {
    column$is_date <- TRUE
    values <- calendar_days(values)
  } else if (inherits(values, "integer64")) {
    values <- as.character(values)
  }
  is_text <- is.character(values) || is.factor(values)
  if (!any(is_text, is.numeric(values), is.logical(values)) || NCOL(values) != 1) {
    refuse(
      paste0("Column ", ticked(name), " is of class ", class(values)[1], ", which cannot be read."),
      "It must hold plain numbers, text or dates.", name
    )
  }
  c(column, list(values = if (is_text) tidy_factor(values) else as.vector(values)))
}

# Days since 1970 by the clock of the value's own zone, so that summer time breaks no tie.
calendar_days <- function(values) {
  if (inherits(values, "Date")) {
    return(as.double(values))
  }
  clock <- as.POSIXlt(values)
  as.double(as.Date(clock)) + (clock$hour + (clock$min + clock$sec / 60) / 60) / 24
}

# SPSS files declare codes, such as 99, that stand for a missing value.
without_declared_missing <- function(values) {
  codes <- as.vector(unclass(values))
  range <- attr(values, "na_range") %||% c(NA, NA)
  codes[which(codes %in% attr(values, "na_values") | (codes >= range[1] & codes <= range[2]))] <- NA
  codes
}

# Each distinct text is tidied once, which keeps long columns quick.
tidy_factor <- function(values) {
  distinct <- if (is.factor(values)) levels(values) else unique(as.vector(values))
  position <- if (is.factor(values)) as.integer(values) else match(values, distinct)
  text <- tidy_text(distinct)
  levels <- unique(text[!is_missing_text(text)])
  structure(match(text, levels)[position], levels = levels, class = "factor")
}

# The column cut down to some of its cells.
keep_cells <- function(column, which) {
  by_row <- intersect(c("values", "rows"), names(column))
  column[by_row] <- lapply(column[by_row], `[`, which)
  column
}

# Refuses a column if any of its cells is `bad`, and shows the first of them.
refuse_cells <- function(column, bad, problem, remedy = NULL) {
  if (!any(bad)) {
    return(invisible())
  }
  shown <- utils::head(which(bad), 3)
  values <- column$values[shown]
  if (isTRUE(column$is_date)) {
    values <- factor(format(.Date(values)))
  }
  text <- if (is.factor(values)) quoted(values) else format_values(values, 15)
  cells <- paste0("row ", column$rows[shown], " (", text, ")")
  more <- if (sum(bad) > 3) paste(format_number(sum(bad) - 3), "more")
  refuse(
    paste0("Column ", ticked(column$name), " ", problem, ": ", format_list(c(cells, more)), "."),
    remedy, column$name
  )
}

# "row 3", or "rows 3, 8 and 12".
rows_text <- function(rows) {
  rows <- as.integer(rows)
  paste(if (length(rows) > 1) "rows" else "row", format_list(rows, most = 5))
}

# Values as a user would type them in a call.
as_code <- function(values) {
  text <- if (is.numeric(values) || is.logical(values)) as.character(values) else quoted(values)
  if (length(text) > 1) paste0("c(", toString(text), ")") else text
}

table_values <- function(table, position) {
  values <- table$data[[position]]
  if (length(table$rows) == nrow(table$data)) {
    return(values)
  }
  # Without haven's methods, `[` would drop the labels.
  kept <- if (is.null(dim(values))) values[table$rows] else values[table$rows, , drop = FALSE]
  if (inherits(values, "haven_labelled")) attributes(kept) <- attributes(values)
  kept
}

# A Surv column has its times as `values`, and the rest of it as `status`.
as_column <- function(values, name, table) {
  name <- tidy_text(name)
  about <- list(
    rows = table$rows, decimal_mark = table$options$decimal_mark,
    serial_origin = attr(table$data, "serial_origin", exact = TRUE)
  )
  if (!inherits(values, "Surv")) {
    return(c(plain_column(values, name), about))
  }
  if (!attr(values, "type") %in% c("right", "mright")) {
    refuse(paste("Column", ticked(name), "must hold right-censored times."), argument = name)
  }
  status <- unclass(values)[, 2]
  if (!is.null(attr(values, "states"))) {
    states <- make.unique(c("censored", attr(values, "states")))
    status <- factor(states[status + 1], states)
  }
  status <- c(plain_column(status, name), about, computed = TRUE, is_status = TRUE)
  c(plain_column(unclass(values)[, 1], name), about, list(status = status))
}

# Those of the `rows` in which some cell has a value.
filled_rows <- function(data, rows) {
  empty <- rows
  # Numbers are the quickest to check, and usually leave no row for the others.
  for (position in order(!vapply(data, is.numeric, NA))) {
    if (length(empty) == 0) {
      return(rows)
    }
    cells <- data[[position]]
    empty <- if (!is.numeric(cells) || anyNA(unclass(cells))) empty[is_gap(cells, empty)]
  }
  if (length(empty) == 0) rows else setdiff(rows, empty)
}

# Whether each of the `rows` of any column is missing. A list or a matrix shows no patient.
is_gap <- function(cells, rows) {
  if (inherits(cells, "Surv")) {
    cells <- unclass(cells)[, 1]
  }
  if (!is.null(dim(cells)) || !is.atomic(cells)) {
    return(rep(TRUE, length(rows)))
  }
  cells <- if (is.factor(cells)) as.character(cells[rows]) else unclass(cells)[rows]
  is.na(if (is.character(cells)) tidy_factor(cells) else cells)
}
