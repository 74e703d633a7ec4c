# From the state of a form to the arguments of a call.

max_page_rows <- 12

# The arguments of the verb's function, by name.
state_arguments <- function(study, state, readings = read_fields(study, state)) {
  verb <- study$verbs[[state[["verb"]]]]
  for (key in names(readings)) {
    if (!is.null(readings[[key]]$problem)) refuse(readings[[key]]$problem, argument = key)
  }
  values <- field_values(readings)
  check_page_size(values, study$fields)
  parameters <- verb_parameters(verb)
  arguments <- stats::setNames(names(parameters), column_names(parameters))
  names(parameters) <- names(arguments)
  parts <- Filter(function(field) !is.null(field$whole), study$fields[names(readings)])
  for (column in unique(vapply(parts, `[[`, "", "whole"))) {
    values[[column]] <- structured_value(column, parameters[[column]]$structure, values, verb)
  }
  values <- study$form$prepare(values)
  values <- values[setdiff(intersect(names(values), names(arguments)), solved_key(verb, values))]
  # A default is left to the function, which may choose another where that one does not fit.
  is_default <- mapply(identical, values, lapply(parameters[names(values)], `[[`, "default"))
  label <- if (is_filled(state["label"])) list(scenarios = data.frame(label = state[["label"]]))
  c(stats::setNames(values, arguments[names(values)])[!as.logical(is_default)], label)
}

# The column that the verb solves for, which may have a field for the sake of other values.
solved_key <- function(verb, values) {
  verb$solves(list2DF(lapply(Filter(is.atomic, values), `[`, 1), nrow = 1))
}

# The result of a structured value's constructor. An error is pinned on the part that it names.
structured_value <- function(column, structure, values, verb) {
  arguments <- names(structure$parameters)
  inherited <- arguments %in% inherited_parts(verb)
  keys <- paste0(column, ".", arguments)
  keys[inherited] <- sub("^power", "target_power", arguments[inherited])
  given <- Filter(Negate(is.null), stats::setNames(values[keys], arguments))
  for (key in keys[inherited & lengths(values[keys]) > 1]) {
    refuse("With interim analyses, give one value here.", argument = key)
  }
  withCallingHandlers(
    do.call(structure$constructor, given, envir = topenv()),
    trialpower_error = function(error) {
      error$argument <- c(keys[arguments %in% error$argument], column)[1]
      stop(error)
    }
  )
}

check_page_size <- function(values, fields) {
  is_crossed <- function(value, field) is.list(value) || !field$parameter$is_vector
  sizes <- lengths(values)[as.logical(mapply(is_crossed, values, fields[names(values)]))]
  if (prod(sizes) > max_page_rows) {
    refuse(
      paste("These values make", format_number(prod(sizes)), "combinations, and the page takes",
            paste0(max_page_rows, ".")),
      "Give fewer.", names(which.max(sizes))
    )
  }
}

# A form may lack some of the fields that name things.
is_filled <- function(texts) {
  !is.na(texts) & nzchar(texts)
}

# The `endpoint`, `arms` and `author` of a document.
state_names <- function(state) {
  arms <- state[c("control", "treatment")]
  list(
    endpoint = if (nzchar(state[["endpoint"]])) state[["endpoint"]],
    arms = if (any(is_filled(arms))) arms[is_filled(arms)],
    author = if (nzchar(state[["author"]])) state[["author"]]
  )
}
