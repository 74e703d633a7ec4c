#' A paragraph for the protocol
#'
#' Writes out a result in words. The paragraph opens with the answer. It then gives
#' the design and endpoint, the hypotheses, every assumption, the test with its
#' source, the true error rates and the software. Rows that are not yet
#' [verified][verify_design()] are verified first, and a design that falls short
#' gets a caution with the figure and a remedy.
#'
#' @param x A [result][results].
#' @param ... Must be empty.
#' @param endpoint The name of the endpoint, such as `"overall survival"`.
#' @param arms The names of the arms, as in
#'   `c(control = "docetaxel", treatment = "ABC-123")`. The groups of a marker are
#'   named by `low` and `high`. Any name may be left out.
#' @return A character vector with a paragraph for each row. Where a scenario has a
#'   row for each dose or look, there is a paragraph for each scenario. Of Simon's
#'   rival designs, the first row is stated as the choice: select another row to
#'   state that one.
#' @family protocol tools
#' @examples
#' protocol_text(samplesize_gep(power = 0.9, seed = 1))
#'
#' size <- samplesize_survival(0.9, 12, hr = 0.7, accrual = 24, follow_up = 12)
#' protocol_text(
#'   size, endpoint = "overall survival", arms = c(control = "docetaxel", treatment = "ABC-123")
#' )
#' @export
protocol_text <- function(x, ..., endpoint = NULL, arms = NULL) {
  check_call()
  result <- open_for_document(x, endpoint, arms)
  scenarios <- split_scenarios(result)
  paragraphs <- vapply(scenarios, protocol_paragraph, "", budget = report_budget)
  structure(paragraphs, class = c("trialpower_text", "character"))
}

#' @export
print.trialpower_text <- function(x, ...) {
  writeLines(wrap_text(paste(x, collapse = "\n\n"), indent = 0))
  invisible(x)
}

open_for_document <- function(x, endpoint, arms) {
  result <- with_names(open_result(x), endpoint, arms)
  check_unedited(result)
  verify_for_document(check_current(result))
}

# The rows of a document carry the user's names, in columns that begin with a dot.
with_names <- function(result, endpoint, arms) {
  names <- c(list(endpoint = check_name(endpoint, "endpoint")), check_arms(arms), document = TRUE)
  names <- Filter(Negate(is.null), names)
  result$rows[paste0(".", names(names))] <- names
  result
}

check_name <- function(text, argument) {
  if (!is.null(text)) {
    name <- tidy_text(gsub("[[:cntrl:]]", " ", check_single(text, argument, check_texts)))
    if (nzchar(name)) name else refuse_value(argument, "a name", text)
  }
}

check_arms <- function(arms) {
  known <- c("control", "treatment", "low", "high")
  is_named <- all(rlang::names2(arms) %in% known) && !anyDuplicated(names(arms))
  if (!is.null(arms) && !(is.character(arms) && length(arms) > 0 && is_named)) {
    refuse_value(
      "arms", "text named by `control` and `treatment`, or by `low` and `high`", arms,
      "Write it as in `c(control = \"docetaxel\", treatment = \"ABC-123\")`."
    )
  }
  lapply(as.list(arms), check_name, "arms")
}

protocol_paragraph <- function(result, budget) {
  words <- result$study$words
  row <- result$rows[1, , drop = FALSE]
  assumed <- row[setdiff(names(row), setdiff(result$solved, "n"))]
  findings <- result$verb$view$text(result)
  cautions <- c(
    words$cautions(result), outdated_caution(row), shortfall_caution(with_rows(result, 1), budget)
  )
  sentences <- c(
    sprintf("Scenario: %s.", stats::na.omit(as.character(row[["label"]]))),
    findings[1],
    words$design(row),
    words$hypotheses(row),
    sprintf("The calculation assumes %s.", join_clauses(words$assumptions(assumed))),
    sprintf("The analysis uses the %s.", words$test(row)),
    findings[-1],
    verification_sentences(result),
    provenance_sentence(result),
    if (length(cautions) > 0) c("Caution:", cautions)
  )
  paste(sentences, collapse = " ")
}

# Clauses may hold commas of their own, and then semicolons part them.
join_clauses <- function(clauses) {
  last <- length(clauses)
  if (last > 2 || (last == 2 && any(grepl(",| and ", gsub("[(][^)]*[)]", "", clauses))))) {
    paste0(paste(clauses[-last], collapse = "; "), "; and ", clauses[last])
  } else if (last > 0) {
    format_list(clauses)
  }
}

provenance_sentence <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  software <- paste("the R package trialpower, version", row$version)
  if (!is_simulated(row)) {
    return(paste0("The calculation was made with ", software, "."))
  }
  found <- if (is.null(result$solved)) {
    "The result rests on "
  } else {
    paste(
      "The", if (result$verb$name == "samplesize") "size" else "effect",
      "was found by simulation, and confirmed in "
    )
  }
  paste0(
    found, format_count(row$nsim, "simulated study", "simulated studies"),
    " (seed ", format_fixed(row$seed, 0), "; ", software, ").",
    if (isTRUE(row[["failed"]] > 0)) {
      paste0(
        " In ", format_number(row$failed), " of them the analysis could not be computed, which",
        " counted against the power."
      )
    }
  )
}
