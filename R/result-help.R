#' Results
#'
#' The `power_*()`, `samplesize_*()`, `detectable_*()` and `evaluate_*()`
#' functions return a data frame of class `trialpower_result`. Every input is a
#' column, so a row describes itself. Selecting rows, `rbind()`, dplyr,
#' `saveRDS()` and `write.csv()` lose nothing: [protocol_text()],
#' [verify_design()] and [write_report()] also take a result that was read back
#' with `read.csv()`. A result that has lost a needed column prints as a plain
#' data frame.
#'
#' `rbind()` fills the columns that one result lacks with `NA`. Rows from several
#' functions print as a plain data frame, and are results again once taken apart.
#'
#' A result can be the `scenarios` of any function of its study type, which takes
#' the inputs that it knows from it. Arguments override them, so
#' `power_gep(n = 450, scenarios = size)` gives the power of a rounded size. Do
#' that rather than edit a result, whose other columns would not follow.
#'
#' @section Columns:
#' | Column | Meaning |
#' |---|---|
#' | `power` | The chance of rejecting the null hypothesis, on either side. |
#' | `power_opposite` | The part of a two-sided `power` that is against the assumed effect. |
#' | `power_se`, `power_low`, `power_high` | Monte Carlo standard error and 95% Wilson interval. |
#' | `nsim`, `seed` | The replicates, and the seed that repeats them. |
#' | `failed`, `failed_because` | Replicates without a test, and the commonest cause. |
#' | `target_power` | The `power` that you asked a size or an effect to reach. |
#' | `n_low`, `n_high` | The 95% Monte Carlo interval of a size. An effect has the like. |
#' | `power_confirmed` | The power in a separate run of `nsim` replicates at the answer. |
#' | `type1`, `power_actual` | The true error rates, once [verified][verify_design()]. |
#' | `study`, `verb`, `version` | The function and package version that made the row. |
#' | `pilot_n`, `pilot_events` | With a `pilot`, its size and its events. Its rows are never kept. |
#' | `pilot_inputs` | The inputs that have the pilot's estimates. |
#' | `defaults` | The arguments that were left at their defaults. |
#'
#' A failed replicate counts as not rejecting, and never leaves the denominator.
#' Above 1% of failures there is a warning.
#'
#' A print shows the true error rates of up to ten rows, if it can find them in about a
#' second. It does not add them to the result: [verify_design()] does.
#'
#' @section Grids:
#' Vectors are crossed, so `n = c(400, 650), test = c("km", "cox")` gives four
#' rows. Values that go together belong in `scenarios`. All rows share one seed,
#' and a row's result does not depend on the rest of the grid.
#'
#' @section How a size is found:
#' Small runs find the neighbourhood of the size. About three and a half times
#' `nsim` replicates around it then fit a probit curve of power against the
#' square root of the size. The size, its interval (by Fieller's method) and the
#' power come from that fit. A run of `nsim` other replicates confirms it: the
#' very run that `power_*()` makes at that size and seed. If the two disagree, the
#' search simulates more, and tries the sizes one by one where power moves in
#' jumps. A detectable effect is found in the same way. The search for a two-sided
#' test counts only the rejections on the side of the assumed effect.
#'
#' @param x A result.
#' @param ... For `rbind()`, the results. For `print()`, passed on when `x` prints
#'   as a plain data frame. Otherwise it must be empty.
#' @param deparse.level Not used.
#' @param table For a result of [power_trial()] or [samplesize_trial()], the further table
#'   to return: `"hypotheses"`, `"looks"`, `"bounds"` or `"nulls"`.
#' @param max_rows The most rows to print.
#' @return `tidy()` returns a plain data frame. `print()` returns `x`, invisibly.
#'   `rbind()` returns a result.
#' @seealso [plots], [verify_design()], [protocol_text()], [write_report()]
#' @examples
#' result <- power_gep(n = c(400, 650), test = c("km", "logrank"), seed = 1)
#' result[result$test == "km", ]
#' tidy(result)[c("n", "test", "power", "power_se")]
#'
#' size <- samplesize_gep(recur_rate = 0.08, seed = 1)
#' power_gep(n = 300, scenarios = size)$power
#' @name results
NULL
