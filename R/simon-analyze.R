#' Analyse a trial after Simon's two stages
#'
#' The plain rate and its exact interval ignore that the trial could have stopped. This
#' analysis allows for it. Outcomes are ordered by their stage, and then by their total
#' responses. The p-value is the chance, at `p0`, of this outcome or a higher one, and each
#' limit inverts a tail that includes the outcome. The estimate is the unbiased one of
#' least variance.
#'
#' The rows must be in order of enrolment. The second stage is taken at the size that it
#' attained, which is valid unless the responses drove a change from the plan. A row with
#' no outcome is left out, so the first stage is the first `n1` patients who have one.
#'
#' @inheritSection analyses Your data
#' @param r1,n1 The trial stops with at most `r1` responses among its first `n1` patients.
#' @param conf_level The level of the two-sided interval. 0.9 matches a one-sided test at
#'   0.05.
#' @inheritParams analyze_rate
#' @return An [analysis][analyses]. Its statistic is the number of responses, and its terms
#'   are `rate`, which allows for the design, and `naive_rate`, which does not. `$stage` is
#'   the stage at which the trial ended.
#' @family single-arm trials
#' @examples
#' # 2 of the first 10 responded, and 6 of all 29
#' trial <- data.frame(response = c(rep(1:0, c(2, 8)), rep(1:0, c(4, 15))))
#' analyze_simon(trial, r1 = 1, n1 = 10, p0 = 0.1)
#' @export
analyze_simon <- function(data, r1, n1, p0, response = "response", ..., conf_level = 0.9,
                          event_value = NULL, paramcd = NULL) {
  check_call(c("data", "r1", "n1", "p0"))
  row <- single_scenario(find_study("simon"))
  for (name in c("r1", "n1")[is.na(c(row$r1, row$n1))]) refuse_absent(name)
  refuse_order(row, "r1", "below", "n1", "Otherwise the trial always stops.")
  conf_level <- check_single(conf_level, "conf_level", check_probabilities)
  read <- read_responses(read_columns(data, list(response = response)), event_value)
  responses <- simon_stages(read$responses, row)

  first <- sum(responses[seq_len(row$n1)])
  fit <- from_rust(rs_simon_analyze(c(
    row, n = length(responses), responses = sum(responses), responses1 = first,
    conf_level = conf_level
  )))
  stage <- paste0(
    "The first stage had ", first, " of ", row$n1, ", so the trial ",
    if (fit$stage == 1) "stopped there." else "went on."
  )
  new_analysis(
    title = "Analysis of a two-stage phase II trial",
    data = new_study_data("simon", list(response = responses)),
    reading = c(read$reading, stage),
    tests = test_table("stagewise", sum(responses), fit$p_value),
    tests_heading = one_rate_heading(row$p0),
    estimates = rbind(
      data.frame(term = "rate", estimate = fit$estimate, std_error = NA_real_,
                 fit[c("conf_low", "conf_high")]),
      binomial_estimate("naive_rate", sum(responses), length(responses), conf_level)
    ),
    meanings = c(rate = "allowing for the two stages", naive_rate = "ignoring them"),
    conf_level = conf_level, p0 = row$p0, stage = fit$stage
  )
}

# The responses that the design counts.
simon_stages <- function(responses, row) {
  patients <- length(responses)
  if (!isTRUE(patients >= row$n1 && patients <= simon_max_patients)) {
    problem <- paste0(
      "`data` has ", format_count(patients, "patient"), ", but must have from `n1` (", row$n1,
      ") to ", format_number(simon_max_patients), "."
    )
    refuse(problem, "For a trial that is under way, use analyze_rate().", "data")
  }
  first <- responses[seq_len(row$n1)]
  if (sum(first) > row$r1 && patients == row$n1) {
    refuse(
      "The first stage passed its bound, so the trial goes on, but `data` has no second stage.",
      "For a trial that is under way, use analyze_rate().", "data"
    )
  }
  if (sum(first) <= row$r1 && patients > row$n1) {
    caution(
      paste0(
        "The first ", row$n1, " rows have ", format_count(sum(first), "response"), ", which stops ",
        "the trial, so the analysis leaves out the other ", patients - row$n1, "."
      ),
      "Are the rows in order of enrolment?"
    )
    return(first)
  }
  responses
}
