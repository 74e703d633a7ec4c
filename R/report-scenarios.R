# How the scenarios of a result share a report's tables.

# The tables that take several rows for each scenario cover this many.
most_detailed <- 4

# The sentence for the caption of such a table, where it leaves scenarios out.
first_scenarios_text <- function(scenarios) {
  if (length(scenarios) > most_detailed) {
    paste("The first", format_words(most_detailed), "scenarios are shown.")
  }
}

# For each row of the result, the number of its scenario.
scenario_column <- function(scenarios) {
  sizes <- vapply(scenarios, function(scenario) nrow(scenario$rows), 0)
  if (length(scenarios) > 1) list(Scenario = rep(seq_along(scenarios), sizes))
}

# The rows of a result in the order of its scenarios.
in_scenario_order <- function(result, scenarios) {
  replace(result, "rows", list(do.call(rbind, lapply(scenarios, `[[`, "rows"))))
}

# The result with the first row of each scenario.
first_rows <- function(result, scenarios) {
  in_scenario_order(result, lapply(scenarios, with_rows, 1))
}

# The inputs that vary, with a row for each scenario.
differing_columns <- function(result, scenarios) {
  varying <- setdiff(varying_inputs(result), "seed")
  names <- c(intersect("label", varying), bearing_inputs(result, setdiff(varying, "label")))
  columns <- plain_columns(first_rows(result, scenarios), names)
  stats::setNames(columns, replace(names(columns), names == "label", "Name"))
}

# The headings of the scenarios' row groups, as in "Scenario 2 (Hazard ratio: 0.75)", or NULL for a
# single scenario. The inputs that are `shown` in the rows need no place in them.
scenario_headings <- function(result, scenarios, shown = NULL) {
  if (length(scenarios) > 1) {
    varying <- setdiff(typed_inputs(result), c(shown, "seed"))
    names <- as.character(plain_row_labels(first_rows(result, scenarios), varying))
    is_brief <- nzchar(names) & max(nchar(names)) <= 90
    paste0("Scenario ", seq_along(scenarios), ifelse(is_brief, paste0(" (", names, ")"), ""))
  }
}

# As in "scenarios 1, 2 and 4".
scenarios_text <- function(numbers) {
  paste(if (length(numbers) > 1) "scenarios" else "scenario", format_list(numbers, most = 12))
}
