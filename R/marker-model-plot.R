# The plots that judge a risk model: its calibration, its decision curve and its ROC curve.

# Refuses an analysis that cannot have the plot `type`.
check_model_plot <- function(analysis, type) {
  lacks <- function(what, remedy) {
    refuse(paste0("The plot ", quoted(type), " needs ", what, "."), remedy, "type")
  }
  if (!is.finite(analysis$horizon)) {
    lacks("a finite `horizon`", "Analyse the data again with one.")
  }
  if (type != "roc" && is.null(analysis[["risk"]])) {
    lacks("predicted risks", "Name their column in the `risk` of analyze_marker().")
  }
  if (type != "roc" && any(analysis$data[["subcohort"]] == 0)) {
    lacks("the risks of the whole cohort", "A case-cohort sample does not have them.")
  }
}

marker_curve <- function(patients, analysis, part, ...) {
  from_rust(rs_marker_curve(patients, list(horizon = analysis$horizon, part = part, ...)))
}

# An estimate of the analysis with its interval, or NULL.
term_subtitle <- function(analysis, term, name) {
  estimate <- analysis$estimates[analysis$estimates$term == term, ]
  if (isTRUE(!is.na(estimate$conf_low))) {
    two <- function(x) format_fixed(x, 2)
    paste(name, interval_cells(estimate$estimate, estimate$conf_low, estimate$conf_high, two))
  }
}

within_horizon <- function(analysis) {
  paste("by", format_number(analysis$horizon), if (!anyNA(analysis$time_unit)) "months")
}

log_hazard_of <- function(risk) {
  log(-log1p(-risk))
}

# The observed risk at each `predicted` one, from a Cox model on a restricted cubic spline with
# three knots. NULL where the risks take too few values.
smooth_calibration <- function(analysis, predicted) {
  index <- log_hazard_of(analysis$data$risk)
  knots <- stats::quantile(index, c(0.1, 0.5, 0.9), names = FALSE)
  bend <- function(x) {
    cube <- function(knot) pmax(x - knots[knot], 0)^3
    cube(1) - (cube(2) * (knots[3] - knots[1]) - cube(3) * (knots[2] - knots[1])) /
      (knots[3] - knots[2])
  }
  if (anyDuplicated(knots)) {
    return(NULL)
  }
  patients <- c(
    analysis$data[c("time", "event")], list(marker = index, covariates = list(bend(index)))
  )
  line <- marker_curve(patients, analysis, "log_hazard")$line
  at <- log_hazard_of(predicted)
  if (length(line) > 0) -expm1(-exp(line[1] + line[2] * at + line[3] * bend(at)))
}

plot_calibration <- function(analysis) {
  check_model_plot(analysis, "calibration")
  data <- analysis$data
  cutoffs <- unique(stats::quantile(data$risk, 1:4 / 5, names = FALSE))
  fifths <- risk_groups(data, data$risk, cutoffs, analysis$horizon, analysis$conf_level)
  fifth <- factor(findInterval(data$risk, cutoffs, left.open = TRUE), seq_len(nrow(fifths)) - 1)
  fifths$predicted <- as.vector(tapply(data$risk, fifth, mean))
  if (all(is.na(fifths$risk))) {
    refuse(paste0("There are no risks to plot: ", fifths$note[1], "."), argument = "x")
  }
  lost <- sum(is.na(fifths$risk) & fifths$n > 0)
  fifths <- fifths[!is.na(fifths$risk), ]
  ends <- stats::quantile(data$risk, c(0.01, 0.99), names = FALSE)
  predicted <- seq(ends[1], ends[2], length.out = 201)
  has_deaths <- any(data[["death"]] == 1 & data$time <= analysis$horizon)
  smooth <- if (!has_deaths) smooth_calibration(analysis, predicted)
  top <- min(1.05 * max(fifths$predicted, fifths$risk, fifths$conf_high, smooth, na.rm = TRUE), 1)
  legend <- paste0(
    "Observed against predicted risk, by fifths of the predicted risk, with ",
    format_percent(analysis$conf_level), " intervals. The dashed line is perfect calibration.",
    if (!is.null(smooth)) " The curve is a Cox model on a restricted cubic spline.",
    if (lost > 0) paste0(" Follow-up ends too early in ", format_count(lost, "group"), ".")
  )
  ggplot2::ggplot(fifths, ggplot2::aes(.data$predicted, .data$risk)) +
    ggplot2::geom_abline(linetype = "dashed", colour = "grey40") +
    (if (!is.null(smooth)) {
      ggplot2::geom_line(data = data.frame(predicted, risk = smooth), colour = plot_colours[2])
    }) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$conf_low, ymax = .data$conf_high), colour = plot_colours[1],
      na.rm = TRUE
    ) +
    ggplot2::geom_point(colour = plot_colours[1], size = 2) +
    square_axes(max(top, if (!is.null(smooth)) ends[2])) +
    ggplot2::labs(
      title = "Calibration", x = paste("Predicted risk", within_horizon(analysis)),
      y = "Observed risk", caption = wrap_labels(legend, 90), alt = legend,
      subtitle = paste(collapse = "; ", c(
        term_subtitle(analysis, "slope", "Slope"), term_subtitle(analysis, "oe", "O/E")
      ))
    ) +
    plot_theme("none")
}

square_axes <- function(top) {
  list(
    ggplot2::scale_x_continuous(labels = percent_labels),
    ggplot2::scale_y_continuous(labels = percent_labels),
    ggplot2::coord_cartesian(xlim = c(0, top), ylim = c(0, top))
  )
}

plot_decision <- function(analysis) {
  check_model_plot(analysis, "decision")
  data <- analysis$data
  threshold <- 1:99 / 100
  everyone <- risk_groups(data, data$risk, NULL, analysis$horizon, analysis$conf_level)
  if (is.na(everyone$risk)) {
    refuse(paste0("There are no risks to plot: ", everyone$note, "."), argument = "x")
  }
  outcomes <- as.list(data)[intersect(c("time", "event", "death"), names(data))]
  benefits <- lapply(data[risk_columns[seq_along(analysis$risk)]], function(risk) {
    patients <- c(outcomes, list(marker = risk, risk = risk))
    marker_curve(patients, analysis, "net_benefits", thresholds = threshold)$net_benefit
  })
  benefits <- c(benefits, list((everyone$risk - threshold) / (1 - threshold), 0 * threshold))
  names <- make.unique(c(analysis$risk, "Treat all", "Treat none"))
  curves <- data.frame(
    threshold, net_benefit = unlist(benefits, use.names = FALSE),
    strategy = factor(rep(names, each = length(threshold)), names)
  )
  legend <- paste0(
    "The net benefit of treating the patients whose predicted risk ", within_horizon(analysis),
    " is at least the threshold. The highest curve is the best choice at that threshold."
  )
  ggplot2::ggplot(
    curves, ggplot2::aes(.data$threshold, .data$net_benefit, colour = .data$strategy)
  ) +
    ggplot2::geom_line(na.rm = TRUE) +
    ggplot2::scale_x_continuous(labels = percent_labels) +
    ggplot2::coord_cartesian(
      xlim = c(0, min(1.1 * max(data$risk, everyone$risk), 1)),
      ylim = c(-0.1, 1) * max(everyone$risk, 0.01)
    ) +
    ggplot2::labs(
      title = "Decision curve", x = "Risk threshold", y = "Net benefit", colour = NULL,
      caption = wrap_labels(legend, 90), alt = legend
    ) +
    plot_style(length(names), legend_columns(names))
}

plot_roc <- function(analysis) {
  check_model_plot(analysis, "roc")
  curve <- marker_curve(analysed_patients(analysis), analysis, "roc")
  if (nzchar(curve$note)) {
    refuse(paste0("There is no ROC curve: ", curve$note, "."), argument = "x")
  }
  legend <- paste0(
    "The marker's ROC curve for an event ", within_horizon(analysis),
    ", with weights for censoring."
  )
  points <- list2DF(curve[c("false_positive", "true_positive")])
  ggplot2::ggplot(points, ggplot2::aes(.data$false_positive, .data$true_positive)) +
    ggplot2::geom_abline(linetype = "dashed", colour = "grey40") +
    ggplot2::geom_path(colour = plot_colours[1]) +
    square_axes(1) +
    ggplot2::labs(
      title = "ROC curve", subtitle = term_subtitle(analysis, "auc", "Area under the curve"),
      x = "1 - specificity", y = "Sensitivity", caption = legend, alt = legend
    ) +
    plot_theme("none")
}
