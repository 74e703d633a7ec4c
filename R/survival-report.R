# What a report shows of a two-arm survival trial.

survival_report <- function() {
  new_report(final_month = function(row) {
    waits <- is_given(row, "target_events") && is_given(row, "n")
    if (waits) event_month(row, row$target_events) else NA_real_
  })
}

survival_report_columns <- function(rows, wording) {
  c(
    arm_columns(rows, wording),
    if (!all(is.na(rows$n))) list(`Number of events` = rounded_cells(rows$events)),
    list(`Final analysis (month)` = figure_cells(replace(rows$duration, runs_short(rows), NA)))
  )
}
