# Plots of a trial with several hypotheses. All but the powers are of a result's first row.

in_design_order <- function(names) {
  factor(names, unique(names))
}

hypothesis_style <- function(names) {
  names <- unique(as.character(names))
  plot_style(length(names), legend_columns(names))
}

plot_hypothesis_power <- function(result, target) {
  rows <- result$rows
  targets <- unlist(map_rows(rows, function(row) trial_targets(row, read_protocol(row$design))))
  plot <- if (nrow(rows) == 1) plot_power_by_look(rows) else plot_power_by_scenario(result)
  plot + target_line(if (all(is.na(targets))) target else stats::na.omit(targets)) + chance_axis() +
    ggplot2::labs(title = result$verb$heading, colour = NULL)
}

plot_power_by_look <- function(row) {
  looks <- trial_look_table(row)
  looks$hypothesis <- in_design_order(looks$hypothesis)
  ggplot2::ggplot(looks, ggplot2::aes(.data$month, .data$power, colour = .data$hypothesis)) +
    (if (max(looks$look) > 1) ggplot2::geom_line(linetype = "dotted")) +
    ggplot2::geom_point(size = 2) +
    ggplot2::scale_x_continuous(breaks = unique(looks$month), labels = format_figure) +
    ggplot2::labs(
      x = "Expected month of the analysis", y = "Chance of rejection",
      alt = "The chance that each hypothesis has been rejected by each analysis."
    ) +
    hypothesis_style(looks$hypothesis)
}

plot_power_by_scenario <- function(result) {
  powers <- trial_tables()$hypotheses(result)
  powers$hypothesis <- in_design_order(powers$hypothesis)
  powers[c("low", "high")] <- wilson_interval(powers$power, result$rows$nsim[powers$scenario])
  varying <- telling_inputs(result, typed_inputs(result))
  at <- if (length(varying) == 1) result$rows[[varying]]
  is_along <- is.numeric(at) && !anyNA(at)
  if (!is_along) at <- plain_row_labels(result, varying)
  powers$at <- at[powers$scenario]
  ggplot2::ggplot(powers, ggplot2::aes(.data$at, .data$power, colour = .data$hypothesis)) +
    (if (is_along) ggplot2::geom_line()) +
    ggplot2::geom_pointrange(
      ggplot2::aes(ymin = .data$low, ymax = .data$high), size = 0.3,
      position = if (is_along) "identity" else ggplot2::position_dodge(0.4)
    ) +
    (if (!is_along) ggplot2::scale_x_discrete(labels = function(x) wrap_labels(x, 22))) +
    ggplot2::labs(
      x = if (is_along) column_label(result, varying), y = "Power",
      alt = "The power of each hypothesis, with 95% Monte Carlo intervals."
    ) +
    hypothesis_style(powers$hypothesis)
}

plot_result_graph <- function(result) {
  plot_graph(read_protocol(result$rows$design[1]))
}

plot_timeline <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  looks <- trial_look_table(row)
  lanes <- rev(c("Enrolment ", unique(looks$hypothesis)))
  looks$lane <- match(looks$hypothesis, lanes)
  looks$is_tested <- !is.na(c(t(read_protocol(row$design)$max_timing)))
  months <- look_values(row, "look_month")
  ggplot2::ggplot(looks, ggplot2::aes(.data$month, .data$lane)) +
    ggplot2::geom_vline(xintercept = months, linetype = "dotted", colour = "grey40") +
    ggplot2::annotate(
      "segment", x = 0, xend = row$accrual, y = length(lanes), yend = length(lanes), linewidth = 4,
      colour = plot_colours[6]
    ) +
    ggplot2::geom_point(
      ggplot2::aes(fill = I(ifelse(.data$is_tested, plot_colours[1], "white"))), shape = 21,
      size = 2.8, colour = plot_colours[1]
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = rounded_cells(.data$events)), hjust = 0, size = 3,
      nudge_x = 0.015 * max(months, row$accrual), check_overlap = TRUE
    ) +
    ggplot2::scale_x_continuous(
      limits = c(0, 1.08 * max(months, row$accrual)), breaks = function(ends) time_breaks(ends[2]),
      sec.axis = ggplot2::dup_axis(
        name = NULL, breaks = months, labels = analysis_names(length(months)),
        guide = ggplot2::guide_axis(check.overlap = TRUE)
      )
    ) +
    ggplot2::scale_y_continuous(
      breaks = seq_along(lanes), labels = trimws(lanes), expand = c(0, 0.6)
    ) +
    ggplot2::labs(
      title = "Timeline of the analyses", x = "Months from the start of enrolment", y = NULL,
      caption = timeline_caption
    ) +
    plot_theme("none")
}

timeline_caption <- "The numbers are the expected events. A filled point is a test."

plot_graph_bounds <- function(result) {
  bounds <- trial_bound_table(result$rows[1, , drop = FALSE], least_and_largest)
  bounds <- bounds[is.finite(bounds$z), ]
  if (nrow(bounds) == 0) {
    refuse("`x` expects no test, and so has no bounds to plot.", argument = "type")
  }
  is_least <- bounds$alpha == stats::ave(bounds$alpha, bounds$hypothesis, FUN = min)
  bounds$level <- in_design_order(ifelse(is_least, "At its least alpha", "At its largest alpha"))
  bounds$hypothesis <- in_design_order(bounds$hypothesis)
  is_joined <- stats::ave(bounds$z, bounds$hypothesis, bounds$level, FUN = length) > 1
  ggplot2::ggplot(bounds, ggplot2::aes(.data$events, .data$z, colour = .data$level)) +
    ggplot2::geom_line(data = bounds[is_joined, ]) +
    ggplot2::geom_point(size = 2) +
    ggplot2::facet_wrap("hypothesis", scales = "free_x") +
    ggplot2::expand_limits(x = 0, y = 0) +
    ggplot2::labs(title = "Efficacy bounds", x = "Number of events", y = "z", colour = NULL) +
    plot_style(nlevels(bounds$level))
}

# An analysis shows its graph as it stands. Patients show their last look, on the first endpoint
# that they have of OS, PFS and response.
plot_trial_data <- function(data, analysis) {
  if (!is.null(analysis)) {
    tests <- analysis$tests
    notes <- ifelse(tests$rejected, "rejected", format_stated(tests$alpha))
    return(
      plot_graph(read_protocol(analysis$design), notes, tests$rejected) +
        ggplot2::labs(title = "Hypotheses with their alpha now, and the design's weights")
    )
  }
  endpoint <- c(intersect(names(trial_endpoint_names), names(data)), "os")[1]
  flag <- if (endpoint != "response") paste0(endpoint, "_event")
  check_plot_columns(data, c("look", "arm", endpoint, flag))
  last <- data[data$look == max(data$look), ]
  arm <- factor(last$arm, union("control", sort(last$arm)))
  title <- paste0("A simulated trial at look ", last$look[1])
  if (endpoint == "response") {
    return(plot_response_by_arm(last$response, arm) + ggplot2::labs(title = title))
  }
  label <- capitalise(trial_endpoint_names[[endpoint]])
  # One hazard ratio describes only two arms.
  plot_survival(last[[endpoint]], last[[flag]], arm, title, NULL, label) +
    if (nlevels(arm) > 2) ggplot2::labs(subtitle = NULL)
}

plot_response_by_arm <- function(response, arm) {
  known <- tabulate(arm[!is.na(response)], nlevels(arm))
  rate <- tabulate(arm[response %in% 1], nlevels(arm)) / known
  rates <- data.frame(arm = in_design_order(levels(arm)), rate, wilson_interval(rate, known))
  ggplot2::ggplot(rates[known > 0, ], ggplot2::aes(.data$arm, .data$rate)) +
    ggplot2::geom_pointrange(
      ggplot2::aes(ymin = .data$low, ymax = .data$high), colour = plot_colours[1]
    ) +
    chance_axis() +
    ggplot2::labs(x = NULL, y = "Response rate, with its 95% interval") +
    plot_theme("none")
}
