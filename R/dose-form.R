# What the forms of the dose-finding designs share.

# `example` and `design` are the values and the items of this design's own.
dose_form <- function(question, about, example, design, ...) {
  toxicity <- form_field(
    "toxicity", "True DLT rate at each dose", "What might be so, to see how the design would fare",
    grid = "scenarios"
  )
  new_form(
    "Single-arm and dose-finding trials", question, about,
    example = c(list(toxicity = c(0.05, 0.12, 0.3, 0.45, 0.6), target = 0.3), example),
    sections = list(
      `The design` = c(list(target = "Dose-limiting toxicity at the dose sought"), design),
      `The doses` = list(toxicity), ...
    ),
    verb = "evaluate", headline = dose_headline
  )
}

dose_headline <- function(result) {
  accuracy <- result$rows[["accuracy"]][1]
  if (is.null(result$solved) && isTRUE(accuracy >= 0)) {
    c("Selects the true MTD", format_chance(accuracy))
  }
}
