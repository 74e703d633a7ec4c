# The bounds of a running survival trial, its outlook, and the inference after it stops.

# The design's rows for the looks that are held or to come, with their `events` and bounds.
running_design <- function(plan, events, final) {
  counts <- plan$planned * plan$design$all_timing[[1]]
  kept <- kept_looks(counts, events, final)
  settings <- lapply(as.list(plan$design), `[`, 1)
  settings[c("observed", "planned", "kept_looks")] <- list(list(events), plan$planned, list(kept))
  found <- find_bounds(settings)
  design <- as.data.frame(plan$design)[kept, ]
  design <- with_outputs(design, list(
    events = replace(counts[kept], seq_along(events), events), timing = found$timing, z = found$z,
    z_futility = replace(found$z_futility, found$z_futility == -Inf, NA)
  ))
  with_outputs(design, list(z_futility = futility_bounds(plan$row, design, design$events)))
}

# Which of the design's looks, with their planned `counts`, have been held and are still to come. A
# look needs 0.1% more events than the one before, or its bound could not be computed.
kept_looks <- function(counts, events, final) {
  last <- length(counts)
  ahead <- seq_len(last)
  held <- integer()
  for (look in seq_along(events)) {
    if (length(ahead) == 0) {
      refuse(
        paste0(
          "Look ", look - 1, ", at ", format_count(events[look - 1], "event"), ", was the final ",
          "analysis of this plan, but a later look is given."
        ),
        "No alpha is left for it. Leave it out.", "events"
      )
    }
    is_last <- 1.001 * events[look] > counts[last] || (final && look == length(events))
    held[look] <- if (is_last) last else ahead[1]
    ahead <- ahead[ahead > held[look] & counts[ahead] >= 1.001 * events[look]]
  }
  c(held, ahead)
}

# What the bounds say of each `z` so far, or NA for one that is not known.
look_decisions <- function(design, z) {
  bounds <- design[seq_along(z), ]
  decisions <- ifelse(seq_along(z) == nrow(design), "not significant", "continue")
  decisions[which(z < bounds$z_futility)] <- "futility"
  decisions[which(bounds$sides == 2 & z < -bounds$z)] <- "harm"
  decisions[which(z > bounds$z)] <- "efficacy"
  replace(decisions, is.na(z), NA)
}

planned_hr <- function(plan) {
  hr <- constant_hr(plan$row)
  if (is.na(hr)) {
    hr <- plan$row[["hr_average"]] %||% average_hr(plan$row, plan$row$duration)
    caution(
      paste0(
        "The plan's hazard ratio changes over time, but the outlook assumes a constant one. ",
        "It takes the plan's average, ", format_number(hr, 3), "."
      ),
      "If the effect starts late, the outlook understates the chance of success."
    )
  }
  hr
}

trial_outlook <- function(plan, design, held, stated, prior_events) {
  look <- nrow(held)
  z <- held$z[look]
  information <- log_hr_error(plan$row, design$events[c(look, nrow(design))])^-2
  trend <- z / sqrt(information[1])
  planned <- effect_of_hr(plan$row, planned_hr(plan))
  precision <- prior_events / 4 + information[1]
  posterior <- (prior_events / 4 * planned + information[1] * trend) / precision
  effects <- c(trend, planned, effect_of_hr(plan$row, as.double(stated)), posterior)
  spread <- c(rep(0, length(effects) - 1), 1 / sqrt(precision))

  left <- diff(information)
  needed <- design$z[nrow(design)] * sqrt(information[2]) - z * sqrt(information[1])
  drifts <- list(drift = effects * sqrt(information[2]), drift_sd = spread * sqrt(information[2]))
  any_look <- in_batches(
    c(drifts, list(look = look + 0 * effects, z = z + 0 * effects)),
    function(batch) rs_sequential_conditional_power(design, batch)
  )
  data.frame(
    effect = c("trend", "planned", rep("stated", length(stated)), "predictive"),
    hr = hr_of_effect(plan$row, effects),
    power = stats::pnorm(effects * left - needed, sd = sqrt(left + (spread * left)^2)),
    power_any_look = unlist(any_look)
  )
}

# The standard error that turns the latest z into the Cox estimate, or NULL if there is none. Near
# z = 0 that quotient is unstable, so the Cox model's own error is taken.
cox_scale <- function(row, latest) {
  if (!is.null(latest) && !is.na(latest$log_hr)) {
    scale <- effect_of_hr(row, exp(latest$log_hr)) / latest$z
    if (abs(latest$z) > 1 && scale > 0) scale else latest$log_hr_se
  }
}

# The stage-wise `p_value`, and the `hr` with its two limits. `scale` is the standard error of the
# log hazard ratio at the stop.
stagewise_inference <- function(row, design, held, scale) {
  look <- nrow(held)
  earlier <- design[seq_len(look - 1), ]
  earlier$timing <- earlier$events / held$events[look]
  found <- from_rust(
    rs_sequential_stagewise(earlier, list(z = held$z[look], level = row$alpha / row$sides))
  )
  tail <- if (tests_harm(row)) min(found$tails) else found$tails[1]
  ratios <- hr_of_effect(row, found$drifts * scale)
  list(p_value = min(row$sides * tail, 1), hr = ratios[2], limits = range(ratios))
}

new_monitoring <- function(plan, design, held, latest, decision, outlook, settings) {
  row <- plan$row
  z <- held$z[nrow(held)]
  conf_level <- 1 - 2 * row$alpha / row$sides
  from_cox <- cox_scale(row, latest)
  scale <- from_cox %||% log_hr_error(row, held$events[nrow(held)])
  adjusted <- list(p_value = NA_real_, hr = NA_real_, limits = c(NA_real_, NA_real_))
  if (decision != "continue") {
    adjusted <- stagewise_inference(row, design, held, scale)
  }
  observed <- if (is.null(from_cox)) {
    wald_ratio("hr", hr_of_effect(row, z * scale), scale^2, conf_level)
  } else {
    wald_ratio("hr", exp(latest$log_hr), latest$log_hr_se^2, conf_level)
  }
  bounds <- lapply(bound_hr_columns(row, design, matrix(design$events)), `[[`, 1)
  new_analysis(
    title = "Monitoring of a two-arm trial with a survival endpoint", kind = "monitoring",
    data = latest$analysis$data, reading = latest$analysis$reading,
    tests = test_table(
      c("stagewise", "logrank"), c(if (decision == "continue") NA else z, z),
      c(adjusted$p_value, margin_p_value(z, row$margin > 1, row$sides)),
      c(if (decision == "continue") "the trial continues" else "", "it ignores the looks")
    ),
    tests_heading = two_arm_tests_heading(
      if (row$margin > 1) paste("a hazard ratio margin of", format_number(null_hr(row))), row$sides
    ),
    estimates = rbind(
      data.frame(
        term = "hr_adjusted", estimate = adjusted$hr, std_error = NA_real_,
        conf_low = adjusted$limits[1], conf_high = adjusted$limits[2]
      ),
      observed
    ),
    meanings = c(hr_adjusted = "hazard ratio, allowing for the looks", hr = "as observed"),
    conf_level = conf_level, decision = decision,
    looks = data.frame(
      look = seq_len(nrow(design)), events = round_up(design$events),
      z = held$z[seq_len(nrow(design))], look_z = design$z, bounds
    ),
    outlook = outlook, labels = latest$analysis$labels,
    settings = c(settings, list(
      plan = as_result(row), planned = plan$planned, look = nrow(held),
      is_approximate = is.null(from_cox)
    ))
  )
}
