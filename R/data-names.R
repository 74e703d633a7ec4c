# Finding a column by its name.

# A name without its case and spaces, and as read.csv() would have repaired it.
column_key <- function(names) {
  # A byte-order mark that was read as text spoils the first name.
  debris <- "^(x\\.u\\.feff\\.|\u00ef\\.\\.|x\\.+)|\\.+$"
  gsub(debris, "", gsub("[^\\p{L}\\p{N}]", ".", text_key(names), perl = TRUE))
}

# The words of a name such as "OS_days" or "isAlive", in lower case.
name_words <- function(name) {
  strsplit(text_key(gsub("([a-z])([A-Z])", "\\1 \\2", name)), "[^\\p{L}]+", perl = TRUE)[[1]]
}

# The positions of the columns that have the `name`, by the strictest spelling that finds any.
find_column <- function(names, name) {
  for (spell in list(decode_text, text_key, column_key)) {
    found <- which(spell(names) == spell(name) & nzchar(spell(name)))
    if (length(found) > 0) break
  }
  found
}

require_column <- function(names, name, argument, in_formula = FALSE) {
  found <- find_column(names, name)
  if (length(found) > 1) {
    problem <- paste0("`data` has several columns named ", ticked(name), ".")
    refuse(problem, "Rename them, so that one has exactly that name.", argument)
  }
  if (length(found) == 0) {
    refuse(
      paste0(
        "`data` has no column ", ticked(name), ". Its columns are: ",
        format_list(ticked(tidy_text(names)), most = 20), "."
      ),
      if (length(setdiff(names, "row.names")) == 1) {
        "Was the file read with the wrong separator? Give its path as `data`, or use read.csv2()."
      } else if (in_formula) {
        "Name the right one in the formula."
      } else {
        paste0("Name the right one in `", argument, " =`.")
      },
      argument
    )
  }
  found
}

# readr takes a decimal mark other than the one it expects for a thousands separator, and reads
# "12,5" as 125. Only its record of the column types shows that it did.
check_grouping_marks <- function(data, names) {
  types <- attr(data, "spec", exact = TRUE)$cols
  for (name in names[vapply(names, function(x) inherits(types[[x]], "collector_number"), NA)]) {
    refuse(
      paste0("readr dropped commas or points from column ", ticked(name), ", as if for thousands."),
      "Give the file's path as `data`. If they did mark thousands, pass `data[]`.", name
    )
  }
}

# Whether each name is that of a patient's identifier. A study's or a site's is not.
is_identifier <- function(names) {
  person <- "(patient|pat|pt|subject|subj|usubj|participant|person|record|case|sample|submitter)"
  number <- "(id|identifier|no|nr|num|number|code)"
  pattern <- paste0(
    "^(id|pid|mrn|patient|subject|participant)$|barcode$|^(unique|bcr)?", person, number, "$|",
    "(patient|subject|subj|submitter)(id|uuid)$"
  )
  grepl(pattern, gsub(".", "", column_key(sub("^X_", "", decode_text(names))), fixed = TRUE))
}
