# Every error, warning and message of the package is raised here.

# `remedy` says what to do about the problem. `argument` names the argument or column at fault.
refuse <- function(problem, remedy = NULL, argument = NULL) {
  stop(errorCondition(
    paste(c(problem, remedy), collapse = "\n"),
    argument = argument, class = "trialpower_error", call = user_call()
  ))
}

caution <- function(problem, remedy = NULL, class = NULL) {
  warning(warningCondition(
    paste(c(problem, remedy), collapse = "\n"),
    class = c(class, "trialpower_warning"), call = user_call()
  ))
}

notify <- function(text) {
  rlang::inform(text, class = "trialpower_message")
}

# For runs behind a plot or a table, whose warnings the user had with the result itself.
without_cautions <- function(code) {
  suppressWarnings(code, classes = "trialpower_warning")
}

# For a trial run, of which only the outcome matters.
in_silence <- function(code) {
  suppressMessages(without_cautions(code), classes = "trialpower_message")
}

# The innermost call of an exported function, since internal names mean nothing to a user.
user_call <- function() {
  exports <- getNamespaceExports("trialpower")
  for (call in rev(sys.calls())) {
    name <- rlang::call_name(call)
    if (isTRUE(name %in% exports)) {
      return(call(name))
    }
  }
  NULL
}

# Unwraps the reply of any `rs_*()` binding. Rust returns its errors as data.
from_rust <- function(reply) {
  if (!is.null(reply$error)) {
    refuse(paste0("The computation stopped: ", reply$error, "."))
  }
  reply$value
}

need_package <- function(packages, purpose) {
  lacking <- Filter(function(package) !requireNamespace(package, quietly = TRUE), packages)
  if (length(lacking) > 0) {
    is_one <- length(lacking) == 1
    refuse(
      paste0(
        if (is_one) "The package " else "The packages ", format_list(lacking),
        if (is_one) " is" else " are", " needed ", purpose, "."
      ),
      paste0(
        "Install ", if (is_one) "it" else "them", " with install.packages(", deparse1(lacking), ")."
      )
    )
  }
}

package_version_text <- function() {
  unname(getNamespaceVersion("trialpower"))
}
