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

# Hands costly rows to a binding a few at a time, which lets Ctrl-C in between. `columns` is a
# list of vectors. Returns the list of replies.
in_batches <- function(columns, binding, size = 16) {
  rows <- seq_along(columns[[1]])
  lapply(unname(split(rows, (rows - 1) %/% size)), function(batch) {
    Sys.sleep(0)
    from_rust(binding(lapply(columns, `[`, batch)))
  })
}

# For all rows at once, the least effect up to `most` that `passes(effects)`, or NA. Power can
# fall again at extreme effects, so a scan comes before the bisection.
least_effect <- function(passes, most) {
  low <- numeric(length(most))
  high <- rep(NA_real_, length(most))
  for (share in (1:24 / 24)^2) {
    high <- ifelse(is.na(high) & passes(share * most), share * most, high)
    low <- ifelse(is.na(high), share * most, low)
    if (!anyNA(high)) break
  }
  for (step in if (!anyNA(high)) 1:36) {
    middle <- (low + high) / 2
    passed <- passes(middle)
    high[passed] <- middle[passed]
    low[!passed] <- middle[!passed]
  }
  high
}
