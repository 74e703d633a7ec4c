# The parts of a trial with several hypotheses, each as a phrase.

design_phrase <- function(protocol) {
  hypotheses <- protocol$hypotheses$name
  looks <- nrow(protocol$looks)
  paste0(
    format_words(length(hypotheses)), if (length(hypotheses) > 1) " hypotheses" else " hypothesis",
    " (", toString(hypotheses), ") and ", format_words(looks),
    if (looks > 1) " analyses" else " analysis",
    ", at a total one-sided alpha of ", format_percent(total_alpha(protocol)), ", randomised ",
    allocation_text(protocol),
    if (protocol$look_back) ", looking back at earlier tests when alpha is passed on"
  )
}

# As in "2:1 to treatment or control".
allocation_text <- function(protocol, wording = NULL) {
  parts <- c(protocol$ratio, 1)
  arms <- c(arm_label(protocol$arms, protocol, wording), named(wording, "control"))
  paste(paste(format_stated(parts / min(parts)), collapse = ":"), "to", format_list(arms, "or"))
}

# The user's name for the treatment serves a trial that has only one.
arm_label <- function(arm, protocol, wording) {
  if (length(protocol$arms) == 1) named(wording, "treatment", arm) else arm
}

# Disease-free and event-free survival go in as PFS, and show themselves in the hypotheses' names.
# The user's name for the endpoint serves a trial that tests only one.
endpoint_label <- function(endpoint, protocol, wording = NULL) {
  hypotheses <- protocol$hypotheses
  names <- tolower(hypotheses$name[hypotheses$endpoint == endpoint])
  is_named <- function(part) length(names) > 0 && all(grepl(sprintf("(^|_)%s($|_)", part), names))
  kinds <- c(dfs = "disease", efs = "event", rfs = "recurrence")
  kind <- if (endpoint == "pfs") kinds[vapply(names(kinds), is_named, NA)]
  label <- c(sprintf("%s-free survival", kind), trial_endpoint_names[[endpoint]])[1]
  if (all(hypotheses$endpoint == endpoint)) named(wording, "endpoint", label) else label
}

population_label <- function(population) {
  ifelse(population == "all", "all patients", paste("the subgroup", population))
}

# What each comparison is about, as in "overall survival in the subgroup pos".
comparison_labels <- function(protocol, wording = NULL) {
  comparisons <- protocol$comparisons
  paste0(
    vapply(comparisons$endpoint, endpoint_label, "", protocol, wording, USE.NAMES = FALSE),
    if (length(protocol$arms) > 1) {
      ifelse(is.na(comparisons$arm), " on all arms", paste(" on arm", comparisons$arm))
    },
    if (any(comparisons$population != "all")) paste(" in", population_label(comparisons$population))
  )
}

hypothesis_phrase <- function(hypothesis) {
  own <- function(name) hypothesis[[name]]
  parts <- c(
    paste0(
      trial_endpoint_names[[own("endpoint")]], sprintf(" on the arm %s", own("arm")),
      sprintf(" in the subgroup %s", own("population"))
    ),
    paste("initial alpha", format_stated(own("alpha") %||% 0)),
    paste("tested at", looks_text(own("tested_at")) %||% "every look"),
    sprintf("%s events planned", format_number(own("planned"))),
    if (!is.null(own("spending"))) spending_text(own("spending"), "spending", own("gamma")),
    if (!is.null(own("max_timing"))) {
      paste("spending time at most", listed_percents(own("max_timing")))
    },
    if (any(own("pass_to") > 0)) paste("passes", passing_text(own("pass_to")))
  )
  paste(parts, collapse = "; ")
}

looks_text <- function(looks) {
  if (!is.null(looks)) paste(if (length(looks) > 1) "looks" else "look", format_list(looks))
}

# As in "its alpha to os", for weights that are named by hypothesis.
passing_text <- function(weights) {
  weights <- weights[weights > 0]
  if (abs(sum(weights) - 1) < 1e-9 && length(unique(weights)) == 1) {
    equally <- if (length(weights) > 1) "in equal shares "
    paste0("its alpha ", equally, "to ", format_list(names(weights)))
  } else {
    of <- c(" of its alpha", rep("", length(weights) - 1))
    format_list(paste0(format_percent(weights), of, " to ", names(weights)))
  }
}

look_phrase <- function(look) {
  futility <- sprintf("stops for futility if %s", futility_rule_phrase(look))
  paste(c(look_condition_text(look), futility), collapse = "; ")
}

# When a look takes place. `counted(names)` says what each trigger counts.
look_condition_text <- function(look, counted = function(names) paste("events of", names)) {
  own <- function(name) look[[name]]
  months <- function(name, form) {
    if (!is.null(own(name))) sprintf(form, format_count(own(name), "month"))
  }
  counts <- if (!is.null(own("events"))) {
    format_number(own("events"))
  } else if (!is.null(own("timing"))) {
    paste(format_percent(own("timing")), "of the planned")
  } else {
    "an open number of"
  }
  calendar <- c(
    sprintf("at month %s", format_stated(own("month"))),
    months("min_follow_up", "%s after the planned end of enrolment"),
    months("gap", "%s after the previous analysis")
  )
  conditions <- c(
    if (!is.null(own("trigger"))) paste("at", paste(counts, counted(own("trigger")))), calendar
  )
  paste0(
    if (length(conditions) == 0) "with no condition" else format_list(conditions, "or"),
    if (length(conditions) > 1) {
      paste(", whichever is", if (length(conditions) > 2) "latest" else "later")
    },
    if (isTRUE(own("max_month") < Inf)) {
      paste0(", and by month ", format_stated(own("max_month")), " in any case")
    }
  )
}

futility_rule_phrase <- function(look) {
  bounds <- look[["z_futility"]]
  if (!is.null(bounds)) {
    paste("z is", format_list(paste("below", format_stated(bounds), "for", names(bounds))))
  }
}

subgroups_phrase <- function(shares, verb = NULL) {
  parts <- format_percent(shares)
  parts[1] <- paste(c(parts[1], "of patients", verb), collapse = " ")
  paste0(
    format_list(paste(parts, "in the subgroup", names(shares))),
    if (length(shares) > 1) ", each within the next"
  )
}

# Whether a value is named by arm or population.
is_grouped <- function(value) {
  !is.object(value) && !is.null(names(value))
}

# A value, or values that are named by arm or population, each as `text(value)`.
grouped_text <- function(value, text, path = NULL) {
  if (!is_grouped(value)) {
    return(paste0(text(value), if (!is.null(path)) paste0(" (", toString(path), ")")))
  }
  parts <- unlist(lapply(names(value), function(name) {
    grouped_text(value[[name]], text, c(path, name))
  }))
  if (is.null(path)) format_list(parts) else parts
}

endpoint_phrase <- function(endpoint, control = "control", treatment = "treatment") {
  own <- function(name, text) grouped_text(endpoint[[name]], text)
  has <- function(name) !is.null(endpoint[[name]])
  if (has("p_control")) {
    return(paste0(
      own("p_control", format_percent), " on ", control, " against ",
      own("p_treatment", format_percent), " on ", treatment, ", known ",
      if (endpoint$lag == 0) "at once" else paste("after", format_count(endpoint$lag, "month"))
    ))
  }
  months <- function(median) format_count(median, "month")
  ratio <- function(hr) {
    if (is.numeric(hr)) format_ratio(hr) else steps_text(format_ratio(hr$hr), hr$from)
  }
  curve <- if (has("median_control")) {
    paste("exponential survival with a median of", own("median_control", months))
  } else {
    own("curve_control", curve_text)
  }
  effect <- if (has("hr")) {
    paste("a hazard ratio of", own("hr", ratio))
  } else {
    paste("a median of", own("median_treatment", months), "on", treatment)
  }
  join_clauses(c(paste(curve, "on", control), effect, loss_text(endpoint)))
}
