# A report as a Word file, laid out with officer and flextable.

report_font <- "Arial"
report_blue <- "#1F3A5F"

# `about` has the report's `title`, `author` and `date`.
write_word <- function(blocks, about, file) {
  document <- officer::set_doc_properties(
    officer::read_docx(), title = about$title, creator = about$author %||% ""
  )
  for (block in blocks) {
    document <- switch(block$kind,
      table = add_word_table(document, block),
      figure = add_word_figure(document, block),
      add_word_text(document, block)
    )
  }
  side <- (8.27 - page_width) / 2
  page <- officer::prop_section(
    officer::page_size(8.27, 11.69),
    officer::page_mar(0.8, 0.7, side, side, footer = 0.4, gutter = 0),
    footer_default = word_footer(about$date)
  )
  print(officer::body_set_default_section(document, page), target = file)
}

word_footer <- function(date) {
  small <- officer::fp_text("#555555", 8, font.family = report_font)
  field <- function(name) officer::run_word_field(name, prop = small)
  officer::block_list(officer::fpar(
    officer::ftext(paste(date, "\u00b7 Page "), small), field("PAGE"),
    officer::ftext(" of ", small), field("NUMPAGES"), fp_p = officer::fp_par("right")
  ))
}

word_run <- function(text, size = 10, colour = "#1A1A1A", bold = FALSE, font = report_font) {
  officer::ftext(text, officer::fp_text(colour, size, bold, font.family = font))
}

# `above` and `below` are in points.
add_word_paragraph <- function(document, runs, above = 0, below = 6, ...) {
  format <- officer::fp_par(padding.top = above, padding.bottom = below, ...)
  officer::body_add_fpar(document, officer::fpar(values = runs, fp_p = format))
}

add_word_text <- function(document, block) {
  text <- block$text
  add <- function(run, ...) add_word_paragraph(document, list(run), ...)
  switch(block$kind,
    title = add(word_run(text, 18, report_blue, TRUE), below = 2),
    subtitle = add(word_run(text, 10, "#555555"), below = 1),
    heading = add(word_run(text, 12, report_blue, TRUE), 10, 4, keep_with_next = TRUE),
    paragraph = add(word_run(text), line_spacing = 1.08),
    caution = add(word_run(text), 4, shading.color = "#FDF3EC"),
    note = add(word_run(text, 8.5, "#555555")),
    reference = add(word_run(text, 8.5), below = 2),
    check = add(word_run(paste("\u2610", text), 9), below = 1, keep_with_next = TRUE),
    lead = add(word_run(text), below = 3, keep_with_next = TRUE),
    code = Reduce(add_word_call, split(text, cumsum(c(0, text[-length(text)] == ")"))), document)
  )
}

# A call is one paragraph, so a page may end between two calls but not within one.
add_word_call <- function(document, lines) {
  runs <- lapply(lines, function(line) {
    list(officer::run_linebreak(), word_run(line, 8.5, font = "Courier New"))
  })
  runs <- unlist(runs, recursive = FALSE)[-1]
  document <- add_word_paragraph(document, runs, below = 0, shading.color = "#F5F5F5")
  set_paragraph_flag(word_nodes(document, "w:p[last()]"), "w:keepLines")
  document
}

caption_runs <- function(block) {
  list(word_run(block$label, 9, bold = TRUE), word_run(block$text, 9))
}

# A figure shares a paragraph with its caption, since LibreOffice may part two that are to be kept.
add_word_figure <- function(document, block) {
  image <- officer::external_img(block$file, width = page_width, height = block$height)
  runs <- c(list(image, officer::run_linebreak()), caption_runs(block))
  document <- add_word_paragraph(document, runs, 2, 8)
  set_paragraph_flag(word_nodes(document, "w:p[last()]"), "w:keepLines")
  # LibreOffice would take the line spacing as fixed, and crop the figure to one line.
  spacing <- word_nodes(document, "w:p[last()]/w:pPr/w:spacing")
  xml2::xml_set_attr(spacing, "w:lineRule", "auto")
  document
}

word_nodes <- function(document, path) {
  xml2::xml_find_all(officer::docx_body_xml(document), paste0("w:body/", path))
}

set_paragraph_flag <- function(paragraphs, flag) {
  for (format in xml2::xml_find_all(paragraphs, "w:pPr")) {
    # Word wants it first, but for the name of a style.
    has_style <- "pStyle" %in% xml2::xml_name(xml2::xml_children(format))
    xml2::xml_add_child(format, flag, .where = as.integer(has_style))
  }
}

add_word_table <- function(document, block) {
  document <- add_word_paragraph(document, caption_runs(block), 4, 3, keep_with_next = TRUE)
  for (columns in fitting_parts(block$columns, block$keys)) {
    document <- flextable::body_add_flextable(document, word_table(columns, block$groups))
    keep_rows_together(document, kept_rows(length(columns[[1]]), block$groups))
    document <- add_word_paragraph(document, list(word_run(" ", 3)), below = 0)
  }
  document
}

# Sets Word's "keep with next" in the rows of the document's last table. This is done in the XML
# because flextable has no one way to do it in its releases before and after 0.9.1.
keep_rows_together <- function(document, kept) {
  rows <- word_nodes(document, "w:tbl[last()]/w:tr")
  xml2::xml_remove(xml2::xml_find_all(rows, ".//w:keepNext"))
  set_paragraph_flag(xml2::xml_find_all(rows[kept], "w:tc/w:p"), "w:keepNext")
}

word_table <- function(columns, groups) {
  keys <- paste0("column", seq_along(columns))
  widths <- column_widths(columns)
  cells <- stats::setNames(Map(set_cells, columns, widths), keys)
  headings <- stats::setNames(Map(set_cells, names(columns), widths), keys)
  cells <- list2DF(cells)
  # A group's heading is a row of its own, across all the columns.
  first <- starts_group(groups)
  above <- which(first) + seq_len(sum(first)) - 1
  if (any(first)) {
    cells <- cells[rep(seq_along(first), 1 + first), , drop = FALSE]
    cells[above, ] <- ""
    cells[above, 1] <- set_cells(groups[first], page_width)
  }
  table <- flextable::flextable(cells)
  for (row in above) {
    table <- flextable::merge_at(table, row, seq_along(keys))
  }
  rule <- officer::fp_border(report_blue, width = 0.75)
  table <- table |>
    flextable::set_header_labels(values = headings) |>
    flextable::font(fontname = report_font, part = "all") |>
    flextable::fontsize(size = table_font_size, part = "all") |>
    flextable::padding(padding = cell_padding, part = "all") |>
    flextable::padding(padding.top = 1, padding.bottom = 1, part = "all") |>
    flextable::height_all(0.17) |>
    flextable::bold(part = "header") |>
    flextable::bg(bg = "#EEF2F7", part = "header") |>
    flextable::valign(valign = "bottom", part = "header") |>
    flextable::align(align = "left", part = "all") |>
    flextable::align(j = vapply(columns, is_numeric_column, NA), align = "center", part = "all") |>
    flextable::border_remove() |>
    flextable::hline(border = officer::fp_border("#DDDDDD", width = 0.5)) |>
    flextable::hline_top(border = rule, part = "header") |>
    flextable::hline_bottom(border = rule, part = "all") |>
    flextable::width(width = widths)
  if (!any(first)) {
    return(table)
  }
  table |>
    flextable::bold(i = above) |>
    flextable::bg(i = above, bg = "#F6F8FA") |>
    flextable::align(i = above, align = "left")
}

# Cells for a column of this `width`. No-break spaces keep an interval on one line. Word would also
# break after a hyphen, as in "ABC-123", so a cell that has one gets its line breaks here.
set_cells <- function(cells, width) {
  vapply(unbreakable_pieces(cells), function(pieces) {
    pieces <- gsub(" ", "\u00a0", pieces, fixed = TRUE)
    if (!any(grepl("-", pieces, fixed = TRUE))) {
      return(paste(pieces, collapse = " "))
    }
    Reduce(function(text, piece) {
      fits <- text_width(paste(sub(".*\n", "", text), piece)) <= width + 1e-9
      paste(text, piece, sep = if (fits) " " else "\n")
    }, pieces)
  }, "", USE.NAMES = FALSE)
}
