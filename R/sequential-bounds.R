# The bounds of a group sequential design, and the chances of crossing them.

# A row for each look of each design.
design_rows <- function(study, verb, rows) {
  designs <- map_rows(rows, design_looks)
  looks <- lapply(stats::setNames(nm = names(designs[[1]])), function(name) {
    unlist(lapply(designs, `[[`, name))
  })
  with_outputs(rows[rep(seq_along(designs), lengths(rows$all_timing)), , drop = FALSE], looks)
}

# The bounds of the design in `row`, which may be a list of its columns.
find_bounds <- function(row) {
  interims <- lengths(row$all_timing) - 1
  row$futility_power[[1]] <- rep_len(row$futility_power[[1]], interims)
  row$efficacy[[1]] <- rep_len(row$efficacy[[1]], interims)
  from_rust(rs_sequential_design(row))
}

# The result columns of one design.
design_looks <- function(row) {
  found <- find_bounds(row)
  timing <- found$timing
  check_reachable(row, found)
  bounds <- list(timing = timing, z = found$z, z_futility = found$z_futility)
  chances <- stopping_chances(
    c(bounds, list(sides = rep(row$sides, length(timing)))), c(0, found$drift)
  )
  efficacy <- chances$benefit + chances$harm
  going_on <- 1 - apply(efficacy + chances$futility, 2, cumsum)
  reached <- rbind(1, matrix(going_on, ncol = 2))[seq_along(timing), , drop = FALSE]
  expected <- found$inflation * colSums(diff(c(0, timing)) * reached)
  columns <- list(
    look = seq_along(timing), timing = timing, z = found$z,
    p_nominal = z_p_value(found$z, row$sides), alpha_spent = row$sides * found$level_spent,
    z_futility = replace(found$z_futility, found$z_futility == -Inf, NA),
    stop_efficacy_h0 = efficacy[, 1], stop_efficacy_h1 = efficacy[, 2],
    stop_futility_h0 = chances$futility[, 1], stop_futility_h1 = chances$futility[, 2],
    power = sum(chances$benefit[, 2]), inflation = found$inflation,
    expected_h0 = expected[1], expected_h1 = expected[2], drift = found$drift
  )
  # A bound on the hazard ratio is one on z only once a trial gives it the events.
  if (!is_absent(row$futility_hr)) {
    columns[grepl("^(stop_|expected_|power|inflation|drift)", names(columns))] <- NA_real_
  }
  lapply(columns, rep_len, length(timing))
}

# The matrices `benefit`, `harm` and `futility`, with a row a look and a column a drift.
stopping_chances <- function(design, drifts) {
  replies <- in_batches(list(drift = drifts), function(rows) rs_sequential_stops(design, rows))
  lapply(stats::setNames(nm = names(replies[[1]])), function(name) {
    matrix(unlist(lapply(replies, `[[`, name)), ncol = length(drifts))
  })
}

check_reachable <- function(row, found) {
  argument <- present_columns(row[c("futility_power", "futility_spending", "spending")])[1]
  closed <- which(found$z_futility >= found$z)
  if (length(closed) > 0) {
    refuse(
      paste0(
        "The futility bound of look ", closed[1], " reaches its efficacy bound, so no trial ",
        "goes on to reach the `power` at a later look."
      ),
      paste0("Relax ", ticked(argument), ", so that fewer trials stop."), argument
    )
  }
  if (is.na(found$drift)) {
    refuse_inflation(row$target_power, argument)
  }
}

refuse_inflation <- function(power, argument) {
  refuse(
    paste0(
      "These bounds do not reach a `power` of ", format_number(power),
      ", even at 10 times the size of a trial with no interim look."
    ),
    paste0("Relax the early bounds through ", ticked(argument), ", or make the first look later."),
    argument
  )
}
