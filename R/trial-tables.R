# The tables behind each row of a result on a trial with several hypotheses.

# What `tidy(x, table = )` gives.
trial_tables <- function() {
  stacked <- function(table_of, prepare = identity) {
    function(result) {
      tables <- map_rows(prepare(result)$rows, table_of)
      scenario <- rep(seq_along(tables), vapply(tables, nrow, 0))
      list2DF(c(list(scenario = scenario), do.call(rbind, tables)))
    }
  }
  list(
    hypotheses = stacked(hypothesis_table), looks = stacked(trial_look_table),
    bounds = stacked(trial_bound_table), nulls = stacked(null_table, with_each_null)
  )
}

hypothesis_table <- function(row) {
  hypotheses <- read_protocol(row$design)$hypotheses
  power <- look_values(row, "hypothesis_power")
  list2DF(list(
    hypothesis = hypotheses$name, alpha = hypotheses$alpha, planned = hypotheses$planned,
    power_formula = look_values(row, "hypothesis_power_formula"),
    power_alone = look_values(row, "hypothesis_power_alone"), power = power,
    power_se = sqrt(power * (1 - power) / row$nsim)
  ))
}

trial_look_table <- function(row) {
  model <- trial_model(row)
  forecast <- trial_forecast(model)
  names <- model$protocol$hypotheses$name
  looks <- seq_along(forecast$month)
  by_hypothesis <- function(values) c(t(values[names, , drop = FALSE]))
  list2DF(list(
    hypothesis = rep(names, each = length(looks)), look = rep(looks, length(names)),
    month = rep(forecast$month, length(names)), events = by_hypothesis(forecast$events),
    hr = by_hypothesis(forecast$hr), power = look_values(row, "look_power")
  ))
}

# `choose(alphas)` picks among the alphas that a hypothesis can reach.
trial_bound_table <- function(row, choose = identity) {
  model <- trial_model(row)
  forecast_bounds(model, trial_forecast(model), lapply(reachable_alphas(model$protocol), choose))
}

least_and_largest <- function(alphas) {
  unique(range(alphas))
}

with_each_null <- function(result) {
  is_known <- !is_absent(as_vectors(result$rows[["type1_each"]] %||% NA))
  routes <- rep_len(ifelse(is_known, "none", "simulation"), nrow(result$rows))
  add_true_rates(result, routes, nsim = NULL, with_power = FALSE)
}

null_table <- function(row) {
  type1 <- look_values(row, "type1_each")
  list2DF(list(
    true_nulls = null_set_labels(null_sets(row))[seq_along(type1)], type1 = type1,
    type1_se = sqrt(type1 * (1 - type1) / row$type1_nsim)
  ))
}

# What is assumed of each layer, as text, with a row for each endpoint, layer and treatment arm.
# `control` is a median, a factor on the curve or a rate, and `effect` a hazard ratio or a rate.
layer_table <- function(model) {
  arms <- model$protocol$arms
  layers <- model$layers
  arm <- rep(seq_along(arms), length(layers$name))
  layer <- rep(seq_along(layers$name), each = length(arms))
  do.call(rbind, unname(Map(function(endpoint, name) {
    cells <- if (name == "response") {
      rate <- function(arm) paste("rate", format_chance(endpoint$rates[cbind(arm, layer)]))
      list(control = rate(1), effect = rate(1 + arm))
    } else {
      medians <- vapply(endpoint$curves, exponential_median, 0) / endpoint$factor
      control <- ifelse(
        is.na(medians), paste(format_figure(endpoint$factor), "times the hazard"),
        paste("median", format_figure(medians))
      )
      ratios <- function(arm, layer) {
        paste(rle(format_ratio(signif(endpoint$hr[, arm, layer], 3)))$values, collapse = " then ")
      }
      list(control = control[layer], effect = paste("hazard ratio", mapply(ratios, arm, layer)))
    }
    data.frame(
      endpoint = name, layer = layers$name[layer], share = format_percent(layers$share[layer]),
      arm = arms[arm], cells
    )
  }, model$endpoints, names(model$endpoints))))
}
