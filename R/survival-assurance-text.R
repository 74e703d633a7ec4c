# The assurance of a survival trial, in words.

assurance_outputs <- c(
  power_limit = "prior chance of benefit, which a huge trial would reach",
  power_at_hr = "the power if hr is the truth"
)

assurance_words <- function() {
  as_trial <- function(row) with_outputs(row, list(test = "logrank", strata = NA_character_))
  new_words(
    function(row, wording) survival_design_text(as_trial(row), wording), prior_sentence,
    monitoring = function(result) two_arm_monitoring_text(result, "look_events", "at %s events"),
    size = function(row, wording = NULL) paste("a total of", format_count(row$events, "event")),
    study_noun = trial_noun,
    cautions = function(result) {
      paste(
        "If the prior comes from a phase II trial that was chosen for its success, it is",
        "optimistic, and so is this assurance."
      )
    },
    test = function(row) survival_test_text(as_trial(row)),
    outputs = assurance_outputs,
    tabled = function(rows, wording) {
      list(
        `Power at the hazard ratio` = format_chance(rows$power_at_hr),
        `Prior chance of benefit` = format_chance(rows$power_limit)
      )
    }
  )
}

prior_sentence <- function(row, wording) {
  limits <- row$hr * exp(stats::qnorm(c(0.025, 0.975)) * prior_sd(row))
  we_assume(paste0(
    "a constant hazard ratio with a log-normal prior that has a median of ", format_ratio(row$hr),
    " and is worth ", format_count(row$prior_events, "event"), " (95% interval ",
    paste(format_figure(limits), collapse = " to "), ")"
  ))
}

assurance_text <- function(result) {
  row <- result$rows
  c(
    answer_statement(result, method = cited("ohagan2005")),
    paste0(
      "That is the chance of showing ", row$hypothesis, ", averaged over the prior. The power is ",
      format_chance(row$power_at_hr), " if the hazard ratio is ", format_ratio(row$hr),
      ", and the prior chance of true ", row$hypothesis, " is ", format_chance(row$power_limit), "."
    )
  )
}
