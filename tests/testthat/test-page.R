# The page in a real browser. One server and one visitor go through all these tests.

skip_on_cran()
skip_if_not(has_browser())

page <- local_page()
driver <- local_driver()
visitor <- local_visitor(driver, page)

visit <- function(query, who = visitor) {
  who$open(query)
  who$settle()
}

edit <- function(key, text) {
  visitor$type(key, text)
  visitor$settle()
}

number <- function(who = visitor) {
  who$text(".number-large")
}

shown_call <- function() {
  wait_for(function() visitor$text("#call pre"))
}

downloaded <- function(extension) {
  visitor$click(sprintf("[data-file='%s']", extension))
  pattern <- paste0("^trialpower.*[.]", extension, "$")
  wait_for(function() Find(file.exists, list.files(visitor$downloads, pattern, full.names = TRUE)))
}

test_that("each study type is listed, and opens with an answer that its call repeats", {
  visitor$open()
  links <- visitor$run("return Array.from(document.querySelectorAll('.study'), a => a.search)")
  expect_identical(links, paste0("?study=", names(study_types())))
  expect_match(visitor$text(".study"), "GOG-210")
  for (link in links) {
    visit(link)
    expect_identical(visitor$text("#problem"), "")
    again <- quietly(eval(str2lang(shown_call())))
    expect_identical(visitor$text("#protocol .paragraph"), unclass(protocol_text(again))[1])
  }
})

test_that("an edit changes the number and the curve, and a link restores it", {
  visit("?study=gep")
  expect_identical(number(), format(samplesize_gep(seed = 1)$n))
  edit("recur_rate", "8%")
  expect_identical(number(), format(samplesize_gep(recur_rate = 0.08, seed = 1)$n))
  expect_identical(visitor$text(".curve .mark"), number())

  visitor$click("[name='verb'][value='power']")
  edit("n", "300")
  expected <- format_chance(power_gep(300, 0.08, seed = 1)$power)
  expect_identical(number(), expected)
  link <- visitor$run("return location.search")
  visitor$leave()
  visit(link)
  expect_identical(c(number(), visitor$value("recur_rate")), c(expected, "8%"))
  hosts <- visitor$run("return performance.getEntriesByType('resource').map(r => r.name)")
  expect_true(all(startsWith(hosts, page$address)))
})

test_that("the answer and its paragraph are in place at the moment that the page is ready", {
  visit("?study=binary")
  visitor$run("
    new MutationObserver(() => {
      if (document.body.dataset.settled !== 'true') return;
      const parts = document.querySelectorAll('.number-large, #protocol .paragraph');
      window.seen ??= Array.from(parts, (part) => part.textContent);
    }).observe(document.body, {attributeFilter: ['data-settled']})")
  visitor$paste("target_power", "0.9")
  visitor$settle()
  expected <- samplesize_binary(0.9, 0.2, 0.4)
  expect_identical(
    visitor$run("return window.seen"), c(format(expected$n), unclass(protocol_text(expected)))
  )
})

test_that("on a slow line, the answer to an earlier edit never passes for the present one", {
  visit("?study=binary")
  # The line holds each form until the test lets it go, and notes when a calculation has ended.
  visitor$run("
    const socket = Shiny.shinyapp.$socket, send = socket.send.bind(socket);
    window.held = [];
    socket.send = (text) => text.includes('study=') ? held.push(() => send(text)) : send(text);
    socket.addEventListener('message', (event) => {
      const status = JSON.parse(event.data).custom?.status;
      if (status && !status.busy) setTimeout(() => (window.ended = true), 200);
    })")
  forms_held <- function() visitor$run("return held.length")
  for (power in c("0.7", "0.9")) {
    before <- forms_held()
    visitor$paste("target_power", power)
    wait_for(function() forms_held() > before)
  }
  marks <- function() {
    visitor$run("return [document.body.dataset.settled, document.body.dataset.stale]")
  }
  expect_identical(marks(), c("false", "findings"))
  visitor$run("held[0]()")
  wait_for(function() visitor$run("return window.ended"))
  expect_identical(marks(), c("false", "findings"))
  visitor$run("held[1]()")
  visitor$settle()
  expect_identical(number(), format(samplesize_binary(0.9, 0.2, 0.4)$n))
})

test_that("curves, priors and interim looks have their fields", {
  visit("?study=survival&alpha=0.025&sides=1&curve_control.on=TRUE&sequential.on=TRUE")
  edit("sequential.timing", "0.6 1")
  expected <- samplesize_survival(
    curve_control = survival_curve(survival = 0.4, at = 24), hr = 0.7, accrual = 24, follow_up = 12,
    sequential = design_sequential(c(0.6, 1), 0.025, sides = 1)
  )
  expect_identical(number(), format(expected$n))
  edit("curve_control.cure", "0.5")
  expect_match(visitor$text("[id='error-curve_control.cure']"), "fraction of 50% is impossible")

  prior <- "&prior.on=TRUE&prior.responses=40&prior.patients=100&prior.discount=0.2"
  visit(paste0("?study=rate&verb=power&n=20&threshold=0.975", prior))
  expect_identical(number(), "94.9%")
  expect_match(visitor$text("#verification h2"), "falls short")
})

test_that("a shortfall is told with the verification, and not again beside the number", {
  expect_warning(
    samplesize_gep(specificity = 0.95, sides = 2, nsim = 500, seed = 1), "well above the intended"
  )
  visit("?study=gep&specificity=0.95&sides=2&nsim=500")
  expect_match(visitor$text("#verification"), "well above the intended")
  expect_no_match(visitor$text("#answer"), "well above the intended")
  expect_identical(visitor$run("return document.body.dataset.short"), "true")
})

test_that("bad input and a mangled address get a message, and the page stays usable", {
  visit("?study=gep&nsim=500")
  edit("sensitivity", "54.5")
  expect_match(visitor$text("#error-sensitivity"), "For 54.5%, write 0.545")
  expect_identical(visitor$run("return document.body.dataset.stale"), "findings")
  edit("sensitivity", "0.6")
  expect_identical(visitor$text("#error-sensitivity"), "")
  expect_identical(number(), format(samplesize_gep(sensitivity = 0.6, nsim = 500, seed = 1)$n))

  messages <- c(
    "?study=nothing" = "names no study", "?study=gep&n=%E" = "could not be read",
    "?study=gep&label=%FF%FE" = "could not be read",
    "?study=binary&verb=x&y=1" = "\"y\" and \"verb\""
  )
  for (query in names(messages)) {
    visitor$open(query)
    expect_match(visitor$text("main > .caution"), messages[[query]])
  }
  visitor$settle()
  expect_identical(number(), "164")
})

test_that("markup and R code stay text, on the page and in the downloads", {
  marker <- withr::local_tempfile()
  code <- sprintf("file.create('%s')", marker)
  label <- paste0("=<img src=x onerror='window.hit=1'> `r ", code, "`")
  query <- vapply(list(label, code), utils::URLencode, "", reserved = TRUE)
  visit(sprintf("?study=binary&label=%s&treatment=%s&p_control=%s", query[1], query[1], query[2]))
  expect_match(visitor$text("#error-p_control"), "must be a number")
  edit("p_control", "0.2")
  expect_match(visitor$text("#protocol .paragraph"), label, fixed = TRUE)
  expect_false(visitor$run("return !!(window.hit || document.querySelector('img[src=x]'))"))

  table <- utils::read.csv(downloaded("csv"))
  expect_identical(table[c("label", "n")], data.frame(label = paste0("'", label), n = 164L))
  paragraphs <- officer::docx_summary(officer::read_docx(downloaded("docx")))$text
  expect_match(paragraphs, paste0("Scenario: ", label), fixed = TRUE, all = FALSE)
  expect_false(file.exists(marker))
})

test_that("an upload is analysed and fills the form, and a bad one gets a message", {
  file <- withr::local_tempfile(fileext = ".csv")
  cohort <- subset(survival::colon, etype == 1)
  utils::write.csv(cohort, file, row.names = FALSE)
  visit("?study=gep&nsim=500")
  visitor$click("#pilot summary")
  visitor$keys("#upload", file)
  choices <- c(event = "status", group = "node4", time_unit = "days")
  for (menu in names(choices)) {
    visitor$click(sprintf("#pilot_%s option[value='%s']", menu, choices[[menu]]))
  }
  wait_for(function() grepl("46.86%", visitor$text("#pilot_fit"), fixed = TRUE))
  visitor$click("#fill")
  wait_for(function() visitor$value("recur_rate") != "0.057")
  pilot <- analyze_gep(cohort, "time", "status", "node4", time_unit = "days")$estimates
  for (key in c("recur_rate", "sensitivity", "specificity")) {
    expect_equal(as.double(visitor$value(key)), signif(pilot$estimate[pilot$term == key], 4))
  }

  junk <- withr::local_tempfile(fileext = ".xlsx")
  writeBin(as.raw(c(0x50, 0x4b, 3, 4, 1:200)), junk)
  visitor$keys("#upload", junk)
  problem <- wait_for(function() visitor$text("#pilot_fit .caution"))
  expect_match(problem, paste0(basename(junk), "\" could not be read"))
  expect_no_match(problem, tempdir(), fixed = TRUE)
  writeBin(raw(21e6), junk)
  visitor$keys("#upload", junk)
  expect_match(visitor$text("#upload-error"), "21 MB, and the limit is 20 MB")
})

test_that("a slow job shows progress, blocks no one, and stops when cancelled or left", {
  busy_workers <- function() count_busy(ps::ps_children(page$process$as_ps_handle()), 0.7)
  start_slow_job <- function() {
    visitor$open("?study=gep&verb=power&nsim=1000000000")
    wait_for(function() visitor$run("return document.getElementById('progress').value > 0"))
  }
  start_slow_job()
  second <- local_visitor(driver, page, size = c(390, 800))
  visit("?study=binary", second)
  expect_identical(second$text("#summary"), "Total sample size: 164")
  expect_lte(second$run("return document.documentElement.scrollWidth"), 390)
  expect_gte(busy_workers(), 1)

  visitor$click("#cancel")
  visitor$settle()
  expect_match(visitor$text("#problem"), "Cancelled")
  expect_true(wait_for(function() busy_workers() == 0, 20))
  start_slow_job()
  visitor$leave()
  expect_true(wait_for(function() busy_workers() == 0, 20))
})
