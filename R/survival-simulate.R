#' Simulate one two-arm trial with a survival endpoint
#'
#' Draws one trial from the model of [power_survival()], as its data stand at the
#' analysis. With the same assumptions and `seed`, it is the very trial that was
#' replicate number `replicate` there, so you can check that replicate's decision
#' with other software.
#'
#' With `sequential`, the data are those of the look at which the trial stopped,
#' which depends on `margin`. To see the same trial at any other look, leave
#' `sequential` out and give that look's count as `events`.
#'
#' @inheritParams power_survival
#' @inheritParams simulate_gep
#' @param n Patients to enrol, at most 1 million, or 200,000 with interim looks.
#' @param sequential A result of [design_sequential()], or `NULL`.
#' @return A data frame with a row for each patient who had entered by the analysis,
#'   in order of entry: `arm` (a factor, `control` or `treatment`), `entry` (the month
#'   of entry), `time` (months of follow-up) and `event` (1 for an event, else 0).
#'   `plot()` draws its Kaplan-Meier curves.
#' @family two-arm trials
#' @examples
#' trial <- simulate_survival(496, 12, 0.7, accrual = 24, events = 331, seed = 1, replicate = 7)
#' table(trial$arm, trial$event)
#' analyze_survival(trial)
#' @export
simulate_survival <- function(n, median_control, hr, accrual, follow_up, ..., ratio = 1,
                              margin = 1, attr_rate = 0, events = NULL, sequential = NULL,
                              seed = NULL, replicate = 1) {
  study <- study_survival()
  # A lone analysis gives the same data at any level, and a design brings its own.
  level <- list(alpha = 0.05, sides = 2, defaults = "alpha sides")
  study$complete <- function(row) {
    complete_survival(list2DF(c(row, level, method = "simulation", nsim = 1)))
  }
  row <- single_scenario(study, fill = list(follow_up = left_out))
  check_events_reached(row)
  drawn <- from_rust(rs_survival_draw(survival_trials(row)))
  survival_data(drawn$subjects, drawn["entry"])
}

survival_data <- function(patients, entry = NULL) {
  arm <- structure(patients$group + 1L, levels = c("control", "treatment"), class = "factor")
  new_study_data(study_survival(), c(list(arm = arm), entry, patients[c("time", "event")]))
}

# One replicate goes through all its looks before Ctrl-C is heard.
max_simulated <- function(rows) {
  ifelse(is.na(rows$sequential), 1e6, 2e5)
}

survival_job <- function(rows, blocks) {
  rs_survival_job(survival_trials(rows), blocks)
}

# The rows as Rust takes them, with their arms and looks. The looks are planned for `hr`, and the
# patients follow `true_hr` if there is one.
survival_trials <- function(rows) {
  rows <- with_timeline(rows)
  looks <- by_design(rows, function(rows, design) {
    columns <- if (is.null(design)) {
      list(look_events = rows$target_events, look_z = critical_z(rows), look_z_futility = NA_real_)
    } else {
      counts <- round_up(design$timing %o% final_events(rows))
      list(look_events = counts, look_z = design$z, look_z_futility = design$z_futility)
    }
    lapply(columns, function(x) column_vectors(matrix(x, max(nrow(design), 1), nrow(rows))))
  })
  arms <- split_arms(rows$n, rows$ratio)
  rows[c(names(arms), names(looks))] <- c(arms, looks)
  rows$hr <- rows[["true_hr"]] %||% rows$hr
  rows
}

survival_measures <- function(means) {
  by_look <- function(stop) {
    chances <- column_vectors(t(means[, startsWith(colnames(means), stop), drop = FALSE]))
    new_vectors(lapply(chances, function(x) x[!is.na(x)]))
  }
  overall <- as.data.frame(means[, c("n", "events", "duration", "short"), drop = FALSE])
  names(overall) <- c("expected_n", "mean_events", "mean_duration", "short_of_events")
  c(overall, list(look_efficacy = by_look("efficacy"), look_futility = by_look("futility")))
}

warn_of_short_trials <- function(shares) {
  if (any(shares > 0.01)) {
    caution(
      paste0(
        "Dropout left ", if (length(shares) > 1) "up to ", format_chance(max(shares)),
        " of the simulated trials short of their event count."
      ),
      "They were analysed once no one was left to follow. Plan for fewer events, or raise `n`."
    )
  }
}
