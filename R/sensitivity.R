# The power of a chosen design as each of its assumptions moves.

# An assumption matters if it moves the power, or the month of the final analysis, by this much.
notable_power <- 0.01
notable_months <- 1

# A row for each assumption that changes anything, with its range, and at each end the power and the
# month of an analysis that waits for its events. NULL if there is none.
sensitivity <- function(scenario) {
  scenario <- with_rows(scenario, 1)
  row <- scenario$rows
  is_actual <- needs_actual_power(scenario)
  reached <- if (is_actual) directional_power(row, "power_actual") else row[[scenario$verb$chance]]
  assumptions <- movable_assumptions(scenario)
  if (!isTRUE(reached >= 0) || length(assumptions) == 0) {
    return(NULL)
  }
  nsim <- NA
  if (is_simulated(row) || (is_actual && verification_routes(scenario) == "simulation")) {
    row$nsim <- verification_nsim(scenario$study, row)
    nsim <- sketch_nsim(scenario$study$job, row)
  }
  power_with <- if (is_actual) actual_power_if else power_if
  outcome <- function(value, assumption) {
    moved_outcome(scenario, assumption, value, nsim, power_with)
  }
  # A move is judged against the same calculation, whose rounding and noise it shares.
  unmoved <- outcome(assumptions[[1]]$value, assumptions[[1]])
  moves <- do.call(rbind, lapply(assumptions, function(assumption) {
    ends <- vapply(assumption$ends, outcome, c(power = 0, month = 0), assumption)
    move_row(assumption, ends, unmoved, reached)
  }))
  if (!is.null(moves)) cbind(moves, nsim, is_actual)
}

# `ends` has a column of outcomes for each end of the assumption's range.
move_row <- function(assumption, ends, unmoved, reached) {
  change <- abs(ends - unmoved)
  is_possible <- !is.na(ends["power", ])
  # A reviewer asks about dropout however little it does.
  must_show <- identical(assumption$parameter$range, dropout_range) || !all(is_possible)
  if (!any(is_possible) || !any(change > 1e-6, must_show, na.rm = TRUE)) {
    return(NULL)
  }
  power <- replace(ends["power", ], which(change["power", ] <= 1e-6), reached)
  moves <- rowSums(change >= c(notable_power, notable_months), na.rm = TRUE) > 0
  text <- function(value) plain_values(list(value), assumption$parameter, 3)
  data.frame(
    label = assumption$label, assumed = assumption$assumed, low = text(assumption$ends[[1]]),
    high = text(assumption$ends[[2]]), at_low = power[1], at_high = power[2], reached,
    month_low = ends["month", 1], month_high = ends["month", 2], month = unmoved[["month"]],
    moves_power = moves[["power"]], moves_month = moves[["month"]], matters = any(moves, must_show)
  )
}

# Whether the stated power misleads, by being too high or by counting the opposite conclusion.
needs_actual_power <- function(scenario) {
  is_given(scenario$rows, "power_actual") &&
    (shortfalls(scenario)$power || is_notable(scenario$rows, "power_opposite"))
}

# As `power_if()`, but by the real test, and on the assumed side alone.
actual_power_if <- function(scenario, changes) {
  study <- scenario$study
  changes$resample <- if (was_checked_on_pilot(scenario$rows)) TRUE
  rows <- changed_grid(scenario, changes, kept = scenario$solved)
  study$verbs$power$check(rows)
  rows <- with_outputs(rows, power_columns(study, rows))
  if (is_simulated(rows)) {
    return(directional_power(rows))
  }
  trials <- verified_trials(study, rows)
  rates <- assumed_rates(study, rows, trials, verification_routes(scenario), changes[["nsim"]])
  directional_power(list2DF(rates), "power_actual")
}

# The main inputs of a scenario, and the main arguments of its curves and steps.
movable_assumptions <- function(scenario) {
  row <- typed_rows(scenario$study, scenario$rows)
  parameters <- scenario$parameters[intersect(bearing_inputs(scenario), present_columns(row))]
  # An effect that was solved for is an assumption of the design that results.
  if (scenario$verb$name == "detectable") {
    parameters[[scenario$solved]] <- scenario$study$parameters[[scenario$solved]]
  }
  estimated <- pilot_source(scenario)$inputs
  found <- Map(function(input, name) {
    cell <- row[[name]][[1]]
    as_change <- function(cell) stats::setNames(list(check_parameter(cell, name, input)), name)
    if (is.null(input$structure) || !is.na(constant_numbers(cell))) {
      digits <- if (name %in% estimated) 3 else 15
      value <- if (is.null(input$structure)) cell else constant_numbers(cell)
      return(list(new_assumption(plain_label(input), input, value, as_change, scenario, digits)))
    }
    arguments <- structured_arguments(cell)
    parts <- input$structure$parameters[names(arguments)]
    Map(function(part, key) {
      label <- sub("month [(]months[)]", "month", plain_label(part))
      if (!startsWith(label, input$label)) label <- paste0(input$label, ": ", mid_sentence(label))
      with_part <- function(value) as_change(structured_text(replace(arguments, key, list(value))))
      new_assumption(label, part, arguments[[key]], with_part, scenario)
    }, parts, names(parts))
  }, parameters, names(parameters))
  Filter(Negate(is.null), unlist(found, recursive = FALSE))
}

# NULL for a value that does not move. `as_change(value)` has the columns that put a value in its
# place. The `ends` of its range are rounded as the table shows them.
new_assumption <- function(label, parameter, value, as_change, scenario, digits = 15) {
  if (!parameter$main || !is.numeric(value) || !all(is.finite(value))) {
    return(NULL)
  }
  range <- parameter$range %||% function(value, row) usual_range(value, parameter)
  ends <- lapply(range(value, scenario$rows), signif, 3)
  if (!identical(ends[[1]], ends[[2]])) {
    list(
      label = label, parameter = parameter, value = value, ends = ends, as_change = as_change,
      assumed = plain_values(list(value), parameter, digits)
    )
  }
}

# The `power` and the final `month` were this `value` the truth. Each is NA if it leaves no design.
moved_outcome <- function(scenario, assumption, value, nsim, power_with) {
  changes <- function() {
    c(
      assumption$as_change(value), scenario$study$fixed_by_protocol(scenario$rows),
      if (!is.na(nsim)) list(nsim = nsim)
    )
  }
  or_na <- function(figure) tryCatch(in_silence(figure), trialpower_error = function(error) NA)
  grid <- function() changed_grid(scenario, changes(), kept = scenario$solved)
  has_date <- !runs_short(scenario$rows, scenario$study$job)
  c(
    power = as.double(or_na(power_with(scenario, changes()))),
    month = as.double(if (has_date) or_na(scenario$study$report$final_month(grid())) else NA)
  )
}
