# Simulated studies, and the plots of their data.

# The data frame that a `simulate_*()` function returns. Its first class names the study type.
new_study_data <- function(study, columns) {
  structure(
    list2DF(columns),
    class = c(paste0("trialpower_", study$name), "trialpower_data", "data.frame")
  )
}

#' @rdname plots
#' @export
plot.trialpower_data <- function(x, ...) {
  check_call()
  name <- class(x)[match("trialpower_data", class(x)) - 1]
  find_study(sub("^trialpower_", "", name))$plot_data(x)
}

#' @rdname plots
#' @export
plot.trialpower_analysis <- function(x, ...) {
  plot(x$data, ...)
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

# For a `plot_data` function, whose data the user may have cut down.
check_plot_columns <- function(data, columns) {
  lost <- setdiff(columns, names(data))
  if (length(lost) > 0 || nrow(data) == 0) {
    refuse(
      paste0("The plot needs some rows, and the columns ", format_list(ticked(columns)), "."),
      "Plot the study as it was returned.", "x"
    )
  }
}

# Kaplan-Meier curves of the levels of the factor `group`, with a tick at each censored time.
plot_survival <- function(time, event, group, title, x_title = "Months", y_title = "Survival") {
  group <- droplevels(group)
  subjects <- split(data.frame(time, event), group)
  curves <- do.call(rbind, Map(function(subjects, name) {
    events <- format_count(sum(subjects$event), "event")
    label <- paste0(name, " (", events, " in ", format_number(nrow(subjects)), ")")
    cbind(survival_steps(subjects$time, subjects$event), group = factor(label))
  }, subjects, names(subjects)))
  ggplot2::ggplot(curves, ggplot2::aes(.data$time, .data$survival, colour = .data$group)) +
    ggplot2::geom_step() +
    ggplot2::geom_point(
      data = curves[curves$censored, ], shape = 3, size = 1, alpha = 0.5, show.legend = FALSE
    ) +
    ggplot2::labs(title = title, x = x_title, y = y_title, colour = NULL) +
    plot_style(nlevels(group))
}

survival_steps <- function(time, event) {
  counts <- unname(rowsum(cbind(1, event), time))
  at_risk <- rev(cumsum(rev(counts[, 1])))
  data.frame(
    time = c(0, sort(unique(time))),
    survival = c(1, cumprod(1 - counts[, 2] / at_risk)),
    censored = c(FALSE, counts[, 1] > counts[, 2])
  )
}
