# What a report shows of a two-arm trial.

arm_columns <- function(rows, wording) {
  columns <- list(rounded_cells(rows$n_control), rounded_cells(rows$n_treatment))
  arms <- c(named(wording, "control"), named(wording, "treatment"))
  stats::setNames(columns, paste("Patients on", arms))
}

monitoring_blocks <- function(result) {
  row <- result$rows
  if (is.na(row$sequential)) {
    return(NULL)
  }
  values <- function(name) rep_len(look_values(row, paste0("look_", name)), length(z))
  z <- look_values(row, "look_z")
  never <- function(cells) replace(cells, is.infinite(z), no_value)
  futile <- !is.na(values("z_futility"))
  lines <- list(
    `Patients enrolled` = rounded_cells(values("n")),
    `Number of events` = rounded_cells(values("events")),
    `Expected month` = rounded_cells(values("time"), 1),
    `Efficacy bound (z)` = never(format_fixed(z)),
    p = never(format_level(z_p_value(z, row$sides))),
    `Hazard ratio at the efficacy bound` = rounded_cells(values("hr"), 3),
    `Chance of rejecting here` = never(format_chance(values("efficacy"))),
    `Futility bound (z)` = rounded_cells(values("z_futility"), 3),
    `Hazard ratio at the futility bound` = rounded_cells(values("hr_futility"), 3),
    `Chance of stopping for futility` = ifelse(futile, format_chance(values("futility")), no_value)
  )
  names(lines)[names(lines) == "p"] <- nominal_p_heading(row$sides)
  lines <- Filter(function(cells) any(cells != no_value), lines)
  by_look <- stats::setNames(asplit(do.call(rbind, lines), 2), analysis_names(length(z)))
  caption <- paste0(
    "Monitoring plan. A positive z favours ", named(result$wording, "treatment"),
    ". The chances are those under the assumed effect."
  )
  c(
    table_block(c(list(Analysis = names(lines)), by_look), caption),
    figure_block(plot_trial_bounds(result), "The stopping bounds.", height = 2.8)
  )
}

# The bounds of each row that has looks, against its events or else its patients.
plot_trial_bounds <- function(result) {
  rows <- result$rows
  rows$.design <- plain_row_labels(result, typed_inputs(result))
  rows <- utils::head(rows[!is.na(rows$sequential), , drop = FALSE], 6)
  if (nrow(rows) == 0) {
    refuse("`x` has no interim looks, and so no bounds to plot.", argument = "type")
  }
  along <- if (is.null(rows[["look_events"]])) "look_n" else "look_events"
  looks <- do.call(rbind, map_rows(rows, function(row) {
    data.frame(
      design = row$.design, at = look_values(row, along), z = look_values(row, "look_z"),
      z_futility = look_values(row, "look_z_futility"), sides = row$sides
    )
  }))
  plot_bounds(looks, if (along == "look_n") "Patients" else "Number of events")
}
