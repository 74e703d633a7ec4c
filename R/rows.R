# The rows of a grid or a result: which columns they have, and how to work with them.
#
# `rows` is a data frame with a row for each scenario. It has these columns and no others, in this
# order once it is a result:
#
#   label            The scenario's name, if the user gave one.
#   inputs           A column for each parameter of the verb, which `complete` may fill in or add
#                    to. One that was not given is NA. `nsim` is NA where nothing is simulated.
#   outputs          What the verb computes, among them the input that a search solves for.
#   target_alpha     The level that was asked for, once `alpha` is calibrated.
#   study, verb      Which description and which question made the row.
#   defaults         The arguments that were left at their defaults. A grid has this one already.
#   version          The package version that made the row.
#   verification     The columns that `is_verification()` names.
#   the user's own   Anything that the user adds, which is kept and never read.
#
# Every column means something to the user. What only one step needs is an argument of that step,
# what only a simulation needs is in its `trials` (see `study-job.R`), and what is known of a whole
# result is in the list that `inspect_result()` returns.

# Whether verification writes the columns of these names.
is_verification <- function(names) {
  is_added_by_verification(names) | names %in% c("power_opposite", "short_of_events")
}

# The same, without the two that a simulated result has from the start.
is_added_by_verification <- function(names) {
  suffixes <- "(_se|_low|_high|_nsim|_failed|_failed_because|_undefined|_at|_each)?"
  grepl(paste0("^(type1|type1_directional|power_actual)", suffixes, "$|^verified_on$"), names)
}

# A column of numbers that the rows may lack.
numeric_column <- function(rows, name) {
  as.double(.subset2(rows, name) %||% rep(NA, nrow(rows)))
}

# Applies `fun` to each row of a data frame, and returns a list.
map_rows <- function(rows, fun) {
  lapply(seq_len(nrow(rows)), function(i) fun(rows[i, , drop = FALSE]))
}

# For each row, the number of its combination of values in `columns`.
combination <- function(rows, columns) {
  parts <- c(list(character(nrow(rows))), unname(lapply(rows[columns], as.character)))
  key <- do.call(paste, c(parts, sep = "\r"))
  match(key, unique(key))
}

is_simulated <- function(rows) {
  !is.na(rows[["nsim"]] %||% rep(NA, nrow(rows)))
}

# Writes columns into the rows. Data frames' own assignment would be much of a formula's time.
with_outputs <- function(rows, outputs) {
  size <- nrow(rows)
  if (is.null(size) || !all(lengths(outputs) == size)) {
    rows[names(outputs)] <- outputs
    return(rows)
  }
  class <- class(rows)
  rows <- unclass(rows)
  rows[names(outputs)] <- lapply(outputs, `names<-`, NULL)
  `class<-`(rows, class)
}

# Calls `fun(rows, key)` on the rows of each key, and returns its columns for the whole grid.
# A column is NA in the parts that do not give it.
by_part <- function(rows, keys, fun) {
  columns <- list()
  if (length(unique(keys)) == 1) {
    whole <- as.list(fun(rows, keys[1]))
    is_short <- lengths(whole) != nrow(rows)
    return(overlay(whole[!is_short], seq_along(keys), whole[is_short], nrow(rows))[names(whole)])
  }
  for (members in split(seq_along(keys), match(keys, keys))) {
    part <- if (length(members) < nrow(rows)) rows[members, , drop = FALSE] else rows
    columns <- overlay(columns, members, fun(part, keys[members[1]]), nrow(rows))
  }
  columns
}

# Stacks one-row lists of columns, which need not all have the same ones.
bind_columns <- function(parts) {
  columns <- list()
  for (i in seq_along(parts)) {
    columns <- overlay(columns, i, parts[[i]], length(parts))
  }
  columns
}

# Writes the columns of `part` over the rows `members` of `columns`, which have `size` rows.
overlay <- function(columns, members, part, size) {
  for (name in names(part)) {
    columns[[name]] <- columns[[name]] %||% blank_like(part[[name]], size)
    columns[[name]][members] <- part[[name]]
  }
  columns
}

# A column of missing values, of the type of `model`.
blank_like <- function(model, size) {
  blank <- model[NA_integer_]
  if (is.list(blank)) {
    blank[[1]] <- NA_real_
  }
  blank[rep(1, size)]
}

# The columns `names`, given or not, so that the results of one function always bind together.
# Those in `vectors` hold a vector in each row.
every_column <- function(columns, names, vectors = character()) {
  blank <- rep(NA_real_, length(columns[[1]]))
  list2DF(sapply(names, function(name) {
    columns[[name]] %||% if (name %in% vectors) new_vectors(as.list(blank)) else blank
  }, simplify = FALSE))
}

# Writes `columns` into the rows. Those that are new go before the column `name`, if there is one.
with_columns_before <- function(rows, name, columns) {
  place <- match(name, names(rows), nomatch = ncol(rows) + 1)
  order <- append(names(rows), setdiff(names(columns), names(rows)), place - 1)
  recycle <- function(column) column[rep_len(seq_along(column), nrow(rows))]
  with_outputs(rows, lapply(columns, recycle))[order]
}

# One column of one row's looks. It may have been through a CSV file.
look_values <- function(row, name) {
  as.double(as_vectors(row[[name]] %||% NA)[[1]])
}

# The names of the arguments that the first row left at their defaults.
left_at_default <- function(rows) {
  strsplit(rows$defaults[1], " ")[[1]]
}

# For each row, the names of the inputs that have its pilot's value.
pilot_inputs <- function(rows) {
  strsplit(as.character(rows[["pilot_inputs"]]), " ", fixed = TRUE)
}

# Whether each row has a value in the column `name`, which the grid may lack. Every call asks this
# many times, and a data frame's `[[` is slow.
is_given <- function(rows, name) {
  !is.na(.subset2(rows, name) %||% rep(NA, nrow(rows)))
}
