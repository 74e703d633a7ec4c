# The plot methods of simulated and analysed studies.

#' @rdname plots
#' @export
plot.trialpower_data <- function(x, ...) {
  check_call()
  plot_study(x)
}

#' @rdname plots
#' @export
plot.trialpower_analysis <- function(x, ..., type = "curves") {
  check_call()
  view <- analysis_view(x)
  plots <- if (is.null(view)) study_of_data(x$data)$analysis_plots
  type <- check_single(type, "type", check_choices, c("curves", names(plots)))
  (view$plot %||% plots[[type]] %||% function(x) plot_study(x$data, x))(x)
}

plot_study <- function(data, analysis = NULL) {
  study_of_data(data)$plot_data(data, analysis)
}

# The description of the study type whose simulated or analysed `data` these are.
study_of_data <- function(data) {
  name <- class(data)[match("trialpower_data", class(data)) - 1]
  find_study(sub("^trialpower_", "", name))
}

#' @rdname plots
#' @method autoplot trialpower_data
#' @rawNamespace S3method(ggplot2::autoplot, trialpower_data)
autoplot.trialpower_data <- function(object, ...) { # nolint: object_name_linter.
  plot(object, ...)
}

#' @rdname plots
#' @method autoplot trialpower_analysis
#' @rawNamespace S3method(ggplot2::autoplot, trialpower_analysis)
autoplot.trialpower_analysis <- function(object, ...) { # nolint: object_name_linter.
  plot(object, ...)
}
