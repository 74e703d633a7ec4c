# A design's verification on the page: its verdict, its cautions with their remedies, and the sizes
# by other tests.

# The worst verdict of any scenario, or "" if there is none.
page_verdict <- function(result) {
  worst_first <- c("falls short", "not verified", "slightly liberal", "inconclusive", "holds")
  verdict <- c(intersect(worst_first, verdicts(result)), "")[1]
  if (verdict == "holds" && length(cautioned_rows(result)) > 0) "holds, with a caution" else verdict
}

# Every caution of the verification, and then those of the study type that no `remarks` have made.
cautions_html <- function(result, remarks, study, state) {
  cautioned <- sort(cautioned_rows(result))
  said <- paste(vapply(remarks, `[[`, "", "text"), collapse = " ")
  is_new <- function(text) !grepl(text, said, fixed = TRUE)
  own <- Filter(is_new, result$study$words$cautions(result))
  verified <- lapply(cautioned, function(i) {
    cautions <- verification_cautions(with_rows(result, i), report_budget / length(cautioned))
    remedies <- vapply(cautions, `[[`, "", "remedy_words")
    # Problems that one remedy mends share a button.
    lapply(split(cautions, match(remedies, remedies)), function(mended) {
      remedy <- mended[[1]]
      texts <- change_texts(remedy$changes, remedy$calibrated, study, state)
      sentences <- c(
        if (nrow(result$rows) > 1) paste0("Scenario ", i, ":"),
        vapply(mended, `[[`, "", "problem"), remedy$remedy_words
      )
      fixes <- if (length(texts) > 0) list(list(label = "Apply this remedy", texts = texts))
      message_html(list(text = paste(sentences, collapse = " "), fixes = fixes))
    })
  })
  c(unlist(verified, use.names = FALSE), if (length(own) > 0) html_element("p", own, "caution"))
}

# The texts that make these `changes` of the inputs, with a level that is `calibrated` if asked for.
change_texts <- function(changes, calibrated, study, state) {
  changes <- c(changes, if (calibrated) list(calibrated = TRUE))
  if (length(changes) > 0) changed_texts(study, state, changes)
}

verification_html <- function(result) {
  blocks <- verification_blocks(result, split_scenarios(result))
  blocks <- Filter(function(block) !block$kind %in% c("heading", "caution"), blocks)
  # With no budget this only asks whether there are other tests, since sizing them takes seconds.
  has_rivals <- nrow(result$rows) == 1 && !is.null(rival_tests(result, budget = 0))
  c(
    if (length(blocks) > 0) card_html("verification", "The check", blocks_html(blocks)),
    if (has_rivals) {
      card_html(
        "other-tests", "Other tests", "<div id=\"rivals\">",
        html_element("p", "Another test of the same hypothesis may need a smaller study."),
        button_html("Compare the sizes by other tests", "rivals"), "</div>"
      )
    }
  )
}

# Sends the report's table of other tests, in which any that is sound can be chosen.
rivals_work <- function(state, send) {
  study <- page_studies()[[state[["study"]]]]
  result <- verify_for_document(open_result(page_result(state)$value))
  rivals <- rival_tests(result, report_budget)
  tests <- with_calibrated_test(rivals, result)
  choices <- lapply(seq_len(nrow(tests)), function(i) {
    if (tests$verdict[i] %in% c("holds", "slightly liberal", "inconclusive")) {
      change_texts(tests$changes[[i]], calibrated = i > nrow(rivals), study, state)
    }
  })
  table <- Find(function(block) block$kind == "table", rival_blocks(list(result)))
  send("rivals", list(html = choice_table_html(table$columns, choices, caption = table$text)))
}
