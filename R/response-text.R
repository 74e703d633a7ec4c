# What the single-arm trials of a response rate share, in words.

# `kind` is as in "phase II ". It lacks its full stop, so that the test can follow.
single_arm_aim <- function(row, wording, kind = NULL) {
  paste0(
    "This single-arm ", kind, "trial", sprintf(" of %s", named(wording, "treatment", NULL)),
    if (is.null(row[["p0"]])) {
      paste(" will assess", rate_name(wording))
    } else {
      paste(" will test whether", rate_name(wording), "exceeds", format_percent(row$p0))
    }
  )
}

true_rate_sentence <- function(rate) {
  we_assume(sprintf("a true rate of %s", format_percent(rate)))
}

# It gives the responses needed, since the bound `r` is often misread by one.
activity_clause <- function(row, wording, of = "of") {
  paste(
    named(wording, "treatment", "the treatment"), "will be declared active if",
    format_number(row$r + 1), "or more", of, format_count(row$n, "patient"), "respond"
  )
}

early_stop_sentence <- function(row, rate) {
  paste0(
    "At a true rate of ", format_percent(rate), ", the trial stops early with a probability of ",
    format_chance(row$early_stop), ", and treats ", about(row$expected_n, "patient"), " on average."
  )
}
