# What a report shows of a two-arm trial.

arm_columns <- function(rows, wording) {
  columns <- list(rounded_cells(rows$n_control), rounded_cells(rows$n_treatment))
  arms <- c(named(wording, "control"), named(wording, "treatment"))
  stats::setNames(columns, paste("Patients on", arms))
}

# The monitoring table and the plot of the bounds, for the first scenarios that have interim looks.
monitoring_blocks <- function(result) {
  monitored <- which(!is.na(result$rows$sequential))
  if (length(monitored) == 0) {
    return(NULL)
  }
  shown <- with_rows(result, utils::head(monitored, most_detailed))
  tables <- map_rows(shown$rows, function(row) monitoring_tables(row, result$study$job))
  reasons <- unlist(lapply(tables, names))
  scenarios <- scenario_headings(result, split_scenarios(result))
  headings <- if (is.null(scenarios)) {
    capitalise(reasons)
  } else {
    paste0(rep(scenarios[monitored[seq_along(tables)]], lengths(tables)), ": ", reasons)
  }
  whose <- if (!is.null(scenarios)) paste0("For scenario ", monitored[1], ".")
  caption <- caption_of(
    "The monitoring plan. A positive z favours", paste0(named(result$wording, "treatment"), "."),
    if (any(is_given(shown$rows, "duration"))) "Months and patients are those expected.",
    if (any(tests_harm(shown$rows)) && !"harm" %in% reasons) {
      "The same bounds with the opposite sign show harm."
    },
    if (any(reasons == "futility") && !all(has_binding_futility(shown$rows$sequential))) {
      "Under the null hypothesis, the chance for efficacy takes futility as overruled."
    },
    first_scenarios_text(monitored)
  )
  c(
    stacked_table_block(unlist(tables, recursive = FALSE), headings, caption),
    figure_block(plot_trial_bounds(with_rows(shown, 1)), caption_of(bounds_caption, whose), 1.9)
  )
}

# One row's table for each reason to stop: "efficacy", any "futility", and "harm" where the
# assumptions give it a chance.
monitoring_tables <- function(row, job) {
  z <- look_values(row, "look_z")
  values <- function(name) rep_len(look_values(row, paste0("look_", name)), length(z))
  design <- read_design(row$sequential)
  sides <- 1 + tests_harm(row)
  # A final count that often never comes has no expected date.
  months <- replace(values("time"), if (runs_short(row, job)) length(z), NA)
  chance <- function(x, text = format_chance) ifelse(is.na(x), no_value, text(x))
  table <- function(z, p, hr, assumed, null) {
    columns <- list(
      Analysis = analysis_names(length(z)), Patients = rounded_cells(values("n")),
      Events = rounded_cells(values("events")), Month = figure_cells(months),
      `Bound (z)` = format_fixed(z, 2), `Nominal p` = rep_len(p, length(z)),
      `Hazard ratio at the bound` = figure_cells(hr),
      `Chance of stopping, as assumed` = chance(assumed),
      `Chance of stopping, under the null` = chance(null, format_error_rate)
    )
    names(columns)[6] <- nominal_p_heading(sides)
    lapply(columns, `[`, is.finite(z))
  }
  p <- format_p_value(z_p_value(z, sides), 3)
  spent <- diff(c(0, design$alpha_spent)) / design$sides
  # A look that is expected to be skipped has no size. Where its alpha is spent is unknown.
  is_skipped <- is.na(values("n")) & !is.na(row$n)
  spent[c(which(is_skipped), if (any(is_skipped)) length(z))] <- NA
  may_show_harm <- sides == 2 && sum(values("opposite"), na.rm = TRUE) >= notable_chance
  tables <- list(
    efficacy = table(z, p, values("hr"), values("efficacy"), spent),
    harm = if (may_show_harm) table(-z, p, 1 / values("hr"), values("opposite"), spent),
    futility = table(
      values("z_futility"), no_value, values("hr_futility"), values("futility"),
      design$stop_futility_h0
    )
  )
  Filter(function(table) length(table$Analysis) > 0, tables)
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
      z_futility = look_values(row, "look_z_futility"), sides = 1 + tests_harm(row)
    )
  }))
  plot_bounds(looks, if (along == "look_n") "Number of patients" else "Number of events")
}
