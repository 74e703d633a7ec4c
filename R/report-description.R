# What a study type adds to the shared report, or has in its place. Its view has the table of
# results, the plot and any further exhibits.
new_report <- function(
    # `sections(result, scenarios)` has the blocks between the statement and the call, where these
    # are not the usual assumptions, result, verification and sensitivity.
    sections = NULL,
    # What a reviewer is asked to confirm.
    checklist = usual_checklist,
    # For each row, the verdict's words if the design holds.
    holds = function(rows) "holds",
    # For one row of a grid, the expected month of the final analysis if it waits for its events.
    # That is infinite if they never come, and NA if the date is fixed.
    final_month = function(row) NA_real_,
    # The units of the inputs whose unit the user chooses, named by input.
    units = function(rows) NULL) {
  as.list(environment())
}

usual_checklist <- c(
  "Assumptions: each has a source, and the effect is plausible and worth finding.",
  "Error rates: the level, its sides and the test match the planned analysis.",
  "Multiplicity: further endpoints, subgroups and analyses are allowed for, or exploratory.",
  "Independent verification: a second statistician has reproduced the number.",
  "Feasibility: the sample size and follow-up fit the time and budget, after losses."
)
