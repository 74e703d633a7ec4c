# Users' data, as one layer for every `analyze_*()`: finds the columns, drops incomplete rows,
# and hands each column to its reader in `data-numbers.R`, `data-events.R` or `data-groups.R`.

# `wanted` maps the arguments that name columns to their values, as in `list(time = "FU")`.
# Returns a list with a column for each, and the attribute `kept`, the rows of `data` in them.
# A column is a list of its `values`, its `name`, and the `rows` that they came from.
read_columns <- function(data, wanted) {
  if (!is.data.frame(data)) {
    refuse_value("data", "a data frame", data)
  }
  if (nrow(data) > max_subjects) {
    refuse(paste("`data` has more than", format_number(max_subjects), "rows."), argument = "data")
  }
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
  columns <- lapply(columns, function(column) {
    column$values <- if (length(kept) < nrow(data)) column$values[kept] else column$values
    c(column, list(rows = kept))
  })
  structure(columns, kept = kept)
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

# Text without surrounding or repeated spaces of any kind. Bytes that are not valid text are
# spelt out, since no text function accepts them.
tidy_text <- function(text) {
  text <- as.character(text)
  invalid <- !validEnc(text) | Encoding(text) == "bytes"
  text[invalid] <- iconv(text[invalid], "UTF-8", "UTF-8", sub = "byte")
  text <- gsub("\ufeff", "", enc2utf8(text), fixed = TRUE)
  trimws(gsub("[\\h\\v\u200b]+", " ", text, perl = TRUE))
}

# Brings a column to numbers or logicals, or else to a factor of tidy text, with NA for what is
# missing. It keeps a labelled column's `labels` and a difftime's `units`.
plain_column <- function(values, name) {
  column <- list(name = name)
  if (inherits(values, "haven_labelled")) {
    column$labels <- attr(values, "labels", exact = TRUE)
    values <- without_declared_missing(values)
  } else if (inherits(values, "difftime")) {
    column$units <- units(values)
    values <- as.double(values, units = "days") / days_per_month
  } else if (inherits(values, "integer64")) {
    values <- as.character(values)
  }
  is_text <- is.character(values) || is.factor(values)
  if (!any(is_text, is.numeric(values), is.logical(values)) || NCOL(values) != 1) {
    refuse(
      paste0("Column ", ticked(name), " is of class ", class(values)[1], ", which cannot be read."),
      "It must hold plain numbers or text. For dates, subtract the date of entry.", name
    )
  }
  c(column, list(values = if (is_text) tidy_factor(values) else as.vector(values)))
}

days_per_month <- 365.25 / 12

# SPSS files declare codes, such as 99, that stand for a missing value.
without_declared_missing <- function(values) {
  codes <- as.vector(unclass(values))
  range <- attr(values, "na_range") %||% c(NA, NA)
  codes[which(codes %in% attr(values, "na_values") | (codes >= range[1] & codes <= range[2]))] <- NA
  codes
}

# Each distinct text is tidied once, which keeps long columns quick.
tidy_factor <- function(values) {
  distinct <- if (is.factor(values)) levels(values) else unique(as.vector(values))
  position <- if (is.factor(values)) as.integer(values) else match(values, distinct)
  text <- tidy_text(distinct)
  levels <- setdiff(text, c("", "NA", NA))
  structure(match(text, levels)[position], levels = levels, class = "factor")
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

# Refuses a column if any of its cells is `bad`, and shows the first of them.
refuse_cells <- function(column, bad, problem, remedy = NULL) {
  if (!any(bad)) {
    return(invisible())
  }
  shown <- utils::head(which(bad), 3)
  values <- column$values[shown]
  text <- if (is.factor(values)) quoted(values) else format_values(values, 15)
  cells <- paste0("row ", column$rows[shown], " (", text, ")")
  more <- if (sum(bad) > 3) paste(format_number(sum(bad) - 3), "more")
  refuse(
    paste0("Column ", ticked(column$name), " ", problem, ": ", format_list(c(cells, more)), "."),
    remedy, column$name
  )
}
