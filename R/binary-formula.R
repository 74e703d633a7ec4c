# The normal approximations for a difference in rates.

# Nearer to 0 or 1 than this, 1 - rate loses the digits that a variance needs.
least_rate <- 1e-9

# Where lower is better, the rate of the opposite outcome. Applied twice, it gives the rate back.
as_higher <- function(rows, rate) {
  lower <- rows$better == "lower"
  lower + (1 - 2 * lower) * rate
}

rate_variance <- function(rate) {
  rate * (1 - rate)
}

# How far treatment is from the null hypothesis, on the side of benefit.
rate_benefit <- function(rows) {
  as_higher(rows, rows$p_treatment) - as_higher(rows, rows$p_control) + rows$margin
}

# A search for a detectable rate starts at the null hypothesis, and has this much room.
nearest_rate <- function(rows) {
  pmax(as_higher(rows, rows$p_control) - rows$margin, least_rate)
}

rate_room <- function(rows) {
  pmax(1 - least_rate - nearest_rate(rows), 0)
}

move_rate <- function(rows, distance) {
  rows$p_treatment <- as_higher(rows, nearest_rate(rows) + distance)
  rows
}

# The rates and the margin as Rust takes them.
binary_rates <- function(rows) {
  list(
    p_control = as_higher(rows, rows$p_control), p_treatment = as_higher(rows, rows$p_treatment),
    margin = rows$margin
  )
}

# For an exact method this is the score formula, which tells its search where to start.
binary_formula <- function(rows) {
  treated <- rows$ratio / (1 + rows$ratio)
  unpooled <- rate_variance(rows$p_control) / (1 - treated) +
    rate_variance(rows$p_treatment) / treated
  mean_rate <- rows$p_control + treated * (rows$p_treatment - rows$p_control)
  pooled <- rate_variance(mean_rate) / rate_variance(treated)
  restricted <- from_rust(rs_binary_null_variance(c(binary_rates(rows), list(ratio = rows$ratio))))
  alternative <- ifelse(rows$method == "pooled", pooled, unpooled)
  null <- ifelse(rows$method %in% c("wald", "pooled"), alternative, restricted)
  kept <- 1 - rows$dropout
  list(effect = rate_benefit(rows), sd_null = sqrt(null / kept), sd_alt = sqrt(alternative / kept))
}

binary_formula_sizes <- function(rows) {
  n_exact <- normal_size(rows, binary_formula)
  list(n = arms_to_enrol(n_exact, rows)$n, n_exact = n_exact)
}

binary_assumed_side <- function(rows) {
  side_of_effect(rows, round(rate_benefit(rows), 12), tests_harm(rows))
}
