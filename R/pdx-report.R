# What a report shows of a xenograft experiment.

pdx_report_columns <- function(rows, wording) {
  list(`Total number of mice` = rounded_cells(rows$n))
}
