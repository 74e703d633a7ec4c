# Checks that any result can be shown and written up.

through_csv <- function(result) {
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(result, file, row.names = FALSE)
  utils::read.csv(file)
}

# The plot draws without complaint.
expect_drawable <- function(x) {
  withr::local_pdf(NULL)
  expect_silent(ggplot2::ggplotGrob(plot(x)))
}

# The print and the protocol text have these patterns, and survive a CSV file.
expect_presentable <- function(result, print, protocol) {
  expect_match(printed_text(result), print)
  expect_lte(max(nchar(printed(result))), 80)
  expect_match(protocol_text(result)[1], protocol)
  expect_identical(protocol_text(through_csv(result)), protocol_text(result))
  expect_identical(tidy(result), as.data.frame(result))
  expect_drawable(result)
}

# The text of the report on a result that has been through a CSV file.
report_text <- function(result) {
  file <- withr::local_tempfile(fileext = ".html")
  write_report(through_csv(result), file)
  html <- paste(readLines(file, encoding = "UTF-8"), collapse = " ")
  gsub("\\s+", " ", gsub("<[^>]*>", " ", sub(".*<body>", "", html)))
}
