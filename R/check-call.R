# Checks of a call itself: which arguments it gave, and whether they exist.

# Refuses anything in the `...` of the calling function, and any of the `required` arguments
# that the call left out. `guesses` are as in `new_study()`.
check_call <- function(required = NULL, frame = parent.frame(), fn = sys.function(sys.parent()),
                       guesses = NULL) {
  if (eval(quote(...length()), frame) > 0) {
    refuse_extra(eval(quote(...names()), frame), setdiff(names(formals(fn)), "..."), guesses)
  }
  for (name in required) {
    if (!was_given(name, frame, fn)) {
      refuse_absent(name)
    }
  }
}

refuse_extra <- function(extra, known, guesses) {
  extra <- extra[!is.na(extra) & nzchar(extra)]
  if (length(extra) == 0) {
    refuse(
      "The call has an unnamed argument too many.",
      "Options come after `...`, and must be given by their full names.", "..."
    )
  }
  refuse(
    paste0(ticked(extra[1]), " is not an argument of this function."),
    suggest_name(decode_text(extra[1]), known, guesses), extra[1]
  )
}

refuse_absent <- function(name, meaning = NULL) {
  refuse(
    paste0(ticked(name), " is missing, and has no default."),
    if (!is.null(meaning)) paste0("Give it: ", meaning, "."), name
  )
}

# missing() alone will not do: it is also TRUE for a value that a wrapper passes on from a
# default of its own.
was_given <- function(name, frame, fn) {
  symbol <- as.name(name)
  is_default <- identical(list(eval(call("substitute", symbol), frame)), unname(formals(fn)[name]))
  !(is_default && eval(call("missing", symbol), frame))
}
