# Numbers as people type them, and as a field shows them. What is written reads back the same.

# The numbers in a text, or NULL if any part of it is none. `whole` says that the field counts.
typed_numbers <- function(text, notation = "number", whole = FALSE) {
  text <- gsub("[[:space:]\u00a0\u2009\u202f]+", " ", chartr("\u2212", "-", tolower(text)))
  text <- gsub(" ?([:/]) ?", "\\1", gsub(" %", "%", sub("no limit|\u221e", "inf", text)))
  text <- gsub("%[,;]?", "% ", gsub(",? and |;|, ", " ; ", text))
  if (notation != "percent") {
    text <- join_thousands(text, whole)
  }
  words <- regmatches(text, gregexpr("[^ ;]+", text))[[1]]
  words <- unlist(lapply(sub("(.),$", "\\1", words), resolve_commas, notation, whole))
  numbers <- vapply(words, typed_number, 0, notation, USE.NAMES = FALSE)
  # Fifteen digits, so that 5.7% is the 0.057 that R code would give.
  if (length(numbers) > 0 && !anyNA(numbers)) as.double(spell_values(numbers))
}

# A space parts two values, as in "50 100", unless the second is no number by itself, as in
# "10 000", or a count has a single digit before it, as in "1 500".
join_thousands <- function(text, whole) {
  start <- if (whole) "[1-9](?= [0-9]{3}(?: |$))|" else ""
  grouped <- paste0(
    "(?<![^ ])-?(?:", start, "[1-9][0-9]{0,2}(?= 0[0-9]{2}(?: |$)))(?: [0-9]{3}(?= |$))+"
  )
  found <- gregexpr(grouped, text, perl = TRUE)
  regmatches(text, found) <- lapply(regmatches(text, found), gsub, pattern = " ", replacement = "")
  text
}

# A comma marks thousands in "1,000" and decimals in "0,75", and parts the values of "6,12,18".
resolve_commas <- function(word, notation, whole) {
  if (notation != "percent" && grepl("^-?[1-9][0-9]{0,2}(,[0-9]{3})+([.][0-9]+)?$", word)) {
    gsub(",", "", word, fixed = TRUE)
  } else if (!whole && grepl("^-?[0-9]*,[0-9]+(%|:1)?$", word)) {
    chartr(",", ".", word)
  } else {
    strsplit(word, ",", fixed = TRUE)[[1]]
  }
}

typed_number <- function(word, notation) {
  plain <- "[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)(e[-+]?[0-9]+)?"
  is_like <- function(...) grepl(paste0("^", ..., "$"), word)
  if (is_like(plain) || word == "inf") {
    as.double(word)
  } else if (notation == "percent" && is_like(plain, "%")) {
    as.double(sub("%", "", word, fixed = TRUE)) / 100
  } else if (is_like(plain, if (notation == "ratio") "[:/]" else "/", plain)) {
    parts <- as.double(strsplit(word, "[:/]")[[1]])
    if (parts[2] != 0) parts[1] / parts[2] else NA_real_
  } else {
    NA_real_
  }
}

written_numbers <- function(x, notation = "number") {
  switch(notation,
    percent = paste(sprintf("%s%%", spell_values(100 * x)), collapse = " "),
    ratio = toString(sprintf("%s:1", spell_values(x))),
    toString(sub("Inf", "no limit", spell_values(x), fixed = TRUE))
  )
}

# Each number as an echo or a message says it.
spoken_numbers <- function(x, notation) {
  text <- sub("Inf", "no limit", format_number(if (notation == "percent") 100 * x else x, 4))
  paste0(text, c(number = "", percent = "%", ratio = " to 1")[[notation]])
}

# The text that gives a field this value. A grid has ";" after each cell, and "|" between rows.
field_text <- function(value, field) {
  if (!is.null(field$grid)) {
    row <- function(x) paste0(vapply(x, written_numbers, "", field$notation), ";", collapse = "")
    paste(vapply(if (is.list(value)) value else list(value), row, ""), collapse = "|")
  } else if (length(value) == 0 || anyNA(value)) {
    ""
  } else if (is.numeric(value)) {
    written_numbers(value, field$notation)
  } else {
    paste(value, collapse = " ")
  }
}
