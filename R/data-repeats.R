# Tables in which a patient has more than one row.

# The rows to analyse. ADaM files stack their endpoints, and name each in PARAMCD.
endpoint_rows <- function(data, paramcd) {
  position <- find_column(names(data), "PARAMCD")[1]
  if (is.na(position)) {
    if (!is.null(paramcd)) {
      refuse("`paramcd` is given, but `data` has no column `PARAMCD`.", "Leave it out.", "paramcd")
    }
    return(seq_len(nrow(data)))
  }
  codes <- tidy_factor(as.character(data[[position]]))
  keys <- text_key(levels(codes))
  present <- levels(codes)[!duplicated(keys)]
  if (is.null(paramcd)) {
    if (length(present) > 1) {
      refuse(
        paste0(
          "`data` stacks several endpoints, so each patient would count more than once: ",
          "`PARAMCD` has ", format_list(quoted(present), most = 20), "."
        ),
        paste0("Choose one, as in `paramcd = ", quoted(present[1]), "`."), "paramcd"
      )
    }
    return(seq_len(nrow(data)))
  }
  if (!text_key(paramcd) %in% keys) {
    refuse_value("paramcd", format_list(quoted(present), "or", most = 20), paramcd)
  }
  unnamed <- length(filled_rows(data, which(is.na(codes))))
  if (unnamed > 0) {
    notify(paste("Dropped", format_count(unnamed, "row"), "with no `PARAMCD`."))
  }
  which((keys == text_key(paramcd))[as.integer(codes)])
}

repeated_values <- function(ids, rows) {
  if (is.atomic(ids) && !is.logical(ids) && is.null(dim(ids))) {
    if (length(rows) < length(ids)) ids <- ids[rows]
    if (anyDuplicated(ids)) levels(tidy_factor(as.character(ids[duplicated(ids)])))
  }
}

# `kept` says which of the table's rows are analysed, and `used` names the columns that are.
warn_of_repeats <- function(table, kept, used) {
  names <- tidy_text(names(table$data))
  # Mice are often numbered within their line, so only CDISC's identifier is sure to be unique.
  identifies <- is_identifier(names) & (is.null(table$wanted$line) | text_key(names) == "usubjid")
  repeated <- NULL
  for (position in which(identifies & !names %in% used)) {
    repeated <- repeated_values(table$data[[position]], table$rows[kept])
    if (length(repeated) > 0) break
  }
  if (length(repeated) > 0) {
    caution(
      paste0(
        ticked(names[position]), " repeats for ",
        format_count(length(repeated), "patient"), " (", format_list(quoted(repeated), most = 3),
        "), and each row is counted as a patient."
      ),
      "Keep one row for each patient, such as the rows of one endpoint."
    )
  }
}
