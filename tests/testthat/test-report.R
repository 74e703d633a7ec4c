# Paragraphs and reports, read back from their files.

skip_if_not_installed("officer")
skip_if_not_installed("flextable")

word_text <- function(file) {
  gsub("\u00a0", " ", officer::docx_summary(officer::read_docx(file))$text)
}

result <- power_gep(nsim = 1000, seed = 1)
design <- design_sequential(
  c(0.5, 0.75, 1), 0.025, 0.9, sides = 1, futility_spending = "obrien_fleming"
)
trial <- samplesize_survival(0.9, 12, 0.72, 24, 12, sequential = design)

test_that("the text opens with the design, names endpoint and arms, and credits its method", {
  arms <- c(control = "docetaxel", treatment = "ABC-123")
  text <- protocol_text(trial, endpoint = "overall survival", arms = arms)
  expect_match(text, "^Patients will be randomised 1:1 to ABC-123 or docetaxel.* 628 patients")
  expect_match(text, "Overall survival will be compared.*Mantel, 1966.*Schoenfeld, 1981")
  expect_no_match(text, "on control|on treatment|[0-9][.][0-9]+ (patients|events)|[a-z]_[a-z]")
  margins <- list(
    power_binary(300, 0.8, 0.8, margin = 0.1), power_survival(300, 12, 1, 24, 12, margin = 1.3)
  )
  for (result in margins) {
    expect_match(protocol_text(result), "non-inferiority margin of (10 percentage points|1.3)")
  }
  expect_match(
    protocol_text(power_gep(nsim = 50), arms = c(high = "POLE-mutant")),
    "high risk \\(POLE-mutant\\)"
  )
  expect_refusal(protocol_text(trial, arms = c("a", "b")), "named by `control`")
  expect_refusal(protocol_text(trial, endpoint = " "), "`endpoint` must be a name")
})

test_that("both formats hold every part, and users' words stay text whatever they hold", {
  label <- "<b>x</b> `r 1 + 1` *a* | $b$ \\c [d](e) @f 'g' \"h\" 5%s &amp; -- \u00e9 {{x}} #"
  labelled <- power_gep(scenarios = data.frame(label), nsim = 1000, seed = 1)
  labelled$site <- "_own_\001"
  paragraph <- protocol_text(labelled, endpoint = label, arms = c(high = label))
  paragraph <- strsplit(paragraph, "\n\n", fixed = TRUE)[[1]]
  for (extension in c(".html", ".docx")) {
    file <- withr::local_tempfile(fileext = extension)
    expect_identical(
      write_report(labelled, file, title = label, endpoint = label, arms = c(high = label)), file
    )
    if (extension == ".html") {
      html <- paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
      expect_match(html, "<img[^>]*src=\"data:image/png")
      expect_no_match(html, "<b>x|(src|href)=\"http")
      text <- gsub("&amp;", "&", gsub("&gt;", ">", gsub("&lt;", "<", gsub("<[^>]*>", "", html))))
    } else {
      expect_length(grep("media/.*png", utils::unzip(file, list = TRUE)$Name), 2)
      text <- paste(word_text(file), collapse = "\n")
    }
    parts <- c(
      paragraph, "_own_", "Recurrence rate", "True type I error", "rate = 0.057,", "Multiplicity",
      "Kaplan EL, Meier P (1958)"
    )
    for (part in parts) expect_match(text, part, fixed = TRUE)
  }
})

test_that("interim analyses have a monitoring table, with rpact's hazard ratios", {
  text <- report_text(trial)
  expect_match(text, "Number of events 211 317 422 Expected month")
  expect_match(
    text, "efficacy bound 0.665 0.767 0.822 .* futility bound 0.955 0.865 .*stopping bounds"
  )
})

test_that("the sensitivity is the power at the chosen size, over a reviewer's ranges", {
  size <- samplesize_survival(0.8, 12, 0.9, 24, 12, attr_rate = 0.1)
  moves <- sensitivity(open_result(size))
  power <- function(...) power_survival(..., scenarios = size)$power
  expect_identical(unlist(moves["hr", c("low", "high")], use.names = FALSE), c("0.881", "0.919"))
  expect_equal(
    unlist(moves["hr", c("at_low", "at_high")], use.names = FALSE), power(hr = c(0.881, 0.919))
  )
  expect_equal(
    unlist(moves["attr_rate", c("at_low", "at_high")], use.names = FALSE),
    power(attr_rate = c(0, 0.2))
  )
  # With more dropout, these patients never reach the count.
  counted <- power_survival(100, 12, 0.7, 24, events = 80, attr_rate = 0.1)
  expect_identical(is.na(sensitivity(open_result(counted))["attr_rate", "at_high"]), TRUE)
})

test_that("scenarios share one statement and one call", {
  sizes <- samplesize_pdx(
    median_control = 24, median_treatment = 48, lines = 3:6, nsim = 200, seed = 1
  )
  text <- report_text(sizes)
  expect_length(gregexpr("The experiment implants", text)[[1]], 1)
  grid <- power_binary(c(100, 200), 0.2, c(0.3, 0.4), scenarios = data.frame(label = "a"))
  for (x in list(sizes, grid)) {
    lines <- reproducing_lines(split_scenarios(open_result(x)))
    expect_identical(eval(parse(text = lines))$power, x$power)
  }
})

test_that("no column of a Word table is narrower than its longest word or number", {
  columns <- list(
    Scenario = 1:2, `Follow-up after the last entry (months)` = c("1090", "12"),
    `Patients on ABC-123` = c("10,000", "3"), Power = c("90.1% (89.5% to 90.7%)", "1%"),
    Note = c(strrep("long words ", 30), "")
  )
  withr::local_pdf(NULL, pointsize = table_font_size)
  graphics::plot.new()
  for (part in fitting_parts(lapply(c(columns, columns[-1], columns[-1]), as.character), 1)) {
    pieces <- Map(
      function(name, cells) unlist(unbreakable_pieces(c(name, cells))), names(part), part
    )
    # Helvetica has the widths of Arial.
    needed <- vapply(pieces, function(text) max(graphics::strwidth(text, "inches", font = 2)), 0)
    expect_true(all(column_widths(part) >= needed + 2 * cell_padding / 72))
    expect_equal(sum(column_widths(part)), page_width)
  }
  expect_identical(set_cells("Patients on ABC-123", 1), "Patients on\nABC-123")
})

test_that("a file is replaced only when asked", {
  file <- withr::local_tempfile(fileext = ".html", lines = "mine")
  expect_refusal(write_report(result, file), "already exists")
  expect_identical(readLines(file), "mine")
  write_report(result, file, overwrite = TRUE)
  expect_match(readLines(file), "Checklist for the reviewer", all = FALSE)
})

test_that("a file that cannot be written is an error", {
  expect_refusal(write_report(result, "report.pdf"), ".html or .docx")
  expect_refusal(write_report(result, file.path(tempfile(), "report.html")), "does not exist")
  expect_refusal(write_report(result), "`file` is missing")
})
