# What a report shows of a xenograft experiment.

pdx_report_columns <- function(rows) {
  list(`Total number of mice` = rounded_cells(rows$n))
}
