# The header of a file, which may lie below a title or comments.

header_search_rows <- 100
# Only so many characters of a cell are compared, since long texts are slow to tidy.
longest_name <- 300

# The header among the `readings` of a file's first rows: one for each separator or sheet, and each
# a list of vectors of cells. Returns the index of the `reading`, and the `row` in it.
#
# The header is the row with the most of the `wanted` names, then no comment, and then the fullest.
# Where the readings are `of_one_text`, the search ends at the first row that plainly heads a table
# in any of them, so that no patient's free text can pass for a header.
find_header <- function(readings, wanted, last_resort = FALSE, of_one_text = TRUE) {
  keys <- unique(column_key(substr(decode_text(wanted), 1, longest_name)))
  rows <- Map(describe_rows, readings, list(keys), seq_along(readings), last_resort)
  rows <- do.call(rbind, rows)
  is_named <- if (any(rows$found > 0 & rows$is_regular)) {
    2 * rows$found >= length(keys)
  } else {
    has_other <- any(rows$is_regular & rows$filled > 1 & !rows$last_resort)
    rows$is_full & !(rows$last_resort & has_other) & !any(rows$found > 0)
  }
  is_plain <- is_named & rows$is_regular & !rows$is_comment & rows$filled > 1
  score <- 4 * rows$found + 2 * (!rows$is_comment & (rows$filled > 1 | rows$found > 0)) +
    is_plain / 2 + rows$filled / (1 + rows$filled) / 2 - rows$last_resort
  scope <- if (of_one_text) rep(1, nrow(rows)) else rows$reading
  last <- stats::ave(ifelse(is_plain, rows$row, Inf), scope, FUN = min)
  as.list(rows[which.max(replace(score, rows$row > last, -Inf)), c("reading", "row")])
}

# What speaks for each of the `rows` as the header.
describe_rows <- function(rows, keys, reading, last_resort) {
  cells <- as.character(unlist(rows))
  distinct <- unique(cells)
  text <- tidy_text(substr(distinct, 1, longest_name))
  cell <- match(cells, distinct)
  row <- rep(seq_along(rows), lengths(rows))
  is_first <- !duplicated(row)
  count <- function(which) tabulate(row[which], length(rows))
  is_filled <- (!is.na(text) & nzchar(text))[cell]
  key <- match(column_key(sub("^#", "", text)), keys)[cell]
  is_comment <- count(is_first & grepl("^#", text)[cell]) > 0
  # The rows below a header have its width, or a row name more.
  below <- which(count(is_filled) > 0 & !is_comment)
  is_regular <- vapply(seq_along(rows), function(i) {
    extra <- lengths(rows)[utils::head(below[below > i], 20)] - length(rows[[i]])
    isTRUE(mean(extra %in% 0:1) > 0.5)
  }, NA)
  list2DF(list(
    reading = rep(reading, length(rows)), row = seq_along(rows), filled = count(is_filled),
    found = count(!is.na(key) & !duplicated(row * length(keys) + key)),
    is_full = count(!is_filled & !is_first) == 0, is_comment = is_comment, is_regular = is_regular,
    last_resort = rep(last_resort, length(rows))
  ))
}
