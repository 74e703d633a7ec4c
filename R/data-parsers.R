# Text as numbers and as dates.

# Each text as a number if the decimal mark is a `point`, and if it is a `comma`, or else NA.
# The other mark, a space or an apostrophe may then group the thousands.
number_readings <- function(text) {
  text <- sub("^[\u2212\u2013]", "-", utf8::utf8_normalize(text, map_compat = TRUE))
  read <- function(mark, other) {
    grouping <- paste0("[", other, " '\u2019]")
    whole <- paste0("([0-9]+|[1-9][0-9]{0,2}(", grouping, "[0-9]{3})+)")
    form <- sprintf("^[-+]?(%s([%s][0-9]*)?|[%s][0-9]+)([eE][-+]?[0-9]+)?$", whole, mark, mark)
    plain <- chartr(mark, ".", gsub(grouping, "", text))
    as.double(replace(plain, !grepl(form, text, perl = TRUE), NA))
  }
  list(point = read(".", ","), comma = read(",", "."))
}

# The `year`, the `first` and `second` of the other two numbers, and the `time` of day, in days.
# `first` is the day, unless the date is `unordered`, as 03/08/2021 is. What is no date has NA.
date_parts <- function(text) {
  clock <- paste0(
    "[t :,]+([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.][0-9]+)?))? ?([ap]m)? ?",
    "(?:z|utc|gmt|[-+][0-9]{2}(?::?[0-9]{2})?)?$"
  )
  capture <- function(form, text) {
    found <- regexpr(form, text, perl = TRUE)
    starts <- attr(found, "capture.start")
    array(substring(text, starts, starts + attr(found, "capture.length") - 1), dim(starts))
  }
  text <- tolower(text)
  hours <- capture(clock, text)
  text <- sub(clock, "", text, perl = TRUE)
  numbers <- function(cells) suppressWarnings(as.double(cells))
  month_number <- function(cells) {
    ifelse(nchar(cells) > 2, pmatch(cells, tolower(month.name), duplicates.ok = TRUE), NA)
  }
  year <- "([0-9]{4}|[0-9]{2})"
  day <- "([0-9]{1,2})"
  iso <- capture(paste0("^([0-9]{4})[-/.]", day, "[-/.]", day, "$"), text)
  named <- capture(paste0("^", day, "(?:st|nd|rd|th)?[-/. ]*([a-z]+)[-/., ]*", year, "$"), text)
  led <- capture(paste0("^([a-z]+)[-/. ]*", day, "(?:st|nd|rd|th)?[-/., ]+", year, "$"), text)
  bare <- capture(paste0("^", day, "[-/.] ?", day, "[-/.] ?", year, "$"), text)
  either <- function(...) pmax(..., na.rm = TRUE)
  written <- paste0(iso[, 1], named[, 3], led[, 3], bare[, 3])
  years <- numbers(written)
  hour <- either(numbers(hours[, 1]), 0)
  hour <- ifelse(nzchar(hours[, 4]), hour %% 12 + 12 * (hours[, 4] == "pm"), hour)
  list(
    # Two digits stand for 1969 to 2068, as in strptime().
    year = ifelse(nchar(written) == 2, 1969 + (years - 69) %% 100, years),
    first = numbers(paste0(iso[, 3], named[, 1], led[, 2], bare[, 1])),
    second = either(
      numbers(iso[, 2]), month_number(named[, 2]), month_number(led[, 1]), numbers(bare[, 2])
    ),
    unordered = nzchar(bare[, 1]),
    time = (hour + either(numbers(hours[, 2]), 0) / 60 + either(numbers(hours[, 3]), 0) / 3600) / 24
  )
}
