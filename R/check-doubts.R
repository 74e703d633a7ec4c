# Assumptions that are allowed, but were probably not meant. They run, with one warning.

# `parameters` are named by their columns. `given` has the arguments as they were passed.
warn_of_doubts <- function(rows, parameters, given) {
  rows <- as.list(rows)
  has_dropout <- any(rows[["attr_rate"]] > 0)
  doubts <- NULL
  for (name in names(parameters)) {
    parameter <- parameters[[name]]
    if (!is.null(parameter$doubt)) {
      values <- constant_numbers(unique(unlist(rows[[name]])))
      doubts <- c(doubts, parameter$doubt(values[!is.na(values)], name))
    }
    if (has_dropout) {
      doubts <- c(doubts, days_doubts(rows[[name]][rows$attr_rate > 0], name, parameter))
    }
  }
  doubts <- c(doubts, ratio_doubt(given$ratio))
  if (length(doubts) > 0) {
    caution(paste(doubts, collapse = "\n"))
  }
}

median_doubt <- function(values, name) {
  for (value in values[values < 1]) {
    return(paste0(
      ticked(name), " is ", format_number(value), " months. Is it a survival rate, or in years? ",
      "For a rate, see `survival_curve()`."
    ))
  }
}

hazard_ratio_doubt <- function(values, name) {
  for (value in values[values > 20]) {
    return(paste0(
      ticked(name), " is ", format_number(value), ". Is it a percentage? For ",
      format_number(value), "%, write ", format_number(value / 100), "."
    ))
  }
}

# For the `cells` of rows with dropout, without which the unit of the times cancels out. Months may
# also lie inside a structured value, such as a curve.
days_doubts <- function(cells, name, parameter) {
  in_months <- function(parameter) identical(parameter$unit, "months")
  if (in_months(parameter)) {
    return(days_doubt(cells, ticked(name)))
  }
  inner <- names(Filter(in_months, parameter$structure$parameters))
  texts <- if (length(inner) > 0) unique(cells[!is.na(cells) & is.na(constant_numbers(cells))])
  values <- lapply(texts, structured_arguments)
  unlist(lapply(inner, function(argument) {
    days_doubt(unlist(lapply(values, `[[`, argument)), paste(ticked(argument), "of", ticked(name)))
  }))
}

days_doubt <- function(values, subject) {
  for (value in values[which(values > 240 & is.finite(values))]) {
    return(paste0(
      subject, " is ", format_number(value), " months, with dropout by the year. Is it in ",
      "days? That would be ", format_number(value / 30.4375, 3), " months."
    ))
  }
}

# R reads 2:1 as the two numbers 2 and 1.
ratio_doubt <- function(ratio) {
  if (is.integer(ratio) && length(ratio) > 1 && all(diff(ratio) == -1)) {
    ends <- ratio[c(1, length(ratio))]
    paste0(
      "`ratio = ", ends[1], ":", ends[2], "` gives ", length(ratio), " rows, one for each ratio. ",
      "For that allocation, write `ratio = ", format_number(ends[1] / ends[2], 4), "`."
    )
  }
}
