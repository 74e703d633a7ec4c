# Each verb's answer for a single-arm trial of a response rate, with any warning of its level.

rate_answers <- function(rows) {
  found <- rate_designs(rows)
  first <- which(nzchar(found$problem))[1]
  if (!is.na(first)) {
    refuse_predetermined(found$problem[first], rows$n[first])
  }
  rows <- with_outputs(rows, found[rate_columns])
  warn_of_level(rows)
  rows
}

# After calibrate_alpha(), `alpha` is one less the threshold, and `target_alpha` the level to keep.
exceeds_alpha <- function(rows) {
  !is.na(rows$threshold) & rows$type1 > intended_alpha(rows) * (1 + 1e-9)
}

warn_of_level <- function(rows) {
  rows <- rows[exceeds_alpha(rows), , drop = FALSE]
  if (nrow(rows) == 0) {
    return()
  }
  row <- rows[which.max(rows$type1 / intended_alpha(rows)), ]
  caution(
    paste0(
      "The Bayesian rule has a type I error of ", if (nrow(rows) > 1) "up to ",
      format_number(row$type1, 3), ", above `alpha` (", format_number(intended_alpha(row)), ").",
      sprintf(" %s", exact_test_size_text(row))
    ),
    "Raise `threshold`, or borrow less. calibrate_alpha() finds the threshold that keeps `alpha`."
  )
}

# Beside a size whose type I error exceeds `alpha`, the size that the exact test needs.
exact_test_size_text <- function(row) {
  if (is.null(row[["n_stable"]])) {
    return(NULL)
  }
  plain <- list(alpha = intended_alpha(row), threshold = NA_real_, futility = NA_character_)
  n <- tryCatch(scan_rate_sizes(with_outputs(row, plain))[1], trialpower_error = function(error) NA)
  if (isTRUE(n > row$n)) {
    paste0(
      "To keep a level of ", format_percent(plain$alpha), ", the exact binomial test needs ",
      format_count(n, "patient"), ", not ", format_number(row$n), "."
    )
  }
}

# The design that a row would have with its own vague prior. A calibrated threshold belongs to its
# prior, so it is found again, for the same true level.
without_borrowing <- function(row) {
  vague <- replace(structured_arguments(row$prior), c("responses", "patients"), 0)
  row$prior <- structured_text(vague)
  if (is_given(row, "target_alpha")) {
    at <- function(z) replace(row, "threshold", stats::pnorm(z))
    holds <- function(z) isTRUE(rate_designs(at(z))$type1 <= row$target_alpha)
    row <- at(min(least_effect(holds, 7), 7, na.rm = TRUE))
  }
  rate_designs(row)
}

rate_sizes <- function(study, verb, rows) {
  scan <- function(rows) do.call(rbind, map_rows(rows, scan_rate_sizes))
  sizes <- scan(rows)
  sized <- with_fitting_looks(with_outputs(rows, list(n = sizes[, 1], n_stable = sizes[, 2])))
  shortened <- which(!is.na(rows$futility) & !(sized$futility == rows$futility) %in% TRUE)
  if (length(shortened) > 0) {
    # `n_stable` describes the rule that the result keeps.
    sized$n_stable[shortened] <- scan(sized[shortened, , drop = FALSE])[, 2]
    notify_dropped_looks(rows[shortened[1], ], sized$n[shortened[1]], length(shortened) - 1)
  }
  rate_answers(sized)
}

notify_dropped_looks <- function(row, n, others) {
  looks <- futility_looks(row)[[1]]
  dropped <- looks[looks >= n]
  notify(paste0(
    "The target is reached with ", format_count(n, "patient"), ", so `futility` loses its look",
    if (length(dropped) > 1) "s", " at ", format_list(format_number(dropped)), ".",
    if (others > 0) paste0(" Looks are dropped in ", format_count(others, "more row"), " too.")
  ))
}

# The first size that reaches the target, and the one from which a long run of sizes all do.
# Each size is tried with the looks that fit before it.
scan_rate_sizes <- function(row) {
  # Each size costs more with looks, and far more with BOP2.
  most <- if (is.na(row$futility)) 1e4 else if (is_bop2(row)) 200 else 1000
  passes <- logical()
  repeat {
    last <- length(passes)
    run <- if (is_bop2(row)) 15 else 30 + ceiling(4 * sqrt(last))
    if (last >= most || (length(passes) >= run && all(utils::tail(passes, run)))) break
    sizes <- seq(last + 1, min(last + run, most))
    trials <- with_outputs(row[rep(1, length(sizes)), ], list(n = sizes))
    found <- rate_designs(with_fitting_looks(trials))
    # A size that succeeds as often without an effect owes its power to the prior alone.
    passes <- c(passes, !nzchar(found$problem) & found$power >= row$target_power &
                  found$type1 < row$target_power)
  }
  if (!any(passes)) {
    refuse(
      paste0("No size up to the search's limit of ", format_number(most), " reaches the target."),
      "Assume rates further apart, lower `power`, or relax the rule or the prior.", "power"
    )
  }
  stable <- if (passes[length(passes)]) max(0, which(!passes)) + 1 else NA
  as.double(c(which(passes)[1], stable))
}

rate_effects <- function(study, verb, rows) {
  at <- function(distance) replace(rows, "p1", list(rows$p0 + distance))
  room <- (1 - rows$p0) * (1 - 1e-9)
  without_cautions(rate_answers(at(room)))
  passes <- function(distance) (rate_designs(at(distance))$power >= rows$target_power) %in% TRUE
  distance <- least_effect(passes, room)
  refuse_rows(
    rows, is.na(distance) | distance < 1e-9,
    "No `p1` has that power, or the prior gives it with no effect at all.",
    "Raise `n`, or borrow less.", "power"
  )
  rate_answers(at(distance))
}
