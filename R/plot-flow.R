# The flow chart of a trial that repeats one cycle.

# The inches from one step to the next.
flow_pitch <- 0.52

# `steps` follow each other down the page, from the start. One that has a name is the way out that a
# "yes" to the question in its name takes. The last step leads to the `branches`, which are actions
# named by their conditions, and they all lead back to the second step.
plot_flow <- function(steps, branches) {
  exits <- which(nzchar(rlang::names2(steps)))
  count <- length(steps)
  # The units are inches, down from the top.
  level <- -flow_pitch * (seq_len(count) - 1)
  fork <- level[count] - 0.27
  low <- fork - 0.5
  back <- low - 0.46
  spine <- 2.3
  across <- 0.3 + (seq_along(branches) - 0.5) * 6.1 / length(branches)
  box <- function(text, x, y, width, height, kind) {
    data.frame(x, y, width, height, kind, text = wrap_labels(unname(text), 18 * width))
  }
  boxes <- rbind(
    box(replace(steps, exits, names(steps)[exits]), spine, level, 3.5, 0.34, "step"),
    box(steps[exits], 5.45, level[exits], 1.9, 0.46, "exit"),
    box(branches, across, low - 0.12, 5.8 / length(branches), 0.46, "step")
  )
  line <- function(x, y, xend, yend) data.frame(x, y, xend, yend)
  arrows <- rbind(
    line(spine, level[-count] - 0.17, spine, level[-1] + 0.17),
    line(spine + 1.75, level[exits], 4.5, level[exits]),
    line(across, low + 0.24, across, low + 0.11),
    line(0.1, level[2], spine - 1.75, level[2])
  )
  joins <- rbind(
    line(spine, level[count] - 0.17, spine, fork), line(min(across), fork, max(across), fork),
    line(across, fork, across, fork - 0.07), line(across, low - 0.35, across, back),
    line(0.1, back, max(across), back), line(0.1, back, 0.1, level[2])
  )
  answers <- rbind(
    data.frame(x = 4.26, y = level[exits] + 0.08, text = "yes"),
    data.frame(x = spine + 0.16, y = level[exits] - 0.25, text = "no"),
    data.frame(x = across, y = fork - 0.16, text = names(branches))
  )
  ends <- ggplot2::aes(xend = .data$xend, yend = .data$yend)
  size <- ggplot2::aes(width = .data$width, height = .data$height, fill = .data$kind)
  words <- ggplot2::aes(label = .data$text)
  head <- ggplot2::arrow(length = ggplot2::unit(0.05, "in"), type = "closed")
  ggplot2::ggplot(boxes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(ends, joins, linewidth = 0.3) +
    ggplot2::geom_segment(ends, arrows, linewidth = 0.3, arrow = head) +
    ggplot2::geom_tile(size, colour = "grey30", linewidth = 0.3, show.legend = FALSE) +
    ggplot2::geom_text(words, size = 2.75, lineheight = 0.95) +
    ggplot2::geom_text(words, answers, size = 2.75, fontface = "bold") +
    ggplot2::scale_fill_manual(values = c(step = "#EEF2F7", exit = "#FDF3EC")) +
    ggplot2::coord_cartesian(c(0, 6.5), c(back - 0.05, 0.22), expand = FALSE) +
    ggplot2::theme_void()
}

# The inches that a chart of so many `steps` takes.
flow_height <- function(steps) {
  flow_pitch * (length(steps) - 1) + 1.5
}
