# A report's tables of assumptions.

# The inputs that all scenarios share, and then those that differ unless they are `shown` elsewhere.
assumption_blocks <- function(result, scenarios, shown = NULL) {
  shared <- setdiff(result$inputs, c(varying_inputs(result), "nsim", "seed"))
  shared <- bearing_inputs(result, shared)
  sources <- lapply(scenarios, pilot_source)
  estimated <- if (length(unique(lapply(sources, `[[`, "text"))) == 1) {
    Reduce(intersect, lapply(sources, `[[`, "inputs"), shared)
  }
  caption <- caption_of(
    paste0("The assumptions and settings", if (length(scenarios) > 1) " of all scenarios", "."),
    if (length(estimated) > 0) paste0("The estimates come from ", sources[[1]]$text, ".")
  )
  c(
    if (length(shared) > 0) table_block(assumption_columns(result, shared, estimated), caption),
    difference_block(result, scenarios, shown),
    text_blocks(
      c(pilot_notes(result, sources, estimated), pilot_identity_sentences(result$rows)), "note"
    )
  )
}

difference_block <- function(result, scenarios, shown) {
  if (length(scenarios) > 1 && !all(varying_inputs(result) %in% c(shown, "seed"))) {
    columns <- c(list(Scenario = seq_along(scenarios)), differing_columns(result, scenarios))
    table_block(columns, "The assumptions and settings that differ between the scenarios.")
  }
}

assumption_columns <- function(result, names, estimated) {
  row <- result$rows[1, , drop = FALSE]
  # A figure that only follows from others, such as a curve's median, is no one's assumption.
  names <- intersect(names, present_columns(typed_rows(result$study, row)))
  stated <- stated_inputs(replace(result, "rows", list(row)), names)
  names <- names(stated)
  from_pilot <- names %in% estimated
  stated[from_pilot] <- vapply(names[from_pilot], function(name) {
    plain_values(row[[name]], result$parameters[[name]], 3)
  }, "")
  c(
    list(Assumption = vapply(names, column_label, "", result = result), Value = stated),
    if (any(from_pilot)) list(Source = ifelse(from_pilot, "pilot estimate", no_value))
  )
}

# A sentence for each pilot's estimates that the shared table does not have.
pilot_notes <- function(result, sources, estimated) {
  notes <- vapply(sources, function(source) {
    labels <- vapply(setdiff(source$inputs, estimated), column_label, "", result = result)
    if (length(labels) == 0) {
      return("")
    }
    paste(source$text, "gave the", format_list(mid_sentence(labels)))
  }, "")
  vapply(setdiff(notes, ""), function(note) {
    paste0("In ", scenarios_text(which(notes == note)), ", ", note, ".")
  }, "", USE.NAMES = FALSE)
}
