# The 3+3 design, described for the shared layer.

study_3plus3 <- function() {
  new_study(
    name = "3plus3",
    title = "a 3+3 dose-finding trial",
    parameters = c(dose_parameters(), list(
      de_escalate = flag_parameter("whether the selected dose needs six patients")
    )),
    main_assumptions = "toxicity",
    design_text = three_plus_three_text,
    assumption_text = dose_toxicity_text,
    test_text = function(row) NULL,
    notes = dose_notes,
    part = "dose",
    needed = dose_needed,
    finding_lines = dose_finding_lines,
    finding_text = dose_finding_text,
    finding_columns = dose_finding_columns,
    plot = dose_plot
  )
}

three_plus_three_text <- function(row) {
  paste(
    "The trial seeks the maximum tolerated dose by the 3+3 design. It starts at dose 1, and",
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
