# The user's own study, in words. Its settings have no names but those of its arguments.

custom_words <- function(definition, columns) {
  spoken <- function(names) gsub("[._]+", " ", names)
  means <- grep("^mean_", columns, value = TRUE)
  new_words(
    design = function(row, wording) {
      paste0(
        "This calculation is for ", definition$title,
        sprintf(", with %s as its endpoint", named(wording, "endpoint", NULL)),
        ". The study will be analysed by its prespecified test, ", at_level_text(row), "."
      )
    },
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

custom_value_text <- function(value) {
  texts <- if (is.numeric(value)) format_stated(value) else as.character(value)
  format_list(if (is.logical(value)) tolower(texts) else texts)
}
