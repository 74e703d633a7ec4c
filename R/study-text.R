# Phrases that several study types share.

# The level of a test in words. `benefit` is what a one-sided test looks for.
level_text <- function(row, benefit, equal_tails = TRUE) {
  if (row$sides == 1) {
    paste0("one-sided at alpha ", format_number(row$alpha), " (for ", benefit, ")")
  } else {
    paste0(
      "two-sided at alpha ", format_number(row$alpha),
      if (equal_tails) paste0(" (", format_number(row$alpha / 2), " on each side)") else " in all"
    )
  }
}

attrition_text <- function(row) {
  if (row$attr_rate == 0) {
    return("no dropout")
  }
  paste0("independent, exponential dropout of ", format_percent(row$attr_rate), " in 12 months")
}
