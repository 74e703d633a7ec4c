# A monitored survival trial as a print, a plot, text and a report.

monitoring_view <- function() {
  new_analysis_view(
    "Monitoring report", monitoring_lines, plot_monitoring, monitoring_paragraphs,
    monitoring_report_blocks, monitoring_code, table = "looks",
    headline = function(x) c("Decision", capitalise(x$decision))
  )
}

monitoring_lines <- function(x) {
  looks <- x$looks
  columns <- Map(format_bound, looks, c(0, 0, 3, 3, 3, 3, 3))
  names(columns) <- c(names(looks)[1:3], "bound_z", "futility_z", "bound_hr", "futility_hr")
  outlook <- x$outlook
  has_stopped <- x$decision != "continue"
  c(
    section("Data", wrap_text(x$reading)),
    section(paste("Decision:", x$decision), wrap_text(decision_sentence(x, NULL))),
    section(
      paste0("Looks (", format_count(x$settings$planned, "event"), " planned)"),
      trimws(table_lines(Filter(function(cells) any(nzchar(cells)), columns)), "right")
    ),
    if (!is.null(outlook)) {
      section(
        "Chance of showing benefit, at the final analysis and at any look to come",
        table_lines(c(outlook["effect"], lapply(outlook[-1], format_fixed)))
      )
    },
    if (has_stopped) finding_lines(x),
    if (has_stopped && length(estimate_caveats(x)) > 0) c("", wrap_text(estimate_caveats(x), 0))
  )
}

look_name <- function(x) {
  look <- x$settings$look
  if (look == nrow(x$looks)) "final analysis" else paste(format_ordinal(look), "interim analysis")
}

# The user's names for the arms come first, and then those of the data.
monitored_arm <- function(x, wording, arm) {
  named(wording, arm, x$labels[match(arm, c("control", "treatment"))] %||% arm)
}

decision_sentence <- function(x, wording) {
  look <- x$looks[x$settings$look, ]
  row <- x$settings$plan
  # A z that is close to a bound must not read as equal to it.
  gaps <- abs(look$z - c(look$look_z, -look$look_z, look$look_z_futility))
  bound <- function(z) format_fixed(z, if (any(gaps < 0.01, na.rm = TRUE)) 4 else 2)
  efficacy <- paste("the efficacy bound of", bound(look$look_z))
  futility <- paste("the futility bound of", bound(look$look_z_futility))
  outcome <- switch(x$decision,
    efficacy = paste0("above ", efficacy, ", which shows ", row$hypothesis),
    harm = paste0(
      "below the bound of ", bound(-look$look_z), ", which shows that ",
      monitored_arm(x, wording, "treatment"), " does worse",
      if (row$margin > 1) " by more than the margin"
    ),
    futility = paste0(
      "below ", futility, ", so the trial ",
      if (has_binding_futility(row$sequential)) "must" else "may", " stop"
    ),
    `not significant` = paste0("not above ", efficacy, ", so ", row$hypothesis, " is not shown"),
    continue = paste0(
      format_list(c(
        if (is.finite(look$look_z)) paste("below", efficacy),
        if (!is.na(look$look_z_futility)) paste("above", futility),
        if (!is.finite(look$look_z) && is.na(look$look_z_futility)) "subject to no bound"
      )),
      ", so the trial continues"
    )
  )
  paste0("At the ", look_name(x), " z is ", bound(look$z), ". That is ", outcome, ".")
}

estimate_caveats <- function(x) {
  design <- x$settings$plan$sequential
  c(
    if (x$settings$is_approximate) {
      "The estimate is approximate, since it rests on z and the events, and not on a Cox model."
    },
    if (has_futility(design) && !has_binding_futility(design)) {
      "The adjustment ignores non-binding futility, so the estimate leans against treatment."
    }
  )
}

monitoring_paragraphs <- function(x, wording) {
  row <- x$settings$plan
  plan <- structured_arguments(row$sequential)
  events <- x$looks$events[x$settings$look]
  is_stratified <- !is.null(x$data[["stratum"]])
  setting <- c(
    paste0(
      "The ", look_name(x), " took place at ", format_count(events, "event"), ", of ",
      format_number(x$settings$planned), " planned."
    ),
    paste0(
      opening(time_endpoint(wording)), " was compared between ",
      monitored_arm(x, wording, "treatment"), " and ", monitored_arm(x, wording, "control"),
      " by the ", if (is_stratified) "stratified ",
      two_arm_test_clause("log-rank test", row, "mantel1966"),
      if (row$margin > 1) paste(", against a margin of", format_ratio(null_hr(row))), "."
    ),
    paste0(
      "Its ", spending_text(plan$spending, "bounds", plan$gamma), " were recomputed for the ",
      "events observed", cited(spending_source(plan$spending)), "."
    )
  )
  observed <- x$estimates[x$estimates$term == "hr", ]
  finding <- c(
    paste0(
      "The observed hazard ratio is ", if (x$settings$is_approximate) "about ",
      format_fixed(observed$estimate, 2), ", and a positive z favours ",
      monitored_arm(x, wording, "treatment"), "."
    ),
    decision_sentence(x, wording)
  )
  paragraphs <- list(setting, finding, c(outlook_sentences(x), adjusted_sentences(x)))
  vapply(paragraphs, paste, "", collapse = " ")
}

outlook_sentences <- function(x) {
  outlook <- x$outlook
  if (is.null(outlook)) {
    return(NULL)
  }
  ratios <- format_fixed(outlook$hr, 2)
  under <- ifelse(
    outlook$effect == "trend", paste0("if the trend continues (a hazard ratio of ", ratios, ")"),
    paste(ifelse(outlook$effect == "planned", "at the planned", "at"), ratios)
  )
  chances <- format_chance(outlook$power)
  last <- nrow(outlook)
  prior <- x$settings$prior_events
  following <- x$looks[x$settings$look + 1, ]
  c(
    paste0(
      "The conditional power, or chance of success at the final analysis, is ",
      join_clauses(paste(chances, under)[-last]), cited("lan1988"), "."
    ),
    paste0(
      "Averaged over the uncertain effect, from ",
      if (prior == 0) "a flat prior" else paste("a prior worth", format_count(prior, "event")),
      ", the predictive power is ", chances[last], "."
    ),
    paste0("The next analysis is planned at ", format_count(following$events, "event"), ".")
  )
}

adjusted_sentences <- function(x) {
  if (x$decision == "continue") {
    return(NULL)
  }
  row <- x$settings$plan
  ratios <- format_fixed(unlist(x$estimates[1, c("estimate", "conf_low", "conf_high")]))
  sides <- 1 + tests_harm(row)
  may_go_on <- !is.null(x$outlook) && !has_binding_futility(row$sequential)
  c(
    paste0(
      if (may_go_on) "If the trial stops now, and allowing" else "Allowing",
      " for the interim analyses by the stage-wise ordering", cited("tsiatis1984"),
      ", the hazard ratio is ", ratios[1], " (", format_percent(x$conf_level),
      " confidence interval ", ratios[2], " to ", ratios[3], "), and the ",
      if (sides < row$sides) "doubled one-sided" else sided(sides), " p-value is ",
      format_p_value(x$tests$p_value[1]), "."
    ),
    estimate_caveats(x)
  )
}

monitoring_report_blocks <- function(x, wording) {
  looks <- x$looks
  cells <- function(x, decimals) ifelse(is.finite(x), format_fixed(x, decimals), no_value)
  bounds <- list(
    Analysis = analysis_names(nrow(looks)), Events = format_number(looks$events),
    `Observed z` = cells(looks$z, 2), `Efficacy bound (z)` = cells(looks$look_z, 2),
    `Hazard ratio there` = cells(looks$look_hr, 3),
    `Futility bound (z)` = cells(looks$look_z_futility, 2),
    `Hazard ratio for futility` = cells(looks$look_hr_futility, 3)
  )
  effects <- c(
    trend = "The trend so far", planned = "As planned", stated = "As stated",
    predictive = "Averaged over the posterior"
  )
  outlook <- x$outlook
  c(
    section_blocks("Bounds", c(
      table_block(filled_columns(bounds), "The analyses that were held, and those to come."),
      figure_block(plot_monitoring(x), "The observed z against the stopping bounds.")
    )),
    section_blocks("Outlook", if (!is.null(outlook)) {
      table_block(
        list(
          `Effect from here on` = effects[outlook$effect], `Hazard ratio` = cells(outlook$hr, 3),
          `At the final analysis` = format_chance(outlook$power),
          `At any analysis to come` = format_chance(outlook$power_any_look)
        ),
        "The chance of showing benefit, given the data so far."
      )
    })
  )
}

monitoring_code <- function(x) {
  settings <- x$settings
  given <- x$looks[seq_len(settings$look - !is.null(x$data)), ]
  arguments <- list(
    z = given$z, events = given$events, hr = settings$hr,
    prior_events = if (settings$prior_events > 0) settings$prior_events,
    final = if (settings$final) TRUE
  )
  plan <- reproducing_lines(list(inspect_result(settings$plan)))
  code <- vapply(Filter(length, arguments), exact_code, "")
  c(
    paste("plan <-", plan[1]), plan[-1],
    call_lines(c(plan = "plan", if (!is.null(x$data)) c(data = "data"), code), "monitor_survival")
  )
}

plot_monitoring <- function(x) {
  looks <- x$looks
  bounds <- data.frame(
    design = factor(""), at = looks$events, z = looks$look_z, z_futility = looks$look_z_futility,
    sides = x$settings$plan$sides
  )
  path <- data.frame(at = c(0, looks$events), z = c(0, looks$z))
  path <- path[!is.na(path$z), ]
  plot_bounds(bounds, "Number of events") +
    ggplot2::geom_line(data = path, colour = "black", linetype = "dashed") +
    ggplot2::geom_point(data = path[-1, ], colour = "black", shape = 18, size = 3.5) +
    ggplot2::labs(
      title = paste0(capitalise(look_name(x)), ": ", x$decision),
      caption = "The black diamonds are the observed z."
    )
}
