# The looks of a survival trial, where they depend on its events: futility bounds that are stated as
# hazard ratios, and a last look that follows an event rule.

# As `by_design()`, but such a row gets its own design, which `adapt(row, design)` makes.
by_trial_design <- function(rows, fun, adapt = expected_design) {
  by_design(rows, function(rows, design) {
    is_own <- if (!is.null(design)) has_event_rule(rows) | has_futility_hr(rows$sequential)
    if (!any(is_own)) {
      return(fun(rows, design))
    }
    by_part(rows, seq_along(is_own) * is_own, function(rows, key) {
      if (key == 0) {
        return(fun(rows, design))
      }
      timed <- if (is.null(rows[["event_share"]])) with_timeline(rows) else rows
      own <- adapt(timed, design)
      columns <- fun(rows, own)
      is_whole <- nrow(own) == nrow(design)
      if (is_whole) columns else with_skipped_looks(columns, timed, design, own$look)
    })
  })
}

# The count that the looks' `timing` refers to, for rows with a timeline.
planned_events <- function(rows) {
  counts <- awaited_events(rows)
  ifelse(is.na(counts), final_events(rows), counts)
}

# The design as it is planned, with the z of any `futility_hr`.
planned_design <- function(row, design) {
  design$z_futility <- futility_bounds(row, design, design$timing * planned_events(row))
  design
}

# The design as it is expected to run. An event rule moves the last look, which spends what is left.
expected_design <- function(row, design) {
  design <- planned_design(row, design)
  if (!has_event_rule(row)) {
    return(design)
  }
  timing <- design$timing * planned_events(row) / final_events(row)
  held <- which(1.001 * utils::head(timing, -1) <= 1)
  design <- design[c(held, nrow(design)), , drop = FALSE]
  design$timing <- c(timing[held], 1)
  level <- list(level = row$alpha / row$sides)
  design$z[nrow(design)] <- from_rust(rs_sequential_final_bound(design[seq_along(held), ], level))
  design
}

# The futility bounds on z of a `design` whose looks have these `events`.
futility_bounds <- function(row, design, events) {
  thresholds <- design$futility_hr[[1]]
  if (all(is.na(thresholds))) {
    return(as.double(design$z_futility))
  }
  thresholds <- rep_len(thresholds, lengths(design$all_timing[1]) - 1)[design$look]
  pmin(effect_of_hr(row, thresholds) / log_hr_error(row, events), design$z)
}

# The `columns` of the looks that were `held`, with those that are expected to come too late. These
# keep their counts and bounds, have no date, and stop no trial.
with_skipped_looks <- function(columns, row, design, held) {
  design <- planned_design(row, design)
  counts <- design$timing * planned_events(row)
  planned <- c(
    list(look_events = list(round_up(counts)), look_z = list(design$z)),
    bound_hr_columns(row, design, matrix(counts))
  )
  for (name in grep("^look_", names(columns), value = TRUE)) {
    own <- columns[[name]][[1]]
    skipped <- planned[[name]][[1]] %||% if (name %in% c("look_n", "look_time")) NA else 0 * own[1]
    columns[[name]][[1]] <- replace(rep_len(skipped, nrow(design)), held, own)
  }
  columns
}

# The futility bounds, and the observed hazard ratio at each bound of a log-rank test. `events` has
# a row for each look.
bound_hr_columns <- function(rows, design, events) {
  each <- function(x) rep(x, each = nrow(design))
  scale <- each(benefit_sign(rows)) * log_hr_error(list(ratio = each(rows$ratio)), events)
  at_bound <- function(z) {
    hr <- each(null_hr(rows)) * exp(-replace(z, !is.finite(z), NA) * scale)
    column_vectors(replace(hr, each(rows$test != "logrank"), NA))
  }
  z_futility <- futility_bounds(rows, design, as.vector(events))
  list(
    look_z_futility = column_vectors(matrix(z_futility, nrow(design), nrow(rows))),
    look_hr = at_bound(design$z), look_hr_futility = at_bound(z_futility)
  )
}

# A sentence on the first look whose `futility_hr` is so strict that it meets the efficacy bound, or
# NULL. `columns` are a result's rows, or those of its columns that describe the looks.
closed_look_text <- function(columns, sequential) {
  for (i in which(has_futility_hr(sequential))) {
    bounds <- lapply(columns[c("look_z", "look_z_futility")], function(x) as_vectors(x[i])[[1]])
    closed <- which(bounds$look_z_futility >= bounds$look_z)
    if (length(closed) > 0) {
      return(paste0(
        "The hazard ratio for futility at look ", closed[1], " is stricter than the efficacy ",
        "bound there, so no trial goes on to a later look."
      ))
    }
  }
}

# `sizes` have the target power without the rule of `futility_hr`, whose bounds move with the size.
# Returns those that have it with the rule obeyed, by `benefit(row)`.
sizes_with_futility_hr <- function(rows, sizes, benefit) {
  for (i in which(has_futility_hr(rows$sequential) & is.finite(sizes))) {
    row <- rows[i, , drop = FALSE]
    excess <- function(n) benefit(with_outputs(row, list(n = n))) - row$target_power
    range <- sizes[i] * c(1, 10)
    if (excess(range[2]) < 0) {
      refuse_inflation(row$target_power, "sequential")
    }
    if (excess(range[1]) < 0) {
      sizes[i] <- stats::uniroot(excess, range, tol = 1e-9 * range[1])$root
    }
  }
  sizes
}
