# The text of a structured value's arguments, which may be structured values themselves.
#
#   arguments  name values; name values
#   values     0.5 1               plain numbers, flags or words
#              pos=0.65 all=0.75   the same, with names
#              hr_steps(arguments) another structured value
#              [os: values, pfs: values], or [values, values]   a list, with or without names
#
# The text is parsed, and never run. A value inside another is made only by the constructor that
# its parameter names, whichever constructor the text names.

max_depth <- 8
word_pattern <- "[-+._A-Za-z0-9]+"

check_depth <- function(value, depth = 0) {
  if (is.list(value)) {
    if (depth > max_depth) refuse_depth()
    lapply(unclass(value), check_depth, depth + 1)
  }
}

refuse_depth <- function() {
  refuse(paste("Structured values and their lists may nest at most", max_depth, "deep."))
}

constructor_name <- function(value) {
  sub("^trialpower_", "", class(value)[1])
}

spell_argument <- function(x) {
  if (inherits(x, "trialpower_value")) {
    paste0(constructor_name(x), "(", structured_text(unclass(x)), ")")
  } else if (is.list(x)) {
    labels <- if (!is.null(names(x))) paste0(names(x), ": ")
    paste0("[", paste0(labels, vapply(x, spell_argument, ""), collapse = ", "), "]")
  } else {
    paste0(if (!is.null(names(x))) paste0(names(x), "="), spell_values(x), collapse = " ")
  }
}

# The arguments that a text stands for, or NULL if it has not the form of any.
parse_arguments <- function(text) {
  if (is.na(text) || grepl("[^ -~]", text, perl = TRUE, useBytes = TRUE)) {
    return(NULL)
  }
  fields <- split_outside_brackets(text, "; ")
  values <- lapply(sub("^[a-z][a-z_0-9]* ", "", fields), parse_values)
  if (all(grepl("^[a-z][a-z_0-9]* ", fields), lengths(values) > 0, length(fields) > 0)) {
    names(values) <- sub(" .*", "", fields)
    values[!duplicated(names(values))]
  }
}

parse_values <- function(text) {
  is <- function(form) grepl(paste0("^", form, "\\z"), text, perl = TRUE)
  if (is("[a-z][a-z_0-9]*\\(.*\\)")) {
    arguments <- parse_arguments(sub("^[^(]*.(.*).$", "\\1", text))
    if (!is.null(arguments)) new_value(sub("[(].*", "", text), arguments)
  } else if (is("\\[.*\\]")) {
    parse_list(split_outside_brackets(substr(text, 2, nchar(text) - 1), ", "))
  } else if (nzchar(text) && !endsWith(text, " ")) {
    words <- strsplit(text, " ", fixed = TRUE)[[1]]
    all_are <- function(...) all(grepl(paste0("^", ..., "\\z"), words, perl = TRUE))
    if (all_are(word_pattern)) {
      typed_words(words)
    } else if (all_are(word_pattern, "=", word_pattern)) {
      stats::setNames(typed_words(sub(".*=", "", words)), sub("=.*", "", words))
    }
  }
}

parse_list <- function(elements) {
  label <- paste0("^", word_pattern, ": ")
  is_named <- grepl(label, elements)
  values <- lapply(sub(label, "", elements), parse_values)
  if (all(lengths(values) > 0) && length(unique(is_named)) == 1) {
    stats::setNames(values, if (is_named[1]) sub(": .*", "", elements))
  }
}

typed_words <- function(words) {
  if (all(words %in% c("TRUE", "FALSE"))) {
    return(words == "TRUE")
  }
  # Among numbers, NA is a gap. Otherwise it is a word like any other.
  numbers <- numbers_or_texts(replace(words, words == "NA", NA))
  if (is.numeric(numbers) && !all(is.na(numbers))) numbers else words
}

# The pieces between each two-character `separator` that no bracket encloses, or none if the
# brackets do not balance.
split_outside_brackets <- function(text, separator) {
  bytes <- charToRaw(text)
  depth <- cumsum((bytes %in% charToRaw("([")) - (bytes %in% charToRaw(")]")))
  if (length(bytes) == 0 || any(depth < 0) || depth[length(depth)] != 0) {
    return(character())
  }
  if (max(depth) > max_depth) refuse_depth()
  separator <- charToRaw(separator)
  at <- which(bytes == separator[1] & c(bytes[-1], as.raw(0)) == separator[2] & depth == 0)
  substring(text, c(1, at + 2), c(at - 1, length(bytes)))
}

# The code that gives one argument's `value`. It calls only what the `parameter` names.
value_code <- function(value, name, parameter) {
  if (inherits(value, "trialpower_value")) {
    if (!identical(constructor_name(value), parameter$structure$constructor)) {
      refuse(paste0(ticked(name), " cannot be a result of `", constructor_name(value), "()`."))
    }
    constructor_code(unclass(value), parameter$structure)
  } else if (is.list(value)) {
    as.call(c(quote(list), lapply(value, value_code, name, parameter)))
  } else {
    value
  }
}

constructor_code <- function(arguments, structure) {
  parameters <- lapply(names(arguments), function(name) structure$parameters[[name]])
  codes <- Map(value_code, arguments, names(arguments), parameters)
  as.call(c(as.name(structure$constructor), codes))
}

new_value <- function(constructor, arguments) {
  structure(arguments, class = c(paste0("trialpower_", constructor), "trialpower_value"))
}

spell_values <- function(x) {
  if (is.numeric(x)) sprintf("%.15g", x) else as.character(x)
}

structured_text <- function(arguments) {
  paste(names(arguments), vapply(arguments, spell_argument, ""), collapse = "; ")
}

# The constructor's arguments that a text stands for. Most texts have only plain numbers, flags and
# words, and a search reads them many times, so those take a short cut.
structured_arguments <- function(text) {
  if (grepl("[[(=]", text, useBytes = TRUE)) {
    return(parse_arguments(text) %||% refuse(paste(quoted(text), "is not a structured value.")))
  }
  parts <- strsplit(strsplit(text, "; ", fixed = TRUE)[[1]], " ", fixed = TRUE)
  values <- lapply(parts, function(words) typed_words(words[-1]))
  names(values) <- vapply(parts, `[`, "", 1)
  values[!duplicated(names(values))]
}

# Numbers if every text is one, and otherwise the texts.
numbers_or_texts <- function(texts) {
  is_number <- grepl("^-?([0-9]+[.]?[0-9]*(e[-+]?[0-9]+)?|Inf)$", texts, useBytes = TRUE)
  if (all(is_number | is.na(texts))) as.double(texts) else texts
}
