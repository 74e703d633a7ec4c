# The checks of what goes into the fit of `analyze_responder()`.

# The checked arguments, as one row.
responder_settings <- function(responders, delay, start, rerandomizations, tol, max_iter, seed) {
  parameters <- find_study("responder")$parameters
  single <- function(x, name) check_single(x, name, check_parameter, parameters[[name]])
  responders <- single(responders, "responders")
  list2DF(list(
    responders = responders,
    delay = single(delay, "delay"),
    start = new_vectors(list(responder_starts(start, lengths(responders)))),
    rerandomizations = single(rerandomizations, "rerandomizations"),
    tol = single(tol, "tol"),
    max_iter = single(max_iter, "max_iter"),
    seed = if (is.null(seed)) NA_real_ else single(seed, "seed")
  ))
}

# One start after another. None stands for the default starts.
responder_starts <- function(start, groups) {
  if (is.null(start)) {
    return(numeric())
  }
  values <- if (is.matrix(start)) t(start) else start
  values <- check_numbers(values, "start", -10, 10, closed = c(TRUE, TRUE))
  given <- if (is.matrix(start)) ncol(start) else length(start)
  if (given != groups) {
    refuse(
      paste0(
        "`start` must have a log hazard ratio for each responder group: ", groups, ", not ",
        format_number(given), "."
      ),
      "For several starts, give a matrix with a row for each.", "start"
    )
  }
  values
}

check_responder_data <- function(patients, columns, settings) {
  groups <- lengths(settings$responders)
  room <- max_responder_patients(groups) / length(patients$time)
  if (room < 1) {
    size <- format_count(length(patients$time), "patient")
    refuse(paste0("`data` has ", size, ". ", responder_limit_text(groups)), argument = "data")
  }
  # At the limit on patients, about as many as there are default starts.
  most_starts <- min(floor(4 * groups * room), 1000)
  if (lengths(settings$start) / groups > most_starts) {
    refuse(
      paste0("`start` may have at most ", most_starts, " rows for a trial of this size."),
      "Give them in turns, and compare the `$loglik`.", "start"
    )
  }
  # Times within rounding error of each other are tied, so these would all count as zero.
  zero <- patients$time <= sqrt(.Machine$double.eps) & any(patients$time == 0)
  refuse_cells(
    columns$time, zero & patients$event == 1, "has an event at time zero",
    "Its hazard would be infinite. Give it a small time, such as half a day (0.016 months)."
  )
  refuse_cells(columns$time, patients$time > 1e9, "has a time of over a billion months")
  if (length(unique(patients$arm)) == 1) {
    refuse(
      paste0("Column ", ticked(columns$arm$name), " has one arm only."),
      "The analysis compares treated patients with controls, so it needs both.", columns$arm$name
    )
  }
  if (!any(patients$event == 1)) {
    name <- (columns$event %||% columns$censored %||% columns$time)$name
    refuse(
      paste0("Column ", ticked(name), " has no events, so there is nothing to fit."),
      "Check its coding: 1 is an event, and 0 is none.", name
    )
  }
}

refuse_unfit <- function(cause, settings) {
  if (!is.null(cause)) {
    refuse(
      paste0(
        "With a `delay` of ", format_number(settings$delay), ", the model cannot be fitted, ",
        "because ", cause, "."
      ),
      "Give `delay` in months, and the unit of the times in `time_unit`.", "delay"
    )
  }
}
