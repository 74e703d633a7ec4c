# The report's sensitivity analysis: the power of the chosen design, as each assumption moves.

# The first few scenarios share one table, and the first has the plot.
sensitivity_blocks <- function(scenarios) {
  shown <- utils::head(scenarios, 3)
  moves <- lapply(shown, sensitivity)
  sizes <- vapply(moves, NROW, 0)
  if (sizes[1] == 0) {
    return(NULL)
  }
  all <- do.call(rbind, moves)
  chance <- shown[[1]]$verb$chance_word
  percent <- function(x) ifelse(is.na(x), no_value, format_chance(x))
  columns <- c(
    if (length(scenarios) > 1) list(Scenario = rep(seq_along(shown), sizes)),
    list(Assumption = all$label, Assumed = all$assumed, `Lower value` = all$low),
    stats::setNames(list(percent(all$at_low)), paste(capitalise(chance), "there")),
    list(`Higher value` = all$high),
    stats::setNames(list(percent(all$at_high)), paste(capitalise(chance), "there"))
  )
  row <- shown[[1]]$rows[1, , drop = FALSE]
  plot <- tornado_plot(moves[[1]], chance)
  caption <- paste0(
    "The ", chance, " of the chosen design as one assumption moves and the others stay",
    if (length(scenarios) > 3) ", for the first three scenarios", ".",
    if (is_simulated(row)) {
      paste0(" Each figure rests on ", format_number(moves[[1]]$nsim[1]), " simulated studies.")
    },
    if (length(shown[[1]]$study$fixed_by_protocol(row)) > 0) {
      " The analyses wait for their planned events."
    },
    if (anyNA(c(all$at_low, all$at_high))) " A dash marks a value that leaves no valid design."
  )
  c(
    heading_block("Sensitivity to the assumptions"),
    table_block(columns, caption, keys = 1 + (length(scenarios) > 1)),
    figure_block(
      plot,
      paste0(
        "The same", if (length(scenarios) > 1) " for scenario 1",
        ", by size of influence. The line ",
        "marks the ", chance, " as assumed, ", format_chance(moves[[1]]$reached[1]), "."
      ),
      height = 0.75 + 0.24 * length(unique(plot$data$label))
    )
  )
}

# A row for each main assumption of a scenario, with its range and the power at each end.
sensitivity <- function(scenario) {
  scenario <- with_rows(scenario, 1)
  row <- typed_rows(scenario$study, scenario$rows)
  reached <- row[[scenario$verb$chance]]
  if (!isTRUE(reached >= 0)) {
    return(NULL)
  }
  nsim <- if (is_simulated(row)) sketch_nsim(scenario$study$job, scenario$rows) else NA
  parameters <- scenario$parameters[bearing_inputs(replace(scenario, "rows", list(row)))]
  # An effect that was solved for is an assumption of the design that results.
  if (scenario$verb$name == "detectable") {
    parameters[[scenario$solved]] <- scenario$study$parameters[[scenario$solved]]
  }
  parameters <- Filter(function(parameter) parameter$main, parameters)
  do.call(rbind, Map(function(parameter, name) {
    ends <- assumption_range(constant_numbers(row[[name]][[1]]), parameter, scenario$rows)
    at <- vapply(ends, function(end) {
      is_assumed <- identical(end, row[[name]][[1]])
      if (is_assumed) reached else moved_power(end, scenario, name, parameter, nsim)
    }, 0)
    text <- function(value) plain_values(list(value), parameter, 3)
    if (!all(is.na(at))) {
      data.frame(
        label = plain_label(parameter), assumed = text(row[[name]][[1]]), low = text(ends[[1]]),
        high = text(ends[[2]]), at_low = at[1], at_high = at[2], reached, nsim
      )
    }
  }, parameters, names(parameters)))
}

# The two ends, rounded as the table shows them, or nothing for a value that does not move.
assumption_range <- function(value, parameter, row) {
  if (is.numeric(value) && all(is.finite(value))) {
    range <- parameter$range %||% function(value, row) usual_range(value, parameter)
    ends <- lapply(range(value, row), signif, 3)
    if (!identical(ends[[1]], ends[[2]])) ends
  }
}

moved_power <- function(value, scenario, name, parameter, nsim) {
  tryCatch({
    changes <- stats::setNames(list(check_parameter(value, name, parameter)), name)
    fixed <- scenario$study$fixed_by_protocol(scenario$rows)
    changes <- c(changes, fixed, if (!is.na(nsim)) list(nsim = nsim))
    in_silence(power_if(scenario, changes))
  }, trialpower_error = function(error) NA_real_)
}

tornado_plot <- function(moves, chance) {
  reached <- moves$reached[1]
  spread <- pmax(moves$at_low, moves$at_high, reached, na.rm = TRUE) -
    pmin(moves$at_low, moves$at_high, reached, na.rm = TRUE)
  bars <- data.frame(
    label = factor(moves$label, moves$label[order(spread)]),
    end = factor(rep(c("Lower value", "Higher value"), each = nrow(moves))),
    power = c(moves$at_low, moves$at_high)
  )
  bars$end <- stats::relevel(bars$end, "Lower value")
  # An assumption that cannot move the power has no bar, as with a median where events are fixed.
  bars <- bars[!is.na(bars$power) & spread >= min(5e-4, max(spread)), ]
  # Where both ends fall on one side, the shorter bar must be drawn last.
  bars <- bars[order(-abs(bars$power - reached)), ]
  ggplot2::ggplot(bars, ggplot2::aes(.data$power, .data$label, colour = .data$end)) +
    ggplot2::geom_segment(ggplot2::aes(xend = reached, yend = .data$label), linewidth = 4.5) +
    ggplot2::geom_vline(xintercept = reached) +
    ggplot2::scale_x_continuous(labels = format_percent) +
    ggplot2::labs(x = capitalise(chance), y = NULL, colour = NULL) +
    plot_style(2, legend_columns = 1) +
    ggplot2::theme(legend.position = "right")
}
