#' Plot a result or a study
#'
#' `plot()` and [ggplot2::autoplot()] return the same ggplot object, which you
#' can restyle or save with [ggplot2::ggsave()].
#'
#' * A power result shows the power against whatever varies, with its 95% Monte
#'   Carlo band. Further inputs get colours, and then facets.
#' * A single power, and up to six sizes or detectable effects, are marked on
#'   their power curves. The curves are computed for the plot, from at most 10,000
#'   replicates a point. More rows show the answer against whatever varies.
#' * A simulated or analysed study shows its data.
#'
#' @param x,object A [result][results], a simulated study or an
#'   [analysis][analyses].
#' @param ... Must be empty.
#' @param target Where to draw the target line, for a result that has no target
#'   of its own. `NULL` draws none.
#' @return A ggplot object.
#' @family protocol tools
#' @examples
#' plot(power_gep(n = seq(200, 1000, 200), test = c("km", "logrank"), seed = 1))
#' plot(samplesize_gep(power = 0.9, seed = 1))
#' plot(simulate_gep(seed = 1))
#' @name plots
NULL

#' @rdname plots
#' @export
plot.trialpower_result <- function(x, ..., target = 0.8) {
  check_call()
  if (!is.null(target)) {
    target <- check_single(target, "target", check_probabilities)
  }
  result <- open_result(x)
  result$study$plot(result, result$rows[["target_power"]] %||% target)
}

#' @rdname plots
#' @method autoplot trialpower_result
#' @rawNamespace S3method(ggplot2::autoplot, trialpower_result)
autoplot.trialpower_result <- function(object, ...) { # nolint: object_name_linter.
  plot(object, ...)
}

default_plot <- function(result, target) {
  solved <- solved_column(result$study, result$verb)
  plot <- if (nrow(result$rows) <= if (is.null(solved)) 1 else 6) {
    plot_curves(result, target)
  } else if (is.null(solved)) {
    plot_grid(result, "power") + power_axis(result, target)
  } else {
    plot_grid(result, solved) + ggplot2::labs(y = solved)
  }
  plot + ggplot2::labs(
    title = result$study$heading(result$verb),
    caption = if (any(is_simulated(result$rows))) "With 95% Monte Carlo intervals."
  )
}

power_axis <- function(result, target) {
  list(
    if (!is.null(target)) target_line(target),
    ggplot2::scale_y_continuous(breaks = seq(0, 1, 0.2)),
    ggplot2::labs(y = capitalise(power_word(result))),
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

# The column `y` against the inputs that vary.
plot_grid <- function(result, y) {
  rows <- with_band(result$rows, y)
  roles <- plot_roles(result)
  along <- Filter(function(name) is.numeric(rows[[name]]), roles$x)
  continuous <- length(along) > 0 && !"label" %in% roles$x && all(is.finite(rows[[along[1]]]))
  rows$.x <- if (continuous) rows[[along[1]]] else row_labels(rows, roles$x, with_names = FALSE)
  rows$.colour <- row_labels(rows, roles$colour, with_names = FALSE)
  rows$.facet <- row_labels(rows, roles$facet)
  name_of <- function(columns) if (!"label" %in% columns) toString(columns)
  x_title <- if (continuous) {
    paste0(axis_title(result$study, along[1]), if (length(roles$x) > 1) {
      paste0(" (with ", toString(setdiff(roles$x, along[1])), ")")
    })
  } else {
    name_of(roles$x)
  }
  facets <- ggplot2::facet_wrap(".facet", labeller = ggplot2::label_wrap_gen(35))
  dodge <- ggplot2::position_dodge(0.3)
  interval <- ggplot2::aes(ymin = .data$.low, ymax = .data$.high)
  ggplot2::ggplot(rows, ggplot2::aes(.data$.x, .data$.y, colour = .data$.colour)) +
    (if (continuous) {
      c(band_layers(rows), ggplot2::geom_point(size = 1.5))
    } else {
      list(
        ggplot2::geom_linerange(interval, position = dodge, na.rm = TRUE),
        ggplot2::geom_point(position = dodge, size = 2)
      )
    }) +
    (if (length(roles$facet) > 0) facets) +
    ggplot2::labs(x = x_title, colour = name_of(roles$colour)) +
    plot_style(nlevels(rows$.colour))
}

# Shares the varying inputs out to the x axis, the colour and the facets. Inputs that vary
# together, as the columns of `scenarios` do, go to the same place.
plot_roles <- function(result) {
  rows <- result$rows
  varying <- varying_inputs(result)
  # The seeds of results that were bound together differ, but are no variable of the study.
  if (max(combination(rows, setdiff(varying, c("nsim", "seed")))) == nrow(rows)) {
    varying <- setdiff(varying, c("nsim", "seed"))
  }
  levels <- vapply(varying, function(name) max(combination(rows, name)), 0)
  numeric <- vapply(rows[varying], is.numeric, NA)
  left <- varying[order(varying != result$study$size, !numeric, -levels)]
  take <- function() {
    fixed_by <- function(name, by) max(combination(rows, c(name, by))) == levels[[by]]
    # The input that fixes the most others, among those that fix the next in line.
    leaders <- Filter(function(name) fixed_by(left[1], name), left)
    leader <- leaders[which.max(levels[leaders])]
    taken <- Filter(function(name) fixed_by(name, leader), left)
    left <<- setdiff(left, taken)
    taken
  }
  list(x = take(), colour = take(), facet = left)
}

# Each row, marked on its own power curve.
plot_curves <- function(result, target) {
  study <- result$study
  column <- solved_column(study, result$verb) %||% study$size
  rows <- result$rows
  scenario <- setdiff(varying_inputs(result), "target_power")
  rows$.colour <- row_labels(rows, scenario)
  curves <- lapply(split(rows, rows$.colour), power_curve, study, result$verb, column)
  curves <- with_band(do.call(rbind, curves), "power")
  marks <- with_band(rows, "power")
  marks$.text <- format_number(marks[[column]], 3)
  ggplot2::ggplot(curves, ggplot2::aes(.data[[column]], .data$.y, colour = .data$.colour)) +
    band_layers(curves) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = 0, ymax = .data$.y), marks, linetype = "dotted", show.legend = FALSE
    ) +
    ggplot2::geom_point(data = marks, size = 2.5) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$.text), marks, hjust = -0.25, vjust = 1.6, show.legend = FALSE
    ) +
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
