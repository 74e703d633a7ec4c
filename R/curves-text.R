# The curves and the enrolment of a trial, in words.

# Sentences on the curves. `row` lacks the hazard ratio where that was solved for. `on_control`
# says whose curve the first is.
model_assumption_text <- function(row, wording,
                                  on_control = paste("on", named(wording, "control"))) {
  on_treatment <- paste("on", named(wording, "treatment"))
  control <- arm_curve(row$curve_control, row$median_control)
  describe <- function(curve) {
    text <- curve_text(curve)
    # A time that had better be short is no survival.
    if (identical(row[["better"]], "shorter")) sub("survival", "times", text) else text
  }
  effect <- if (is_given(row, "curve_treatment") || is_given(row, "median_treatment")) {
    treatment <- describe(arm_curve(row$curve_treatment, row$median_treatment))
    hr <- constant_numbers(row$hr)
    if (is.na(hr)) {
      paste(treatment, on_treatment)
    } else {
      paste0(
        sub("^exponential .*with ", "", treatment), " ", on_treatment, " (a hazard ratio of ",
        format_ratio(signif(hr, 3)), delay_text(row), ")"
      )
    }
  } else {
    effect_text(row, control, on_treatment)
  }
  c(
    we_assume(paste(describe(control), on_control), effect),
    if (is_given(row, "strata")) {
      paste0("There are ", strata_structure()$describe(row$strata), " against these curves.")
    }
  )
}

# The arguments of an arm's curve, as the user stated it.
arm_curve <- function(text, median) {
  structured_arguments(if (is.na(text)) exponential_text(median) else text)
}

delay_text <- function(row) {
  if (row$delay > 0) paste(" after", format_count(row$delay, "month"), "with no effect")
}

effect_text <- function(row, control, on_treatment) {
  delay <- delay_text(row)
  if (is.null(row[["hr"]])) {
    return(paste0("a constant hazard ratio", delay))
  }
  hr <- constant_numbers(row$hr)
  if (is.na(hr)) {
    return(hr_steps_structure()$describe(row$hr))
  }
  implied <- if (row$delay == 0 && hr != 1) treated_point_text(control, hr)
  paste0("a hazard ratio of ", format_ratio(hr), delay, sprintf(" (%s %s)", implied, on_treatment))
}

# What a hazard ratio means in the terms in which the control curve was stated. A survival rate is
# never turned into a median, which might lie decades beyond the trial.
treated_point_text <- function(control, hr) {
  if (length(control[["at"]]) == 1) {
    paste(format_chance(control$survival^hr), "at", format_count(control$at, "month"))
  } else if (!is.null(control[["median"]]) && control$cure == 0) {
    paste("a median of", format_count(signif(control$median / hr^(1 / control$shape), 3), "month"))
  }
}

# As in "enrolled over 24 months", "followed for 60 months each", or both.
enrolment_text <- function(row) {
  followed <- if (is_given(row, "max_follow_up")) {
    at_most <- has_enrolment(row) || is_given(row, "target_events") || is_given(row, "sequential")
    months <- if (at_most) row$max_follow_up else min(row$max_follow_up, row$follow_up)
    paste0("followed for ", if (at_most) "up to ", format_count(months, "month"), " each")
  }
  paste(c(if (has_enrolment(row)) entry_text(row), followed), collapse = " and ")
}

entry_text <- function(row) {
  paced <- is_given(row, "enroll_rate")
  if (!paced && row$accrual == 0) {
    return("enrolled at once")
  }
  months <- if (paced) signif(accrual_months(row), 3) else row$accrual
  pace <- c(
    if (paced) pace_text(row$enroll_rate),
    if (row$ramp_up >= months && !paced) {
      "the rate climbing throughout"
    } else if (row$ramp_up > 0) {
      paste("the rate climbing from zero over the first", format_count(row$ramp_up, "month"))
    }
  )
  paste0(
    "enrolled over ", format_count(months, "month"),
    if (length(pace) > 0) paste0(" (", toString(pace), ")")
  )
}

pace_text <- function(enroll_rate) {
  steps <- step_columns(enroll_rate, "rate")
  rates <- format_stated(steps[[1]][[1]])
  steps_text(replace(rates, 1, paste(rates[1], "a month")), steps[[2]][[1]])
}

loss_text <- function(row) {
  has_dropout <- isTRUE(row[["dropout"]] > 0)
  losses <- c(
    if (has_dropout) paste(format_percent(row$dropout), "giving no follow-up"),
    if (row$attr_rate > 0) {
      paste0(format_percent(row$attr_rate), if (has_dropout) " of the rest", " lost each year")
    }
  )
  if (length(losses) == 0) "no loss to follow-up" else format_list(losses)
}

# The aside of `answer_statement()`.
enrolment_aside <- function(row) {
  paste(enrolment_text(row), "with", loss_text(row))
}

dated_analysis_sentence <- function(row, events) {
  when <- if (has_enrolment(row)) paste("at month", format_stated(row$duration))
  paste0(
    "The analysis will take place ", when %||% "once follow-up is complete", ", when ",
    about(events, "event is", "events are"), " expected."
  )
}
