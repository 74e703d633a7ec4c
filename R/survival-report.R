# What a report shows of a two-arm survival trial.

survival_report_columns <- function(rows, wording) {
  c(
    arm_columns(rows, wording),
    if (!all(is.na(rows$n))) list(`Number of events` = rounded_cells(rows$events)),
    list(`Months to the final analysis` = rounded_cells(rows$duration, 1))
  )
}
