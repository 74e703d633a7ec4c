# How a survival trial is verified, and what may mend it.

too_large_reason <- "The trial is too large to simulate, so the formula was not verified."

survival_verification <- function() {
  too_large <- function(rows) (survival_trial_rows(rows)$n > max_simulated(rows)) %in% TRUE
  new_verification(
    single_null(survival_null),
    route = function(rows) ifelse(too_large(rows), "none", "simulation"),
    reason = function(row) {
      if (too_large(row)) {
        too_large_reason
      } else if (is.na(row$n)) {
        paste(
          "Since no enrolment period was stated, each simulated trial had twice as many patients",
          "as events, all of whom entered at once."
        )
      }
    },
    alpha_share = two_arm_alpha_share, with_level = two_arm_level,
    tests = survival_rivals, remedies = survival_remedies
  )
}

# The looks stay as they were planned for the assumed effect.
survival_null <- function(trials) {
  trials$hr <- trials$margin
  without_futility(trials[!grepl("^(hr|treatment)_", names(trials))])
}

# Without a calendar, with a margin or at a given number of events, there is no size to compare.
survival_rivals <- function(row) {
  if (is.na(row$n) || row$margin > 1 || !is.na(row$target_events)) {
    return(list())
  }
  is_combined <- is_simulated(row) && is.na(row$sequential)
  tests <- union(row$test, c("logrank", "modest(2)", "fh(0,1)", if (is_combined) "maxcombo"))
  choices <- lapply(tests, function(test) {
    c(list(test = test), if (test != row$test && !is_simulated(row)) list(method = "asymptotic"))
  })
  name <- function(test) paste("the", survival_test_name(replace(row, "test", test)))
  stats::setNames(choices, vapply(tests, name, ""))
}

survival_remedies <- function(row, problem) {
  if (identical(as.character(row[["verb"]]), "followup")) {
    return(advice(
      "Try other values of `follow_up` or `n` in `power_survival(method = \"simulation\")`.",
      "The follow-up and the size should be chosen by simulation."
    ))
  }
  logrank <- list(`the log-rank test` = list(test = "logrank", method = "simulation"))
  logrank <- logrank[row$test != "logrank"]
  switch(problem,
    undefined = c(logrank, if (compares_curves(row$test)) {
      advice("The test needs an earlier month, or the analysis a later date.")
    }),
    opposite = c(without_looks(row), advice(paste(
      "The assumed curves let the test favour either arm. Longer follow-up, or a test that gives",
      "less weight to early events, makes the early difference count for less."
    ))),
    short_of_events = within_reach_of_events(row),
    c(
      list(`a calculation by simulation` = list(method = "simulation")), logrank,
      if (is.na(row$n)) {
        advice(
          "Give the control curve and the calendar, and use `method = \"simulation\"`.",
          "The size should be found by simulation, from the control curve and the enrolment plan."
        )
      }
    )
  )
}

# More patients for a given count, or else an earlier analysis, which waits for fewer events.
within_reach_of_events <- function(row) {
  if (is.na(row$target_events) || !is.null(row[["n_exact"]])) {
    months <- unique(floor(row$follow_up * c(0.75, 0.5, 0.25, 0)))
    changes <- lapply(months, function(month) {
      if (is.na(row$target_duration)) {
        list(follow_up = month)
      } else {
        list(target_duration = ceiling(row$accrual + month))
      }
    })
    return(stats::setNames(changes, paste("a follow-up of", format_count(months, "month"))))
  }
  sizes <- unique(round_arms(row$n * c(1.05, 1.1, 1.25, 1.5), row$ratio)$n)
  changes <- lapply(sizes, function(n) list(n = n))
  stats::setNames(changes, paste("a total of", format_count(sizes, "patient")))
}
