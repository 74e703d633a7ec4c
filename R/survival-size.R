# The size of a survival trial, by a formula, the asymptotic method or simulation.

survival_sizes <- function(study, verb, rows) {
  counted <- !is.na(rows$target_events)
  simulated <- is_simulated(rows)
  engines <- survival_engines(rows)
  check_size_in_time(rows)
  rows <- with_outputs(rows, by_part(rows, engines, unrounded_sizes))
  alone <- engines == "events"
  rows$n <- replace(arms_to_enrol(rows$n_exact, rows)$n, alone, NA)
  check_size(rows, replace(rows$events_exact, !alone, 0), unit = "events")
  check_size(rows, replace(rows$n, alone, 0))
  rows$events <- replace(round_up(rows$events_exact), !alone, NA)
  found <- NULL
  if (any(simulated)) {
    check_size(rows, replace(rows$n, !simulated, 0), max_simulated(rows), "Use a formula.")
    found <- list2DF(by_part(rows[simulated, ], counted[simulated], function(rows, counted) {
      if (counted) confirm_events(rows) else solve_rows(study$job, verb, rows)
    }))
    rows$n[simulated] <- found$n
    rows[simulated & !counted, c("n_exact", "events_exact")] <- NA_real_
  }
  columns <- approximate_columns(rows, rows$events_exact)
  for (problem in closed_look_text(columns, rows$sequential)) {
    refuse(problem, "Relax `futility_hr`, so that it is well short of `hr`.", "sequential")
  }
  check_events_enough(
    rows, NA, counted & !simulated & engines == "asymptotic" & columns$power < rows$target_power
  )
  first <- c("n", "n_low", "n_high", "n_exact", "events_exact", "power_confirmed")
  unrounded <- which(!simulated & is_given(rows, "enroll_rate"))
  if (length(unrounded) > 0) {
    sized <- replace(rows, "n", rows["n_exact"])[unrounded, , drop = FALSE]
    columns$accrual[unrounded] <- accrual_months(sized)
  }
  columns <- survival_outputs(rows, columns, found, first)
  columns$events <- round_up(columns$events)
  with_outputs(rows[setdiff(names(rows), c(first, "events"))], columns)
}

# A rate enrols only so many patients by the `duration`. The power of MaxCombo is not known yet.
check_size_in_time <- function(rows) {
  limited <- !is.na(rows$target_duration) & is_given(rows, "enroll_rate") & rows$test != "maxcombo"
  if (!any(limited)) {
    return(invisible())
  }
  rows <- towards_assumed_effect(rows[limited, , drop = FALSE])
  rows$n <- pmin(pmax(most_enrolled(rows), 1e-6), max_subjects)
  rows$highest <- benefit_chance(rows)
  refuse_rows(
    rows, is.na(rows$highest) | rows$highest < rows$target_power,
    function(row) {
      paste0(
        "A `power` of ", format_number(row$target_power), " needs an enrolment that ends after ",
        "the `duration` of ", format_count(row$target_duration, "month"), ". By then ",
        format_count(round_down(row$n), "patient"), " enter, and the highest power is ",
        format_fixed(max(row$highest, 0, na.rm = TRUE)), "."
      )
    },
    "Lengthen `duration`, raise `enroll_rate`, or lower `power`.", "duration"
  )
}

# The columns `n_exact` and `events_exact`.
unrounded_sizes <- function(rows, engine) {
  if (engine == "events") {
    events <- formula_size(as_all_events(rows))
    return(list(n_exact = NA_real_, events_exact = events))
  }
  counted <- !is.na(rows$target_events)
  if (engine == "asymptotic") {
    return(asymptotic_sizes(rows, counted))
  }
  by_date <- replace(rows, "target_events", NA)
  # Where the rate is given, Lachin and Foulkes's events depend on the size that they lead to.
  has_rate <- is_given(rows, "enroll_rate")
  by_date$n <- 100
  for (pass in seq_len(if (any(has_rate & rows$method == "lachin_foulkes")) 20 else 1)) {
    timeline <- with_timeline(by_date)
    needed <- formula_size(timeline) * timeline$event_share
    events <- ifelse(counted, rows$target_events, needed)
    n_exact <- events / timeline$event_share
    if (any(has_rate)) {
      n_exact[has_rate] <- size_for_events(rows[has_rate, ], events[has_rate])
      check_size(rows, n_exact)
      by_date$n <- n_exact
    }
  }
  too_few <- counted & !is_simulated(rows) & rows$target_events < round_up(needed)
  check_events_enough(rows, needed, too_few)
  list(n_exact = n_exact, events_exact = events)
}

asymptotic_sizes <- function(rows, counted) {
  n_exact <- rep(NA_real_, nrow(rows))
  if (any(counted)) {
    n_exact[counted] <- size_for_events(rows[counted, ], rows$target_events[counted])
  }
  if (any(!counted)) {
    n_exact[!counted] <- asymptotic_size(rows[!counted, ])
  }
  combined <- !counted & rows$test == "maxcombo"
  if (any(combined)) {
    n_exact[combined] <- maxcombo_start(rows[combined, ], n_exact[combined])
  }
  if (anyNA(n_exact)) {
    refuse_unsized(rows[is.na(n_exact), ])
  }
  sized <- with_outputs(rows, list(n = n_exact, target_events = NA_real_))
  check_month_reached(sized[compares_curves(rows$test) & !counted & !is_simulated(rows), ])
  timeline <- with_timeline(sized)
  events <- ifelse(counted, rows$target_events, final_events(timeline))
  list(n_exact = n_exact, events_exact = events)
}

# MaxCombo needs about the size of its best weight, which may be far below that of the `logrank`.
maxcombo_start <- function(rows, logrank) {
  sizes <- lapply(c("fh(0,1)", "fh(1,0)"), function(test) {
    asymptotic_size(replace(rows, "test", test))
  })
  pmin(logrank, sizes[[1]], sizes[[2]], na.rm = TRUE)
}

# The search can end at the smallest size whose trial lasts until the test's month. Hardly anyone is
# then followed that long, and the real test is mostly undefined.
check_month_reached <- function(rows) {
  rows$n <- 0.999 * rows$n
  by_design(rows, function(rows, design) {
    refuse_rows(
      rows, nzchar(asymptotic_looks(rows, design)$note),
      function(row) {
        paste0(
          "A trial large enough for the `power` is analysed before anyone is followed to the ",
          "month of `test = ", quoted(row$test), "`."
        )
      },
      "Lengthen `follow_up`, choose an earlier month, or use `method = \"simulation\"`.", "test"
    )
  })
}

refuse_unsized <- function(rows) {
  rows[c("n", "target_events")] <- list(1e4, NA_real_)
  by_design(rows, function(rows, design) {
    refuse_undefined_test(rows, asymptotic_looks(rows, design)$note)
  })
  refuse(
    "No size up to 10 million patients reaches the target `power` with this test.",
    "Assume a larger or an earlier benefit, lengthen the follow-up, or use another `test`.", "power"
  )
}

# A given count fixes the size, which leaves the simulation only to check the power.
confirm_events <- function(rows) {
  found <- simulate_power(survival_job(), rows)
  check_events_enough(rows, NA, directional_power(found, "power_high") < rows$target_power)
  c(list(n = rows$n), found)
}

check_events_enough <- function(rows, needed, too_few) {
  rows$needed <- round_up(needed)
  refuse_rows(
    rows, too_few,
    function(row) {
      paste0(
        events_subject(row), " is ", format_number(row$target_events),
        ", too few for a `power` of ",
        format_number(row$target_power), if (fits_schoenfeld(row)) " at any size", "."
      )
    },
    function(row) {
      if (is_updated(row$sequential)) {
        return("An updated design fixes the count. Lower `power`, or use `power_survival()`.")
      }
      least <- if (!is.na(row$needed)) paste(" to", format_number(row$needed))
      paste0("Raise `events`", least, ", or leave it out to have it computed.")
    },
    "events"
  )
}
