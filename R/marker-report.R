# What a report shows of a marker study.

marker_report_columns <- function(rows, wording) {
  share <- function(name) rounded_cells(rows[[name]] %||% NA, 3)
  list(
    `Expected recurrences` = rounded_cells(rows$mean_events),
    `Expected assays` = rounded_cells(rows$mean_assays), `True value` = share("true_value"),
    `Mean width` = share("mean_width"), Coverage = share("coverage")
  )
}
