# Rows that lack a value. Each is empty and ignored, or dropped and reported.

# ADaM flags an event by "Y" and its absence by a blank. Where the column holds nothing but the
# user's `event_value`, a blank is therefore no event. A code such as "N/A" is still missing.
with_blank_non_events <- function(column, original, event_value) {
  if (!anyNA(column$values) || !holds_only(column, event_value)) {
    return(column)
  }
  gaps <- which(is.na(column$values))
  text <- as.character(if (is.factor(original)) original[gaps] else unclass(original)[gaps])
  blanks <- gaps[is.na(text) | tidy_text(text) %in% c("", "NA")]
  if (length(blanks) > 0) {
    notify(paste0(
      "Read ", format_count(length(blanks), "blank"), " in ", ticked(column$name),
      " as no event, since its only value is ", quoted(column$values[-gaps][1]), "."
    ))
    column$values <- factor(replace(as.character(column$values), blanks, "a blank"))
  }
  column
}

holds_only <- function(column, event_value) {
  distinct <- unique(column$values[!is.na(column$values)])
  is.atomic(event_value) && length(event_value) == 1 && !is.na(event_value) &&
    length(distinct) > 0 && all(rowSums(!is.na(match_codes(distinct, column, event_value))) > 0)
}

is_blank_or_event <- function(data, event_value) {
  ncol(data) == 1 && !is.null(event_value) &&
    holds_only(plain_column(data[[1]], names(data)), event_value)
}

# Drops the rows that lack a value, except in the columns where there `may_be_gaps`. Each column
# learns how many were `dropped`.
drop_incomplete <- function(columns, table, may_be_gaps = NULL) {
  needed <- columns[!names(columns) %in% may_be_gaps]
  gaps <- lapply(needed, function(column) is.na(column$values))
  names <- vapply(needed, `[[`, "", "name")
  incomplete <- Reduce(`|`, gaps)
  if (all(incomplete)) {
    remedy <- sprintf("Column %s has no values.", ticked(unique(names[vapply(gaps, all, NA)])))
    refuse("`data` has no complete row.", remedy, "data")
  }
  dropped <- table$rows[incomplete]
  if (length(dropped) > 0) {
    lacking <- format_list(ticked(unique(names[vapply(gaps, any, NA)])), "or")
    notify(paste0(
      "Dropped ", format_count(length(dropped), "row"), " with a missing value in ", lacking, " (",
      rows_text(dropped), ")."
    ))
    columns <- lapply(columns, function(column) {
      # An outcome that was the same in every row says nothing about those that were dropped.
      was_constant <- !anyNA(column$values) && all(column$values == column$values[1])
      about <- list(dropped = length(dropped), lacking = lacking, was_constant = was_constant)
      c(keep_cells(column, !incomplete), about)
    })
  }
  warn_of_repeats(table, !incomplete, names)
  columns
}

# Warns if the rows that were dropped seem to be of one kind, or are many. `column` is any of the
# complete columns: that of the outcome, if each row's `event` is given.
warn_of_dropping <- function(column, event = NULL, what = "an event") {
  dropped <- column$dropped %||% 0
  kept <- length(column$values)
  is_one_kind <- length(unique(event)) == 1 && isFALSE(column$was_constant)
  if (dropped == 0 || (!is_one_kind && 2 * dropped <= kept)) {
    return(invisible())
  }
  share <- paste(format_number(dropped), "of", format_count(dropped + kept, "row"))
  left <- if (is_one_kind) {
    paste("which leaves only rows", if (event[1] == 1) "with" else "without", what)
  } else {
    "which is over a third"
  }
  may_be_flag <- all(
    is_one_kind, event[1] == 1, isTRUE(column$takes_event_value),
    grepl(ticked(column$name), column$lacking, fixed = TRUE)
  )
  caution(
    paste0("A missing value in ", column$lacking, " dropped ", share, ", ", left, "."),
    if (may_be_flag) {
      paste0("If a blank means none, say so with `event_value = ", as_code(column$values[1]), "`.")
    } else {
      paste(
        "The rest may not stand for all the patients. Fill in what is known, such as the last",
        "follow-up of those who are alive."
      )
    }
  )
}
