# The page in headless Chromium, driven through chromedriver's WebDriver protocol. The server and
# the driver are started here, on the loopback address, and end with the calling frame.

has_browser <- function() {
  all(nzchar(Sys.which(c("chromium", "chromedriver")))) &&
    rlang::is_installed(c("shiny", "bslib", "callr", "curl", "jsonlite", "processx"))
}

# The value of `condition()`, once it is neither NULL nor FALSE.
wait_for <- function(condition, seconds = 180) {
  deadline <- Sys.time() + seconds
  repeat {
    value <- condition()
    if (!is.null(value) && !isFALSE(value)) return(value)
    if (Sys.time() > deadline) stop("Timed out waiting for ", deparse1(body(condition)))
    Sys.sleep(0.05)
  }
}

# How many of the `processes`, a list of ps handles, compute during the next `seconds`.
count_busy <- function(processes, seconds) {
  used <- function() {
    vapply(processes, function(one) tryCatch(sum(ps::ps_cpu_times(one)[1:2]), error = \(e) 0), 0)
  }
  before <- used()
  Sys.sleep(seconds)
  sum(used() - before > 0.05)
}

fetch <- function(url, method = "GET", body = NULL) {
  handle <- curl::new_handle(customrequest = method, noproxy = "*")
  if (method == "POST") {
    json <- if (is.null(body)) "{}" else jsonlite::toJSON(body, auto_unbox = TRUE)
    curl::handle_setopt(handle, postfields = json)
  }
  `Encoding<-`(rawToChar(curl::curl_fetch_memory(url, handle)$content), "UTF-8")
}

wait_for_server <- function(url, process) {
  wait_for(function() {
    if (!process$is_alive()) stop("The server ended: ", readLines(process$get_error_file()))
    tryCatch(fetch(url), error = function(error) NULL)
  })
}

# The server's `address`, its `process`, and the `folder` that holds its temporary files. It runs
# `run_app()`, or else the lines of an `app`.
local_page <- function(app = NULL, frame = parent.frame()) {
  port <- parallelly::freePort()
  folder <- withr::local_tempdir(.local_envir = frame)
  # Each worker reads this profile, and so verifies with the budget that the calling process has.
  budget <- trialpower:::document_budget
  writeLines(con = file.path(folder, ".Rprofile"), deparse(bquote(
    setHook(packageEvent("trialpower", "onLoad"), function(...) {
      utils::assignInNamespace("document_budget", .(budget), "trialpower")
    })
  )))
  serve <- function(port, app) {
    if (is.null(app)) {
      trialpower::run_app(port = port)
    } else {
      shiny::runApp(eval(parse(text = app), globalenv()), port = port)
    }
  }
  process <- callr::r_bg(
    serve, list(port, app), stdout = NULL, stderr = tempfile(), supervise = TRUE, wd = folder,
    env = c(callr::rcmd_safe_env(), TMPDIR = folder)
  )
  withr::defer(process$kill_tree(), frame)
  address <- sprintf("http://127.0.0.1:%d/", port)
  wait_for_server(address, process)
  list(address = address, process = process, folder = folder)
}

# The address of a driver.
local_driver <- function(frame = parent.frame()) {
  port <- parallelly::freePort()
  process <- processx::process$new(
    "chromedriver", paste0("--port=", port), stderr = tempfile(), cleanup_tree = TRUE
  )
  withr::defer(process$kill_tree(), frame)
  address <- sprintf("http://127.0.0.1:%d", port)
  wait_for_server(paste0(address, "/status"), process)
  address
}

browser_options <- function(downloads, size) {
  flags <- c(
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
    # Chromium will not start its sandbox as root.
    if (Sys.info()[["effective_user"]] == "root") "--no-sandbox"
  )
  list(
    binary = Sys.which("chromium")[[1]], args = flags,
    prefs = list(download.default_directory = downloads),
    mobileEmulation = list(deviceMetrics = list(width = size[1], height = size[2], pixelRatio = 1,
                                                touch = FALSE, mobile = size[1] < 600))
  )
}

# A visitor with a browser of their own.
local_visitor <- function(driver, page, size = c(1366, 850), frame = parent.frame()) {
  downloads <- withr::local_tempdir(.local_envir = frame)
  request <- function(method, path, body = NULL) {
    value <- jsonlite::fromJSON(fetch(paste0(driver, path), method, body))$value
    if (is.list(value) && !is.null(value$error)) stop(value$message)
    value
  }
  wanted <- list(alwaysMatch = list(`goog:chromeOptions` = browser_options(downloads, size)))
  session <- paste0("/session/", request("POST", "/session", list(capabilities = wanted))$sessionId)
  withr::defer(try(request("DELETE", session), silent = TRUE), frame)
  send <- function(path, body = NULL, method = "POST") request(method, paste0(session, path), body)
  run <- function(script, ...) send("/execute/sync", list(script = script, args = list(...)))
  element <- function(css) {
    wait_for(function() run("return !!document.querySelector(arguments[0])", css))
    paste0("/element/", send("/element", list(using = "css selector", value = css))[[1]])
  }
  text <- function(css) run("return document.querySelector(arguments[0])?.textContent", css)
  texts <- function(css) {
    run("return Array.from(document.querySelectorAll(arguments[0]), (x) => x.textContent)", css)
  }
  click <- function(css) {
    found <- element(css)
    run("const target = document.querySelector(arguments[0]);
         (target.closest('select') ?? target).scrollIntoView({block: 'center'})", css)
    send(paste0(found, "/click"))
  }
  # Selects a field's text and types over it, as a person would.
  type_over <- function(css, text) {
    found <- element(css)
    run("document.querySelector(arguments[0]).closest('details')?.setAttribute('open', '')", css)
    send(paste0(found, "/value"), list(text = paste0("\ue009a\ue000\ue003", text)))
  }
  # The work for the present inputs has ended, with an answer or with a problem.
  settle <- function() wait_for(function() run("return document.body.dataset.settled === 'true'"))
  list(
    run = run, send = send, text = text, texts = texts, settle = settle, downloads = downloads,
    open = function(query = "") send("/url", list(url = paste0(page$address, query))),
    keys = function(css, text) send(paste0(element(css), "/value"), list(text = text)),
    click = click, type_over = type_over,
    type = function(key, text) type_over(sprintf("[name='%s']", key), text),
    # Picks from a menu by the words that a person sees.
    choose = function(key, label) {
      value <- run("return Array.from(document.forms.form.elements[arguments[0]].options)
                      .find((option) => option.text === arguments[1]).value", key, label)
      click(sprintf("[name='%s'] option[value='%s']", key, value))
    },
    # Replaces the field's text in one edit.
    paste = function(key, text) {
      run("const field = document.forms.form.elements[arguments[0]];
           field.value = arguments[1];
           field.dispatchEvent(new Event('input', {bubbles: true}))", key, text)
    },
    value = function(key) run("return document.forms.form.elements[arguments[0]].value", key),
    # The text of the protocol, as protocol_text() has it.
    protocol = function() paste(texts("#protocol .paragraph"), collapse = "\n\n"),
    screenshot = function(file) {
      writeBin(jsonlite::base64_dec(send("/screenshot", method = "GET")), file)
    },
    leave = function() send("/url", list(url = "about:blank"))
  )
}
