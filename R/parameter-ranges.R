# The ranges over which a reviewer would vary an assumption. Each is a list of two values.

usual_range <- function(value, parameter) {
  if (parameter$kind == "probability") {
    # A quarter on the logit scale: about a fifth of a small chance, and six points at a half.
    lapply(c(-0.25, 0.25), function(step) stats::plogis(stats::qlogis(value) + step))
  } else {
    list(0.8 * value, 1.2 * value)
  }
}

# A fifth of the effect, on the log scale. A ratio that has no effect at any time moves by 5%.
hazard_ratio_range <- function(value, row) {
  step <- if (all(value == 1)) 0.05 else 0.2 * abs(log(value))
  list(value * exp(-step), value * exp(step))
}

dropout_range <- function(value, row) {
  list(0, if (value > 0) min(2 * value, (1 + value) / 2) else 0.05)
}

# A fifth of the distance from the column `reference`, on the `scale` of logs or logits.
effect_range <- function(reference, scale = stats::qlogis, back = stats::plogis) {
  function(value, row) {
    distance <- abs(scale(value) - scale(row[[reference]]))
    step <- if (isTRUE(distance > 0)) 0.2 * distance else 0.1
    list(back(scale(value) - step), back(scale(value) + step))
  }
}
