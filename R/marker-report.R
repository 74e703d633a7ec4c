# What a report shows of a marker study.

marker_report_columns <- function(rows, wording) {
  figure <- function(name) figure_cells(rows[[name]] %||% NA)
  coverage <- rows[["coverage"]] %||% NA
  c(
    expected_event_column(rows, event_word(wording)),
    if (any(rows$mean_assays < rows$n)) list(`Expected assays` = rounded_cells(rows$mean_assays)),
    list(
      `True value of the measure` = figure("true_value"),
      `Mean width of its interval` = figure("mean_width"),
      `Coverage of the interval` = ifelse(is.na(coverage), no_value, format_chance(coverage)),
      `Hardest criterion` = vapply(as.character(rows[["limiting"]] %||% NA), function(test) {
        if (is.na(test)) no_value else criterion_name(test)
      }, "")
    )
  )
}
