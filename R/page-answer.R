# What a worker computes for the page after an edit, in the order that it is shown.

answer_stages <- c("answer", "figure", "verdict", "checks", "documents")

# The number goes first, since a plot, the verification and its remedies take longer.
answer_work <- function(state, send, file = NULL) {
  study <- page_studies()[[state[["study"]]]]
  if (isTRUE(study$is_analysis)) {
    return(analysis_work(state, file, send))
  }
  made <- page_result(state)
  names <- state_names(state)
  result <- with_wording(open_result(made$value), names$endpoint, names$arms)
  target <- target_of(result$verb, result$rows) %||% 0.8
  is_curve <- identical(result$verb$view$plot, default_plot) && nrow(result$rows) == 1
  send("answer", c(headline(result, study), list(
    statement = statement_text(result), figure = !is_curve,
    html = c(
      remarks_html(made$remarks, study, state), findings_html(result, made, study),
      if (is_curve) curve_svg(result, target)
    )
  )))
  if (!is_curve) {
    plot <- result$verb$view$plot(result, target)
    caption <- figure_caption(plot, any(is_simulated(result$rows)))
    send("figure", list(html = blocks_html(figure_block(plot, caption, 3.2))))
  }
  # The replicates of a document take seconds, so a quicker verdict goes ahead of them.
  send("verdict", list(verdict = page_verdict(verify_quickly(result))))
  result <- verify_for_document(result)
  send("checks", list(
    statement = statement_text(result), verdict = page_verdict(result),
    cautions = cautions_html(result, made$remarks, study, state), html = verification_html(result)
  ))
  send("documents", list(html = documents_html(result)))
}

statement_text <- function(result) {
  if (length(split_scenarios(result)) == 1) answer_text(result) else ""
}

# The table of the answer. Where its rows are rivals, one can be chosen.
findings_html <- function(result, made, study) {
  scenarios <- split_scenarios(result)
  table <- result$verb$view$table
  differing <- differing_columns(result, scenarios)
  differing <- Filter(function(cells) length(unique(cells)) > 1, differing)
  caption <- if (any(is_simulated(result$rows))) "Brackets hold 95% Monte Carlo intervals." else ""
  if (!is.null(made$rivals) && length(scenarios) == 1) {
    # The rows keep their places whichever is picked.
    rivals <- open_result(made$rivals)
    picks <- pick_names(rivals)
    choices <- lapply(picks, function(pick) list(pick = pick))
    chosen <- match(made$fields$pick, picks)
    choice_table_html(table(rivals), choices, chosen)
  } else if (is.null(result$verb$part)) {
    choices <- map_rows(result$rows, function(row) scenario_texts(row, made$fields, study))
    choice_table_html(c(differing, table(result)), choices, caption = caption)
  } else {
    unlist(lapply(seq_along(scenarios), function(i) {
      settings <- paste0(names(differing), ": ", vapply(differing, `[`, "", i), collapse = "; ")
      c(
        if (length(scenarios) > 1) html_element("h3", paste0("Scenario ", i, ". ", settings)),
        blocks_html(table_block(table(scenarios[[i]]), caption))
      )
    }))
  }
}

# The texts that narrow a form of several scenarios down to this `row`.
scenario_texts <- function(row, values, study) {
  is_crossed <- function(value, field) length(value) > 1 && !field$parameter$is_vector
  keys <- names(values)[as.logical(mapply(is_crossed, values, study$fields[names(values)]))]
  # Calibration moves the level that was typed to another column.
  columns <- ifelse(keys == "alpha" & !is.null(row[["target_alpha"]]), "target_alpha", keys)
  if (length(keys) > 0 && all(columns %in% names(row))) {
    Map(field_text, stats::setNames(as.list(row[columns]), keys), study$fields[keys])
  }
}

documents_html <- function(result) {
  scenarios <- split_scenarios(result)
  first <- scenarios[[1]]
  exhibits <- result$verb$view$exhibits(first)
  paragraphs <- strsplit(scenario_text(first, report_budget), "\n\n", fixed = TRUE)[[1]]
  c(
    if (length(exhibits) > 0) card_html("exhibits", "The design", blocks_html(exhibits)),
    text_and_call_html(
      if (length(scenarios) > 1) "For the protocol (first scenario)" else "For the protocol",
      paragraphs, reproducing_lines(scenarios)
    )
  )
}

# Sends the bytes of a report or of a CSV file.
file_work <- function(state, extension, send, upload = NULL) {
  is_analysis <- isTRUE(page_studies()[[state[["study"]]]]$is_analysis)
  x <- (if (is_analysis) page_analysis(state, upload) else page_result(state))$value
  file <- tempfile(fileext = paste0(".", extension))
  on.exit(unlink(file))
  if (extension == "csv") {
    rows <- if (is_analysis) x[[analysis_view(x)$table]]
    rows <- rows %||% verify_for_document(open_result(x))$rows
    if (!is.null(rows[["label"]])) {
      # A spreadsheet would run a cell that begins like a formula.
      rows$label <- sub("^(\\s*[-=+@])", "'\\1", rows$label)
    }
    utils::write.csv(rows, file, row.names = FALSE, fileEncoding = "UTF-8")
  } else {
    in_silence(do.call(write_report, c(list(x, file), Filter(Negate(is.null), state_names(state)))))
  }
  send("file", list(extension = extension, bytes = readBin(file, "raw", file.size(file))))
}
