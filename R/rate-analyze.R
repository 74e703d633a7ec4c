#' Analyse a single-arm trial of a response rate
#'
#' Gives the exact one-sided p-value and interval of [stats::binom.test()], and the
#' posterior chance that the rate exceeds `p0`. Given the planned `n` of a trial that is
#' under way, it also gives the predictive chance that the trial will succeed. None of them
#' allows for earlier looks: after Simon's design, use [analyze_simon()].
#'
#' @inheritSection analyses Your data
#' @param response The name of the column with the outcome.
#' @param n The planned total sample size, or `NULL`.
#' @param alpha,threshold The rule for final success, as in [power_rate()].
#' @param prior A [beta_prior()].
#' @inheritParams power_rate
#' @inheritParams analyze_binary
#' @return An [analysis][analyses]. Its statistic is the number of responses, and its terms
#'   are `rate`, with the Clopper-Pearson interval, and `posterior_rate`, with the
#'   equal-tailed credible interval. It adds `$posterior`, and with `n` also `$predictive`
#'   and the final bound `$r`.
#' @family single-arm trials
#' @examples
#' trial <- data.frame(response = rep(c("yes", "no"), c(8, 15)))
#' analyze_rate(trial, p0 = 0.2, n = 40, threshold = 0.95)
#' @export
analyze_rate <- function(data, p0, response = "response", ..., n = NULL, alpha = 0.05,
                         prior = beta_prior(), threshold = NULL, conf_level = 0.95,
                         event_value = NULL, paramcd = NULL) {
  check_call("data")
  row <- single_scenario(replace(find_study("rate"), "complete", list(identity)))
  conf_level <- check_single(conf_level, "conf_level", check_probabilities)
  read <- read_responses(read_columns(data, list(response = response)), event_value)
  counts <- list(responses = sum(read$responses), patients = length(read$responses))
  if (counts$patients > min(row$n, 1e5, na.rm = TRUE)) {
    most <- if (is.na(row$n)) "the limit of 100,000" else "the planned `n`"
    patients <- format_count(counts$patients, "patient")
    refuse(paste0("`data` has ", patients, ", more than ", most, "."), argument = "data")
  }

  settings <- c(row, prior_columns(row$prior), counts, conf_level = conf_level)
  fit <- from_rust(rs_rate_analyze(settings))
  if (isTRUE(fit$r < 0 || fit$r >= row$n)) {
    refuse_predetermined(if (fit$r < 0) "always_succeeds" else "never_succeeds", row$n)
  }
  chances <- c(posterior = fit$posterior, predictive = fit$predictive)
  meanings <- c(
    paste("that the rate is above", format_number(row$p0)),
    paste("of", fit$r + 1, "or more responses among all", format_number(row$n))
  )
  known <- !is.na(chances)
  heading <- paste("Chances, with", prior_structure()$describe(row$prior))
  new_analysis(
    title = "Analysis of a single-arm trial of a response rate",
    data = new_study_data("rate", list(response = read$responses)),
    reading = read$reading,
    tests = test_table("exact", counts$responses, fit$p_value),
    tests_heading = one_rate_heading(row$p0),
    estimates = rbind(
      binomial_estimate("rate", counts$responses, counts$patients, conf_level),
      data.frame(
        term = "posterior_rate", estimate = fit$posterior_mean, std_error = fit$posterior_sd,
        conf_low = fit$credible_low, conf_high = fit$credible_high
      )
    ),
    meanings = c(rate = "observed, with an exact interval", posterior_rate = "with the prior"),
    closing = section(
      strwrap(heading, print_width(), exdent = 4),
      glossary_lines(names(chances)[known], format_fixed(chances[known], 4), meanings[known])
    ),
    conf_level = conf_level, p0 = row$p0, posterior = fit$posterior, predictive = fit$predictive,
    r = fit$r
  )
}
