#' The nominal level at which the true type I error is alpha
#'
#' Finds the nominal level at which a design's test has the type I error that was
#' asked for, and computes the result again at that level. For a size or a
#' detectable effect, the level and the answer are solved together. It lowers the
#' level of a liberal test and raises that of a conservative one, so it also compares
#' tests at an equal true level.
#'
#' For a two-sided test it takes the highest level that also keeps the type I error
#' on the assumed side within half of `alpha`. It never raises the level of a test
#' that is undefined in over 5% of studies under the null hypothesis, since that test
#' would then be liberal in the studies where it can be computed.
#'
#' The calibration holds under the stated assumptions, and a protocol must then name
#' the nominal level as the one to test at: [protocol_text()] does. The search uses
#' other replicates than the verification that follows it, and four times as many
#' where they are cheap. A small `nsim` or `alpha` gets more. A design that can be
#' enumerated gets the highest level, to three digits, whose exact type I error is
#' within the target.
#'
#' It is an error if no nominal level from 1e-8 to 0.5 will do, or if the replicates
#' are too few to expect ten false rejections.
#'
#' @inheritParams verify_design
#' @return `x`, computed again and [verified][verify_design()], with the nominal level
#'   in `alpha` and the wanted one in `target_alpha`.
#' @family protocol tools
#' @examples
#' # The log-rank test owes part of its lead in power to its liberal level.
#' tests <- power_gep(test = c("km", "logrank"), nsim = 4000, seed = 1)
#' calibrate_alpha(tests)[c("test", "alpha", "type1", "power")]
#' @export
calibrate_alpha <- function(x, ...) {
  check_call()
  result <- open_tested(x)
  if (!is.null(result$verb$part)) {
    refuse(paste0("The designs of `", result$verb$fun, "()` are exact: none exceeds `alpha`."))
  }
  refuse_rows(
    result$rows, !has_null(result), "`x` has a row with no test to calibrate.",
    result$study$verification$reason, "x"
  )
  calibrated <- calibrate_rows(result)
  calibrated <- verify_rows(calibrated, measuring_routes(calibrated), budget = settling_budget)
  warn_of_problems(calibrated, report_budget)
  rows <- result$rows[!is_added_by_verification(names(result$rows)) | names(result$rows) == "type1"]
  found <- calibrated$rows[names(calibrated$rows) != "defaults"]
  rows <- with_outputs(with_columns_before(rows, "study", found["target_alpha"]), found)
  rows$defaults <- trimws(gsub("\\balpha\\b ?", "", rows$defaults))
  rows$version <- package_version_text()
  as_result(rows)
}
