# The result that the state of a form stands for. A worker computes it.

# The `value` of `code`, and the `remarks` that it made as warnings and messages. Each remark has
# its `text`, and the `kind` "caution" or "note".
with_remarks <- function(code) {
  remarks <- list()
  keep <- function(condition) {
    kind <- if (inherits(condition, "warning")) "caution" else "note"
    remark <- list(text = trimws(conditionMessage(condition)), kind = kind)
    remarks <<- unique(c(remarks, list(remark)))
    tryInvokeRestart("muffleWarning")
    tryInvokeRestart("muffleMessage")
  }
  value <- withCallingHandlers(code, trialpower_warning = keep, trialpower_message = keep)
  list(value = value, remarks = remarks)
}

# The result as `value`, its `remarks`, and the values of the `fields`. Where a design is picked,
# `rivals` is the result in its own order. Downloads ask for a result again, as does a new name.
page_result <- function(state) {
  study <- page_studies()[[state[["study"]]]]
  verb <- study$verbs[[state[["verb"]]]]
  readings <- read_fields(study, state)
  values <- field_values(readings)
  pilot <- pilot_arguments(study, verb, attr(state, "pilot"), values)
  asked <- state[setdiff(names(state), c(names(naming_fields)[-1], "pick", "pilot"))]
  key <- rlang::hash(list(asked, pilot$pilot$data))
  made <- remember(key, function() {
    # What verification finds is shown with the verdict, and so is no remark.
    with_remarks(suppressWarnings(classes = "trialpower_shortfall", {
      arguments <- state_arguments(study, state, readings)
      arguments[names(pilot)] <- pilot
      x <- do.call(verb$fun, arguments, quote = TRUE, envir = topenv())
      if (isTRUE(values[["calibrated"]])) calibrate_alpha(x) else x
    }))
  })
  record <- stated_pilot(values[["pilot"]])
  if (!is.null(record) && is.null(pilot)) {
    made$value <- as_result(with_pilot(as.data.frame(made$value), record))
  }
  if (!is.null(values[["pick"]])) {
    made$rivals <- made$value
    made$value <- with_pick_first(made$value, values$pick)
  }
  c(made, list(fields = values))
}

# The arguments that the `analysis` of this visitor's pilot adds: itself, and the form's `values` of
# its assumptions. The form shows an estimate rounded, and the pilot needs it in full.
pilot_arguments <- function(study, verb, analysis, values) {
  if (is.null(analysis) || !"pilot" %in% names(formals(get(verb$fun, topenv())))) {
    if (isTRUE(values[["resample"]])) {
      refuse(
        "Resampling needs the pilot's patients, which a link does not hold.",
        "Upload the pilot's file and use its estimates, or switch this off.", "resample"
      )
    }
    return(NULL)
  }
  upload <- study$form$upload
  settings <- replace(values[upload$settings], "horizon", analysis$horizon)
  # This also keeps the pilot for the job, whose result may be a remembered one.
  own <- in_silence(upload$values(analysis, settings))
  names <- setdiff(intersect(names(own), names(values)), solved_key(verb, values))
  exact <- Map(function(typed, own) {
    if (is.double(own)) replace(typed, !differs_from(typed, signif(own, 4)), own) else typed
  }, values[names], own[names])
  c(exact, list(pilot = analysis))
}

# The `pilot_record()` that the text of the field "pilot" holds, or NULL. Anyone may have written
# that text, so it must be numbers alone.
stated_pilot <- function(text) {
  number <- "[a-z_0-9]+ -?[0-9]+([.][0-9]+)?(e[-+][0-9]+)?"
  if (isTRUE(grepl(paste0("^", number, "(; ", number, ")*$"), text))) {
    values <- structured_arguments(text)
    counts <- unlist(values[intersect(c("pilot_n", "pilot_events", "pilot_lines"), names(values))])
    are_counts <- all(counts >= 0 & counts == round(counts) & counts <= counts["pilot_n"])
    if (isTRUE(are_counts) && all(c("pilot_n", "pilot_events") %in% names(counts))) {
      facts <- as.list(counts)
      facts$pilot_months_assumed <- if (identical(values[["pilot_months_assumed"]], 1)) TRUE
      list(facts = facts, estimates = values[!startsWith(names(values), "pilot")])
    }
  }
}

# The name by which each of a scenario's rival designs is picked, as in "admissible 2".
pick_names <- function(scenario) {
  parts <- as.character(scenario$rows[[scenario$verb$part]])
  number <- stats::ave(seq_along(parts), parts, FUN = seq_along)
  ifelse(number > 1, paste(parts, number), parts)
}

# Text and reports take a scenario's first row as the choice.
with_pick_first <- function(x, pick) {
  rows <- lapply(split_scenarios(open_result(x)), function(scenario) {
    is_picked <- pick_names(scenario) == pick
    if (!any(is_picked)) {
      refuse("These assumptions give no such design.", "Choose another.", "pick")
    }
    scenario$rows[order(!is_picked), ]
  })
  as_result(do.call(rbind, rows))
}

# The one figure that answers the question, as its `label` and its `value` in each scenario.
headline <- function(result, study) {
  figures <- lapply(split_scenarios(result), function(scenario) {
    study$form$headline(scenario) %||% usual_headline(scenario)
  })
  values <- vapply(figures, `[`, "", 2)
  value <- if (length(values) > 3) paste(length(values), "scenarios") else values
  value <- paste(value[nzchar(value)], collapse = " \u00b7 ")
  list(label = figures[[1]][1], value = value)
}

usual_headline <- function(scenario) {
  verb <- scenario$verb
  row <- scenario$rows[1, , drop = FALSE]
  solved <- scenario$solved
  if (!is.null(solved)) {
    parameter <- scenario$study$parameters[[solved]]
    is_count <- is.null(parameter) || parameter$kind == "count"
    value <- if (is_count) format_number(row[[solved]]) else signif(row[[solved]], 3)
    c(column_label(scenario, solved), if (is_count) value else plain_values(value, parameter))
  } else if (!is.null(row[[verb$chance]])) {
    c(capitalise(verb$chance_word), format_chance(row[[verb$chance]]))
  } else {
    c(verb$heading, "")
  }
}
