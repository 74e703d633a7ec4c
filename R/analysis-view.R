# An analysis that is a document in its own right, such as the monitoring of a running trial. It
# names its `kind`, and `find_analysis_view()` has the way in which each kind is shown.

new_analysis_view <- function(
    # The usual title of its report.
    title,
    # Its printed `lines(x)` after the heading, and its `plot(x)`.
    lines, plot,
    # `paragraphs(x, wording)` is its text, of which the second paragraph has the finding.
    # `blocks(x, wording)` is the rest of its report.
    paragraphs, blocks,
    # `code(x)` has the lines of R that make it again, from its `data` if it has any.
    code,
    # `headline(x)` is the label and the text of the one thing that it finds.
    headline,
    # The name of its main table.
    table) {
  as.list(environment())
}

# The view of `x`, or NULL for any other value.
analysis_view <- function(x) {
  if (inherits(x, "trialpower_analysis") && rlang::is_string(x[["kind"]])) {
    find_analysis_view(x$kind)
  }
}
