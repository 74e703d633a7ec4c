# The checks of a constructor's arguments, which may be structured values themselves.

# The checked arguments of the calling constructor. Those that are NULL are left out.
constructor_arguments <- function(parameters, frame = parent.frame(),
                                  fn = sys.function(sys.parent())) {
  required <- names(Filter(rlang::is_missing, formals(fn)[names(parameters)]))
  check_call(required, frame, fn)
  given <- mget(names(parameters), frame)
  may_be_null <- vapply(formals(fn)[names(parameters)], is.null, NA)
  given <- given[!(may_be_null & vapply(given, is.null, NA))]
  checked <- Map(check_argument, given, names(given), parameters[names(given)])
  check_depth(checked)
  checked
}

# A constructor's `parameter` that may also be a list of such values, and whose names are kept.
# `names` says whether the elements of a list "may" or "must" have names.
nested_parameter <- function(parameter, is_list = FALSE, names = "may") {
  c(parameter, list(keeps_names = TRUE, is_list = is_list, list_names = names))
}

# One argument of a constructor, checked, and as it will read back from its text.
check_argument <- function(value, name, parameter) {
  if (isTRUE(parameter$is_list) && is.list(value) && !is.object(value)) {
    if (length(value) == 0) refuse_value(name, "a list with at least one element", value)
    elements <- lapply(value, check_argument, name, replace(parameter, "is_list", FALSE))
    return(with_checked_names(elements, names(value), name, parameter$list_names == "must"))
  }
  if (!is.null(parameter$structure) && (is.list(value) || parameter$kind == "structured")) {
    return(check_inner_value(value, name, parameter$structure))
  }
  check_plain_argument(value, name, parameter)
}

check_plain_argument <- function(value, name, parameter) {
  labels <- if (isTRUE(parameter$keeps_names)) names(value)
  if (!parameter$is_vector) value <- check_single(value, name, check_values, parameter)
  value <- as.vector(check_values(value, name, parameter))
  if (is.character(value) && !all(is_plain_word(value))) {
    refuse_value(name, "made of letters, digits and underscores, from a letter", value)
  }
  # Fifteen digits, so that the value and its text are the same thing.
  if (is.numeric(value)) value <- as.double(spell_values(value))
  with_checked_names(value, labels, name)
}

# Whether each text can stand in a structured value's text, and reads back as text.
is_plain_word <- function(text) {
  grepl("^[A-Za-z][._A-Za-z0-9]*\\z", text, perl = TRUE) & !text %in% c("TRUE", "FALSE", "Inf")
}

with_checked_names <- function(x, labels, name, required = FALSE) {
  is_named <- !is.null(labels) && all(is_plain_word(labels)) && !anyDuplicated(labels)
  if (!is_named && (required || !is.null(labels))) {
    refuse(
      paste0("Each element of ", ticked(name), " needs a name of its own."),
      "Use letters, digits and underscores, and begin with a letter.", name
    )
  }
  stats::setNames(x, labels)
}

# It is made again, since its class shows only what a text or a user claims that it is.
check_inner_value <- function(value, name, structure) {
  if (identical(class(value), class(new_value(structure$constructor, list())))) {
    check_depth(value)
    value <- construct(structure, unclass(value))
  }
  own <- structure$arguments_of(value, name)
  if (length(own) != 1) {
    refuse_value(name, paste0("one result of `", structure$constructor, "()`"), value)
  }
  new_value(structure$constructor, structured_arguments(structured_text(own[[1]])))
}
