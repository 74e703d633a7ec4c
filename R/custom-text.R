# The user's own study, in words. Its settings have no names but those of its arguments.

custom_default_title <- "a study of the user's design"

custom_words <- function(definition, columns) {
  means <- grep("^mean_", columns, value = TRUE)
  new_words(
    design = function(row, wording) custom_design_text(definition, row, wording),
    assumptions = function(row, wording) {
      values <- custom_arguments(definition, row)
      values <- vapply(values[names(values) != definition$size], custom_value_text, "")
      we_assume(sprintf("that %s is %s", spoken(names(values)), values))
    },
    size = function(row, wording = NULL) {
      size <- format_number(row[[definition$size]])
      unit <- if (definition$size != "n") paste0(" (", spoken(definition$size), ")")
      paste0("a sample size of ", size, unit)
    },
    effect = function(row, wording = NULL) with_article(spoken(definition$effect)),
    cautions = function(result) {
      warned <- max(result$rows[["warned"]], 0)
      if (warned > 0) {
        paste0(
          "The study's functions gave a warning in ", if (nrow(result$rows) > 1) "up to ",
          format_count(warned, "simulated study", "simulated studies"), "."
        )
      }
    },
    test = function(row) paste("study's own test, at alpha", format_number(row$alpha)),
    outputs = c(
      hypothesis_outputs(names(definition[["hypotheses"]])),
      stats::setNames(sub("^mean_", "mean of ", means), means)
    )
  )
}

# An argument's name as words.
spoken <- function(names) {
  gsub("[._]+", " ", names)
}

custom_design_text <- function(definition, row, wording) {
  hypotheses <- spoken(names(definition[["hypotheses"]]))
  c(
    if (definition$title != custom_default_title) {
      paste0("This calculation is for ", definition$title, ".")
    },
    endpoint_sentence(wording),
    if (length(hypotheses) < 2) {
      paste0("The study will be analysed by its prespecified test, ", at_level_text(row), ".")
    } else {
      needed <- switch(definition$success,
        any = "any of them is", all = if (length(hypotheses) == 2) "both are" else "all are",
        paste("that of", spoken(definition$success), "is")
      )
      paste0(
        "The null hypotheses of ", format_list(hypotheses), " will each be tested ",
        at_level_text(row), ", after any prespecified adjustment for multiplicity. The study ",
        "succeeds if ", needed, " rejected."
      )
    }
  )
}

custom_finding_text <- function(result) {
  names <- names(shared_definition(result$rows)[["hypotheses"]])
  powers <- unlist(result$rows[intersect(paste0("power_", names), names(result$rows))])
  c(
    answer_statement(result),
    if (length(names) > 1 && length(powers) == length(names)) {
      each <- paste(format_chance(powers), "for", spoken(names))
      paste0("Taken singly, the power is ", format_list(each), ".")
    }
  )
}

custom_value_text <- function(value) {
  texts <- if (is.numeric(value)) format_stated(value) else as.character(value)
  format_list(if (is.logical(value)) tolower(texts) else texts)
}
