# The plot of a design's bounds.

sequential_plot <- function(result, target) {
  rows <- result$rows
  design <- plain_row_labels(result, varying_inputs(result))
  looks <- data.frame(design, at = rows$timing, rows[c("z", "z_futility", "sides")])
  plot_bounds(looks, "Information", percent_labels) + ggplot2::labs(alt = bounds_caption)
}

bounds_caption <- "The stopping bounds. A positive z is on the side of benefit."

# `looks` has a row for each look of each `design`, which takes place `at` so much information.
plot_bounds <- function(looks, x_title, x_labels = format_number) {
  kinds <- c("Efficacy", "Futility", "Harm")
  bounds <- data.frame(
    looks[c("design", "at")], kind = factor(rep(kinds, each = nrow(looks)), kinds),
    z = c(looks$z, looks$z_futility, ifelse(looks$sides == 2, -looks$z, NA)), row.names = NULL
  )
  bounds <- droplevels(bounds[is.finite(bounds$z), ])
  joined <- stats::ave(bounds$z, bounds$design, bounds$kind, FUN = length) > 1
  values <- ggplot2::aes(
    label = format_fixed(.data$z, 2),
    vjust = ifelse(.data$z > 0 & (.data$kind == "Efficacy" | .data$z < 0.6), -0.9, 1.9)
  )
  ggplot2::ggplot(bounds, ggplot2::aes(.data$at, .data$z, colour = .data$kind)) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey40") +
    ggplot2::geom_line(data = bounds[joined, ]) +
    ggplot2::geom_point(size = 2) +
    (if (nlevels(bounds$design) == 1 && nrow(looks) <= 10) {
      ggplot2::geom_text(values, size = 3, show.legend = FALSE)
    }) +
    (if (nlevels(bounds$design) > 1) {
      ggplot2::facet_wrap("design", labeller = ggplot2::label_wrap_gen(35))
    }) +
    ggplot2::scale_x_continuous(limits = c(0, NA), labels = x_labels) +
    ggplot2::scale_y_continuous(expand = c(0.25, 0)) +
    ggplot2::labs(
      title = "Stopping bounds", x = x_title, y = "z", colour = NULL,
      caption = "A positive z is on the side of benefit."
    ) +
    plot_style(nlevels(bounds$kind))
}
