#' @importFrom generics tidy
#' @export
generics::tidy

#' @rdname results
#' @export
tidy.trialpower_result <- function(x, ...) {
  check_call()
  as.data.frame(x)
}

#' @rdname analyses
#' @export
tidy.trialpower_analysis <- function(x, component = "estimates", ...) {
  check_call()
  tables <- setdiff(names(Filter(is.data.frame, unclass(x))), "data")
  x[[check_single(component, "component", check_choices, tables)]]
}
