#' A group sequential design
#'
#' Computes the stopping bounds of a trial with interim looks. Pass the design as
#' `sequential` to [samplesize_binary()], [samplesize_survival()] and their
#' relatives to size the trial, or to [conditional_power()] to monitor it. A
#' positive z favours treatment.
#'
#' @section Efficacy:
#' The spending function says how much of alpha may be used by each look. A
#' two-sided design spends `alpha` / 2 on each side, and stops at either bound.
#' `"obrien_fleming"` spends little early and costs few patients. `"pocock"`
#' stops sooner and costs more. `"hsd"` resembles the first at `gamma = -4` and
#' the second at `gamma = 1`.
#'
#' @section Futility:
#' The trial may also stop when z is below `z_futility`. That bound is
#' non-binding: the efficacy bounds ignore it, so alpha holds if it is overruled.
#' The size is raised so that the power holds if it is obeyed. Set it in one of
#' two ways:
#'
#' * `futility_power` stops when the [conditional power][conditional_power()]
#'   under the current trend is below a threshold.
#' * `futility_spending` spends the type II error, 1 - `power`, over the looks.
#'
#' @section Limits:
#' A design has at most 20 looks, each with at least 0.1% more information than
#' the one before, and needs at most 10 times the information of a trial without
#' them. A look so early that the alpha it spends is below 1e-308 has an
#' infinite bound.
#'
#' @param timing The information fraction of each look, rising to 1: the share of
#'   the patients for a binary endpoint, or of the events for survival. For
#'   several timings, give a list.
#' @param alpha The type I error, in total over the `sides` and the looks, from
#'   1e-10 to 0.5.
#' @param power The power to reach, at most 0.9999.
#' @param sides 1 to stop only for benefit, or 2 to stop for any difference.
#' @param spending The alpha spending function: Lan and DeMets's
#'   `"obrien_fleming"` or `"pocock"`, or Hwang, Shih and DeCani's `"hsd"`.
#' @param gamma The parameter of `"hsd"`, from -20 to 10.
#' @param futility_power A threshold for each interim look, or one for all, below
#'   `power`. A threshold of 0 means no futility bound at that look.
#' @param futility_spending,futility_gamma The beta spending function, as for
#'   `spending` and `gamma`.
#' @inheritParams power_gep
#' @return A [result][results] with a row for each look of each design. Vectors
#'   are crossed into several designs.
#'
#' | Column | Meaning |
#' |---|---|
#' | `look`, `timing` | The look and its information fraction. `all_timing` has every look's. |
#' | `z`, `p_nominal` | The efficacy bound, and its p-value on the scale of `sides`. |
#' | `alpha_spent` | The alpha spent so far, in total over the sides. |
#' | `z_futility` | The futility bound, or `NA`. |
#' | `stop_efficacy_h0`, `stop_efficacy_h1` | The chance of rejecting at this look. |
#' | `stop_futility_h0`, `stop_futility_h1` | The chance of stopping here for futility. |
#' | `power` | The chance of showing benefit at any look. |
#' | `inflation` | The most information needed, relative to a trial with no interim look. |
#' | `expected_h0`, `expected_h1` | The expected information, on the same scale. |
#' | `drift` | The mean of the final z under the alternative. |
#'
#' `h0` is the null hypothesis and `h1` the alternative. All chances take the
#' futility bounds as obeyed.
#' @family two-arm trials
#' @examples
#' design <- design_sequential(c(0.5, 0.75, 1), power = 0.9)
#' design
#' plot(design)
#'
#' # Stop for futility if the conditional power is below 20%, and later 30%
#' design_sequential(c(0.5, 0.75, 1), 0.025, 0.9, sides = 1, futility_power = c(0.2, 0.3))
#'
#' # What each spending function costs
#' designs <- design_sequential(1:4 / 4, spending = c("obrien_fleming", "pocock"))
#' unique(tidy(designs)[c("spending", "inflation", "expected_h1")])
#' @export
design_sequential <- function(timing, alpha = 0.05, power = 0.8, ..., sides = 2,
                              spending = "obrien_fleming", gamma = NULL, futility_power = NULL,
                              futility_spending = NULL, futility_gamma = NULL, scenarios = NULL) {
  study <- study_sequential()
  rows <- scenario_grid(study)
  check_target(study, rows)
  designs <- map_rows(rows, design_looks)
  looks <- lapply(stats::setNames(nm = names(designs[[1]])), function(name) {
    unlist(lapply(designs, `[[`, name))
  })
  each_look <- rep(seq_along(designs), lengths(rows$all_timing))
  new_result(study, "design", rows[each_look, , drop = FALSE], looks)
}

# The result columns of one design.
design_looks <- function(row) {
  timing <- row$all_timing[[1]]
  row$futility_power[[1]] <- rep_len(row$futility_power[[1]], length(timing) - 1)
  found <- from_rust(rs_sequential_design(row))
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
