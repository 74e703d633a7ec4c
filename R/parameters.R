# A parameter is an argument that becomes a column of the scenario grid.

# `meaning` is shown beside the value in a print. `check(x, name)` returns the column's values.
# `absent` stands in for an argument left at NULL. `as_code(value)` turns one cell back into
# the argument, for the call that reproduces a result. A print's assumptions leave out a
# parameter that is marked `unlisted`. One marked `optional` may be absent though it has no default.
new_parameter <- function(meaning, check, absent = NA_real_, as_code = identity) {
  list(meaning = meaning, check = check, absent = absent, as_code = as_code)
}

number_parameter <- function(meaning, ...) {
  new_parameter(meaning, function(x, name) check_numbers(x, name, ...))
}

# Times, medians and ratios. The bounds keep their products and powers finite.
positive_parameter <- function(meaning, lower = 1e-9, upper = 1e9) {
  number_parameter(meaning, lower, upper, closed = c(TRUE, TRUE))
}

probability_parameter <- function(meaning, ...) {
  check <- function(x, name) check_probabilities(x, name, ...)
  c(new_parameter(meaning, check), is_probability = TRUE)
}

count_parameter <- function(meaning, ...) {
  new_parameter(meaning, function(x, name) check_counts(x, name, ...))
}

choice_parameter <- function(meaning, choices) {
  new_parameter(meaning, function(x, name) check_choices(x, name, choices), NA_character_)
}

flag_parameter <- function(meaning) {
  new_parameter(meaning, check_flags, NA)
}

# A parameter whose value is a whole vector of `element`s, so that several are a list().
vector_parameter <- function(element) {
  check <- function(x, name) {
    vectors <- if (is.list(x) && !is.data.frame(x) && length(x) > 0) unclass(x) else list(x)
    new_vectors(lapply(unname(vectors), element$check, name))
  }
  parameter <- new_parameter(element$meaning, check, new_vectors(list(NA_real_)))
  c(parameter, is_vector = TRUE, is_probability = element$is_probability)
}

# An input goes into the column of its own name, unless an output has that name. Its parameter
# then has another `column`.
input_column_names <- function(study, arguments) {
  column <- function(name) study$parameters[[name]][["column"]] %||% name
  vapply(arguments, column, "", USE.NAMES = FALSE)
}

# One name means one thing everywhere, so every study type starts from these.
shared_parameters <- function() {
  list(
    n = count_parameter("patients enrolled in all", min = 2),
    power = c(probability_parameter("the power to reach"), column = "target_power"),
    alpha = probability_parameter("type I error, in total over the sides"),
    sides = count_parameter("sides of the test", max = 2),
    ratio = positive_parameter("patients on treatment for each on control", 1e-3, 1e3),
    attr_rate = probability_parameter("chance of dropping out within 12 months", zero = TRUE),
    nsim = count_parameter("replicates", max = max_replicates),
    # Fifteen digits survive write.csv().
    seed = count_parameter("seed", min = -1e14, max = 1e14),
    replicate = count_parameter("replicate", max = max_replicates)
  )
}
