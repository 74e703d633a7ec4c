# The solver: the size, or the effect, at which simulated power meets its target.

# The body of a simulated `samplesize_*()` or `detectable_*()` function.
solved_result <- function(study, rows, verb) {
  check_target(study, rows)
  new_result(study, verb, rows, solve_rows(study, rows, verb))
}

# The target of each row, or NULL for a verb that has none.
target_of <- function(study, rows) {
  rows[[paste0("target_", study$chance)]]
}

# The column that a verb solves for, and that column's dial.
solved_column <- function(study, verb) {
  switch(verb, samplesize = study$size, detectable = study$effect)
}

dial_of <- function(study, row, verb) {
  if (verb == "detectable") study$effect_dial(row) else study$size_dial(row)
}

# The result columns: the solved input with its interval, and the power there.
solve_rows <- function(study, rows, verb) {
  targets <- target_of(study, rows)
  if (any(targets > 0.9999 | targets < 0.001)) {
    allowed <- "from 0.001 to 0.9999 for a search by simulation"
    refuse_value(study$chance, allowed, targets[targets > 0.9999 | targets < 0.001])
  }
  runner <- new_runner()
  found <- do.call(rbind, map_rows(rows, function(row) solve_row(study, row, verb, runner)))
  stats::setNames(found, sub("^power", study$chance, names(found)))
}

solve_row <- function(study, row, verb, runner) {
  target <- target_of(study, row)
  column <- solved_column(study, verb)
  dial <- dial_of(study, row, verb)
  turn <- function(at) {
    rows <- row[rep(1, length(at)), , drop = FALSE]
    rows[[column]] <- dial$value(at)
    rows
  }
  # The first `nsim` replicates are kept for the confirming run, which `power_*()` can repeat.
  gather <- function(turn) new_evidence(study$job, turn, first = row$nsim, runner)
  search <- list(
    dial = dial, target = target, evidence = gather(turn),
    effort = max(row$nsim, 400, 40 / min(target, 1 - target)),
    confirm = function(at) simulate_power(study, turn(at), runner),
    give_up = function(reason, remedy) {
      problem <- paste0(
        "No ", ticked(column), " was found at which ", ticked(study$chance), " reaches ",
        format_number(target), ". ", reason
      )
      refuse(problem, remedy, study$chance)
    }
  )
  scouting <- search
  if (!is.null(study$scout)) {
    scouting$evidence <- gather(function(at) study$scout(turn(at)))
  }
  found <- settle(search, locate(scouting), row$nsim)

  outputs <- found$confirmed %||% search$confirm(found$at)
  outputs$power_confirmed <- outputs$power
  outputs[c("power", "power_se", "power_low", "power_high")] <-
    share_columns("power", found$power, found$trials)
  solution <- as.list(c(dial$value(found$at), range(dial$value(c(found$interval, found$at)))))
  list2DF(c(stats::setNames(solution, paste0(column, c("", "_low", "_high"))), outputs))
}

# From the neighbourhood of the answer to the answer: its setting `at`, its `interval`, and its
# `power`, which is worth `trials` replicates.
settle <- function(search, centre, nsim) {
  dial <- search$dial
  if (centre >= dial$range[2] && probe(search, centre) < 0) {
    centre <- before_peak(search) %||% refuse_unreachable(search)
  }
  if (diff(dial$range) == 0 || (centre <= dial$range[1] && probe(search, centre) > 0)) {
    search$evidence$simulate(centre, search$effort)
    pooled <- power_at(search, centre)
    found <- c(list(at = centre, interval = c(centre, centre)), pooled)
  } else if (centre < dial$smooth_from) {
    found <- step_through(search, dial$snap(centre))
  } else {
    found <- fit_and_confirm(search, centre, nsim)
  }
  if (found$power < search$target - 1e-6) {
    refuse_unreachable(search)
  }
  found
}

fit_and_confirm <- function(search, centre, nsim) {
  dial <- search$dial
  for (attempt in 1:2) {
    fit <- close_in(search, centre)
    at <- dial$snap(fit$root, ceiling)
    found <- c(list(at = at, interval = dial$snap(fit$interval(), ceiling)), fit$predict(at))
    found$confirmed <- search$confirm(at)
    if (agrees(found, list(power = found$confirmed$power, trials = nsim))) {
      return(found)
    }
    # Chance, or a jump in the curve? Fresh replicates at that setting tell which.
    search$evidence$simulate(at, 2 * search$effort)
    if (dial$stepped && !agrees(found, power_at(search, at))) {
      return(step_through(search, at))
    }
    centre <- at
  }
  found
}

# Whether a direct estimate lies within three standard errors of the fitted power.
agrees <- function(fitted, direct) {
  variance <- fitted$power * (1 - fitted$power) * (1 / fitted$trials + 1 / direct$trials)
  abs(fitted$power - direct$power) <= 3 * sqrt(variance) + 0.5 / direct$trials
}

refuse_unreachable <- function(search) {
  end <- search$dial$range[2]
  last <- search$evidence$simulate(end, 32)
  reached <- format_fixed(power_at(search, end)$power, 2)
  limit <- format_number(search$dial$value(end))
  reason <- paste0("At the limit, ", limit, ", it is about ", reached)
  if (last$failed > 16) {
    search$give_up(
      paste0(reason, ": the test usually fails, because ", last$cause, "."),
      "Use another test, or change the assumptions that make it fail."
    )
  }
  search$give_up(paste0(reason, "."), search$dial$limit)
}
