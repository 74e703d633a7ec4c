# What a report shows of the Bayesian optimal interval design.

boin_report <- function() {
  dose_report(boin_flow, boin_decision_table)
}

# One design's cutoffs for every number of patients at a dose, since a cohort may be incomplete.
boin_cutoffs <- function(row) {
  cutoffs <- from_rust(rs_boin_table(row))[c("escalate", "de_escalate", "drop")]
  data.frame(patients = seq_len(row$n), cutoffs)
}

boin_flow <- function(row) {
  rules <- from_rust(rs_boin_table(row))
  rates <- format_chance(c(rules$escalate_rate, rules$de_escalate_rate))
  is_done <- size_question(row)
  if (isTRUE(is.finite(row[["enough"]]))) {
    is_done <- paste(
      is_done, "Or would the next cohort stay at a dose that", ceiling(row$enough), "have had?"
    )
  }
  exits <- c("Stop: no dose is tolerable", "Stop, and select the MTD by isotonic regression")
  branches <- c(
    "Raise the dose, unless no higher dose is open", "Keep the dose",
    "Lower the dose, unless it is the lowest"
  )
  names(branches) <- c(
    paste("at most", rates[1]), "in between", paste0("above ", rates[2], ", or closed")
  )
  list(
    steps = c(
      opening_steps(row), "Close this and all higher doses if the table says so",
      stats::setNames(exits, c("Is dose 1 closed?", is_done)),
      "Take the DLT rate among all patients at the current dose"
    ),
    branches = branches
  )
}

boin_decision_table <- function(row) {
  cutoffs <- boin_cutoffs(row)
  list(
    columns = decision_columns(list(
      `Raise if DLTs are at most` = cutoffs$escalate,
      `Lower if DLTs are at least` = cutoffs$de_escalate,
      `Close if DLTs are at least` = cutoffs$drop
    )),
    caption = paste(
      "The decision table. Count all patients treated at the current dose, and those with a DLT.",
      "If no rule applies, keep the dose. Closing a dose closes all higher ones."
    )
  )
}

boin_table <- function(result) {
  rows <- result$rows
  list(
    `Patients at the current dose` = rounded_cells(rows$patients),
    `Raise if DLTs are at most` = rounded_cells(rows$escalate),
    `Lower if DLTs are at least` = rounded_cells(rows$de_escalate),
    `Close if DLTs are at least` = rounded_cells(rows$drop)
  )
}

# The web page has the decision table upright, which fits a narrow screen.
boin_exhibits <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  table_block(boin_table(list(rows = boin_cutoffs(row))), boin_decision_table(row)$caption)
}
