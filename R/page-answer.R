# What a worker computes for the page. It sends finished HTML, in which all text is escaped.

# The `value` of `code`, and the `remarks` that it made as warnings and messages.
with_remarks <- function(code) {
  remarks <- character()
  keep <- function(condition) {
    remarks <<- union(remarks, trimws(conditionMessage(condition)))
    tryInvokeRestart("muffleWarning")
    tryInvokeRestart("muffleMessage")
  }
  value <- withCallingHandlers(code, trialpower_warning = keep, trialpower_message = keep)
  list(value = value, remarks = remarks)
}

# A result is asked for again by its downloads, and when only a name has changed.
page_result <- function(state) {
  study <- page_studies()[[state[["study"]]]]
  key <- rlang::hash(state[setdiff(names(state), c("endpoint", "control", "treatment"))])
  remember(key, function() {
    # A shortfall is shown with the verification, and so is no remark.
    with_remarks(suppressWarnings(classes = "trialpower_shortfall", do.call(
      study$verbs[[state[["verb"]]]]$fun, state_arguments(study, state), quote = TRUE,
      envir = topenv()
    )))
  })
}

# The number and its curve go first, since verification and its remedies can take longer.
answer_work <- function(state, send) {
  made <- page_result(state)
  names <- state_names(state)
  result <- with_wording(open_result(made$value), names$endpoint, names$arms)
  remarks <- with_labels(made$remarks, page_studies()[[state[["study"]]]])
  send("answer", list(html = answer_html(result, remarks), summary = headline(result)))
  result <- verify_for_document(result)
  send("documents", list(html = documents_html(result), short = any(falls_short(result))))
}

# The one figure that answers the question, as a label and a value, if there is one.
headline <- function(result) {
  if (nrow(result$rows) == 1 && is.null(result$verb$part)) {
    columns <- result$verb$view$table(result)
    name <- if (is.null(result$solved)) capitalise(result$verb$chance_word) else names(columns)[1]
    if (!is.null(columns[[name]])) c(name, sub(" [(].*", "", columns[[name]]))
  }
}

blocks_html <- function(blocks) {
  folder <- tempfile("figures")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  unnumbered <- function(block) html_block(replace(block, "label", ""))
  unlist(lapply(finish_blocks(blocks, folder, dpi = 150), unnumbered))
}

card_html <- function(id, title, ...) {
  c(sprintf("<div class=\"panel\" id=\"%s\">", id), html_element("h2", title), ..., "</div>")
}

answer_html <- function(result, remarks) {
  scenarios <- split_scenarios(result)
  figure <- headline(result)
  view <- result$verb$view
  is_curve <- identical(view$plot, default_plot) && nrow(result$rows) == 1
  target <- target_of(result$verb, result$rows) %||% 0.8
  ordered <- in_scenario_order(result, scenarios)
  columns <- c(
    lapply(
      differing_columns(result, scenarios), rep, vapply(scenarios, function(x) nrow(x$rows), 0)
    ),
    view$table(ordered)
  )
  c(
    "<div class=\"panel\" id=\"answer-panel\">",
    if (!is.null(figure)) {
      c(html_element("h2", figure[1]), html_element("p", figure[2], "number-large"))
    },
    if (length(scenarios) == 1) html_element("p", answer_text(result), "statement"),
    blocks_html(c(
      text_blocks(remarks, "caution"),
      if (is.null(figure)) table_block(columns, ""),
      if (!is_curve) {
        plot <- view$plot(result, target)
        figure_block(plot, figure_caption(plot, any(is_simulated(result$rows))), 3.2)
      }
    )),
    if (is_curve) curve_svg(result, target),
    "</div>"
  )
}

documents_html <- function(result) {
  scenarios <- split_scenarios(result)
  first <- scenarios[[1]]
  checks <- Filter(function(block) block$kind != "heading", verification_blocks(result, scenarios))
  study <- page_studies()[[result$study$name]]
  checks <- lapply(checks, function(block) replace(block, "text", with_labels(block$text, study)))
  exhibits <- result$verb$view$exhibits(first)
  button <- function(attribute, value, label) {
    sprintf("<button type=\"button\" class=\"btn btn-outline-primary\" %s=\"%s\">%s</button>",
            attribute, value, label)
  }
  c(
    if (length(checks) > 0) {
      title <- if (any(falls_short(result))) "Checked: this design falls short" else "Checked"
      card_html("verification", title, blocks_html(checks))
    },
    if (length(exhibits) > 0) card_html("exhibits", "The design", blocks_html(exhibits)),
    card_html(
      "protocol",
      if (length(scenarios) > 1) "For the protocol (first scenario)" else "For the protocol",
      html_element("p", scenario_text(first, report_budget), "paragraph"),
      "<div class=\"buttons\">", button("data-copy", "#protocol .paragraph", "Copy the paragraph"),
      button("data-file", c("docx", "html", "csv"), c("Word report", "HTML report", "CSV file")),
      button("data-copy", "link", "Copy a link"), "</div>"
    ),
    card_html(
      "call", "The same in R", html_block(code_block(reproducing_lines(scenarios))[[1]])
    )
  )
}

# Sends the bytes of a report or of a CSV file.
file_work <- function(state, extension, send) {
  x <- page_result(state)$value
  file <- tempfile(fileext = paste0(".", extension))
  on.exit(unlink(file))
  if (extension == "csv") {
    result <- open_result(x)
    rows <- verify_for_document(result)$rows
    if (!is.null(rows[["label"]])) {
      # A spreadsheet would run a cell that begins like a formula.
      rows$label <- sub("^(\\s*[-=+@])", "'\\1", rows$label)
    }
    utils::write.csv(rows, file, row.names = FALSE, fileEncoding = "UTF-8")
  } else {
    names <- state_names(state)
    in_silence(write_report(x, file, endpoint = names$endpoint, arms = names$arms))
  }
  send("file", list(extension = extension, bytes = readBin(file, "raw", file.size(file))))
}
