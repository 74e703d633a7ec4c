# How a study type declares its form, in R/<type>-form.R. wilcox-form.R is a short one.
#
# A field's key is its column, or "<column>.<argument>" for a part of a structured value. Labels,
# bounds and defaults come from the parameters. The size, the target, the test, its level and the
# simulation's settings have usual places. Any other parameter that is not listed goes under "More".

# The words that documents use, which a form asks for.
naming_fields <- c(
  label = "Name of this scenario", endpoint = "Endpoint", control = "Control or low group",
  treatment = "Treatment or high group", author = "Author of the report"
)

new_form <- function(
    # The kind of study, and in plain words what this one is.
    group, question, about,
    # The worked example's values by key, for every verb and every way.
    example,
    # Lists of items, named by their headings. An item is a key, `key = "a hint"`, `form_field()`,
    # `ways()`, `shown_if()` or a list of items. A structured column's key stands for all its parts.
    sections,
    verb = "samplesize",
    upload = NULL,
    # The verbs that the page does not offer.
    without = character(),
    # The keys of the `naming_fields` that its documents use.
    names = base::names(naming_fields),
    # Turns the values of the form's own fields into those of columns. Both are named by key.
    prepare = identity,
    # Turns texts that are named by column, as in a remedy or an older link, into those of fields.
    split = identity,
    # `headline(result)` is the label and the text of the one figure that answers a scenario, or
    # NULL where that is the figure solved for, or the power.
    headline = function(result) NULL) {
  as.list(environment())
}

# A field that needs more than a hint. What is NULL comes from its parameter.
form_field <- function(
    key, label = NULL, hint = NULL,
    # For a field of the form's own, which `prepare` reads, and its verbs if not all have it.
    parameter = NULL, verbs = NULL,
    # Labels named by value, which make the field a menu, and the label of choosing none.
    choices = NULL, blank = NULL,
    # How its numbers are written: "number", "percent" or "ratio".
    notation = NULL,
    # "doses" for a cell at each dose, and "scenarios" for several such rows.
    grid = NULL,
    # The value of an empty field, where that is not the default.
    stand_in = NULL,
    # Whether it takes only one value, and a function that completes the values that were typed.
    single = NULL, complete = NULL) {
  structure(Filter(Negate(is.null), as.list(environment())), class = "form_field")
}

# A menu of the ways to state one thing, which shows only the chosen way's fields. `...` are named
# `way()`s, and the first is the example's. `follows(values)` names the way that typed values imply.
ways <- function(key, label, ..., hint = NULL, follows = NULL) {
  options <- list(...)
  menu <- form_field(key, label, hint, choices = vapply(options, `[[`, "", "label"))
  menu$fills <- lapply(options, `[[`, "fills")
  menu$follows <- follows
  shown <- Map(function(way, name) shown_if(key, name, way$items), options, names(options))
  c(list(menu), unname(shown))
}

# `fills` are texts by key, which choosing this way puts in the form.
way <- function(label, ..., fills = NULL) {
  list(label = label, items = list(...), fills = fills)
}

# Items that are shown only while the menu `key`, or else the "verb", has one of these `values`.
shown_if <- function(key, values, ...) {
  structure(list(when = list(key = key, values = values), items = list(...)), class = "shown_if")
}

# Where the rows of one scenario are rival designs, a menu of them by the verb's `part`. The first
# is the default, and the one that is picked leads the result.
pick_field <- function(label, choices) {
  parameter <- new_parameter("text", label, "", default = names(choices)[1])
  form_field("pick", parameter = parameter, choices = choices)
}

sides_labels <- c(`2` = "two-sided", `1` = "one-sided")

# The fields that `items` mention, each with the condition `when` it is shown.
mentioned_fields <- function(items, when = list()) {
  if (inherits(items, "form_field")) {
    list(c(unclass(items), list(when = list(when))))
  } else if (inherits(items, "shown_if")) {
    mentioned_fields(items$items, items$when)
  } else {
    unlist(recursive = FALSE, unname(Map(function(item, name) {
      if (rlang::is_string(item)) {
        item <- if (nzchar(name)) form_field(name, hint = item) else form_field(item)
      }
      mentioned_fields(item, when)
    }, items, rlang::names2(items))))
  }
}

# How the page reads a pilot's file.
new_upload <- function(
    # Labels, named by the arguments of `analyze_*()` that take a column.
    columns,
    # For each argument that takes one of a column's values, that column.
    labels,
    # `values(analysis, settings)` are the estimates as inputs, named by column. With the facts of
    # a `pilot_record()` beside them, documents say which inputs came from the pilot. NULL
    # means that the file is no pilot, but the data of the form's own analysis.
    values,
    # The keys of the form's `settings` that the estimates depend on.
    settings = character(),
    # Whether the study resamples its pilot, whose analysis the visitor's session must then keep.
    resamples = FALSE,
    has_unit = "time" %in% names(columns),
    # The function that reads the file, if it is not `analyze_<type>()`.
    fun = NULL,
    # Labels of further columns, which the file need not have.
    optional = character(),
    heading = "Start from a pilot's data") {
  as.list(environment())
}
