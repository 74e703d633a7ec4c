# Plots of a xenograft experiment, and of its sizes.

pdx_plot_mice <- function(data, analysis) {
  check_plot_columns(data, c("line", "arm", "time", "event"))
  mice <- data.frame(
    line = factor(data$line), time = data$time,
    arm = factor(data$arm, 0:1, analysis[["labels"]] %||% treatment_or_control$names),
    event = factor(data$event, 1:0, c("Event", "Censored"))
  )
  # Each arm fans out beside its line's tick, so that tied mice do not hide each other.
  place <- stats::ave(mice$time, mice$line, mice$arm, FUN = function(x) stats::ppoints(length(x)))
  mice$x <- as.integer(mice$line) + 0.2 * (data$arm - 1 + place) + 0.04 * (2 * data$arm - 1)
  ticks <- unique(round(seq(1, nlevels(mice$line), length.out = 20)))
  time <- if (is.null(analysis)) "Time" else time_title(analysis)
  ggplot2::ggplot(mice, ggplot2::aes(.data$x, .data$time, colour = .data$arm)) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$event), size = 2) +
    ggplot2::scale_shape_manual(
      values = c(Event = 16, Censored = 2), guide = if (all(data$event == 1)) "none" else "legend"
    ) +
    ggplot2::scale_x_continuous(
      "Tumour line", breaks = ticks, labels = levels(mice$line)[ticks],
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::scale_y_log10(paste(time, "(log scale)")) +
    ggplot2::labs(title = "Times by tumour line and arm", colour = NULL, shape = NULL) +
    plot_style(2)
}

# Sizes for several numbers of lines are a frontier, in a panel for each of up to four scenarios.
pdx_plot_sizes <- function(result, target) {
  rows <- result$rows
  rows$.facet <- plain_row_labels(result, setdiff(typed_inputs(result), c("lines", "label")))
  if (nlevels(rows$.facet) > min(4, nrow(rows) - 1)) {
    return(default_plot(result, target))
  }
  pdx_plot_frontier(result$study, result$verb, rows)
}

pdx_plot_frontier <- function(study, verb, rows) {
  lines <- sort(unique(rows$lines))
  span <- pmax(range(rows$animals) + c(-1, 1), 1)
  animals <- sort(unique(c(rows$animals, if (diff(span) < 12) span[1]:span[2] else span)))
  on_tiles <- function(rows) {
    cbind(rows, .x = tile_edges(rows$lines, lines), .y = tile_edges(rows$animals, animals))
  }
  tiles <- do.call(rbind, lapply(split(rows, rows$.facet), pdx_power_tiles, study, animals))
  rows <- on_tiles(rows[order(rows$lines), ])
  steps <- rows[rep(seq_len(nrow(rows)), each = 2), ]
  steps$lines <- as.vector(rbind(rows$.x.from, rows$.x.to))
  tile <- ggplot2::aes(
    xmin = .data$.x.from, xmax = .data$.x.to, ymin = .data$.y.from, ymax = .data$.y.to
  )
  legend <- paste(
    "Designs above the line reach the target power.",
    "In a boxed design, neither number can be lowered."
  )
  labelled <- length(lines) * nlevels(rows$.facet) <= 20 && length(animals) <= 20
  ggplot2::ggplot(on_tiles(tiles), ggplot2::aes(.data$lines, .data$animals, fill = .data$power)) +
    ggplot2::geom_rect(tile, colour = "white") +
    ggplot2::geom_tile(
      data = rows[rows$minimal, ], fill = NA, colour = plot_colours[2], linewidth = 0.9,
      width = 0.86 * smallest_gap(lines), height = 0.74 * smallest_gap(animals)
    ) +
    ggplot2::geom_path(ggplot2::aes(y = .data$.y.from), steps, linewidth = 0.8) +
    (if (labelled) {
      percent <- ggplot2::aes(label = pdx_tile_labels(.data$power))
      ggplot2::geom_text(percent, size = 2.7, check_overlap = TRUE)
    }) +
    (if (nlevels(rows$.facet) > 1) {
      ggplot2::facet_wrap(".facet", labeller = ggplot2::label_wrap_gen(35))
    }) +
    ggplot2::scale_x_continuous(breaks = lines, expand = c(0, 0)) +
    ggplot2::scale_y_continuous(breaks = animals, expand = c(0, 0)) +
    ggplot2::scale_fill_gradient(
      "Power", low = "white", high = plot_colours[6], labels = percent_labels
    ) +
    ggplot2::labs(
      title = verb$heading,
      x = axis_title(verb, "lines"), y = axis_title(verb, "animals"),
      caption = legend, alt = paste("The power of each design.", legend)
    ) +
    plot_theme(legend = "right") +
    ggplot2::theme(panel.grid.major = ggplot2::element_blank())
}

pdx_tile_labels <- function(power) {
  ifelse(power >= 0.995, ">99%", percent_labels(round(power, 2)))
}

# The edges of a tile at each of `values`. It reaches to the next of `all`, since the designs in
# between have at least its power.
tile_edges <- function(values, all) {
  margin <- smallest_gap(all) / 2
  edges <- c(all - margin, max(all) + margin)
  place <- match(values, all)
  data.frame(from = edges[place], to = edges[place + 1])
}

smallest_gap <- function(sorted) {
  min(diff(sorted), sorted[1])
}

# The power of each of a scenario's rows at each number of `animals`. The answers keep their own.
pdx_power_tiles <- function(rows, study, animals) {
  tiles <- rows[rep(seq_len(nrow(rows)), each = length(animals)), ]
  is_answer <- tiles$animals == animals
  tiles$animals <- animals
  tiles$nsim <- min(rows$nsim, sketch_nsim(study$job, rows[1, ]))
  valid <- pdx_mice(tiles) > 2 & pdx_mice(tiles) <= pdx_max_mice
  tiles$power[valid & !is_answer] <- study$power(tiles[valid & !is_answer, ])$power
  tiles[valid, ]
}
