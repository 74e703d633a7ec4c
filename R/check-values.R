# Checks of argument values. Each takes a vector and the argument's name, and returns the
# vector in its plain form: doubles, text or logicals, without attributes.

max_subjects <- 1e7
max_replicates <- 1e9
max_grid_rows <- 1e5

refuse_value <- function(name, allowed, value, remedy = NULL) {
  refuse(
    paste0(ticked(name), " must be ", allowed, ", not ", describe_value(value), "."),
    remedy, name
  )
}

# `closed` says whether `lower` and `upper` are themselves allowed. `hint` may turn the
# offending values into a remedy.
check_numbers <- function(x, name, lower = -Inf, upper = Inf, closed = c(FALSE, FALSE),
                          whole = FALSE, hint = function(bad) NULL) {
  allowed <- function() describe_range(lower, upper, closed, whole)
  if (!is.numeric(x) || length(x) == 0 || inherits(x, "integer64")) {
    refuse_value(name, allowed(), x)
  }
  x <- as.double(x)
  if (whole) {
    # A count such as 100 * 1.1 is whole but for rounding error.
    nearly <- which(abs(x - round(x)) < 1e-8)
    x[nearly] <- round(x[nearly])
  }
  inside <- (x > lower | (closed[1] & x == lower)) & (x < upper | (closed[2] & x == upper))
  valid <- !is.na(x) & inside & (!whole | x == round(x))
  if (!all(valid)) {
    refuse_value(name, allowed(), x[!valid], hint(x[!valid]))
  }
  x
}

describe_range <- function(lower, upper, closed, whole) {
  ends <- format_number(c(lower, upper))
  finite <- is.finite(c(lower, upper))
  bounds <- if (all(closed & finite)) {
    paste("from", ends[1], "to", ends[2])
  } else {
    words <- ifelse(closed, c("at least", "at most"), c("above", "below"))
    sub("^at", "of at", format_list(paste(words, ends)[finite]))
  }
  kind <- if (whole) "whole " else if (any(!finite & !closed)) "finite "
  trimws(paste0("a ", kind, "number ", bounds))
}

check_probabilities <- function(x, name, zero = FALSE, one = FALSE) {
  suggest_fraction <- function(bad) {
    if (isTRUE(bad[1] > 1 && bad[1] <= 100)) {
      paste0("For ", format_number(bad[1]), "%, write ", format_number(bad[1] / 100), ".")
    }
  }
  check_numbers(x, name, 0, 1, closed = c(zero, one), hint = suggest_fraction)
}

check_counts <- function(x, name, min = 1, max = max_subjects) {
  check_numbers(x, name, min, max, closed = c(TRUE, TRUE), whole = TRUE)
}

check_choices <- function(x, name, choices) {
  allowed <- format_list(quoted(choices), "or")
  if (!(is.character(x) || is.factor(x)) || length(x) == 0) {
    refuse_value(name, allowed, x)
  }
  x <- as.character(x)
  if (!all(x %in% choices)) {
    refuse_value(name, allowed, setdiff(x, choices))
  }
  x
}

check_flags <- function(x, name) {
  if (!is.logical(x) || length(x) == 0 || anyNA(x)) {
    refuse_value(name, "TRUE or FALSE", x)
  }
  as.logical(x)
}

check_texts <- function(x, name) {
  if (!is.character(x) || length(x) == 0 || anyNA(x) || !all(validEnc(x))) {
    refuse_value(name, "text", x)
  }
  as.character(x)
}

# The `rule` of a parameter whose vector may have no more than so many values.
at_most_values <- function(most) {
  function(x, name) {
    if (length(x) > most) refuse_value(name, paste("at most", most, "values"), x)
    as.vector(x)
  }
}

# Applies one of the checks above to an argument that takes a single value.
check_single <- function(x, name, check, ...) {
  x <- check(x, name, ...)
  if (length(x) != 1) {
    refuse(
      paste0(ticked(name), " must be a single value here, not ", length(x), " values."),
      argument = name
    )
  }
  x
}

# Refuses the first row of a grid that breaks a rule between arguments. `problem` and
# `remedy` are texts, or functions of that row.
refuse_rows <- function(rows, broken, problem, remedy = NULL, argument = NULL) {
  first <- which(broken)[1]
  if (!is.na(first)) {
    text <- function(part) if (is.function(part)) part(rows[first, , drop = FALSE]) else part
    refuse(text(problem), text(remedy), argument)
  }
}

# Refuses the first row whose column `name` does not stand in that relation to `other`.
refuse_order <- function(rows, name, relation, other, remedy) {
  holds <- switch(relation, above = `>`, below = `<`, `at least` = `>=`)
  problem <- function(row) {
    paste0(
      ticked(name), " must be ", relation, " ", ticked(other), " (", format_number(row[[other]]),
      "), not ", format_number(row[[name]]), "."
    )
  }
  refuse_rows(rows, !holds(rows[[name]], rows[[other]]), problem, remedy, name)
}

refuse_file <- function(path, problem, remedy = NULL) {
  refuse(paste0("The file ", quoted(basename(path)), " ", problem, "."), remedy, "data")
}
