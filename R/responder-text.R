# The trial with responders and non-responders, in words.

responder_words <- function() {
  new_words(
    responder_design_text, responder_assumption_text, responder_test_text,
    hypotheses = function(row) {
      paste0(
        "The null hypothesis is that ", named(row, "treatment"), " has no effect in any patient, ",
        "and the alternative is that it changes the hazard of those who respond."
      )
    },
    cautions = function(result) enrolment_shortfall(result$rows),
    tabled = responder_report_columns,
    outputs = c(
      mean_enrolled = "patients who enter before the trial ends", mean_events = "events seen"
    )
  )
}

responder_design_text <- function(row) {
  paste0(
    "The trial randomises patients ", allocation_text(row), ", and compares ",
    named(row, "endpoint", "the time to an event"), ". ",
    "The analysis takes place ", format_count(row$duration, "month"), " after enrolment opens."
  )
}

responder_assumption_text <- function(row) {
  shares <- row$responders[[1]]
  groups <- paste(format_number(row$hr[[1]]), "in", format_percent(shares))
  rest <- round(1 - sum(shares), 9)
  c(
    paste(
      "exponential times with a median of", format_count(row$median_control, "month"), "on",
      named(row, "control")
    ),
    if (row$delay > 0) {
      paste("no treatment effect until", format_count(row$delay, "month"), "after entry")
    },
    paste0(
      "a hazard ratio ", if (row$delay > 0) "from then on" else "from entry", " of ",
      format_list(groups), " of treated patients",
      if (rest > 0) paste0(", with no effect in the other ", format_percent(rest))
    ),
    paste0(
      "Poisson enrolment of ", format_count(row$enroll_rate, "patient"), " a month",
      if (!is.null(enrolment_shortfall(row))) {
        paste0(", by which ", about(row$mean_enrolled, "patient"), " enter in time")
      }
    ),
    attrition_text(row)
  )
}

responder_test_text <- function(row) {
  mixture <- "of the responder mixture with known shares and delay"
  test <- switch(row$test,
    logrank = "log-rank test",
    lrt = paste0(
      "likelihood-ratio test ", mixture, ", on ",
      format_count(lengths(row$responders), "degree of freedom", "degrees of freedom")
    ),
    rerand = paste0(
      "re-randomisation test on the likelihood ratio ", mixture, ", from ",
      format_count(row$rerandomizations, "permutation")
    )
  )
  source <- cited(row, if (row$test == "logrank") "mantel1966" else "xu2020")
  paste0(test, source, ", two-sided at alpha ", format_number(row$alpha))
}

# A sentence on the row that is furthest from enrolling its `n`, if that shows at one decimal.
enrolment_shortfall <- function(rows) {
  short <- rows$n - rows[["mean_enrolled"]]
  if (any(short >= 0.05, na.rm = TRUE)) {
    row <- rows[which.max(short), ]
    paste0(
      "On average only ", format_fixed(row$mean_enrolled, 1), " of ",
      format_count(row$n, "patient"), " enter before the trial ends",
      if (nrow(rows) > 1) paste0(" (row ", which.max(short), ", the furthest short)"), "."
    )
  }
}
