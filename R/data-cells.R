# One column of a user's table, brought to plain numbers or text.

# Text without surrounding or repeated spaces of any kind. Bytes that are not valid text are
# spelt out, since no text function accepts them.
tidy_text <- function(text) {
  text <- as.character(text)
  invalid <- !validEnc(text) | Encoding(text) == "bytes"
  text[invalid] <- iconv(text[invalid], "UTF-8", "UTF-8", sub = "byte")
  text <- gsub("\ufeff", "", enc2utf8(text), fixed = TRUE)
  trimws(gsub("[\\h\\v\u200b]+", " ", text, perl = TRUE))
}

# Brings a column to numbers or logicals, or else to a factor of tidy text, with NA for what is
# missing. It keeps a labelled column's `labels` and a difftime's `units`.
plain_column <- function(values, name) {
  column <- list(name = name)
  if (inherits(values, "haven_labelled")) {
    column$labels <- attr(values, "labels", exact = TRUE)
    values <- without_declared_missing(values)
  } else if (inherits(values, "difftime")) {
    column$units <- units(values)
    values <- as.double(values, units = "days") / days_per_month
  } else if (inherits(values, "integer64")) {
    values <- as.character(values)
  }
  is_text <- is.character(values) || is.factor(values)
  if (!any(is_text, is.numeric(values), is.logical(values)) || NCOL(values) != 1) {
    refuse(
      paste0("Column ", ticked(name), " is of class ", class(values)[1], ", which cannot be read."),
      "It must hold plain numbers or text. For dates, subtract the date of entry.", name
    )
  }
  c(column, list(values = if (is_text) tidy_factor(values) else as.vector(values)))
}

days_per_month <- 365.25 / 12

# SPSS files declare codes, such as 99, that stand for a missing value.
without_declared_missing <- function(values) {
  codes <- as.vector(unclass(values))
  range <- attr(values, "na_range") %||% c(NA, NA)
  codes[which(codes %in% attr(values, "na_values") | (codes >= range[1] & codes <= range[2]))] <- NA
  codes
}

# Each distinct text is tidied once, which keeps long columns quick.
tidy_factor <- function(values) {
  distinct <- if (is.factor(values)) levels(values) else unique(as.vector(values))
  position <- if (is.factor(values)) as.integer(values) else match(values, distinct)
  text <- tidy_text(distinct)
  levels <- setdiff(text, c("", "NA", NA))
  structure(match(text, levels)[position], levels = levels, class = "factor")
}

# Refuses a column if any of its cells is `bad`, and shows the first of them.
refuse_cells <- function(column, bad, problem, remedy = NULL) {
  if (!any(bad)) {
    return(invisible())
  }
  shown <- utils::head(which(bad), 3)
  values <- column$values[shown]
  text <- if (is.factor(values)) quoted(values) else format_values(values, 15)
  cells <- paste0("row ", column$rows[shown], " (", text, ")")
  more <- if (sum(bad) > 3) paste(format_number(sum(bad) - 3), "more")
  refuse(
    paste0("Column ", ticked(column$name), " ", problem, ": ", format_list(c(cells, more)), "."),
    remedy, column$name
  )
}
