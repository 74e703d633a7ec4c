# What a report shows of a single-arm trial of one response rate.

rate_report_columns <- function(rows, wording) {
  with_looks <- function(cells) replace(cells, is.na(rows$futility), no_value)
  list(
    `Active if responses are at least` = rounded_cells(rows$r + 1),
    `Type I error` = exact_rate_cells(rows$type1),
    `Early stop if inactive` = with_looks(format_chance(rows$early_stop)),
    `Expected size if inactive` = with_looks(rounded_cells(rows$expected_n))
  )
}

# A row for each analysis of one design.
rate_rule_table <- function(row) {
  bounds <- look_values(row, "look_r")
  chances <- function(name, last) format_chance(c(look_values(row, name), last))
  list(
    Patients = format_number(c(look_values(row, "look_n"), row$n)),
    `Inactive if responses are at most` = c(ifelse(bounds < 0, "never", bounds), row$r),
    `Chance of this if inactive` = chances("look_stop", 1 - row$type1 - row$early_stop),
    `Chance of this if active` = chances("look_stop_p1", 1 - row$power - row$early_stop_p1)
  )
}

rate_exhibits <- function(result) {
  monitored <- which(!is.na(result$rows$futility))
  shown <- utils::head(monitored, most_detailed)
  if (length(shown) > 0) {
    tables <- map_rows(result$rows[shown, , drop = FALSE], function(row) {
      table <- rate_rule_table(row)
      c(list(Analysis = analysis_names(length(table$Patients))), table)
    })
    caption <- caption_of(
      "The stopping rule, with the chance that the trial ends at each analysis by declaring the",
      "treatment inactive.", first_scenarios_text(monitored)
    )
    stacked_table_block(tables, scenario_headings(result, split_scenarios(result))[shown], caption)
  }
}
