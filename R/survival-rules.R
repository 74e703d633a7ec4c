# The rules between the arguments of a survival trial, and the method that each row gets.

# Ctrl-C cannot interrupt a replicate, and each look adds to its time.
max_simulated <- function(rows) {
  ifelse(is.na(rows$sequential), 1e6, 2e5)
}

complete_survival <- function(rows) {
  sizing <- is.null(rows[["n"]])
  alone <- is_events_alone(rows)
  refuse_fixed_size(rows, alone & sizing, "event", "power_survival")
  rows <- take_design_events(rows)
  if (!sizing && any(!alone & is.na(rows$n))) {
    refuse_absent("n", "the total sample size")
  }
  if (!sizing && any(alone & is.na(rows$target_events) & !is_given(rows, "events"))) {
    refuse_absent("n", "the total sample size, or `events` for a question of events alone")
  }
  refuse_rows(
    rows, alone & sizing & !is.na(rows$target_events),
    "With `events` alone there is no size left to find.",
    "Leave `events` out, or give the control curve and the calendar.", "events"
  )
  rows <- complete_model(rows, need = !alone)
  by_date <- !alone & (is.na(rows$target_events) | sizing)
  if (any(by_date & is.na(rows$follow_up))) {
    meaning <- c("the months after the last entry", if (!sizing) "or else `events`")
    refuse_absent("follow_up", toString(meaning))
  }
  refuse_rows(
    rows, by_date & rows$accrual + rows$follow_up < 1e-6,
    "`accrual` and `follow_up` leave no time for an event.", "Lengthen one of them.", "follow_up"
  )
  check_survival_test(rows)
  rows <- choose_survival_method(rows, alone)
  simulated <- rows$method == "simulation"
  refuse_rows(
    rows, simulated & rows[["n"]] > max_simulated(rows),
    function(row) {
      paste0("The simulation takes an `n` of at most ", format_number(max_simulated(row)), ".")
    },
    "The formulas are accurate at that size.", "n"
  )
  rows[!simulated, c("nsim", "seed")] <- NA_real_
  complete_two_arm(rows, rows$margin > 1)
}

take_design_events <- function(rows) {
  updated <- is_updated(rows$sequential)
  if (any(updated)) {
    check_final_count(rows, rows$target_events, "events", "event", "Leave `events` out.")
    rows$target_events[updated] <- final_count(rows$sequential[updated])
  }
  rows
}

survival_implied <- function(rows) {
  c(model_implied(rows), list(target_events = is_updated(rows$sequential)))
}

# Whether a row says nothing of patients, curves or the calendar.
is_events_alone <- function(rows) {
  alone <- is.na(rows$median_control)
  if (any(alone)) {
    others <- c(
      "n", "curve_control", "curve_treatment", "median_treatment", "accrual", "enroll_rate",
      "follow_up", "strata"
    )
    given <- Reduce(`|`, lapply(others, is_given, rows = rows))
    has_steps <- is_given(rows, "hr") & is.na(constant_numbers(rows[["hr"]] %||% NA))
    alone <- alone & !given & !has_steps & rows$attr_rate + rows$delay + rows$ramp_up == 0
  }
  alone
}

check_survival_test <- function(rows) {
  rule <- function(broken, problem, remedy, argument) {
    text <- function(row) paste0("`test = ", quoted(row$test), "` ", problem)
    refuse_rows(rows, rows$test != "logrank" & broken, text, remedy, argument)
  }
  rule(rows$margin > 1, "takes no `margin`.", "Use the log-rank test.", "margin")
  rule(
    rows$test == "maxcombo" & !is.na(rows$sequential), "takes no interim looks.",
    "Use another test, such as \"modest(2)\", or leave `sequential` out.", "sequential"
  )
  rule(
    has_futility(rows$sequential), "takes no futility bounds.",
    "Use the log-rank test, or a design without futility.", "sequential"
  )
}

# A default method that does not fit is replaced by one that does. If the user chose the method, it
# is an error instead.
choose_survival_method <- function(rows, alone) {
  refuse_rows(
    rows, alone & rows$test != "logrank",
    function(row) paste0("`test = ", quoted(row$test), "` needs more than events alone."),
    trial_remedy, "test"
  )
  unfit <- !fits_schoenfeld(rows)
  if ("method" %in% left_at_default(rows)) {
    rows$method[unfit] <- general_method(rows$test[unfit])
  }
  rule <- function(methods, broken, needs, remedy = NULL) {
    general <- function(row) paste0("Use `method = ", quoted(general_method(row$test)), "`.")
    refuse_rows(
      rows, rows$method %in% methods & broken,
      function(row) paste0("`method = ", quoted(row$method), "` needs ", needs, "."),
      remedy %||% general, "method"
    )
  }
  rule(
    c("lachin_foulkes", "asymptotic", "simulation"), alone, "more than events alone", trial_remedy
  )
  others <- c("freedman", "lachin_foulkes")
  rule(c("schoenfeld", others), unfit, "a constant hazard ratio and the log-rank test")
  rule(others, !alone & !is_plain_trial(rows), "exponential curves, uniform entry and no strata")
  rule("asymptotic", needs_simulation(rows$test), "another `test`")
  rows
}

trial_remedy <- "Describe the trial too, as with `median_control`, `accrual` and `follow_up`."

# The method that fits each test under any model.
general_method <- function(tests) {
  ifelse(needs_simulation(tests), "simulation", "asymptotic")
}

is_plain_trial <- function(rows) {
  has_steps <- is_given(rows, "enroll_rate") & is.na(constant_numbers(rows$enroll_rate))
  !is.na(rows$median_control) & is.na(rows$strata) & rows$ramp_up == 0 & !has_steps
}
