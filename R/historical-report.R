# What a report shows of a trial against a historical control.

historical_report_columns <- function(rows, wording) {
  list(
    `Mean events` = rounded_cells(rows$mean_events),
    `Months to the analysis` = rounded_cells(rows$duration, 1)
  )
}
