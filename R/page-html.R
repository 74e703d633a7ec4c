# Pieces of the markup that a worker sends. All text in them is escaped.

blocks_html <- function(blocks) {
  folder <- tempfile("figures")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  unnumbered <- function(block) html_block(replace(block, "label", ""))
  unlist(lapply(finish_blocks(blocks, folder, dpi = 150), unnumbered))
}

card_html <- function(id, title, ...) {
  c(sprintf("<div class=\"panel\" id=\"%s\">", id), html_element("h2", title), ..., "</div>")
}

as_json <- function(x) {
  as.character(jsonlite::toJSON(x, auto_unbox = TRUE))
}

# page.js acts on a button by its attribute `data-<action>`.
button_html <- function(label, action, value = "") {
  sprintf(
    "<button type=\"button\" class=\"btn btn-sm btn-outline-primary\" data-%s=\"%s\">%s</button>",
    action, htmltools::htmlEscape(value, attribute = TRUE), htmltools::htmlEscape(label)
  )
}

# A button that puts these `texts`, named by key, in the form.
apply_button <- function(label, texts) {
  button_html(label, "apply", as_json(texts))
}

# A `message` as `form_message()` returns it, with a button for each of its fixes.
message_html <- function(message, kind = "caution") {
  buttons <- vapply(message$fixes, function(fix) apply_button(fix$label, fix$texts), "")
  inner <- paste(c(html_element("p", message$text), buttons), collapse = " ")
  html_element("div", class = kind, inner = inner)
}

remarks_html <- function(remarks, study, state) {
  vapply(remarks, function(remark) {
    message_html(form_message(remark$text, study, state), remark$kind)
  }, "")
}

# A table whose rows are rival designs. `choices` has the texts that choose each, or NULL for a row
# that cannot be chosen, and `chosen` is the row that is.
choice_table_html <- function(columns, choices, chosen = NULL, caption = "") {
  lines <- blocks_html(table_block(columns, caption))
  if (all(lengths(choices) == 0)) {
    return(lines)
  }
  cells <- vapply(choices, function(texts) {
    if (length(texts) > 0) apply_button("Choose", texts) else ""
  }, "")
  cells[chosen] <- "<strong>Chosen</strong>"
  cells <- c("<td></td>", paste0("<td class=\"choice\">", cells, "</td>"))
  rows <- which(endsWith(lines, "</tr>"))
  lines[rows] <- paste0(sub("</tr>$", "", lines[rows]), cells, "</tr>")
  lines
}

# The cards of an answer's text, under its `heading`, and of the R `code` that gives the answer.
text_and_call_html <- function(heading, paragraphs, code) {
  c(
    card_html(
      "protocol", heading, html_element("p", paragraphs, "paragraph"), "<div class=\"buttons\">",
      button_html(c("Copy the text", "Copy a link"), "copy", c("#protocol .paragraph", "link")),
      "</div>"
    ),
    card_html("call", "The same in R", html_block(code_block(code)[[1]]))
  )
}
