# The content of a report, as blocks.

report_blocks <- function(result, title) {
  scenarios <- split_scenarios(result)
  statement <- statement_blocks(scenarios)
  versions <- format_list(unique(result$rows$version))
  body <- c(
    new_block("title", text = title),
    text_blocks(result$verb$heading, "subtitle"),
    heading_block("Statement for the protocol"), statement,
    heading_block("Assumptions"), assumption_blocks(result, scenarios),
    heading_block("Result"), finding_blocks(result, scenarios),
    verification_blocks(result, scenarios),
    sensitivity_blocks(scenarios),
    heading_block("Reproducing the result"),
    text_blocks(paste0("In R, with trialpower ", versions, ":"), "lead"),
    code_block(c("library(trialpower)", reproducing_lines(scenarios)))
  )
  c(
    body, reference_blocks(body),
    heading_block("Checklist for the reviewer"), text_blocks(reviewer_checklist, "check")
  )
}

statement_blocks <- function(scenarios) {
  first <- scenarios[[1]]
  c(
    text_blocks(protocol_paragraphs(first, report_budget)),
    if (length(scenarios) > 1) {
      count <- format_number(length(scenarios))
      text_blocks(paste("This states the first of", count, "scenarios. The tables cover them all."))
    }
  )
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

assumption_blocks <- function(result, scenarios) {
  shared <- bearing_inputs(
    result, setdiff(result$inputs, c(varying_inputs(result), "nsim", "seed"))
  )
  values <- vapply(shared, function(name) {
    plain_values(result$rows[[name]][1], result$parameters[[name]])
  }, "")
  labels <- vapply(shared, column_label, "", result = result)
  caption <- if (length(scenarios) > 1) "Shared by all scenarios." else "The calculation's inputs."
  c(
    if (length(shared) > 0) table_block(list(Assumption = labels, Value = values), caption),
    if (length(scenarios) > 1 && !has_room_for_inputs(result, scenarios)) {
      columns <- c(list(Scenario = seq_along(scenarios)), differing_columns(result, scenarios))
      table_block(columns, "What sets the scenarios apart.")
    }
  )
}

# The inputs that vary, with a row for each scenario.
differing_columns <- function(result, scenarios) {
  varying <- varying_inputs(result)
  names <- c(intersect("label", varying), bearing_inputs(result, setdiff(varying, "label")))
  columns <- plain_columns(in_scenario_order(result, lapply(scenarios, with_rows, 1)), names)
  stats::setNames(columns, replace(names(columns), names == "label", "Name"))
}

# Whether the table of results can show what varies, and spare the reader another table.
has_room_for_inputs <- function(result, scenarios) {
  is.null(result$verb$part) && length(differing_columns(result, scenarios)) <= 3
}

finding_blocks <- function(result, scenarios) {
  inputs <- if (has_room_for_inputs(result, scenarios)) differing_columns(result, scenarios)
  result <- in_scenario_order(result, scenarios)
  view <- result$verb$view
  columns <- c(scenario_column(scenarios), inputs, view$table(result), own_columns(result))
  simulated <- any(is_simulated(result$rows))
  caption <- paste0(
    result$verb$heading, ".", if (simulated) " Brackets hold 95% Monte Carlo intervals."
  )
  plot <- view$plot(result, target_of(result$verb, result$rows) %||% 0.8)
  c(
    table_block(columns, caption),
    text_blocks(c(result$study$words$cautions(result), outdated_caution(result)), "caution"),
    figure_block(plot, figure_caption(plot, simulated)),
    view$exhibits(scenarios[[1]])
  )
}

# A plot that has its own legend for a report keeps it among its labels, as `alt`.
figure_caption <- function(plot, simulated) {
  labels <- plot$labels
  paste(
    c(
      labels$alt %||% paste0(labels$y, " against ", tolower(labels$x), "."),
      if (simulated && is.null(labels$alt)) "With 95% Monte Carlo intervals."
    ),
    collapse = " "
  )
}

# The text columns that the user added to the result.
own_columns <- function(result) {
  added <- result$rows[own_names(result$rows)]
  lapply(Filter(function(column) is.character(column) || is.factor(column), added), format_values)
}

verification_blocks <- function(result, scenarios) {
  if (all(verification_routes(result) == "none")) {
    return(NULL)
  }
  result <- in_scenario_order(result, lapply(scenarios, with_rows, 1))
  rows <- result$rows
  short <- falls_short(result)
  rows[setdiff(c("type1", "type1_nsim", "power_actual"), names(rows))] <- NA_real_
  actual <- with_interval(rows, "power_actual")
  columns <- list(
    `Intended level` = format_percent(promised_level(result)),
    `True type I error` = with_interval(rows, "type1", format_error_rate),
    `Stated power` = format_chance(rows$power),
    `Actual power` = ifelse(is.na(rows$power_actual), with_interval(rows, "power"), actual),
    `Simulated studies` = rounded_cells(rows$type1_nsim),
    Verdict = ifelse(short, "falls short", "holds")
  )
  columns$Verdict[!short & is_given(rows, "type1_max")] <- "holds at the assumed rate"
  columns$Verdict[is_inconclusive(result)] <- "inconclusive"
  columns$Verdict[verification_routes(result) == "none"] <- "not verified"
  caption <- paste(
    "The error rates of the real test. A design falls short if its type I error is clearly above",
    "1.25 times its level, or its power clearly over 2 percentage points below the stated one."
  )
  name <- function(i) paste("Scenario", i)
  c(
    heading_block("Verified type I error and power"),
    table_block(
      c(if (nrow(rows) > 1) list(Scenario = seq_len(nrow(rows))),
        Filter(function(cells) any(cells != no_value), columns)),
      caption
    ),
    text_blocks(unique(unlist(map_rows(rows, result$study$verification$reason)))),
    text_blocks(grid_cautions(result, report_budget, name, 8, "remedy_words"), "caution")
  )
}

# The works that the blocks cite, in alphabetical order.
reference_blocks <- function(blocks) {
  text <- paste(unlist(lapply(blocks, `[[`, "text")), collapse = " ")
  works <- Filter(function(work) grepl(work[1], text, fixed = TRUE), references)
  full <- vapply(works, function(work) paste(work[-1], collapse = " "), "")
  if (length(full) > 0) {
    c(heading_block("References"), text_blocks(sort(full, method = "radix"), "reference"))
  }
}

reviewer_checklist <- c(
  "Assumptions: each has a source, and the effect is plausible and worth finding.",
  "Error rates: the level, its sides and the test match the planned analysis.",
  "Multiplicity: further endpoints, subgroups and analyses are allowed for, or exploratory.",
  "Independent verification: a second statistician has reproduced the number.",
  "Feasibility: the subjects and follow-up fit the time and budget, after losses."
)
