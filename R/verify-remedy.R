# What to do about a design that falls short. A remedy is tried before it is recommended.

# One warning for a whole result, about its worst row.
warn_of_shortfalls <- function(result, budget) {
  short <- falls_short(result)
  if (any(short)) {
    worst <- worst_shortfall(result)
    where <- if (length(short) > 1) {
      paste0(
        sum(short), " of ", format_count(length(short), "row"),
        if (sum(short) == 1) " falls short. In row " else " fall short. In the worst, row ", worst,
        ":"
      )
    }
    scenario <- with_rows(result, worst)
    problem <- paste(c(where, shortfall_text(scenario)), collapse = " ")
    caution(problem, remedy_text(scenario, budget), class = "trialpower_shortfall")
  }
}

worst_shortfall <- function(result) {
  rows <- result$rows
  short <- shortfalls(result)
  if (any(short$level)) {
    which.max(ifelse(short$level, rows$type1 / promised_level(result), NA))
  } else {
    which.max(rows$power - rows$power_actual)
  }
}

# The sentences on a row that falls short, and otherwise NULL.
shortfall_caution <- function(result, budget) {
  if (falls_short(result)[1]) paste(shortfall_text(result), remedy_text(result, budget))
}

shortfall_text <- function(result) {
  row <- result$rows
  short <- shortfalls(result)
  clauses <- c(
    if (short$level) {
      paste0(
        "the true type I error is ", format_error_rate(row$type1), ", well above the intended ",
        format_percent(promised_level(result))
      )
    },
    if (short$power) {
      paste0(
        "the actual power is ", format_chance(row$power_actual), ", short of the ",
        format_chance(row$power), " that the formula gives"
      )
    }
  )
  paste0(capitalise(paste(clauses, collapse = ", and ")), ".")
}

# Tries the study's other methods and tests, and then calibration, as far as the `budget` goes.
remedy_text <- function(result, budget) {
  short <- shortfalls(result)
  others <- result$study$verification$alternatives(result$rows)
  remedies <- try_remedies(
    result,
    c(lapply(others, new_remedy), if (short$level) list(new_remedy(list(), calibrated = TRUE))),
    budget
  )
  with_verdict <- function(verdict) Filter(function(remedy) remedy$verdict == verdict, remedies)
  budget_left <- function() budget - sum(vapply(remedies, `[[`, 0, "spent"))
  if (length(with_verdict("mended")) == 0) {
    # A test that gives no answer at all cannot be calibrated either.
    refused <- lapply(with_verdict("refused"), `[[`, "changes")
    answering <- Filter(function(changes) !any(vapply(refused, identical, NA, changes)), others)
    calibrations <- lapply(answering, new_remedy, calibrated = TRUE)
    remedies <- c(remedies, try_remedies(result, calibrations, budget_left()))
  }
  working <- with_verdict("mended")
  if (length(working) > 0) {
    return(tried_remedy_text(working[[which.max(vapply(working, remedy_merit, 0))]]))
  }
  untried <- with_verdict("untried")
  share <- min(budget_left() / length(untried), quick_budget)
  is_hopeful <- function(remedy) !calibration_cannot_work(result, remedy, share)
  result$study$verification$last_resort(result$rows) %||%
    unproven_remedy_text(c(with_verdict("unclear"), Filter(is_hopeful, untried)), short)
}

# The `remedies`, each with its `verdict` and what it `spent` of the `budget`.
try_remedies <- function(result, remedies, budget) {
  for (i in seq_along(remedies)) {
    cost <- remedy_cost(result, remedies[[i]])
    outcome <- list(verdict = "untried", spent = 0)
    if (cost <= budget) {
      budget <- budget - cost
      outcome <- c(try_remedy(result, remedies[[i]]), spent = cost)
    }
    remedies[[i]] <- c(remedies[[i]], outcome)
  }
  remedies
}

# Whether one run shows that a calibration must fail: the test rejects too often at any level.
calibration_cannot_work <- function(result, remedy, budget) {
  study <- result$study
  result$rows <- with_outputs(result$rows, remedy$changes)
  nsim <- min(remedy_nsim(result), floor(budget / replicate_cost(study, result$rows)))
  if (!remedy$calibrated || verification_routes(result) != "simulation" || nsim < 100) {
    return(FALSE)
  }
  level <- promised_level(result)
  lowest <- tryCatch(
    study$verification$with_level(result$rows, lowest_level),
    trialpower_error = function(error) NULL
  )
  if (is.null(lowest)) {
    return(TRUE)
  }
  result$rows <- with_outputs(result$rows, lowest)
  tryCatch(
    lowest_type1(in_silence(add_true_rates(result, "simulation", nsim, FALSE))$rows) > level,
    trialpower_error = function(error) FALSE
  )
}

new_remedy <- function(changes, calibrated = FALSE) {
  list(changes = changes, calibrated = calibrated)
}

# A search takes about seven runs, and a calibration about seven for each turn of its search. Each
# run also takes some time in R, and an exact answer more the more patients it has.
remedy_cost <- function(result, remedy) {
  study <- result$study
  result$rows <- with_outputs(result$rows, remedy$changes)
  row <- result$rows
  is_solved <- !is.null(result$solved)
  runs <- if (is_solved) 8 else 2
  turns <- if (is_solved) 3 else 1
  if (study$verification$route(row) %in% c("exact", "enumeration")) {
    return((if (remedy$calibrated) turns * (runs + 15) else runs) * (5000 + 10 * row$n))
  }
  cost <- replicate_cost(study, row)
  run_cost <- function(nsim) 1e4 + nsim * cost
  nsim <- if (is_simulated(row)) row$nsim else result$parameters$nsim$default
  is_formula <- !is_simulated(row) && !identical(row[["method"]], "simulation")
  work <- if (is_formula) runs * run_cost(0) else (runs - 1) * run_cost(max(nsim, 400))
  if (remedy$calibrated) {
    work <- turns * (work + 7 * run_cost(calibration_effort(result)))
  }
  work + (1 + is_formula) * run_cost(remedy_nsim(result))
}

# Enough replicates to show that a remedy works, however few the row has and however low its level.
remedy_nsim <- function(result) {
  max(verification_nsim(result$study, result$rows), replicates_for(result, 200))
}

# The verified `result` of a remedy, and the `verdict` on it. A warning, a print and a document
# often ask for the same one.
try_remedy <- function(result, remedy) {
  inputs <- as.list(result$rows[intersect(c(result$inputs, "target_alpha"), names(result$rows))])
  remember(rlang::hash(list(result$verb$fun, inputs, remedy)), function() {
    attempt <- function() {
      tried <- recompute(result, remedy$changes)
      if (remedy$calibrated) {
        tried <- calibrate_rows(tried)
      }
      tried <- verify_rows(tried, nsim = remedy_nsim(tried))
      list(result = tried, verdict = remedy_verdict(tried, remedy))
    }
    tryCatch(in_silence(attempt()), trialpower_error = function(error) list(verdict = "refused"))
  })
}

# Not to fall short is not enough, since a wide interval proves nothing. Nor does it prove that a
# calibration has failed: that aims at the level, and so misses it by chance alone.
remedy_verdict <- function(result, remedy) {
  row <- result$rows
  level <- promised_level(result)
  is_weak <- c(numeric_column(row, "power_actual") < row$power - power_tolerance,
               row$power <= level)
  is_liberal <- c(numeric_column(row, "type1") > 1.2 * level,
                  numeric_column(row, "type1_high") > 1.3 * level)
  if (any(is_weak, na.rm = TRUE) || verification_routes(result) == "none") {
    "failed"
  } else if (!any(is_liberal, na.rm = TRUE)) {
    "mended"
  } else if (remedy$calibrated && !falls_short(result)) {
    "unclear"
  } else {
    "failed"
  }
}

# Of remedies that work, the best has the fewest subjects, or else the most power. A calibrated
# level holds only under the assumptions, so it must be better by a quarter.
remedy_merit <- function(remedy) {
  result <- remedy$result
  merit <- switch(result$verb$name,
    samplesize = 1 / result$rows[[result$solved]],
    detectable = 1 / result$verb$search_variable(result$rows)$scale(result$rows[[result$solved]]),
    result$rows$power
  )
  if (remedy$calibrated) merit / 1.25 else merit
}

remedy_call <- function(remedy) {
  changes <- remedy$changes
  values <- vapply(changes, function(value) if (is.na(value)) "NULL" else deparse1(value), "")
  format_list(c(
    sprintf("`%s = %s`", names(changes), values), if (remedy$calibrated) "`calibrate_alpha()`"
  ))
}

tried_remedy_text <- function(remedy) {
  result <- remedy$result
  row <- result$rows
  words <- result$study$words
  figures <- c(
    if (remedy$calibrated) paste("a nominal level of", format_number(row$alpha)),
    if (result$verb$name == "samplesize") {
      words$size(row)
    } else if (!is.null(result$solved)) {
      paste(words$effect(row), "of", format_number(row[[result$solved]], 3))
    },
    paste("a power of", format_chance(row$power)),
    if (is.na(row[["type1"]] %||% NA)) {
      "a level that holds by construction"
    } else {
      paste("a true type I error of", format_error_rate(row$type1))
    }
  )
  paste0("Use ", remedy_call(remedy), ", which gives ", format_list(figures), ".")
}

unproven_remedy_text <- function(unproven, short) {
  if (length(unproven) == 0) {
    return(paste(
      "No other test and no nominal level mends this design.",
      "Plan for more subjects or events in its smallest group, and verify it again."
    ))
  }
  # Calibration works on any test, and a simulation gives the power that the real test has.
  fitting <- Filter(function(remedy) {
    remedy$calibrated == short$level && (!short$power || length(remedy$changes) > 0)
  }, unproven)
  remedy <- c(fitting, unproven)[[1]]
  paste0(
    "Use ", remedy_call(remedy), ", and verify the result.",
    # A stricter level may leave no size or effect that reaches the target.
    if (remedy$calibrated) " If no level will do, plan for more subjects in the smallest group."
  )
}
