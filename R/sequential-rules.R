# The rules between the arguments of a group sequential design.

max_looks <- 20

timing_remedy <- "Give each look's share of the final patients or events, as in c(0.5, 0.75, 1)."

check_design_power <- function(x, name) {
  if (any(x > 0.9999)) {
    refuse_value(name, "at most 0.9999 with interim looks", x[x > 0.9999])
  }
  as.vector(x)
}

check_timing <- function(x, name) {
  x <- as.vector(x)
  last <- length(x)
  if (last > max_looks) {
    problem <- paste0("`timing` has ", format_number(last), " looks, and the limit is ", max_looks)
    refuse(paste0(problem, "."), "Plan fewer looks.", name)
  }
  if (x[last] < 1 - 1e-8 || any(diff(x) <= 0)) {
    values <- toString(format_number(x))
    problem <- paste0("`timing` must be fractions that rise to 1, not ", values, ".")
    refuse(problem, timing_remedy, name)
  }
  if (any(x[-1] < 1.001 * x[-last])) {
    refuse(
      "`timing` has a look with under 0.1% more information than the one before.",
      "Drop one of the two.", name
    )
  }
  replace(x, last, 1)
}

futility_rules <- c("futility_power", "futility_spending", "futility_hr")

complete_sequential <- function(rows) {
  rows <- complete_gamma(rows, "spending", "gamma")
  rows <- complete_gamma(rows, "futility_spending", "futility_gamma")
  interims <- lengths(rows$all_timing) - 1
  rules <- lapply(rows[futility_rules], Negate(is_absent))
  refuse_rows(
    rows, Reduce(`+`, rules) > 1,
    function(row) {
      both <- present_columns(row[futility_rules])[1:2]
      paste(format_list(ticked(both)), "are two ways to set the same bounds.")
    },
    "Give one of them.", present_columns(rows[futility_rules])[1]
  )
  check_one_for_each_interim(rows, "futility_power", interims)
  check_one_for_each_interim(rows, "futility_hr", interims)
  refuse_rows(
    rows, rows$binding & (rows$sides != 1 | is.na(rows$futility_spending)),
    "`binding = TRUE` needs `sides = 1` and `futility_spending`.",
    "For the bound of a two-sided test, give half of its level as `alpha`.", "binding"
  )
  refuse_rows(
    rows, vapply(rows$futility_power, max, 0) >= rows$target_power,
    "`futility_power` is not below `power`, so it would stop trials that are on course for it.",
    "Lower `futility_power`. Thresholds from 0.1 to 0.3 are usual.", "futility_power"
  )
  check_efficacy(rows, interims, has_rule = Reduce(`|`, rules))
  check_observed(rows)
  rows
}

check_one_for_each_interim <- function(rows, name, interims) {
  given <- lengths(rows[[name]])
  refuse_rows(
    rows, !is_absent(rows[[name]]) & (interims == 0 | (given != 1 & given != interims)),
    function(row) {
      paste0(
        ticked(name), " has ", format_count(lengths(row[[name]]), "value"), ", but `timing` has ",
        format_count(lengths(row$all_timing) - 1, "interim look"), "."
      )
    },
    "Give a threshold for each look but the last, or one for them all.", name
  )
}

check_efficacy <- function(rows, interims, has_rule) {
  given <- lengths(rows$efficacy)
  refuse_rows(
    rows, given != 1 & given != interims,
    "`efficacy` must have one flag, or one for each look but the last.", NULL, "efficacy"
  )
  refuse_rows(
    rows, !vapply(rows$efficacy, all, NA) & !has_rule,
    "A look with `efficacy = FALSE` is for futility alone, but the design has no futility rule.",
    "Give `futility_spending`, `futility_power` or `futility_hr`.", "efficacy"
  )
}

# The events or patients at each look of an updated design: observed so far, and then as planned.
look_counts <- function(rows) {
  observed <- rows$observed[[1]]
  replace(rows$planned[1] * rows$all_timing[[1]], seq_along(observed), observed)
}

check_observed <- function(rows) {
  refuse_rows(
    rows, is_absent(rows$observed) != is.na(rows$planned), "`observed` and `planned` go together.",
    "Give both, as `update_sequential()` does.", "observed"
  )
  for (row in map_rows(rows[!is.na(rows$planned), , drop = FALSE], identity)) {
    counts <- look_counts(row)
    last <- length(row$all_timing[[1]])
    problem <- if (length(counts) > last) {
      paste("has more counts than the design has looks, which is", last)
    } else if (any(counts[-last] >= row$planned)) {
      "has reached `planned` at an interim look, which makes that look the final analysis"
    } else if (any(counts[-1] < 1.001 * counts[-last]) || counts[1] < 1e-9 * counts[last]) {
      paste("must rise from look to look, with the looks to come:", toString(format_number(counts)))
    }
    if (!is.null(problem)) {
      remedy <- "Give the total count at each look. If a look was skipped, drop it from `timing`."
      refuse(paste0("`observed` ", problem, "."), remedy, "observed")
    }
  }
}

# Only "hsd" has a parameter. In a grid with other functions, it is left out of their rows.
complete_gamma <- function(rows, spending, gamma) {
  is_hsd <- rows[[spending]] %in% "hsd"
  refuse_rows(
    rows, is_hsd & is.na(rows[[gamma]]),
    paste0("`", spending, " = \"hsd\"` needs ", ticked(gamma), "."),
    "Use -4 for bounds like O'Brien and Fleming's, or 1 for bounds like Pocock's.", gamma
  )
  refuse_rows(
    rows, !any(is_hsd) & !is.na(rows[[gamma]]),
    paste0(ticked(gamma), " has no effect without `", spending, " = \"hsd\"`."),
    "Add that, or leave it out.", gamma
  )
  rows[[gamma]][!is_hsd] <- NA
  if (nrow(rows) > 1) rows[!duplicated(combination(rows, names(rows))), , drop = FALSE] else rows
}
