# What a report shows of a trial with several hypotheses: the multiplicity section of an analysis
# plan.

# A table of bounds with more rows than this has only each least and largest alpha.
most_reported_bounds <- 250

trial_report <- function() {
  checklist <- usual_checklist
  checklist[startsWith(checklist, "Multiplicity")] <-
    "Multiplicity: the graph has every confirmatory claim, with the weights of the analysis plan."
  new_report(checklist = checklist, final_month = function(row) {
    model <- trial_model(row)
    if (any(is_triggered(model$protocol))) max(trial_forecast(model)$month) else NA_real_
  })
}

trial_result_columns <- function(result) {
  rows <- result$rows
  powers <- power_by_hypothesis(rows, format_chance, no_value)
  months <- replace(rows$duration, runs_short(rows, result$study$job), NA)
  filled_columns(c(
    list(`Total sample size` = rounded_cells(rows$n)),
    if (nrow(rows) > 1 && length(powers) <= 4) stats::setNames(powers, capitalise(names(powers))),
    list(
      `Rejects at least one` = with_interval(rows, "power"),
      `Rejects all` = format_chance(rows$power_all),
      `Stops for futility` = replace(
        format_chance(rows$stop_futility), rows$stop_futility == 0, no_value
      ),
      `Final analysis (month)` = figure_cells(months)
    )
  ))
}

trial_exhibits <- function(result) {
  first <- with_rows(result, 1)
  row <- first$rows
  model <- trial_model(row)
  count <- nrow(model$protocol$hypotheses)
  whose <- if (nrow(result$rows) > 1) "For scenario 1."
  c(
    if (count > 1) {
      figure_block(plot_result_graph(first), caption_of(
        "The hypotheses with their initial one-sided alpha. An arrow has the share of that alpha",
        "which is passed on after a rejection.", whose
      ), if (count == 2) 1.5 else if (count <= 8) 2.9 else 4.2)
    },
    hypothesis_block(result),
    figure_block(
      plot_timeline(first), caption_of("The timeline of the analyses.", timeline_caption, whose),
      1.1 + 0.22 * count
    ),
    bound_block(row, model, whose), layer_block(model, whose), null_block(row, whose)
  )
}

hypothesis_block <- function(result) {
  scenarios <- split_scenarios(result)
  shown <- utils::head(scenarios, most_detailed)
  tables <- lapply(shown, function(scenario) {
    table <- hypothesis_table(scenario$rows)
    labels <- comparison_labels(read_protocol(scenario$rows$design), result$wording)
    list(
      Hypothesis = table$hypothesis, About = vapply(labels[seq_len(nrow(table))], opening, ""),
      `Initial alpha` = format_stated(table$alpha), `Planned events` = rounded_cells(table$planned),
      `Power alone, by formula` = format_chance(table$power_formula),
      `Power alone, simulated` = format_chance(table$power_alone),
      `Power in the trial` = format_chance(table$power)
    )
  })
  stacked_table_block(tables, scenario_headings(result, scenarios)[seq_along(shown)], caption_of(
    "The power of each hypothesis. In the trial it has the graph and any futility rule. Alone it",
    "has neither, and is tested at its initial alpha, or if that is 0 at the largest within reach.",
    "Where no hypothesis is named, power is the chance of rejecting at least one.",
    first_scenarios_text(scenarios)
  ), keys = 2)
}

bound_block <- function(row, model, whose) {
  tests <- rowSums(!is.na(model$protocol$max_timing))
  is_whole <- sum(tests * lengths(reachable_alphas(model$protocol))) <= most_reported_bounds
  bounds <- trial_bound_table(row, if (is_whole) identity else least_and_largest)
  if (nrow(bounds) == 0) {
    return(NULL)
  }
  if_finite <- function(cells) replace(cells, is.infinite(bounds$z), no_value)
  columns <- list(
    Alpha = format_number(signif(bounds$alpha, 4)),
    Analysis = analysis_names(nrow(model$protocol$looks))[bounds$look],
    Events = rounded_cells(bounds$events),
    `Spending time` = format_percent(signif(bounds$timing, 3)),
    `Bound (z)` = if_finite(format_fixed(bounds$z, 3)),
    `Nominal one-sided p` = if_finite(format_p_value(pmax(bounds$p_nominal, 1e-300), 3)),
    `Hazard ratio at the bound` = figure_cells(bounds$hr),
    `Power by then` = format_chance(bounds$power)
  )
  table_block(filled_columns(columns), caption_of(
    "The bounds of each hypothesis, at",
    if (is_whole) "every alpha" else "the least and the largest of the many alphas",
    "that it can reach. They are for the expected events, and will be recomputed from those",
    "observed. The power is by formula, with no graph.", whose
  ), keys = 2, groups = bounds$hypothesis)
}

layer_block <- function(model, whose) {
  if (length(model$layers$name) > 1) {
    table <- layer_table(model)
    headings <- c("Patients", "Share", "Arm", "On control", "On treatment")
    columns <- stats::setNames(table[-1], headings)
    labels <- vapply(table$endpoint, endpoint_label, "", model$protocol, USE.NAMES = FALSE)
    table_block(as.list(columns), caption_of(
      "What the assumptions imply for each part of the patients. Medians are in months.", whose
    ), groups = capitalise(labels))
  }
}

null_block <- function(row, whose) {
  table <- if (!anyNA(look_values(row, "type1_each"))) null_table(row)
  if (NROW(table) > 1) {
    table[c("type1_low", "type1_high")] <- wilson_interval(table$type1, row$type1_nsim)
    columns <- list(
      `True null hypotheses` = gsub("+", ", ", table$true_nulls, fixed = TRUE),
      `Familywise type I error` = with_interval(table, "type1", format_error_rate)
    )
    table_block(columns, caption_of(
      "The chance of rejecting any true null hypothesis, with futility ignored, each from",
      format_number(row$type1_nsim), "simulated trials. The highest was simulated again, for the",
      "verified type I error below.", whose
    ))
  }
}
