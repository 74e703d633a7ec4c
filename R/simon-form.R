# Simon's two-stage designs, as a form.

simon_form <- function() {
  designs <- c(
    optimal = "optimal: fewest patients on average", minimax = "minimax: fewest patients at most",
    single_stage = "a single stage"
  )
  new_form(
    "Single-arm and dose-finding trials", "Simon's two stages",
    "A phase II trial that stops after its first stage if too few respond.",
    example = list(p0 = 0.2, p1 = 0.4, r1 = 3, n1 = 13, r = 12, n = 43, p = 0.4),
    sections = list(
      `The drug` = list("p0", "p1", "p"),
      `The design` = list(
        n1 = "For a single stage, leave this and the next empty", "r1", "n", "r",
        shown_if("verb", "samplesize", pick_field("Design", designs))
      )
    ),
    headline = function(result) {
      row <- result$rows[1, ]
      if (!is.null(row[["design"]])) {
        c(paste(simon_design_names[[row$design]], "design, patients"), format_number(row$n))
      }
    }
  )
}
