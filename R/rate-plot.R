# A few designs, each on its curve against the true rate. Many go against what varies.
plot_rate_designs <- function(result, target) {
  rows <- result$rows
  rows$.colour <- plain_row_labels(result, setdiff(varying_inputs(result), "p1"))
  design <- combination(rows, c(".colour", "n", "r", "look_r"))
  if (max(design) > min(nlevels(rows$.colour), 6)) {
    return(default_plot(result, target))
  }
  rates <- seq(0, 1, 0.005)
  curves <- do.call(rbind, map_rows(rows[!duplicated(design), ], function(row) {
    data.frame(.colour = row$.colour, p1 = rates, power = rate_chance_if(row, list(p1 = rates)))
  }))
  shown <- range(rows$p0, rows$p1, curves$p1[curves$power > 0.002 & curves$power < 0.998])
  curves <- curves[curves$p1 > shown[1] - 0.02 & curves$p1 < shown[2] + 0.02, ]
  caption <- paste("Open points mark the type I error.", fixed_caption(result, "p1"), sep = "\n")
  ggplot2::ggplot(rows, ggplot2::aes(.data$p1, .data$power, colour = .data$.colour)) +
    ggplot2::geom_line(data = curves) +
    ggplot2::geom_point(size = 2.5) +
    ggplot2::geom_point(
      ggplot2::aes(.data$p0, .data$type1), size = 2.5, shape = 21, fill = "white"
    ) +
    ggplot2::scale_x_continuous(labels = percent_labels) +
    power_axis(result, target) +
    ggplot2::labs(
      title = result$verb$heading, x = "True response rate", y = "Chance of declaring activity",
      colour = NULL, caption = caption,
      alt = paste(
        "The chance of declaring the treatment active, against its true response rate. An open",
        "point marks the type I error, and a filled point the power."
      )
    ) +
    plot_style(nlevels(rows$.colour), legend_columns(levels(rows$.colour)))
}
