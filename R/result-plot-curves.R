# A few rows of a result, each on a power curve that is computed for the plot.

# Each row, marked on its own power curve.
plot_curves <- function(result, target) {
  study <- result$study
  column <- solved_column(study, result$verb) %||% study$size
  rows <- result$rows
  scenario <- setdiff(varying_inputs(result), paste0("target_", study$chance))
  rows$.colour <- row_labels(rows, scenario)
  curves <- lapply(split(rows, rows$.colour), power_curve, study, result$verb, column)
  curves <- with_band(do.call(rbind, curves), "power")
  marks <- with_band(rows, study$chance)
  marks$.text <- format_number(marks[[column]], 3)
  stepped <- dial_of(study, rows[1, ], result$verb)$stepped
  ggplot2::ggplot(curves, ggplot2::aes(.data[[column]], .data$.y, colour = .data$.colour)) +
    band_layers(curves) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = 0, ymax = .data$.y), marks, linetype = "dotted", show.legend = FALSE
    ) +
    ggplot2::geom_point(data = marks, size = 2.5) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$.text), marks, hjust = -0.25, vjust = 1.6, check_overlap = TRUE,
      show.legend = FALSE
    ) +
    (if (stepped) ggplot2::scale_x_continuous(breaks = whole_breaks)) +
    power_axis(result, target) +
    ggplot2::labs(x = axis_title(study, column), colour = NULL) +
    plot_style(nlevels(rows$.colour), legend_columns = if (length(scenario) > 1) 1 else 3)
}

# The power of one scenario, from well below its marked values of `column` to well above.
power_curve <- function(marked, study, verb, column) {
  row <- marked[1, , drop = FALSE]
  dial <- dial_of(study, row, verb)
  at <- dial$scale(marked[[column]])
  last <- max(1.3 * max(at), dial$snap(max(at), by = 1))
  settings <- unique(dial$snap(seq(0.5 * min(at), last, length.out = 15)))
  curve <- row[rep(1, length(settings)), , drop = FALSE]
  curve[[column]] <- dial$value(settings)
  if (is_simulated(row)) {
    curve$nsim <- min(row$nsim, study$sketch_nsim(row))
  }
  outputs <- without_cautions(study$power(curve))
  curve[names(outputs)] <- outputs
  curve
}
