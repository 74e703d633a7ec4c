# Forms whose answer is an analysis with a view of its own, and no result: see `analysis-view.R`.

# As much of a description as a form needs. `fun` names the function that takes the form's values,
# and in its `...` any file.
new_analysis_page <- function(name, fun, parameters, form) {
  verbs <- list(analyse = new_verb("", compute = NULL, view = NULL, fun = fun))
  c(new_study(name, "", parameters, verbs, words = NULL, form = form), list(is_analysis = TRUE))
}

# The analysis as `value`, and its `remarks`. `file` has the `path`, `columns` and `choices` of an
# upload, or is NULL.
page_analysis <- function(state, file) {
  study <- page_studies()[[state[["study"]]]]
  arguments <- c(state_arguments(study, state), if (!is.null(file)) list(data = file$path))
  # The file's columns have no fields, so the usual wording of a message would not know them.
  reword <- function(text) {
    if (is.null(file)) text else pilot_message(text, study$form$upload, file$columns, study$fields)
  }
  made <- tryCatch(
    with_remarks(
      do.call(study$verbs$analyse$fun, c(arguments, file$choices), quote = TRUE, envir = topenv())
    ),
    trialpower_error = function(error) {
      refuse(reword(conditionMessage(error)), argument = error$argument)
    }
  )
  reading <- if (!is.null(file) && length(made$value$reading) > 0) {
    list(list(text = paste(made$value$reading, collapse = " "), kind = "note"))
  }
  made$remarks <- lapply(c(made$remarks, reading), function(remark) {
    replace(remark, "text", reword(remark$text))
  })
  made
}

analysis_work <- function(state, file, send) {
  study <- page_studies()[[state[["study"]]]]
  made <- page_analysis(state, file)
  x <- made$value
  view <- analysis_view(x)
  names <- state_names(state)
  wording <- check_wording(names$endpoint, names$arms)
  paragraphs <- view$paragraphs(x, wording)
  blocks <- view$blocks(x, wording)
  of_kind <- function(kind) blocks_html(Filter(function(block) block$kind == kind, blocks))
  headline <- view$headline(x)
  send("answer", list(
    label = headline[1], value = headline[2], statement = paragraphs[2], figure = TRUE,
    html = c(remarks_html(made$remarks, study, state), of_kind("table"))
  ))
  send("figure", list(html = of_kind("figure")))
  send("checks", list(statement = paragraphs[2], verdict = "", cautions = "", html = ""))
  send("documents", list(html = text_and_call_html("In words", paragraphs, view$code(x))))
}
