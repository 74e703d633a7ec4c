# Numbers and lists as text, for prints, messages and protocol text.

# Whole numbers in full, with separators from 10,000, and others to `digits` significant digits.
format_number <- function(x, digits = 6) {
  one <- function(value) {
    if (!is.finite(value) || abs(value) >= 1e15) {
      return(format(value, digits = digits))
    }
    mark <- if (abs(value) >= 1e4) "," else ""
    penalty <- if (abs(value) >= 1) 15 else 4
    format(value, digits = digits, big.mark = mark, decimal.mark = ".", scientific = penalty)
  }
  vapply(as.double(x), one, "")
}

format_fixed <- function(x, decimals = 3) {
  sprintf("%.*f", as.integer(decimals), as.double(x))
}

# A computed figure, to three significant digits.
format_figure <- function(x) {
  format_number(signif(as.double(x), 3))
}

# A value that may have been typed, and then keeps its digits. No one types more than eight, so a
# longer one was derived, and gets three.
format_stated <- function(x) {
  x <- as.double(x)
  is_typed <- !is.finite(x) | x == round(x) | abs(x - signif(x, 8)) <= 1e-13 * abs(x)
  format_number(ifelse(is_typed, x, signif(x, 3)), 8)
}

# A hazard ratio has at least two decimals, as in "0.70".
format_ratio <- function(x) {
  text <- format_stated(x)
  short <- grepl("^[0-9][.][0-9]$", text)
  replace(text, short, paste0(text[short], "0"))
}

# An assumed probability, which is never rounded to a certainty.
format_percent <- function(x) {
  text <- format_stated(100 * x)
  rounded_up <- text == "100" & abs(x - 1) > 1e-14
  sprintf("%s%%", replace(text, rounded_up, format_number(100 * x[rounded_up], 14)))
}

# A computed probability, which must not read as a certainty.
format_chance <- function(x) {
  # Rounded before it is scaled, so that it has the digits of the print.
  text <- paste0(format_fixed(100 * as.double(sub("NA", NA, format_fixed(x))), 1), "%")
  text[x >= 0.9995 & x < 1] <- "over 99.9%"
  text[x < 0.0005 & x > 0] <- "under 0.1%"
  text
}

# The same in whole percent.
format_whole_chance <- function(x) {
  text <- paste0(format_fixed(100 * x, 0), "%")
  text[x >= 0.995 & x < 1] <- "over 99%"
  text[x <= 0.005 & x > 0] <- "under 1%"
  text
}

# A bound on a p-value, with any trailing zero of its significant `digits`.
format_p_value <- function(p, digits = 2) {
  p <- signif(p, digits)
  decimals <- pmin(digits - 1 - floor(log10(p)), 20)
  ifelse(p < 1e-6, format_number(p), format_fixed(p, decimals))
}

# A type I error, whose digits matter however small it is.
format_error_rate <- function(x) {
  ifelse(x >= 0.01, format_chance(x), format_percent(signif(x, 2)))
}

# Any column of a result.
format_values <- function(x, digits = 6) {
  if (is.list(x)) {
    vapply(x, function(values) paste(format_values(values, digits), collapse = " "), "")
  } else if (is.numeric(x)) {
    format_number(x, digits)
  } else {
    ifelse(is.na(x), "NA", as.character(x))
  }
}

# "a, b and c". Past `most` items, the rest are counted.
format_list <- function(items, last = "and", most = Inf) {
  if (length(items) > most) {
    items <- c(items[seq_len(most)], paste(format_number(length(items) - most), "more"))
  }
  if (length(items) < 2) {
    return(paste(items, collapse = ""))
  }
  paste(paste(items[-length(items)], collapse = ", "), last, items[length(items)])
}

# "1 row" or "3 rows".
format_count <- function(count, singular, plural = paste0(singular, "s")) {
  paste(format_stated(count), ifelse(count == 1, singular, plural))
}

# A small count as prose has it: "five", but "12".
format_words <- function(count) {
  words <- c("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
  ifelse(count <= 10, words[count], format_number(count))
}

format_ordinal <- function(place) {
  words <- c(
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"
  )
  last <- ifelse(place %% 100 %in% 11:13, 0, place %% 10)
  ending <- c("st", "nd", "rd", "th")[match(last, 1:3, nomatch = 4)]
  ifelse(place <= 10, words[place], paste0(place, ending))
}

with_article <- function(noun) {
  paste(if (grepl("^[aeiou]", noun)) "an" else "a", noun)
}

ticked <- function(name) {
  paste0("`", name, "`")
}

quoted <- function(text) {
  encodeString(as.character(text), quote = "\"")
}

# What a user passed, for an error message.
describe_value <- function(value) {
  if (is.null(value)) {
    "NULL"
  } else if (!is.atomic(value) || is.object(value)) {
    paste("an object of class", class(value)[1])
  } else if (length(value) == 0) {
    "empty"
  } else {
    shown <- utils::head(value, 3)
    text <- if (is.character(shown)) quoted(shown) else format_values(shown, 15)
    paste0(paste(text, collapse = ", "), if (length(value) > 3) ", ...")
  }
}

capitalise <- function(text) {
  paste0(toupper(substring(text, 1, 1)), substring(text, 2))
}
