# The 3+3 design, described for the shared layer.

study_3plus3 <- function() {
  de_escalate <- flag_parameter(
    "De-escalation", "whether the selected dose needs six patients", default = TRUE
  )
  new_study(
    "3plus3", "a 3+3 dose-finding trial", c(dose_parameters(), list(de_escalate = de_escalate)),
    verbs = list(evaluate = evaluate_verb(three_plus_three_doses, "3+3")),
    form = three_plus_three_form,
    words = dose_words(three_plus_three_text)
  )
}

three_plus_three_doses <- function(rows) {
  doses <- from_rust(rs_3plus3_evaluate(rows))
  dose_rows(rows, with_expected_toxicities(doses, rows), max_n = 6 * lengths(rows$toxicity))
}

three_plus_three_text <- function(row) {
  paste(
    dose_trial_text(row), "seeks the maximum tolerated dose by the 3+3",
    paste0("design", cited(row, "storer1989"), ". It starts at dose 1, and"),
    "escalates after 0 toxicities in 3 patients or at most 1 in 6. After 1 in 3 it adds three",
    "patients, and a dose with two or more toxicities is too toxic.",
    if (row$de_escalate) {
      paste(
        "The highest dose passed is expanded to six patients, and selected if at most one has a",
        "toxicity. Otherwise the trial steps down and does likewise."
      )
    } else {
      "The highest dose passed is selected."
    },
    "Its operating characteristics are exact."
  )
}
