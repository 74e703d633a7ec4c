# A result against the inputs that vary in it.

# The column `y` against the inputs that vary.
plot_grid <- function(result, y) {
  rows <- with_band(result$rows, y)
  roles <- plot_roles(result)
  along <- Filter(function(name) is.numeric(rows[[name]]), roles$x)
  continuous <- length(along) > 0 && !"label" %in% roles$x && all(is.finite(rows[[along[1]]]))
  rows$.x <- if (continuous) rows[[along[1]]] else plain_row_labels(result, roles$x, FALSE)
  rows$.colour <- plain_row_labels(result, roles$colour, with_names = FALSE)
  rows$.facet <- plain_row_labels(result, roles$facet)
  name_of <- function(columns) {
    labels <- vapply(columns, column_label, "", result = result)
    if (!"label" %in% columns) format_list(c(utils::head(labels, 1), mid_sentence(labels[-1])))
  }
  x_title <- if (continuous) {
    paste0(axis_title(result$verb, along[1]), if (length(roles$x) > 1) {
      paste0(" (with ", mid_sentence(name_of(setdiff(roles$x, along[1]))), ")")
    })
  } else {
    name_of(roles$x)
  }
  facets <- ggplot2::facet_wrap(".facet", labeller = ggplot2::label_wrap_gen(35))
  dodge <- ggplot2::position_dodge(0.3)
  interval <- ggplot2::aes(ymin = .data$.low, ymax = .data$.high)
  ggplot2::ggplot(rows, ggplot2::aes(.data$.x, .data$.y, colour = .data$.colour)) +
    (if (continuous) {
      c(
        band_layers(rows), ggplot2::geom_point(size = 1.5),
        value_axis(axis_parameter(result$verb, along[1]))
      )
    } else {
      list(
        ggplot2::geom_linerange(interval, position = dodge, na.rm = TRUE),
        ggplot2::geom_point(position = dodge, size = 2),
        ggplot2::scale_x_discrete(labels = function(text) wrap_labels(text, 80 / length(text)))
      )
    }) +
    (if (length(roles$facet) > 0) facets) +
    ggplot2::labs(x = x_title, colour = name_of(roles$colour), caption = fixed_caption(result)) +
    plot_style(nlevels(rows$.colour), legend_columns(levels(rows$.colour)))
}

# Shares the varying inputs out to the x axis, the colour and the facets. Inputs that vary
# together, as the columns of `scenarios` do, go to the same place.
plot_roles <- function(result) {
  rows <- result$rows
  varying <- typed_inputs(result)
  # The seeds of results that were bound together differ, but are no variable of the study.
  if (max(combination(rows, setdiff(varying, c("nsim", "seed")))) == nrow(rows)) {
    varying <- setdiff(varying, c("nsim", "seed"))
  }
  levels <- vapply(varying, function(name) max(combination(rows, name)), 0)
  numeric <- vapply(rows[varying], is.numeric, NA)
  turned <- result$verb$search_variable(rows[1, , drop = FALSE])$column
  left <- varying[order(!varying %in% c("n", turned), !numeric, -levels)]
  take <- function() {
    fixed_by <- function(name, by) max(combination(rows, c(name, by))) == levels[[by]]
    # The input that fixes the most others, among those that fix the next in line.
    leaders <- Filter(function(name) fixed_by(left[1], name), left)
    leader <- leaders[which.max(levels[leaders])]
    taken <- Filter(function(name) fixed_by(name, leader), left)
    left <<- setdiff(left, taken)
    taken
  }
  list(x = take(), colour = take(), facet = left)
}
