# Whole patients in two arms.

# The tolerance keeps 21 / 0.7, which is a hair above 30 in floating point, at 30.
round_up <- function(x) {
  pmax(ceiling(x * (1 - 1e-10)), 1)
}

round_down <- function(x) {
  floor(x * (1 + 1e-10))
}

new_arms <- function(control, treatment) {
  list(n = control + treatment, n_control = control, n_treatment = treatment)
}

# Each arm's share of an unrounded total, rounded up.
round_arms <- function(total, ratio) {
  new_arms(round_up(total / (1 + ratio)), round_up(total * ratio / (1 + ratio)))
}

# The arms to enrol so that these ones are left after `dropout`.
allow_for_dropout <- function(arms, dropout) {
  new_arms(round_up(arms$n_control / (1 - dropout)), round_up(arms$n_treatment / (1 - dropout)))
}

# The arms of a given `n`. Where the rounding above can give that total, they are its arms, so
# that a size and its power describe the same trial.
split_arms <- function(n, ratio, dropout = 0) {
  plain <- function(n) {
    control <- round_up((n - 1) / (1 + ratio))
    new_arms(control, n - control)
  }
  control <- plain(n)$n_control
  # Two roundings put the evaluable total within 2 of its expectation.
  for (short in 0:1) {
    enrolled <- allow_for_dropout(plain(round_down(n * (1 - dropout)) - short), dropout)
    control <- ifelse(enrolled$n == n, enrolled$n_control, control)
  }
  new_arms(control, n - control)
}

evaluable_arms <- function(rows) {
  arms <- split_arms(rows$n, rows$ratio, rows$dropout)
  lapply(arms[c("n_control", "n_treatment")], function(n) round_down(n * (1 - rows$dropout)))
}

# The arms to enrol for an unrounded total that includes the rows' `dropout`.
arms_to_enrol <- function(n_exact, rows) {
  allow_for_dropout(round_arms(n_exact * (1 - rows$dropout), rows$ratio), rows$dropout)
}

# Sizes that keep a whole-number ratio exactly are multiples of this.
size_step <- function(ratio) {
  step <- 1 + max(ratio, 1 / ratio)
  if (abs(step - round(step)) < 1e-8 && step < 12) round(step) else 1
}

check_size <- function(rows, n, most = max_subjects,
                       remedy = "Assume a larger effect, or lower the target.",
                       unit = "patients") {
  refuse_rows(
    with_outputs(rows, list(n = n, most = most)), is.na(n) | n > most,
    function(row) {
      paste0(
        "A `power` of ", format_number(row$target_power), " needs ",
        if (is.na(row$n)) "too many" else paste("about", format_number(signif(row$n, 3))),
        " ", unit, ", and the limit is ", format_number(row$most), "."
      )
    },
    remedy, "power"
  )
}
