# A power curve as SVG. Drawing a ggplot takes longer than the simulation, and the curve must keep
# up with typing.

curve_svg <- function(result, target) {
  verb <- result$verb
  row <- result$rows
  column <- verb$search_variable(row)$column
  # A line on a screen needs fewer replicates than one in print.
  curve <- power_curve(row, result$study, verb, most = 4000)
  ticks <- pretty(curve[[column]], 4)
  ticks <- ticks[ticks >= min(curve[[column]]) & ticks <= max(curve[[column]])]
  span <- range(curve[[column]], row[[column]]) + c(0, 1e-12)
  # Positions are percentages, so the drawing fits any width while its text keeps its size.
  x <- function(value) sprintf("%.2f%%", 100 * (value - span[1]) / diff(span))
  y <- function(power) sprintf("%.2f%%", 100 * (1 - power))
  line <- function(x1, y1, x2, y2, class) {
    sprintf("<line class=\"%s\" x1=\"%s\" y1=\"%s\" x2=\"%s\" y2=\"%s\"/>", class, x1, y1, x2, y2)
  }
  text <- function(x, y, label, class, dx = 0, dy = 0) {
    sprintf(
      "<text class=\"%s\" x=\"%s\" y=\"%s\" dx=\"%d\" dy=\"%d\">%s</text>", class, x, y, dx, dy,
      htmltools::htmlEscape(label)
    )
  }
  levels <- seq(0, 1, 0.2)
  later <- seq_len(nrow(curve))[-1]
  mark <- c(x(row[[column]]), y(row[[verb$chance]]))
  parameter <- verb$parameters[[column]]
  label <- function(value) {
    if (is.null(parameter)) format_number(value, 3) else plain_values(value, parameter, 3)
  }
  title <- paste(capitalise(verb$chance_word), "against", tolower(axis_title(verb, column)))
  c(
    "<figure class=\"curve\">", html_element("figcaption", title),
    sprintf("<svg role=\"img\" aria-label=\"%s\">", htmltools::htmlEscape(title, attribute = TRUE)),
    line("0%", y(levels), "100%", y(levels), "grid"),
    text("0%", y(levels), format_percent(levels), "end", dx = -8, dy = 4),
    text(x(ticks), "100%", label(ticks), "middle", dy = 18),
    text("50%", "100%", axis_title(verb, column), "middle", dy = 38),
    line("0%", y(target), "100%", y(target), "target"),
    line(mark[1], "100%", mark[1], mark[2], "drop"),
    line(x(curve[[column]][later - 1]), y(curve$power[later - 1]), x(curve[[column]][later]),
         y(curve$power[later]), "power"),
    sprintf("<circle cx=\"%s\" cy=\"%s\" r=\"6\"/>", mark[1], mark[2]),
    text(mark[1], mark[2], label(row[[column]]), "mark", dx = 9, dy = 20),
    "</svg></figure>"
  )
}
