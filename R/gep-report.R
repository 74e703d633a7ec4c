# What a report shows of the validation of a gene test.

gep_report_columns <- function(rows, wording) {
  list(
    `Expected recurrences` = rounded_cells(rows$mean_events),
    `Typical hazard ratio` = rounded_cells(rows$geomean_hr, 2)
  )
}
