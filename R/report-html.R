# A report as one HTML file, which loads nothing from elsewhere.

# `about` has the report's `title` and `date`.
write_html <- function(blocks, about, file) {
  page <- c(
    "<!DOCTYPE html>", "<html lang=\"en\">", "<head>", "<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    html_element("title", about$title), "<style>",
    readLines(system.file("report.css", package = "trialpower")),
    paste0(":root { --date: \"", about$date, "\"; }"), "</style>", "</head>", "<body>",
    unlist(lapply(blocks, html_block, on_paper = TRUE)), "</body>", "</html>"
  )
  writeLines(enc2utf8(page), file, useBytes = TRUE)
}

# `text` is always escaped here. `inner` is markup that was made here.
html_element <- function(tag, text, class = NULL, inner = htmltools::htmlEscape(text)) {
  paste0("<", tag, sprintf(" class=\"%s\"", class), ">", inner, "</", tag, ">")
}

# `on_paper`, a table that is too wide continues below. On a screen it can scroll.
html_block <- function(block, on_paper = FALSE) {
  caption <- function(tag) {
    label <- html_element("b", block$label)
    html_element(tag, inner = paste0(label, htmltools::htmlEscape(block$text)))
  }
  switch(block$kind,
    title = html_element("h1", block$text),
    heading = html_element("h2", block$text),
    code = html_element("pre", paste(block$text, collapse = "\n")),
    table = html_tables(block, caption("caption"), on_paper),
    figure = c(
      "<figure>",
      paste0(
        "<img alt=\"", htmltools::htmlEscape(block$text, attribute = TRUE), "\" src=\"",
        base64enc::dataURI(file = block$file, mime = "image/png"), "\">"
      ),
      caption("figcaption"), "</figure>"
    ),
    html_element("p", block$text, block$kind)
  )
}

html_tables <- function(block, caption, on_paper) {
  parts <- if (on_paper) fitting_parts(block$columns, block$keys) else list(block$columns)
  is_short <- all(utils::head(kept_rows(length(block$columns[[1]]), block$groups), -1))
  opening <- paste0("<div class=\"table", if (!is_short) " long", "\"><table>")
  unlist(lapply(seq_along(parts), function(i) {
    c(opening, if (i == 1) caption, html_rows(parts[[i]], block$groups), "</table></div>")
  }))
}

html_rows <- function(columns, groups) {
  classes <- ifelse(vapply(columns, is_numeric_column, NA), "number", "words")
  cell <- function(cells, class, tag) {
    whole <- function(pieces) paste(html_element("span", pieces), collapse = " ")
    html_element(tag, class = class, inner = vapply(unbreakable_pieces(cells), whole, ""))
  }
  row <- function(cells) html_element("tr", inner = do.call(paste0, unname(cells)))
  rows <- row(Map(cell, columns, classes, "td"))
  first <- which(starts_group(groups))
  rows[first] <- paste0(
    ifelse(first > 1, "</tbody><tbody>", ""),
    "<tr class=\"group\"><th scope=\"rowgroup\" colspan=\"", length(columns), "\">",
    htmltools::htmlEscape(groups[first]), "</th></tr>", rows[first]
  )
  c("<thead>", row(Map(cell, names(columns), classes, "th")), "</thead><tbody>", rows, "</tbody>")
}
