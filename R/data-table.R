# Users' data, as one layer for every `analyze_*()`: finds the columns and drops incomplete rows.
# The other `data-*.R` files read each kind of column.

# `wanted` maps the arguments that name columns to their values, as in `list(time = "FU")`.
# Those that are `optional` may be NULL.
# Returns a list with a column for each.
# A column is a list of its `values`, its `name`, and the `rows` that they came from.
read_columns <- function(data, wanted, optional = NULL) {
  if (!is.data.frame(data)) {
    refuse_value("data", "a data frame", data)
  }
  if (nrow(data) > max_subjects) {
    refuse(paste("`data` has more than", format_number(max_subjects), "rows."), argument = "data")
  }
  wanted <- tryCatch(wanted, error = function(error) {
    remedy <- "Give column names in quotes, as in `time = \"months\"`."
    refuse(paste0("A column's name could not be read: ", conditionMessage(error), "."), remedy)
  })
  wanted <- wanted[!(names(wanted) %in% optional & vapply(wanted, is.null, NA))]
  positions <- vapply(names(wanted), function(argument) {
    find_column(names(data), check_single(wanted[[argument]], argument, check_texts), argument)
  }, 0)
  for (twice in positions[duplicated(positions)]) {
    arguments <- names(wanted)[positions == twice]
    refuse(paste(format_list(ticked(arguments)), "name the same column."), argument = arguments[1])
  }
  check_grouping_marks(data, names(data)[positions])
  columns <- lapply(positions, function(i) plain_column(data[[i]], tidy_text(names(data)[i])))
  kept <- complete_rows(columns, data)
  lapply(columns, function(column) {
    column$values <- if (length(kept) < nrow(data)) column$values[kept] else column$values
    c(column, list(rows = kept))
  })
}

find_column <- function(names, name, argument) {
  # Each later spelling forgives more: case and spaces, then what read.csv() makes of spaces
  # and of a byte-order mark.
  loose <- function(x) tolower(tidy_text(x))
  repaired <- function(x) {
    gsub("^(x\\.u\\.feff\\.|\u00ef\\.\\.|x\\.+)|\\.+$", "", tolower(make.names(tidy_text(x))))
  }
  for (spell in list(identity, loose, repaired)) {
    found <- which(spell(names) == spell(name))
    if (length(found) == 1) {
      return(found)
    }
    if (length(found) > 1) {
      problem <- paste0("`data` has several columns named ", ticked(name), ".")
      refuse(problem, "Rename them, so that one has exactly that name.", argument)
    }
  }
  refuse(
    paste0(
      "`data` has no column ", ticked(name), ". Its columns are: ",
      format_list(ticked(tidy_text(names)), most = 10), "."
    ),
    if (length(setdiff(names, "row.names")) == 1) {
      "Was the file read with the wrong separator? For semicolons, use read.csv2()."
    } else {
      paste0("Name the right one in `", argument, " =`. Is the file's first line its header?")
    },
    argument
  )
}

# readr takes a decimal mark other than the one it expects for a thousands separator, and reads
# "12,5" as 125. Only its record of the column types shows that it did.
check_grouping_marks <- function(data, names) {
  types <- attr(data, "spec", exact = TRUE)$cols
  for (name in names[vapply(names, function(x) inherits(types[[x]], "collector_number"), NA)]) {
    refuse(
      paste0("readr dropped commas or points from column ", ticked(name), ", as if for thousands."),
      "If they were decimal marks, read the file again with the right one. If not, pass `data[]`.",
      name
    )
  }
}

complete_rows <- function(columns, data) {
  gaps <- lapply(columns, function(column) is.na(column$values))
  incomplete <- Reduce(`|`, gaps)
  if (all(incomplete)) {
    empty <- vapply(columns, `[[`, "", "name")[vapply(gaps, all, NA)]
    refuse(
      "`data` has no complete row.",
      sprintf("Column %s has no values.", ticked(empty)), "data"
    )
  }
  dropped <- which(incomplete)
  blank <- function(cells) {
    if (is.null(dim(cells))) is.na(tidy_factor(as.character(cells[dropped]))) else TRUE
  }
  dropped <- dropped[!Reduce(`&`, lapply(data, blank))]
  if (length(dropped) > 0) {
    names <- vapply(columns, `[[`, "", "name")[vapply(gaps, function(gap) any(gap[dropped]), NA)]
    notify(paste0(
      "Dropped ", format_count(length(dropped), "row"), " with a missing value in ",
      format_list(ticked(names), "or"), " (", if (length(dropped) > 1) "rows " else "row ",
      format_list(dropped, most = 5), ")."
    ))
  }
  which(!incomplete)
}
