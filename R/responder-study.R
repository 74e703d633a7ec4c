# The trial with responders and non-responders, described for the shared layer.

study_responder <- function() {
  new_study(
    name = "responder",
    title = "a trial with responders and non-responders",
    parameters = responder_parameters(),
    complete = check_responder_rows,
    job = rs_responder_job,
    null = function(rows) {
      rows$hr <- new_vectors(lapply(rows$hr, function(hr) rep(1, length(hr))))
      rows
    },
    size_dial = responder_size_dial,
    scout = function(rows) {
      rows$test[rows$test == "rerand"] <- "lrt"
      rows
    },
    sketch_nsim = responder_sketch_nsim,
    outputs = c(
      mean_enrolled = "patients who enter before the trial ends",
      mean_events = "events seen"
    ),
    main_assumptions = c("responders", "hr", "median_control", "delay"),
    design_text = responder_design_text,
    assumption_text = responder_assumption_text,
    test_text = responder_test_text,
    notes = function(result) enrolment_shortfall(result$rows),
    plot_data = plot_arms
  )
}

responder_parameters <- function() {
  shares <- probability_parameter("share of treated patients in each responder group")
  shares$check <- check_responder_shares
  list(
    responders = vector_parameter(shares),
    hr = vector_parameter(positive_parameter("each group's hazard ratio after the delay", 0, 1000)),
    median_control = positive_parameter("median months to an event on control", 0.01, 1e6),
    delay = positive_parameter("months before the treatment takes effect", 0, 1e6),
    enroll_rate = positive_parameter("patients who enter a month"),
    duration = positive_parameter("months from the start to the analysis", 0.01, 1e6),
    test = choice_parameter("test", c("rerand", "lrt", "logrank")),
    rerandomizations = count_parameter(
      "permutations, if the test is \"rerand\"", min = 0, max = max_rerandomizations
    )
  )
}

# Sizes end where only one trial in a thousand would enrol a further patient.
responder_size_dial <- function(row) {
  groups <- lengths(row$responders)
  most <- max_responder_patients(groups)
  arrivals <- stats::qpois(0.999, min(row$enroll_rate * row$duration, 2 * most))
  limit <- if (arrivals < most) {
    "No more patients enter in time. Raise `enroll_rate` or `duration`, or lower `power`."
  } else {
    paste("The assumed effect is too small.", responder_limit_text(groups))
  }
  new_size_dial(max = max(min(arrivals, most), 2), limit = limit)
}

# A few seconds' worth of fits, but enough replicates to show a curve.
responder_sketch_nsim <- function(row) {
  if (row$test == "logrank") {
    return(5000)
  }
  groups <- lengths(row$responders)
  fits <- if (row$test == "rerand") row$rerandomizations * (if (groups > 1) 8 else 1) else 8
  min(max(signif(2e7 / (row$n * fits * groups^2), 1), 200), 5000)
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

warn_of_shortfall <- function(problem) {
  if (!is.null(problem)) {
    caution(problem, "To enrol them all, raise `enroll_rate` or `duration`.")
  }
}
