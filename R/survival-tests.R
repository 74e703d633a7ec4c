# The tests of a two-arm survival trial. Some take numbers, as in "fh(0,1)" or "rmst(24)".

# For each kind, the bounds of each of its numbers.
survival_test_kinds <- list(
  logrank = list(), fh = list(c(0, 10), c(0, 10)), modest = list(c(1, 1e6)), maxcombo = list(),
  rmst = list(c(1e-6, 1e6)), milestone = list(c(1e-6, 1e6)), unstratified = list()
)

usual_survival_tests <- c(
  logrank = "log-rank", `fh(0,1)` = "Fleming-Harrington (0, 1)",
  `modest(2)` = "modestly weighted log-rank", maxcombo = "MaxCombo",
  `rmst(24)` = "restricted mean to month 24", `milestone(24)` = "survival at month 24",
  unstratified = "unstratified log-rank"
)

# The `kind` and `numbers` of a test's name, or NULL if it is none. The name is never evaluated.
parse_survival_test <- function(text) {
  if (!grepl("^[ -~]{1,200}$", text, perl = TRUE, useBytes = TRUE)) {
    return(NULL)
  }
  text <- tolower(gsub(" *([(,)]) *", "\\1", trimws(text)))
  number <- "([0-9]+[.]?[0-9]*|[.][0-9]+)(e[-+]?[0-9]+)?"
  if (grepl(paste0("^[a-z]+([(]", number, "(,", number, ")?[)])?$"), text, useBytes = TRUE)) {
    parts <- strsplit(text, "[(,)]")[[1]]
    bounds <- survival_test_kinds[[parts[1]]]
    numbers <- as.double(parts[-1])
    within <- function(x, ends) x >= ends[1] && x <= ends[2]
    if (!is.null(bounds) && length(numbers) == length(bounds) &&
          all(unlist(Map(within, numbers, bounds)))) {
      list(kind = parts[1], numbers = numbers)
    }
  }
}

# The names in their one spelling.
check_survival_tests <- function(x, name) {
  distinct <- unique(as.vector(x))
  spelt <- vapply(distinct, function(text) {
    if (text %in% names(usual_survival_tests)) {
      return(text)
    }
    test <- parse_survival_test(text)
    if (is.null(test)) {
      refuse_value(
        name, paste("a test such as", format_list(quoted(names(usual_survival_tests)), "or")), text,
        "fh() takes powers from 0 to 10, modest() a cap from 1, and the other two a month."
      )
    }
    numbers <- paste(spell_values(test$numbers), collapse = ",")
    paste0(test$kind, if (nzchar(numbers)) paste0("(", numbers, ")"))
  }, "")
  unname(spelt[match(x, distinct)])
}

# The columns that name each test to Rust.
survival_test_columns <- function(tests) {
  distinct <- unique(tests)
  parsed <- lapply(distinct, parse_survival_test)[match(tests, distinct)]
  list(
    test_kind = vapply(parsed, `[[`, "", "kind"),
    test_a = vapply(parsed, function(test) test$numbers[1], 0),
    test_b = vapply(parsed, function(test) test$numbers[2], 0)
  )
}

# Whether each test lacks an asymptotic method.
needs_simulation <- function(tests) {
  tests %in% c("maxcombo", "unstratified")
}

# Whether each test compares the Kaplan-Meier curves at, or up to, a month.
compares_curves <- function(tests) {
  grepl("^(rmst|milestone)", tests)
}
