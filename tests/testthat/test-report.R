# Reports, read back through pandoc.

skip_if_not_installed("rmarkdown")
skip_if_not(rmarkdown::pandoc_available())

plain_text <- function(file) {
  text <- withr::local_tempfile(fileext = ".txt")
  rmarkdown::pandoc_convert(file, "plain", output = text, options = "--wrap=none")
  gsub(" +", " ", paste(readLines(text, encoding = "UTF-8"), collapse = "\n"))
}

result <- power_gep(nsim = 1000, seed = 1)

test_that("both formats hold every part, and a label stays text whatever it holds", {
  label <- "<b>x</b> `r 1 + 1` *a* | $b$ \\c [d](e) @f 'g' \"h\" 5% &amp; -- \u00e9 {{x}} #"
  labelled <- power_gep(scenarios = data.frame(label), nsim = 1000, seed = 1)
  labelled$site <- "_own_"
  weaker <- power_gep(sensitivity = 0.4995, nsim = 1000, seed = 1)
  for (extension in c(".html", ".docx")) {
    file <- withr::local_tempfile(fileext = extension)
    expect_identical(write_report(labelled, file, title = paste("Title:", label)), file)
    text <- plain_text(file)
    parts <- c(
      protocol_text(type1_error(labelled)), "_own_", "Type I error", "rate = 0.057,",
      "Multiplicity",
      sprintf("sensitivity = 0.4995 %.3f", weaker$power), "Independent verification"
    )
    for (part in parts) expect_match(text, part, fixed = TRUE)
    if (extension == ".html") {
      html <- paste(readLines(file), collapse = "\n")
      expect_true(grepl("<img[^>]*src=\"data:image/png", html))
      expect_false(grepl("<b>x", html, fixed = TRUE))
    } else {
      expect_true(any(grepl("media/.*png", utils::unzip(file, list = TRUE)$Name)))
    }
  }
})

test_that("a file is replaced only when asked", {
  file <- withr::local_tempfile(fileext = ".html", lines = "mine")
  expect_refusal(write_report(result, file), "already exists")
  expect_identical(readLines(file), "mine")
  write_report(result, file, overwrite = TRUE)
  expect_match(plain_text(file), "Checklist for the reviewer")
})

test_that("a file that cannot be written is an error", {
  expect_refusal(write_report(result, "report.pdf"), ".html or .docx")
  expect_refusal(write_report(result, file.path(tempfile(), "report.html")), "does not exist")
  expect_refusal(write_report(result), "`file` is missing")
})

test_that("a change that leaves no valid design is shown as such", {
  size <- open_result(samplesize_gep(0.3, 0.5, 0.5, 0.54, nsim = 100, seed = 1))
  size$study$main_assumptions <- "sensitivity"
  table <- sensitivity_columns(size)
  expect_identical(table$Change, c("as assumed", "sensitivity = 0.45", "sensitivity = 0.55"))
  expect_identical(table$n == "none", c(FALSE, TRUE, FALSE))
})
