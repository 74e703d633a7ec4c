# How a marker study is simulated and verified.

marker_job <- function() {
  new_job(
    start_marker, marker_measures, plan_marker, assumed_side = marker_assumed_side,
    cost = marker_cost, remedy = marker_remedy
  )
}

start_marker <- function(trials, blocks) {
  with_patients(rs_marker_job, trials, blocks)
}

# Among several criteria, and in an assurance, a test counts only on its assumed side.
plan_marker <- function(rows) {
  rows$is_uncertain <- (rows[["verb"]] %||% "") == "assurance"
  one_way <- has_criteria(rows) | rows$is_uncertain
  if (any(one_way)) {
    parts <- each_criterion(rows)
    sides <- ifelse(marker_assumed_side(parts) %in% -1, -1, 1) * one_way[parts$of_row]
    rows$only_sides <- unname(split(sides, parts$of_row))
  }
  # Each replicate of an assurance has true values of its own, so it has no coverage.
  rows$decision_only <- rows$is_uncertain
  rows
}

# Where the marker's pathways pull the test both ways, a few large studies tell which prevails.
marker_assumed_side <- function(rows) {
  pathways <- marker_pathways(rows)
  effect <- (rowSums(pathways > 0) > 0) - (rowSums(pathways < 0) > 0)
  is_two_sided <- rows$sides == 2 & is_test(rows)
  mixed <- which(is_two_sided & effect == 0 & rowSums(pathways != 0) > 0)
  if (length(mixed) > 0) {
    large <- rows[mixed, intersect(c(names(marker_parameters()), "pilot_id"), names(rows))]
    large[c("n", "sides", "subcohort", "assay_failure")] <- list(20000, 2, 1, 0)
    large$resample <- resamples(large) & !lacks_pilot(large)
    effect[mixed] <- unlist(map_rows(large, function(row) {
      side_by_simulation(start_marker, row, nsim = 31)
    }))
  }
  side_of_effect(rows, effect, is_two_sided)
}

# Two whole groups with nothing to adjust for need only the patients who recur, die or drop out.
marker_cost <- function(rows) {
  rows <- each_criterion(rows)
  is_plain <- !rows$continuous & is.na(rows$hr_covariate) & is.na(rows$hr_treatment) &
    rows$subcohort == 1 & rows$test %in% c("cox", "lrt", "logrank", "fine_gray") &
    !rows$among_others & !resamples(rows) & numeric_column(rows, "assay_failure") %in% c(0, NA)
  from_table <- 0.05 * rows$recur_rate + 0.02 * (rows$death_rate + rows$attr_rate)
  terms <- 1 + 0.4 * (!is.na(rows$hr_covariate)) + 0.5 * (!is.na(rows$hr_treatment))
  slower <- c("lrt", "interaction_lrt", "fine_gray", "auc", "c_index", "uno_c", risk_measures)
  fits <- ifelse(test_kind(rows$test) %in% slower, 1.8, ifelse(rows$test %in% gain_measures, 4, 1))
  fitted <- (0.03 + 0.08 * rows$recur_rate) * terms * fits
  0.5 + as.vector(rowsum(rows$n * ifelse(is_plain, from_table, fitted), rows$of_row))
}

# The core names a criterion's means as in "met 2 slope width 0.4", by its number and its text.
marker_measures <- function(means) {
  columns <- mean_columns(means[, c("events", "assays"), drop = FALSE])
  named <- function(what) {
    own <- means[, startsWith(colnames(means), paste0(what, " ")), drop = FALSE]
    own <- own[, order(as.integer(sub("^[a-z]+ ([0-9]+) .*", "\\1", colnames(own)))), drop = FALSE]
    `colnames<-`(own, sub("^[a-z]+ [0-9]+ ", "", colnames(own)))
  }
  met <- named("met")
  lowest <- function(values) do.call(pmin, c(unname(asplit(values, 2)), na.rm = TRUE))
  is_several <- rowSums(!is.na(met)) > 1 |
    rowSums(!is.na(met[, grepl(" ", colnames(met)), drop = FALSE])) > 0
  if (!all(colnames(met) %in% names(marker_test_names))) {
    columns$mean_width <- replace(as.vector(lowest(named("width"))), is_several, NA)
    columns$coverage <- as.vector(lowest(named("coverage")))
  }
  if (any(is_several)) {
    columns[c("chances", "limiting")] <- NA_character_
  }
  for (i in which(is_several)) {
    own <- stats::setNames(met[i, ], colnames(met))[!is.na(met[i, ])]
    columns$chances[i] <- paste0(names(own), ": ", format_fixed(own), collapse = "; ")
    columns$limiting[i] <- sub(" .*", "", names(which.min(own)))
  }
  columns
}

marker_verification <- function() {
  new_verification(
    marker_nulls,
    route = function(rows) ifelse(any_criterion(rows, has_hypothesis), "simulation", "none"),
    reason = function(row) {
      if (!any_criterion(row, has_hypothesis)) {
        "An interval tests no hypothesis, so its coverage is what is checked."
      }
    },
    alpha_share = function(rows) ifelse(has_goal(rows) | has_criteria(rows), 1 / rows$sides, 1),
    findings = function(row) {
      gains <- paste("that high patients gain", c("more", "less"), "from treatment")
      if (is_interaction(row)) gains else risk_group_findings
    },
    tests = marker_rivals, obstacles = marker_obstacles
  )
}

# Each test and each goal alone. For a test the marker plays no part, and for an interaction it only
# does not change the treatment's effect. The core moves a goal to the true value.
marker_nulls <- function(trials) {
  parts <- each_criterion(trials)
  if (!is.null(trials[["only_sides"]])) {
    parts$only_sides <- as.list(unlist(trials$only_sides) * parts$among_others)
  }
  parts <- parts[has_hypothesis(parts), , drop = FALSE]
  parts[c("is_null", "is_uncertain")] <- list(TRUE, FALSE)
  parts$hr_interaction[is_test(parts)] <- 1
  parts[is_test(parts) & !is_interaction(parts), c("hr", "hr_death")] <- 1
  parts$correlation[parts$test %in% unadjusted_tests] <- 0
  label <- function(test) {
    if (test %in% names(rival_labels)) {
      paste(rival_labels[[test]], "has no effect to find")
    } else {
      paste("the", measure_name(test), "is at its goal")
    }
  }
  labels <- rep(NA_character_, nrow(parts))
  labels[parts$among_others] <- vapply(parts$test[parts$among_others], label, "")
  new_nulls(parts, parts$of_row, label = labels)
}

# The tests of the same hypothesis that this design allows.
marker_rivals <- function(row) {
  if (!is_test(row)) {
    return(list())
  }
  rivals <- if (is_interaction(row)) {
    c("interaction", "interaction_lrt")
  } else if (row$test %in% incidence_tests && row$death_rate > 0) {
    c("gray", "fine_gray")
  } else {
    c("cox", "lrt", "logrank")
  }
  # Beside a correlated clinical score, an unadjusted test has another hypothesis.
  is_other <- is_confounded(replace(row[rep(1, length(rivals)), ], "test", list(rivals))) |
    (rivals %in% unadjusted_tests & is.na(row$prevalence))
  rivals <- rivals[!is_other & (row$subcohort == 1 | rivals %in% sampled_tests)]
  choices_of("test", rival_labels[union(row$test, rivals)])
}

# The true value of the measure in each row that has one.
marker_true_values <- function(rows) {
  values <- rep(NA_real_, nrow(rows))
  measures <- which(is_measure(rows))
  # A value depends on neither the size nor the bound, and may take a tenth of a second.
  unused <- c("n", "width", "goal", "alpha", "sides", "subcohort", "assay_failure", "nsim", "seed")
  inputs <- setdiff(intersect(c(names(marker_parameters()), "pilot_id"), names(rows)), unused)
  rows <- rows[measures, inputs, drop = FALSE]
  kinds <- combination(rows, inputs)
  found <- map_rows(rows[!duplicated(kinds), , drop = FALSE], function(row) {
    check_interrupt()
    from_rust(with_patients(rs_marker_true_values, cbind(row, n = 2)))$true_value
  })
  replace(values, measures, as.double(found)[kinds])
}
