# Lines of text that fit the console.

print_width <- function() {
  min(getOption("width"), 80)
}

wrap_text <- function(text, indent = 2) {
  strwrap(text, width = print_width() + 1, indent = indent, exdent = indent)
}

# A heading and its lines, after a blank line. A section without lines is left out.
section <- function(heading, lines) {
  if (length(lines) > 0) c("", heading, lines)
}

# A line for each name, with its value and what it means. `values` may be a list of columns.
glossary_lines <- function(names, values, meanings) {
  if (length(names) == 0) {
    return(NULL)
  }
  columns <- lapply(c(list(names), if (is.list(values)) values else list(values)), format)
  left <- paste0("  ", do.call(paste, c(columns, sep = "  ")), "  ")
  # Where wide values leave no room, each meaning goes beneath its value.
  margin <- nchar(left[1], "width")
  beneath <- margin > print_width() - 25
  margin <- if (beneath) 6 else margin
  lines <- Map(function(left, meaning) {
    text <- wrap_text(meaning, indent = margin)
    if (beneath) c(left, text) else c(paste0(left, trimws(text[1])), text[-1])
  }, left, meanings)
  trimws(unlist(lines, use.names = FALSE), "right")
}

# A named list of text columns as a table. One that is too wide continues below, with its
# rows numbered.
table_lines <- function(columns) {
  align <- function(name, cells) format(c(name, cells), justify = "right")
  columns <- Map(align, names(columns), columns)
  widths <- vapply(columns, function(cells) nchar(cells[1], "width") + 2, 0)
  join <- function(columns) paste0("  ", do.call(paste, c(unname(columns), sep = "  ")))
  if (sum(widths) <= print_width()) {
    return(join(columns))
  }
  numbers <- align("", seq_len(length(columns[[1]]) - 1))
  room <- print_width() - nchar(numbers[1]) - 2
  lines <- NULL
  while (length(columns) > 0) {
    fits <- seq_len(max(1, sum(cumsum(widths) <= room)))
    lines <- c(lines, if (!is.null(lines)) "", join(c(list(numbers), columns[fits])))
    columns <- columns[-fits]
    widths <- widths[-fits]
  }
  lines
}
