# What a report shows of a trial in which only some patients respond.

responder_report_columns <- function(rows, wording) {
  c(
    if (any(round(rows$mean_enrolled) < rows$n)) {
      list(`Expected to enrol in time` = rounded_cells(rows$mean_enrolled))
    },
    expected_event_column(rows)
  )
}
