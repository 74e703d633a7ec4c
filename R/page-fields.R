# The fields of a study's form, from its description.

# The study types that have a worked example, in the register's order, with their `fields`.
page_studies <- function() {
  remember("page studies", function() {
    studies <- sapply(names(study_types()), find_study, simplify = FALSE)
    studies <- Filter(function(study) !is.null(study$form), studies)
    studies <- lapply(studies, function(study) c(study, study$form()))
    lapply(studies, function(study) c(study, list(fields = form_fields(study))))
  })
}

# The words that documents use, which every form asks for.
naming_fields <- c(
  label = "Name of this scenario", endpoint = "Endpoint", control = "Control or low group",
  treatment = "Treatment or high group"
)

# A field for each input column of any verb: its `key`, `argument`, `parameter`, `verbs` and first
# `text`. A structured value has a `switch`, and a field in `parts` for each of its own arguments.
form_fields <- function(study) {
  fields <- list()
  for (verb in study$verbs) {
    parameters <- verb_parameters(verb)
    for (i in seq_along(parameters)) {
      key <- column_names(parameters)[i]
      argument <- names(parameters)[i]
      fields[[key]] <- fields[[key]] %||% new_field(key, argument, parameters[[i]], study)
      fields[[key]]$verbs <- c(fields[[key]]$verbs, verb$name)
    }
  }
  fields
}

new_field <- function(key, argument, parameter, study) {
  example <- c(study$example$values, seed = 1)[[key]]
  value <- if (parameter$kind != "structured" && !is.list(example)) example %||% parameter$default
  field <- list(key = key, argument = argument, parameter = parameter, text = field_text(value))
  structure <- parameter$structure
  if (!is.null(structure)) {
    # An interim plan takes its level and power from the trial that it is part of.
    inherited <- intersect(c("alpha", "sides", "power"), names(verb_parameters(study$verbs[[1]])))
    inherited <- intersect(
      c(inherited, if (length(inherited) > 0) "power"), names(structure$parameters)
    )
    own <- Filter(function(part) part$in_form, structure$parameters)
    own <- own[!names(own) %in% inherited]
    values <- if (is.list(example)) example else structure$example
    field$inherited <- inherited
    field$switch <- list(key = paste0(key, ".on"), text = if (is.list(example)) "TRUE" else "FALSE")
    field$parts <- Map(function(part, name) {
      text <- field_text(values[[name]] %||% part$default)
      list(key = paste0(key, ".", name), argument = name, parameter = part, text = text)
    }, own, names(own))
  }
  field
}

field_text <- function(value) {
  paste(spell_values(value), collapse = " ")
}

# The first text of every field of a study's form, by key.
example_state <- function(study) {
  fields <- study$fields
  nested <- lapply(unname(fields), function(field) c(list(field$switch), unname(field$parts)))
  all <- Filter(Negate(is.null), c(unname(fields), unlist(nested, recursive = FALSE)))
  texts <- stats::setNames(vapply(all, `[[`, "", "text"), vapply(all, `[[`, "", "key"))
  c(study = study$name, verb = study$example$verb, texts, replace(naming_fields, TRUE, ""))
}

# The key of the field that an error's `argument` belongs to, or NULL.
blamed_key <- function(study, state, argument) {
  fields <- Filter(function(field) state[["verb"]] %in% field$verbs, study$fields)
  field <- Find(function(field) identical(field$argument, argument), fields)
  if (is.null(field)) {
    intersect(argument, names(state))[1]
  } else if (field$parameter$kind == "structured") {
    field$switch$key
  } else {
    field$key
  }
}

# A message with the form's labels in place of its arguments, as in `sides` or `test = "cox"`.
with_labels <- function(text, study) {
  labelled <- function(name, label, value = NULL) {
    from <- ticked(paste(c(name, value$code), collapse = " = "))
    to <- paste0("\u201c", paste(c(label, value$label), collapse = ": "), "\u201d")
    text <<- gsub(from, to, text, fixed = TRUE)
  }
  parts <- unlist(lapply(unname(study$fields), `[[`, "parts"), recursive = FALSE)
  for (field in c(study$fields, parts)) {
    parameter <- field$parameter
    labelled(field$argument, parameter$label)
    for (choice in parameter$choices) {
      value <- list(code = quoted(choice), label = parameter$choice_labels[[choice]])
      labelled(field$argument, parameter$label, value)
    }
  }
  text
}
