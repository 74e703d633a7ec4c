# Phrases that several study types share.

# The user's name for the "endpoint", or for the "control", "treatment", "low" or "high" group.
# `wording` is that of `with_wording()`, or NULL where nothing is named.
named <- function(wording, role, otherwise = role) {
  stopifnot(!is.data.frame(wording))
  wording[[role]] %||% otherwise
}

# The low and the high group of a study that has no arms, which may borrow the arms' names.
group_names <- function(wording, low, high) {
  c(
    named(wording, "low", named(wording, "control", low)),
    named(wording, "high", named(wording, "treatment", high))
  )
}

# A phrase at the start of a sentence. A name such as "pCR" or "mTOR inhibitor" keeps its case.
opening <- function(text) {
  if (grepl("^[^ ]*[[:upper:]]", text)) text else capitalise(text)
}

# Credit to the `references` of these keys, as in " (Mantel, 1966)".
cited <- function(...) {
  if (length(c(...)) > 0) {
    paste0(" (", paste(vapply(references[c(...)], `[`, "", 1), collapse = "; "), ")")
  }
}

# "a, b, and c". The last comma tells clauses from the lists within them.
join_clauses <- function(clauses) {
  last <- length(clauses)
  paste(c(utils::head(clauses, -1), paste0(if (last > 1) "and ", clauses[last])), collapse = ", ")
}

# Each clause is a noun, or begins with "that". Those that are NULL are left out.
we_assume <- function(...) {
  if (length(c(...)) > 0) paste0("We assume ", join_clauses(c(...)), ".")
}

# As in "the log-rank test, one-sided at the 2.5% level (Mantel, 1966)".
test_clause <- function(test, row, sources = NULL, sides = row$sides, alpha = row$alpha) {
  paste0(test, ", ", sided(sides), " ", at_level_text(row, alpha), cited(sources))
}

sided <- function(sides) {
  c("one-sided", "two-sided")[sides]
}

# A calibrated level is not the test's type I error, so it is called nominal.
at_level_text <- function(row, alpha = row$alpha) {
  form <- if (is_given(row, "target_alpha")) "at a nominal level of %s" else "at the %s level"
  sprintf(form, format_percent(alpha))
}

nominal_level_text <- function(row) {
  paste("nominal level of", format_percent(row$alpha))
}

posterior_threshold_text <- function(threshold) {
  paste("posterior threshold of", format_percent(threshold))
}

# The level as a print gives it. `benefit` is what a one-sided test looks for.
level_text <- function(row, benefit, equal_tails = TRUE) {
  paste0(
    sided(row$sides), " at alpha ", format_number(row$alpha),
    if (row$sides == 1) {
      paste0(" (for ", benefit, ")")
    } else if (equal_tails) {
      paste0(" (", format_number(row$alpha / 2), " on each side)")
    } else {
      " in all"
    }
  )
}

# The ratio is in whole numbers, as in "3:2", where small ones will do.
randomisation_sentence <- function(row, wording) {
  shares <- c(row$ratio, 1) / min(row$ratio, 1)
  multiples <- max(shares) * 1:5
  shares <- format_stated(shares * c(which(abs(multiples - round(multiples)) < 1e-9), 1)[1])
  paste0(
    "Patients will be randomised ", shares[1], ":", shares[2], " to ", named(wording, "treatment"),
    " or ", named(wording, "control"), "."
  )
}

trial_noun <- c("trial", "trials")

total_size_text <- function(row, wording = NULL) {
  paste("a total of", format_count(row$n, "patient"))
}

# An expected number of patients or events, which a protocol gives as a whole number.
about <- function(count, singular, ...) {
  if (isTRUE(round(count) == 0)) {
    return(paste("less than one", singular))
  }
  paste("about", format_count(round(count), singular, ...))
}

dropout_clause <- function(row) {
  if (row$attr_rate == 0) {
    return("that no patient is lost to follow-up")
  }
  paste("that", format_percent(row$attr_rate), "of patients are lost to follow-up each year")
}

endpoint_sentence <- function(wording) {
  sprintf("The endpoint is %s.", named(wording, "endpoint", NULL))
}

time_endpoint <- function(wording) {
  named(wording, "endpoint", "the primary time-to-event endpoint")
}

# An endpoint may be named by its event, as "metastasis" is, or by the time without one.
names_survival <- function(wording) {
  grepl("survival|free|^time |^[A-Z]*[OF]S$", named(wording, "endpoint", ""), ignore.case = TRUE)
}

# What a study of recurrence counts, once the user may have named another endpoint.
event_word <- function(wording) {
  endpoint <- named(wording, "endpoint", "recurrence")
  if (grepl("recur", endpoint, ignore.case = TRUE)) "recurrence" else "event"
}

expected_recurrences <- function(row, wording) {
  about(row$mean_events, event_word(wording))
}

# "the response rate", or "the rate of" the user's endpoint.
rate_name <- function(wording, otherwise = "the response rate") {
  endpoint <- named(wording, "endpoint", NULL)
  if (is.null(endpoint)) {
    return(otherwise)
  }
  paste(if (grepl("\\brate\\b|^[A-Z]+RR?$", endpoint)) "the" else "the rate of", endpoint)
}

pilot_size_text <- function(row, wording) {
  paste("a pilot of", format_count(row$pilot_n, "patient"))
}

pilot_patients_text <- function(row, wording, event = "event") {
  ratio <- if (is_given(row, "pilot_hr")) format_ratio(signif(row$pilot_hr, 3))
  paste0(
    pilot_size_text(row), " with ", format_count(row$pilot_events, event),
    sprintf(" and a hazard ratio of %s", ratio)
  )
}

# A resampled study keeps the pilot's own dropouts, unless another rate is assumed.
cohort_dropout_clause <- function(row) {
  if (resamples(row) && "attr_rate" %in% pilot_inputs(row)[[1]]) {
    "that patients are lost to follow-up as in the pilot"
  } else {
    dropout_clause(row)
  }
}

# Exact power is saw-toothed in the size.
stable_size_sentence <- function(row, condition = NULL) {
  if (isTRUE(row[["n_stable"]] > row$n)) {
    paste0(
      "Some larger sizes fall short, but the power stays at the target from ",
      format_count(row$n_stable, "patient"), condition, "."
    )
  }
}

# `shows_harm` says for each row whether its two-sided test is to find that treatment is worse.
harm_sentence <- function(shows_harm) {
  if (any(shows_harm)) {
    where <- if (length(shows_harm) > 1) "Where treatment" else "As treatment"
    paste(where, "is assumed to be worse than control, the power is that of showing harm.")
  }
}
