# What a constructor of a curve, a prior or a rule returns, and its methods.

value_structure <- function(x) {
  find_structure(constructor_name(x))
}

#' @export
format.trialpower_value <- function(x, ...) {
  paste0(capitalise(value_structure(x)$describe(structured_text(unclass(x)))), ".")
}

#' @export
print.trialpower_value <- function(x, ...) {
  writeLines(wrap_text(format(x), indent = 0))
  invisible(x)
}

#' @rdname plots
#' @export
plot.trialpower_value <- function(x, ...) {
  check_call()
  value_structure(x)$plot(x) + ggplot2::labs(caption = wrap_labels(format(x), 100))
}

#' @rdname plots
#' @method autoplot trialpower_value
#' @rawNamespace S3method(ggplot2::autoplot, trialpower_value)
autoplot.trialpower_value <- function(object, ...) { # nolint: object_name_linter.
  plot(object, ...)
}

refuse_unpaired <- function(arguments, first, second, most) {
  lengths <- lengths(arguments[c(first, second)])
  if (lengths[1] != lengths[2] || lengths[1] > most) {
    refuse(
      paste0(
        ticked(first), " and ", ticked(second), " must have the same length, of at most ", most,
        ", not ", lengths[1], " and ", lengths[2], "."
      ),
      argument = second
    )
  }
}
