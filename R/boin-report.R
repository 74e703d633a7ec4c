# What a report shows of the Bayesian optimal interval design.

boin_table <- function(result) {
  rows <- result$rows
  list(
    `Patients at the dose` = rounded_cells(rows$patients),
    `Escalate with at most` = rounded_cells(rows$escalate),
    `De-escalate with at least` = rounded_cells(rows$de_escalate),
    `Drop the dose with at least` = rounded_cells(rows$drop)
  )
}

boin_exhibits <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  rules <- c(list(patients = seq_len(row$n)), from_rust(rs_boin_table(row)))
  caption <- "The decision table, by the toxicities among the patients at the current dose."
  table_block(boin_table(list(rows = rules)), caption)
}

# One design's cutoffs for every number of patients at a dose, since a cohort may be incomplete.
boin_cutoffs <- function(row) {
  cutoffs <- from_rust(rs_boin_table(row))[c("escalate", "de_escalate", "drop")]
  data.frame(patients = seq_len(row$n), cutoffs)
}
