# The report of a phase I trial.

blocks_of <- function(x, kind) {
  blocks <- report_blocks(open_for_document(x, NULL, NULL), list(title = "", date = ""))
  Filter(function(block) block$kind %in% kind, blocks)
}

curves <- list(middle = c(0.05, 0.12, 0.3, 0.45), toxic = c(0.5, 0.6, 0.7))
boin <- evaluate_boin(curves, target = 0.3, n = 12)

test_that("the design is stated once, and then come its chart and two tables", {
  text <- report_text(boin)
  expect_length(gregexpr("After each cohort", text)[[1]], 1)
  expect_match(text, "Figure 1. The course.*Table 1. The decision.*Table 2. The chance")
  expect_no_match(text, "Table 3|Sensitivity|influence|Multiplicity")
  chart <- blocks_of(boin, "figure")[[1]]$plot
  expect_match(chart$data$text, "Have 12 patients been treated", all = FALSE)
})

test_that("the decision table has every number of patients, and follows the published rates", {
  cells <- do.call(rbind, blocks_of(boin, "table")[[1]]$columns[-1])
  expect_identical(rownames(cells), as.character(1:12))
  expect_equal(as.double(cells[, 1]), floor(0.2365 * 1:12))
  expect_equal(as.double(cells[, 2]), floor(0.3585 * 1:12) + 1)
  closing <- function(n) min(which(stats::pbeta(0.3, 1 + 1:n, 1 + n - 1:n) < 0.05))
  expect_identical(unname(cells[, 3]), c(no_value, no_value, vapply(3:12, closing, 0)))
})

test_that("one table has a group of rows for each scenario, whatever its number of doses", {
  table <- blocks_of(boin, "table")[[2]]
  expect_identical(table$groups, rep(c("Scenario 1 (middle)", "Scenario 2 (toxic)"), each = 4))
  chance <- function(label, dose) {
    sprintf("%.1f%%*", 100 * boin$selected[boin$label == label & boin$dose == dose])
  }
  expect_identical(table$columns$`Dose 3`[1:2], c("30%", chance("middle", 3)))
  expect_identical(table$columns$`No dose`[6], chance("toxic", 0))
  expect_identical(table$columns$`Dose 4`[5:8], rep(no_value, 4))
})

test_that("designs that differ each get their own decision table", {
  tables <- blocks_of(evaluate_boin(curves, target = c(0.25, 0.3), n = 6), "table")
  captions <- vapply(tables, `[[`, "", "text")
  expect_length(grep("^The decision table.* For scenarios [1-4] and [1-4][.]$", captions), 2)
})

test_that("the first decisions of the CRM are those of its analysis", {
  skeleton <- c(0.05, 0.12, 0.25, 0.4)
  crm <- evaluate_crm(curves$middle, skeleton, 0.25, 12, cohort = 2, stop_toxic = 0.8, nsim = 20)
  columns <- blocks_of(crm, "table")[[1]]$columns
  line <- match("0 of 2 at dose 1", columns[[2]])
  for (count in 0:2) {
    course <- data.frame(dose = c(1, 1, 2, 2), toxic = c(0, 0, 1:2 <= count))
    advice <- analyze_crm(course, skeleton, 0.25, cohort = 2, stop_toxic = 0.8)
    expect_identical(columns[[4 + count]][line], as.character(advice$next_dose))
  }
  expect_identical(columns$`Next dose after 2 DLTs`[1], "stop")
})
