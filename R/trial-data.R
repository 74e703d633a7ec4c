# The data of a trial with several hypotheses: its tests so far, or its patients.
#
# Both become `tests`, with a row for each `hypothesis` and `look`: its `events`, `z`, any `timing`
# and `note`, and from patients the `estimate` and `std_error`. Rows that only a futility bound
# needs are among them.

# For each comparison and look, whether the design tests it, or needs it for futility.
needed_tests <- function(protocol) {
  is_needed <- !is.na(protocol$z_futility)
  own <- seq_len(nrow(protocol$hypotheses))
  is_needed[own, ] <- is_needed[own, ] | !is.na(protocol$max_timing)
  is_needed
}

need_trial_columns <- function(data, names) {
  for (name in setdiff(names, names(data))) {
    refuse(
      paste0("`data` has no column ", ticked(name), "."),
      paste(
        "Give a row for each test, with `hypothesis`, `look`, `events` and `p_value`,",
        "or patients as `simulate_trial()` returns them."
      ), "data"
    )
  }
  if (nrow(data) == 0) refuse("`data` has no rows.", argument = "data")
}

refuse_data_rows <- function(is_bad, name, allowed, values) {
  for (row in which(is_bad)) {
    refuse(paste0(
      "The column ", ticked(name), " must be ", allowed, ", but row ", row, " has ",
      describe_value(values[row]), "."
    ), argument = "data")
  }
}

# A column of numbers, each of which `is_valid()` or, if the column is `optional`, is missing.
trial_numbers <- function(data, name, allowed, is_valid, optional = FALSE) {
  cells <- data[[name]] %||% rep(NA, nrow(data))
  if (!is.atomic(cells) || !is.null(dim(cells))) {
    refuse_value(name, "a plain column of `data`", cells)
  }
  if (is.factor(cells)) cells <- as.character(cells)
  values <- suppressWarnings(as.double(cells))
  if (is.character(cells)) values <- ifelse(is.na(values), as.double(as.logical(cells)), values)
  is_missing <- is.na(cells) | cells %in% c("", "NA")
  refuse_data_rows(!(is_valid(values) %in% TRUE | (optional & is_missing)), name, allowed, cells)
  values
}

trial_look_numbers <- function(data, protocol) {
  looks <- nrow(protocol$looks)
  allowed <- paste("a look of the design, from 1 to", looks)
  trial_numbers(data, "look", allowed, function(look) look %in% seq_len(looks))
}

trial_labels <- function(data, name, known) {
  labels <- trimws(decode_text(data[[name]]))
  refuse_data_rows(!labels %in% known, name, format_list(quoted(known), "or"), labels)
  labels
}

read_trial_tests <- function(data, protocol) {
  need_trial_columns(data, c("hypothesis", "look", "events", "p_value"))
  p_value <- trial_numbers(data, "p_value", "from 0 to 1", function(p) p >= 0 & p <= 1, TRUE)
  is_count <- function(events) events >= 1 & events <= max_subjects | (is.na(p_value) & events == 0)
  tests <- data.frame(
    hypothesis = trial_labels(data, "hypothesis", protocol$comparisons$name),
    look = trial_look_numbers(data, protocol),
    events = trial_numbers(data, "events", "at least 1", is_count, optional = is.na(p_value)),
    timing = trial_numbers(data, "timing", "above 0, up to 1", function(x) x > 0 & x <= 1, TRUE),
    z = stats::qnorm(p_value, lower.tail = FALSE),
    note = ifelse(is.na(p_value), "it has no p-value", "")
  )
  cells <- cbind(match(tests$hypothesis, protocol$comparisons$name), tests$look)
  for (i in which(!needed_tests(protocol)[cells] | duplicated(cells))) {
    problem <- if (duplicated(cells)[i]) "has two rows for look" else "is not tested at look"
    refuse_hypothesis(tests$hypothesis[i], paste(problem, tests$look[i]), "Check `data`.", "data")
  }
  list(tests = tests, reading = paste0(format_count(nrow(tests), "one-sided p-value"), "."))
}

read_trial_patients <- function(data, protocol) {
  need_trial_columns(data, c("look", "arm"))
  look <- trial_look_numbers(data, protocol)
  arm <- match(trial_labels(data, "arm", c("control", protocol$arms)), protocol$arms, nomatch = 0)
  for (row in if (!is.null(data[["id"]])) which(duplicated(paste(look, data[["id"]])))) {
    refuse(paste0("Row ", row, " of `data` repeats an `id` at look ", look[row], "."), NULL, "data")
  }
  layers <- patient_layers(data, protocol)
  cells <- which(needed_tests(protocol), arr.ind = TRUE)
  cells <- cells[cells[, 2] %in% look, , drop = FALSE]
  comparisons <- protocol$comparisons
  endpoints <- unique(comparisons$endpoint[cells[, 1]])
  outcomes <- sapply(endpoints, patient_outcomes, data = data, simplify = FALSE)
  design <- protocol_columns(protocol, layers$populations)
  found <- lapply(seq_len(nrow(cells)), function(i) {
    check_interrupt()
    patients <- outcomes[[comparisons$endpoint[cells[i, 1]]]]
    patients[c("arm", "layer")] <- list(arm, layers$layer)
    is_used <- look == cells[i, 2] & !is.na(patients$event)
    patients <- lapply(patients, `[`, is_used)
    from_rust(rs_trial_compare(c(design, list(comparison = cells[i, 1])), patients))
  })
  if (length(found) == 0) {
    refuse("`data` has no look at which the design has a test.", argument = "data")
  }
  subgroups <- utils::head(layers$populations, -1)
  list(
    tests = data.frame(
      hypothesis = comparisons$name[cells[, 1]], look = unname(cells[, 2]), timing = NA_real_,
      bind_columns(found)
    ),
    reading = paste0(
      format_count(sum(look == max(look)), "patient"), " at look ", max(look), ".",
      if (length(subgroups) > 0) paste0(" Tests are stratified by ", format_list(subgroups), ".")
    )
  )
}

is_flag <- function(values) {
  values %in% 0:1
}

# A response may be still unknown, but a time may not.
patient_outcomes <- function(endpoint, data) {
  flag <- if (endpoint == "response") endpoint else paste0(endpoint, "_event")
  need_trial_columns(data, c(endpoint, flag))
  event <- trial_numbers(data, flag, "0 or 1", is_flag, optional = endpoint == "response")
  c(list(event = event), if (endpoint != "response") {
    is_time <- function(time) is.finite(time) & time >= 0
    list(time = trial_numbers(data, endpoint, "months of at least 0", is_time))
  })
}

# The `populations` from the smallest, and each patient's `layer` from 0. A subgroup is a column
# that the design names, or any further column of TRUE and FALSE.
patient_layers <- function(data, protocol) {
  named <- setdiff(protocol$hypotheses$population, "all")
  need_trial_columns(data, named)
  is_logical <- function(column) {
    (is.logical(column) || is.character(column)) && all(column %in% c("TRUE", "FALSE"))
  }
  further <- setdiff(names(Filter(is_logical, as.list(data))), c(patient_columns, "all"))
  subgroups <- union(named, further)
  check_trial_limit(length(subgroups), "subgroups", "data")
  members <- lapply(subgroups, function(name) trial_numbers(data, name, "TRUE or FALSE", is_flag))
  order <- order(vapply(members, sum, 0))
  for (i in seq_along(order)[-1]) {
    for (row in which(members[[order[i - 1]]] > members[[order[i]]])) {
      names <- ticked(subgroups[order[i - 1:0]])
      refuse(
        sprintf("Subgroups must be nested, but row %d is in %s, not %s.", row, names[1], names[2]),
        "Every column of TRUE and FALSE is taken as a subgroup: leave out any that is none.", "data"
      )
    }
  }
  layer <- length(subgroups) - Reduce(`+`, members, numeric(nrow(data)))
  list(populations = c(subgroups[order], "all"), layer = layer)
}
