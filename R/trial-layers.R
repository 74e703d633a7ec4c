# From the values that a protocol states for populations to those of each layer and arm.

# The `populations`, from the smallest, with the `name` and the `share` of the layer that each adds.
trial_layers <- function(prevalence) {
  shares <- read_named_values(prevalence)
  subgroups <- names(shares)
  inner <- c(subgroups[1], sprintf("%s without %s", subgroups[-1], subgroups[-length(subgroups)]))
  list(
    populations = c(subgroups, "all"), name = c(inner, if (length(shares) > 0) "rest" else "all"),
    share = diff(c(0, unname(shares), 1))
  )
}

# For each population, the `value` that an argument of the endpoint states for an `arm`, which is
# NULL for control. `is_own` marks those that are stated for the layer itself. `setting` has the
# endpoint's `name` and `arguments`, the `layers` and the `arms`.
stated_values <- function(setting, argument, arm = NULL) {
  populations <- setting$layers$populations
  what <- paste(ticked(argument), "of", ticked(setting$name))
  found <- lapply(populations, function(population) {
    value <- setting$arguments[[argument]]
    is_own <- population == populations[1]
    while (is_grouped(value)) {
      key <- group_key(names(value), arm, population, setting, what)
      is_own <- is_own || key == "rest"
      value <- value[[key]]
    }
    list(value = value, is_own = is_own)
  })
  list(value = lapply(found, `[[`, "value"), is_own = vapply(found, `[[`, NA, "is_own"))
}

# Which of the `names` of a value stands for this arm or population.
group_key <- function(names, arm, population, setting, what) {
  arms <- if (!is.null(arm)) setting$arms
  populations <- setting$layers$populations
  by_arm <- names[1] %in% arms
  for (name in setdiff(names, if (by_arm) arms else c(populations, "rest"))) {
    refuse(
      paste0(what, " has the name ", ticked(name), ", which does not fit there."),
      paste0(
        "Name its values by population (", toString(ticked(populations)), ")",
        if (!is.null(arm)) paste0(" or by arm (", toString(ticked(arms)), ")"),
        ". Subgroups come from `prevalence`."
      ), setting$name
    )
  }
  wanted <- if (by_arm) arm else c(population, if (population == "all") "rest")
  key <- intersect(wanted, names)
  if (length(key) == 0) {
    kind <- if (by_arm) "arm" else "population"
    problem <- paste0(what, " has no value for the ", kind, " ", ticked(wanted[1]), ".")
    refuse(problem, argument = setting$name)
  }
  if (length(key) > 1) {
    refuse(paste(what, "has both `all` and `rest`."), "Give one of them.", setting$name)
  }
  key
}

# The layers' values, where a population's is the mean of its layers'. Each is a column of `stated`.
layer_values <- function(stated, is_own, share) {
  values <- stated
  for (layer in which(!is_own)) {
    inner <- seq_len(layer - 1)
    # As differences, so that equal populations give exactly equal layers.
    gaps <- (stated[, layer] - values[, inner, drop = FALSE]) %*% share[inner]
    values[, layer] <- stated[, layer] + gaps / share[layer]
  }
  values
}

refuse_layer <- function(setting, layer, arm, argument, need) {
  layers <- setting$layers
  refuse(
    paste0(
      "No layer ", ticked(layers$name[layer]), if (!is.null(arm)) paste(" of the arm", ticked(arm)),
      " gives the population ", ticked(layers$populations[layer]), " its ", ticked(argument),
      " of ", ticked(setting$name), ": it would need ", need, "."
    ),
    "Bring the populations' values closer together, or check `prevalence`.", setting$name
  )
}

# A time to an event: each layer's control `curves` with the `factor` on their hazards, and the `hr`
# by step, arm and layer. The steps start at the months `from`. `is_harmed`, by arm and layer, marks
# a derived layer that loses though its population gains.
time_layers <- function(setting) {
  control <- control_layers(setting)
  effects <- lapply(setting$arms, stated_effects, setting = setting, control = control)
  steps <- unlist(lapply(effects, `[[`, "value"), recursive = FALSE)
  from <- sort(unique(unlist(lapply(steps, `[[`, "from"))))
  if (length(from) > max_steps) {
    problem <- paste("The hazard ratios of", ticked(setting$name), "change in over 60 months.")
    refuse(problem, "Let their steps share their months.", setting$name)
  }
  share <- setting$layers$share
  hr <- array(1, c(length(from), length(effects), length(share)))
  is_harmed <- matrix(FALSE, length(effects), length(share))
  for (arm in seq_along(effects)) {
    at_steps <- function(own) log(own$hr[findInterval(from, own$from)])
    stated <- matrix(vapply(effects[[arm]]$value, at_steps, from), length(from))
    derived <- layer_values(stated, effects[[arm]]$is_own, share)
    for (layer in which(colSums(abs(derived) > log(1.01e9)) > 0)) {
      refuse_layer(setting, layer, setting$arms[arm], "hr", "a hazard ratio beyond 1e9 to 1")
    }
    hr[, arm, ] <- exp(derived)
    is_harmed[arm, ] <- colSums(derived > 1e-9 & stated < 0) > 0
  }
  c(control, list(from = from, hr = hr, is_harmed = is_harmed))
}

control_layers <- function(setting) {
  by_median <- !is.null(setting$arguments[["median_control"]])
  argument <- if (by_median) "median_control" else "curve_control"
  stated <- stated_values(setting, argument)
  curves <- lapply(stated$value, function(value) {
    curve_points(if (by_median) list(median = value, shape = 1, cure = 0) else value)
  })
  share <- setting$layers$share
  factor <- rep(1, length(share))
  for (layer in which(!stated$is_own)) {
    inner <- seq_len(layer - 1)
    if (length(unique(curves[1:layer])) == 1) next
    last <- lapply(curves[[layer]][c("at", "survival")], utils::tail, 1)
    within <- curve_survival(curves[inner], last$at)^factor[inner]
    own <- last$survival + sum(share[inner] * (last$survival - within)) / share[layer]
    if (own < 1e-9 || own > 1 - 1e-9) {
      need <- paste("a survival of", format_percent(own), "at month", format_number(last$at))
      refuse_layer(setting, layer, NULL, argument, need)
    }
    factor[layer] <- log(own) / log(last$survival)
  }
  list(curves = curves, factor = factor, is_own = stated$is_own)
}

curve_survival <- function(curves, month) {
  part <- function(name) lapply(curves, `[[`, name)
  from_rust(rs_curves_values(list(
    time = rep(month, length(curves)), control_at = part("at"), control_survival = part("survival"),
    control_shape = unlist(part("shape")), control_cure = unlist(part("cure")),
    hr = rep(1, length(curves))
  )))$survival_control
}

# As `stated_values()`, with each hazard ratio as steps.
stated_effects <- function(arm, setting, control) {
  as_steps <- function(hr) if (is.numeric(hr)) list(hr = hr, from = 0) else hr
  if (is.null(setting$arguments[["median_treatment"]])) {
    stated <- stated_values(setting, "hr", arm)
    return(list(value = lapply(stated$value, as_steps), is_own = stated$is_own))
  }
  stated <- stated_values(setting, "median_treatment", arm)
  medians <- vapply(control$curves, exponential_median, 0)
  what <- paste("`median_treatment` of", ticked(setting$name))
  if (anyNA(medians)) {
    refuse(paste(what, "needs exponential survival on control."), "Give `hr`.", setting$name)
  }
  if (any(control$is_own & !stated$is_own) && length(unique(unlist(stated$value))) > 1) {
    refuse(paste(what, "must name `rest`, as control does."), argument = setting$name)
  }
  is_own <- stated$is_own | control$is_own
  hr <- medians / ifelse(is_own, control$factor, 1) / unlist(stated$value)
  list(value = lapply(hr, as_steps), is_own = is_own)
}

# A response: its `rates` by arm, from control, and by layer. `is_harmed` is as in `time_layers()`.
response_layers <- function(setting) {
  of_arm <- function(argument, arm = NULL) {
    stated <- stated_values(setting, argument, arm)
    populations <- unlist(stated$value)
    rates <- round(c(layer_values(t(populations), stated$is_own, setting$layers$share)), 14)
    for (layer in which(rates < 0 | rates > 1)) {
      refuse_layer(setting, layer, arm, argument, paste("a rate of", format_percent(rates[layer])))
    }
    list(rates = rates, stated = populations, is_own = stated$is_own)
  }
  control <- of_arm("p_control")
  treated <- lapply(setting$arms, of_arm, argument = "p_treatment")
  share <- setting$layers$share
  is_harmed <- function(own) {
    gain <- own$rates - control$rates
    !own$is_own & gain < -1e-9 & cumsum(share * gain) > 0
  }
  list(
    rates = do.call(rbind, lapply(c(list(control), treated), `[[`, "rates")),
    is_harmed = do.call(rbind, lapply(treated, is_harmed))
  )
}
