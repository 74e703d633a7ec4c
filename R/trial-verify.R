# The verification of a trial with several hypotheses: its familywise error under each set of true
# null hypotheses, and the power that its formula promises.

# With more distinct sets than this, only the telling ones are tried.
max_null_sets <- 16

trial_verification <- function() {
  new_verification(
    trial_nulls, null_count = function(rows) lengths(map_rows(rows, null_sets)),
    keeps_each_null = TRUE, reason = null_sets_sentence, claim = trial_claim,
    with_level = function(rows, alpha) {
      designs <- intersect(c("design", "target_design"), names(rows))
      scale <- function(texts) unlist(Map(scaled_design, texts, alpha), use.names = FALSE)
      c(lapply(rows[designs], scale), list(alpha = alpha))
    },
    remedies = function(row, problem) if (problem == "power") raised_target_advice(row)
  )
}

# The sets of true hypotheses to try, as their names. All together come first.
null_sets <- function(row) {
  hypotheses <- read_protocol(row$design)$hypotheses
  size <- match(hypotheses$population, trial_layers(row$prevalence)$populations)
  chain <- combination(hypotheses, c("endpoint", "arm"))
  # With no effect in a population, there is none in those within it.
  with_nested <- function(members) {
    is_within <- function(i) any(chain[members] == chain[i] & size[members] >= size[i])
    vapply(seq_along(size), is_within, NA)
  }
  reaches <- lapply(split(size, chain), function(own) c(0, sort(unique(own))))
  sets <- if (prod(lengths(reaches)) - 1 <= max_null_sets) {
    grid <- as.matrix(expand.grid(reaches))[-1, , drop = FALSE]
    lapply(seq_len(nrow(grid)), function(i) unname(size <= grid[i, chain]))
  } else {
    sharing <- lapply(hypotheses[c("endpoint", "arm", "population")], split, x = seq_along(size))
    lapply(c(seq_along(size), unlist(sharing, recursive = FALSE, use.names = FALSE)), with_nested)
  }
  lapply(unique(c(list(size > 0), sets)), function(is_true) hypotheses$name[is_true])
}

null_set_labels <- function(sets) {
  vapply(sets, paste, "", collapse = "+")
}

trial_nulls <- function(trials) {
  sets <- map_rows(trials[c("design", "prevalence")], null_sets)
  of_row <- rep(seq_along(sets), lengths(sets))
  true_nulls <- unlist(Map(function(own, design) {
    vapply(own, hypothesis_set, 0L, read_protocol(design)$hypotheses$name)
  }, sets, trials$design))
  trials <- trials[of_row, , drop = FALSE]
  trials$true_nulls <- true_nulls
  # Futility is non-binding, so the type I error must hold without it.
  trials$ignores_futility <- TRUE
  labels <- replace(unlist(lapply(sets, null_set_labels)), lengths(sets)[of_row] == 1, NA)
  new_nulls(trials, of_row, rejection_rule(true_nulls), labels)
}

null_sets_sentence <- function(row) {
  tried <- sum(!is.na(look_values(row, "type1_each")))
  count <- length(null_sets(row))
  if (tried == 0 || count == 1) {
    NULL
  } else if (tried < count) {
    paste(
      "The budget of a print allowed", tried, "of the", count,
      "sets of true null hypotheses: verify_design() tries them all."
    )
  } else {
    paste("The familywise error was simulated under", count, "sets of true null hypotheses.")
  }
}

# For each row, the target that its hypothesis misses by most when it is simulated alone.
trial_claim <- function(rows) {
  bind_columns(map_rows(rows, function(row) {
    protocol <- read_protocol(row$design)
    targets <- trial_targets(row, protocol)
    alone <- look_values(row, "hypothesis_power_alone")
    worst <- c(which.max(targets - alone), NA_integer_)[1]
    c(
      list(stated = targets[worst], actual = alone[worst], of = protocol$hypotheses$name[worst]),
      wilson_interval(alone[worst], row$nsim)
    )
  }))
}

# The formula errs by about the same on the probit scale at a somewhat higher target.
raised_target_advice <- function(row) {
  claim <- trial_claim(row)
  raised <- stats::pnorm(2 * stats::qnorm(claim$stated) - stats::qnorm(claim$actual))
  raised <- min(ceiling(100 * raised) / 100, 0.999)
  advice(
    paste0("Raise the `power` of `", claim$of, "` to about ", raised, ", and read `power_alone`."),
    paste0(
      "Sizing the trial for a power of about ", format_percent(raised), " for ", claim$of,
      " by the formula may correct this."
    )
  )
}
