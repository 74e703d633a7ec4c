# Files as people save them, given by their path.

example <- function(name) system.file("extdata", name, package = "trialpower")
clean <- utils::read.csv(example("clean.csv"))
reference <- survival::coxph(survival::Surv(time, event) ~ I(arm == "Active"), clean)

expect_trial <- function(analysis) {
  expect_identical(c(nrow(analysis$data), sum(analysis$data$event)), c(60L, 35L))
  expect_within(analysis$estimates$estimate[2], unname(stats::coef(reference)), 1e-6)
  expect_within(analysis$estimates$estimate[3:4], c(8.49, 24.57), 0.005)
}

analyse <- function(data, ...) quietly(analyze_survival(data, ..., treatment = "Active"))

saved <- function(lines, encoding = "UTF-8", ending = "\n", frame = parent.frame()) {
  file <- withr::local_tempfile(fileext = ".csv", .local_envir = frame)
  writeBin(iconv(paste0(lines, ending, collapse = ""), "UTF-8", encoding, toRaw = TRUE)[[1]], file)
  file
}

lines <- readLines(example("clean.csv"))

test_that("one trial saved five ways gives one answer", {
  expect_trial(analyse(example("clean.csv")))
  expect_trial(analyse(example("adtte.csv"), "AVAL", "CNSR", "TRTP", paramcd = "OS"))
  expect_trial(analyse(example("portal.txt"), "OS_MONTHS", "OS_STATUS", "ARM"))
  expect_trial(quietly(analyze_survival(
    example("spreadsheet.csv"), "Dur\u00e9e", arm = "Bras", treatment = "Traite\u0301"
  )))
  expect_trial(analyse(example("dates.csv"), "last_seen", "alive", entry_date = "randomised"))
})

test_that("the separator, encoding, line ends and lines above the header do not matter", {
  withr::local_seed(1)
  for (case in 1:30) {
    separator <- sample(c(",", ";", "\t", "|", " "), 1)
    text <- gsub(",", separator, lines, fixed = TRUE)
    if (separator != "," && case %% 2 == 0) text <- chartr(".", ",", text)
    above <- sample(c("", "# time, in months", "R\u00e9sultats; final", "sep=;"), sample(0:3, 1))
    encoding <- sample(c("UTF-8", "UTF-16", "UTF-16BE", "CP1252"), 1)
    expect_trial(analyse(saved(c(above, text, ""), encoding, sample(c("\n", "\r\n", "\r"), 1))))
  }
  expect_trial(analyse(saved(append(lines, "# second site, from here", 30))))
  expect_trial(analyse(saved(sub("^S-", "#S", lines))))
})

test_that("Excel, SAS, Stata and SPSS files are read", {
  workbook <- test_path("fixtures", "dates.xlsx")
  expect_trial(analyse(workbook, "last_seen", "alive", entry_date = "randomised"))
  writers <- c(xpt = haven::write_xpt, dta = haven::write_dta, sav = haven::write_sav)
  for (extension in names(writers)) {
    file <- withr::local_tempfile(pattern = "d", fileext = paste0(".", extension))
    writers[[extension]](clean, file)
    expect_trial(analyse(file))
  }
  flowers <- system.file("examples", "iris.sas7bdat", package = "haven")
  expect_equal(
    analyze_wilcox(flowers, Sepal_Length ~ I(Petal_Length > 4))$tests,
    analyze_wilcox(datasets::iris, Sepal.Length ~ I(Petal.Length > 4))$tests
  )
})

test_that("a file that cannot be trusted is refused, with its cause", {
  expect_refusal(analyse(saved(chartr(".", ",", lines))), "more cells in row 1 than in its header")
  expect_refusal(analyse(saved(lines[1])), "no rows below its header")
  expect_refusal(analyse(saved(character(), ending = "")), "is empty")
  expect_refusal(analyse("echo time,event,arm"), "there is no file")
  expect_refusal(analyse(tempdir()), "there is no file")
  thousands <- saved(c("time;event;arm", "444;1;Active", "1.250;1;Placebo", "737;0;Active"))
  expect_refusal(analyse(thousands), "decimals or thousands: row 2")
  expect_identical(analyse(thousands, decimal_mark = ",")$data$time, c(444, 1250, 737))

  huge <- withr::local_tempfile()
  connection <- file(huge, "wb")
  seek(connection, 1.1e9, rw = "write")
  writeBin(as.raw(10), connection)
  close(connection)
  expect_refusal(analyse(huge), "limit is 1000 MB")
})

test_that("a workbook's dates may count from 1904, in a column that also has text", {
  workbook <- test_path("fixtures", "dates-1904.xlsx")
  analysis <- quietly(analyze_survival(workbook, "last", entry_date = "start"))
  expect_equal(analysis$data$time * 30.4375, c(100, 200, 300, 500, 600))
})
