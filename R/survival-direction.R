# The scale of a survival trial's effect, which way it points, and whether its test looks that way.

# 1 where a longer time is better, and -1 where a shorter one is.
benefit_sign <- function(rows) {
  1 - 2 * (rows$better == "shorter")
}

# The hazard ratio of the null hypothesis.
null_hr <- function(rows) {
  shorter <- rows$better == "shorter"
  replace(rows$margin, shorter, 1 / rows$margin[shorter])
}

# How far each row is from its null hypothesis, on the side of benefit. Only the sign counts where
# the hazard ratio changes. It is positive if the test might find a benefit: where treatment is ever
# ahead, and against any margin.
survival_benefit <- function(rows) {
  sign <- benefit_sign(rows)
  benefit <- log(rows$margin) + sign * effect_direction(rows, crossing = sign)
  replace(benefit, rows$margin > 1 & is.na(constant_hr(rows)), 1)
}

check_survival_benefit <- function(rows, sizing = TRUE) {
  benefit <- survival_benefit(rows)
  shaped <- is.na(constant_numbers(rows$hr))
  finds_harm <- tests_harm(rows) & !(sizing & has_futility(rows$sequential))
  for (i in utils::head(which(shaped & (benefit == 0 | (benefit < 0 & !finds_harm))), 1)) {
    problem <- if (benefit[i] == 0) {
      "The two arms have the same curve, so there is no effect to find."
    } else if (rows$better[i] == "longer") {
      "Survival is never better on treatment, but the test looks for it to be."
    } else {
      "The event never comes sooner on treatment, but the test looks for it to."
    }
    if (sizing) {
      refuse(problem, "No size reaches the target. Check the curves.", "hr")
    }
    caution(problem, "The power is then the chance of a wrong claim.")
  }
  stated <- function(row) paste("`hr` is", format_number(constant_numbers(row$hr)))
  remedy <- function(better) {
    paste("Assume an `hr`", if (better == "shorter") "above" else "below", "1.")
  }
  benefit[shaped] <- 1
  check_benefit(rows, benefit, "hr", stated, remedy(rows$better[which.min(benefit)]), sizing)
}

# A two-sided test has the same power for harm as for the opposite benefit. So where treatment is
# assumed to be worse, `better` is reversed, and the search for a size can look for a benefit.
towards_assumed_effect <- function(rows) {
  reversed <- survival_benefit(rows) < 0 & tests_harm(rows)
  rows$better[reversed] <- ifelse(rows$better[reversed] == "longer", "shorter", "longer")
  rows
}

# An effect is the distance of the log hazard ratio from the null hypothesis, positive for benefit.
effect_of_hr <- function(row, hr) {
  benefit_sign(row) * log(null_hr(row) / hr)
}

hr_of_effect <- function(row, effect) {
  null_hr(row) * exp(-benefit_sign(row) * effect)
}

# The standard error of the log hazard ratio at so many `events`.
log_hr_error <- function(rows, events) {
  (1 + rows$ratio) / sqrt(rows$ratio * events)
}

# The standard deviation of the log hazard ratio, under a prior that is worth `prior_events`.
prior_sd <- function(rows) {
  2 / sqrt(rows$prior_events)
}
