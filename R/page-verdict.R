# A design's verification on the page: its verdict, and its cautions with their remedies.

# The worst verdict of any scenario, or "" if there is no test to verify.
page_verdict <- function(result) {
  if (all(verification_routes(result) == "none")) {
    ""
  } else if (any(falls_short(result))) {
    "falls short"
  } else if (any(is_inconclusive(result))) {
    "inconclusive"
  } else {
    "holds"
  }
}

cautions_html <- function(result, study, state) {
  texts <- grid_cautions(result, report_budget, function(i) paste("Scenario", i), 3, "remedy_words")
  vapply(texts, function(text) {
    message_html(form_message(sub(" Use ", "\nUse ", text), study, state))
  }, "", USE.NAMES = FALSE)
}

verification_html <- function(result, study, state) {
  blocks <- verification_blocks(result, split_scenarios(result))
  blocks <- Filter(function(block) !block$kind %in% c("heading", "caution"), blocks)
  if (length(blocks) > 0) card_html("verification", "The check", blocks_html(blocks))
}
