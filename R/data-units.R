# The unit of a column of times.

days_per_month <- 365.25 / 12
units_per_month <- days_per_month / c(days = 1, weeks = 7, months = days_per_month, years = 365.25)

unit_words <- list(
  days = c("d", "day", "days", "jours", "tage", "dias"),
  weeks = c("wk", "wks", "week", "weeks", "semaines", "wochen"),
  months = c("mo", "mos", "month", "months", "mois", "monate", "meses"),
  years = c("yr", "yrs", "year", "years", "ans", "jahre")
)

# The unit that each word names, or NA.
unit_named <- function(words) {
  rep(names(unit_words), lengths(unit_words))[match(words, unlist(unit_words))]
}

# Brings the `times` of a column to months, where their unit is known. Returns the `times`,
# whether they are `known` to be months, any `doubt` that they are, and what they were divided by,
# `per_month`. `fixed` names an argument
# that the call gave in the unit of the times, whichever that is.
in_months <- function(times, column, table, fixed = NULL) {
  stated <- table$options$time_unit
  check_stated_unit(stated, column)
  recorded <- if (is.null(stated)) recorded_units(column, table)
  usable <- !anyNA(recorded) && (is.null(fixed) || all(recorded == "months"))
  units <- column$unit %||% stated %||% if (usable) recorded
  if (is.null(units)) {
    return(list(times = times, known = FALSE, doubt = unit_doubt(times, column, recorded, fixed)))
  }
  if (is.null(stated) && any(units != "months")) {
    notify(paste0(
      "Converted ", ticked(column$name), " from ", format_list(setdiff(units, "months")),
      " to months of ", days_per_month, " days."
    ))
  }
  per_month <- unname(units_per_month[units])
  list(times = times / per_month, known = TRUE, per_month = per_month)
}

check_stated_unit <- function(stated, column) {
  if (isTRUE(stated != column$unit)) {
    refuse(
      paste0("`time_unit` is ", quoted(stated), ", but ", ticked(column$name), " gives ",
             column$unit, "."),
      "Leave `time_unit` out.", "time_unit"
    )
  }
}

# Each row's unit from ADaM's AVALU, which describes AVAL alone. A unit that is not known is NA.
recorded_units <- function(column, table) {
  position <- find_column(names(table$data), "AVALU")[1]
  if (is.na(position) || column_key(column$name) != "aval") {
    return(NULL)
  }
  labels <- tidy_factor(as.character(table$data[[position]])[column$rows])
  units <- unit_named(gsub("[^a-z]", "", text_key(levels(labels))))
  if (length(units) > 1) units[as.integer(labels)] else if (length(units) == 1) units
}

# A clause on why times that were taken as they are may not be months, or NULL.
unit_doubt <- function(times, column, recorded, fixed) {
  named <- if (!isTRUE(column$computed)) stats::na.omit(unit_named(name_words(column$name)))
  if (length(unique(recorded)) > 1) {
    refuse(
      "`AVALU` gives the times in several units, or leaves some without one.",
      "Bring them to one unit, and name it in `time_unit`.", "time_unit"
    )
  } else if (anyNA(recorded)) {
    "`AVALU` has a unit that is not known"
  } else if (length(recorded) > 0) {
    paste0("`AVALU` says ", recorded[1], ", and ", ticked(fixed), " might be in either unit")
  } else if (length(named) > 0 && !"months" %in% named) {
    paste("its name mentions", named[1])
  } else if (max(times) > 600) {
    paste0("the longest, ", format_number(max(times)), ", would be over 50 years in months")
  }
}

# Simulated times are months, and so are those whose name says so.
says_months <- function(column, data) {
  inherits(data, "trialpower_data") || "months" %in% unit_named(name_words(column$name))
}

assumed_months_text <- function(column) {
  paste0(
    ticked(column$name), " has no unit, so months were assumed. If it is another, give `time_unit`."
  )
}

warn_of_unit <- function(column, doubt) {
  caution(
    paste0(
      "The times in ", ticked(column$name), " were taken as they are, but may not be months: ",
      doubt, "."
    ),
    paste(
      "Give their unit, as in `time_unit = \"days\"`, and any `horizon` or `delay` in months.",
      "`time_unit = \"months\"` confirms that they are months."
    )
  )
}

# A time in words. `unit` is "months", or NA where that is in doubt.
time_text <- function(time, unit) {
  if (is.na(unit)) paste("time", format_number(time)) else format_count(time, "month")
}

# `later` is the number of events beyond the horizon.
horizon_reading <- function(horizon, later, unit) {
  if (is.finite(horizon)) {
    paste0(
      "Follow-up counts up to ", time_text(horizon, unit),
      if (later > 0) paste(", which leaves out", format_number(later), "of those events"), "."
    )
  }
}
