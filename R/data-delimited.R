# Delimited text: its encoding, separator and header. Rust splits it into cells.

separators <- c(",", ";", "\t", "|", " ")

read_delimited <- function(path, wanted, decimal_mark) {
  bytes <- narrow_bytes(readBin(path, "raw", file.size(path)))
  layout <- find_layout(bytes, wanted)
  settings <- list(
    separator = layout$separator, header = layout$row, most_rows = max_subjects,
    decimal_mark = decimal_mark %||% ""
  )
  read <- from_parser(rs_delimited_read(bytes, settings))
  read$columns <- lapply(read$columns, function(x) if (is.list(x)) x$values[x$indices] else x)
  names <- sub("^#\\s*(.)", "\\1", layout$names)
  if (length(read$columns) > length(names) && has_row_names(read, names, layout$separator)) {
    names <- c("", names)
  } else if (length(read$overfull_row) > 0) {
    refuse_file(
      path, paste("has more cells in row", format_number(read$overfull_row), "than in its header"),
      c(
        "Is there a separator inside a value, such as a decimal comma? Put that value in quotes.",
        if (length(read$columns) > length(names)) "If rows have row names, give those a heading."
      )
    )
  }
  data <- list2DF(stats::setNames(read$columns, names))
  tell_of_comments(read$comments, read$marked_rows, data)
  data
}

# The parser's errors are about the file, whose name `read_file()` adds.
from_parser <- function(reply) {
  reply$value %||% stop(reply$error, call. = FALSE)
}

# The text with one byte to a separator. Commas, digits and line ends have zeros in all but their
# lowest byte, which shows the width and the byte order even where there is no byte-order mark.
narrow_bytes <- function(bytes) {
  words <- matrix(bytes[seq_len(4 * min(length(bytes) %/% 4, 2^12))] == 0, 4)
  shares <- rowMeans(words)
  zeros <- paste(as.integer(shares > 0.3), collapse = "")
  marks <- c(fffe = "UTF-16LE", feff = "UTF-16BE")
  encoding <- switch(zeros,
    `0101` = "UTF-16LE", `1010` = "UTF-16BE", `0111` = "UTF-32LE", `1110` = "UTF-32BE",
    marks[paste(bytes[1:2], collapse = "")]
  )
  if (is.na(encoding)) bytes else iconv(list(bytes), encoding, "UTF-8", "?", toRaw = TRUE)[[1]]
}

# The `separator`, and the `row` and column `names` of the header.
find_layout <- function(bytes, wanted) {
  settings <- data.frame(separator = separators, rows = header_search_rows)
  readings <- from_parser(rs_delimited_preview(bytes, settings))
  if (length(readings[[1]]) == 0) {
    stop("it has no text", call. = FALSE)
  }
  # Any title has spaces, so they separate only where nothing else does as well.
  header <- find_header(readings, wanted, last_resort = separators == " ")
  list(
    separator = separators[header$reading], row = header$row,
    names = readings[[header$reading]][[header$row]]
  )
}

# write.table() gives its row names no heading. But a decimal comma in every row of a
# comma-separated file adds a cell too, and would move each value into its neighbour's column.
has_row_names <- function(read, names, separator) {
  repeats <- function(column) anyDuplicated(read$columns[[column]], incomparables = NA) > 0
  first <- read$columns[[1]]
  is_quoted <- read$is_first_quoted
  may_be_decimal <- separator == "," && !any(vapply(read$columns, is.double, NA))
  # The first cells may well be what the header calls them: the patients' identifiers.
  has_id <- is_identifier(names[1]) && (may_be_decimal || !is_quoted)
  is_numbered <- is.integer(first) && (is_quoted || !is.unsorted(first, na.rm = TRUE))
  doubts <- c(
    repeats(1), may_be_decimal & !is_numbered, has_id & !is_numbered & repeats(2),
    has_id & may_be_decimal & (!is_quoted | repeats(2))
  )
  if (!any(doubts) && any(has_id, !is_quoted)) {
    notify("The header is one name short, so the first cell of each row was read as a row name.")
  }
  !any(doubts)
}

# `marked` rows start with #, but are whole rows. That is no news if they start with a number, a
# spreadsheet's error code, or the identifiers of most rows.
tell_of_comments <- function(comments, marked, data) {
  if (comments > 0) {
    notify(paste0("Skipped ", format_count(comments, "line"), " starting with #."))
  }
  marked <- marked[!grepl("^#([0-9]+|[A-Z/0]+[!?]?)$", data[[1]][marked]) & !is.na(data[marked, 1])]
  if (length(marked) > 0 && length(marked) < nrow(data) / 2) {
    notify(paste0(
      "Kept ", format_count(length(marked), "whole row"), " starting with # (", rows_text(marked),
      "). To leave a row out, delete it."
    ))
  }
}
