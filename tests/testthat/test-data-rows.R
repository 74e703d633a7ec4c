# Every row of a user's file is analysed or reported, and is one patient.

trial <- data.frame(time = 1:120, event = c(1, 1, 0), arm = 0:1, note = "ok")
answer <- analyze_survival(trial)$estimates

written <- function(data, ..., frame = parent.frame()) {
  file <- withr::local_tempfile(.local_envir = frame)
  utils::write.table(data, file, ...)
  file
}

expect_answer <- function(data, ...) {
  expect_equal(analyze_survival(data, ...)$estimates, answer)
}

test_that("quotation marks in an unused column are text", {
  notes <- c("\"5 cm mass", "\"", "said \"no\" twice", "\"Lost\" to follow-up", "C:\\", "3\"")
  for (note in notes) {
    trial$note[c(10, 60, 110)] <- note
    expect_silent(expect_answer(written(trial, sep = ",", quote = FALSE, row.names = FALSE)))
    expect_silent(expect_answer(written(trial, sep = "\t", row.names = FALSE)))
  }
  trial$note[5] <- "as pasted:\n7,1,0,ok\n8,0,1,ok"
  expect_answer(written(trial, sep = ",", qmethod = "double", row.names = FALSE))
})

test_that("row names need no heading, but a decimal comma is never taken for them", {
  for (separator in c(",", " ", "\t")) {
    expect_silent(expect_answer(written(trial, sep = separator)))
    expect_named(open_data(written(trial, sep = separator), character()), c("", names(trial)))
    expect_message(expect_answer(written(trial, sep = separator, quote = FALSE)), "row name")
  }
  for (id in list(1:120, sprintf("S%03d", 1:120))) {
    slipped <- cbind(id, transform(trial, time = time + 0.5))
    for (quote in c(TRUE, FALSE)) {
      file <- written(slipped, sep = ",", dec = ",", row.names = FALSE, quote = quote)
      expect_refusal(analyze_survival(file), "more cells in row 1")
    }
  }
})

test_that("a header of any length is found, and so is that of a single column", {
  genes <- matrix(1:6, 6, 20000, dimnames = list(NULL, sprintf("ENSG%011d", 1:20000)))
  file <- written(cbind(time = 1:6, event = 1, genes), sep = ",", row.names = FALSE)
  expect_equal(analyze_marker(file, 6, marker = "ENSG00000019999")$data$marker, 1:6)
  single <- data.frame(response = c("no response", "response", "no response"))
  file <- written(single, row.names = FALSE, quote = FALSE)
  expect_identical(analyze_rate(file, 0.1)$data$response, c(0L, 1L, 0L))
})

test_that("a compressed file is read whole, or refused", {
  file <- withr::local_tempfile(fileext = ".csv.gz")
  utils::write.csv(trial, gzfile(file))
  expect_answer(file)
  bytes <- readBin(file, "raw", 1e5)
  for (lost in c(9, 30, 200)) {
    writeBin(utils::head(bytes, -lost), file)
    expect_refusal(analyze_survival(file), "is damaged")
  }
  utils::write.csv(trial, xzfile(file))
  expect_refusal(analyze_survival(file), "Unpack it")
})

test_that("a reader that crashes takes only its own process with it", {
  crash <- function(path) tools::pskill(Sys.getpid(), tools::SIGKILL)
  expect_error(read_in_process(crash, written(trial)), "probably damaged")
})

test_that("a blank beside the only code of the event is none, and other gaps are missing", {
  flags <- data.frame(id = 1:8, DTHFL = c("Y", "", NA, " ", "N/A", "y", "", ""))
  rate <- function(data, code = "Y") quietly(analyze_rate(data, 0.1, "DTHFL", event_value = code))
  right <- c(1L, 0L, 0L, 0L, 1L, 0L, 0L)
  expect_identical(rate(flags)$data$response, right)
  expect_identical(rate(rbind(flags, NA))$data$response, right)
  expect_identical(rate(flags["DTHFL"])$data$response, right)
  flags$DTHFL <- sub("[Yy]", "1", flags$DTHFL)
  expect_identical(rate(written(flags, sep = ",", row.names = FALSE), 1)$data$response, right)
  flags$DTHFL[2] <- "0"
  expect_identical(rate(flags, 1)$data$response, c(1L, 0L, 1L))
})

test_that("dropping warns if it leaves one outcome, or takes over a third", {
  without <- function(rows) {
    trial$time[rows] <- NA
    suppressMessages(analyze_survival(trial))
  }
  expect_warning(without(trial$event == 0), "40 of 120 rows, which leaves only rows with an event")
  expect_warning(without(trial$event == 1), "only rows without an event")
  expect_silent(without(1:40))
  expect_warning(without(1:41), "over a third")
  gaps <- data.frame(value = c(1:4, NA, NA, NA), group = c(0, 1, 0, 1, 0, 1, 0))
  expect_warning(suppressMessages(analyze_wilcox(gaps)), "over a third")
})

test_that("a repeat warns in any column that names the patient, and in no other", {
  repeated <- function(name) cbind(trial, id = 1:120, stats::setNames(data.frame(1:60), name))
  patients <- c(
    "_PATIENT", "X_PATIENT", "record_id", "bcr_patient_barcode", "SUBJID", "Patient ID", "PatientNo"
  )
  for (name in patients) expect_warning(analyze_survival(repeated(name)), "for 60 patients")
  for (name in c("STUDYID", "Study ID", "site_id", "patient_age", "lipid")) {
    expect_silent(analyze_survival(repeated(name)))
  }
})

test_that("a date that stands for an unknown one is refused", {
  dated <- transform(trial, start = as.Date("2019-01-01"), time = as.Date("2019-01-01") + time)
  between <- function(name, date, write = identity) {
    dated[[name]][3] <- as.Date(date)
    dated[[name]] <- write(dated[[name]])
    suppressMessages(analyze_survival(dated, entry_date = "start"))
  }
  for (write in c(identity, format, function(dates) as.double(format(dates, "%Y%m%d")))) {
    expect_refusal(between("time", "9999-09-09", write), "`time` .* unknown one: row 3")
    expect_refusal(between("start", "1900-01-01", write), "`start` .* unknown one: row 3")
  }
  expect_refusal(between("start", "1970-01-01"), "unknown one")
  expect_warning(between("start", "1919-01-01"), "Over 50 years .*row 3")
})

test_that("labels that look alike warn in every column of categories", {
  with_site <- function(pair) cbind(trial, site = c(pair[1], rep(c(pair[2], "Porto"), 60)[-1]))
  stratified <- function(pair) analyze_survival(with_site(pair), stratum = "site")
  for (pair in list(c("Lyon.", "Lyon"), c("St-Malo", "St Malo"), c("N\u00eemes", "Nimes"))) {
    expect_warning(suppressMessages(stratified(pair)), "different categ")
  }
  for (pair in list(c("HER2+", "HER2-"), c("1.5", "15"), c("<65", ">65"), c("LYON ", "Lyon"))) {
    expect_warning(suppressMessages(stratified(pair)), NA)
  }
  expect_message(stratified(c("Lion", "Lyon")), "only one patient has \"Lion\"")
  sites <- with_site(c("Lyon.", "Lyon"))
  expect_warning(suppressMessages(analyze_pdx(sites, line = "site")), "different categ")
  expect_warning(analyze_rate(sites, 0.1, "site", event_value = "Lyon"), "different categ")
  expect_warning(analyze_survival(sites, Surv(time, event) ~ I(site == "Lyon")), "different categ")
})

test_that("the print says when months were assumed", {
  expect_match(printed_text(analyze_survival(trial)), "`time` has no unit, so months were assumed")
  expect_true(analyze_gep(trial, "time", group = "arm", horizon = 100)$months_assumed)
  expect_false(analyze_survival(trial, time_unit = "months")$months_assumed)
  expect_false(analyze_survival(cbind(trial, os_months = 1:120), "os_months")$months_assumed)
  expect_false(analyze_gep(simulate_gep(seed = 1))$months_assumed)
})

test_that("a study is sized from a pilot file whose notes are full of quotation marks", {
  pilot <- subset(survival::colon, etype == 1, c(id, time, status, node4))
  size <- function(data) {
    analysis <- analyze_gep(data, "time", "status", "node4", time_unit = "days")
    expect_identical(nrow(analysis$data), 929L)
    quietly(samplesize_gep(pilot = analysis, nsim = 1000, seed = 1))
  }
  notes <- c("\"5 cm mass", "\"", "said \"no\"", "\"Lost\" to follow-up", "2\" scar", "ok", "\"")
  noted <- cbind(pilot[1:2], note = rep_len(notes, 929), pilot[3:4])
  clean <- size(pilot)
  expect_identical(size(written(noted, sep = ",", quote = FALSE, row.names = FALSE)), clean)
  expect_identical(size(written(noted, sep = "\t")), clean)
  fit <- survival::survfit(survival::Surv(time, status) ~ 1, pilot)
  expect_within(clean$recur_rate, 1 - summary(fit, times = 1461)$surv, 0.002)
})
