# For the print of a result that has several rows to a scenario.

# A section for each scenario, with the `lines(scenario)` under the inputs that set it apart.
scenario_sections <- function(result, varying, heading, lines) {
  scenarios <- split_scenarios(result)
  unlist(lapply(scenarios, function(scenario) {
    name <- row_labels(scenario$rows, varying)[1]
    title <- if (length(varying) == 0) heading else paste0(heading, ": ", name)
    section(strwrap(title, print_width() + 1, exdent = 4), lines(scenario))
  }))
}
