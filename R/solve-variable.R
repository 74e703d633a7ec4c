# A search variable is the input that the solver varies, on a scale where probit power is about
# linear and no power beyond alpha is left at 0.

# `column` names the input. `value` maps the scale to it, and `scale` maps back. The search begins
# at `start` and stays within `range`, both on the scale. `snap` moves to a setting that the input
# can take, rounding with `to`, and then `by` settings on. `limit` says why the range ends, and
# what to do about it. Below `smooth_from`, on the scale, power is known to move in jumps.
new_search_variable <- function(column, value, scale, range, start, limit, snap = NULL,
                                smooth_from = 0) {
  clamp <- function(at) pmin(pmax(at, range[1]), range[2])
  list(
    column = column, value = value, scale = scale, range = range, start = start, limit = limit,
    stepped = !is.null(snap), smooth_from = smooth_from,
    snap = function(at, to = round, by = 0) clamp(if (is.null(snap)) at else snap(at, to, by))
  )
}

# Sizes are multiples of `step`, on the scale of their square root.
new_size_variable <- function(min = 2, max = max_subjects, start = 100, step = 1, smooth_from = 0,
                              limit = "Assume a larger effect, or lower the target.",
                              column = "n") {
  new_search_variable(
    column,
    value = function(at) round(at^2),
    scale = sqrt,
    range = sqrt(step * c(ceiling(min / step), floor(max / step))),
    start = sqrt(start),
    limit = limit,
    smooth_from = sqrt(smooth_from),
    snap = function(at, to, by) sqrt(step * pmax(to(round(pmax(at, 0)^2 / step, 6)) + by, 0))
  )
}
