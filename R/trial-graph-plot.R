# The graph of a design, drawn with its alphas and weights.

# `notes` stand under the hypotheses' names, and those that are `marked` are shaded darker.
plot_graph <- function(protocol, notes = NULL, marked = FALSE) {
  hypotheses <- protocol$hypotheses
  count <- nrow(hypotheses)
  nodes <- graph_nodes(hypotheses$name)
  nodes$label <- paste0(hypotheses$name, "\n", notes %||% format_stated(hypotheses$alpha))
  nodes$fill <- ifelse(rep_len(marked, count), "#9ECAE9", "#E8F2F9")
  angles <- seq(0, 2 * pi, length.out = 60)
  outlines <- nodes[rep(seq_len(count), each = length(angles)), ]
  outlines$x <- outlines$x + outlines$half_width * cos(angles)
  outlines$y <- outlines$y + outlines$half_height * sin(angles)
  size <- if (count > 8) 2.3 else 3.2
  ggplot2::ggplot(mapping = ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_polygon(
      ggplot2::aes(group = .data$label, fill = I(.data$fill)), outlines, colour = plot_colours[1]
    ) +
    ggplot2::geom_text(ggplot2::aes(label = .data$label), nodes, size = size, lineheight = 0.9) +
    edge_layers(protocol$weights, nodes, 0.9 * size) +
    ggplot2::coord_cartesian(xlim = c(-1.3, 1.3), clip = "off") +
    ggplot2::expand_limits(y = c(-1, 1) * if (count > 2) 1 else 0.6) +
    ggplot2::labs(title = "Hypotheses with their initial alpha, and the shares passed on") +
    ggplot2::theme_void() +
    ggplot2::theme(
      plot.margin = ggplot2::margin(6, 6, 6, 6),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.caption = ggplot2::element_text(hjust = 0, size = 8, colour = "grey30")
    )
}

# The hypotheses on a ring, clockwise from the upper left.
graph_nodes <- function(names) {
  count <- length(names)
  angle <- pi / 2 + pi / count - 2 * pi * (seq_len(count) - 1) / count
  scale <- if (count > 8) 0.62 else 1
  radius <- if (count == 1) 0 else if (count == 2) 0.7 else 1
  data.frame(
    x = radius * cos(angle), y = radius * sin(angle),
    half_width = scale * min(0.08 + 0.018 * max(nchar(names), 8), 0.45), half_height = scale * 0.23
  )
}

edge_layers <- function(weights, nodes, size) {
  edges <- which(weights > 0, arr.ind = TRUE)
  if (nrow(edges) == 0) {
    return(NULL)
  }
  paths <- lapply(seq_len(nrow(edges)), function(edge) {
    ends <- edges[edge, ]
    cbind(edge_path(nodes[ends, ], is_bent = weights[ends[2], ends[1]] > 0), edge)
  })
  # Off the middle, where the edges of a ring would cross.
  labels <- do.call(rbind, lapply(paths, function(path) path[ceiling(0.36 * nrow(path)), ]))
  labels$weight <- format_stated(weights[edges])
  arrow <- ggplot2::arrow(20, ggplot2::unit(0.09, "in"), type = "closed")
  list(
    ggplot2::geom_path(
      ggplot2::aes(group = .data$edge), do.call(rbind, paths), arrow = arrow, colour = "grey30",
      linewidth = 0.4
    ),
    ggplot2::geom_label(
      ggplot2::aes(label = .data$weight), labels, size = size, colour = "grey20",
      label.padding = ggplot2::unit(0.12, "lines")
    )
  )
}

# The points from the rim of one node to that of the other. A bend keeps it clear of the edge back.
edge_path <- function(ends, is_bent) {
  along <- seq(0, 1, length.out = 201)
  step <- c(diff(ends$x), diff(ends$y))
  bow <- is_bent * 0.7 * along * (1 - along) * min(sqrt(sum(step^2)), 1.2) / sqrt(sum(step^2))
  x <- ends$x[1] + along * step[1] - bow * step[2]
  y <- ends$y[1] + along * step[2] + bow * step[1]
  is_outside <- function(end) {
    node <- ends[end, ]
    ((x - node$x) / node$half_width)^2 + ((y - node$y) / node$half_height)^2 > 1.05
  }
  is_kept <- (is_outside(1) & is_outside(2)) | abs(along - 0.5) < 0.02
  data.frame(x, y)[is_kept, ]
}
