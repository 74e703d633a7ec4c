# What a report shows of a trial in which only some patients respond.

responder_report_columns <- function(rows, wording) {
  list(`Expected events` = rounded_cells(rows$mean_events))
}
