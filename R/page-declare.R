# How a study type declares its form.

# `question` and `about` say in plain words what the study is, and `group` what kind. `values` are
# named by column, cover every verb, and stay in view. A list() is a structured value's arguments.
new_example <- function(group, question, about, values, verb = "samplesize") {
  as.list(environment())
}

# `columns` are labels, named by the arguments of `analyze_*()` that take a column. `labels` maps an
# argument that takes one of a column's values to that column. `values(analysis)` are its estimates
# as inputs, named by column.
new_upload <- function(columns, labels, values, has_unit = "time" %in% names(columns)) {
  as.list(environment())
}
