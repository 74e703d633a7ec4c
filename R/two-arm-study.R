# What the descriptions and checks of binary and survival trials have in common.

two_arm_parameters <- function(takes_futility_hr = FALSE) {
  list(sequential = design_parameter("the plan of interim looks", takes_futility_hr))
}

two_arm_outputs <- c(
  n_control = "patients on control",
  n_treatment = "patients on treatment",
  n_exact = "the total before any rounding"
)

complete_two_arm <- function(rows, has_margin) {
  rows$hypothesis <- c("superiority", "non-inferiority")[1 + has_margin]
  take_design_level(rows)
}

# `benefit` is each row's distance from its null hypothesis, and `effect` the argument to blame.
# `stated(row)` gives the assumed effect in words, and `remedy` says how to assume a benefit.
# Where a size is sought (`sizing`) a fault is an error, and otherwise a warning.
check_benefit <- function(rows, benefit, effect, stated, remedy, sizing) {
  benefit <- round(benefit, 12)
  has_margin <- rows$hypothesis == "non-inferiority"
  complain <- function(broken, problem, remedy) {
    text <- function(row) paste0(stated(row), problem)
    if (sizing) {
      refuse_rows(rows, broken, text, paste("No size reaches the target.", remedy), effect)
    } else if (any(broken)) {
      caution(text(rows[which(broken)[1], ]), paste("The power is then below `alpha`.", remedy))
    }
  }
  complain(
    has_margin & (benefit < 0 | (sizing & benefit == 0)),
    ", so treatment is worse than control by the whole `margin` or more.",
    "Widen `margin`, or assume a smaller loss."
  )
  complain(
    !has_margin & sizing & benefit == 0, ", so there is no effect to find.",
    paste(remedy, "For non-inferiority, give a `margin`.")
  )
  complain(
    !has_margin & benefit < 0 & !tests_harm(rows),
    ", so treatment is worse, but a one-sided test looks for it to be better.",
    paste(remedy, "To look for any difference, use `sides = 2`.")
  )
  complain(
    sizing & benefit < 0 & has_futility(rows$sequential),
    ", so treatment is worse, and the design in `sequential` would stop for futility.", remedy
  )
}

refuse_undetectable <- function(rows, distance, effect, remedy) {
  refuse_rows(
    rows, is.na(distance),
    function(row) {
      paste0(
        "No ", ticked(effect), " reaches a `power` of ", format_number(row$target_power), " with ",
        if (is.na(row$n)) "so few events" else format_count(row$n, "patient"), "."
      )
    },
    remedy, "power"
  )
}

# The headline figures, and then the `extra` columns that apply.
two_arm_columns <- function(result, extra = c("n_control", "n_treatment", "events", "expected_n")) {
  rows <- result$rows
  columns <- default_finding_columns(result)
  extra <- intersect(extra, names(rows))
  columns[extra] <- lapply(rows[extra], function(x) format_number(round(x, 1)))
  Filter(function(cells) !all(cells %in% c("NA", "-")), columns)
}

two_arm_lines <- function(result, varying) {
  # A figure is shown once: among the details of a few rows, or in the table of many.
  columns <- two_arm_columns(result)
  outputs <- result$study$words$outputs
  outputs <- outputs[!names(outputs) %in% result$solved]
  if (nrow(result$rows) <= 3) {
    columns <- two_arm_columns(result, extra = NULL)
  } else {
    outputs <- outputs[!names(outputs) %in% names(columns)]
  }
  c(default_finding_lines(result, varying, columns, outputs), look_lines(result$rows))
}

# What a single simulated trial takes for the arguments that it lacks. A lone analysis gives the
# same data at any level, and a design brings its own.
simulation_level <- list(
  alpha = 0.05, sides = 2, defaults = "alpha sides", method = "simulation", nsim = 1
)

# With a margin only one side counts, and two sides double its p-value.
margin_p_value <- function(z, has_margin, sides) {
  if (has_margin) pmin(sides * z_p_value(z, 1), 1) else z_p_value(z, sides)
}

# `claim` is what a non-inferiority test shows, or NULL.
two_arm_tests_heading <- function(claim, sides) {
  if (is.null(claim)) {
    sided <- c("one-sided, for treatment doing better", "two-sided; positive favours treatment")
    return(paste0("Tests (", sided[sides], ")"))
  }
  paste0("Tests for ", claim, " (", c("one-sided", "twice the one-sided p-value")[sides], ")")
}
