# Structured values: designs, curves, priors and rules. A constructor makes one, and a list() of
# them is crossed. A result holds each as one text, which survives a CSV file. The text has the
# constructor's arguments, as in "timing 0.5 1; alpha 0.05; spending pocock", and is never run.
# An argument may itself be such a value, or a list of them: see structured-syntax.R.

# `constructor` is the name of the exported function, and `parameters` describe its arguments.
# `describe(arguments)` is a phrase for a value, and `plot(value)` draws it. A form starts from
# the arguments in `example`.
# `arguments_of(value, name)` returns a list of arguments for each value that `value` holds, or
# NULL if it is not of this structure. The constructor is found from the environment `home`.
new_structure <- function(constructor, parameters, describe, arguments_of = NULL, plot = NULL,
                          example = NULL, home = topenv()) {
  list(
    constructor = constructor, parameters = parameters, plot = plot, example = example, home = home,
    describe = function(text) describe(structured_arguments(text)),
    arguments_of = arguments_of %||% function(value, name) {
      if (inherits(value, paste0("trialpower_", constructor))) list(unclass(value))
    }
  )
}

# Takes a value, the texts of a column, or a list of single ones in which NULL stands for none.
# Where a plain number may stand in place of the structure, `check_number` checks it.
check_structured <- function(x, name, structure, check_number = NULL) {
  own <- structure$arguments_of(x, name)
  one <- function(value) {
    if (is.null(value) && is.null(check_number)) {
      return(NA_character_)
    }
    check_single(value, name, check_structured, structure, check_number)
  }
  if (!is.null(own)) {
    vapply(own, structured_text, "")
  } else if (all(is.list(x), !is.object(x), length(x) > 0)) {
    vapply(x, one, "", USE.NAMES = FALSE)
  } else if (any(is.null(check_number), is.character(x), is.factor(x))) {
    check_structured_texts(x, name, structure, check_number)
  } else {
    spell_values(check_number(x))
  }
}

check_structured_texts <- function(x, name, structure, check_number) {
  texts <- if (is.character(x) || is.factor(x)) as.character(x)
  distinct <- unique(texts)
  complete <- vapply(distinct, complete_text, "", name, structure, check_number)
  if (length(texts) == 0 || anyNA(complete)) {
    allowed <- paste0(if (!is.null(check_number)) "a number or ", "a result of `")
    refuse_value(name, paste0(allowed, structure$constructor, "()`"), x)
  }
  unname(complete[match(texts, distinct)])
}

# The text with every argument spelt out and checked, or NA if it has not the form of one.
complete_text <- function(text, name, structure, check_number) {
  if (!is.null(check_number) && !is.na(text) && is.numeric(numbers_or_texts(text))) {
    spell_values(check_number(numbers_or_texts(text)))
  } else if (isTRUE(names(parse_arguments(text))[1] %in% names(structure$parameters))) {
    check_single(read_structured(text, structure), name, check_structured, structure)
  } else {
    NA_character_
  }
}

structured_call <- function(text, structure) {
  constructor_code(structured_arguments(text), structure)
}

# The value that a text stands for.
read_structured <- function(text, structure) {
  construct(structure, structured_arguments(text))
}

construct <- function(structure, arguments) {
  do.call(structure$constructor, arguments, quote = TRUE, envir = structure$home)
}

# A list of `fun(arguments)` for each text, with NA where there is no text.
by_text <- function(texts, fun) {
  distinct <- unique(texts)
  one <- function(text) if (is.na(text)) NA_real_ else fun(structured_arguments(text))
  lapply(distinct, one)[match(texts, distinct)]
}

# Of a column that may mix numbers and structured values, the numbers, with NA for the rest.
constant_numbers <- function(cells) {
  if (is.character(cells)) as.double(replace(cells, grepl(" ", cells, fixed = TRUE), NA)) else cells
}

# One numeric argument of each text, and NA where there is no text.
structured_setting <- function(texts, name) {
  distinct <- unique(texts[!is.na(texts)])
  setting <- function(text) structured_arguments(text)[[name]] %||% NA_real_
  vapply(distinct, setting, 0, USE.NAMES = FALSE)[match(texts, distinct)]
}

# A text for each plain setting, with the path to it, as in "hypotheses os alpha 0.02".
setting_texts <- function(x, path = NULL) {
  if (!is.list(x)) {
    labels <- if (!is.null(names(x))) paste0(names(x), "=")
    return(paste(c(path, paste0(labels, format_values(x, 3))), collapse = " "))
  }
  steps <- lapply(names(x) %||% seq_along(x), function(step) c(path, step))
  unlist(Map(setting_texts, unclass(x), steps), use.names = FALSE)
}

# Short names for tables and legends: the settings that set each value apart from the others.
structured_names <- function(texts) {
  distinct <- unique(texts)
  parts <- lapply(distinct[!is.na(distinct)], function(text) {
    arguments <- structured_arguments(text)
    setting_texts(arguments)
  })
  common <- Reduce(intersect, parts)
  brief <- function(own) toString(if (all(own %in% common)) own[1] else setdiff(own, common))
  names <- replace(rep("none", length(distinct)), !is.na(distinct), vapply(parts, brief, ""))
  make.unique(names, " #")[match(texts, distinct)]
}
