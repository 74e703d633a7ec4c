# The protocol text of a two-arm trial says no more than was computed.

test_that("a size that an event count fixes is not said to be required for the power", {
  text <- protocol_text(samplesize_survival(0.8, 12, 0.7, 24, 12, events = 600))
  expect_match(text, "total of 900 patients.*against a target of 80%.* at 600 events")
  expect_no_match(text, "requires")
})

test_that("an analysis before the end of accrual is pointed out", {
  text <- protocol_text(power_survival(2000, 12, 0.7, 24, events = c(150, 1500)))
  expect_identical(grepl("fewer patients than planned", text), c(TRUE, FALSE))
})

test_that("a power against harm is called that", {
  binary <- samplesize_binary(0.8, 0.4, 0.2, better = c("higher", "lower"))
  survival <- power_survival(300, 12, c(1.4, 0.7), 24, 12)
  for (result in list(binary, survival)) {
    expect_identical(grepl("showing harm", protocol_text(result)), c(TRUE, FALSE))
    expect_match(printed_text(result), "showing harm")
  }
})

test_that("Fisher's test is not said to split alpha equally", {
  result <- power_binary(40, 0.1, 0.4, ratio = 3, method = c("exact", "fisher"))
  text <- c(printed_text(result[1, ]), printed_text(result[2, ]))
  expect_identical(grepl("0.025 on each side", text), c(TRUE, FALSE))
})

test_that("a crossed bound and an infinite one are explained", {
  design <- design_sequential(c(0.5, 0.75, 1))
  text <- protocol_text(conditional_power(design, 1, c(-3.5, 1)))
  expect_identical(grepl("crossed the bound for harm", text), c(TRUE, FALSE))
  expect_match(protocol_text(design_sequential(c(0.001, 1))), "No alpha is spent at the interim")
})
