# What a report shows of a xenograft experiment.

pdx_report <- function() {
  new_report(units = function(rows) {
    unit <- unique(as.character(rows$time_unit))
    if (length(unit) == 1 && !is.na(unit)) {
      c(median_control = unit, median_treatment = unit, follow_up = unit)
    }
  })
}

pdx_report_columns <- function(rows, wording) {
  list(`Total number of mice` = rounded_cells(rows$n))
}
