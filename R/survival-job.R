# Simulated survival trials, to and from the replicate runner.

survival_job <- function() {
  new_job(
    function(rows, blocks) rs_survival_job(survival_trials(rows), blocks), survival_measures,
    cost = survival_cost
  )
}

survival_cost <- function(rows) {
  weighted <- !rows$test %in% c("logrank", "unstratified")
  shaped <- is_given(rows, "curve_control") | is_given(rows, "curve_treatment")
  1 + rows$n * (0.03 + 0.04 * weighted + 0.08 * shaped + 0.02 * !is.na(rows$sequential))
}

# The looks stay as they were planned for the assumed effect. Futility is non-binding, so the type I
# error must hold without it.
survival_null <- function(rows) {
  rows <- survival_trials(rows)
  rows$hr <- rows$margin
  rows$look_z_futility <- new_vectors(lapply(rows$look_z, `*`, NA))
  rows[!grepl("^(hr|treatment)_", names(rows))]
}

# The rows as Rust takes them, with their arms and looks. Rows that are `.planned` have them.
survival_trials <- function(rows) {
  if (!is.null(rows[[".planned"]])) {
    return(rows)
  }
  rows <- with_timeline(rows)
  looks <- by_design(rows, function(rows, design) {
    columns <- if (is.null(design)) {
      list(look_events = rows$target_events, look_z = critical_z(rows), look_z_futility = NA_real_)
    } else {
      list(
        look_events = round_up(design$timing %o% final_events(rows)),
        look_z = test_bounds(rows, design), look_z_futility = design$z_futility
      )
    }
    lapply(columns, function(x) column_vectors(matrix(x, max(nrow(design), 1), nrow(rows))))
  })
  kept <- intersect(c("duration", "sides", "better", "seed", "replicate"), names(rows))
  list2DF(c(
    model_columns(rows), split_arms(rows$n, rows$ratio)[-1], looks, rows[kept],
    survival_test_columns(rows$test), list(margin = null_hr(rows), .planned = rep(TRUE, nrow(rows)))
  ))
}

# The efficacy bounds, with a column for each row. A test other than the log-rank gains its
# information at its own pace, so its bounds are computed again.
test_bounds <- function(rows, design) {
  bounds <- matrix(design$z, nrow(design), nrow(rows))
  own <- which(!rows$test %in% c("logrank", "unstratified"))
  if (length(own) > 0) {
    found <- asymptotic_looks(rows[own, , drop = FALSE], design)$z
    bounds[, own[lengths(found) > 0]] <- as.double(unlist(found))
  }
  bounds
}

survival_measures <- function(means) {
  overall <- as.data.frame(means[, c("n", "events", "duration", "short"), drop = FALSE])
  names(overall) <- c("expected_n", "mean_events", "mean_duration", "short_of_events")
  c(overall, stopping_measures(means))
}

warn_of_short_trials <- function(rows, shares) {
  if (any(shares > 0.01)) {
    caution(
      paste0(
        if (anyNA(rows$median_control)) "Cure or dropout" else "Dropout", " left ",
        if (length(shares) > 1) "up to ", format_chance(max(shares)),
        " of the simulated trials short of their event count."
      ),
      "They were analysed once no one was left to follow. Plan for fewer events, or raise `n`."
    )
  }
}
