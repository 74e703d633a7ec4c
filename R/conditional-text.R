# Conditional power, in words.

conditional_words <- function() {
  effects <- c(trend = "the trend so far", design = "the effect that it was designed for")
  new_words(
    function(row, wording) {
      plan <- structured_arguments(row$design)
      c(
        paste0(z_test_text(row, wording, "has"), "."),
        paste0(
          "It has ", plan_text(plan, "information"), cited(spending_source(plan$spending)), "."
        )
      )
    },
    function(row, wording) {
      c(
        paste0(
          "At the ", format_ordinal(row$look), " interim analysis z is ", format_stated(row$z),
          ", where a positive z favours ", named(wording, "treatment"), "."
        ),
        we_assume(paste("that the rest of the trial follows", effects[[row$effect]]))
      )
    },
    test = function(row) plan_test_text(structured_arguments(row$design)),
    tabled = conditional_report_columns,
    outputs = conditional_outputs
  )
}

conditional_text <- function(result) {
  row <- result$rows
  chances <- format_chance(c(row$power, row$power_any_look))
  paste0(
    "The conditional power, which is the probability of showing a benefit at the final analysis, ",
    "is ", chances[1], cited("lan1988"), ".",
    if (chances[2] != chances[1]) paste0(" Over all remaining analyses it is ", chances[2], "."),
    if (row$decision != "continue") {
      paste0(" At this analysis z has crossed the bound for ", row$decision, ".")
    }
  )
}

conditional_outputs <- c(
  power_any_look = "the same, counting later interim looks too",
  timing = "information fraction of the look",
  drift = "mean of a final z under that effect",
  decision = "what the look's own bounds say"
)
