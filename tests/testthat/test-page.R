# The page in a real browser. One server and one visitor go through all these tests.

skip_on_cran()
skip_if_not(has_browser())

# The server runs the app.R of the help page, whose limit on uploads is 5 MB.
documented_app <- function() {
  file <- test_path("../../man/run_app.Rd")
  help <- if (file.exists(file)) tools::parse_Rd(file) else tools::Rd_db("trialpower")$run_app.Rd
  text <- paste(unlist(help), collapse = "")
  regmatches(text, regexpr("(?s)library[(]trialpower[)].*?trialpower_app[(][)]", text, perl = TRUE))
}

page <- local_page(documented_app())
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
  unlink(list.files(visitor$downloads, full.names = TRUE))
  visitor$click(sprintf("[data-file='%s']", extension))
  pattern <- paste0("^trialpower.*[.]", extension, "$")
  wait_for(function() Find(file.exists, list.files(visitor$downloads, pattern, full.names = TRUE)))
}

verdict <- function() {
  visitor$run("return document.body.dataset.verdict")
}

# The elements that reach beyond the screen, or that hide part of their content.
cut_off <- function(who) {
  who$run("
    const width = document.documentElement.clientWidth;
    return Array.from(document.querySelectorAll('#bar *, .columns *'))
      .filter((x) => x.checkVisibility() && !x.closest('svg, select, .btn-file') &&
        (x.getBoundingClientRect().right > width + 1 ||
          (x.matches('div.table, pre') && x.scrollWidth > x.clientWidth + 1)))
      .map((x) => x.outerHTML.slice(0, 80))")
}

phone <- local_visitor(driver, page, size = c(360, 740))

test_that("each study type opens on a phone, with nothing cut off and an answer that R repeats", {
  phone$open()
  links <- phone$run("return Array.from(document.querySelectorAll('.study'), a => a.search)")
  expect_identical(links, paste0("?study=", c(names(study_types()), names(analysis_pages()))))
  expect_match(phone$text(".study"), "GOG-210")
  # The code of a forecast reads the data of its example.
  data <- simulate_survival(500, 12, 0.7, accrual = 24, events = 150, seed = 1)
  for (link in links) {
    visit(link, phone)
    expect_identical(phone$text("#problem"), "")
    expect_identical(cut_off(phone), list(), label = link)
    again <- quietly(eval(str2expression(phone$text("#call pre"))))
    expect_identical(phone$protocol(), unclass(protocol_text(again))[1])
    # The browser and the server agree on the fields in view.
    read <- read_query(link)
    keys <- phone$run("return Array.from(new URLSearchParams(location.search).keys())")
    expect_identical(keys, c("study", "verb", names(shown_fields(read$study, read$state))))
  }
})

test_that("the answer, its verdict and the downloads stay in view at the last field", {
  for (who in list(visitor, phone)) {
    visit("?study=binary&interims=2", who)
    who$type("seed", "2")
    who$settle()
    expect_gt(who$run("return scrollY"), 200)
    expect_true(who$run("
      const parts = [...document.querySelectorAll('.number-large, #verdict, [data-file]')];
      return [...parts, document.activeElement].every((part) => {
        const box = part.getBoundingClientRect();
        return document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2) === part;
      })"))
  }
})

test_that("two medians, a late effect, a rate of enrolment and two looks can be entered", {
  visit("?study=survival")
  visitor$choose("effect", "two medians")
  visitor$choose("enrolment", "at so many a month")
  visitor$choose("interims", "2")
  typed <- c(median_control = "12", median_treatment = "16", delay = "3", enroll_rate = "30")
  for (key in names(typed)) visitor$type(key, typed[[key]])
  edit("follow_up", "12")
  expect_identical(c(number(), visitor$value("sequential.timing")), c("638", "50% 75%"))
  expect_identical(eval(str2lang(shown_call()))$n, 638)
  expect_false(visitor$run("return document.forms.form.hr.checkVisibility()"))

  # The menu follows the fractions that are typed.
  visitor$paste("sequential.timing", "25% 50% 75% 100%")
  visitor$settle()
  expect_identical(visitor$value("interims"), "3")
})

test_that("Simon's minimax design can be chosen, and its report downloaded", {
  visit("?study=simon")
  expect_identical(number(), "43")
  visitor$click("#answer [data-apply*='minimax']")
  visitor$settle()
  # The published design is 4/18 and 10/33.
  expect_identical(c(number(), visitor$value("pick")), c("33", "minimax"))
  expect_match(visitor$protocol(), "minimax")
  edit("author", "Trial statistics unit")
  visitor$run("
    const button = document.querySelector('[data-file=docx]');
    const note = () => (window.said ??= button.textContent);
    new MutationObserver(note).observe(button, {childList: true})")
  paragraphs <- officer::docx_summary(officer::read_docx(downloaded("docx")))$text
  expect_identical(visitor$run("return said"), "Writing\u2026")
  expect_all_among(visitor$texts("#protocol .paragraph"), paragraphs)
  expect_match(paragraphs, "Trial statistics unit", all = FALSE)
})

test_that("BOIN can be tried under three scenarios", {
  visit("?study=boin")
  scenarios <- list(c(5, 12, 30, 45, 60), c(30, 40, 50, 60, 70), c(2, 5, 10, 15, 30))
  for (i in 2:3) {
    visitor$click(".add-scenario")
    # The first cell has the focus, and Tab leads on.
    visitor$keys("input:focus", paste0(scenarios[[i]], "%", collapse = "\ue004"))
  }
  visitor$settle()
  expected <- evaluate_boin(lapply(scenarios, `/`, 100), target = 0.3, n = 24)
  accuracy <- format_chance(expected$accuracy[expected$dose == 0])
  expect_identical(number(), paste(accuracy, collapse = " \u00b7 "))
  expect_equal(utils::read.csv(downloaded("csv"))$selected, expected$selected)
  visit(visitor$run("return location.search"), phone)
  expect_identical(number(phone), number())
  expect_identical(cut_off(phone), list())
})

test_that("a design that falls short is mended by its button", {
  visit("?study=survival&target_power=90%25&median_control=116.6&hr=0.5&accrual=0&follow_up=60")
  edit("ratio", "1:4")
  expect_identical(c(number(), verdict()), c("503", "falls short"))
  expect_no_match(visitor$text("#cautions"), code_pattern)
  visitor$click("#cautions [data-apply]")
  visitor$settle()
  expect_identical(visitor$value("method"), "simulation")
  expect_all_among(verdict(), c("holds", "slightly liberal"))
  expect_identical(visitor$text("#cautions"), "")
  expect_gt(as.double(number()), 600)
})

test_that("the sizes by other tests are offered, and one can be chosen", {
  visit("?study=binary&method=fisher")
  visitor$click("[data-rivals]")
  visitor$click("#rivals [data-apply]")
  visitor$settle()
  expect_identical(number(), format(samplesize_binary(0.8, 0.2, 0.4, method = "exact")$n))
})

test_that("one of several scenarios can be chosen, kept and compared with the next", {
  visit("?study=binary&target_power=80%25+90%25")
  sizes <- format(samplesize_binary(c(0.8, 0.9), 0.2, 0.4)$n)
  visitor$click("#answer tr:last-child [data-apply]")
  visitor$settle()
  expect_identical(c(number(), visitor$value("target_power")), c(sizes[2], "90%"))
  visitor$click("#keep")
  edit("target_power", "80%")
  rows <- visitor$texts("#kept tbody tr")
  expect_match(rows[1], paste0("^Kept 1Target power: 90%Total sample size ", sizes[2]))
  expect_match(rows[2], paste0("^NowTarget power: 80%Total sample size ", sizes[1]))
  visitor$click("#kept button")
  visitor$settle()
  expect_identical(number(), sizes[2])
  visitor$click("#kept button:last-child")
  expect_true(visitor$run("return document.getElementById('kept').hidden"))
})

test_that("an edit changes the number and the curve, and a link restores it", {
  visit("?study=gep")
  expect_identical(number(), format(samplesize_gep(seed = 1)$n))
  edit("attr_rate", "")
  expect_identical(number(), format(samplesize_gep(attr_rate = 0, seed = 1)$n))
  expect_identical(visitor$text("#note-attr_rate"), "Left empty, so 0% is used.")
  visitor$paste("attr_rate", "15%")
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
  paragraphs <- strsplit(protocol_text(expected), "\n\n")[[1]]
  expect_identical(visitor$run("return window.seen"), c(format(expected$n), paragraphs))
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

test_that("the curves, priors and interim looks of an older link are in view", {
  visit("?study=survival&alpha=0.025&sides=1&curve_control.on=TRUE&sequential.on=TRUE")
  edit("sequential.timing", "0.6 1")
  expected <- samplesize_survival(
    curve_control = survival_curve(survival = 0.4, at = 24), hr = 0.7, accrual = 24, follow_up = 12,
    sequential = design_sequential(c(0.6, 1), 0.025, sides = 1)
  )
  expect_identical(number(), format(expected$n))
  edit("curve_control.cure", "0.5")
  expect_match(visitor$text("[id='error-curve_control.cure']"), "of 50% is impossible")

  prior <- "&prior.on=TRUE&prior.responses=40&prior.patients=100&prior.discount=0.2"
  visit(paste0("?study=rate&verb=power&n=20&threshold=0.975", prior))
  expect_identical(number(), "94.9%")
  expect_identical(verdict(), "falls short")
})

test_that("bad input and a mangled address get a message, and the page stays usable", {
  visit("?study=gep&nsim=500")
  edit("sensitivity", "54.5")
  expect_match(visitor$text("#error-sensitivity"), "For 54.5%, type the % sign")
  expect_true(visitor$run("return document.querySelector('[data-file]').disabled"))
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
  expect_match(visitor$text("#error-p_control"), "Type a percentage")
  edit("p_control", "0.2")
  expect_match(visitor$protocol(), label, fixed = TRUE)
  expect_false(visitor$run("return !!(window.hit || document.querySelector('img[src=x]'))"))

  table <- utils::read.csv(downloaded("csv"))
  expect_identical(table[c("label", "n")], data.frame(label = paste0("'", label), n = 164L))
  paragraphs <- officer::docx_summary(officer::read_docx(downloaded("docx")))$text
  expect_match(paragraphs, label, fixed = TRUE, all = FALSE)
  expect_false(file.exists(marker))
})

test_that("a forecast starts from an example, and then from an uploaded file", {
  visit("?study=forecast&nsim=500")
  expect_match(visitor$text("#answer"), "simulated trial")
  trial <- simulate_survival(400, 12, 1, 24, events = 140, seed = 2)
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(trial, file, row.names = FALSE)
  visitor$keys("#upload", file)
  wait_for(function() grepl("140 events had occurred", visitor$protocol()))
  visitor$settle()
  month <- forecast_events(trial, 330, n = 500, nsim = 500, seed = 1)$forecast$month[1]
  expect_identical(number(), sprintf("%.1f months from the cut", month))
  expect_no_match(visitor$text("#answer"), "simulated trial")
})

test_that("GOG-210 is sized from an uploaded pilot, and a bad upload gets a message", {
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
  wait_for(function() grepl("46[.](86|9)%", visitor$text("#pilot_fit")))
  expect_no_match(visitor$text("#pilot_fit .note"), code_pattern)
  visitor$click("#fill")
  visitor$settle()
  analysis <- analyze_gep(cohort, "time", "status", "node4", time_unit = "days")
  pilot <- analysis$estimates
  keys <- c("recur_rate", "sensitivity", "specificity", "attr_rate")
  estimates <- as.list(stats::setNames(signif(pilot$estimate[match(keys, pilot$term)], 4), keys))
  shown <- Map(function(key) typed_numbers(visitor$value(key), "percent"), keys)
  expect_equal(shown, estimates)
  resampled <- samplesize_gep(pilot = analysis, resample = TRUE, nsim = 500, seed = 1)
  expect_identical(number(), format(resampled$n))
  expect_match(visitor$protocol(), "with replacement, from a pilot of 929 patients")
  # The link names the pilot, but another visitor does not get its patients.
  stranger <- local_visitor(driver, page)
  stranger$open(visitor$run("return location.search"))
  expect_true(wait_for(function() grepl("a link does not hold", stranger$text("#error-resample"))))

  junk <- withr::local_tempfile(fileext = ".xlsx")
  writeBin(as.raw(c(0x50, 0x4b, 3, 4, 1:200)), junk)
  visitor$keys("#upload", junk)
  problem <- wait_for(function() visitor$text("#pilot_fit .caution"))
  expect_match(problem, paste0(basename(junk), "\" could not be read"))
  expect_no_match(problem, tempdir(), fixed = TRUE)
  writeBin(raw(6e6), junk)
  visitor$keys("#upload", junk)
  expect_match(visitor$text("#upload-error"), "6 MB, and the limit is 5 MB")
  refusal <- function() grepl("Maximum upload size", visitor$text("#upload_progress"))
  expect_true(wait_for(refusal))
})

test_that("a slow job shows progress, blocks no one, and stops when cancelled or left", {
  busy_workers <- function() count_busy(ps::ps_children(page$process$as_ps_handle()), 0.7)
  start_slow_job <- function() {
    visitor$open("?study=gep&verb=power&nsim=1000000000")
    wait_for(function() visitor$run("return document.getElementById('progress').value > 0"))
  }
  start_slow_job()
  visit("?study=binary", phone)
  expect_identical(number(phone), "164")
  expect_true(wait_for(function() busy_workers() >= 1))

  visitor$click("#cancel")
  visitor$settle()
  expect_match(visitor$text("#problem"), "Cancelled")
  expect_true(wait_for(function() busy_workers() == 0))
  start_slow_job()
  visitor$leave()
  expect_true(wait_for(function() busy_workers() == 0))
})

test_that("behind a server's <base>, the address and the links keep their path", {
  visit("?study=binary")
  visitor$run("document.head.prepend(element('base', {href: '_w_1/'}))")
  edit("p_control", "25%")
  expect_identical(visitor$run("return location.pathname"), "/")
  expect_identical(visitor$run("return document.querySelector('.brand').pathname"), "/")
})

test_that("the page recovers when its temporary folder is cleaned away", {
  clean <- function() unlink(list.files(page$folder, full.names = TRUE), recursive = TRUE)
  visit("?study=binary")
  clean()
  edit("target_power", "90%")
  expect_identical(number(), format(samplesize_binary(0.9, 0.2, 0.4)$n))
  expect_identical(format(utils::read.csv(downloaded("csv"))$n), number())

  clean()
  visit("?study=binary")
  expect_identical(number(), "164")
  statuses <- visitor$run("
    return performance.getEntriesByType('resource').map((file) => file.responseStatus)")
  expect_all_among(statuses, c(200, 304))
  clean()
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(data.frame(response = c(0, 1, 1), arm = rep(0:1, 15)), file, row.names = FALSE)
  visitor$click("#pilot summary")
  visitor$keys("#upload", file)
  expect_true(wait_for(function() grepl("Rate on control", visitor$text("#pilot_fit"))))
})
