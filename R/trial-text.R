# The protocol text on a trial with several hypotheses.

trial_words <- function() {
  new_words(
    trial_design_text, trial_assumption_text, monitoring = trial_monitoring_text,
    study_noun = trial_noun, test = trial_test_text,
    notes = function(result) {
      paste(
        "In the result, power is the chance of rejecting at least one hypothesis. For more, see",
        "tidy(x, table = \"hypotheses\"), or \"looks\", \"bounds\" or \"nulls\"."
      )
    },
    outputs = c(
      power_all = "chance of rejecting every hypothesis", n_exact = "size before rounding",
      stop_futility = "chance of stopping for futility",
      short_of_events = "chance that a look lacks its events",
      duration = "expected month of the last look",
      expected_duration = "mean month of the end, with early stops",
      kendall_reached = "largest Kendall's tau of PFS and OS"
    )
  )
}

trial_test_names <- function(protocol) {
  is_response <- protocol$hypotheses$endpoint == "response"
  tests <- c(times = "the log-rank test", response = "a z test of two rates")
  tests[c(any(!is_response), any(is_response))]
}

trial_test_text <- function(row) {
  protocol <- read_protocol(row$design)
  paste0(
    format_list(sub("^(the|a) ", "", trial_test_names(protocol))),
    if (!is.na(row$prevalence)) ", stratified by layer", ", one-sided at a total alpha of ",
    format_number(row$alpha), "; randomised ", allocation_text(protocol)
  )
}

trial_design_text <- function(row, wording) {
  protocol <- read_protocol(row$design)
  hypotheses <- protocol$hypotheses
  subjects <- paste0(comparison_labels(protocol, wording), " (", protocol$comparisons$name, ")")
  subjects <- subjects[seq_len(nrow(hypotheses))]
  level <- at_level_text(row)
  c(
    paste0("Patients will be randomised ", allocation_text(protocol, wording), "."),
    if (nrow(hypotheses) == 1) {
      paste0("One hypothesis will be tested, one-sided ", level, ": ", subjects, ".")
    } else {
      is_graph <- any(protocol$weights > 0)
      paste0(
        capitalise(format_words(nrow(hypotheses))), " hypotheses will be tested: ",
        format_list(subjects), ". ", if (is_graph) "A graphical procedure" else "A split of alpha",
        " will control the one-sided familywise type I error ", level,
        if (is_graph) cited("bretz2009", "maurer2013"), "."
      )
    },
    if (nrow(hypotheses) > 1) graph_sentences(protocol),
    test_sentence(protocol, is_stratified = !is.na(row$prevalence)),
    if (!is.na(row$prevalence) && any(hypotheses$population == "all")) {
      "A rejection in all comers may be due to the effect in a subgroup alone."
    }
  )
}

graph_sentences <- function(protocol) {
  hypotheses <- protocol$hypotheses
  starts <- hypotheses$alpha > 0
  passes <- which(rowSums(protocol$weights) > 0)
  passing <- vapply(passes, function(i) {
    paste(hypotheses$name[i], "passes", passing_text(protocol$weights[i, ]))
  }, "")
  c(
    paste0(
      "The initial alpha is ",
      format_list(paste(format_percent(hypotheses$alpha[starts]), "for", hypotheses$name[starts])),
      if (!all(starts)) paste0(", and zero for ", format_list(hypotheses$name[!starts])), "."
    ),
    if (length(passes) > 0) {
      c(
        paste0("Once rejected, ", paste(passing, collapse = "; "), "."),
        paste0(
          "A hypothesis that gains alpha has its bounds recomputed, and is rejected if ",
          if (protocol$look_back) "any of its tests so far" else "its latest test",
          " reaches its bound."
        )
      )
    }
  )
}

test_sentence <- function(protocol, is_stratified) {
  tests <- trial_test_names(protocol)
  subjects <- c(times = "times to an event", response = "response rates")[names(tests)]
  verbs <- c(" will be compared by ", " by ")[seq_along(tests)]
  credits <- ifelse(names(tests) == "times", cited("mantel1966"), "")
  paste0(
    capitalise(paste0(subjects, verbs, tests, credits, collapse = ", and ")),
    if (is_stratified) ", stratified by subgroup", "."
  )
}

trial_assumption_text <- function(row, wording) {
  protocol <- read_protocol(row$design)
  assumed <- Filter(function(name) !is.na(row[[name]]), c("pfs", "os", "response"))
  sentences <- vapply(assumed, function(name) {
    label <- endpoint_label(name, protocol, wording)
    phrase <- endpoint_phrase(
      structured_arguments(row[[name]]), named(wording, "control"),
      if (length(protocol$arms) == 1) arm_label(protocol$arms, protocol, wording) else "treatment"
    )
    paste0("For ", sub("^response rate", "the response rate", label), " we assume ", phrase, ".")
  }, "", USE.NAMES = FALSE)
  c(
    if (!is.na(row$prevalence)) {
      we_assume(paste("that", subgroups_phrase(read_named_values(row$prevalence), "are")))
    },
    sentences,
    if (!is.na(row$kendall_reached)) {
      paste0(
        "A patient's two times are linked",
        if (is.na(row$kendall)) " only by their order, which gives" else " with",
        " a Kendall's tau of ",
        if (!isTRUE(abs(row$kendall_reached - row$kendall) < 1e-6)) "up to ",
        format_fixed(row$kendall_reached, 2), "."
      )
    }
  )
}

trial_finding_text <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  table <- hypothesis_table(row)
  is_one <- nrow(table) == 1
  faults <- claim_faults(result)
  enrolment <- enrolment_text(replace(row, "enroll_rate", NA))
  if (is_given(row, "enroll_rate")) {
    enrolment <- paste0(
      "enrolled over ", format_count(signif(row$accrual, 3), "month"), " (",
      pace_text(row$enroll_rate),
      if (row$ramp_up > 0) paste(", after a ramp of", format_count(row$ramp_up, "month")), ")"
    )
  }
  c(
    paste0(
      capitalise(total_size_text(row)), ", ", enrolment, ", gives a power of ",
      format_list(paste0(format_chance(table$power), if (!is_one) paste(" for", table$hypothesis))),
      if (faults$level) paste(", but at a true type I error of", format_error_rate(row$type1)), "."
    ),
    target_sentence(with_rows(result, 1), faults$power),
    if (!is_one) {
      paste0(
        "The chance of rejecting at least one hypothesis is ", format_chance(row$power),
        ", and that of rejecting ", if (nrow(table) == 2) "both " else "all ",
        format_chance(row$power_all), "."
      )
    }
  )
}

target_sentence <- function(result, falls_short) {
  row <- result$rows
  protocol <- read_protocol(row$design)
  targets <- trial_targets(row, protocol)
  aimed <- which(!is.na(targets))
  if (length(aimed) == 0) {
    return(NULL)
  }
  names <- split(protocol$hypotheses$name[aimed], targets[aimed])
  goals <- format_percent(as.double(names(names)))
  if (nrow(protocol$hypotheses) > 1) goals <- paste(goals, "for", vapply(names, format_list, ""))
  is_timed <- any(protocol$hypotheses$endpoint[aimed] != "response")
  claim <- power_claim(result)
  paste0(
    "The trial was sized by formula", if (is_timed) cited("schoenfeld1981"),
    " for a power of at least ", join_clauses(goals),
    if (nrow(protocol$hypotheses) > 1) {
      if (length(aimed) > 1) ", each tested on its own" else " when tested on its own"
    },
    if (falls_short) {
      paste(", but in simulation that power is only", format_chance(claim$actual), "for", claim$of)
    }, "."
  )
}

trial_monitoring_text <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  protocol <- read_protocol(row$design)
  looks <- structured_arguments(row$design)$looks
  is_undated <- runs_short(row, result$study$job)
  c(
    vapply(seq_along(looks), function(number) {
      months <- if (!is_undated) look_values(row, "look_month")
      look_sentence(looks[[number]], number, protocol, months)
    }, ""),
    spending_sentence(protocol), bound_sentence(row),
    if (any(!is.na(protocol$z_futility))) {
      paste0(
        "Futility is non-binding, and stops ", format_chance(row$stop_futility),
        " of trials under these assumptions."
      )
    },
    if (is_capped(protocol) && row$short_of_events > 0) {
      paste0(
        "In ", format_chance(row$short_of_events),
        " of trials an analysis reaches its latest month before its number of events."
      )
    },
    if (length(looks) > 1 && !is_undated) {
      paste0(
        "The trial ends once every hypothesis is rejected, and is expected to last ",
        format_count(signif(row$expected_duration, 3), "month"), " on average."
      )
    }
  )
}

look_sentence <- function(look, number, protocol, months) {
  count <- nrow(protocol$looks)
  name <- if (count > 1) paste0(if (number == count) "final" else format_ordinal(number), " ")
  counted <- function(names) {
    endpoints <- protocol$comparisons$endpoint[match(names, protocol$comparisons$name)]
    paste(ifelse(endpoints == "response", "known outcomes for", "events for"), names)
  }
  tested <- protocol$hypotheses$name[!is.na(protocol$max_timing[, number])]
  is_dated <- identical(setdiff(names(look), "z_futility"), "month")
  paste0(
    "The ", name, "analysis will take place ", look_condition_text(look, counted),
    if (!is.null(months) && !is_dated) paste0(" (about month ", format_figure(months[number]), ")"),
    if (length(tested) > 0) paste(", and will test", format_list(tested)), ".",
    sprintf(" The trial may then stop for futility if %s.", futility_rule_phrase(look))
  )
}

spending_sentence <- function(protocol) {
  hypotheses <- protocol$hypotheses
  repeated <- which(rowSums(!is.na(protocol$max_timing)) > 1)
  if (length(repeated) == 0) {
    return(NULL)
  }
  plans <- vapply(repeated, function(i) {
    caps <- utils::head(stats::na.omit(protocol$max_timing[i, ]), -1)
    paste0(
      format_number(hypotheses$planned[i]), " for ", hypotheses$name[i],
      if (any(caps < 1)) {
        paste0(" (counting at most ", listed_percents(unique(caps)), " of them at an interim)")
      }
    )
  }, "")
  families <- vapply(repeated, function(i) {
    family <- hypotheses$spending[i]
    name <- spending_text(family, "function", hypotheses$gamma[i])
    paste0("the ", name, cited(spending_source(family)))
  }, "")
  groups <- split(plans, factor(families, unique(families)))
  paste0(
    "Alpha will be spent by ", names(groups), ", over planned events of ",
    vapply(groups, format_list, ""), "."
  )
}

# The nominal levels of the hypotheses that start with alpha and are tested more than once.
bound_sentence <- function(row) {
  bounds <- trial_bound_table(row, min)
  table <- hypothesis_table(row)
  repeated <- bounds$hypothesis[duplicated(bounds$hypothesis)]
  repeated <- intersect(table$hypothesis[table$alpha > 0], repeated)
  levels <- vapply(repeated, function(name) {
    p <- bounds$p_nominal[bounds$hypothesis == name]
    paste(format_list(ifelse(p > 0, format_p_value(pmax(p, 1e-300)), "0")), "for", name)
  }, "")
  if (length(levels) > 0) {
    paste0(
      "With the expected events and the initial alpha, the nominal one-sided levels are in turn ",
      paste(levels, collapse = ", and "), "."
    )
  }
}
