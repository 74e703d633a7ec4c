# The model of a trial as Rust takes it, and what follows from it.

# The columns that the bindings of curves read. Plain exponential rows need only five.
model_columns <- function(rows) {
  number <- function(name, otherwise = NA_real_) rep_len(rows[[name]] %||% otherwise, nrow(rows))
  columns <- list(
    median_control = rows$median_control, hr = constant_numbers(rows$hr),
    attr_rate = rows$attr_rate, accrual = stated_accrual(rows), ratio = number("ratio", 1),
    n = number("n"), ramp_up = rows$ramp_up
  )
  columns$never_followed <- .subset2(rows, "dropout")
  columns$max_follow_up <- .subset2(rows, "max_follow_up")
  if (anyNA(rows$median_control)) {
    texts <- ifelse(is.na(rows$median_control), rows$curve_control, NA)
    columns <- c(columns, curve_columns(texts, "control_"))
  }
  if (anyNA(columns$hr) || any(rows$delay > 0)) {
    columns <- c(columns, effect_columns(rows, columns$hr))
  }
  paced <- is_given(rows, "enroll_rate")
  if (any(paced)) {
    columns$accrual[paced] <- NA
    columns[c("enroll_rates", "enroll_from")] <- step_columns(rows$enroll_rate, "rate")
  }
  if (any(is_given(rows, "strata"))) {
    columns$strata_share <- by_text(rows$strata, function(strata) strata$share)
    columns$strata_risk <- by_text(rows$strata, function(strata) strata$risk)
  }
  columns
}

curve_columns <- function(texts, prefix) {
  part <- function(name) by_text(texts, function(curve) curve_points(curve)[[name]])
  columns <- list(
    at = part("at"), survival = part("survival"), shape = unlist(part("shape")),
    cure = unlist(part("cure"))
  )
  stats::setNames(columns, paste0(prefix, names(columns)))
}

# An effect that is no constant hazard ratio: steps, a delay, or the treatment's own curve.
effect_columns <- function(rows, hr) {
  steps <- step_columns(replace(rows$hr, !is.na(hr), NA), "hr")
  delayed <- which(rows$delay > 0)
  steps[[1]][delayed] <- lapply(hr[delayed], function(hr) c(1, hr))
  steps[[2]][delayed] <- lapply(rows$delay[delayed], function(delay) c(0, delay))
  own <- rows[["curve_treatment"]] %||% rep(NA_character_, nrow(rows))
  by_median <- is_given(rows, "median_treatment")
  own[by_median] <- exponential_text(rows$median_treatment[by_median])
  own[!is.na(rows$hr)] <- NA
  c(list(hr_values = steps[[1]], hr_from = steps[[2]]), curve_columns(own, "treatment_"))
}

# The values and the starts of steps. A plain number is a single step.
step_columns <- function(cells, name) {
  numbers <- constant_numbers(cells)
  texts <- ifelse(is.na(numbers), as.character(cells), NA)
  values <- by_text(texts, function(steps) steps[[name]])
  from <- by_text(texts, function(steps) steps$from)
  values[!is.na(numbers)] <- numbers[!is.na(numbers)]
  from[!is.na(numbers)] <- 0
  list(values, from)
}

# The hazard ratio of the rows where it is constant, and otherwise NA.
constant_hr <- function(rows) {
  replace(constant_numbers(rows$hr), rows$delay > 0, NA)
}

# A trial that states no enrolment is computed as if all entered at once.
stated_accrual <- function(rows) {
  replace(rows$accrual, is.na(rows$accrual), 0)
}

has_enrolment <- function(rows) {
  !is.na(rows$accrual) | !is.na(rows$enroll_rate)
}

# The months of enrolment, which a rate leaves to the size.
accrual_months <- function(rows) {
  months <- stated_accrual(rows)
  paced <- is_given(rows, "enroll_rate")
  if (any(paced)) {
    months[paced] <- from_rust(rs_curves_accrual(enrolment_columns(rows[paced, , drop = FALSE])))
  }
  months
}

# The hazard ratio has no say in enrolment, and may be absent.
enrolment_columns <- function(rows) {
  model_columns(with_outputs(rows, list(hr = rep(1, nrow(rows)))))
}

# Each row's model at each of its `times`, a matrix with a column for each row.
model_at <- function(rows, times, binding) {
  columns <- lapply(model_columns(rows), rep, each = nrow(times))
  from_rust(binding(c(columns, list(time = as.vector(times)))))
}

# Positive where fewer events on treatment is the assumed effect, and negative where it is more.
# Curves that cross get the value of `crossing`.
effect_direction <- function(rows, crossing = 1) {
  direction <- -log(constant_numbers(rows$hr))
  shaped <- which(is.na(direction))
  if (length(shaped) > 0) {
    months <- 2^seq(-4, 10, 0.125)
    times <- matrix(months, length(months), length(shaped))
    values <- model_at(rows[shaped, , drop = FALSE], times, rs_curves_values)
    gaps <- matrix(round(values$survival_treatment - values$survival_control, 9), nrow(times))
    ahead <- colSums(gaps > 0) > 0
    behind <- colSums(gaps < 0) > 0
    crossing <- rep_len(crossing, nrow(rows))[shaped]
    direction[shaped] <- ifelse(ahead & behind, crossing, ahead - behind)
  }
  direction
}
