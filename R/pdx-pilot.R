#' A simulated pilot experiment
#'
#' Six tumour lines, each in four control and four treated mice that were
#' followed for 60 days. The data are **simulated**, for the examples: they
#' describe no real tumour or drug.
#'
#' @format A data frame with a row for each of 48 mice: `line`, `arm` (1 for
#'   treated, else 0), `time` (days) and `event` (0 if censored, else 1).
#' @source This call in trialpower 0.1.0, with the times rounded to one decimal:
#' ```r
#' simulate_pdx(
#'   lines = 6, animals = 4, median_control = 24, median_treatment = 36,
#'   outcome = "weibull", shape = 2, tau2 = 0.4, follow_up = 60, seed = 1
#' )
#' ```
#' @family xenograft experiments
#' @examples
#' analyze_pdx(pdx_pilot)
#' @name pdx_pilot
#' @docType data
#' @usage pdx_pilot
#' @keywords datasets
NULL

# What a pilot's analysis supplies: the `arguments` that it stands in for, its effect, and its
# `tau2` under each outcome.
pdx_read_pilot <- function(pilot) {
  if (is.null(pilot)) {
    return(NULL)
  }
  fit <- pilot_estimates(pilot, "pdx")
  if (is.na(pilot$tests$statistic)) {
    refuse(
      paste0("`pilot` has no estimates, because ", pilot$tests$note, "."),
      "Leave it out, and give the assumptions themselves.", "pilot"
    )
  }
  if (identical(pilot[["time_unit"]], "months")) {
    notify("The pilot's times were converted to months, so `follow_up` and medians are in months.")
  }
  weibull <- !pdx_is_anova(pilot$tests$test)
  # For a change of outcome: Weibull log times have the variance pi^2 / (6 shape^2) within a
  # line, and tau2 / shape^2 between lines.
  shape <- if (weibull) fit$shape else pi / sqrt(6 * fit$sigma2)
  list(
    arguments = list(
      outcome = if (weibull) "weibull" else "lognormal",
      median_control = if (!is.na(fit$median_control)) fit$median_control,
      sigma2 = fit$sigma2 %||% (pi^2 / (6 * shape^2)), shape = shape,
      time_unit = if (identical(pilot[["time_unit"]], "months")) "months"
    ),
    hr = exp(fit$log_hr %||% NA),
    ratio = exp(fit$log_ratio %||% (-fit$log_hr / shape)),
    tau2 = fit$tau2 * c(lognormal = shape^(-2 * weibull), weibull = shape^(2 * !weibull)),
    lines = nlevels(pilot$data$line), mice = nrow(pilot$data), events = sum(pilot$data$event)
  )
}

pdx_with_pilot <- function(rows, pilot) {
  refuse_rows(
    rows, rows[["time_unit"]] != pilot$arguments$time_unit,
    "The pilot's times were converted to months, so `time_unit` must be \"months\".",
    "To keep their own unit, analyse the pilot without its `time_unit`.", "time_unit"
  )
  # The pilot's effect is its hazard ratio, or else its ratio of medians.
  estimates <- c(
    pilot$arguments[c("median_control", "sigma2", "shape")], pilot[c("hr", "tau2")],
    list(median_treatment = (rows$median_control * pilot$ratio)[is.na(rows$hr + pilot$hr)])
  )
  with_pilot(rows, pilot_record(pilot$mice, pilot$events, estimates, pilot_lines = pilot$lines))
}

pdx_check_pilot_variance <- function(pilot) {
  if (anyNA(pilot$tau2)) {
    refuse(
      "`pilot` has no estimate of `tau2`, which takes several lines as random effects.",
      "Give `tau2`, or analyse the pilot with `test = \"anova\"` or `\"frailty\"`.", "pilot"
    )
  }
  doubts <- c(
    if (pilot$tau2[1] == 0) "is zero, as if all lines were alike",
    if (pilot$lines < 5) paste("rests on only", format_count(pilot$lines, "line"))
  )
  if (length(doubts) > 0) {
    caution(
      paste0("The pilot's `tau2` ", paste(doubts, collapse = ", and "), "."),
      "Give a range of values in `tau2`, to see how much the answer depends on it."
    )
  }
}
