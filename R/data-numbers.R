# Readers of the numeric columns of `read_columns()`.

read_numbers <- function(column) {
  values <- column$values
  refuse_cells(column, rep(is.logical(values), length(values)), "must hold numbers")
  if (is.factor(values)) {
    values <- parse_numbers(column)
  }
  refuse_cells(column, !is.finite(values), "must hold finite numbers")
  check_missing_codes(column)
  if (!is.null(column$units)) {
    notify(paste0(
      "Converted ", ticked(column$name), " from ", column$units, " to months of ",
      days_per_month, " days."
    ))
  }
  as.double(values)
}

# Stata and SAS files often mark a missing number only by a value label, such as 999 = "Unknown".
check_missing_codes <- function(column) {
  words <- "unknown|missing|refused|^n/?a$|^no |^not (known|avail|applic|assess|done|rec|rep|eval)"
  labels <- column$labels
  is_code <- grepl(words, tolower(tidy_text(names(labels)))) | grepl("^(9{2,}|-[1-9]+)$", labels)
  for (i in which(is_code)) {
    refuse_cells(
      column, column$values == labels[[i]],
      paste("has a code that is labelled", quoted(tidy_text(names(labels)[i]))),
      "If it stands for a missing value, set it to NA. If not, use haven::zap_labels()."
    )
  }
}

# Times since entry. `zero` says whether a time of 0 is allowed.
read_times <- function(column, zero = TRUE) {
  times <- read_numbers(column)
  refuse_cells(column, times < 0, "has a negative time", "Correct it, or set it to NA.")
  if (!zero) {
    refuse_cells(column, times == 0, "has a time of zero", "This analysis needs times above 0.")
  }
  times
}

parse_numbers <- function(column) {
  column$values <- droplevels(column$values)
  text <- sub("^\u2212", "-", levels(column$values))
  cell <- as.integer(column$values)
  readable <- grepl("^[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?$", text)
  refuse_cells(
    column, !readable[cell], "has a value that is not a number",
    "Correct it. If it stands for a missing value, set it to NA."
  )
  comma <- grepl(",", text, fixed = TRUE)
  # "1,250" could be 1250, but a single "12,5" or "0,125" shows what the commas are.
  could_be_thousands <- grepl("^[-+]?[1-9][0-9]{0,2},[0-9]{3}$", text)
  if (any(grepl(".", text, fixed = TRUE)) || all(could_be_thousands[comma])) {
    refuse_cells(
      column, comma[cell], "has a comma that could mark either decimals or thousands",
      "Read the file with its decimal mark stated, as `dec = \",\"` does in read.csv()."
    )
  }
  as.double(chartr(",", ".", text))[cell]
}
