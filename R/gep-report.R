# What a report shows of the validation of a gene test.

gep_report_columns <- function(rows, wording) {
  c(
    expected_event_column(rows, event_word(wording)),
    list(`Typical hazard ratio` = figure_cells(rows$geomean_hr))
  )
}
