# From the text of each field to its value. Only a field's own bounds are checked here: the function
# that is called checks the rules between them.

# For each field that is shown: its `value` or its `problem`, a `note` on how its text was read,
# and the `placeholder` that stands in for an empty one.
read_fields <- function(study, state) {
  lapply(shown_fields(study, state), function(field) {
    field$parameter <- field$by_verb[[state[["verb"]]]] %||% field$parameter
    read_field(state[[field$key]], field)
  })
}

read_field <- function(text, field) {
  parameter <- field$parameter
  stand_in <- field$stand_in %||% unlist(parameter$default)
  placeholder <- if (is.numeric(stand_in)) {
    toString(spoken_numbers(stand_in, field$notation))
  } else if (!nzchar(field$text) && parameter$kind != "text") {
    "none"
  }
  reading <- if (!nzchar(text)) {
    read_empty(field, stand_in, placeholder)
  } else if (!is.null(field$grid)) {
    read_grid(text, field)
  } else if (parameter$kind == "flag") {
    read_choice(text, c(`TRUE` = "yes", `FALSE` = "no"), as.logical)
  } else if (parameter$kind %in% c("choice", "text")) {
    # Which designs there are to pick from is known only from the result.
    is_free <- is.null(field$choices) || field$key == "pick"
    if (is_free) list(value = text) else read_choice(text, field$choices)
  } else {
    read_typed(text, field)
  }
  c(reading, list(placeholder = placeholder))
}

read_empty <- function(field, stand_in, placeholder) {
  is_cleared <- nzchar(field$text)
  if (!is.null(stand_in)) {
    note <- if (is_cleared) sprintf("Left empty, so %s is used.", placeholder)
    list(value = stand_in, note = if (length(note) > 0) note)
  } else if (is_cleared && !field$parameter$optional && is.null(field$blank)) {
    list(problem = "This needs a value.")
  }
}

# A choice by its value or its label, whatever the case and the punctuation, or NA.
matching_choice <- function(text, choices) {
  bare <- function(x) gsub("[^a-z0-9]", "", tolower(x))
  at <- c(match(text, names(choices)), match(bare(text), bare(names(choices))),
          match(bare(text), bare(choices)))
  names(choices)[at[!is.na(at)][1]]
}

read_choice <- function(text, choices, convert = identity) {
  value <- matching_choice(text, choices)
  if (is.na(value)) list(problem = "Choose one of those offered.") else list(value = convert(value))
}

read_typed <- function(text, field) {
  parameter <- field$parameter
  if (identical(parameter$unit, "months")) {
    text <- gsub(" ?months?", "", text)
  }
  x <- typed_numbers(text, field$notation, whole = parameter$kind == "count")
  if (is.null(x)) {
    return(list(problem = paste0("Type ", typing_examples[[field$notation]], ".")))
  }
  is_list <- length(x) > 1 & !parameter$is_vector
  if (is_list && any(field$single, !is.null(field$whole))) {
    return(list(problem = "Give one value here."))
  }
  note <- if (is_list || may_surprise(text, x, field)) {
    spoken <- format_list(spoken_numbers(x, field$notation), most = 12)
    paste0("Read as ", if (is_list) paste(length(x), "values to compare: "), spoken, ".")
  }
  problems <- c(
    too_low_text(x, field), too_high_text(x, field, has_sign = grepl("%", text, fixed = TRUE)),
    if (any(parameter$kind == "count" & x != round(x))) "This must be a whole number."
  )
  value <- if (length(problems) == 0) (field$complete %||% identity)(x)
  Filter(Negate(is.null), list(value = value, problem = problems[1], note = note))
}

typing_examples <- c(
  number = "a number, such as 12 or 0.75", percent = "a percentage, such as 20%",
  ratio = "a ratio, such as 2:1"
)

# A comma, a slash or a gap within a number; a share with no % sign; a count with a point.
may_surprise <- function(text, x, field) {
  grepl("[0-9][,/][0-9]|^,|[0-9][^0-9.,%][0-9]{3}", text) ||
    (field$notation == "percent" && nchar(gsub("[^%]", "", text)) < length(x) && any(x != 0)) ||
    (field$parameter$kind == "count" && grepl(".", text, fixed = TRUE))
}

too_low_text <- function(x, field) {
  lower <- field$parameter$lower
  is_closed <- field$parameter$closed[1]
  for (value in x[x < lower | (x == lower & !is_closed)]) {
    # A bound that only keeps the arithmetic finite would puzzle a reader.
    if (lower > 0 && lower < 1e-5 && value <= 0) {
      return("This must be above 0.")
    }
    relation <- if (is_closed) "at least " else "above "
    return(paste0("This must be ", relation, spoken_numbers(lower, field$notation), "."))
  }
}

too_high_text <- function(x, field, has_sign) {
  upper <- field$parameter$upper
  is_closed <- field$parameter$closed[2]
  for (value in x[x > upper | (x == upper & !is_closed)]) {
    if (field$notation == "percent" && !has_sign && value > 1 && value <= 100) {
      return(paste0("For ", format_number(value), "%, type the % sign too."))
    }
    relation <- if (is_closed) "at most " else "below "
    return(paste0("This must be ", relation, spoken_numbers(upper, field$notation), "."))
  }
}

# The texts of a grid's cells, in a list with a vector for each row. A row of an older link has
# spaces between its cells.
grid_cells <- function(text) {
  lapply(strsplit(text, "|", fixed = TRUE)[[1]], function(row) {
    separator <- if (grepl(";", row, fixed = TRUE)) ";" else ",? +"
    trimws(strsplit(gsub(" +%", "%", trimws(row)), separator)[[1]])
  })
}

read_grid <- function(text, field) {
  rows <- grid_cells(text)
  if (any(lengths(rows) == 0) || (field$grid == "doses" && length(rows) > 1)) {
    return(list(problem = "Give a value for each dose."))
  }
  field$parameter$is_vector <- FALSE
  field$single <- TRUE
  cells <- lapply(rows, lapply, read_typed, field)
  where <- function(i) if (length(rows) > 1) paste0(" of scenario ", i) else ""
  for (i in seq_along(rows)) {
    for (dose in which(lengths(lapply(cells[[i]], `[[`, "problem")) > 0)) {
      return(list(problem = paste0("Dose ", dose, where(i), ": ", cells[[i]][[dose]]$problem)))
    }
  }
  values <- lapply(cells, vapply, `[[`, 0, "value")
  notes <- lapply(which(vapply(values, is.unsorted, NA)), function(i) {
    paste0("Dose ", which(diff(values[[i]]) < 0)[1] + 1, where(i), " is below the dose before it.")
  })
  list(value = if (length(values) > 1) values else values[[1]], note = unlist(notes)[1])
}

# The values of the fields that have one, by key.
field_values <- function(readings) {
  Filter(Negate(is.null), lapply(readings, `[[`, "value"))
}
