# The normal approximations for a constant hazard ratio, and the result columns that they give.

# Whether a row's calendar and search rest on these formulas, and not on the asymptotic method.
has_formula <- function(rows) {
  fits_schoenfeld(rows) & rows$method != "asymptotic"
}

fits_schoenfeld <- function(rows) {
  is_constant <- if (is.null(rows[["hr"]])) rows$delay == 0 else !is.na(constant_hr(rows))
  is_constant & rows$test == "logrank"
}

# For rows with a timeline. A simulated row gets Schoenfeld's, which tells its search where to
# start.
survival_formula <- function(rows) {
  hr <- constant_hr(rows)
  ratio <- rows$ratio
  margin <- null_hr(rows)
  # Freedman: treatment has the share ratio hr / (1 + ratio hr) of the events.
  freedman <- (margin - hr) * (1 + ratio) / (sqrt(margin) * (1 + ratio * hr))
  sd <- (1 + ratio) / sqrt(ratio * rows$event_share)
  normal <- list(
    effect = benefit_sign(rows) * ifelse(rows$method == "freedman", freedman, log(margin / hr)),
    sd_null = sd, sd_alt = sd
  )
  by_arm <- rows$method == "lachin_foulkes"
  if (any(by_arm)) {
    # The null hypothesis keeps the mean of the two hazards.
    null <- rows
    null$median_control <- rows$median_control * (1 + ratio * margin) / (1 + ratio * hr)
    null$hr <- margin
    normal$sd_null[by_arm] <- log_hr_sd(null[by_arm, ])
    normal$sd_alt[by_arm] <- log_hr_sd(rows[by_arm, ])
  }
  normal
}

# The variance of a log hazard ratio is the sum of the reciprocals of each arm's events.
log_hr_sd <- function(rows) {
  chances <- event_chances(rows, rows$duration)
  sqrt((1 + rows$ratio) * (1 / chances$control + 1 / (rows$ratio * chances$treatment)))
}

# The column `needed` has the unrounded events of the rows that a formula sized, and otherwise NA.
survival_formula_columns <- function(rows) {
  rows <- with_timeline(rows)
  rows$events <- ifelse(is.na(rows$needed), final_events(rows), rows$needed)
  rows$last_month <- last_look_month(rows)
  power <- normal_power(rows, survival_formula, survival_progress, by_trial_design)
  with_bound_columns(c(list(events = rows$events, duration = rows$last_month), power), rows)
}

# The `columns`, with those of the bounds at the rows' `events`.
with_bound_columns <- function(columns, rows) {
  if (all(is.na(rows$sequential))) {
    return(columns)
  }
  bounds <- by_trial_design(rows, function(rows, design) {
    if (!is.null(design)) bound_hr_columns(rows, design, design$timing %o% rows$events)
  })
  replace(columns, names(bounds), bounds)
}

# The chance of showing benefit, for rows with a timeline.
formula_benefit <- function(rows) {
  by_trial_design(rows, function(rows, design) {
    drift <- normal_drift(rows, survival_formula(rows), design)
    list(chance = if (is.null(design)) {
      stats::pnorm(drift - critical_z(rows))
    } else {
      colSums(stopping_chances(design, drift)$benefit)
    })
  })$chance
}

# The unrounded total that has the target power, if the rows' `event_share` stays as it is.
formula_size <- function(rows) {
  sizes_with_futility_hr(rows, normal_size(rows, survival_formula), formula_benefit)
}

# A question of events alone is a trial in which every patient has an event.
as_all_events <- function(rows) {
  counts <- awaited_events(rows)
  rows$events <- ifelse(is.na(counts), rows[["events"]] %||% NA, counts)
  with_outputs(rows, list(n = rows$events, event_share = 1))
}

events_alone_columns <- function(rows) {
  rows <- as_all_events(rows)
  progress <- function(rows, timing) list(events = timing %o% rows$events)
  power <- normal_power(rows, survival_formula, progress, by_trial_design)
  rows$events <- ifelse(is.na(rows$needed), rows$events, rows$needed)
  looks <- by_design(rows, function(rows, design) {
    if (!is.null(design)) {
      list(look_events = column_vectors(round_up(design$timing %o% rows$events)))
    }
  })
  with_bound_columns(c(list(events = rows$events), replace(power, names(looks), looks)), rows)
}
