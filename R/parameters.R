# A parameter is an argument that becomes a column of the scenario grid. It is plain data, from
# which its check, its print, its place in a report and its field in a form all derive.

new_parameter <- function(
    # "number", "probability", "count", "choice", "flag", "text" or "structured".
    kind,
    # A plain name for documents and forms, and a phrase to print beside the value.
    label, meaning,
    unit = NULL,
    # `closed` says whether the bounds are themselves allowed.
    lower = -Inf, upper = Inf, closed = c(FALSE, FALSE),
    # `describe(text)` has the plain words for a text that is none of the choices.
    choices = NULL, choice_labels = NULL, describe = NULL,
    # As in the function's signature. NULL means that it has none, or that it is NULL.
    default = NULL,
    # Whether it may be left out though it has no default, and whether it may be given as NA.
    optional = FALSE, may_be_na = FALSE,
    # Whether one value is a whole vector, so that several values are a list().
    is_vector = FALSE,
    # For the kind "structured", and for a number that a structured value may replace.
    structure = NULL,
    # Advice for a value out of bounds, and `rule(x, name)` for what bounds cannot state.
    hint = NULL, rule = NULL,
    # Its column, where an output has its name.
    column = NULL,
    # `doubt(values, name)` is a sentence on values that are allowed but were probably not meant.
    doubt = NULL,
    # Whether a reviewer would ask about it first, and whether a print lists it as an assumption.
    main = FALSE, listed = TRUE,
    # `range(value, row)` is a list of the two values between which a reviewer would vary it.
    range = NULL,
    # Whether it bears on each row. Documents and forms leave it out where it does not.
    applies = function(rows) TRUE,
    # Whether a form asks for it, and the column that it takes the place of.
    in_form = TRUE, replaces = NULL,
    # Another argument that gives it, as `test` gives `method`.
    alias = NULL,
    # Whether a released version lacked it, so that stored results get its default.
    is_new = FALSE) {
  as.list(environment())
}

number_parameter <- function(label, meaning, lower = -Inf, upper = Inf, ...,
                             closed = is.finite(c(lower, upper))) {
  new_parameter("number", label, meaning, lower = lower, upper = upper, closed = closed, ...)
}

# Times, medians and ratios. The bounds keep their products and powers finite.
positive_parameter <- function(label, meaning, lower = 1e-9, upper = 1e9, ...) {
  number_parameter(label, meaning, lower, upper, ...)
}

months_parameter <- function(label, meaning, lower = 0, ...) {
  number_parameter(label, meaning, lower, 1e6, unit = "months", ...)
}

# `zero` and `one` say whether each end is allowed.
probability_parameter <- function(label, meaning, ..., zero = FALSE, one = FALSE, lower = 0,
                                  upper = 1) {
  new_parameter(
    "probability", label, meaning, lower = lower, upper = upper, closed = c(zero, one), ...
  )
}

count_parameter <- function(label, meaning, lower = 1, upper = max_subjects, ...) {
  new_parameter("count", label, meaning, lower = lower, upper = upper, closed = c(TRUE, TRUE), ...)
}

# `labels` are plain names, named by the choices.
choice_parameter <- function(label, meaning, labels, ...) {
  new_parameter("choice", label, meaning, choices = names(labels), choice_labels = labels, ...)
}

hazard_ratio_parameter <- function(label, meaning, ...) {
  positive_parameter(label, meaning, ..., doubt = hazard_ratio_doubt, range = hazard_ratio_range)
}

median_parameter <- function(label, meaning, lower, ...) {
  months_parameter(label, meaning, lower, ..., doubt = median_doubt)
}

flag_parameter <- function(label, meaning, ...) {
  new_parameter("flag", label, meaning, ...)
}

structured_parameter <- function(label, meaning, structure, ...) {
  new_parameter("structured", label, meaning, structure = structure, ...)
}

# Every study type starts from these, so that a name keeps its meaning.
shared_parameters <- function() {
  list(
    n = count_parameter("Total sample size", "total sample size", 2),
    power = probability_parameter(
      "Target power", "the power to reach", default = 0.8, column = "target_power"
    ),
    alpha = probability_parameter(
      "Significance level", "type I error, in total over the sides", default = 0.05
    ),
    sides = count_parameter(
      "Sides of the test", "1 looks in one direction, 2 in both", upper = 2, default = 2
    ),
    ratio = positive_parameter(
      "Allocation ratio, treatment to control", "patients on treatment for each on control",
      1e-3, 1e3, default = 1
    ),
    attr_rate = probability_parameter(
      "Dropout in 12 months", "chance of dropping out within 12 months", zero = TRUE, default = 0,
      main = TRUE, range = dropout_range
    ),
    nsim = count_parameter(
      "Simulated studies", "replicates", upper = max_replicates, default = 10000
    ),
    # Fifteen digits survive write.csv().
    seed = count_parameter("Random seed", "seed", -1e14, 1e14),
    replicate = count_parameter("Replicate", "replicate", upper = max_replicates, default = 1)
  )
}

# A shared parameter with some of its fields changed.
shared_parameter <- function(name, ...) {
  changes <- list(...)
  replace(shared_parameters()[[name]], names(changes), changes)
}

# Every sizing verb takes `sides`. This is that parameter for a study type that can do `only` one
# value, or none if it is NULL. `reason` says why.
fixed_sides_parameter <- function(only, reason, ...) {
  rule <- function(x, name) {
    if (!all(x %in% only)) {
      refuse_value(name, if (is.null(only)) "left out" else only, setdiff(x, only), reason)
    }
    as.vector(x)
  }
  shared_parameter(
    "sides", default = only, rule = rule, in_form = FALSE, applies = function(rows) FALSE, ...
  )
}

one_sided_reason <- paste(
  "A single-arm test looks only for benefit.",
  "For the bound of a two-sided test, give half of its level as `alpha`."
)

# The columns of these named parameters.
column_names <- function(parameters) {
  as.character(Map(function(parameter, name) parameter$column %||% name,
                   parameters, names(parameters)))
}
