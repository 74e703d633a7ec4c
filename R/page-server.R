# One visitor's session. page.js sends the whole form as a query, with the number of the edit, and
# shows only the replies that bear that number. The answer is a reply too, and no Shiny output,
# because an output would arrive after the status that calls it ready.

page_server <- function(input, output, session, pool) {
  sent <- shiny::reactive(if (is.list(input$form)) input$form)
  form <- shiny::reactive(read_query(sent()$query)$state)
  state <- shiny::reactive(shiny::req(form()))
  edit <- NULL
  file <- NULL
  reply <- function(name, ...) session$sendCustomMessage(name, list(edit = edit, ...))
  status <- function(...) reply("status", ...)
  receive <- function(name, value) {
    switch(name,
      progress = reply("progress", share = value),
      answer = {
        summary <- paste(value$summary, collapse = ": ")
        reply("answer", html = paste(value$html, collapse = "\n"), summary = summary)
        status(busy = "Checking the answer", stale = "documents")
      },
      documents = reply(
        "documents", html = paste(value$html, collapse = "\n"), short = value$short
      ),
      file = {
        file <<- value
        reply("download")
      },
      end = {
        study <- page_studies()[[state()[["study"]]]]
        key <- blamed_key(study, state(), value$argument %||% "")
        problem <- if (!is.null(value$problem)) with_labels(value$problem, study)
        status(problem = problem, key = if (!is.na(key)) key)
      }
    )
  }
  tasks <- list(answer = new_task(pool, receive), file = new_task(pool, receive))
  tasks$pilot <- pilot_server(input, output, session, pool, state)

  shiny::observeEvent(input$form, {
    edit <<- sent()$edit
    tasks$file$cancel()
    if (is.null(form())) {
      tasks$answer$cancel()
      status(problem = "The form holds more text than the page takes.")
    } else {
      status(busy = "Calculating", stale = "findings")
      tasks$answer$start("answer_work", list(state = form()), c("answer", "documents"))
    }
  })
  shiny::observeEvent(input$wanted_file, {
    shiny::req(rlang::is_string(input$wanted_file, c("docx", "html", "csv")))
    status(busy = "Writing the file")
    tasks$file$start("file_work", list(state = state(), extension = input$wanted_file), "file")
  })
  shiny::observeEvent(input$cancel, {
    tasks$answer$cancel()
    tasks$file$cancel()
    status(problem = "Cancelled. Change any value to calculate again.")
  })
  session$onSessionEnded(function() shiny::isolate(for (task in tasks) task$cancel()))

  output$file <- shiny::downloadHandler(
    function() paste0("trialpower-", state()[["study"]], ".", file$extension),
    function(path) writeBin(shiny::req(file)$bytes, path)
  )
}
