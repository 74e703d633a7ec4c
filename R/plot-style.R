# The look that all plots share.

# Okabe and Ito's colours, which stay apart for colour-blind readers. Yellow, faint on white,
# is left out.
plot_colours <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")

# The theme, and colour and fill scales for so many groups. One group needs no legend.
plot_style <- function(groups = 1, legend_columns = min(groups, 4)) {
  both <- c("colour", "fill")
  wrapped <- function(labels) wrap_labels(as.character(labels), 75)
  list(
    if (groups <= length(plot_colours)) {
      ggplot2::scale_colour_manual(values = plot_colours, aesthetics = both, labels = wrapped)
    } else {
      ggplot2::scale_colour_viridis_d(end = 0.9, aesthetics = both, labels = wrapped)
    },
    plot_theme(legend = if (groups > 1) "bottom" else "none"),
    ggplot2::guides(colour = ggplot2::guide_legend(ncol = legend_columns, byrow = TRUE))
  )
}

plot_theme <- function(legend) {
  ggplot2::theme_bw() + ggplot2::theme(
    legend.position = legend,
    legend.margin = ggplot2::margin(),
    legend.key.height = ggplot2::unit(0.17, "in"),
    plot.caption = ggplot2::element_text(hjust = 0, size = 8, colour = "grey30"),
    plot.caption.position = "plot",
    panel.grid.minor = ggplot2::element_blank(),
    strip.background = ggplot2::element_rect(fill = "grey95")
  )
}

target_line <- function(target) {
  ggplot2::geom_hline(yintercept = unique(target), linetype = "dashed", colour = "grey40")
}

# The parameter of a verb's column, or NULL.
axis_parameter <- function(verb, name) {
  verb$parameters[match(name, column_names(verb$parameters))][[1]] %||% verb$parameters[[name]]
}

# An axis title: the plain label of a verb's column.
axis_title <- function(verb, name) {
  parameter <- axis_parameter(verb, name)
  if (is.null(parameter)) name else plain_label(parameter)
}

# The scale for a parameter's values. As in the text, a probability is a percentage.
value_axis <- function(parameter, scale = ggplot2::scale_x_continuous) {
  switch(parameter$kind %||% "number",
    probability = scale(labels = percent_labels),
    count = scale(breaks = whole_breaks)
  )
}

percent_labels <- function(breaks) {
  paste0(format_number(100 * breaks), "%")
}

# A vertical axis from 0 to 100%.
chance_axis <- function() {
  ggplot2::scale_y_continuous(limits = c(0, 1), breaks = seq(0, 1, 0.2), labels = percent_labels)
}

# Breaks for an axis of counts, which has no use for halves.
whole_breaks <- function(limits) {
  unique(round(pretty(limits)))
}

# As many columns as these labels leave room for.
legend_columns <- function(labels) {
  max(1, min(length(labels), 4, 75 %/% (max(nchar(labels), 0) + 6)))
}

wrap_labels <- function(text, width) {
  vapply(strwrap(text, width, simplify = FALSE), paste, "", collapse = "\n")
}
