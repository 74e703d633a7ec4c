# The blinded data cut of a running trial.

# From what `read_follow_up()` has read: the `patients`, whose `entry` is in months from the cut,
# the cut's `month` or its `date`, and sentences of `reading`.
read_data_cut <- function(follow_up, data_cut, date_order) {
  columns <- follow_up$columns
  entries <- read_entries(follow_up, date_order)
  last_seen <- entries$months + follow_up$time
  month <- if (is.null(data_cut)) max(last_seen) else cut_month(data_cut, entries$is_dated)
  refuse_cells(
    columns$time, last_seen > month + 1e-8, "has follow-up that ends after `data_cut`",
    "Give the data as they stood at the cut, or a later `data_cut`."
  )
  is_censored <- follow_up$event == 0
  lost <- if (!is.null(columns$lost)) read_lost(columns$lost)
  if (is.null(lost)) {
    warn_of_stale_follow_up(month - last_seen[is_censored])
  }
  patients <- data.frame(
    entry = pmin(entries$months - month, 0), time = follow_up$time, event = follow_up$event,
    lost = is_censored & lost$flags %||% FALSE
  )
  list(
    patients = patients, month = month, months_assumed = follow_up$months_assumed,
    date = if (entries$is_dated) .Date(floor(month * days_per_month + 1e-6)),
    reading = c(follow_up$reading, lost$reading)
  )
}

# The `months` of entry, which count from 1970 if the column `is_dated`.
read_entries <- function(follow_up, date_order) {
  columns <- follow_up$columns
  entry <- columns[["entry"]]
  dated <- if (is.null(entry)) {
    list(columns$entry_date, strip_mark(columns$time, censoring_mark)$column)
  } else if (isTRUE(entry$is_date) || (is.factor(entry$values) && !holds_numbers(entry))) {
    list(entry)
  }
  if (!is.null(dated)) {
    days <- read_date_columns(dated, date_order)[[1]]
    return(list(months = days / days_per_month, is_dated = TRUE))
  }
  per_month <- if (is.null(entry$unit)) follow_up$per_month else units_per_month[[entry$unit]]
  list(months = read_numbers(entry) / per_month, is_dated = FALSE)
}

cut_month <- function(data_cut, is_dated) {
  if (!is_dated) {
    if (!is.numeric(data_cut)) {
      refuse_value("data_cut", "a month of the trial, since the data have no dates", data_cut)
    }
    return(check_single(data_cut, "data_cut", check_numbers, -1e9, 1e9))
  }
  text <- if (inherits(data_cut, c("Date", "POSIXt"))) format(data_cut, "%Y-%m-%d") else data_cut
  is_iso <- rlang::is_string(text) && grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", text, useBytes = TRUE)
  days <- if (is_iso) as.double(as.Date(text, "%Y-%m-%d"))
  if (!isTRUE(is.finite(days))) {
    refuse_value("data_cut", "a date such as \"2025-06-30\", since the data have dates", data_cut)
  }
  days / days_per_month
}

# The `flags` of those who have left for good. A blank cell flags no one.
read_lost <- function(column) {
  known <- !is.na(column$values)
  flags <- logical(length(known))
  read <- NULL
  if (any(known)) {
    column[c("values", "rows")] <- lapply(column[c("values", "rows")], `[`, known)
    read <- read_events(column, what = "a loss")
    flags[known] <- read$event == 1
  }
  blanks <- if (!all(known)) paste0("A blank in ", ticked(column$name), " is no loss.")
  list(flags = flags, reading = c(read$reading, blanks))
}

# `gaps` are the months from each censored patient's last contact to the cut.
warn_of_stale_follow_up <- function(gaps) {
  stale <- sum(gaps > 6)
  if (stale > length(gaps) / 10) {
    caution(
      paste0(
        format_number(stale), " of ", format_count(length(gaps), "censored patient"), " were last ",
        "seen over six months before the cut, and all are taken to be still at risk."
      ),
      "If some have left for good, the forecast is too early: flag them in a column, as `lost`."
    )
  }
}
