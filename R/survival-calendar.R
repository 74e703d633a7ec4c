# The ways in which a survival trial states when it ends, and what each leaves implied.

survival_calendar_parameters <- function() {
  list(
    duration = months_parameter(
      "Time of the final analysis", "months from the start of enrolment to the analysis", 1e-6,
      column = "target_duration", is_new = TRUE, main = TRUE, replaces = "follow_up"
    ),
    max_follow_up = months_parameter(
      "Follow-up of each patient", "months after entry at which a patient is censored", 1e-6,
      is_new = TRUE, main = TRUE
    ),
    dropout = probability_parameter(
      "Share with no follow-up", "share of the patients who give no follow-up", zero = TRUE,
      default = 0, is_new = TRUE, main = TRUE, range = dropout_range,
      applies = function(rows) rows$dropout > 0
    )
  )
}

# Whether the question is the follow-up itself.
seeks_follow_up <- function(rows) {
  is.null(rows[["follow_up"]])
}

# Fills in `max_follow_up` from the month of the curves, and `follow_up` from `max_follow_up`.
complete_calendar <- function(rows, sizing) {
  if (seeks_follow_up(rows)) {
    return(rows)
  }
  check_duration_alone(rows)
  is_open <- is.na(rows$follow_up) & is.na(rows$target_duration)
  if (!any(is_open)) {
    return(rows)
  }
  # A count with no size is a question of events alone, however the curves were stated.
  has_patients <- sizing | is_given(rows, "n")
  undated <- is_open & has_patients & !has_enrolment(rows) & is.na(rows$max_follow_up)
  if (any(undated)) {
    rows$max_follow_up[undated] <- common_month(rows[undated, , drop = FALSE])
  }
  by_date <- is_open & (sizing | is.na(rows$target_events))
  rows$follow_up[by_date] <- rows$max_follow_up[by_date]
  rows
}

# The month at which each row states its exponential curves, if they have one in common.
common_month <- function(rows) {
  month_of <- function(texts) {
    unlist(by_text(texts, function(curve) {
      if (is.na(exponential_median(curve_points(curve)))) NA_real_ else curve[["at"]] %||% NA_real_
    }))
  }
  month <- month_of(rows$curve_control)
  has_curve <- is_given(rows, "curve_treatment")
  differs <- is_given(rows, "median_treatment")
  if (any(has_curve)) {
    differs <- differs | (has_curve & !(month_of(rows$curve_treatment) == month) %in% TRUE)
  }
  replace(month, differs, NA)
}

check_duration_alone <- function(rows) {
  dated <- !is.na(rows$target_duration)
  refuse_rows(
    rows, dated & !(is.na(rows$follow_up) & is.na(rows$target_events)),
    function(row) {
      other <- if (is.na(row$follow_up)) events_subject(row) else "`follow_up`"
      paste(other, "and `duration` each set the time of the final analysis.")
    },
    "Give one of them. For a count within a window of dates, see `event_rule()`.", "duration"
  )
}

# Whether a row asks of events alone: it has a constant hazard ratio, and nothing on its patients.
is_events_alone <- function(rows) {
  alone <- !has_enrolment(rows) & is.na(rows$max_follow_up)
  if (any(alone)) {
    others <- c("n", "follow_up", "target_duration", "strata")
    given <- Reduce(`|`, lapply(others, is_given, rows = rows)) | has_event_rule(rows)
    is_shaped <- (is_given(rows, "curve_control") & is.na(rows$median_control)) |
      is.na(constant_numbers(rows[["hr"]] %||% 1))
    alone <- alone & !given & !is_shaped &
      rows$attr_rate + rows$dropout + rows$delay + rows$ramp_up == 0
  }
  alone
}

# Tells a call that gives too little all that it lacks at once.
check_trial_stated <- function(rows, alone, sizing) {
  has_end <- seeks_follow_up(rows) | is_given(rows, "follow_up") | !is.na(rows$target_duration)
  needs_dates <- seeks_follow_up(rows) | !is.na(rows$target_duration) | has_event_rule(rows) |
    rows$ramp_up > 0
  has_count <- !is.na(rows$target_events) | is_given(rows, "events")
  lacks <- list(
    n = !sizing & !is_given(rows, "n") & !(alone & has_count),
    median_control = !alone & is.na(rows$median_control) & is.na(rows$curve_control),
    accrual = !alone & !has_enrolment(rows) & (needs_dates | is.na(rows$max_follow_up)),
    follow_up = !alone & !has_end & (sizing | is.na(rows$target_events))
  )
  first <- which(lacks$n | lacks$median_control | lacks$accrual | lacks$follow_up)[1]
  if (!is.na(first)) {
    lacking <- names(Filter(function(rows) rows[first], lacks))
    refuse(
      paste(ticked(lacking[1]), "is missing, and has no default."),
      completion_advice(lacking, alone[first], needs_dates[first], sizing), lacking[1]
    )
  }
}

completion_advice <- function(lacking, alone, needs_dates, sizing) {
  if (alone) {
    return(paste(
      "The shortest way is to give `events` for a question of events alone. For a number of",
      "patients, give `n`, `median_control`, `accrual` and `follow_up`."
    ))
  }
  ways <- c(
    n = "`n`", median_control = "`median_control` (or `curve_control`)",
    accrual = "`accrual` (or `enroll_rate`)",
    follow_up = paste0("`follow_up` (or `duration`", if (!sizing) ", or else `events`", ")")
  )
  c(
    paste0("To complete the call, give ", format_list(ways[lacking]), "."),
    if ("accrual" %in% lacking && !needs_dates) {
      "If every patient is followed for the same months, `max_follow_up` does for the calendar."
    }
  )
}

check_time_for_events <- function(rows, sizing) {
  refuse_rows(
    rows, (sizing | is.na(rows$target_events)) & rows$accrual + rows[["follow_up"]] < 1e-6,
    "`accrual` and `follow_up` leave no time for an event.", "Lengthen one of them.", "follow_up"
  )
  refuse_rows(
    rows, !has_enrolment(rows) & rows[["follow_up"]] < 1e-6 & is.na(rows$target_events),
    "`follow_up` leaves no time for an event.", "Leave it out, or lengthen it.", "follow_up"
  )
  # A size that a rate must enrol in time is checked when it is sought.
  dated <- !is.na(rows$target_duration) & !(sizing & is_given(rows, "enroll_rate"))
  if (any(dated)) {
    rows <- rows[dated, , drop = FALSE]
    rows$accrual <- accrual_months(rows)
    refuse_rows(
      rows, rows$accrual > rows$target_duration * (1 + 1e-10),
      function(row) {
        paste0(
          "Enrolment takes ", format_count(row$accrual, "month"), ", and so ends after the ",
          "`duration` of ", format_count(row$target_duration, "month"), "."
        )
      },
      "Lengthen `duration`, which counts from the start of enrolment, or enrol faster.", "duration"
    )
  }
}

# The month of a final analysis that waits for no count.
planned_month <- function(rows) {
  month <- accrual_months(rows) + rows$follow_up
  dated <- !is.na(rows$target_duration)
  replace(month, dated, rows$target_duration[dated])
}

# The patients that each row's rate enrols by its `duration`.
most_enrolled <- function(rows) {
  from_rust(rs_curves_enrolled(c(enrolment_columns(rows), list(time = rows$target_duration))))
}

# Whether a trial with looks ends when all have had their `max_follow_up`. Its last count is then
# only the number that is expected, and about half of the trials will have fewer.
follows_all_to_the_end <- function(rows) {
  is_complete <- rows$follow_up >= rows$max_follow_up
  !is.na(rows$sequential) & is.na(rows$target_events) & is_complete %in% TRUE
}

survival_may_end_short <- function(rows) {
  follows_all_to_the_end(rows) | !is.na(rule_setting(rows, "max_month"))
}

# The `columns` with the follow-up that a `duration` leaves, and with no dates for a row that states
# no enrolment.
with_calendar_columns <- function(rows, columns) {
  dated <- !is.na(rows$target_duration)
  left <- pmax(rows$target_duration - columns$accrual, 0)
  columns$follow_up <- replace(rows$follow_up, dated, left[dated])
  undated <- which(!has_enrolment(rows))
  if (length(undated) > 0) {
    months <- c("accrual", "duration", "mean_duration", "expected_duration")
    for (name in intersect(months, names(columns))) {
      columns[[name]][undated] <- NA
    }
    if (!is.null(columns[["look_time"]])) {
      columns$look_time[undated] <- lapply(columns$look_time[undated], `*`, NA)
    }
  }
  columns
}
