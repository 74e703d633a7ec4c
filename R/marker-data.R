# Reads the columns of a marker study.

# The `patients` as the binding takes them, the `marker` as `read_marker()` gives it, the `terms` of
# the Cox model, the `variables` that its covariates belong to, and a `reading`. Without a marker
# column, the marker is the first risk itself if it is `named`, and else its log(-log(1 - p)).
read_marker_patients <- function(follow_up, options) {
  columns <- follow_up$columns
  risks <- lapply(unname(columns[names(columns) == "risk"]), read_risk)
  column <- columns$marker %||% risk_as_marker(columns$risk, risks[[1]], options$names_risk)
  marker <- read_marker(column, options$high, options$cutoff, options$continuous)
  treatment <- options$treatment
  arms <- if (!is.null(columns$arm)) read_two_groups(columns$arm, treatment_or_control, treatment)
  if (is.null(arms) && !is.null(treatment)) {
    refuse("`treatment` is given, but `arm` is not.", "Name the column of the arm.", "treatment")
  }
  covariates <- read_covariates(columns[names(columns) == "covariates"])
  patients <- list(
    time = follow_up$time, event = follow_up$event, marker = marker$marker, high = marker$high,
    death = follow_up[["death"]], arm = arms$group, covariates = covariates$columns,
    subcohort = if (!is.null(columns$subcohort)) read_subcohort(columns$subcohort, follow_up$event)
  )
  patients[risk_columns[seq_along(risks)]] <- risks
  names_of <- function(role) unname(vapply(columns[names(columns) == role], `[[`, "", "name"))
  list(
    patients = Filter(Negate(is.null), patients), marker = marker, variables = covariates$variables,
    terms = c(marker$terms %||% column$name, names(covariates$columns), names_of("arm")),
    model = paste(c(column$name, names_of("covariates"), names_of("arm")), collapse = " + "),
    risk = if (length(risks) > 0) names_of("risk"),
    reading = c(marker$reading, arms$reading, covariates$reading, follow_up$reading)
  )
}

read_risk <- function(column) {
  risks <- with_gaps(read_numbers(known_cells(column)), column)
  refuse_cells(
    column, (risks <= 0 | risks >= 1) %in% TRUE, "has a risk that is not between 0 and 1",
    "Give each patient's predicted chance of the event by the horizon, as a fraction."
  )
  risks
}

risk_as_marker <- function(column, risks, is_named) {
  own <- if (is_named) {
    list(risks, column$name)
  } else {
    list(log(-log1p(-risks)), paste0("cloglog(", column$name, ")"))
  }
  replace(column, c("values", "name", "is_category", "is_score"), c(own, FALSE, TRUE))
}

# Outside a case-cohort sample, a column may have gaps. These are its other cells.
known_cells <- function(column) {
  if (all(is.na(column$values))) {
    refuse(paste("Column", ticked(column$name), "has no values."), argument = "data")
  }
  if (anyNA(column$values)) keep_cells(column, !is.na(column$values)) else column
}

# Puts the `values` of the known cells back among the column's gaps.
with_gaps <- function(values, column) {
  if (!anyNA(column$values)) {
    return(values)
  }
  replace(rep(NA, length(column$values)), !is.na(column$values), values)
}

# The sizes of the groups 0, 1 and so on, in words.
group_sizes_text <- function(group, count = 2) {
  paste0(format_count(tabulate(group + 1L, count), "patient"), if (anyNA(group)) " with a result")
}

# As `read_groups()`, around any gaps and with a `reading`.
read_two_groups <- function(column, words, chosen) {
  groups <- read_groups(known_cells(column), words, chosen)
  group <- with_gaps(groups$group, column)
  list(
    group = group, labels = shown_labels(groups$labels, column, words),
    reading = group_reading(words$names, groups$labels, group_sizes_text(group))
  )
}

# The `marker` for the models, and a `reading`. Where it has groups there are their `labels` from
# low to high, the `cutoffs` of the `marker` between them, and for over two values who is `high`.
# It `is_grouped` if it is the number of a group that came from a score or an ordered factor.
read_marker <- function(column, high, cutoff, continuous) {
  known <- known_cells(column)
  # To coxph() a factor is a category, even if its levels are numbers.
  is_numeric <- holds_numbers(known) && !all(column$in_formula, column$is_category)
  distinct <- length(unique(known$values))
  is_ordered <- all(isTRUE(column$is_ordered), distinct > 2, is.null(cutoff))
  if (is_ordered || (is_numeric && any(!is.null(cutoff), distinct > 2, column[["is_score"]]))) {
    if (!is.null(high)) {
      refuse("`high` names a label, but the marker is a score.", "Split it with `cutoff`.", "high")
    }
    return(if (is_ordered) read_ordered(column) else read_score(column, cutoff, continuous))
  }
  if (isTRUE(continuous)) {
    refuse("`continuous` is TRUE, but the marker is not a score.", "Leave it out.", "continuous")
  }
  check_two_classes(known)
  if (!is.null(cutoff)) {
    refuse("`cutoff` needs a numeric marker.", "For labels, give `high`.", "cutoff")
  }
  groups <- read_two_groups(column, replace(high_or_low, "names", list(c("Low", "High"))), high)
  list(marker = groups$group, labels = groups$labels, cutoffs = 0.5, reading = groups$reading)
}

# A marker of several classes must become two groups or a score, which a formula can do.
check_two_classes <- function(column) {
  labels <- read_labels(column, warn = FALSE)
  if (nlevels(labels) <= 2) {
    return(invisible())
  }
  classes <- levels(labels)
  if (column$is_factor) classes <- intersect(levels(column$values), classes)
  code <- if (column$computed) column$name else deparse1(as.name(column$name), backtick = TRUE)
  last <- length(classes)
  counts <- paste0(quoted(classes), " (", table(labels)[classes], ")")
  refuse(
    paste0(
      "The marker ", ticked(column$name), " must have two groups or be a score, but has ", last,
      " classes: ", format_list(counts, most = 8), "."
    ),
    paste0(
      "Correct any slip. Or name the high class in a formula, as in `~ I(", code, " == ",
      as_code(classes[last]), ")`",
      if (last <= 8) {
        paste0(", or score them in order with `~ match(", code, ", ", as_code(classes), ")`")
      }, ". An ordered factor is read as risk groups."
    ), "marker"
  )
}

max_groups <- 10

read_score <- function(column, cutoffs, continuous) {
  marker <- with_gaps(read_numbers(known_cells(column)), column)
  reading <- paste0("The marker ", ticked(column$name), " is a score, and its ratios are per unit.")
  if (is.null(cutoffs)) {
    if (isFALSE(continuous)) {
      refuse("`continuous = FALSE` needs groups.", "Split the score with `cutoff`.", "continuous")
    }
    return(list(marker = marker, reading = reading))
  }
  ends <- format_number(cutoffs, if (anyDuplicated(format_number(cutoffs))) 17 else 6)
  last <- length(ends)
  labels <- c(
    paste(column$name, "<=", ends[1]), sprintf("%s < %s <= %s", ends[-last], column$name, ends[-1]),
    paste(column$name, ">", ends[last])
  )
  groups <- as_groups(findInterval(marker, cutoffs, left.open = TRUE), labels)
  if (isFALSE(continuous)) {
    return(groups)
  }
  list(
    marker = marker, high = groups$high, labels = labels, cutoffs = cutoffs,
    reading = c(reading, groups$reading[seq_len(2)])
  )
}

read_ordered <- function(column) {
  labels <- levels(droplevels(column$values))
  if (length(labels) > max_groups) {
    refuse(
      paste("The marker", ticked(column$name), "has more than", max_groups, "groups."),
      "Merge some of them, or give it as a number.", "marker"
    )
  }
  groups <- as_groups(match(column$values, labels) - 1L, labels)
  replace(groups, "terms", list(paste(column$name, "=", groups$terms)))
}

# A marker that is each patient's `group`, counted from 0.
as_groups <- function(group, labels) {
  sizes <- group_sizes_text(group, length(labels))
  reading <- if (length(labels) == 2) {
    sprintf("%s is %s: %s.", c("Low", "High"), labels, sizes)
  } else {
    c(
      paste0(
        "From low to high, the groups are ", format_list(paste0(labels, " (", sizes, ")")), "."
      ),
      "Tests and measures of two groups compare the lowest with the rest.",
      "The tests of the models are for a trend across the groups."
    )
  }
  list(
    marker = group, high = as.integer(group > 0), labels = labels, terms = labels[-1],
    cutoffs = seq_along(labels)[-1] - 1.5, is_grouped = TRUE, reading = reading
  )
}

# The model's `columns`, one for each number and for each level of a category but the first, and a
# `reading` of the categories.
read_covariates <- function(columns) {
  most <- from_rust(rs_marker_max_covariates())
  read <- lapply(unname(columns), read_covariate, most)
  columns <- do.call(c, lapply(read, `[[`, "columns"))
  if (length(columns) > most) {
    refuse(
      paste0("The covariates need more than ", most, " columns, which is the limit."),
      "Each level of a category takes one. Merge levels, or combine them into a score.",
      "covariates"
    )
  }
  list(
    columns = columns, reading = unlist(lapply(read, `[[`, "reading")),
    variables = rep(as.double(seq_along(read)), lengths(lapply(read, `[[`, "columns")))
  )
}

read_covariate <- function(column, most) {
  known <- known_cells(column)
  # A few labels, as for the oldest age recorded, do not make a category of a measurement.
  if (holds_numbers(known) && !all(known$values %in% column$labels) && !column$is_category) {
    numbers <- with_gaps(read_numbers(known), column)
    return(list(columns = stats::setNames(list(numbers), column$name)))
  }
  labels <- read_labels(known)
  codes <- with_gaps(as.integer(labels), column)
  sorted <- order(levels(labels))
  # A lone level is kept, so that the fit reports a constant column. One level past the limit is
  # enough to refuse a column of identifiers.
  others <- if (length(sorted) == 1) sorted else utils::head(sorted[-1], most + 1)
  indicators <- lapply(others, function(level) as.double(codes == level))
  counts <- paste0(quoted(levels(labels)), " (", tabulate(labels), ")")[sorted]
  list(
    columns = stats::setNames(indicators, paste(column$name, "=", levels(labels)[others])),
    reading = paste0(ticked(column$name), " is a category: ", format_list(counts, most = 8), ".")
  )
}

# The `event` and `death` of each row, and a sentence of `reading`.
read_competing_events <- function(columns, options, death_value) {
  if (!is.null(death_value) && !is.null(columns$death)) {
    refuse("`death` and `death_value` are both given.", "Give one of them.", "death_value")
  }
  if (!is.null(columns$death)) {
    outcome <- read_outcome(columns, options)
    deaths <- read_events(columns$death, what = "a death")
    # A death after a recurrence competes with nothing.
    outcome$death <- deaths$event * (1L - outcome$event)
    outcome$reading <- c(outcome$reading, deaths$reading)
    return(outcome)
  }
  if (is.null(death_value)) {
    return(read_status(columns, options))
  }
  if (is.null(columns$event)) {
    refuse("`death_value` is given, but there is no `event` column.", argument = "death_value")
  }
  column <- columns$event
  distinct <- unique(column$values)
  died <- is_one_of(distinct, column, death_value, "death_value")[match(column$values, distinct)]
  if (all(died)) {
    refuse("Every row has a code of `death_value`.", argument = "death_value")
  }
  codes <- format_list(sort(as.character(unique(column$values[died]))), "or")
  others <- read_events(keep_cells(column, !died), options$event_value)
  list(
    event = replace(integer(length(died)), !died, others$event), death = as.integer(died),
    reading = c(others$reading, paste0("In ", ticked(column$name), ", ", codes, " is a death."))
  )
}

# The outcome of a call that names no deaths. Its `event` column may hold some all the same.
read_status <- function(columns, options) {
  if (is.null(columns$event) || !is.null(options$event_value)) {
    return(read_outcome(columns, options))
  }
  states <- factor_states(columns$event)
  if (length(states$competing) > 0) {
    return(read_states(columns$event, states))
  }
  outcome <- read_events(c(columns$event, may_compete = TRUE))
  warn_of_pooled_deaths(columns$event, outcome$event)
  outcome
}

# A factor status, whose levels after the second compete with the event.
read_states <- function(column, states) {
  is_among <- function(levels) {
    as.integer(text_key(levels(column$values)) %in% text_key(levels))[as.integer(column$values)]
  }
  reading <- paste0(
    "In ", ticked(column$name), ", ", states$censored, " is censoring, ", states$event,
    " is the event and ", format_list(states$competing, "or", most = 8), " is a competing death."
  )
  notify(paste(reading, "To read it otherwise, give `event_value` and `death_value`."))
  list(event = is_among(states$event), death = is_among(states$competing), reading = reading)
}

# "Relapse" and "Death" are each an event, but in one column the deaths may well compete.
warn_of_pooled_deaths <- function(column, event) {
  distinct <- unique(column$values[event == 1])
  advice <- competing_advice(distinct, labelled_text(distinct, column))
  if (!is.null(advice)) {
    caution(paste0("In ", ticked(column$name), ", a death counts as a recurrence."), advice)
  }
}

# A flag that must be 0/1, TRUE/FALSE or yes/no, since 1/2 could mean either.
read_subcohort <- function(column, event) {
  words <- list(argument = "subcohort", one = c(yes_words, "1"), zero = c(no_words, "0"))
  labels <- read_labels(known_cells(column))
  member <- with_gaps(plain_sides(levels(labels), words)[as.integer(labels)], column)
  refuse_cells(
    column, is.na(member), "has a value that does not say whether the patient is in the subcohort",
    "Use 0/1, TRUE/FALSE or yes/no, in every row."
  )
  if (any(member == 0) && all(event[member == 0] == 1)) {
    caution(
      paste(
        "Every patient outside the subcohort is a case, so `data` seems to hold the assayed",
        "patients alone. The risks are then too high, and the ratios biased."
      ),
      "Give the whole cohort, with a missing marker for those who were not assayed."
    )
  }
  member
}
