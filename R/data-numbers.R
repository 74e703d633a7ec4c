# Readers of numeric columns.

read_numbers <- function(column) {
  values <- column$values
  refuse_cells(
    column, rep(is.logical(values) || isTRUE(column$is_date), length(values)), "must hold numbers",
    if (isTRUE(column$is_date)) "If these dates end the follow-up, give `entry_date`."
  )
  if (is.factor(values)) {
    values <- parse_numbers(column)
  }
  refuse_cells(column, !is.finite(values), "must hold finite numbers")
  check_missing_codes(column)
  as.double(values)
}

# Whether a column is numeric, or text of which most distinct values are numbers. A few values
# such as "0", "1-3" and ">3" are the classes of a category.
holds_numbers <- function(column) {
  if (!is.factor(column$values)) {
    return(is.numeric(column$values))
  }
  is_number <- function(text) {
    readings <- number_readings(text)
    !is.na(readings$point) | !is.na(readings$comma)
  }
  text <- levels(column$values)
  is_plain <- is_number(text)
  is_class <- grepl("^[<>\u2264\u2265]|[0-9] ?([-\u2013]|to) ?[0-9]|[0-9][+]$", text) & !is_plain
  isTRUE(mean(is_plain[!is_class]) > 0.5) && (!any(is_class) || sum(is_plain) > 4)
}

# Stata and SAS files often mark a missing number only by a value label, such as 999 = "Unknown".
check_missing_codes <- function(column) {
  words <- "unknown|missing|refused|^n/?a$|^no |^not (known|avail|applic|assess|done|rec|rep|eval)"
  labels <- column$labels
  is_code <- grepl(words, text_key(names(labels))) | grepl("^(9{2,}|-[1-9]+)$", labels)
  for (i in which(is_code)) {
    refuse_cells(
      column, column$values == labels[[i]],
      paste("has a code that is labelled", quoted(tidy_text(names(labels)[i]))),
      "If it stands for a missing value, set it to NA. If not, use haven::zap_labels()."
    )
  }
}

# The numbers of a text column, which has one decimal mark throughout.
parse_numbers <- function(column) {
  values <- droplevels(column$values)
  text <- levels(values)
  cell <- as.integer(values)
  readings <- number_readings(text)
  unreadable <- is.na(readings$point) & is.na(readings$comma)
  refuse_cells(
    column, unreadable[cell], "has a value that is not a number", number_hint(text[unreadable][1])
  )
  misfits <- vapply(readings, function(numbers) sum(is.na(numbers)[cell]), 0)
  mark <- names(c(point = ".", comma = ",")[match(column$decimal_mark, c(".", ","))])
  if (length(mark) == 0) {
    mark <- names(which.min(misfits))
    if (all(misfits == 0)) {
      refuse_cells(
        column, is_doubtful_mark(text, readings)[cell],
        "has a mark that could be for either decimals or thousands",
        "Say which mark is for decimals, with `decimal_mark = \".\"` or `decimal_mark = \",\"`."
      )
    }
  }
  refuse_cells(
    column, is.na(readings[[mark]])[cell],
    paste("has a decimal", mark, "in most values, but not in all"), "Use one decimal mark."
  )
  readings[[mark]][cell]
}

# "1,250" could always be either. "1.250" is a decimal, unless it is small beside whole numbers
# in the hundreds, as 1,250 days would be in a German export.
is_doubtful_mark <- function(text, readings) {
  differs <- readings$point != readings$comma
  beside_hundreds <- any(!differs & readings$point >= 100) && all(readings$point[differs] < 20)
  differs & (grepl(",", text, fixed = TRUE) | beside_hundreds)
}

# Advice that loses no data: only a value that may well be missing is told to become NA.
number_hint <- function(text) {
  if (grepl("^[<\u2264]", text)) {
    "It is a value below a limit, not a missing one. Replace it by a number, such as half of it."
  } else if (grepl("^[>\u2265]|[+]$", text)) {
    paste(
      "It is a value above a limit, not a missing one. Write a censored time as in 12.5+, and",
      "anything else as a number."
    )
  } else if (!is.na(date_parts(text)$second)) {
    "If these dates end the follow-up, name the column of entry dates in `entry_date`."
  } else if (grepl("^[^#]*[0-9]", text)) {
    "Leave only the number in the cell."
  } else {
    "Correct it. If it stands for a missing value, set it to NA."
  }
}

# Takes a mark such as "<" or "+" off a text column's values. Returns the bare `column`, and
# whether each cell was `marked`.
strip_mark <- function(column, pattern) {
  text <- levels(column$values)
  marked <- grepl(pattern, text) & grepl("[0-9]", text)
  if (!any(marked)) {
    return(list(column = column, marked = logical(length(column$values))))
  }
  cell <- as.integer(column$values)
  column$values <- tidy_factor(replace(text, marked, sub(pattern, "", text[marked])))[cell]
  list(column = column, marked = marked[cell])
}
