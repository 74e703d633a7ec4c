# Kaplan-Meier curves of the trial and of any historical cohort, or else the stated curve.
plot_historical <- function(data, analysis) {
  check_plot_columns(data, c("arm", "time", "event"))
  arm <- factor(data$arm, 0:1, c("Historical cohort", "Trial"))
  plot <- plot_survival(data$time, data$event, arm, "Kaplan-Meier curves", analysis)
  if (!is.null(analysis)) {
    # The analysis's own ratio, of observed to expected events, needs no cohort.
    ratio <- analysis$estimates[analysis$estimates$term == "hr", ]
    subtitle <- ratio_subtitle("Hazard ratio", ratio, analysis$conf_level, back = identity)
    plot <- plot + ggplot2::labs(subtitle = subtitle)
  }
  if (is.null(analysis[["curve"]])) {
    return(plot)
  }
  time <- seq(0, max(data$time), length.out = 150)
  columns <- curve_columns(rep(analysis$curve, length(time)), "control_")
  columns <- c(columns, list(time = time, hr = rep(1, length(time))))
  line <- data.frame(time, survival = from_rust(rs_curves_values(columns))$survival_control)
  plot + ggplot2::geom_line(data = line, colour = "grey30", linetype = "dashed", na.rm = TRUE) +
    ggplot2::labs(caption = "The dashed line is the historical curve.")
}
