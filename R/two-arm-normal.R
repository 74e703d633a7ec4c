# Power and size by the normal approximation, with or without interim looks.
#
# Each formula is three numbers for a row, in a list `normal`. The estimated benefit has the mean
# `effect`, and with n patients its standard error is `sd_null` / sqrt(n) under the null
# hypothesis and `sd_alt` / sqrt(n) under the alternative.

critical_z <- function(rows) {
  stats::qnorm(rows$alpha / rows$sides, lower.tail = FALSE)
}

# What the gap between the two variances costs. The inflation enters so that a sequential trial
# needs exactly `inflation` times the fixed size, where the design has one.
variance_cost <- function(rows, normal, design) {
  inflation <- if (is.null(design) || is.na(design$inflation[1])) 1 else design$inflation[1]
  sqrt(inflation) * critical_z(rows) * (normal$sd_null - normal$sd_alt)
}

# The mean of the final z, as it bears on the bound for benefit (`side` 1) or for harm (-1).
normal_drift <- function(rows, normal, design, side = 1) {
  (normal$effect * sqrt(rows$n) - side * variance_cost(rows, normal, design)) / normal$sd_alt
}

# The drift that gives the target power, in the direction of the effect alone.
needed_drift <- function(rows, design) {
  if (is.null(design)) {
    return(critical_z(rows) + stats::qnorm(rows$target_power))
  }
  targets <- check_design_power(unique(rows$target_power), "power")
  drifts <- vapply(targets, function(target) {
    settings <- list(level = rows$alpha[1] / rows$sides[1], target = target)
    from_rust(rs_sequential_drift(design, settings))
  }, 0)
  if (anyNA(drifts)) {
    refuse_inflation(targets[is.na(drifts)][1], "sequential")
  }
  drifts[match(rows$target_power, targets)]
}

# The unrounded total. `formula(rows)` gives the `normal` list, here and below.
normal_size <- function(rows, formula) {
  by_design(rows, function(rows, design) {
    normal <- formula(rows)
    signal <- needed_drift(rows, design) * normal$sd_alt + variance_cost(rows, normal, design)
    list(n = (pmax(signal, 0) / normal$effect)^2)
  })$n
}

# The least distance from the null hypothesis that has the target power, up to `most(rows)`.
# `move(rows, distances)` gives the rows with their effects at those distances.
normal_effect <- function(rows, formula, move, most) {
  by_design(rows, function(rows, design) {
    needed <- needed_drift(rows, design)
    passes <- function(at) normal_drift(rows, formula(move(rows, at)), design) >= needed
    list(distance = least_effect(passes, most(rows)))
  })$distance
}

# The power, and the columns of any looks. `progress` is as in `look_columns()`, and `each_design`
# works as `by_design()` does.
normal_power <- function(rows, formula, progress, each_design = by_design) {
  each_design(rows, function(rows, design) {
    normal <- formula(rows)
    up <- normal_drift(rows, normal, design)
    down <- normal_drift(rows, normal, design, side = -1)
    if (is.null(design)) {
      harm <- tests_harm(rows) * stats::pnorm(-down - critical_z(rows))
      return(list(power = stats::pnorm(up - critical_z(rows)) + harm))
    }
    rising <- stopping_chances(design, up)
    falling <- if (identical(up, down)) rising else stopping_chances(design, down)
    counts <- rep(tests_harm(rows), each = nrow(design))
    futility <- rising$futility + (1 - counts) * rising$harm
    futility[nrow(design), ] <- 0
    stops <- list(benefit = rising$benefit, harm = counts * falling$harm, futility = futility)
    side <- side_of_effect(rows, round(normal$effect, 12), tests_harm(rows))
    c(
      list(power = pmin(colSums(stops$benefit + stops$harm), 1)),
      look_columns(design, stops, side, progress(rows, design$timing))
    )
  })
}
