#' Write a sample-size justification
#'
#' Writes a document for a protocol's appendix or a reviewer. It has the
#' [protocol text][protocol_text()], the table, the plot, the true type I error,
#' a sensitivity table for the main assumptions, the call that reproduces the
#' result, and a reviewer's checklist.
#'
#' The sensitivity table moves one assumption at a time down and up by a tenth:
#' of its value, or, for a probability above 0.5, of its complement. Each change
#' is a new calculation from at most 10,000 replicates, so a report takes longer
#' than the result did. The table covers the first four scenarios.
#'
#' The report needs the rmarkdown package and pandoc.
#'
#' @param x A [result][results] of at most 500 rows.
#' @param file Where to write. The extension sets the format: `.html` or `.docx`.
#' @param ... Must be empty.
#' @param title The document's title.
#' @param overwrite Whether an existing `file` may be replaced.
#' @return `file`, invisibly.
#' @family protocol tools
#' @examplesIf requireNamespace("rmarkdown", quietly = TRUE) && rmarkdown::pandoc_available()
#' file <- tempfile(fileext = ".html")
#' write_report(power_gep(seed = 1), file, title = "GOG-210 validation")
#' unlink(file)
#' @export
write_report <- function(x, file, ..., title = "Sample size justification", overwrite = FALSE) {
  check_call("file")
  result <- open_result(x)
  title <- check_single(title, "title", check_texts)
  overwrite <- check_single(overwrite, "overwrite", check_flags)
  format <- check_report_file(file, overwrite)
  if (nrow(result$rows) > 500) {
    refuse(
      paste("`x` has", format_number(nrow(result$rows)), "rows, and a report takes at most 500."),
      "Select the rows that the protocol relies on.", "x"
    )
  }
  need_package("rmarkdown", "to write a report")
  if (!rmarkdown::pandoc_available()) {
    refuse("A report needs pandoc, which was not found.", "Install it, or work in RStudio.")
  }

  # Rendering in a folder of its own leaves nothing behind, and nothing half written.
  folder <- tempfile("report")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  source <- file.path(folder, "report.md")
  writeLines(enc2utf8(report_markdown(result, title, folder)), source, useBytes = TRUE)
  rendered <- rmarkdown::render(source, report_format(format), quiet = TRUE)
  if (!suppressWarnings(file.copy(rendered, file, overwrite = overwrite))) {
    refuse(paste0("Could not write ", quoted(file), "."), "Is it open, or read-only?", "file")
  }
  invisible(file)
}

# Returns the extension.
check_report_file <- function(file, overwrite) {
  check_single(file, "file", check_texts)
  extension <- tolower(tools::file_ext(file))
  if (!extension %in% c("html", "htm", "docx") || dir.exists(file)) {
    refuse_value("file", "the name of a file that ends in .html or .docx", file)
  }
  if (!dir.exists(dirname(file))) {
    refuse(paste("The folder", quoted(dirname(file)), "of `file` does not exist."), NULL, "file")
  }
  if (file.exists(file) && !overwrite) {
    refuse(paste(quoted(file), "already exists."), "To replace it, use `overwrite = TRUE`.", "file")
  }
  extension
}

# The source is plain Markdown and never passes through knitr, so no text in it can run as code.
report_format <- function(extension) {
  literal <- "-smart-autolink_bare_uris"
  if (extension == "docx") {
    rmarkdown::word_document(md_extensions = literal)
  } else {
    rmarkdown::html_document(md_extensions = literal, mathjax = NULL, highlight = NULL)
  }
}
