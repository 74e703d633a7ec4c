# What people type in a field, and what an address holds.

gep <- page_studies()$gep
survival <- page_studies()$survival

reading <- function(study, key, text) {
  read_field(text, study$fields[[key]])
}

test_that("a field takes what people type, and echoes what could surprise", {
  cases <- list(
    list("hr", "0,75", 0.75, "Read as 0.75."), list("hr", ".75", 0.75, NULL),
    list("hr", "3/4", 0.75, "Read as 0.75."), list("ratio", "2:1", 2, NULL),
    list("ratio", "3 : 2", 1.5, NULL), list("n", "1,000", 1000, "Read as 1000."),
    list("n", "1 000", 1000, "Read as 1000."), list("n", "1\u202f500", 1500, "Read as 1500."),
    list("nsim", "100 000", 1e5, "Read as 100,000."), list("accrual", "18 months", 18, NULL),
    list("n", "50 100", c(50, 100), "Read as 2 values to compare: 50 and 100."),
    list("accrual", "6,12,18", c(6, 12, 18), "Read as 3 values to compare: 6, 12 and 18."),
    list("alpha", "2,5 %", 0.025, "Read as 2.5%."), list("alpha", "0.025", 0.025, "Read as 2.5%."),
    list("alpha", "33%", 0.33, NULL),
    list("sequential.timing", "33% 67% 100%", c(0.33, 0.67, 1), NULL),
    list("sequential.timing", "50%,75%", c(0.5, 0.75, 1), NULL),
    list("sequential.timing", "50% and 75%", c(0.5, 0.75, 1), NULL),
    list("test", "Log-Rank", "logrank", NULL)
  )
  for (case in cases) {
    read <- reading(survival, case[[1]], case[[2]])
    expect_identical(list(read$value, read$note), case[3:4], label = case[[2]])
  }
  for (text in c("1+1", "pi", "0x10", "8%", "2:1", "1/0", "c(1, 2)", "1..2", "-", "NaN", "NA")) {
    expect_match(reading(survival, "hr", text)$problem, "Type a number", label = text)
  }
  expect_identical(reading(gep, "sensitivity", "54.5")$problem, "For 54.5%, type the % sign too.")
  expect_identical(reading(gep, "n", "10.5")$problem, "This must be a whole number.")
})

test_that("an empty field shows what stands in for it, or is an error", {
  expect_identical(
    reading(gep, "attr_rate", ""),
    list(value = 0, note = "Left empty, so 0% is used.", placeholder = "0%")
  )
  for (study in page_studies()) {
    for (field in Filter(function(field) field_kind(field) == "number", study$fields)) {
      read <- read_field("", field)
      if (!is.null(read$value)) {
        shown <- typed_numbers(sub(" to 1", ":1", read$placeholder), field$notation)
        expect_equal(shown, read$value, tolerance = 1e-3, label = field$key)
      }
    }
  }
  expect_refusal(query_result("study=binary&p_control="), "needs a value")
})

test_that("a grid holds a row for each scenario, and a cell takes one value", {
  boin <- page_studies()$boin
  expect_identical(
    reading(boin, "toxicity", "5%;0,2;|0.3;40 %;")$value, list(c(0.05, 0.2), c(0.3, 0.4))
  )
  expect_match(reading(boin, "toxicity", "5%;20%;|30%;;")$problem, "^Dose 2 of scenario 2")
  expect_match(reading(boin, "toxicity", "0.1 0.2; 0.3 0.4")$problem, "^Dose 1: Give one value")
  expect_match(reading(boin, "toxicity", "0.1 0.4 0.2 0.5")$note, "^Dose 3 is below")
})

test_that("numbers that are written as text read back the same", {
  withr::local_seed(1)
  draw <- function(count, top) {
    as.double(spell_values(signif(10^stats::runif(count, -6, top), sample(15, count, TRUE))))
  }
  grid <- page_studies()$boin$fields$toxicity
  for (case in page_cases(80)) {
    count <- sample(4, 1)
    lists <- list(
      number = draw(count, 9) * sample(c(1, 1, -1), count, TRUE), percent = draw(count, 0),
      ratio = draw(count, 3)
    )
    read <- Map(function(x, notation) typed_numbers(written_numbers(x, notation), notation),
                lists, names(lists))
    expect_identical(read, lists)
    counts <- ceiling(draw(count, 7))
    # As a field writes them, as a message does, and as people do in other countries.
    comma <- function(x) paste(chartr(".", ",", spell_values(x)), collapse = " ")
    shares <- round(lists$percent, 6)
    rows <- replicate(2, draw(count, 0), simplify = FALSE)
    expect_identical(
      list(
        typed_numbers(written_numbers(counts), whole = TRUE),
        typed_numbers(toString(prettyNum(counts, big.mark = ",", scientific = 99)), whole = TRUE),
        typed_numbers(comma(shares[shares > 1e-4 | shares == 0]), "percent") %||% numeric(),
        read_field(field_text(rows, grid), grid)$value
      ),
      list(counts, counts, as.double(spell_values(shares[shares > 1e-4 | shares == 0])), rows)
    )
  }
})

test_that("any text of any field gives a value that reads back the same, or a plain problem", {
  withr::local_seed(2)
  pieces <- c(0:9, "00", "000", strsplit(",.  %:/;|-e\u00a0x\\", "")[[1]])
  fields <- unlist(lapply(unname(page_studies()), `[[`, "fields"), recursive = FALSE)
  fields <- Filter(function(field) field_kind(field) %in% c("number", "grid"), fields)
  broken <- character()
  values <- 0
  for (case in page_cases(500)) {
    field <- sample(fields, 1)[[1]]
    text <- paste0(sample(c("", "0."), 1), paste(sample(pieces, sample(5, 1), TRUE), collapse = ""))
    read <- expect_no_warning(read_field(text, field))
    values <- values + !is.null(read$value)
    is_sound <- if (is.null(read$value)) {
      length(read$problem) == 1 && !grepl(code_pattern, read$problem)
    } else {
      identical(read_field(field_text(read$value, field), field)$value, read$value)
    }
    if (!is_sound) broken <- c(broken, paste(field$key, text))
  }
  expect_identical(broken, character())
  expect_gt(values, 50)
})

test_that("a form that is written as an address reads back the same", {
  withr::local_seed(3)
  pieces <- c("%41", "<b>", "a b", strsplit("a1%&=+#?\u00e9\u4e2d\"\\", "")[[1]])
  for (case in page_cases(30)) {
    study <- sample(page_studies(), 1)[[1]]
    state <- random_state(study)
    shown <- shown_fields(study, state)
    typed <- names(Filter(function(field) field_kind(field) %in% c("number", "wide"), shown))
    for (key in sample(typed, 3)) {
      state[[key]] <- paste(sample(pieces, sample(0:4, 1)), collapse = "")
    }
    again <- query_state(state_query(state))
    expect_identical(again[names(shown_fields(study, again))], state[names(shown)])
  }
})

test_that("any address is read or refused", {
  withr::local_seed(4)
  pieces <- c(
    "&", "&", "=", "%", "%41", "%FF", "%00", "+", "n", "verb", "power", "?", "\xff", "0", "&test=",
    "fh(0,1)", "&effect=", "&interims=", "2", "&hr.on=", "TRUE", "&toxicity=", "|", ";", "&study="
  )
  for (case in page_cases(80)) {
    start <- sample(c("", "study=survival", "study=survival&", "study=boin&"), 1)
    query <- paste(c(start, sample(pieces, sample(6, 1), TRUE)), collapse = "")
    read <- expect_no_warning(read_query(query))
    if (is.null(read$state)) {
      expect_true(length(read$problems) > 0 || !grepl("[^?&]", query, useBytes = TRUE))
    } else {
      expect_named(read$state, names(example_state(read$study)))
      expect_no_error(reading_reply(read$study, read$state))
    }
  }
})
