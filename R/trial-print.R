# The print of a result on a trial with several hypotheses.

# More rows than this are shown by their powers alone.
most_printed_trials <- 2

trial_lines <- function(result, varying) {
  rows <- result$rows
  varying <- telling_inputs(result, varying)
  outputs <- result$study$words$outputs
  never <- Filter(function(name) all(rows[[name]] == 0), c("stop_futility", "short_of_events"))
  columns <- c(default_finding_columns(result), power_by_hypothesis(rows, format_fixed))
  c(
    default_finding_lines(result, varying, columns, outputs[setdiff(names(outputs), never)]),
    if (nrow(rows) <= most_printed_trials) {
      unlist(lapply(seq_len(nrow(rows)), function(i) {
        trial_sections(rows[i, , drop = FALSE], if (nrow(rows) > 1) paste(", row", i))
      }))
    }
  )
}

# A filled-in design follows the assumptions, so it names a row only where nothing else does.
telling_inputs <- function(result, varying) {
  others <- setdiff(varying, "design")
  kinds <- function(names) max(combination(result$rows, names))
  if (kinds(others) == kinds(varying)) others else varying
}

# A column of `text(powers)` for each hypothesis of any row.
power_by_hypothesis <- function(rows, text, blank = "-") {
  powers <- bind_columns(map_rows(rows, function(row) {
    table <- hypothesis_table(row)
    as.list(stats::setNames(table$power, sprintf("power (%s)", table$hypothesis)))
  }))
  lapply(powers, function(power) ifelse(is.na(power), blank, text(replace(power, is.na(power), 0))))
}

trial_sections <- function(row, suffix) {
  model <- trial_model(row)
  heading <- function(text) paste0(text, suffix)
  c(
    section(heading("Hypotheses"), hypothesis_lines(row, model$protocol)),
    section(heading("Looks, with the expected events (* tested)"), trial_look_lines(row, model)),
    section(heading("Bounds, at the least and the largest alpha"), trial_bound_lines(row)),
    if (length(model$layers$name) > 1) section(heading("Layers"), table_lines(layer_table(model)))
  )
}

hypothesis_lines <- function(row, protocol) {
  table <- hypothesis_table(row)
  targets <- trial_targets(row, protocol)
  c(
    table_lines(c(
      lapply(table[c("hypothesis", "alpha", "planned")], format_values),
      if (!all(is.na(targets))) list(target = ifelse(is.na(targets), "-", format_number(targets))),
      lapply(table[c("power_formula", "power_alone", "power")], format_fixed)
    )),
    wrap_text(paste(
      "power has the graph and any futility rule. The other two have neither, and are at the",
      "initial alpha, or if that is 0 at the largest."
    ))
  )
}

trial_look_lines <- function(row, model) {
  forecast <- trial_forecast(model)
  names <- model$protocol$hypotheses$name
  events <- lapply(stats::setNames(seq_along(names), names), function(i) {
    marks <- ifelse(is.na(model$protocol$max_timing[i, ]), " ", "*")
    paste0(format_fixed(forecast$events[i, ], 0), marks)
  })
  looks <- seq_along(forecast$month)
  columns <- list(look = looks, month = format_fixed(forecast$month, 1))
  conditions <- vapply(structured_arguments(row$design)$looks, look_phrase, "")
  c(
    trimws(table_lines(c(columns, events)), "right"),
    glossary_lines(paste("Look", looks), list(), conditions)
  )
}

trial_bound_lines <- function(row) {
  bounds <- trial_bound_table(row, least_and_largest)
  if (nrow(bounds) > 0) {
    table_lines(list(
      hypothesis = bounds$hypothesis, alpha = format_number(bounds$alpha, 3), look = bounds$look,
      z = format_fixed(bounds$z), p_nominal = format_level(bounds$p_nominal),
      hr = format_bound(bounds$hr, 3), power = format_fixed(bounds$power)
    ))
  }
}
