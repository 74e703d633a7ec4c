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
  result$study$plot(result, target_of(result$study, result$rows) %||% target)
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
