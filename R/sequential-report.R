# What a report shows of a group sequential design.

sequential_table <- function(result) {
  rows <- result$rows
  never <- function(cells) replace(cells, is.infinite(rows$z), no_value)
  futile <- function(x) ifelse(is.na(rows$z_futility), no_value, x)
  columns <- list(
    Analysis = ifelse(rows$look == lengths(rows$all_timing), "Final", paste("Interim", rows$look)),
    Information = format_percent(signif(rows$timing, 3)),
    `Efficacy bound (z)` = never(format_fixed(rows$z, 2)),
    `Nominal p` = never(format_p_value(rows$p_nominal, 3)),
    `Alpha spent so far` = format_p_value(rows$alpha_spent, 3),
    `Efficacy stop if effective` = never(format_chance(rows$stop_efficacy_h1)),
    `Futility bound (z)` = futile(format_fixed(rows$z_futility, 2)),
    `Futility stop if ineffective` = futile(format_chance(rows$stop_futility_h0)),
    `Futility stop if effective` = futile(format_chance(rows$stop_futility_h1))
  )
  if (length(unique(rows$sides)) == 1) {
    names(columns)[4] <- nominal_p_heading(rows$sides)
  }
  columns[[6]][is.na(rows$stop_efficacy_h1)] <- no_value
  filled_columns(columns)
}
