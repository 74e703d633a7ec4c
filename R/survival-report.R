# What a report shows of a two-arm survival trial.

survival_report <- function() {
  new_report(final_month = function(row) {
    waits <- is_given(row, "target_events") && is_given(row, "n") && has_enrolment(row)
    if (waits) with_timeline(row)$duration else NA_real_
  })
}

survival_report_columns <- function(rows, wording) {
  months <- replace(rows$duration, runs_short(rows, survival_job()), NA)
  c(
    arm_columns(rows, wording),
    if (!all(is.na(rows$n))) list(`Number of events` = rounded_cells(rows$events)),
    list(`Final analysis (month)` = figure_cells(months))
  )
}
