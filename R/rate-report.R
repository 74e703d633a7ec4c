# What a report shows of a single-arm trial of one response rate.

rate_report_columns <- function(rows, wording) {
  with_looks <- function(cells) replace(cells, is.na(rows$futility), no_value)
  list(
    `Responses to succeed` = rounded_cells(rows$r + 1),
    `Type I error` = format_error_rate(rows$type1),
    `Early stop if inactive` = with_looks(format_chance(rows$early_stop)),
    `Mean size if inactive` = with_looks(format_fixed(rows$expected_n, 1))
  )
}

# A row for each analysis of one design.
rate_rule_table <- function(row) {
  bounds <- look_values(row, "look_r")
  chances <- function(name, last) format_chance(c(look_values(row, name), last))
  list(
    Patients = format_number(c(look_values(row, "look_n"), row$n)),
    `Most responses that fail` = c(ifelse(bounds < 0, "never", bounds), row$r),
    `Fails here if inactive` = chances("look_stop", 1 - row$type1 - row$early_stop),
    `Fails here if active` = chances("look_stop_p1", 1 - row$power - row$early_stop_p1)
  )
}

rate_exhibits <- function(result) {
  if (!is.na(result$rows$futility)) {
    caption <- "The stopping rule, with the chance that the drug is rejected at each analysis."
    table_block(rate_rule_table(result$rows), caption)
  }
}
