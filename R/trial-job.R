# How a trial with several hypotheses is simulated, and the columns that come of it.

trial_job <- function() {
  new_job(
    function(trials, blocks) rs_trial_job(trials, blocks),
    plan = function(rows) list2DF(bind_columns(map_rows(rows, trial_plan))),
    waits_for_events = TRUE,
    may_end_short = function(rows) by_protocol(rows, is_capped, NA),
    hypotheses = function(row) read_protocol(row$design)$hypotheses$name,
    cost = function(rows) rows$n * by_protocol(rows, cost_per_patient, 0),
    remedy = function(row) "Is a look so early that some hypothesis has no events yet?"
  )
}

# `fun(protocol)` for each row, as a vector of the type of `model`.
by_protocol <- function(rows, fun, model) {
  texts <- unique(rows$design)
  values <- vapply(texts, function(text) fun(read_protocol(text)), model, USE.NAMES = FALSE)
  values[match(rows$design, texts)]
}

trial_plan <- function(row, model = trial_model(row)) {
  sizes <- vector_cells(list(sizes = trial_arm_sizes(row$n, model$protocol)))
  c(model$columns, sizes, as.list(row[c("design", "prevalence", "seed")]))
}

# Whether the last look that waits for events has a latest month.
is_capped <- function(protocol) {
  any(is.finite(utils::tail(protocol$looks$max_month[is_triggered(protocol)], 1)))
}

# In microseconds: to draw a patient, to sort each time, and for each pass over them at a look.
cost_per_patient <- function(protocol) {
  hypotheses <- protocol$hypotheses
  tested <- which(!is.na(protocol$max_timing), arr.ind = TRUE)
  passes <- unique(paste(combination(hypotheses, c("endpoint", "arm"))[tested[, 1]], tested[, 2]))
  times <- setdiff(protocol$comparisons$endpoint, "response")
  0.04 + 0.015 * length(times) + 0.01 * length(passes)
}

# The result columns of rows whose `design` has no open look. Their `doubts` are no column.
trial_power <- function(rows) {
  planned <- map_rows(rows, planned_trial)
  columns <- bind_columns(lapply(planned, `[[`, "columns"))
  rows$design <- columns$design
  job <- trial_job()
  tally <- tally_rows(job$start, plan_trials(job, rows), rows$nsim)
  share <- function(rule) count_rejections(tally, rule) / rows$nsim
  counts <- lengths(columns$hypothesis_power_formula)
  simulated <- c(
    share_columns("power", share(rejection_rule()), rows$nsim),
    list(
      power_all = share(rejection_rule(as.integer(2^counts - 1), all = TRUE)),
      stop_futility = unname(tally$means[, "futility"]),
      expected_duration = unname(tally$means[, "duration"]),
      short_of_events = count_short(tally) / rows$nsim
    ),
    bind_columns(lapply(seq_along(counts), function(i) {
      rejection_columns(tally$means[i, ], counts[i], length(columns$look_month[[i]]))
    })),
    list(failed = tally$failed, failed_because = tally$cause)
  )
  for (doubts in utils::head(Filter(length, lapply(planned, `[[`, "doubts")), 1)) {
    caution(paste(doubts, collapse = "\n"))
  }
  list2DF(c(columns, simulated))
}

# The `columns` that the formula gives one row, and any `doubts` about it.
planned_trial <- function(row) {
  model <- trial_model(row)
  forecast <- runnable_forecast(model)
  control <- trial_arm_sizes(row$n, model$protocol)[1]
  taus <- trial_links(model)$kendall
  columns <- list(
    design = filled_design(row$design, forecast), alpha = total_alpha(model$protocol),
    n_control = control, n_treatment = row$n - control,
    accrual = from_rust(rs_curves_accrual(model$columns)), duration = max(forecast$month),
    kendall_reached = if (length(taus) > 0) max(taus) else NA_real_
  )
  vectors <- list(look_month = forecast$month, hypothesis_power_formula = forecast$power)
  list(columns = c(columns, vector_cells(vectors)), doubts = trial_doubts(row, model, forecast))
}

rejection_columns <- function(means, hypotheses, looks) {
  numbers <- seq_len(hypotheses)
  vector_cells(list(
    hypothesis_power_alone = means[paste0("alone_", numbers)],
    hypothesis_power = means[paste("rejected", numbers, looks, sep = "_")],
    look_power = means[paste("rejected", rep(numbers, each = looks), seq_len(looks), sep = "_")]
  ))
}

trial_columns <- c(
  "design", "n", "alpha", "n_control", "n_treatment", "duration", "kendall_reached", "look_month",
  "hypothesis_power_formula", "hypothesis_power_alone", "hypothesis_power", "look_power",
  "power", "power_se", "power_low", "power_high", "power_all", "stop_futility",
  "expected_duration", "short_of_events", "failed"
)
