# What a report shows of a group sequential design.

sequential_table <- function(result) {
  rows <- result$rows
  never <- function(cells) replace(cells, is.infinite(rows$z), no_value)
  futile <- function(x) ifelse(is.na(rows$z_futility), no_value, format_chance(x))
  columns <- list(
    Analysis = ifelse(rows$look == lengths(rows$all_timing), "Final", paste("Interim", rows$look)),
    Information = format_percent(signif(rows$timing, 3)),
    `Efficacy bound (z)` = never(format_fixed(rows$z)),
    `Nominal p` = never(format_level(rows$p_nominal)),
    `Alpha spent` = format_level(rows$alpha_spent),
    `Chance of rejecting if effective` = format_chance(rows$stop_efficacy_h1),
    `Futility bound (z)` = rounded_cells(rows$z_futility, 3),
    `Futility stop if ineffective` = futile(rows$stop_futility_h0),
    `Futility stop if effective` = futile(rows$stop_futility_h1)
  )
  Filter(function(cells) any(cells != no_value), columns)
}
