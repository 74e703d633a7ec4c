# Which assumptions of a result came from a pilot. It keeps the pilot's counts, never its rows.

# `estimates` are named by the inputs that they may fill. `...` are further facts, by column.
pilot_record <- function(n, events, estimates, ...) {
  facts <- list(pilot_n = as.double(n), pilot_events = as.double(events), ...)
  list(facts = facts, estimates = estimates)
}

# Adds the facts, and `pilot_inputs`, which names the inputs of each row that have the pilot's
# value. One that the user overrode does not.
with_pilot <- function(rows, record) {
  inputs <- character(nrow(rows))
  for (name in intersect(names(record$estimates), names(rows))) {
    # An input that was derived again from another may differ in its last digits.
    estimates <- as.double(stats::na.omit(record$estimates[[name]]))
    same <- signif(constant_numbers(rows[[name]]), 12) %in% signif(estimates, 12)
    inputs[same] <- trimws(paste(inputs[same], name))
  }
  with_columns_before(rows, "study", c(record$facts, list(pilot_inputs = inputs)))
}

# The rows of a call whose `scenarios` are an earlier result, with the pilot that this came from.
# Rows from several pilots pass on none.
with_inherited_pilot <- function(rows, scenarios) {
  if (!is.null(rows[["pilot_inputs"]]) || is.null(scenarios[["pilot_inputs"]])) {
    return(rows)
  }
  earlier <- as.data.frame(scenarios)
  facts <- unique(earlier[setdiff(grep("^pilot_", names(earlier), value = TRUE), "pilot_inputs")])
  if (nrow(facts) != 1) {
    return(rows)
  }
  inputs <- pilot_inputs(earlier)
  credited <- function(name) earlier[[name]][vapply(inputs, `%in%`, NA, x = name)]
  estimates <- sapply(stats::na.omit(unique(unlist(inputs))), credited, simplify = FALSE)
  with_pilot(rows, list(facts = as.list(facts), estimates = estimates))
}

# The `inputs` of a result's first row that came from a pilot, and a `text` on it. NULL if none did.
pilot_source <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  inputs <- intersect(result$inputs, unlist(pilot_inputs(row)))
  inputs <- bearing_inputs(with_rows(result, 1), inputs)
  if (length(inputs) > 0 && is_given(row, "pilot_n") && is_given(row, "pilot_events")) {
    list(inputs = inputs, text = result$study$words$pilot(row, result$wording))
  }
}

pilot_sentence <- function(result) {
  source <- pilot_source(result)
  if (resamples(result$rows)[1]) {
    return(resampling_sentences(result))
  }
  if (!is.null(source)) {
    labels <- vapply(result$parameters[source$inputs], `[[`, "", "label")
    labels <- sub("^(?!Weibull)(.)", "\\L\\1", labels, perl = TRUE)
    labels[source$inputs == "attr_rate"] <- "loss to follow-up"
    verb <- if (length(labels) > 1) " were" else " was"
    c(
      paste0("The ", format_list(labels), verb, " estimated from ", source$text, "."),
      assumed_months_sentence(result$rows)
    )
  }
}

assumed_months_sentence <- function(rows) {
  if (isTRUE(rows[["pilot_months_assumed"]][1])) {
    "The pilot's times had no unit, and were taken as months."
  }
}

resampling_sentences <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  c(
    paste0(
      "Each simulated study drew its patients, with replacement, from ",
      result$study$words$pilot(row, result$wording), "."
    ),
    if (result$verb$name == "assurance") {
      paste0(
        "The assurance is the power averaged over the uncertainty that this pilot leaves, by the ",
        "Bayesian bootstrap", cited("rubin1981"), "."
      )
    } else {
      paste0(
        "The pilot is taken as the truth, apart from any assumption above that differs from it",
        if (row$pilot_events < ample_pilot_events) ", and with so few events it may be far off", "."
      )
    },
    assumed_months_sentence(row)
  )
}

# What lets a reader of a report tell the pilot again.
pilot_identity_sentences <- function(rows) {
  columns <- intersect(c("pilot_terms", "pilot_id"), names(rows))
  known <- unique(rows[is_given(rows, "pilot_id"), columns, drop = FALSE])
  terms <- ifelse(is_given(known, "pilot_terms"), paste("used", known[["pilot_terms"]], "and "), "")
  sprintf("The pilot's analysis %shas the fingerprint %s.", terms, known[["pilot_id"]])
}
