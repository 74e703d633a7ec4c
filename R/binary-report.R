# What a report shows of a two-arm trial with a binary endpoint.

binary_report <- function() {
  new_report(holds = function(rows) ifelse(is_bayes(rows), "holds at the assumed rate", "holds"))
}

binary_report_columns <- function(rows, wording) {
  worst <- rows[["type1_max"]] %||% NA
  worst <- ifelse(is.na(worst), no_value, format_error_rate(worst))
  c(arm_columns(rows, wording), list(`Highest type I error at any rate` = worst))
}

# The type I error against the rate that the two arms share.
plot_drift <- function(result) {
  rows <- result$rows
  rows$.colour <- plain_row_labels(result, varying_inputs(result))
  rows <- utils::head(rows[is_bayes(rows), , drop = FALSE], 7)
  if (nrow(rows) == 0) {
    refuse("The drift is plotted for `method = \"bayes\"`.", argument = "type")
  }
  rates <- 1:99 / 100
  curves <- rows[rep(seq_len(nrow(rows)), each = length(rates)), ]
  curves$p_control <- curves$p_treatment <- rates
  curves$type1 <- enumerated_power(curves)
  labels <- as.character(unique(rows$.colour))
  ggplot2::ggplot(curves, ggplot2::aes(.data$p_control, .data$type1, colour = .data$.colour)) +
    target_line(rows$alpha / rows$sides) +
    ggplot2::geom_line() +
    ggplot2::geom_point(data = rows, size = 2) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::scale_x_continuous(labels = percent_labels) +
    ggplot2::scale_y_continuous(labels = percent_labels) +
    ggplot2::labs(
      title = "Type I error as the control rate drifts", x = "True rate in both arms",
      y = "Type I error", colour = NULL,
      caption = "The point is the assumed control rate, and the dashed line the nominal level."
    ) +
    plot_style(length(labels), legend_columns(labels))
}

drift_exhibits <- function(result) {
  if (any(is_bayes(result$rows))) {
    caption <- paste(
      "The type I error against the true rate in both arms. The point marks the assumed",
      "rate, and the dashed line the nominal level."
    )
    figure_block(plot_drift(result), caption)
  }
}
