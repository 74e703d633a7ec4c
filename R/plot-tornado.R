# The tornado plot of a sensitivity analysis.

# `moves` has a row for each `label` in each `panel`: the figure as `assumed`, and at the `low` and
# the `high` end of the assumption's range.
plot_tornado <- function(moves) {
  ends <- c("Lower value", "Higher value")
  moves$panel <- factor(moves$panel, unique(moves$panel))
  bars <- data.frame(
    moves[c("label", "panel", "assumed")], end = factor(rep(ends, each = nrow(moves)), ends),
    value = c(moves$low, moves$high), row.names = NULL
  )
  bars <- bars[is.finite(bars$value), ]
  spread <- stats::ave(seq_len(nrow(bars)), bars$label, bars$panel, FUN = function(i) {
    if (length(i) > 0) diff(range(bars$value[i], bars$assumed[i]))
  })
  bars$label <- factor(bars$label, rev(unique(bars$label[order(bars$panel, -spread)])))
  # Where both ends fall on one side, the shorter bar must be drawn last.
  bars <- bars[order(-abs(bars$value - bars$assumed)), ]
  has_panels <- nlevels(bars$panel) > 1
  ggplot2::ggplot(bars, ggplot2::aes(.data$value, .data$label, colour = .data$end)) +
    ggplot2::geom_segment(ggplot2::aes(xend = .data$assumed, yend = .data$label), linewidth = 4) +
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$assumed)) +
    (if (has_panels) ggplot2::facet_wrap("panel", scales = "free_x")) +
    ggplot2::labs(x = if (!has_panels) levels(bars$panel), y = NULL, colour = NULL) +
    plot_style(2, legend_columns = if (has_panels) 2 else 1) +
    ggplot2::theme(legend.position = if (has_panels) "bottom" else "right")
}
