# The rules between the arguments of a survival trial, and the method that each row gets.

# Ctrl-C cannot interrupt a replicate, and each look adds to its time.
max_simulated <- function(rows) {
  ifelse(is.na(rows$sequential), 1e6, 2e5)
}

complete_survival <- function(rows) {
  sizing <- is.null(rows[["n"]])
  if (is.null(rows[["target_events"]])) {
    rows[c("target_events", "target_duration")] <- NA_real_
  }
  check_event_rule(rows, sizing)
  is_count_given <- !is.na(rows$target_events)
  rows <- complete_calendar(complete_model(take_design_events(rows), need = FALSE), sizing)
  alone <- is_events_alone(rows)
  if (sizing && any(alone)) {
    refuse_fixed_size(rows, alone & !is_count_given, "event", "power_survival")
    refuse_rows(
      rows, alone & is_count_given, "With `events` alone there is no size left to find.",
      "Leave `events` out, or give the control curve and the calendar.", "events"
    )
  }
  check_trial_stated(rows, alone, sizing)
  check_time_for_events(rows, sizing)
  check_survival_test(rows)
  rows <- choose_survival_method(rows, alone)
  if (seeks_follow_up(rows)) {
    check_follow_up_question(rows)
  }
  simulated <- rows$method == "simulation"
  refuse_rows(
    rows, simulated & rows[["n"]] > max_simulated(rows),
    function(row) {
      paste0("The simulation takes an `n` of at most ", format_number(max_simulated(row)), ".")
    },
    "The formulas are accurate at that size.", "n"
  )
  if_simulated <- function(name) replace(numeric_column(rows, name), !simulated, NA)
  rows <- with_outputs(rows, list(nsim = if_simulated("nsim"), seed = if_simulated("seed")))
  complete_two_arm(rows, rows$margin > 1)
}

take_design_events <- function(rows) {
  updated <- is_updated(rows$sequential)
  if (any(updated)) {
    check_final_count(rows, awaited_events(rows), "events", "event", "Leave `events` out.")
    rows$target_events[updated] <- final_count(rows$sequential[updated])
  }
  rows
}

survival_implied <- function(rows) {
  is_each_patients <- numeric_column(rows, "follow_up") == numeric_column(rows, "max_follow_up")
  c(model_implied(rows), list(
    target_events = is_updated(rows$sequential),
    follow_up = is_given(rows, "target_duration") | is_each_patients %in% TRUE
  ))
}

# With interim looks, the analyses wait for their counts whatever the assumptions prove to be.
survival_fixed_by_protocol <- function(row) {
  if (!is.na(row$sequential) && !has_event_rule(row) && !follows_all_to_the_end(row)) {
    list(target_events = round_up(row$events), target_duration = NA_real_)
  }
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

check_follow_up_question <- function(rows) {
  refuse_rows(
    rows, rows$method == "simulation", "This test has no formula to find a follow-up with.",
    "Use another `test`, or try several values of `follow_up` in `power_survival()`.", "test"
  )
  refuse_rows(
    rows, is_updated(rows$sequential),
    "The updated design in `sequential` fixes the final count, and so the follow-up.",
    "Use `power_survival()` for the month of that count.", "sequential"
  )
}
