#' trialpower: power and sample size for oncology studies
#'
#' Sizes a study by simulating it and running its real analysis. Start with
#' [power_gep()].
#'
#' @section Options:
#' Options cannot change a result, which is identical to the last bit on any
#' number of threads or workers.
#'
#' * `trialpower.threads`: the threads to use. The default is
#'   [parallelly::availableCores()].
#' * `trialpower.backend`: `"threads"` (the default), or `"future"` to send the
#'   replicates to the workers of your `future::plan()`, which may be a Slurm
#'   cluster through future.batchtools. Each worker needs the same version of
#'   trialpower, and uses the cores that it was allotted. A row is shared among at
#'   most 1,024 workers. After Ctrl-C, workers finish their share unless you set
#'   the plan again.
#' * `trialpower.progress`: whether long runs show a progress bar. The default
#'   is `TRUE` in an interactive session.
#'
#' @section Limits:
#' A study has at most 10 million subjects, a row 1 billion replicates, and a
#' grid 100,000 rows. The pages of costlier methods state lower limits. A seed
#' gives the same numbers within one version of the package. Between versions,
#' results agree within Monte Carlo error.
#'
#' @section Conditions:
#' Errors have the class `trialpower_error`, warnings `trialpower_warning`, and
#' messages `trialpower_message`.
#'
#' @importFrom rlang .data %||%
#' @useDynLib trialpower, .registration = TRUE
#' @keywords internal
"_PACKAGE"
