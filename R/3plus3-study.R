# The 3+3 design, described for the shared layer.

study_3plus3 <- function() {
  de_escalate <- flag_parameter(
    "De-escalation", "whether the selected dose needs six patients", default = TRUE
  )
  new_study(
    "3plus3", "a 3+3 dose-finding trial", c(dose_parameters(), list(de_escalate = de_escalate)),
    verbs = list(evaluate = evaluate_verb(three_plus_three_doses, "3+3")),
    form = three_plus_three_form,
    report = three_plus_three_report(),
    words = three_plus_three_words()
  )
}

three_plus_three_doses <- function(rows) {
  doses <- from_rust(rs_3plus3_evaluate(rows))
  dose_rows(rows, with_expected_toxicities(doses, rows), max_n = 6 * lengths(rows$toxicity))
}
