#' Verify a design's true type I error and power
#'
#' A formula's power and a test's nominal level are both approximations.
#' `verify_design()` checks them by running the real test at each row's own size,
#' through any interim analyses: under the null hypothesis for the type I error,
#' and, where the power came from a formula, under the assumed effect too. It
#' enumerates where it can, and otherwise simulates. `type1_error()` does the first
#' half alone. The help page of each study type says what its null hypothesis is.
#'
#' You seldom need to call either:
#'
#' | Call | What it verifies |
#' |---|---|
#' | A simulated `samplesize_*()` or `detectable_*()` | Its answer, before it returns. |
#' | `print()` | Up to ten rows, if that takes about a second or less. |
#' | [protocol_text()], [write_report()] | Every row that is not yet verified. |
#' | Any other | Nothing, so that grids and loops stay fast. |
#'
#' @section When a design falls short:
#' A design falls short if the lower limit of its type I error is above 1.25 times
#' its level, or if the upper limit of its actual power is more than 0.02 below the
#' stated power. The level is `alpha`, or `alpha / sides` for a test that can only
#' succeed on one side, as with a non-inferiority margin.
#'
#' `verify_design()` then warns, and the print, the paragraph and the report give
#' the figure with a remedy: another method, another test or [calibrate_alpha()].
#' A remedy that comes with figures has itself been computed and verified. One that
#' would take long to try, or to prove, is only named.
#'
#' @section When the replicates are too few to tell:
#' With a small `nsim` or a small `alpha`, no design could be shown to fall short. So
#' a row gets more replicates, for up to a few seconds, while an interval includes
#' one of the limits above. If there is then still room for 1.5 times the level, or
#' for 0.04 less than the stated power, the print and the paragraph call the
#' verification inconclusive. With under ten false rejections, the verdict uses the
#' exact lower limit of Clopper and Pearson.
#'
#' @section Edited results:
#' [protocol_text()] and [write_report()] compute a row's figures again, and refuse
#' one whose inputs no longer give them. A simulation that would take over a second
#' is repeated in part, so only a change beyond its Monte Carlo error shows. A study
#' from [define_study()] is not repeated. A row that another version stored is never
#' refused: if its figures have changed since, the document says so.
#'
#' @section What is not simulated:
#' A permutation test and the exact rank-sum test keep their level by construction.
#' `verify_design()` leaves their `type1` empty, and the print says why.
#' `type1_error()` simulates them all the same. The exact binomial designs have their
#' true error rates from the start.
#'
#' A row with no seed is verified with seed 1, and R's generator is left alone.
#'
#' @param x A [result][results] that has a test.
#' @param ... Must be empty.
#' @param nsim Replicates for each row. `NULL` takes the row's own `nsim`. A formula
#'   gets 10,000, or as few as 1,000 for a trial of very many patients.
#'   `verify_design()` then adds more where they are too few to tell.
#' @return `x` with the columns `type1` (the chance of rejecting under the null
#'   hypothesis), `type1_se`, `type1_low` and `type1_high` (95% Wilson interval),
#'   `type1_nsim` and `type1_failed`. For the rows of a formula, `verify_design()`
#'   adds `power_actual`, with its `_se`, `_low` and `_high`. An exact figure has a
#'   standard error of 0 and no `type1_nsim`.
#' @family protocol tools
#' @examples
#' # At a nominal 0.05, one test is conservative and the other is liberal.
#' type1_error(power_gep(test = c("km", "logrank"), seed = 1))
#'
#' # With unequal arms and few events, Schoenfeld's formula promises too much. So this warns.
#' size <- samplesize_survival(0.9, 116.6, hr = 0.5, accrual = 0, follow_up = 60, ratio = 0.25)
#' verify_design(size)[c("n", "power", "power_actual", "type1")]
#' @export
verify_design <- function(x, ..., nsim = NULL) {
  check_call()
  result <- open_tested(x)
  nsim <- check_replicates(nsim)
  result <- verify_rows(result, nsim = nsim, budget = if (is.null(nsim)) settling_budget else 0)
  warn_of_problems(result, report_budget)
  as_result(result$rows)
}

#' @rdname verify_design
#' @export
type1_error <- function(x, ..., nsim = NULL) {
  check_call()
  result <- open_tested(x)
  routes <- measuring_routes(result)
  as_result(add_true_rates(result, routes, check_replicates(nsim), with_power = FALSE)$rows)
}
