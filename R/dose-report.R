# What a report shows of a dose-finding design.

dose_table <- function(result) {
  rows <- result$rows
  per_dose <- function(text) ifelse(rows$dose == 0, no_value, text)
  dose <- ifelse(rows$dose == 0, "none", rows$dose)
  list(
    Dose = paste0(dose, ifelse(rows$right %in% TRUE, " (right)", "")),
    `True toxicity` = per_dose(format_percent(rows$dose_toxicity)),
    `Chance of selection` = with_interval(rows, "selected"),
    `Mean patients` = per_dose(format_fixed(rows$patients, 1)),
    `Mean toxicities` = per_dose(format_fixed(rows$toxicities, 1))
  )
}
