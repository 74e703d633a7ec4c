# Layers that the plots of results share.

power_axis <- function(result, target) {
  list(
    if (!is.null(target)) target_line(target),
    ggplot2::scale_y_continuous(breaks = seq(0, 1, 0.2), labels = percent_labels),
    ggplot2::labs(y = capitalise(result$verb$chance_word)),
    ggplot2::coord_cartesian(ylim = c(0, 1))
  )
}

# The result's rows, with the column `y` and its interval under fixed names.
with_band <- function(rows, y) {
  rows$.y <- rows[[y]]
  rows$.low <- rows[[paste0(y, "_low")]] %||% NA_real_
  rows$.high <- rows[[paste0(y, "_high")]] %||% NA_real_
  rows
}

band_layers <- function(rows) {
  band <- ggplot2::aes(ymin = .data$.low, ymax = .data$.high, fill = .data$.colour)
  list(
    ggplot2::geom_ribbon(
      band, rows[!is.na(rows$.low), ], colour = NA, alpha = 0.2, show.legend = FALSE
    ),
    ggplot2::geom_line()
  )
}
