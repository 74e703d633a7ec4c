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

# A result prints within 80 columns, plots, and loses nothing in a CSV file: neither its words
# nor the call that makes it again.
expect_repeatable <- function(result) {
  expect_lte(max(nchar(printed(result))), 80)
  expect_gt(sum(vapply(ggplot2::ggplot_build(plot(result))$data, nrow, 0)), nrow(result))
  expect_identical(class(tidy(result)), "data.frame")
  read_back <- through_csv(result)
  expect_identical(protocol_text(read_back), protocol_text(result))
  expect_no_match(protocol_text(result), "NA|NULL|NaN")
  calls <- lapply(split_scenarios(open_result(read_back)), result_call)
  # The call of a resampled result names its pilot.
  pilot <- if (any(resamples(result))) eval(sample_calls()$assurance_marker$pilot)
  again <- do.call(rbind, lapply(calls, eval, list(pilot = pilot)))
  kept <- setdiff(names(again), "defaults")
  expect_equal(tidy(again)[kept], tidy(result)[kept], tolerance = 1e-8)
}
