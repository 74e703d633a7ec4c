# The bounds of a single-arm trial of one response rate, and how they behave.

futility_looks <- function(rows) {
  by_text(rows$futility, function(futility) futility$looks)
}

is_bop2 <- function(rows) {
  grepl("rule bop2", rows$futility, fixed = TRUE)
}

# The largest size that each row's method takes.
max_rate_patients <- function(rows) {
  ifelse(is.na(rows$futility), 1e5, ifelse(is_bop2(rows), 1000, 9999))
}

# Each row with only the looks that come before its size. With none left it has no futility rule,
# and then a prior has no part unless there is a `threshold`.
with_fitting_looks <- function(rows) {
  for (i in which(vapply(futility_looks(rows), max, 0) >= rows$n)) {
    rule <- structured_arguments(rows$futility[i])
    rule$looks <- rule$looks[rule$looks < rows$n[i]]
    rows$futility[i] <- if (length(rule$looks) > 0) structured_text(rule) else NA_character_
    if (length(rule$looks) == 0 && is.na(rows$threshold[i])) {
      rows$prior[i] <- vague_prior
    }
  }
  rows
}

# Each row's bounds and operating characteristics.
# A row whose result cannot depend on the data has a `problem`.
rate_designs <- function(rows) {
  looks <- futility_looks(rows)
  inputs <- c(
    rows[c("n", "p0", "p1", "alpha", "threshold")], prior_columns(rows$prior),
    list(
      look_n = looks, rule = as.character(by_text(rows$futility, function(futility) futility$rule)),
      cutoff = structured_setting(rows$futility, "cutoff")
    )
  )
  found <- bind_tallies(in_batches(inputs, rs_rate_design, if (any(is_bop2(rows))) 1 else 200))
  owner <- factor(rep(seq_along(looks), lengths(looks) * !is.na(rows$futility)), seq_along(looks))
  by_row <- function(values) {
    parts <- unname(split(values, owner))
    new_vectors(replace(parts, lengths(parts) == 0, NA_real_))
  }
  by_look <- c("look_r", "look_stop", "look_stop_p1")
  found[by_look] <- lapply(found[by_look], by_row)
  c(found, list(look_n = new_vectors(looks)))
}

rate_columns <- c(
  "r", "type1", "power", "early_stop", "expected_n", "early_stop_p1", "expected_n_p1", "look_n",
  "look_r", "look_stop", "look_stop_p1", "lambda", "gamma"
)

# A size too small to succeed has a power of 0, which a curve may show but no verb returns.
rate_power <- function(rows) {
  list2DF(rate_designs(rows)[rate_columns])
}

# The chance that a row's own bounds succeed at other rates `p1`.
rate_chance_if <- function(row, changes) {
  bounds <- list(n = row$n, r = row$r, look_n = list(look_values(row, "look_n")),
                 look_r = list(look_values(row, "look_r")))
  bounds <- lapply(bounds, rep, length(changes$p1))
  from_rust(rs_rate_behaviour(c(list(p = changes$p1), bounds)))$power
}

refuse_predetermined <- function(problem, n) {
  text <- rate_problems[[problem]]
  refuse(paste0("With ", format_count(n, "patient"), ", ", text[1]), text[2], "prior")
}

rate_problems <- list(
  always_succeeds = c(
    "the prior decides the trial before it starts: it succeeds even if no one responds.",
    "Lower the prior's `discount`, give it a `robust` weight, or raise `threshold`."
  ),
  never_succeeds = c(
    "the trial cannot succeed even if everyone responds.",
    "Raise `n` or `alpha`, lower `threshold`, or use a weaker prior."
  ),
  always_stops = c(
    "the trial stops for futility even if everyone responds.",
    "Lower the rule's `cutoff`, or make its first look later."
  ),
  exceeds_alpha = c("no BOP2 design keeps `alpha`.", "Raise `alpha` or `n`, or use a weaker prior.")
)
