# The markup of the page. Visitors' text only ever enters it through htmltools, which escapes it.

page_ui <- function(query, theme) {
  tags <- shiny::tags
  read <- read_query(query)
  asset <- function(name) system.file("page", name, package = "trialpower")
  bslib::page(
    title = paste(c(read$study$example$question, "trialpower"), collapse = " \u00b7 "),
    theme = theme, lang = "en",
    tags$head(
      tags$meta(name = "viewport", content = "width=device-width, initial-scale=1"),
      tags$link(rel = "icon", href = "data:,"), shiny::includeCSS(asset("page.css"))
    ),
    tags$header(tags$div(
      class = "frame", tags$a(class = "brand", href = "?", "trialpower"),
      if (is.null(read$study)) {
        tags$span("Sample sizes for oncology studies, checked by simulation")
      } else {
        tags$a(href = "?", "Choose another study")
      }
    )),
    tags$main(
      class = "frame",
      lapply(read$problems, function(text) tags$p(class = "caution", role = "alert", text)),
      if (is.null(read$study)) study_menu() else study_screen(read$study, read$state)
    ),
    shiny::includeScript(asset("page.js"))
  )
}

study_menu <- function() {
  tags <- shiny::tags
  studies <- page_studies()
  groups <- vapply(studies, function(study) study$example$group, "")
  card <- function(study) {
    tags$a(
      class = "study", href = paste0("?study=", study$name),
      tags$strong(study$example$question), tags$span(study$example$about)
    )
  }
  list(
    tags$h1("What is your study?"),
    tags$p(
      class = "lead", "Each opens with a worked example. Change a number, and the answer follows."
    ),
    unname(lapply(split(studies, factor(groups, unique(groups))), function(members) {
      tags$section(
        tags$h2(members[[1]]$example$group),
        tags$div(class = "studies", unname(lapply(members, card)))
      )
    }))
  )
}

study_screen <- function(study, state) {
  tags <- shiny::tags
  list(
    tags$h1(study$example$question), tags$p(class = "lead", study$example$about),
    tags$div(
      class = "columns",
      tags$div(study_form(study, state), if (!is.null(study$upload)) upload_panel()),
      tags$section(
        id = "results", `aria-label` = "Answer",
        tags$div(
          id = "status", role = "status", hidden = NA, tags$span(id = "status-text"),
          tags$progress(id = "progress", max = 1),
          tags$button(
            id = "cancel", type = "button", class = "btn btn-sm btn-outline-secondary", "Cancel"
          )
        ),
        tags$p(id = "problem", class = "caution", role = "alert", hidden = NA),
        tags$div(
          id = "findings", tags$div(id = "answer", `aria-live` = "polite"),
          tags$div(id = "documents")
        ),
        tags$div(
          class = "visually-hidden", `aria-hidden` = "true",
          shiny::downloadLink("file", NULL, tabindex = -1)
        )
      )
    ),
    tags$a(id = "summary", href = "#results", `aria-hidden` = "true", tabindex = -1)
  )
}

max_upload_mb <- 20

upload_panel <- function() {
  tags <- shiny::tags
  tags$details(
    id = "pilot", tags$summary("Start from a pilot's data"),
    shiny::fileInput(
      "upload", paste("A text, Excel, SAS, Stata or SPSS file of at most", max_upload_mb, "MB"),
      width = "100%"
    ),
    tags$p(id = "upload-error", class = "error", role = "alert", `data-most` = max_upload_mb),
    shiny::uiOutput("pilot_columns"), shiny::uiOutput("pilot_values"), shiny::uiOutput("pilot_fit")
  )
}
