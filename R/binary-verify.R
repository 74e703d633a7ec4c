# How a trial with a binary endpoint is verified, and what may mend it.

binary_verification <- function() {
  # The null hypothesis needs a rate that is worse by the margin, and a test needs two arms.
  is_untestable <- function(rows) {
    rows$margin > as_higher(rows, rows$p_control) | do.call(pmin, unname(evaluable_arms(rows))) < 1
  }
  new_verification(
    single_null(binary_null),
    route = function(rows) {
      is_small <- is.na(rows$sequential) & rows$method != "simulation" &
        rows$n <= max_enumerated_search & rows$alpha >= 1e-10
      route <- ifelse(is_enumerated(rows), "exact", ifelse(is_small, "enumeration", "simulation"))
      replace(route, is_untestable(rows), "none")
    },
    reason = function(row) {
      if (is_untestable(row)) {
        "The formula was not verified, because an arm is empty or no rate lies at the margin."
      } else if (is_bayes(row)) {
        "The stated type I error holds only at the assumed control rate."
      }
    },
    enumerate = function(trials) do.call(exact_tally, enumerate_binary(trials)),
    alpha_share = two_arm_alpha_share, with_level = two_arm_level,
    tests = binary_rivals, remedies = binary_remedies
  )
}

binary_null <- function(trials) {
  trials$p_treatment <- trials$p_control - trials$margin
  without_futility(trials)
}

# Three of the methods compute the power of the one score test.
binary_rivals <- function(row) {
  if (is_bayes(row) || !is.na(row$sequential)) {
    return(list())
  }
  score <- if (row$method %in% c("score", "simulation")) row$method else "exact"
  own <- c(wald = "the Wald test", pooled = "the pooled z test")
  choices_of("method", c(
    stats::setNames("the score test", score), fisher_if_allowed(row), own[names(own) == row$method]
  ))
}

fisher_if_allowed <- function(row) {
  if (row$margin == 0) c(fisher = "Fisher's exact test")
}

binary_remedies <- function(row, problem) {
  if (is_bayes(row)) {
    return(list())
  }
  choices_of("method", if (is.na(row$sequential)) {
    c(exact = "an exact calculation for the score test", fisher_if_allowed(row))
  } else {
    c(simulation = "a calculation by simulation")
  })
}
