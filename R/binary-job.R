# Simulated trials with a binary endpoint, to and from the replicate runner.

binary_job <- function() {
  new_job(
    rs_binary_job, binary_measures, plan = binary_trials, assumed_side = binary_assumed_side,
    cost = function(rows) ifelse(is.na(rows$sequential), 0.3, 0.7)
  )
}

# The rows as Rust simulates or enumerates them: the evaluable patients of each arm, at each look.
binary_trials <- function(rows) {
  arms <- evaluable_arms(rows)
  rows[names(arms)] <- arms
  looks <- by_design(rows, function(rows, design) {
    timing <- design[["timing"]] %||% 1
    at_looks <- function(x) column_vectors(matrix(x, length(timing), nrow(rows)))
    z <- matrix(design[["z"]] %||% critical_z(rows), length(timing), nrow(rows))
    list(
      look_n_control = at_looks(round_up(timing %o% rows$n_control)),
      look_n_treatment = at_looks(round_up(timing %o% rows$n_treatment)),
      look_z = at_looks(z), look_z_futility = at_looks(as.double(design$z_futility %||% NA)),
      look_z_harm = at_looks(ifelse(rep(rows$sides == 2, each = nrow(z)), -z, NA_real_))
    )
  })
  trials <- enumerated_trials(rows, arms)
  trials$method[trials$method == "simulation"] <- "score"
  looks$binding <- has_binding_futility(rows$sequential)
  list2DF(c(trials, looks, rows[intersect(c("seed", "replicate"), names(rows))]))
}

binary_measures <- function(means) {
  c(list(expected_n = unname(means[, "n"])), stopping_measures(means))
}

# What a simulation has `found`, over the formula's `columns` for the same rows.
with_simulated <- function(rows, columns, found) {
  found <- with_opposite_looks(found)
  found$expected_n <- found$expected_n / (1 - rows$dropout)
  of_looks <- grepl("^(look|expected)_", names(found))
  sequential <- which(!is.na(rows$sequential))
  columns <- overlay(columns, seq_len(nrow(rows)), found[!of_looks], nrow(rows))
  overlay(columns, sequential, found[sequential, of_looks], nrow(rows))
}
