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
#' * Evaluations of dose-finding designs, bound with `rbind()`, are shown side by side.
#' * A power plot states its fixed assumptions in a caption, and a named `list()` of
#'   designs names its legend.
#' * A simulated or analysed study shows its data. Kaplan-Meier and cumulative
#'   incidence curves have confidence bands, the numbers at risk, the hazard ratio with
#'   its interval, and your labels. A dose-finding analysis shows its fitted DLT rates
#'   with their band, the observed rates and the target.
#'
#' @param x,object A [result][results], a simulated study, an [analysis][analyses], or
#'   a value such as a [curve][survival_curve()] or a [prior][beta_prior()].
#' @param ... Must be empty.
#' @param target Where to draw the target line, for a result that has no target
#'   of its own. `NULL` draws none.
#' @param type `"result"`, or a further plot of the study type: `"curves"` and
#'   `"calendar"` for the assumptions of a survival trial, `"bounds"` for interim
#'   analyses, `"graph"` for the hypotheses of a [trial][power_trial()],
#'   `"drift"` for the type I error of a Bayesian two-arm trial, and `"assays"`
#'   for the power of a marker study against its cost. For an analysis it is `"curves"`, and
#'   that of [analyze_marker()] also has `"calibration"`, `"decision"` and `"roc"`.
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
plot.trialpower_result <- function(x, ..., target = 0.8, type = "result") {
  check_call()
  if (!is.null(target)) {
    target <- check_single(target, "target", check_probabilities)
  }
  rivals <- comparable_results(x)
  if (!is.null(rivals)) {
    return(rivals[[1]]$verb$view$compare(rivals))
  }
  result <- open_result(x)
  view <- result$verb$view
  type <- check_single(type, "type", check_choices, c("result", names(view$plots)))
  if (type != "result") {
    return(view$plots[[type]](result))
  }
  view$plot(result, target_of(result$verb, result$rows) %||% target)
}

# The results of each study type in `x`, if there are several that one plot can compare.
comparable_results <- function(x) {
  studies <- unique(x[["study"]])
  if (length(studies) > 1) {
    results <- lapply(studies, function(name) inspect_result(x[x$study %in% name, , drop = FALSE]))
    compares <- function(result) length(result$lost) == 0 && !is.null(result$verb$view$compare)
    if (all(vapply(results, compares, NA))) results
  }
}

#' @rdname plots
#' @method autoplot trialpower_result
#' @rawNamespace S3method(ggplot2::autoplot, trialpower_result)
autoplot.trialpower_result <- function(object, ...) { # nolint: object_name_linter.
  plot(object, ...)
}

default_plot <- function(result, target) {
  solved <- result$solved
  plot <- if (nrow(result$rows) <= if (is.null(solved)) 1 else 6) {
    plot_curves(result, target)
  } else if (is.null(solved)) {
    plot_grid(result, "power") + power_axis(result, target)
  } else {
    plot_grid(result, solved) + ggplot2::labs(y = column_label(result, solved)) +
      value_axis(result$study$parameters[[solved]], ggplot2::scale_y_continuous)
  }
  plot + ggplot2::labs(title = result$verb$heading)
}
