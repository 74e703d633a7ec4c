# Breaks for an axis of counts, which has no use for halves.
whole_breaks <- function(limits) {
  unique(round(pretty(limits)))
}
