# A marker that is stated as a hazard ratio, described for the shared layer.

study_marker <- function() {
  view <- function(...) {
    power_view(text = marker_finding_text, ..., plots = list(assays = plot_assays))
  }
  new_study(
    "marker", "a biomarker validation", marker_parameters(),
    verbs = list(
      power = power_verb(
        marker_size_variable, view = view(), check = warn_of_confounding,
        wrong_way = marker_wrong_way, compute = marker_powers
      ),
      samplesize = size_verb(
        marker_size_variable,
        function(rows) if (is_given(rows, "n_cohort")[1]) "subcohort" else "n",
        view = view(plot = plot_marker_sizes), check = check_marker_size,
        wrong_way = marker_wrong_way, compute = marker_sizes,
        parameters = list(n = shared_parameter(
          "n", label = "Size of the cohort", meaning = "patients in the cohort", column = "n_cohort"
        ))
      ),
      detectable = effect_verb(
        marker_effect_variable, function(rows) marker_effect(rows)[1],
        view = view(),
        check = check_marker_effect,
        parameters = list(hr = replace(marker_parameters()$hr, "default", 1))
      )
    ),
    form = marker_form,
    words = marker_words(),
    complete = complete_marker,
    job = new_job(
      rs_marker_job, marker_measures, assumed_side = marker_assumed_side, cost = marker_cost,
      remedy = marker_remedy
    ),
    verification = new_verification(
      single_null(marker_null),
      route = function(rows) ifelse(is_measure(rows), "none", "simulation"),
      reason = function(row) {
        if (is_measure(row)) "An interval tests no hypothesis, so its coverage is what is checked."
      },
      findings = function(row) {
        gains <- paste("that high patients gain", c("more", "less"), "from treatment")
        if (is_interaction(row)) gains else risk_group_findings
      },
      tests = marker_rivals
    ),
    plot_data = plot_marker_data
  )
}

# The tests of the same hypothesis that this design allows.
marker_rivals <- function(row) {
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
  labels <- c(
    cox = "the Cox test", lrt = "the likelihood ratio test", logrank = "the log-rank test",
    interaction = "the Wald test of interaction",
    interaction_lrt = "the likelihood ratio test of interaction", fine_gray = "the Fine-Gray test",
    gray = "Gray's test", cif = "the test of the cumulative incidences"
  )
  if (is_measure(row)) list() else choices_of("test", labels[union(row$test, rivals)])
}

# Where the marker's pathways pull the test both ways, a few large studies tell which prevails.
marker_assumed_side <- function(rows) {
  pathways <- marker_pathways(rows)
  effect <- (rowSums(pathways > 0) > 0) - (rowSums(pathways < 0) > 0)
  is_two_sided <- rows$sides == 2 & !is_measure(rows)
  mixed <- which(is_two_sided & effect == 0 & rowSums(pathways != 0) > 0)
  if (length(mixed) > 0) {
    large <- rows[mixed, intersect(names(marker_parameters()), names(rows))]
    large[c("n", "sides", "subcohort")] <- list(20000, 2, 1)
    effect[mixed] <- unlist(map_rows(large, function(row) {
      side_by_simulation(rs_marker_job, row, nsim = 31)
    }))
  }
  side_of_effect(rows, effect, is_two_sided)
}

# Two whole groups with nothing to adjust for need only the patients who recur, die or drop out.
marker_cost <- function(rows) {
  is_plain <- !rows$continuous & is.na(rows$hr_covariate) & is.na(rows$hr_treatment) &
    rows$subcohort == 1 & rows$test %in% c("cox", "lrt", "logrank", "fine_gray")
  from_table <- 0.05 * rows$recur_rate + 0.02 * (rows$death_rate + rows$attr_rate)
  terms <- 1 + 0.4 * (!is.na(rows$hr_covariate)) + 0.5 * (!is.na(rows$hr_treatment))
  fits <- ifelse(endsWith(rows$test, "lrt") | rows$test %in% c("fine_gray", "auc"), 1.8, 1)
  fitted <- (0.03 + 0.08 * rows$recur_rate) * terms * fits
  0.5 + rows$n * ifelse(is_plain, from_table, fitted)
}

# The marker plays no part. For an interaction, it only does not change the treatment's effect.
marker_null <- function(rows) {
  main <- !is_interaction(rows)
  rows$hr_interaction <- 1
  rows[main, c("hr", "hr_death")] <- 1
  rows$correlation[rows$test %in% unadjusted_tests] <- 0
  rows
}

marker_measures <- function(means) {
  columns <- mean_columns(means)
  stats::setNames(columns, sub("mean_coverage", "coverage", names(columns)))
}
