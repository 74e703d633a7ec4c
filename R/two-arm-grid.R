# Working through a grid whose rows differ in method or in design, a part at a time.

# Calls `fun(rows, key)` on the rows of each key, and returns its columns for the whole grid.
# A column is NA in the parts that do not give it.
by_part <- function(rows, keys, fun) {
  columns <- list()
  for (members in split(seq_along(keys), match(keys, keys))) {
    part <- if (length(members) < nrow(rows)) rows[members, , drop = FALSE] else rows
    columns <- overlay(columns, members, fun(part, keys[members[1]]), nrow(rows))
  }
  columns
}

# Writes the columns of `part` over the rows `members` of `columns`, which have `size` rows.
overlay <- function(columns, members, part, size) {
  for (name in names(part)) {
    columns[[name]] <- columns[[name]] %||% blank_column(name, size)
    columns[[name]][members] <- part[[name]]
  }
  columns
}

blank_column <- function(name, size) {
  if (startsWith(name, "look_")) new_vectors(rep(list(NA_real_), size)) else rep(NA_real_, size)
}

# The columns `names`, given or not, so that the results of one function always bind together.
every_column <- function(columns, names) {
  size <- length(columns[[1]])
  list2DF(sapply(names, function(name) {
    columns[[name]] %||% blank_column(name, size)
  }, simplify = FALSE))
}
