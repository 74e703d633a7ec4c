# The package's errors and warnings in the page's words: labels for arguments, and no R code.

# `labels` are named by argument, and `choices` has the labels of such an argument's values.
plain_message <- function(text, labels, choices = list()) {
  said <- function(code) {
    name <- sub(" = .*", "", code)
    value <- gsub("\"", "", sub("^[^=]*= ", "", code), fixed = TRUE)
    options <- unlist(unname(choices))
    if (grepl("^\".*\"$", code) && value %in% names(options)) {
      in_quotes(options[[value]])
    } else if (!name %in% names(labels) || grepl("= [a-z_.]+[(]", code)) {
      ticked(code)
    } else if (name == code) {
      in_quotes(labels[[name]])
    } else {
      named <- c(choices[[name]], `TRUE` = "yes", `FALSE` = "no", `NULL` = "none")
      value <- if (value %in% names(named)) named[[value]] else value
      in_quotes(paste0(labels[[name]], ": ", value))
    }
  }
  text <- gsub(" is missing(, and has no default)?[.]", " needs a value.", text)
  text <- gsub("\\bc[(]([-0-9., ]+)[)]", "\\1", text)
  found <- gregexpr("`[^`]+`|\"[a-z_0-9(,)]+\"", text)
  regmatches(text, found) <- lapply(regmatches(text, found), function(codes) {
    words <- vapply(gsub("`", "", codes, fixed = TRUE), said, "")
    ifelse(startsWith(words, "`"), codes, words)
  })
  text <- gsub("\\b([Aa])n (\u201c[^AEIOU])", "\\1 \\2", text)
  text <- gsub("(\\w+)\u201d \\1\\b", "\\1\u201d", text, perl = TRUE)
  sentences <- strsplit(text, "(?<=[.?]) (?=[A-Z`\u201c])|\n", perl = TRUE)
  vapply(sentences, function(sentences) {
    # What still has code is advice for R alone. The first sentence is the problem, and must stay.
    has_code <- grepl("`|[a-z_][(][)]", sentences)
    sentences[1] <- gsub("`([^`(]*)([(][)])?`", "\u201c\\1\u201d", sentences[1])
    paste(sentences[!replace(has_code, 1, FALSE)], collapse = " ")
  }, "")
}

in_quotes <- function(text) {
  paste0("\u201c", text, "\u201d")
}

# The fields by the name that a message has for each. Those in view come first.
fields_by_argument <- function(study, state) {
  shown <- shown_fields(study, state)
  is_part <- function(fields) lengths(lapply(fields, `[[`, "whole")) > 0
  fields <- c(shown[order(is_part(shown))], study$fields[order(is_part(study$fields))])
  stats::setNames(fields, vapply(fields, function(field) field$argument %||% field$key, ""))
}

# A message's `text` for this form, and as `fixes` the other settings that it names. Each fix has
# a button's `label`, and the `texts` that the button puts in the form.
form_message <- function(message, study, state, blamed = NULL) {
  fields <- fields_by_argument(study, state)
  # Within a structured value, a name is that of its own part.
  whole <- if (!is.null(blamed)) study$fields[[blamed]]$whole
  is_sibling <- function(field) !is.null(whole) && identical(field$whole, whole)
  fields <- c(Filter(is_sibling, fields), fields)
  labels <- c(lapply(fields, `[[`, "name"), lapply(study$parameters, `[[`, "label"))
  choices <- lapply(fields, function(field) c(field$choices, field$parameter$choice_labels))
  pattern <- "`[a-z_]+ = (\"[^`\"]+\"|[-0-9.]+|TRUE|FALSE)`"
  settings <- unique(regmatches(message, gregexpr(pattern, message))[[1]])
  fixes <- lapply(settings, function(setting) {
    field <- fields[[sub("^`([a-z_]+) .*", "\\1", setting)]]
    value <- numbers_or_texts(gsub("^[^=]*= |[`\"]", "", setting))
    texts <- if (!is.null(field)) {
      changed_texts(study, state, stats::setNames(list(value), field$key))
    }
    if (length(texts) > 0) {
      list(label = paste("Use", plain_message(setting, labels, choices)), texts = texts)
    }
  })
  list(text = plain_message(message, labels, choices), fixes = Filter(Negate(is.null), fixes))
}

# The texts that must change for the form to have these `values`, named by column, or NULL if the
# form has no field for one of them.
changed_texts <- function(study, state, values) {
  is_plain <- names(values) %in% names(study$fields)
  dropped <- lapply(names(values)[!is_plain], way_without, study = study, state = state)
  if (all(is.na(values[!is_plain])) && all(lengths(dropped) > 0)) {
    texts <- unlist(Map(field_text, values[is_plain], study$fields[names(values)[is_plain]]))
    after <- with_texts(study, state, c(texts, unlist(dropped)))
    as.list(after[after != state])
  }
}

# The way, named by its menu, that takes the structured value in this `column` out of the form.
way_without <- function(column, study, state) {
  parts <- names(Filter(function(field) identical(field$whole, column), study$fields))
  for (menu in Filter(is_ways, shown_fields(study, state))) {
    has_parts <- vapply(menu$under, function(keys) any(parts %in% keys), NA)
    if (isTRUE(has_parts[state[[menu$key]]]) && !all(has_parts)) {
      return(stats::setNames(names(which(!has_parts))[1], menu$key))
    }
  }
}

# The key of the field in view that an error's `argument` belongs to, or NULL.
blamed_key <- function(study, state, argument) {
  shown <- shown_fields(study, state)
  plain <- function(field) if (is.null(field$whole)) field$argument
  aspects <- list(plain, function(field) field$key, function(field) field$whole,
                  function(field) field$replaces)
  for (aspect in aspects) {
    field <- Find(function(field) any(aspect(field) %in% argument), shown)
    if (!is.null(field)) return(field$key)
  }
}
